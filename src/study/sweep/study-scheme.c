/* Chooses a sweep's steps. Some spots, the same in every shard, are solved again with shorter slow
 * steps and with more steps in a period, and each kind is refined while it makes a difference. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "base/base-text.h"
#include "study/sweep/study-sweep-private.h"

#define MAX_SPOTS 16
#define MAX_ROUNDS 40
#define EFFORT 2e7
#define RESOLVED_TOL 1e-3
/* Rounds without gain, after which a spot counts as too sensitive. */
#define PATIENCE 3
/* (3/2)⁴ */
#define DENSER_GAIN 5.1
#define NUDGE 1e-9
#define FEW_LENGTHENINGS 2

enum {
  RUN_BASE,
  RUN_SHORTER,
  RUN_DENSER,
  N_RUNS
};

typedef struct {
  gboolean dropped; /* it truly blows up */
  gboolean examined;
  gboolean refined; /* since the last round */
  double best;
  guint idle;
} Spot;

typedef struct {
  SolveGrain grain;
  double errors[MAX_SPOTS]; /* in tolerances */
  gboolean resolved[MAX_SPOTS];
  double denser; /* the largest error that more steps in a period would cure */
} Round;

typedef struct {
  StudyScheme *scheme;
  guint threads;
  SolveMonitor monitor;
  gsize size;

  guint n_spots;
  SolveMember members[MAX_SPOTS];
  Spot spots[MAX_SPOTS];
  /* Every run so far, as most are wanted again in the next round. */
  GArray *runs;
  GArray *records;
  guint current[MAX_SPOTS][N_RUNS];
} Planner;

typedef struct {
  guint spot;
  SolveSteps steps;
} Run;

/* The corners first, and then points spread evenly between them. */
static gsize
spot_point(const StudySweep *sweep, guint spot)
{
  const guint columns = sweep->axes[0].count, rows = sweep->n_points / columns;

  if (sweep->n_points <= MAX_SPOTS)
    return spot;
  if (columns == 1 || rows == 1)
    return spot * (sweep->n_points - 1) / (MAX_SPOTS - 1);
  if (spot < 4)
    return (gsize) (spot / 2) * (columns - 1) * rows + (gsize) (spot % 2) * (rows - 1);
  return (gsize) ((spot - 3.5) / (MAX_SPOTS - 4) * columns) * rows +
         (gsize) (base_spread(spot) * rows);
}

/* Also finds the size of each variable at the start. */
static gboolean
choose_spots(Planner *self, double *sizes, GError **error)
{
  const StudySweep *sweep = self->scheme->sweep;
  g_autoptr(GError) first = NULL;

  for (guint spot = 0; spot < MIN(sweep->n_points, MAX_SPOTS); spot++) {
    SolveMember *member = &self->members[self->n_spots];
    g_autoptr(SolveProblem) problem = NULL;

    if (study_measure_member(self->scheme, spot_point(sweep, spot), member, first ? NULL : &first))
      problem = solve_family_problem(self->scheme->family, member, first ? NULL : &first);
    if (problem == NULL)
      continue;
    for (guint i = 0; i < problem->dimension; i++)
      sizes[i] = MAX(sizes[i], fabs(problem->start[i]));
    self->spots[self->n_spots++].best = INFINITY;
  }
  if (self->n_spots == 0)
    g_propagate_error(error, g_steal_pointer(&first));
  return self->n_spots > 0;
}

/* A start that lies exactly on a repeller would stay there, and pass for an attractor. */
static double *
make_nudge(const double *sizes, guint n)
{
  double *nudge = g_new(double, n), largest = 0;

  for (guint i = 0; i < n; i++)
    largest = MAX(largest, sizes[i]);
  for (guint i = 0; i < n; i++)
    nudge[i] = NUDGE * (0.5 + base_spread(i)) * (sizes[i] > 0 ? sizes[i] : largest);
  return nudge;
}

static SolveGrain
refine(SolveGrain grain, guint run)
{
  if (run == RUN_SHORTER) {
    grain.step /= 2;
    grain.least++;
  } else if (run == RUN_DENSER) {
    grain.micro += (grain.micro + 1) / 2;
  }
  return grain;
}

