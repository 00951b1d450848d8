/* The measure `q-theory`. A rough run without the slow forcing, made longer until it is seen to
 * close in on a stable steady state, tells which state to ask. */
#include <glib/gi18n.h>
#include <math.h>

#include "base/base-number.h"
#include "base/base-text.h"
#include "solve/steady/solve-exponents.h"
#include "solve/steady/solve-response.h"
#include "solve/steady/solve-search.h"
#include "study/dynamics/study-analysis.h"

#define N_STAGES 4 /* the last is by the adaptive solvers */
#define FIRST_SHARE (1.0 / 16)
#define LONGER 3
#define FEW_LAGS 8 /* delays or periods in the shortest run */
#define RUN_TOL 1e-3
#define NUDGE 1e-6 /* takes a run off an unstable state that it starts on */
#define LEAST_MICRO 5
#define PHASES 24

typedef struct {
  SolveSteady *steady;
  SolveFamily *family;
  SolveGrain grain;
  double until;
  double tol;
  double *nudge;
} Response;

typedef struct {
  SolveMember member;
  SolveSteps steps;
  StudyAnswer *answer;
  gboolean answered;
  guint stage; /* of its next run */
} Point;

static void
free_response(gpointer data)
{
  Response *self = data;

  solve_steady_unref(self->steady);
  solve_family_free(self->family);
  g_free(self->nudge);
  g_free(self);
}

/* The last two quarters of the run are watched. */
static void
set_length(SolveMember *member, double until)
{
  member->edges[0] = until / 2;
  member->edges[1] = until * 3 / 4;
  member->edges[2] = until;
}

static gpointer
prepare(const StudyQuestion *question, GError **error)
{
  const DdeSetup *setup = question->setup;
  g_autoptr(SolveSteady) steady =
      solve_steady_new(setup, question->params, question->n_params, SOLVE_KEEP_FAST,
                       (int) question->variable, error);

  if (!steady)
    return NULL;

  Response *self = g_new0(Response, 1);
  g_autoptr(SolveSite) site = solve_site_new(steady, 1, NULL);
  const SolveWatch watch = {.variable = -1, .n_windows = 2, .extremes = TRUE, .roughly = TRUE};
  SolveMember typical = {0};

  self->steady = solve_steady_ref(steady);
  self->family = solve_family_new(steady->quiet, question->params, question->n_params, &watch);
  self->until = setup->until;
  self->tol = question->tol;
  for (guint i = 0; i < question->n_params; i++)
    typical.values[i] = setup->values[question->params[i]];
  set_length(&typical, self->until);
  self->grain = solve_family_describe(self->family, &typical)
                    ? solve_family_grain(self->family, &typical, 1)
                    : (SolveGrain){.abrupt = TRUE};
  self->grain.micro = MAX(self->grain.micro / 2, LEAST_MICRO);
  solve_site_move(site, typical.values);
  self->nudge = g_new0(double, setup->model->n_variables);
  for (guint i = 0; i < steady->n; i++)
    self->nudge[steady->variables[i]] = NUDGE * site->typical[i] * base_spread(i);
  return self;
}

/* How far from @state the start is, and then the extremes in each window of @record, beyond the
 * error of a rough run. */
static void
measure_gaps(const SolveSite *site, const SolveState *state, const SolveRecord *record,
             double *gaps)
{
  const guint n_rows = site->steady->setup->model->n_variables;
  double theta[PHASES], values[PHASES];

  for (guint q = 0; q < PHASES; q++)
    theta[q] = 2 * G_PI * q / PHASES;

  g_autoptr(SolveRule) rule = solve_rule_new_at(theta, PHASES, solve_level_modes(state->level));
  for (guint i = 0; i < site->n; i++) {
    double low = INFINITY, high = -INFINITY;

    solve_rule_read(rule, state->series + i, site->n, rule->modes, site->turns[0], values);
    for (guint q = 0; q < PHASES; q++) {
      low = MIN(low, values[q]);
      high = MAX(high, values[q]);
    }

    const double size = MAX(fabs(low), fabs(high)) + site->typical[i];
    gaps[0] = fmax(gaps[0], fabs(site->start[site->steady->variables[i]] - values[0]) / size);
    for (guint w = 1; w < 3; w++) {
      const guint at = (w - 1) * n_rows + site->steady->variables[i];
      const double gap = fmax(fabs(record->low[at] - low), fabs(record->high[at] - high));

      gaps[w] = fmax(gaps[w], (gap - 0.02 * (high - low)) / size - RUN_TOL);
    }
  }
}

static void
conclude(Point *point, StudyAnswerKind kind, const char *why)
{
  *point->answer = (StudyAnswer){kind, NAN, 0, why};
  point->answered = TRUE;
}

/* The stable state that the run of @record closes in on, or NULL. */
static SolveState *
find_rest(SolveSite *site, const SolveRecord *record, gboolean last, const char **why)
{
  const guint n_rows = site->steady->setup->model->n_variables;
  g_autoptr(SolveState) state = solve_state_new(site, site->first_level, NULL);
  SolveExponents exponents;
  double gaps[3] = {0};

  for (guint i = 0; i < site->n; i++) {
    const guint at = n_rows + site->steady->variables[i];

    state->series[i] = (record->low[at] + record->high[at]) / 2;
  }
  if ((*why = solve_newton_resolve(
           site, state, &(SolveNewton){.patience = 6, .damped = TRUE, .ripple_first = TRUE})))
    return NULL;
  measure_gaps(site, state, record, gaps);
  if (!(last ? gaps[2] <= 0.97 * gaps[1] : gaps[2] <= 0.7 * gaps[1] && gaps[2] <= 0.1 * gaps[0]) ||
      (*why = solve_exponents_find(site, state, SOLVE_WANT_SIGNS, &exponents)))
    return NULL;
  /* Along a continuum of states there is an exponent 0, which is no instability. */
  return creal(exponents.values[0]) < 0 || (state->singular && exponents.values[0] == 0)
             ? g_steal_pointer(&state)
             : NULL;
}

