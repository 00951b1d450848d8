/* Table 1 of Sanz-Serna and Zhu, arXiv:1703.07300, and the forward variant of its Remark 3.
 *
 * Lane 0 of every pair is the forward leg, u_{n,k}, and lane 1 the backward leg, u_{n,-k}. */
#include "solve/paper/solve-sam.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "solve/curve/solve-curve-private.h"
#include "solve/problem/solve-field.h"

typedef struct {
  SolveCurveBase base;
  double H;
  gsize count; /* of X_n: one may lie past `until`, to interpolate towards */
  double *X;
} SamCurve;

typedef struct {
  const SolveProblem *problem;
  gboolean forward_only;
  guint N;
  guint nu;
  double H;
  double h;
  SolveField *field;
  DdeMachine *table;
  gsize n_windows;
  DdePair *windows; /* the last N micro-solutions, ν + 1 vectors each; step n replaces step n - N */
  double *F;        /* F_n, then F_{n-1} */
  guint64 calls;
} Sam;

/* The parabola through three step points that lie between the same two corners, at 0 and τ. */
static double
curve_value(const SolveCurve *curve, guint variable, double t)
{
  const SamCurve *self = (const SamCurve *) curve;
  const gsize stride = curve->problem->dimension;
  const double place = t / self->H;
  const gsize n = MIN((gsize) place, self->count - 2);
  const double *X = self->X + n * stride + variable, s = place - n;
  double bend = 0;

  if (n != 0 && n != curve->steps)
    bend = X[stride] - 2 * X[0] + *(X - stride);
  else if (n + 2 < self->count && n + 1 != curve->steps)
    bend = X[2 * stride] - 2 * X[stride] + X[0];
  return (1 - s) * X[0] + s * X[stride] + 0.5 * s * (s - 1) * bend;
}

static void
curve_cover(const SolveCurve *curve, guint variable, double from, double to, SolveRange *range)
{
  solve_curve_cover_by_samples(curve, variable, from, to, ((const SamCurve *) curve)->H / 2, range);
}

static double
curve_node_time(const SolveCurve *curve, gsize node)
{
  return (double) node * curve->problem->tau / curve->steps;
}

static double
curve_node_value(const SolveCurve *curve, gsize node, guint variable)
{
  return ((const SamCurve *) curve)->X[node * curve->problem->dimension + variable];
}

static void
curve_clear(SolveCurve *curve)
{
  g_free(((SamCurve *) curve)->X);
}

static const SolveCurveClass curve_class = {.value = curve_value,
                                            .cover = curve_cover,
                                            .node_time = curve_node_time,
                                            .node_value = curve_node_value,
                                            .clear = curve_clear};

static gboolean
check_steps(const SolveProblem *problem, guint N, GError **error)
{
  if (!solve_problem_check_averageable(problem, error))
    return FALSE;
  if (N <= problem->max_steps)
    return TRUE;

  if (problem->max_steps > 0)
    g_set_error(error, SOLVE_ERROR, SOLVE_ERROR_NOT_APPLICABLE,
                _("SAM needs H ≥ T, but N = %u gives H = %.4g and the period is T = %.4g. The "
                  "largest valid N is %u."),
                N, problem->tau / N, problem->period, problem->max_steps);
  else
    g_set_error(error, SOLVE_ERROR, SOLVE_ERROR_NOT_APPLICABLE,
                problem->n_delays > 0
                    ? _("SAM needs H ≥ T, but the whole delay τ = %.4g is shorter than the period "
                        "T = %.4g, so no N is valid. Raise Ω or τ.")
                    : _("SAM needs H ≥ T, but the whole run of %.4g is shorter than the period T = "
                        "%.4g, so no N is valid. Raise Ω or the end time."),
                problem->tau, problem->period);
  return FALSE;
}

static void
sam_clear(Sam *self)
{
  g_clear_pointer(&self->table, dde_machine_free);
  g_clear_pointer(&self->field, solve_field_free);
  g_free(self->windows);
  g_free(self->F);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sam, sam_clear)

