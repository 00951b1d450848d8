#include "solve/curve/solve-curve-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "solve/curve/solve-output.h"
#include "solve/problem/solve-problem-private.h"

#define PIECES_PER_SPAN 16
#define MIN_SPANS 256

gpointer
solve_curve_alloc(gsize size, const SolveCurveClass *class, const SolveProblem *problem,
                  SolveMethod method)
{
  SolveCurveBase *base = g_atomic_rc_box_alloc0(size);

  base->class = class;
  base->summaries = g_new0(SolveRange *, problem->setup->model->n_columns);
  base->curve.problem = solve_problem_ref(problem);
  base->curve.method = method;
  base->curve.error_estimate = NAN;
  return base;
}

void
solve_curve_add_note(SolveCurve *curve, char *sentence)
{
  g_autofree char *old = (char *) curve->note;
  g_autofree char *addition = sentence;

  curve->note = old ? g_strconcat(old, " ", addition, NULL) : g_steal_pointer(&addition);
}

void
solve_curve_finish(SolveCurve *curve, SolveStop stop, double end)
{
  static const char *const notes[] = {
      [SOLVE_STOP_BLOW_UP] = N_("The solution blows up near t = %.6g."),
      [SOLVE_STOP_UNDEFINED] = N_("The equations have no value after t = %.6g. Look for a division "
                                  "by zero, or a root, power or logarithm of a negative number."),
      [SOLVE_STOP_FUTURE] = N_("At t = %.4g the equations ask for a time in the future."),
      [SOLVE_STOP_ENDLESS] = N_("Events follow each other ever faster, and pile up near t = %.6g. "
                                "The run stops there."),
      [SOLVE_STOP_STALLED] = N_("The steps became too short to go on at t = %.6g. The equations "
                                "are singular there, or switch back and forth."),
      [SOLVE_STOP_LIMIT] = N_(
          "The run stops at t = %.6g, as the rest would cost more work or memory than is allowed."),
      [SOLVE_STOP_TOO_FAST] =
          N_("From t = %.6g on the solution changes about as fast as the forcing, so it cannot be "
             "averaged. The method auto follows it through each period."),
      [SOLVE_STOP_CANCELLED] = N_("The run was cancelled at t = %.6g."),
  };
  const double until = curve->problem->until;

  curve->stop = end >= until * (1 - 1e-12) && stop != SOLVE_STOP_CANCELLED ? SOLVE_STOP_DONE : stop;
  curve->end = curve->stop == SOLVE_STOP_DONE && !curve->halted ? until : MIN(end, until);
  curve->trusted_until = curve->end;
  curve->final_calls = curve->calls;
  if (curve->stop == SOLVE_STOP_DONE)
    return;

  /* Fixed steps, or an averaged system, can end where the solution does not. */
  const char *format = _(notes[curve->stop]);
  if (curve->steps > 0 && curve->stop == SOLVE_STOP_BLOW_UP)
    format = _("The method's values blow up near t = %.6g.");
  else if (curve->steps > 0 && curve->stop == SOLVE_STOP_UNDEFINED)
    format = _("After t = %.6g the method reaches states at which the equations have no value.");
  else if (curve->method == SOLVE_METHOD_AVERAGED && curve->stop == SOLVE_STOP_BLOW_UP)
    format = _("Theorem 1's curve blows up near t = %.6g.");
  solve_curve_add_note(curve, g_strdup_printf(format, curve->end));
}

SolveStop
solve_check_state(const double *x, guint dimension, const double *way, gsize count)
{
  SolveStop stop = SOLVE_STOP_DONE;

  for (guint i = 0; i < dimension; i++) {
    if (fabs(x[i]) > SOLVE_HUGE)
      return SOLVE_STOP_BLOW_UP;
    if (isnan(x[i]))
      stop = SOLVE_STOP_UNDEFINED;
  }
  for (gsize k = 0; stop == SOLVE_STOP_UNDEFINED && k < count; k++)
    if (fabs(way[k]) > sqrt(SOLVE_HUGE))
      stop = SOLVE_STOP_BLOW_UP;
  return stop;
}

