/* The values that a formula can take: enough to tell a constant, and mostly a sign. */
#include "model/xpp/xpp-formula.h"

#include "model/text/dde-names.h"

#include <glib/gi18n.h>
#include <math.h>

/* Leaves the reader room for the formula at the end of a long chain of definitions. */
#define MAX_DEPTH (DDE_MAX_NESTING / 2)

typedef struct {
  XppFile *file;
  XppSliders sliders;
  const XppStatement *function; /* the one being called, or NULL */
  const XppRange *arguments;
} Context;

static const XppRange anything = {-INFINITY, INFINITY, FALSE};

static XppRange range_of(const Context *context, const DdeTerm *root);

static XppRange
exactly(double value)
{
  return isfinite(value) ? (XppRange){value, value, TRUE} : anything;
}

static XppRange
between(double low, double high)
{
  return (XppRange){isnan(low) ? -INFINITY : low, isnan(high) ? INFINITY : high, FALSE};
}

static XppRange
multiply(XppRange a, XppRange b)
{
  const double corners[] = {a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high};
  XppRange product = {INFINITY, -INFINITY, FALSE};

  for (gsize i = 0; i < G_N_ELEMENTS(corners); i++) {
    /* No value is infinite, though a bound may be. */
    const double corner = isnan(corners[i]) ? 0 : corners[i];
    product.low = fmin(product.low, corner);
    product.high = fmax(product.high, corner);
  }
  return product;
}

static XppRange
enclose(DdeOp op, XppRange a, XppRange b, XppRange c)
{
  switch (op) {
  case DDE_OP_NEG:
    return between(-a.high, -a.low);
  case DDE_OP_ADD:
    return between(a.low + b.low, a.high + b.high);
  case DDE_OP_SUB:
    return between(a.low - b.high, a.high - b.low);
  case DDE_OP_MUL:
    return multiply(a, b);
  case DDE_OP_DIV:
    return b.low > 0 ? multiply(a, between(1 / b.high, 1 / b.low)) : anything;
  case DDE_OP_POW:
    return a.low >= 0 || (b.constant && fmod(b.low, 2) == 0) ? between(0, INFINITY) : anything;
  case DDE_OP_MOD:
    return b.low >= 0 ? between(0, nextafter(b.high, 0)) : anything;
  case DDE_OP_MIN:
  case DDE_OP_MAX:
  case DDE_OP_FLOOR:
  case DDE_OP_TANH:
  case DDE_OP_ATAN:
  case DDE_OP_EXP:
  case DDE_OP_HEAV:
    return between(dde_op_eval(op, a.low, b.low, 0), dde_op_eval(op, a.high, b.high, 0));
  case DDE_OP_ABS:
    return between(0, fmax(-a.low, a.high));
  case DDE_OP_SQRT:
    return between(0, INFINITY);
  case DDE_OP_SIN:
  case DDE_OP_COS:
    return between(-1, 1);
  case DDE_OP_LT:
  case DDE_OP_LE:
  case DDE_OP_EQ:
  case DDE_OP_NE:
    return between(0, 1);
  case DDE_OP_IF:
    return between(fmin(b.low, c.low), fmax(b.high, c.high));
  default:
    return anything;
  }
}

static XppRange
apply(DdeOp op, const XppRange *args)
{
  XppRange all[3] = {exactly(0), exactly(0), exactly(0)};
  gboolean constant = TRUE;

  for (guint i = 0; i < dde_op_arity(op); i++) {
    all[i] = args[i];
    constant &= args[i].constant;
  }
  return constant ? exactly(dde_op_eval(op, all[0].low, all[1].low, all[2].low))
                  : enclose(op, all[0], all[1], all[2]);
}

static XppRange
apply_xppaut_mod(const XppRange *args)
{
  if (!args[0].constant || !args[1].constant)
    return apply(DDE_OP_MOD, args);

  const double rest = fmod(args[0].low, args[1].low);
  return exactly(rest < 0 ? rest + args[1].low : rest);
}

static XppRange
range_of_formula(const Context *context, const XppStatement *definition)
{
  XppFile *file = context->file;
  const XppScope scope = {.statement = definition};
  const gboolean item = definition->kind == XPP_PARAM || definition->kind == XPP_NUMBER;

  if (file->depth > MAX_DEPTH || file->report->fault != NULL)
    return anything;
  file->depth++;

  g_autoptr(GArray) terms = item ? xpp_formula_read_item(file, &scope)
                                 : xpp_formula_read(file, &scope, definition->value);
  const XppRange range = terms != NULL ? range_of(context, xpp_formula_root(terms)) : anything;

  file->depth--;
  return range;
}

