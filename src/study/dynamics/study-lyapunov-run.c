#include "study/dynamics/study-lyapunov-run.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/base-number.h"
#include "solve/solve-auto.h"
#include "solve/tangent/solve-holds.h"

/* A sweep has many points, so each gets a sixth of the effort of a run on its own. */
#define EFFORT (SOLVE_DEFAULT_EFFORT / 6)
/* A secant is worth nothing to the direct solver, so `auto` must find that one too dear. */
#define SECANT_EFFORT (EFFORT / 10)
/* The share of the tolerance that the steps may take, and that of the first steps. */
#define STEPS_SHARE 0.2
#define FIRST_SHARE 0.01
/* The turning is taken over about this share of the window. */
#define GLANCE 1e-6
/* m must stay between this and its inverse. */
#define LEAST_SQUARE 1e-100
/* The most that |s| may be where the tangent relies on a mild δ. */
#define MILD_LEVEL 500
/* The first stretch is also looked at after a quarter, a sixteenth and so on of its length. */
#define EARLY_LOOKS 8
/* A variable swings if it covers this share of its size in a period. */
#define SWING 1e-3

/* Doubles only, as `auto` keeps it. */
typedef struct {
  double edges; /* those passed, and those whose turning is known */
  double glances;
  double areas[STUDY_FIT_BINS + 1];
  double turnings[STUDY_FIT_BINS];
  double y[]; /* at the last edge */
} Record;

typedef struct {
  const StudyQuestion *question;
  const SolveTangent *tangent; /* or NULL */
  const SolveMonitor *monitor;
  GCancellable *abandon;
  double *peaks;
  gboolean *swings;
  guint n;
  double bin;
  double glance; /* whole periods, so that the ripple does not count */
} Watch;

static double
edge_time(const Watch *self, double edge)
{
  return MIN(self->question->transient + edge * self->bin, self->question->setup->until);
}

static void
see_peaks(const Watch *self, const SolveCurve *run, double t)
{
  for (guint i = 0; i < self->n; i++)
    self->peaks[i] = fmax(self->peaks[i], fabs(solve_curve_value(run, i, t)));
}

static void
see_swings(const Watch *self, const SolveCurve *run, double from, double to)
{
  for (guint i = 0; i < self->n; i++) {
    double low = INFINITY, high = -INFINITY;

    solve_curve_extremes(run, i, from, to, &low, &high);
    self->swings[i] = high - low > SWING * self->peaks[i];
  }
}

/* The rate at which y has moved from @before, relative to its size. */
static double
find_turning(const Watch *self, const SolveCurve *run, double t, const double *before)
{
  const SolveTangent *tangent = self->tangent;
  double size = 0, motion = 0;

  for (guint i = 0; i < tangent->count; i++) {
    const double y = solve_curve_value(run, tangent->first + i, t);

    size = hypot(size, MAX(fabs(y), fabs(before[i])) / tangent->scales[i]);
    motion = hypot(motion, (y - before[i]) / tangent->scales[i]);
  }
  return size > 0 ? motion / size / self->glance : 0;
}

static void
see_edges(const Watch *self, const SolveCurve *run, double to, Record *record)
{
  const SolveTangent *tangent = self->tangent;

  while (record->edges <= STUDY_FIT_BINS) {
    const gboolean glances = record->glances < record->edges;
    const double t =
        glances ? edge_time(self, record->glances) + self->glance : edge_time(self, record->edges);

    if (t > to)
      return;
    if (glances) {
      record->turnings[(guint) record->glances++] = find_turning(self, run, t, record->y);
      continue;
    }
    record->areas[(guint) record->edges++] = solve_curve_value(run, tangent->area, t);
    for (guint i = 0; i < tangent->count; i++)
      record->y[i] = solve_curve_value(run, tangent->first + i, t);
    see_peaks(self, run, t);
  }
}

