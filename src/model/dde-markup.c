/* The lines of a model set as mathematics. Each is planned from its end. */
#include "model/dde-model-private.h"

#include "model/dde-typeset.h"

#include <glib/gi18n.h>

/* As in “, i = 1, …, n”. */
static void
prepend_loops(DdeTypesetter *setter, const DdeStatement *line)
{
  for (guint k = line->n_loops; k-- > 0;) {
    const DdeLoop *loop = &line->loops[k];

    dde_typesetter_prepend_formula(setter, loop->to, DDE_PART_DETAIL);
    dde_typesetter_prepend_markup(setter, "," DDE_NBSP "…," DDE_NBSP);
    dde_typesetter_prepend_formula(setter, loop->from, DDE_PART_DETAIL);
    dde_typesetter_prepend_markup(setter, DDE_NBSP "=" DDE_NBSP);
    dde_typesetter_prepend_name(setter, loop->written);
    dde_typesetter_prepend_space(setter);
    dde_typesetter_prepend_markup(setter, "," DDE_NBSP);
  }
}

/* What follows the word “when”. @stop is markup. */
static void
prepend_event(DdeTypesetter *setter, const DdeStatement *line, const char *stop)
{
  const gboolean crossing = line->left.end > 0;

  for (guint k = line->assignments->len + (line->stops ? 1 : 0); k-- > 0;) {
    if (k == line->assignments->len) {
      dde_typesetter_prepend_markup(setter, stop);
    } else {
      const DdeAssignment *reset = &g_array_index(line->assignments, DdeAssignment, k);

      dde_typesetter_prepend_formula(setter, reset->formula, DDE_PART_DETAIL);
      dde_typesetter_prepend_markup(setter, DDE_NBSP "←" DDE_NBSP);
      dde_typesetter_prepend_formula(setter, reset->left, DDE_PART_DETAIL);
    }
    dde_typesetter_prepend_space(setter);
    dde_typesetter_prepend_markup(setter, k > 0 ? "," : ":");
  }
  dde_typesetter_prepend_formula(setter, line->formula,
                                 crossing ? DDE_PART_DETAIL : DDE_PART_CONDITION);
  if (crossing) {
    dde_typesetter_prepend_markup(setter, DDE_NBSP "=" DDE_NBSP);
    dde_typesetter_prepend_formula(setter, line->left, DDE_PART_DETAIL);
  }
}

static void
prepend_equation(DdeTypesetter *setter, const DdeModel *model, const DdeStatement *line)
{
  const DdeTerm *left = dde_formula_root(dde_model_data(model)->syntax->terms, line->left);
  const gboolean initial = line->kind == DDE_STATEMENT_HISTORY || line->kind == DDE_STATEMENT_START;

  dde_typesetter_prepend_formula(setter, line->formula, DDE_PART_SIDE);
  dde_typesetter_prepend_markup(setter, "=" DDE_NBSP);
  if (left->kind == DDE_TERM_ADD || left->kind == DDE_TERM_SUB)
    dde_typesetter_prepend_space(setter);
  else
    dde_typesetter_prepend_markup(setter, DDE_NBSP);
  if (initial && left->kind == DDE_TERM_NAME)
    dde_typesetter_prepend_markup(
        setter, line->kind == DDE_STATEMENT_HISTORY && model->reads_past ? "(<i>t</i>)" : "(0)");
  dde_typesetter_prepend_formula(setter, line->left, DDE_PART_SIDE);
}

static char *
set_line(const DdeModel *model, const DdeStatement *line, gboolean as_written)
{
  DdeTypesetter *setter =
      dde_typesetter_new(dde_model_data(model)->syntax, as_written ? model->text : NULL);

  prepend_loops(setter, line);
  if (line->kind != DDE_STATEMENT_WHEN) {
    prepend_equation(setter, model, line);
    return dde_typesetter_finish(setter);
  }

  /* Translators: begins an event among the equations, as in "when v > 1: v ← 0". */
  g_autofree char *when = g_markup_escape_text(_("when"), -1);
  /* Translators: ends an event among the equations, as in "when v > 1: stop". */
  g_autofree char *stop = g_markup_escape_text(_("stop"), -1);

  prepend_event(setter, line, stop);
  dde_typesetter_prepend_space(setter);
  dde_typesetter_prepend_markup(setter, when);
  return dde_typesetter_finish(setter);
}

char *
dde_model_line_markup(const DdeModel *model, guint line)
{
  return set_line(model, dde_model_data(model)->shown->pdata[line], TRUE);
}

gboolean
dde_model_same_line(const DdeModel *a, const DdeModel *b, guint line)
{
  g_autofree char *first = set_line(a, dde_model_data(a)->shown->pdata[line], FALSE);
  g_autofree char *second = set_line(b, dde_model_data(b)->shown->pdata[line], FALSE);

  return g_str_equal(first, second);
}

char *
dde_model_history_markup(const DdeModel *model, guint variable, gboolean start)
{
  const DdeSyntax *syntax = dde_model_data(model)->syntax;
  const DdeStatement *statement = g_hash_table_lookup(start ? syntax->starts : syntax->histories,
                                                      model->variables[variable].name);

  return statement ? set_line(model, statement->line, TRUE) : NULL;
}
