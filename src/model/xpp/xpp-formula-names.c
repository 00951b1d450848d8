/* What the words of a formula mean: numbers, definitions, calls and delays. */
#include "model/xpp/xpp-formula-private.h"

#include "model/text/dde-names.h"
#include "model/xpp/xpp-index.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* Reads the formula of @definition in the place of its name. */
static gboolean
write_out(XppParser *parser, const XppStatement *definition, const GPtrArray *arguments,
          gboolean *replaced)
{
  XppParser inner = {.file = parser->file,
                     .scope = parser->scope,
                     .terms = parser->terms,
                     .at = definition->value.start,
                     .end = definition->value.end,
                     .sum = parser->sum,
                     .statement = definition,
                     .arguments = arguments};
  const gboolean parsed = xpp_file_spend(parser->file, definition->name, inner.end - inner.at) &&
                          xpp_parser_parse_all(&inner);

  *replaced = inner.replaced;
  parser->replaced |= inner.replaced;
  parser->sum = inner.sum;
  return parsed;
}

static gboolean
may_replace(const XppScope *scope)
{
  return scope->time == XPP_AT_START ||
         (scope->values != NULL && g_hash_table_size(scope->values) > 0);
}

/* XPPAUT works out the fixed quantities from the top down, once for each step. */
static void
check_order(XppParser *parser, DdeSpan word, const XppStatement *quantity)
{
  const XppStatement *reader = parser->statement;

  if (quantity == NULL || quantity->kind != XPP_FIXED)
    return;
  if (reader->kind == XPP_FIXED && quantity->order > reader->order)
    xpp_file_warn(parser->file, word,
                  _("“%s” is defined further down, so XPPAUT would use an outdated value of it. "
                    "SamScope uses the current one."),
                  quantity->spelling);
  else if (parser->scope->time == XPP_AT_START && reader == parser->scope->statement &&
           !parser->scope->quiet)
    xpp_file_warn(parser->file, word,
                  _("At the start, XPPAUT would take “%s” for 0. SamScope uses its value."),
                  quantity->spelling);
}

static gboolean
refuse_changing(XppParser *parser, DdeSpan word)
{
  return xpp_refuse(parser->file->report, word, _("a derived parameter that changes with time"));
}

gboolean
xpp_parser_push_definition(XppParser *parser, DdeSpan word, const XppStatement *definition,
                           const char *written)
{
  const XppScope *scope = parser->scope;
  const XppKind kind = definition->kind;
  const GArray *value =
      scope->values != NULL ? g_hash_table_lookup(scope->values, definition) : NULL;

  if (parser->statement->kind == XPP_DERIVED && (kind == XPP_EQUATION || kind == XPP_FIXED))
    return refuse_changing(parser, word);
  check_order(parser, word, definition);
  if (value != NULL) {
    parser->replaced = TRUE;
    return xpp_parser_push_terms(parser, value);
  }
  if (scope->time != XPP_DURING && may_replace(scope) &&
      (kind == XPP_FIXED || kind == XPP_DERIVED)) {
    gboolean replaced = FALSE;
    if (!write_out(parser, definition, NULL, &replaced))
      return FALSE;
    if (replaced)
      return TRUE;
    g_array_unref(xpp_parser_pop(parser));
  }
  dde_terms_push(
      parser->terms,
      (DdeTerm){.kind = DDE_TERM_NAME, .name = definition->spelling, .written = written});
  return TRUE;
}

static gboolean
parse_arguments(XppParser *parser, DdeSpan word, const char *name, guint arity)
{
  guint count = 0;

  if (!xpp_parser_expect(parser, "("))
    return FALSE;
  do {
    count++;
    if (!xpp_parser_parse_sum(parser))
      return FALSE;
  } while (xpp_parser_take(parser, ","));
  return xpp_parser_expect(parser, ")") &&
         (count == arity || dde_report_fail(parser->file->report, DDE_DIAGNOSTIC_MEANING, word,
                                            ngettext("“%s” takes %u argument, not %u.",
                                                     "“%s” takes %u arguments, not %u.", arity),
                                            name, arity, count));
}