static void
see(const SolveCurve *run, double from, double to, double *data, gconstpointer user_data)
{
  const Watch *self = user_data;
  const double until = self->question->setup->until;

  for (int k = 0; k <= (from == 0 ? EARLY_LOOKS : 0); k++)
    see_peaks(self, run, ldexp(to, -2 * k));
  if (self->tangent == NULL) {
    see_swings(self, run, MAX(from, to - run->problem->period), to);
    return;
  }

  const double square = solve_curve_value(run, self->tangent->square, to);
  const gboolean wild =
      self->tangent->mild && fabs(solve_curve_value(run, self->tangent->level, to)) > MILD_LEVEL;

  see_edges(self, run, to >= until * (1 - 1e-12) ? until : to, (Record *) data);
  if (!run->halted && (wild || square < LEAST_SQUARE || square > 1 / LEAST_SQUARE))
    g_cancellable_cancel(self->abandon);
}

static StudyFit
fit_record(const Watch *self, const Record *record)
{
  double turnings[STUDY_FIT_BINS];

  memcpy(turnings, record->turnings, sizeof turnings);
  qsort(turnings, STUDY_FIT_BINS, sizeof *turnings, base_compare_doubles);
  return study_lyapunov_fit(record->areas, self->question->transient, self->question->setup->until,
                            turnings[STUDY_FIT_BINS / 2]);
}

/* In chaos two runs part, and then differ by chance as well. */
static double
distance(double *coarse, double *fine, gconstpointer data)
{
  const Watch *self = data;

  if (self->tangent == NULL)
    return 0;

  const StudyFit a = fit_record(self, (Record *) coarse), b = fit_record(self, (Record *) fine);
  const double chance = hypot(a.scatter + a.drift, b.scatter + b.drift);

  return MAX(fabs(a.value - b.value) - chance, 0) / b.scale * FIRST_SHARE / STEPS_SHARE;
}

static void
pass_on(double fraction, gpointer data)
{
  const Watch *self = data;

  if (!solve_monitor_step(self->monitor, fraction))
    g_cancellable_cancel(self->abandon);
}

StudyLyapunovRun
study_lyapunov_run(const StudyQuestion *question, const SolveTangent *tangent,
                   const SolveProblem *problem, const SolveMonitor *monitor, double *peaks)
{
  const double length = problem->until - question->transient, bin = length / STUDY_FIT_BINS;
  const double period = problem->period, glance = GLANCE * length;
  const gboolean secant = tangent && tangent->jumps == SOLVE_JUMPS_SECANT;
  g_autoptr(GCancellable) abandon = g_cancellable_new();
  g_autofree gboolean *swings = g_new0(gboolean, question->setup->model->n_variables);
  Watch self = {.question = question,
                .tangent = tangent,
                .monitor = monitor,
                .abandon = abandon,
                .peaks = peaks,
                .swings = swings,
                .n = question->setup->model->n_variables,
                .bin = bin,
                .glance = period > 0 && 2 * period < bin ? period * ceil(glance / period) : glance};
  const SolveJudge judge = {sizeof(Record) / sizeof(double) + self.n, see, distance, &self};
  const SolveOptions options =
      solve_options_resolve(problem, &(SolveOptions){.tol = FIRST_SHARE * question->tol,
                                                     .effort = secant ? SECANT_EFFORT : EFFORT,
                                                     .monitor = {abandon, pass_on, &self}});
  g_autofree double *record = g_new0(double, judge.size);

  for (guint i = 0; i < self.n; i++)
    peaks[i] = fabs(problem->start[i]);

  g_autoptr(SolveCurve) curve = solve_auto_record(problem, &options, &judge, record, NULL);
  StudyLyapunovRun run = {.stop = curve ? curve->stop : SOLVE_STOP_LIMIT,
                          .halted = curve && curve->halted,
                          .averaged = curve && curve->method != SOLVE_METHOD_DIRECT,
                          .shaken =
                              !tangent && solve_switches_are_shaken(question->setup->model,
                                                                    problem->moving_jump, swings),
                          .lost = g_cancellable_is_cancelled(abandon)};

  if (tangent && run.stop == SOLVE_STOP_DONE && !run.halted) {
    run.fit = fit_record(&self, (Record *) record);
    run.steps = curve->error_estimate * run.fit.scale * STEPS_SHARE / FIRST_SHARE;
  }
  return run;
}