static void
curve_clear(gpointer data)
{
  SolveCurveBase *base = data;

  base->class->clear(&base->curve);
  for (guint i = 0; i < base->curve.problem->setup->model->n_columns; i++)
    g_free(base->summaries[i]);
  g_free((gpointer) base->curve.event_times);
  solve_problem_unref((SolveProblem *) base->curve.problem);
  g_free((gpointer) base->curve.note);
  g_free(base->summaries);
}

BASE_DEFINE_SHARED(SolveCurve, solve_curve, curve_clear)

static const SolveCurveClass *
class_of(const SolveCurve *curve, guint variable)
{
  const SolveCurveClass *class = ((const SolveCurveBase *) curve)->class;

  return variable < curve->problem->dimension || class->has_outputs ? class : &solve_output_class;
}

double
solve_curve_value(const SolveCurve *curve, guint variable, double t)
{
  const SolveBound *bound = solve_bound(curve->problem);

  if (variable >= curve->problem->dimension && t <= 0)
    return (t < 0 ? &solve_output_class : class_of(curve, variable))->value(curve, variable, t);
  if (t < 0)
    return solve_problem_history_at(curve->problem, variable, t, FALSE);
  if (t == 0 && (curve->method != SOLVE_METHOD_MEAN || curve->end == 0))
    return bound->problem.start[variable];
  if (!(t <= curve->end * (1 + 1e-12)))
    return NAN;
  return class_of(curve, variable)->value(curve, variable, MIN(t, curve->end));
}

double
solve_curve_at_phase(const SolveCurve *curve, guint variable, double from, double t, double theta)
{
  static const double nodes[SOLVE_PHASE_STENCIL] = {0, 1, 2, 3, 4, 5};
  const SolveCurveClass *class = class_of(curve, variable);

  if (class->phase_value)
    return class->phase_value(curve, variable, t, theta);

  /* Between the times nearby that do have this phase. */
  const double period = curve->problem->period, turn = theta / (2 * G_PI),
               place = t / period - turn;
  const double earliest = ceil(from / period - turn);
  const double latest = floor(curve->end / period - turn) - (SOLVE_PHASE_STENCIL - 1);
  const double centred = floor(place) + 1 - SOLVE_PHASE_STENCIL / 2.0,
               first = CLAMP(centred, earliest, latest);
  double weights[SOLVE_PHASE_STENCIL], sum = 0;

  if (latest < earliest)
    return solve_curve_value(curve, variable, t);
  solve_lagrange(nodes, SOLVE_PHASE_STENCIL, place - first, weights);
  for (guint k = 0; k < SOLVE_PHASE_STENCIL; k++) {
    const double node = (first + k + turn) * period;

    sum += weights[k] * solve_curve_value(curve, variable, CLAMP(node, from, curve->end));
  }
  return sum;
}

void
solve_curve_eval(const SolveCurve *curve, double t, double *x)
{
  if (t < 0) {
    solve_problem_history(curve->problem, t, x);
    return;
  }
  for (guint i = 0; i < curve->problem->dimension; i++)
    x[i] = solve_curve_value(curve, i, t);
}

gsize
solve_curve_n_nodes(const SolveCurve *curve)
{
  return ((const SolveCurveBase *) curve)->n_nodes;
}

double
solve_curve_node_time(const SolveCurve *curve, gsize node)
{
  return node == 0 ? 0 : class_of(curve, 0)->node_time(curve, node);
}

double
solve_curve_node_value(const SolveCurve *curve, gsize node, guint variable)
{
  if (node > 0 && class_of(curve, variable)->node_value)
    return class_of(curve, variable)->node_value(curve, node, variable);
  return solve_curve_value(curve, variable, solve_curve_node_time(curve, node));
}

static const SolveRange *
summary_of(const SolveCurve *curve, guint variable, gsize spans)
{
  SolveRange **kept = &((const SolveCurveBase *) curve)->summaries[variable];

  if (g_once_init_enter(kept)) {
    const double width = curve->end / spans;
    SolveRange *summary = g_new(SolveRange, spans);

    for (gsize k = 0; k < spans; k++) {
      summary[k] = (SolveRange){INFINITY, -INFINITY};
      class_of(curve, variable)
          ->cover(curve, variable, k * width, MIN((k + 1) * width, curve->end), &summary[k]);
    }
    g_once_init_leave(kept, summary);
  }
  return *kept;
}