static void
judge(const Response *self, SolveSite *site, Point *point, double *data)
{
  const SolveRecord record = solve_family_record(self->family, data);
  const gboolean last = ++point->stage == N_STAGES;
  const char *why = NULL;
  double amplitude = NAN, error = 0;

  if (!(*record.life >= point->member.edges[2])) {
    /* In a lane the steps may be to blame. */
    point->stage = N_STAGES - 1;
    if (last && isnan(*record.life))
      conclude(point, STUDY_ANSWER_UNDEFINED,
               _("The run without the slow signal is out of reach."));
    else if (last)
      conclude(point, STUDY_ANSWER_BLOWS_UP, NULL);
    return;
  }
  solve_site_move(site, point->member.values);

  g_autoptr(SolveState) state = find_rest(site, &record, last, &why);
  if (state && !(why = solve_response(site, state, &amplitude, &error))) {
    error = MAX(error, state->error) / self->tol;
    conclude(point, error > 1 ? STUDY_ANSWER_ROUGH : STUDY_ANSWER_FOUND,
             error > 1 ? _("The response changes with the resolution, even at the finest.") : NULL);
    point->answer->value = amplitude;
    point->answer->error = error;
  } else if (state || last) {
    conclude(point, STUDY_ANSWER_UNDEFINED,
             why && why != solve_newton_fails()
                 ? why
                 : _("Without the slow signal, the run settles on no stable steady state."));
  }
}

static double
compare_runs(const SolveMember *member, double *coarse, double *fine, gconstpointer data)
{
  return 0;
}

static gboolean
goes_alone(const Response *self, const Point *point)
{
  return point->stage + 1 == N_STAGES ||
         solve_family_prefers_single(self->family, &point->member, &self->grain);
}

/* Runs @first, and with it those of the @count points from there on that can share its steps. */
static gboolean
run_group(const Response *self, SolveSite *site, Point *first, gsize count, double *records)
{
  const SolveMonitor monitor = {site->cancellable, NULL, NULL};
  const gboolean alone = goes_alone(self, first);
  SolveMember members[SOLVE_MAX_LANES];
  SolveSteps steps[SOLVE_MAX_LANES];
  Point *group[SOLVE_MAX_LANES];
  gsize size = 0;

  for (Point *point = first; point < first + (alone ? 1 : count) && size < SOLVE_MAX_LANES;
       point++) {
    if (point == first ||
        (!point->answered && point->stage == first->stage && !goes_alone(self, point) &&
         solve_steps_compare(&point->steps, &first->steps) == 0)) {
      members[size] = point->member;
      steps[size] = point->steps;
      group[size++] = point;
    }
  }
  if (alone) {
    const SolveDemand demand = {.tol = RUN_TOL, .distance = compare_runs};
    SolveCurve *run =
        solve_family_run_single(self->family, members, &demand, self->nudge, &monitor, records);

    g_clear_pointer(&run, solve_curve_unref);
  } else {
    solve_family_run(self->family, members, steps, size, self->nudge, &monitor, records);
  }
  for (gsize k = 0; k < size && !g_cancellable_is_cancelled(site->cancellable); k++)
    judge(self, site, group[k], records + k * solve_family_record_size(self->family));
  return !g_cancellable_is_cancelled(site->cancellable);
}

static void
plan_run(const Response *self, Point *point)
{
  SolveMember *member = &point->member;
  const double lag = MAX(member->longest, member->omega > 0 ? 2 * G_PI / member->omega : 0);

  set_length(member, MAX(FIRST_SHARE * self->until, FEW_LAGS * lag) * pow(LONGER, point->stage));
  if (!goes_alone(self, point))
    point->steps = solve_family_steps(self->family, member, &self->grain, point->stage / 2);
}

static void
answer(gconstpointer prepared, const double *values, gsize count, const SolveMonitor *monitor,
       StudyAnswer *answers)
{
  const Response *self = prepared;
  const guint n_open = self->steady->n_open;
  g_autoptr(SolveSite) site =
      solve_site_new(self->steady, self->tol / 10, monitor ? monitor->cancellable : NULL);
  g_autofree Point *points = g_new0(Point, count);
  g_autofree double *records =
      g_new0(double, SOLVE_MAX_LANES *solve_family_record_size(self->family));

  for (gsize k = 0; k < count; k++) {
    const char *why = solve_site_move(site, values + k * n_open);

    points[k].answer = &answers[k];
    for (guint i = 0; i < n_open; i++)
      points[k].member.values[i] = values[k * n_open + i];
    solve_family_describe(self->family, &points[k].member);
    if (why || (why = solve_site_check(site)))
      conclude(&points[k], STUDY_ANSWER_UNDEFINED, why);
  }
  for (guint stage = 0; stage < N_STAGES; stage++) {
    for (gsize k = 0; k < count; k++)
      if (!points[k].answered)
        plan_run(self, &points[k]);
    for (gsize k = 0; k < count; k++)
      if (!points[k].answered && points[k].stage == stage &&
          !run_group(self, site, &points[k], count - k, records))
        return;
  }
}

const StudyAnalysis study_response = {prepare, answer, free_response};