static void
freeze(XppFile *file, XppStatement *param)
{
  xpp_file_warn(
      file, param->name,
      _("“%s” gives a sum or a shift its shape, so it keeps its value and has no slider."),
      param->spelling);
  file->has_frozen = param->frozen = TRUE;
}

static XppRange
range_of_name(const Context *context, const DdeTerm *term)
{
  const GArray *arguments = context->function != NULL ? context->function->arguments : NULL;
  const XppSliders sliders = context->sliders;

  if (term->name == NULL) {
    for (guint i = 0; arguments != NULL && i < arguments->len; i++)
      if (term->written == g_array_index(arguments, XppArgument, i).spelling)
        return context->arguments[i];
    return exactly(term->value);
  }

  XppStatement *definition = g_hash_table_lookup(context->file->taken, term->name);
  if (definition == NULL || definition->kind == XPP_EQUATION ||
      (definition->start_spelling != NULL && term->name != definition->start_spelling) ||
      (definition->kind == XPP_PARAM && sliders == XPP_SLIDERS_ANYWHERE))
    return anything;
  if (!definition->has_range[sliders]) {
    /* Marked first, so that a circle ends. */
    definition->has_range[sliders] = TRUE;
    definition->ranges[sliders] = anything;
    definition->ranges[sliders] =
        range_of_formula(&(Context){.file = context->file, .sliders = sliders}, definition);
    if (definition->kind == XPP_PARAM && sliders == XPP_SLIDERS_FROZEN)
      freeze(context->file, definition);
  }
  return definition->ranges[sliders];
}

static XppRange
range_of_call(const Context *context, const DdeTerm *term, const XppRange *args)
{
  XppFile *file = context->file;
  const XppStatement *definition = g_hash_table_lookup(file->taken, term->name);
  const DdeFunction *function = dde_function_find(term->name);

  if (term->name == file->mod)
    return apply_xppaut_mod(args);
  if (definition != NULL && definition->kind == XPP_FUNCTION)
    return range_of_formula(&(Context){file, context->sliders, definition, args}, definition);
  if (definition == NULL && function != NULL && dde_op_arity(function->op) == term->n_args)
    return apply(function->op, args);
  return anything;
}

static XppRange
range_of_term(const Context *context, const DdeTerm *term, const XppRange *args)
{
  static const DdeOp ops[] = {
      [DDE_TERM_NEG] = DDE_OP_NEG, [DDE_TERM_ADD] = DDE_OP_ADD, [DDE_TERM_SUB] = DDE_OP_SUB,
      [DDE_TERM_MUL] = DDE_OP_MUL, [DDE_TERM_DIV] = DDE_OP_DIV, [DDE_TERM_POW] = DDE_OP_POW,
      [DDE_TERM_LT] = DDE_OP_LT,   [DDE_TERM_LE] = DDE_OP_LE,   [DDE_TERM_GT] = DDE_OP_LT,
      [DDE_TERM_GE] = DDE_OP_LE,   [DDE_TERM_EQ] = DDE_OP_EQ,   [DDE_TERM_NE] = DDE_OP_NE,
  };

  switch (term->kind) {
  case DDE_TERM_NUMBER:
    return exactly(term->value);
  case DDE_TERM_NAME:
    return range_of_name(context, term);
  case DDE_TERM_CALL:
    return range_of_call(context, term, args);
  case DDE_TERM_GT:
  case DDE_TERM_GE:
    return apply(ops[term->kind], (const XppRange[]){args[1], args[0]});
  default:
    return apply(ops[term->kind], args);
  }
}

static XppRange
range_of(const Context *context, const DdeTerm *root)
{
  g_autofree XppRange *stack = g_new0(XppRange, root->size);
  guint height = 0;

  context->file->work += root->size;
  for (const DdeTerm *term = root + 1 - root->size; term <= root; term++) {
    height -= term->n_args;
    stack[height] = range_of_term(context, term, stack + height);
    height++;
  }
  return stack[0];
}

XppRange
xpp_formula_range(XppFile *file, const DdeTerm *root, XppSliders sliders)
{
  return range_of(&(Context){.file = file, .sliders = sliders}, root);
}