static void
cover(const SolveCurve *curve, guint variable, double from, double to, SolveRange *range)
{
  const gsize spans = ((const SolveCurveBase *) curve)->n_pieces / PIECES_PER_SPAN;
  const double width = curve->end / MAX(spans, 1);
  const gsize first = (gsize) ceil(from / width), last = MIN((gsize) floor(to / width), spans);

  if (spans < MIN_SPANS || first >= last) {
    class_of(curve, variable)->cover(curve, variable, from, to, range);
    return;
  }

  const SolveRange *summary = summary_of(curve, variable, spans);
  for (gsize k = first; k < last; k++) {
    range->low = MIN(range->low, summary[k].low);
    range->high = MAX(range->high, summary[k].high);
  }
  if (from < first * width)
    class_of(curve, variable)->cover(curve, variable, from, first * width, range);
  if (last * width < to)
    class_of(curve, variable)->cover(curve, variable, last * width, to, range);
}

void
solve_curve_envelope(const SolveCurve *curve, guint variable, double from, double to, guint columns,
                     double *low, double *high)
{
  for (guint column = 0; column < columns; column++) {
    const double left = MAX(from + (to - from) * column / columns, 0);
    const double right = MIN(from + (to - from) * (column + 1) / columns, curve->end);
    SolveRange range = {INFINITY, -INFINITY};

    if (left < right)
      cover(curve, variable, left, right, &range);
    else if (left == right)
      solve_range_add(&range, solve_curve_value(curve, variable, left));
    low[column] = range.low <= range.high ? range.low : NAN;
    high[column] = range.low <= range.high ? range.high : NAN;
  }
}

void
solve_curve_extremes(const SolveCurve *curve, guint variable, double from, double to, double *low,
                     double *high)
{
  const SolveCurveClass *class = class_of(curve, variable);
  SolveRange range = {*low, *high};

  (class->extremes ? class->extremes : class->cover)(curve, variable, from, to, &range);
  *low = range.low;
  *high = range.high;
}

gsize
solve_curve_find_node(const SolveCurve *curve, double t)
{
  gsize low = 0, high = solve_curve_n_nodes(curve);

  while (high - low > 1) {
    const gsize middle = low + (high - low) / 2;
    *(solve_curve_node_time(curve, middle) <= t ? &low : &high) = middle;
  }
  return low;
}

void
solve_curve_integrate_smooth(const SolveCurve *curve, guint variable, double from, double to,
                             double omega, double *sums)
{
  for (guint i = 0; i < SOLVE_GAUSS; i++) {
    const double t = from + (to - from) * (solve_gauss_nodes[i] + 1) / 2;
    const double x = class_of(curve, variable)->value(curve, variable, t) * solve_gauss_weights[i] *
                     (to - from) / 2;

    sums[0] += x * cos(omega * t);
    sums[1] += x * sin(omega * t);
  }
}

void
solve_curve_integrate(const SolveCurve *curve, guint variable, double from, double to, double omega,
                      double *sums)
{
  class_of(curve, variable)->integrate(curve, variable, from, to, omega, sums);
}

void
solve_range_sample(SolveRange *range, double (*function)(gconstpointer data, double t),
                   gconstpointer data, double from, double to, gsize parts)
{
  parts = MAX(parts, 2);

  const double step = (to - from) / parts;
  double before = function(data, from), at = function(data, from + step);

  solve_range_add(range, before);
  solve_range_add(range, at);
  for (gsize k = 2; k <= parts; k++) {
    const double after = function(data, k == parts ? to : from + k * step);
    /* The vertex of the parabola through the three, in steps from the middle one. */
    const double vertex = 0.5 * (before - after) / (before - 2 * at + after);

    solve_range_add(range, after);
    if (vertex > (k == 2 ? -1 : -0.6) && vertex < (k == parts ? 1 : 0.6))
      solve_range_add(range, function(data, from + (k - 1 + vertex) * step));
    before = at;
    at = after;
  }
}

typedef struct {
  const SolveCurve *curve;
  guint variable;
} Component;

static double
component_value(gconstpointer data, double t)
{
  const Component *component = data;
  return solve_curve_value(component->curve, component->variable, t);
}

void
solve_curve_cover_by_samples(const SolveCurve *curve, guint variable, double from, double to,
                             double spacing, SolveRange *range)
{
  solve_range_sample(range, component_value, &(Component){curve, variable}, from, to,
                     (gsize) ceil((to - from) / spacing));
}
