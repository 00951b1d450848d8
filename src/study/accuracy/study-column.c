/* One frequency of a table: its reference solution, and each run measured against it. */
#include "study/accuracy/study-table-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "solve/sam4/solve-sam4.h"
#include "solve/solve-method.h"

#define AVERAGED_TOL 1e-11
#define OSCILLATORY_TOL 1e-10
#define STROBE_TOL 1e-8 /* where Theorem 1 does not apply, SAM is far rougher than this */
#define SAM4_REFERENCE_TOL 1e-12
#define REFERENCE_EFFORT 30000000
#define MAX_BYTES ((gsize) 256 << 20)
#define MAX_DIRECT_CALLS 30000000
#define N_PROBES 257
/* An error must be this many times the reference's own to count as measured. */
#define MARGIN 4
/* Beyond this share of the range that the solution covers, a run has lost it. */
#define LOST_SHARE 0.5

typedef struct {
  SolveCurve *curve; /* NULL when there is none that reaches the end */
  double accuracy;   /* absolute, in the plan's variable */
  double swing;      /* the range that this variable covers */
  StudyCell failure; /* what stands in for every run, when there is no curve */
} Reference;

typedef struct {
  StudyWork *work;
  const StudyPlan *plan;
  const SolveProblem *problem;
  SolveOptions options;
  double strobes[N_PROBES]; /* an even sample of the stroboscopic times, or all of them */
  double probes[N_PROBES];  /* unevenly spaced, so that they fall on all phases */
} Job;

static void
reference_clear(Reference *reference)
{
  g_clear_pointer(&reference->curve, solve_curve_unref);
  g_free((gpointer) reference->failure.why);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reference, reference_clear)

/* Gives a curve that reaches the end, or else NULL with the reason in @outcome. */
static SolveCurve *
solve_whole(const Job *job, SolveMethod method, const SolveOptions *options, StudyCell *outcome)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(SolveCurve) curve = solve_run(job->problem, method, options, &error);

  if (curve && curve->stop == SOLVE_STOP_DONE)
    return g_steal_pointer(&curve);
  outcome->state = curve ? STUDY_CELL_FAILED : STUDY_CELL_REFUSED;
  outcome->why = g_strdup(curve ? curve->note : error->message);
  return NULL;
}

static double
distance_at(const Job *job, const SolveCurve *a, const SolveCurve *b, double t)
{
  const guint i = job->plan->variable;

  return fabs(solve_curve_value(a, i, t) - solve_curve_value(b, i, t));
}

static double
distance_over(const Job *job, const double *times, const SolveCurve *a, const SolveCurve *b)
{
  double largest = 0;

  for (guint k = 0; k < N_PROBES; k++)
    largest = fmax(largest, distance_at(job, a, b, times[k]));
  return largest;
}

static double
distance_at_nodes(const Job *job, const SolveCurve *curve, const SolveCurve *reference)
{
  const guint i = job->plan->variable;
  const gsize count = solve_curve_n_nodes(curve);
  double largest = 0;

  for (gsize k = 0; k < count; k++) {
    const double exact = solve_curve_value(reference, i, solve_curve_node_time(curve, k));

    largest = fmax(largest, fabs(solve_curve_node_value(curve, k, i) - exact));
  }
  return largest;
}

/* The averaged solver controls only the error of a step, so a rougher run tells what that adds up
 * to. It is a hundred times rougher; a tenth of the distance errs on the safe side. */
static double
averaged_accuracy(const Job *job, const SolveCurve *curve, SolveOptions options)
{
  options.tol *= 100;

  g_autoptr(SolveCurve) rough = solve_run(job->problem, SOLVE_METHOD_AVERAGED, &options, NULL);
  return rough ? distance_over(job, job->probes, rough, curve) / 10 : 0;
}

static Reference
solve_reference(const Job *job, gboolean oscillatory)
{
  const gboolean estimated = oscillatory || !solve_theorem_applies(job->problem);
  SolveOptions options = job->options;
  Reference reference = {0};
  double low = INFINITY, high = -INFINITY;

  options.effort = REFERENCE_EFFORT;
  if (job->problem->setup->tol > 0)
    options.tol = job->problem->setup->tol;
  else if (estimated && job->plan->method == SOLVE_METHOD_SAM4)
    options.tol = SAM4_REFERENCE_TOL;
  else if (estimated)
    options.tol = oscillatory ? OSCILLATORY_TOL : STROBE_TOL;
  else
    options.tol = AVERAGED_TOL;

  reference.curve = solve_whole(job, oscillatory ? SOLVE_METHOD_AUTO : SOLVE_METHOD_AVERAGED,
                                &options, &reference.failure);
  if (reference.curve == NULL) {
    g_autofree char *cause = (char *) reference.failure.why;

    /* Translators: %s is a sentence that gives the cause. */
    reference.failure.why =
        g_strdup_printf(_("There is no reference for the whole run. %s"), cause);
    return reference;
  }

  for (guint k = 0; k < N_PROBES; k++) {
    const double x = solve_curve_value(reference.curve, job->plan->variable, job->probes[k]);

    low = fmin(low, x);
    high = fmax(high, x);
  }

  const double size = fmax(fabs(low), fabs(high));
  /* A variable that hardly moves is judged by its size. */
  reference.swing = fmax(high - low, size / 2);
  reference.accuracy = estimated ? reference.curve->error_estimate * size
                                 : averaged_accuracy(job, reference.curve, options);
  reference.accuracy = fmax(reference.accuracy, 1e-14 * size);
  return reference;
}