/* The call stays a call, unless the function means something else here than it does elsewhere. */
static gboolean
parse_call(XppParser *parser, DdeSpan word, const XppStatement *function)
{
  const guint arity = function->arguments->len;

  check_order(parser, word, function->latest);
  if (!parse_arguments(parser, word, function->spelling, arity))
    return FALSE;
  if (function->written_out || may_replace(parser->scope)) {
    g_autoptr(GPtrArray) arguments = g_ptr_array_new_with_free_func((GDestroyNotify) g_array_unref);
    gboolean replaced = FALSE;

    for (guint i = 0; i < arity; i++)
      g_ptr_array_insert(arguments, 0, xpp_parser_pop(parser));
    if (!write_out(parser, function, arguments, &replaced))
      return FALSE;
    if (replaced || function->written_out)
      return TRUE;
    g_array_unref(xpp_parser_pop(parser));
    for (guint i = 0; i < arity; i++)
      if (!xpp_parser_push_terms(parser, arguments->pdata[i]))
        return FALSE;
  }
  return xpp_parser_push(parser, DDE_TERM_CALL, arity, function->spelling);
}

GArray *
xpp_parser_parse_delay_time(XppParser *parser, DdeSpan word)
{
  XppFile *file = parser->file;

  if (!file->stores_delays)
    xpp_file_warn(file, word,
                  _("Without “@ delay=…”, XPPAUT would ignore this delay. SamScope applies it."));
  file->stores_delays = TRUE;
  xpp_parser_push_symbol(parser, "t", NAN);
  if (!xpp_parser_parse_sum(parser))
    return NULL;

  /* XPPAUT reads the present while a delay is negative. In a function, what looks as if it varies
   * is mostly a constant delay that is passed as an argument. */
  const XppRange delay =
      xpp_formula_range(file, xpp_formula_root(parser->terms), XPP_SLIDERS_AS_SET);
  if (!delay.constant && delay.low < 0 && parser->scope->statement->kind != XPP_FUNCTION) {
    xpp_parser_push_number(parser, 0);
    xpp_parser_push(parser, DDE_TERM_CALL, 2, "max");
  }
  xpp_parser_push(parser, DDE_TERM_SUB, 2, NULL);
  return xpp_parser_pop(parser);
}

static gboolean
refuse_delay(XppParser *parser, DdeSpan span)
{
  return xpp_refuse(parser->file->report, span,
                    _("a delay of anything but a variable or a fixed quantity"));
}

gboolean
xpp_parser_push_past(XppParser *parser, DdeSpan word, XppStatement *definition, const char *written,
                     const GArray *time)
{
  if (definition->kind != XPP_EQUATION && definition->kind != XPP_FIXED)
    return refuse_delay(parser, word);
  if (parser->statement->kind == XPP_DERIVED)
    return refuse_changing(parser, word);
  if (definition->kind == XPP_FIXED) {
    xpp_file_warn(parser->file, word,
                  _("XPPAUT keeps no past of a fixed quantity, and would read some other value. "
                    "SamScope works out the past of “%s”."),
                  definition->spelling);
    /* To the model language, brackets after a constant are a product without its “*”. */
    const DdeTerm name = {.kind = DDE_TERM_NAME, .size = 1, .name = definition->spelling};
    if (xpp_formula_range(parser->file, &name, XPP_SLIDERS_AS_SET).constant)
      return xpp_parser_push(parser, DDE_TERM_NAME, 0, definition->spelling);
    parser->file->delays_quantities = TRUE;
  }
  definition->delayed = TRUE;
  return xpp_parser_push_terms(parser, time) && xpp_parser_push(parser, DDE_TERM_CALL, 1, written);
}

static const char *
write_name(XppParser *parser, DdeSpan word, const XppStatement *definition)
{
  return xpp_file_write_name(parser->file, word, parser->statement->j, definition->spelling,
                             parser->keeps_j);
}