static gboolean
sam_init(Sam *self, const SolveProblem *problem, SolveMethod method, const SolveOptions *options,
         double n_steps, GError **error)
{
  const guint dimension = problem->dimension;

  if (!check_steps(problem, options->steps, error))
    return FALSE;

  self->problem = problem;
  self->forward_only = method == SOLVE_METHOD_SAM_FORWARD;
  self->N = options->steps;
  self->nu = options->micro;
  self->H = problem->tau / self->N;
  self->h = problem->period / self->nu;
  self->field = solve_field_new(problem, solve_bound(problem)->split);
  self->n_windows = problem->n_delays > 0 ? (gsize) MIN(self->N, n_steps) : 1;

  const double window_pairs = (self->nu + 1.0) * dimension;
  const double bytes = self->n_windows * window_pairs * sizeof(DdePair) +
                       (n_steps + 1) * dimension * sizeof(double) +
                       solve_field_table_bytes(self->field, 2.0 * self->nu);
  if (!solve_check_size(options, bytes, n_steps * self->nu * 2, error))
    return FALSE;

  self->windows = g_new0(DdePair, self->n_windows * (gsize) window_pairs);
  self->F = g_new0(double, 2 * (gsize) dimension);
  self->table = solve_field_new_table(self->field, 2 * (gsize) self->nu);

  /* Every micro-integration starts at θ = 0, so one table of phases serves them all. */
  DdePair *theta = (DdePair *) dde_machine_lanes(self->table, self->field->program->layout.phase);
  for (guint k = 0; k < self->nu; k++)
    theta[k] = (DdePair){1, -1} * (2 * G_PI * k / self->nu);
  dde_machine_run(self->table, DDE_STAGE_PHASE);
  return TRUE;
}

static DdePair
leg_times(const Sam *self, double t, guint k)
{
  return t + (DdePair){1, -1} * (k * self->h);
}

static gboolean
is_euler_step(const Sam *self, gsize n)
{
  return n == 0 || n == self->N;
}

/* The window of step n, holding v_n: step n - N has left it there, or it is read from φ. */
static DdePair *
delayed_window(Sam *self, gsize n)
{
  const guint dimension = self->problem->dimension;
  DdePair *window = self->windows + n % self->n_windows * (self->nu + 1) * dimension;

  for (guint k = 0; n < self->N && self->problem->n_delays > 0 && k <= self->nu; k++) {
    const DdePair t = leg_times(self, n * self->H - self->problem->tau, k);
    memcpy(window + k * dimension, solve_field_history(self->field, t),
           dimension * sizeof(DdePair));
  }
  return window;
}

/* Euler's rule over one period each way from X_n. Replaces v_n in @window by u_n, and sets F_n. */
static void
micro_integrate(Sam *self, gsize n, const double *X, DdePair *window)
{
  const guint dimension = self->problem->dimension;
  const DdePair h = {self->h, -self->h};
  SolveField *field = self->field;
  DdePair *const u = field->x, *const v = field->delayed;
  DdePair *const change = window + self->nu * dimension;
  DdePair *times = (DdePair *) dde_machine_lanes(self->table, field->program->layout.time);

  for (guint k = 0; k < self->nu; k++)
    times[k] = leg_times(self, n * self->H, k);
  dde_machine_run(self->table, DDE_STAGE_TIME);

  /* Summing the change apart from X_n keeps the slope's digits when T is tiny. */
  for (guint i = 0; i < dimension; i++)
    change[i] = (DdePair){0, 0};
  for (guint k = 0; k < self->nu; k++) {
    DdePair *node = window + k * dimension;

    solve_field_load_pair(field, self->table, k);
    for (guint i = 0; i < dimension; i++) {
      v[i] = node[i];
      u[i] = node[i] = X[i] + change[i];
    }
    solve_field_call(field);
    for (guint i = 0; i < dimension; i++)
      change[i] += h * field->f[i];
  }

  const gboolean central = !self->forward_only && !is_euler_step(self, n);
  for (guint i = 0; i < dimension; i++) {
    self->F[dimension + i] = self->F[i];
    self->F[i] =
        (central ? (change[i][0] - change[i][1]) / 2 : change[i][0]) / self->problem->period;
    change[i] += X[i];
  }
  self->calls += (self->forward_only || n == 0 ? 1 : 2) * (guint64) self->nu;

  for (guint k = 1; n == 0 && k <= self->nu; k++) {
    const DdePair *phi = solve_field_history(field, leg_times(self, 0, k));
    for (guint i = 0; i < dimension; i++)
      window[k * dimension + i][1] = phi[i][1];
  }
}

static SolveStop
macro_step(Sam *self, gsize n, const double *X, const DdePair *window, double *next)
{
  const guint dimension = self->problem->dimension;
  const double *F = self->F, *previous = self->F + dimension;

  for (guint i = 0; i < dimension; i++)
    next[i] = X[i] + self->H * (is_euler_step(self, n) ? F[i] : 1.5 * F[i] - 0.5 * previous[i]);
  return solve_check_state(next, dimension, (const double *) window,
                           DDE_NARROW * (self->nu + (gsize) 1) * dimension);
}