static gboolean
steps_are_stroboscopic(const SolveProblem *problem, guint steps)
{
  const double periods = problem->tau / steps / problem->period;

  /* What counts is the phase that builds up by the end of the run. */
  return fabs(periods - round(periods)) * problem->until / (problem->tau / steps) <=
         fmin(1e-9 * problem->until / problem->period, 1e-3);
}

static void
measure(const Job *job, const Reference *reference, SolveMethod method, guint row, StudyCell *cell)
{
  SolveOptions options = job->options;

  if (reference->curve == NULL) {
    cell->state = reference->failure.state;
    cell->why = g_strdup(reference->failure.why);
    return;
  }

  options.steps = cell->steps;
  options.micro = cell->micro;
  if (method == SOLVE_METHOD_DIRECT) {
    options.tol = pow(10, -3.0 - row);
    options.max_calls = MAX_DIRECT_CALLS;
    options.times = job->probes;
    options.n_times = N_PROBES;
  }

  g_autoptr(SolveCurve) curve = solve_whole(job, method, &options, cell);
  if (cell->state == STUDY_CELL_FAILED) {
    g_autofree char *cause = (char *) cell->why;

    /* Translators: %s is a sentence that gives the cause. */
    cell->why =
        g_strdup_printf(_("The method breaks down, although the reference goes on. %s"), cause);
  }
  if (curve == NULL)
    return;

  /* sam4 gives x, which is near X only at stroboscopic times. */
  const gboolean is_sam4 = method == SOLVE_METHOD_SAM4;
  const double *times = is_sam4 && !job->plan->oscillatory ? job->strobes : options.times;
  cell->state = STUDY_CELL_DONE;
  cell->calls = curve->calls;
  cell->plain = is_sam4 && cell->steps > solve_sam4_max_steps(job->problem);
  cell->error = times ? distance_over(job, times, curve, reference->curve)
                      : distance_at_nodes(job, curve, reference->curve);
  if (times == NULL && !is_sam4 && job->plan->oscillatory &&
      !steps_are_stroboscopic(job->problem, cell->steps))
    cell->doubt = STUDY_DOUBT_OFF_STROBE;
  else if (cell->error <= MARGIN * reference->accuracy)
    cell->doubt = STUDY_DOUBT_UNRESOLVED;
  else if (reference->swing > 0 && cell->error > LOST_SHARE * reference->swing)
    cell->doubt = STUDY_DOUBT_LOST;
}

static void
fill_series(const Job *job, const Reference *reference, StudyColumn *column, StudySeries series)
{
  StudyWork *work = job->work;

  for (guint row = 0; row < work->table->lengths[series]; row++) {
    StudyCell cell = column->cells[series][row];

    if (cell.state != STUDY_CELL_PENDING)
      continue;
    measure(job, reference, study_table_method(work->table, series), row, &cell);
    /* A cancelled run is not a refused one. */
    if (g_cancellable_is_cancelled(work->options.cancellable)) {
      g_free((gpointer) cell.why);
      return;
    }
    g_mutex_lock(&work->lock);
    column->cells[series][row] = cell;
    g_mutex_unlock(&work->lock);
  }
}

static gboolean
has_pending(const StudyTable *table, const StudyColumn *column, StudySeries series)
{
  for (guint row = 0; row < table->lengths[series]; row++)
    if (column->cells[series][row].state == STUDY_CELL_PENDING)
      return TRUE;
  return FALSE;
}

void
study_column_fill(StudyWork *work, StudyColumn *column)
{
  const StudyTable *table = work->table;
  g_auto(Reference) reference = {0};
  g_auto(Reference) true_solution = {0};
  Job job = {
      .work = work,
      .plan = &table->plan,
      .problem = column->problem,
      .options = {.max_calls = work->options.max_calls,
                  .max_bytes = MAX_BYTES,
                  .monitor.cancellable = work->options.cancellable},
  };

  if (column->problem == NULL)
    return;

  const double T = job.problem->period, periods = floor(job.problem->until / T * (1 + 1e-13));
  for (guint k = 0; k < N_PROBES; k++) {
    job.strobes[k] = fmin(T * round(periods * k / (N_PROBES - 1)), job.problem->until);
    job.probes[k] = job.problem->until * (k + fmod(k * k * G_SQRT2, 1)) / N_PROBES;
  }

  const gboolean any = has_pending(table, column, STUDY_SERIES_MAIN);
  if (any) {
    reference = solve_reference(&job, table->plan.oscillatory);
    /* A missed tolerance shows in the cells that it affects. */
    if (reference.curve && isnan(reference.curve->error_estimate)) {
      g_mutex_lock(&work->lock);
      column->note = g_strdup(reference.curve->note);
      g_mutex_unlock(&work->lock);
    }
    fill_series(&job, &reference, column, STUDY_SERIES_MAIN);
    fill_series(&job, &reference, column, STUDY_SERIES_BESIDE);
  }
  if (has_pending(table, column, STUDY_SERIES_DIRECT)) {
    const gboolean at_hand = any && table->plan.oscillatory;

    if (!at_hand)
      true_solution = solve_reference(&job, TRUE);
    fill_series(&job, at_hand ? &reference : &true_solution, column, STUDY_SERIES_DIRECT);
  }
}
