#include "model/text/dde-meaning.h"

#include "model/eval/dde-calculus.h"
#include "model/eval/dde-linear.h"
#include "model/text/dde-names.h"

#include <glib/gi18n.h>
#include <math.h>

/* The inputs below this are a function's arguments. */
#define FIRST_UNKNOWN DDE_MAX_ARGUMENTS

static guint
uses(const DdeLower *lower, DdeId id)
{
  return dde_graph_node(lower->graph, id)->uses;
}

gboolean
dde_meaning_spend(DdeLower *lower, double amount, DdeSpan span)
{
  lower->work += (gsize) CLAMP(amount, 0, DDE_MAX_EXPANSION + 1);
  return lower->work <= DDE_MAX_EXPANSION ||
         dde_report_fail(lower->report, DDE_DIAGNOSTIC_LIMIT, span,
                         _("With its functions and sums written out, the model has more than the "
                           "limit of %d operations."),
                         DDE_MAX_EXPANSION);
}

/* The search is as long as the sum, and a function can repeat it for nothing. */
static DdeId
find_lag(DdeLower *lower, DdeId time, gboolean *looks_back)
{
  guint length = 0;
  const DdeId lag = dde_graph_find_lag(lower->graph, time, looks_back, &length);

  lower->work += length;
  return lag;
}

gboolean
dde_meaning_check_time(DdeLower *lower, const DdeTerm *term, DdeId time)
{
  const char *name = term->written;

  return (uses(lower, time) & (DDE_USES_TIME | DDE_USES_DUMMY)) ||
         (lower->trial && (uses(lower, time) & DDE_USES_INPUT)) ||
         dde_report_fail(lower->report, DDE_DIAGNOSTIC_MISSING_OPERATOR, term->span,
                         _("The brackets after “%s” hold no t. Write %s*(…) to multiply. Its past "
                           "value is %s(t - DELAY), or past(%s, TIME)."),
                         name, name, name, name);
}

gboolean
dde_meaning_is_present(DdeLower *lower, DdeId time)
{
  const DdeId lag = find_lag(lower, time, NULL);

  return lag != DDE_NONE && dde_graph_is_const(lower->graph, lag, 0);
}

static gboolean
check_delay(DdeLower *lower, const DdeTerm *term, DdeId delay, gboolean looks_back)
{
  const DdeNode *node = dde_graph_node(lower->graph, delay);

  if (node->op == DDE_OP_CONST && !isfinite(node->value))
    return dde_report_fail(lower->report, DDE_DIAGNOSTIC_DELAY, term->span,
                           _("The delay is not a finite number."));
  return (node->op == DDE_OP_CONST ? node->value >= 0 : looks_back) ||
         dde_report_fail(
             lower->report, DDE_DIAGNOSTIC_DELAY, term->span,
             _("This reads “%s” in the future. A delay looks back: write %s(t - DELAY). "
               "To multiply, write %s*(…)."),
             term->written, term->written, term->written);
}

static DdeId
read_delayed(DdeLower *lower, const DdeTerm *term, guint column, DdeId delay)
{
  gpointer index = NULL;

  if (!g_hash_table_lookup_extended(lower->delay_index, GUINT_TO_POINTER(delay), NULL, &index)) {
    index = GUINT_TO_POINTER(lower->delays->len);
    g_hash_table_insert(lower->delay_index, GUINT_TO_POINTER(delay), index);
    g_array_append_val(lower->delays, delay);
  }
  if (lower->delays->len <= DDE_MAX_DELAYS)
    return dde_graph_delayed(lower->graph, column, GPOINTER_TO_UINT(index), 0);
  dde_report_fail(lower->report, DDE_DIAGNOSTIC_LIMIT, term->span,
                  _("The model has more than the limit of %d different delays."), DDE_MAX_DELAYS);
  return DDE_NONE;
}

DdeId
dde_meaning_read(DdeLower *lower, const DdeTerm *term, guint column, gboolean slope, DdeId time)
{
  DdeGraph *graph = lower->graph;
  gboolean looks_back = FALSE;
  const DdeId lag = find_lag(lower, time, &looks_back);
  const gboolean constant = lag != DDE_NONE && !(uses(lower, lag) & ~DDE_USES_PARAM);

  if (constant && !check_delay(lower, term, lag, looks_back))
    return DDE_NONE;
  if (slope || !constant)
    return dde_graph_binary(graph, slope ? DDE_OP_SLOPE : DDE_OP_PAST, time,
                            dde_graph_const(graph, column));
  return dde_graph_is_const(graph, lag, 0) ? dde_graph_leaf(graph, DDE_OP_STATE, column)
                                           : read_delayed(lower, term, column, lag);
}