/* Fills X_1 to X_count, as far as it can, and says how many it has filled. */
static SolveStop
advance(Sam *self, double *X, gsize *count, const SolveMonitor *monitor)
{
  const guint dimension = self->problem->dimension;
  const gsize wanted = *count, between_looks = 1 + 16384 / self->nu / dimension;
  SolveStop stop = SOLVE_STOP_DONE;

  memcpy(X, self->problem->start, dimension * sizeof(double));
  for (*count = 0; *count < wanted; ++*count, X += dimension) {
    const gsize n = *count;

    if (n % between_looks == 0 && !solve_monitor_step(monitor, (double) n / wanted))
      return SOLVE_STOP_CANCELLED;

    DdePair *window = delayed_window(self, n);
    micro_integrate(self, n, X, window);
    stop = macro_step(self, n, X, window, X + dimension);
    if (stop != SOLVE_STOP_DONE)
      break;
  }
  return stop;
}

static SolveCurve *
run(const SolveProblem *problem, SolveMethod method, const SolveOptions *options, GError **error)
{
  const double exact_steps = problem->until / problem->tau * options->steps;
  const double n_steps = MAX(ceil(exact_steps * (1 - 1e-12)), 1);
  g_auto(Sam) sam = {0};

  if (!sam_init(&sam, problem, method, options, n_steps, error))
    return NULL;

  SamCurve *self = solve_curve_alloc(sizeof *self, &curve_class, problem, method);
  SolveCurve *curve = &self->base.curve;
  gsize taken = (gsize) n_steps;

  self->H = sam.H;
  self->X = g_new(double, (taken + 1) * problem->dimension);

  const SolveStop stop = advance(&sam, self->X, &taken, &options->monitor);
  self->count = taken + 1;
  self->base.n_nodes = MIN(taken, (gsize) (exact_steps * (1 + 1e-12))) + 1;
  self->base.n_pieces = taken;
  curve->steps = sam.N;
  curve->micro = sam.nu;
  curve->calls = sam.calls;
  solve_curve_finish(curve, stop, taken * sam.H);
  return curve;
}

SolveCurve *
solve_sam(const SolveProblem *problem, const SolveOptions *options, GError **error)
{
  return run(problem, SOLVE_METHOD_SAM, options, error);
}

SolveCurve *
solve_sam_forward(const SolveProblem *problem, const SolveOptions *options, GError **error)
{
  return run(problem, SOLVE_METHOD_SAM_FORWARD, options, error);
}

/* A window's values in order of time, with NaN for a leg that does not count. */
static double *
unfold(const Sam *self, const DdePair *window, gboolean forward, gboolean backward)
{
  const gsize dimension = self->problem->dimension, nu = self->nu;
  double *values = g_new(double, (2 * nu + 1) * dimension);

  for (gsize k = 0; k <= nu; k++) {
    for (gsize i = 0; i < dimension; i++) {
      values[(nu - k) * dimension + i] = backward ? window[k * dimension + i][1] : NAN;
      values[(nu + k) * dimension + i] = forward ? window[k * dimension + i][0] : NAN;
    }
  }
  return values;
}

SolveSamStep *
solve_sam_step(const SolveProblem *problem, SolveMethod method, const SolveOptions *options,
               gsize n, GError **error)
{
  const SolveOptions resolved = solve_options_resolve(problem, options);
  const gsize dimension = problem->dimension, bytes = dimension * sizeof(double);
  const gboolean delayed = problem->n_delays > 0;
  g_auto(Sam) sam = {0};

  if (!sam_init(&sam, problem, method, &resolved, n + 1.0, error))
    return NULL;

  g_autofree double *X = g_new(double, (n + 1) * dimension);
  gsize taken = n;
  advance(&sam, X, &taken, &resolved.monitor);
  if (g_cancellable_set_error_if_cancelled(resolved.monitor.cancellable, error))
    return NULL;
  if (taken < n) {
    g_set_error(error, SOLVE_ERROR, SOLVE_ERROR_VALUES,
                _("SAM's solution ends at t = %.6g, before this step."), taken * sam.H);
    return NULL;
  }

  SolveSamStep *step = g_new0(SolveSamStep, 1);
  DdePair *window = delayed_window(&sam, n);

  *step = (SolveSamStep){.n = n, .steps = sam.N, .micro = sam.nu, .t = n * sam.H, .H = sam.H};
  step->euler = is_euler_step(&sam, n);
  step->central = !step->euler && !sam.forward_only;
  step->backward = n > 0 && !sam.forward_only;
  step->v = unfold(&sam, window, delayed, delayed && step->backward);
  micro_integrate(&sam, n, X + n * dimension, window);
  step->u = unfold(&sam, window, TRUE, !sam.forward_only);
  step->slope = g_memdup2(sam.F, bytes);
  step->previous_slope = g_memdup2(sam.F + dimension, bytes);
  step->next = g_malloc(bytes);
  macro_step(&sam, n, X + n * dimension, window, step->next);
  return step;
}

void
solve_sam_step_free(SolveSamStep *step)
{
  g_free(step->u);
  g_free(step->v);
  g_free(step->slope);
  g_free(step->previous_slope);
  g_free(step->next);
  g_free(step);
}
