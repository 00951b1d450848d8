#include "model/text/dde-syntax.h"

const char *
dde_statement_keyword(DdeStatementKind kind)
{
  static const char *const keywords[DDE_N_STATEMENTS] = {
      "",     "param", "let",   "history", "start", "option", "when",  "fast",
      "slow", "until", "steps", "micro",   "tol",   "title",  "about", "source"};
  return keywords[kind];
}

static void
statement_free(gpointer data)
{
  DdeStatement *statement = data;
  g_clear_pointer(&statement->arguments, g_ptr_array_unref);
  g_clear_pointer(&statement->assignments, g_array_unref);
  g_free(statement);
}

DdeSyntax *
dde_syntax_new(void)
{
  DdeSyntax *syntax = g_new0(DdeSyntax, 1);

  syntax->strings = g_string_chunk_new(1024);
  syntax->terms = g_array_new(FALSE, FALSE, sizeof(DdeTerm));
  syntax->lines = g_ptr_array_new_with_free_func(statement_free);
  syntax->blocks = g_ptr_array_new_with_free_func(g_free);
  syntax->definitions = g_hash_table_new(g_str_hash, g_str_equal);
  syntax->histories = g_hash_table_new(g_str_hash, g_str_equal);
  syntax->starts = g_hash_table_new(g_str_hash, g_str_equal);
  syntax->options = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint kind = 0; kind < DDE_N_STATEMENTS; kind++)
    syntax->statements[kind] = g_ptr_array_new();
  return syntax;
}

void
dde_syntax_free(DdeSyntax *syntax)
{
  for (guint kind = 0; kind < DDE_N_STATEMENTS; kind++)
    g_ptr_array_unref(syntax->statements[kind]);
  g_hash_table_unref(syntax->definitions);
  g_hash_table_unref(syntax->histories);
  g_hash_table_unref(syntax->starts);
  g_hash_table_unref(syntax->options);
  g_ptr_array_unref(syntax->lines);
  g_ptr_array_unref(syntax->blocks);
  g_array_unref(syntax->terms);
  g_string_chunk_free(syntax->strings);
  g_free(syntax);
}

const DdeStatement *
dde_syntax_get(const DdeSyntax *syntax, DdeStatementKind kind, guint index)
{
  return index < syntax->statements[kind]->len ? syntax->statements[kind]->pdata[index] : NULL;
}

const DdeStatement *
dde_syntax_find(const DdeSyntax *syntax, const char *canonical_name)
{
  return g_hash_table_lookup(syntax->definitions, canonical_name);
}

DdeForm
dde_syntax_form(const DdeSyntax *syntax, const DdeTerm *term)
{
  static const char *const names[] = {
      [DDE_FORM_PAST] = "past", [DDE_FORM_SUM] = "sum", [DDE_FORM_INTEGRAL] = "integral"};

  if (term->kind != DDE_TERM_CALL || term->n_indices > 0 || term->order > 0)
    return DDE_FORM_NONE;
  for (DdeForm form = DDE_FORM_PAST; form < G_N_ELEMENTS(names); form++) {
    if (g_ascii_strcasecmp(term->name, names[form]) != 0)
      continue;

    const DdeStatement *own = dde_syntax_find(syntax, term->name);
    /* As `sum = 1` does not hide the function, any more than `sin = 1` does. */
    if (own == NULL || (own->arguments == NULL && term->n_args > 1))
      return form;
  }
  return DDE_FORM_NONE;
}