static guint
find_run(Planner *self, guint spot, const SolveSteps *steps)
{
  for (guint i = 0; i < self->runs->len; i++) {
    const Run *run = &g_array_index(self->runs, Run, i);

    if (run->spot == spot && run->steps.h == steps->h && !solve_steps_compare(&run->steps, steps))
      return i;
  }
  return g_array_append_vals(self->runs, &(Run){spot, *steps}, 1)->len - 1;
}

static double *
record_of(const Planner *self, guint spot, guint run)
{
  return &g_array_index(self->records, double, self->current[spot][run] * self->size);
}

static void
choose_runs(Planner *self, guint spot)
{
  const StudyScheme *scheme = self->scheme;
  guint *current = self->current[spot];
  const guint before = current[RUN_BASE];
  SolveGrain grain;
  SolveSteps steps;

  for (guint run = N_RUNS; run-- > 0;) {
    grain = refine(scheme->grain, run);
    steps = solve_family_steps(scheme->family, &self->members[spot], &grain);
    current[run] = find_run(self, spot, &steps);
  }
  self->spots[spot].refined = current[RUN_BASE] != before;

  /* Counts are rounded up, so a finer grain can give the same steps, and they would check nothing.
   */
  for (guint tries = 0; tries < MAX_ROUNDS && current[RUN_SHORTER] == current[RUN_BASE] &&
                        current[RUN_DENSER] == current[RUN_BASE];
       tries++) {
    grain = refine(grain, RUN_SHORTER);
    steps = solve_family_steps(scheme->family, &self->members[spot], &grain);
    current[RUN_SHORTER] = find_run(self, spot, &steps);
  }
}

static void
run_spots(Planner *self)
{
  const StudyScheme *scheme = self->scheme;
  const guint known = self->runs->len;
  SolveMember members[MAX_SPOTS * N_RUNS];
  SolveSteps steps[MAX_SPOTS * N_RUNS];

  for (guint spot = 0; spot < self->n_spots; spot++)
    if (!self->spots[spot].dropped)
      choose_runs(self, spot);
  for (guint i = known; i < self->runs->len; i++) {
    members[i - known] = self->members[g_array_index(self->runs, Run, i).spot];
    steps[i - known] = g_array_index(self->runs, Run, i).steps;
  }
  g_array_set_size(self->records, self->runs->len * self->size);
  study_points_run(scheme, members, steps, self->runs->len - known, self->threads, &self->monitor,
                   &g_array_index(self->records, double, known * self->size));
}

static gboolean
is_sound(const Planner *self, guint spot, const double *record)
{
  return *record >= study_measure_until(self->scheme->sweep, &self->members[spot]);
}

/* A stiff stretch can end several runs at the same time, and adaptive steps see through it. */
static gboolean
adaptive_steps_finish(const Planner *self, guint spot)
{
  g_autoptr(SolveProblem) problem =
      solve_family_problem(self->scheme->family, &self->members[spot], NULL);
  const SolveOptions options = {.tol = 1e-5,
                                .max_calls = 1000000,
                                .times = &problem->until,
                                .n_times = 1,
                                .monitor = self->monitor};
  g_autoptr(SolveCurve) curve = solve_run(problem, SOLVE_METHOD_DIRECT, &options, NULL);

  return curve && curve->stop == SOLVE_STOP_DONE;
}

static void
drop_blow_ups(Planner *self)
{
  g_autofree double *records = g_new0(double, MAX_SPOTS * self->size);
  SolveMember members[MAX_SPOTS];
  guint index[MAX_SPOTS], count = 0;

  for (guint spot = 0; spot < self->n_spots; spot++) {
    if (self->spots[spot].examined || is_sound(self, spot, record_of(self, spot, RUN_BASE)))
      continue;
    self->spots[spot].examined = TRUE;
    memcpy(records + count * self->size, record_of(self, spot, RUN_BASE),
           self->size * sizeof(double));
    members[count] = self->members[spot];
    index[count++] = spot;
  }
  if (count > 0)
    study_points_retry(self->scheme, members, count, &self->monitor, records);
  for (guint k = 0; k < count; k++)
    self->spots[index[k]].dropped = !is_sound(self, index[k], records + k * self->size) &&
                                    !adaptive_steps_finish(self, index[k]);
}

static const SolveSteps *
steps_of(const Planner *self, guint spot, guint run)
{
  return &g_array_index(self->runs, Run, self->current[spot][run]).steps;
}