XppStatement *
xpp_parser_find(const XppParser *parser, DdeSpan name)
{
  g_autofree char *key = xpp_file_key(parser->file, name, parser->statement->j);

  if (xpp_file_find_argument(parser->file, parser->statement, key) >= 0)
    return NULL;
  return g_hash_table_lookup(parser->file->definitions, key);
}

static gboolean
parse_delay(XppParser *parser, DdeSpan word)
{
  if (!xpp_parser_expect(parser, "("))
    return FALSE;

  const DdeSpan name = xpp_parser_take_word(parser);
  const DdeSpan head = {word.start, name.end};
  XppStatement *definition = xpp_parser_find(parser, name);

  if (definition == NULL || !xpp_parser_take(parser, ","))
    return refuse_delay(parser, head);

  g_autoptr(GArray) time = xpp_parser_parse_delay_time(parser, word);
  return time != NULL && xpp_parser_expect(parser, ")") &&
         xpp_parser_push_past(parser, head, definition, write_name(parser, name, definition), time);
}

static gboolean
parse_time(XppParser *parser, DdeSpan word)
{
  if (parser->statement->kind == XPP_DERIVED)
    return refuse_changing(parser, word);
  if (parser->scope->time != XPP_AT_START)
    return xpp_parser_push_symbol(parser, "t", NAN) &&
           xpp_parser_push_offset(parser, parser->file->t0);
  parser->replaced = TRUE;
  return xpp_parser_push_number(parser, parser->file->t0);
}

static gboolean
parse_built_in_call(XppParser *parser, DdeSpan word, const DdeFunction *function)
{
  XppFile *file = parser->file;
  const guint arity = dde_op_arity(function->op);

  if (!parse_arguments(parser, word, function->name, arity))
    return FALSE;
  if (function->op != DDE_OP_MOD ||
      xpp_formula_range(file, xpp_formula_root(parser->terms), XPP_SLIDERS_ANYWHERE).low >= 0)
    return xpp_parser_push(parser, DDE_TERM_CALL, arity, function->name);
  if (file->mod == NULL)
    file->mod = xpp_file_new_name(file, "xpp_mod");
  return xpp_parser_push(parser, DDE_TERM_CALL, arity, file->mod);
}

static gboolean
parse_built_in(XppParser *parser, DdeSpan word, const char *key)
{
  static const char *const noise[] = {"ran", "normal", "poisson", NULL};
  static const char *const special[] = {"besselj", "bessely", "besseli", "lgamma",
                                        "hom_bcs", "ishift",  "set",     NULL};
  DdeReport *report = parser->file->report;
  const DdeFunction *function = dde_function_find(g_str_equal(key, "flr") ? "floor" : key);

  if (g_str_equal(key, "t"))
    return parse_time(parser, word);
  if (g_str_equal(key, "pi"))
    return xpp_parser_push_symbol(parser, "pi", G_PI);
  if (g_str_equal(key, "delay"))
    return parse_delay(parser, word);
  if (g_str_equal(key, "shift") || g_str_equal(key, "del_shft"))
    return xpp_parser_parse_shift(parser, word, *key == 'd');
  if (g_str_equal(key, "if"))
    return xpp_parser_parse_bracket(parser) && xpp_parser_expect(parser, "then") &&
           xpp_parser_parse_bracket(parser) && xpp_parser_expect(parser, "else") &&
           xpp_parser_parse_bracket(parser) && xpp_parser_push(parser, DDE_TERM_CALL, 3, "if");
  if (function != NULL)
    return parse_built_in_call(parser, word, function);
  if (g_strv_contains(noise, key))
    return xpp_refuse(report, word, _("noise"));
  if (g_strv_contains(special, key))
    return xpp_refuse(report, word, _("this special function"));

  g_autofree char *name = xpp_file_expand(parser->file, word, parser->statement->j);
  return dde_report_fail(report, DDE_DIAGNOSTIC_UNKNOWN_NAME, word, _("“%s” is not defined."),
                         name);
}