DdeId
dde_meaning_subtract(DdeLower *lower, DdeId a, DdeId b)
{
  if ((uses(lower, a) & uses(lower, b) & DDE_USES_TIME) &&
      ((uses(lower, a) | uses(lower, b)) & DDE_USES_DUMMY)) {
    const DdeId first = find_lag(lower, a, NULL), second = find_lag(lower, b, NULL);

    if (first != DDE_NONE && second != DDE_NONE)
      return dde_graph_binary(lower->graph, DDE_OP_SUB, second, first);
  }
  return dde_graph_binary(lower->graph, DDE_OP_SUB, a, b);
}

DdeId
dde_meaning_dummy(DdeLower *lower, DdeId limits[2])
{
  DdeGraph *graph = lower->graph;
  const DdeId dummy = dde_graph_leaf(graph, DDE_OP_DUMMY, 0);
  const DdeId far = find_lag(lower, limits[0], NULL), near = find_lag(lower, limits[1], NULL);

  if (far == DDE_NONE || near == DDE_NONE)
    return dummy;
  limits[0] = near;
  limits[1] = far;
  return dde_graph_binary(graph, DDE_OP_SUB, dde_graph_leaf(graph, DDE_OP_TIME, 0), dummy);
}

DdeId
dde_meaning_integral(DdeLower *lower, DdeId integrand, const DdeId limits[2])
{
  DdeGraph *graph = lower->graph;

  if (uses(lower, integrand) & DDE_USES_DUMMY)
    return dde_graph_apply(graph, DDE_OP_INTEGRAL,
                           (const DdeId[]){integrand, limits[0], limits[1]});
  return dde_graph_binary(graph, DDE_OP_MUL, integrand,
                          dde_graph_binary(graph, DDE_OP_SUB, limits[1], limits[0]));
}

DdeId
dde_meaning_unknown(DdeLower *lower, const DdeStatement *equation)
{
  return dde_graph_leaf(lower->graph, DDE_OP_INPUT, FIRST_UNKNOWN + equation->index);
}

static DdeId
put_solution(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  const DdeLower *lower = data;
  gpointer solution = NULL;

  return leaf->op == DDE_OP_INPUT && leaf->index >= FIRST_UNKNOWN &&
                 g_hash_table_lookup_extended(
                     lower->solved, GUINT_TO_POINTER(leaf->index - FIRST_UNKNOWN), NULL, &solution)
             ? GPOINTER_TO_UINT(solution)
             : DDE_NONE;
}

DdeId
dde_meaning_resolve(DdeLower *lower, DdeId id, DdeSpan span)
{
  for (DdeId last = DDE_NONE; id != last && (uses(lower, id) & DDE_USES_INPUT);) {
    g_autoptr(GArray) ids = dde_graph_reach_using(lower->graph, id, DDE_USES_INPUT);

    if (!dde_meaning_spend(lower, ids->len, span))
      return DDE_NONE;
    last = id;
    id = dde_graph_substitute(lower->graph, id, DDE_USES_INPUT, put_solution, lower);
  }
  return id;
}

DdeId
dde_meaning_solve(DdeLower *lower, const DdeStatement *equation, DdeId left, DdeId right)
{
  DdeGraph *graph = lower->graph;
  const DdeId unknown = dde_meaning_unknown(lower, equation);
  g_autofree char *name = dde_name_with_primes(equation->written, equation->order);
  DdeLinear sides[2];

  for (guint k = 0; k < 2; k++) {
    const DdeId side = dde_meaning_resolve(lower, k == 0 ? left : right, equation->span);

    if (side == DDE_NONE)
      return DDE_NONE;
    if (!dde_graph_split_linear(graph, side, unknown, &sides[k])) {
      dde_report_fail(lower->report, DDE_DIAGNOSTIC_MEANING, equation->span,
                      _("The equation must be linear in its highest derivative, %s. Solve it for "
                        "that."),
                      name);
      return DDE_NONE;
    }
  }

  const DdeId factor = dde_graph_sparse(graph, DDE_OP_SUB, sides[0].factor, sides[1].factor);
  const DdeId rest = dde_graph_sparse(graph, DDE_OP_SUB, sides[1].rest, sides[0].rest);

  if (factor == DDE_NONE || dde_graph_is_const(graph, factor, 0) ||
      sides[0].factor == sides[1].factor) {
    dde_report_fail(lower->report, DDE_DIAGNOSTIC_UNSUPPORTED, equation->span,
                    _("%s drops out of this equation, and algebraic equations are not solved."),
                    name);
    return DDE_NONE;
  }

  const DdeId solution = rest == DDE_NONE ? dde_graph_const(graph, 0)
                                          : dde_graph_binary(graph, DDE_OP_DIV, rest, factor);
  g_hash_table_insert(lower->solved, GUINT_TO_POINTER(equation->index), GUINT_TO_POINTER(solution));
  return solution;
}