static double
compare_runs(const Planner *self, guint spot, guint run, double *gaps)
{
  const StudyTrial coarse = {steps_of(self, spot, RUN_BASE), record_of(self, spot, RUN_BASE)};
  const StudyTrial fine = {steps_of(self, spot, run), record_of(self, spot, run)};

  if (!is_sound(self, spot, coarse.record) || !is_sound(self, spot, fine.record))
    return gaps[0] = INFINITY;
  return study_compare_trials(self->scheme, &self->members[spot], &coarse, &fine, gaps);
}

/* Fills @round, and gives the run that the next one should start from, or RUN_BASE for none. */
static guint
judge(Planner *self, Round *round)
{
  double worst[N_RUNS] = {0};

  *round = (Round){.grain = self->scheme->grain};
  for (guint i = 0; i < self->n_spots; i++) {
    Spot *spot = &self->spots[i];
    double gaps[SOLVE_N_PROBES] = {0};

    if (spot->dropped)
      continue;

    const double shorter = compare_runs(self, i, RUN_SHORTER, gaps);
    const double denser = compare_runs(self, i, RUN_DENSER, gaps);
    const gboolean macro = steps_of(self, i, RUN_BASE)->micro > 0;
    const double error = macro ? shorter + denser : MAX(shorter, denser);

    round->errors[i] = error;
    round->resolved[i] = MAX(gaps[0], gaps[1]) <= RESOLVED_TOL;
    spot->idle = round->resolved[i] && error >= spot->best / 2 ? spot->idle + spot->refined : 0;
    spot->best = spot->idle > 0 ? spot->best : error;
    if (error > 1 && spot->idle <= PATIENCE) {
      /* A run that is the same run again says nothing against its kind of step. */
      worst[RUN_SHORTER] =
          MAX(worst[RUN_SHORTER],
              self->current[i][RUN_SHORTER] == self->current[i][RUN_BASE] ? 0 : shorter);
      worst[RUN_DENSER] =
          MAX(worst[RUN_DENSER],
              self->current[i][RUN_DENSER] == self->current[i][RUN_BASE] ? 0 : denser);
    }
  }
  round->denser = worst[RUN_DENSER];
  if (worst[RUN_SHORTER] == 0 && worst[RUN_DENSER] == 0)
    return RUN_BASE;
  return worst[RUN_SHORTER] >= worst[RUN_DENSER] ? RUN_SHORTER : RUN_DENSER;
}

/* The calls of the dearest spot, or infinity if one is out of reach. */
static double
cost(const Planner *self, const SolveGrain *grain)
{
  double calls = 0;

  for (guint spot = 0; spot < self->n_spots; spot++) {
    const SolveSteps steps = solve_family_steps(self->scheme->family, &self->members[spot], grain);
    calls = MAX(calls, study_steps_are_feasible(&steps) ? steps.calls : INFINITY);
  }
  return calls;
}

/* Refining that only the hopeless spots asked for is taken back. */
static const Round *
choose_round(const Planner *self, const Round *rounds, const Round *last)
{
  for (const Round *round = rounds; round < last; round++) {
    gboolean enough = TRUE;

    for (guint i = 0; i < self->n_spots; i++)
      enough &= self->spots[i].dropped || round->errors[i] <= 1 ||
                (last->errors[i] > 1 && round->resolved[i] && self->spots[i].idle > PATIENCE);
    if (enough)
      return round;
  }
  return last;
}

static void
conclude(const Planner *self, const Round *round)
{
  StudyScheme *scheme = self->scheme;
  StudyCheck *check = &scheme->check;

  scheme->grain = round->grain;
  check->micro = round->grain.micro;
  for (guint i = 0; i < self->n_spots; i++) {
    const SolveSteps steps = solve_family_steps(scheme->family, &self->members[i], &scheme->grain);

    if (self->spots[i].dropped)
      continue;
    check->n_spots++;
    if (round->errors[i] > 1)
      check->n_missed++;
    else
      check->error = MAX(check->error, round->errors[i] * scheme->sweep->tol);
    check->n_macro += steps.micro > 0;
    if (steps.micro > 0)
      check->steps = MAX(check->steps, steps.count);
    else
      check->step = MAX(check->step, steps.h);
  }
}