static gboolean
push_finite(XppParser *parser, DdeSpan word, double value)
{
  if (!isfinite(value))
    return dde_report_fail(parser->file->report, DDE_DIAGNOSTIC_LIMIT, word,
                           _("This number is too large. The largest is about 1.8e308."));
  return xpp_parser_push_number(parser, value);
}

/* An index that stands alone is a number. */
static gboolean
push_index(XppParser *parser, DdeSpan word, const XppIndex *index)
{
  const int j = parser->statement->j;
  const gint64 value = xpp_index_value(index, j);

  /* XPPAUT pastes the digits in, with their sign. */
  if (value < 0 && xpp_parser_peek(parser) != 0 && strchr("^<>=!", parser->file->text[parser->at]))
    xpp_file_warn(parser->file, word,
                  _("XPPAUT would misread this index. SamScope takes it as written."));
  if (!parser->keeps_j || index->factor == 0)
    return xpp_parser_push_number(parser, value);
  if (index->factor != 1)
    xpp_parser_push_number(parser, index->factor);
  xpp_parser_push_symbol(parser, parser->file->j, j);
  if (index->factor != 1)
    xpp_parser_push(parser, DDE_TERM_MUL, 2, NULL);
  return xpp_parser_push_offset(parser, index->offset);
}

static gboolean
push_sum_index(XppParser *parser, DdeSpan word)
{
  const XppSum *sum = &parser->sum;

  if (sum->depth == 0)
    return dde_report_fail(parser->file->report, DDE_DIAGNOSTIC_MEANING, word,
                           _("The index i' has a value only within a sum."));
  if (sum->spoiled)
    xpp_file_warn(parser->file, word,
                  _("XPPAUT would misread this index. SamScope takes it as written."));
  return sum->name != NULL ? xpp_parser_push_symbol(parser, sum->name, sum->value)
                           : xpp_parser_push_number(parser, sum->value);
}

static gboolean
push_argument(XppParser *parser, guint index)
{
  if (parser->arguments != NULL)
    return xpp_parser_push_terms(parser, parser->arguments->pdata[index]);
  return xpp_parser_push_symbol(
      parser, g_array_index(parser->statement->arguments, XppArgument, index).spelling, NAN);
}

gboolean
xpp_parser_parse_word(XppParser *parser, DdeSpan word)
{
  XppFile *file = parser->file;
  const char *text = file->text + word.start;
  const gboolean indexed = memchr(text, '[', word.end - word.start) != NULL;
  g_autofree char *key = xpp_file_key(file, word, parser->statement->j);
  const int argument = xpp_file_find_argument(file, parser->statement, key);
  const XppStatement *definition = g_hash_table_lookup(file->definitions, key);
  double value = 0;
  const gsize digits = dde_scan_number(indexed ? key : text, &value);
  XppIndex index;

  /* A name may start with a digit, but one that reads as a number is the number. */
  if (!indexed && digits > 0 &&
      (word.start + digits >= word.end || (argument < 0 && definition == NULL))) {
    parser->at += digits;
    return push_finite(parser, word, value);
  }
  parser->at = word.end;
  if (*text == '[' && xpp_index_parse(text, &index) && word.start + index.length == word.end)
    return push_index(parser, word, &index);
  if (indexed && digits == strlen(key))
    return push_finite(parser, word, value);
  if (g_str_equal(key, "i") && xpp_parser_take(parser, "'"))
    return push_sum_index(parser, word);
  if (argument >= 0 && xpp_parser_peek(parser) != '(')
    return push_argument(parser, argument);
  if (definition != NULL && definition->kind == XPP_FUNCTION)
    return parse_call(parser, word, definition);
  if (g_str_equal(key, "sum") && xpp_parser_peek(parser) == '(')
    return xpp_parser_parse_series(parser, word);
  if (definition != NULL)
    return xpp_parser_push_definition(parser, word, definition,
                                      write_name(parser, word, definition));
  return parse_built_in(parser, word, key);
}