static gboolean
choose_grain(Planner *self, GError **error)
{
  StudyScheme *scheme = self->scheme;
  g_autofree Round *rounds = g_new(Round, MAX_ROUNDS);
  Round *round = rounds;

  scheme->grain = solve_family_first_grain(scheme->family, self->members, self->n_spots);
  scheme->horizon = 16 * scheme->grain.step;

  const double effort = MAX(EFFORT, 64 * cost(self, &scheme->grain));
  if (!isfinite(effort))
    return base_fail(
        error, SOLVE_ERROR, SOLVE_ERROR_TOO_LARGE,
        _("Some points of this sweep would take too many steps, or too much memory. Try a "
          "shorter run, a lower Ω or a longer delay."));
  for (;; round++) {
    run_spots(self);
    drop_blow_ups(self);
    if (g_cancellable_set_error_if_cancelled(self->monitor.cancellable, error))
      return FALSE;

    const guint run = judge(self, round);
    SolveGrain next = refine(scheme->grain, run);

    /* Where one refinement cannot be enough, two let the next round's runs go side by side. */
    if (run == RUN_DENSER && round->denser > DENSER_GAIN)
      next = refine(next, run);
    if (run == RUN_BASE || round + 1 == rounds + MAX_ROUNDS || cost(self, &next) > effort)
      break;
    scheme->grain = next;
  }
  conclude(self, choose_round(self, rounds, round));
  return TRUE;
}

/* Learns the attractors at the spots. Long transients are waited out, unless a spot shows that the
 * wait would be in vain, as it is on a chaotic attractor. */
static void
survey_attractors(Planner *self)
{
  StudyScheme *scheme = self->scheme;
  const gsize width = study_measure_n_features(scheme->sweep);
  const double calls = scheme->check.single ? EFFORT : cost(self, &scheme->grain);
  double *features = g_new0(double, MAX_SPOTS *width);
  guint8 states[MAX_SPOTS] = {0};

  scheme->lengthenings = FEW_LENGTHENINGS;
  while (calls * pow(STUDY_LENGTHENING, scheme->lengthenings) < EFFORT / 16 &&
         scheme->lengthenings < MAX_ROUNDS)
    scheme->lengthenings++;
  study_points_measure(scheme, self->members, self->n_spots, &self->monitor, states, features);

  scheme->known = features;
  for (guint spot = 0; spot < self->n_spots; spot++) {
    if (states[spot] != STUDY_POINT_DONE)
      continue;
    if (features[spot * width] > 1)
      scheme->lengthenings = FEW_LENGTHENINGS;
    else
      memmove(features + scheme->n_known++ * width, features + spot * width,
              width * sizeof(double));
  }
}

gboolean
study_scheme_init(StudyScheme *scheme, const StudySweep *sweep, guint threads,
                  GCancellable *cancellable, GError **error)
{
  const guint params[] = {sweep->axes[0].param, sweep->axes[1].param};
  const guint n = sweep->base->model->n_variables;
  SolveWatch watch = sweep->measure->watch;
  g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(Run));
  g_autoptr(GArray) records = g_array_new(FALSE, TRUE, sizeof(double));
  g_autofree double *sizes = g_new0(double, n);

  watch.variable = watch.variable < 0 ? -1 : (int) sweep->variable;
  *scheme = (StudyScheme){.sweep = sweep};
  scheme->family = solve_family_new(sweep->base, params, sweep->n_axes, &watch);
  scheme->check.single = solve_family_is_rough(scheme->family);

  Planner self = {.scheme = scheme,
                  .threads = threads,
                  .monitor = {.cancellable = cancellable},
                  .size = solve_family_record_size(scheme->family),
                  .runs = runs,
                  .records = records};
  if (!choose_spots(&self, sizes, error))
    return FALSE;
  if (sweep->measure->classes)
    scheme->nudge = make_nudge(sizes, n);
  if (!scheme->check.single && !choose_grain(&self, error))
    return FALSE;
  if (sweep->measure->classes)
    survey_attractors(&self);
  return TRUE;
}

void
study_scheme_clear(StudyScheme *scheme)
{
  g_clear_pointer(&scheme->family, solve_family_free);
  g_clear_pointer(&scheme->nudge, g_free);
  g_clear_pointer(&scheme->known, g_free);
}
