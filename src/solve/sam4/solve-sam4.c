/* A phase-exact SAM of fourth order.
 *
 * Each delay interval is an ordinary equation, as in Calvo, Sanz-Serna and Zhu, arXiv:1811.12767.
 * Every interval makes the same sequence of calls to f, so a call's delayed state is the state that
 * the same call was given one interval earlier: nothing is interpolated, and the phase is exact.
 *
 * The two lanes are two legs of a micro-integration, or the same leg twice.
 */
#include "solve/sam4/solve-sam4.h"

#include <math.h>
#include <string.h>

#include "solve/problem/solve-edges.h"
#include "solve/problem/solve-field.h"
#include "solve/sam4/solve-sam4-curve.h"

#define MIN_STEPS 16
#define RK_STAGES 4
#define PERIODS_PER_MACRO_STEP 16
#define ALWAYS_INLINE inline __attribute__((always_inline))

typedef enum {
  LEGS_BOTH,
  LEGS_FORWARD,
  LEGS_BACKWARD,
  LEGS_REMAINDER,
  N_LEGS
} Legs;

typedef struct {
  const SolveProblem *problem;
  SolveSam4Curve *curve;
  guint dimension;
  guint nu;
  SolveField *field;
  DdeMachine *tables[N_LEGS]; /* the forcing at every half step of one period */
  DdePair h[N_LEGS];

  gsize interval;
  DdePair *states; /* of every call in an interval */
  DdePair *call;   /* the place in them */
  gboolean delayed;
  SolveStop stop; /* the first trouble met */

  DdePair *W;   /* where a micro-integration starts */
  DdePair *d;   /* its change since then */
  DdePair *sum; /* of a micro step's slopes */
  double *x;
  double *stage;
  double *F;
  double *F_sum;
} Sam4;

/* The periods that an interval's micro-integrations run through, one after another. */
static double
passes_per_interval(const SolveProblem *problem, guint steps)
{
  if (steps > solve_sam4_max_steps(problem))
    return solve_sam4_periods(problem) + 1;
  /* 4N + 1 slopes at two periods each, three of them one-sided at four, and the remainder. */
  return 2 * (RK_STAGES * (double) steps + 1) + 3 * 2 + 1;
}

static double
count_calls(const SolveProblem *problem, guint steps, guint micro)
{
  const gboolean plain = steps > solve_sam4_max_steps(problem);
  const double periods =
      plain ? solve_sam4_periods(problem) + 1 : 4 * (RK_STAGES * (double) steps + 1) + 1;

  return ceil(problem->until / solve_sam4_length(problem)) * periods * RK_STAGES * micro;
}

guint
solve_sam4_max_steps(const SolveProblem *problem)
{
  return (guint) MIN(solve_sam4_periods(problem) / PERIODS_PER_MACRO_STEP, G_MAXINT);
}

void
solve_sam4_choose_steps(const SolveProblem *problem, guint level, SolveOptions *options)
{
  const SolveBound *bound = solve_bound(problem);
  /* The slopes are half a step apart. */
  const double longest = MIN(2 * solve_edges_finest(problem), problem->until / MIN_STEPS);
  const double steps = ceil(solve_sam4_length(problem) / longest);
  const double micro = MAX(8 * bound->harmonics, bound->min_micro);

  /* An error in one period is made again in every other, so ν must grow faster than N. */
  options->steps = (guint) MIN(ldexp(steps, (int) level), G_MAXINT / 2);
  options->micro = (guint) MIN(ldexp(micro, 2 * (int) level), G_MAXINT / 2);
}

static void
sam4_clear(Sam4 *self)
{
  for (Legs legs = 0; legs < N_LEGS; legs++)
    g_clear_pointer(&self->tables[legs], dde_machine_free);
  g_clear_pointer(&self->field, solve_field_free);
  g_free(self->states);
  g_free(self->W);
  g_free(self->x);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sam4, sam4_clear)

static gboolean
sam4_init(Sam4 *self, SolveSam4Curve *curve, const SolveOptions *options, GError **error)
{
  const SolveProblem *problem = curve->base.curve.problem;
  const gsize n = problem->dimension;
  const double nu = options->micro, h = problem->period / nu, lanes = 2 * (2 * nu + 1);
  const double blocks = (double) curve->n_intervals * (double) curve->blocks_per_interval;
  const double passes = problem->n_delays > 0 ? passes_per_interval(problem, options->steps) : 1;
  const double states = passes * (RK_STAGES * nu + 1) * n;

  self->field = solve_field_new(problem, solve_bound(problem)->split);

  const double bytes = blocks * n * (nu + 3) * sizeof(SolveSample) + states * sizeof(DdePair) +
                       N_LEGS * solve_field_table_bytes(self->field, lanes);
  if (!solve_check_size(options, bytes, count_calls(problem, options->steps, options->micro),
                        error))
    return FALSE;

  self->problem = problem;
  self->curve = curve;
  self->dimension = problem->dimension;
  self->nu = options->micro;
  self->delayed = problem->n_delays > 0;
  self->h[LEGS_BOTH] = (DdePair){h, -h};
  self->h[LEGS_FORWARD] = (DdePair){h, h};
  self->h[LEGS_BACKWARD] = (DdePair){-h, -h};
  self->h[LEGS_REMAINDER] = (DdePair){1, 1} * (curve->remainder / nu);
  for (Legs legs = 0; legs < N_LEGS; legs++)
    self->tables[legs] = solve_field_new_table(self->field, (gsize) lanes);

  self->states = g_new0(DdePair, (gsize) states);
  self->W = g_new0(DdePair, 3 * n);
  self->d = self->W + n;
  self->sum = self->W + 2 * n;
  self->x = g_new0(double, 4 * n);
  self->stage = self->x + n;
  self->F = self->x + 2 * n;
  self->F_sum = self->x + 3 * n;
  memcpy(self->x, problem->start, n * sizeof(double));

  curve->anchors = g_new0(SolveSample, (gsize) blocks * n);
  curve->samples = g_new(SolveSample, (gsize) blocks * n * (self->nu + 1));
  return TRUE;
}

static void
begin_interval(Sam4 *self, gsize interval)
{
  const SolveProblem *problem = self->problem;
  const long double per_interval =
      solve_problem_cycles(problem, self->curve->length) - self->curve->periods;
  const long double cycles = interval * per_interval;
  const double theta = 2 * G_PI * (double) (cycles - roundl(cycles));

  self->interval = interval;
  self->call = self->states;
  for (Legs legs = 0; legs < N_LEGS; legs++) {
    DdePair *phases =
        (DdePair *) dde_machine_lanes(self->tables[legs], self->field->program->layout.phase);
    const DdePair half_step = self->h[legs] * (problem->omega / 2);

    for (guint k = 0; k <= 2 * self->nu; k++)
      phases[k] = theta + (double) k * half_step;
    dde_machine_run(self->tables[legs], DDE_STAGE_PHASE);
  }
}

/* In the first interval, the states of one interval earlier are the history's. */
static void
read_history(Sam4 *self, const DdePair *times, const DdePair *phases)
{
  const SolvePrelude *prelude = self->problem->prelude;
  const double lag = prelude ? solve_problem_phase(self->problem, self->problem->tau) : 0;

  for (guint call = 0; call <= RK_STAGES * self->nu; call++) {
    const DdePair then = times[(call + 1) / 2] - self->problem->tau;
    const DdePair t = {MIN(then[0], 0), MIN(then[1], 0)}, theta = phases[(call + 1) / 2] - lag;
    DdePair *phi = self->call + call * self->dimension;

    if (prelude == NULL)
      memcpy(phi, solve_field_history(self->field, t), self->dimension * sizeof *phi);
    for (guint i = 0; prelude && i < self->dimension; i++)
      phi[i] = (DdePair){prelude->at_phase(prelude, i, t[0], theta[0]),
                         prelude->at_phase(prelude, i, t[1], theta[1])};
  }
}

/* ν steps of RK4 on d, with the samples of lane 0 recorded in @block unless that is NULL. */
static ALWAYS_INLINE void
run_steps(Sam4 *self, const guint n, Legs legs, SolveSample *block)
{
  SolveField *const field = self->field;
  const DdeMachine *table = self->tables[legs];
  const DdePair h = self->h[legs], half = h / 2, sixth = h / 6;
  const DdePair *const W = self->W, *const f = field->f;
  DdePair *const d = self->d, *const sum = self->sum, *const x = field->x,
                 *const y = field->delayed;
  DdePair *call = self->call;
  const guint nu = self->nu;

#define CALL(state)                                                                                \
  for (guint i = 0; i < n; i++) {                                                                  \
    const DdePair value = (state);                                                                 \
    y[i] = call[i];                                                                                \
    x[i] = call[i] = value;                                                                        \
  }                                                                                                \
  call += n;                                                                                       \
  solve_field_call(field)

  solve_field_load_pair(field, table, 0);
  for (guint k = 0; k < nu || block; k++) {
    CALL(W[i] + d[i]);
    for (guint i = 0; block && i < n; i++)
      block[i * (nu + 1) + k] = (SolveSample){d[i][0], f[i][0]};
    if (k == nu)
      break;

    solve_field_load_pair(field, table, 2 * k + 1);
    CALL((W[i] + d[i]) + half * (sum[i] = f[i]));
    CALL((sum[i] += 2 * f[i], (W[i] + d[i]) + half * f[i]));
    solve_field_load_pair(field, table, 2 * k + 2);
    CALL((sum[i] += 2 * f[i], (W[i] + d[i]) + h * f[i]));
    for (guint i = 0; i < n; i++)
      d[i] += sixth * (sum[i] + f[i]);
  }
#undef CALL
}

/* Continues a micro-integration from time @s in the interval through its period number @period. */
static void
run_period(Sam4 *self, Legs legs, double s, guint period, SolveSample *block)
{
  DdeMachine *table = self->tables[legs];
  DdePair *times = (DdePair *) dde_machine_lanes(table, self->field->program->layout.time);
  const DdePair half_step = self->h[legs] / 2;
  const DdePair start =
      (double) self->interval * self->curve->length + s + 2.0 * period * self->nu * half_step;

  for (guint k = 0; k <= 2 * self->nu; k++)
    times[k] = start + (double) k * half_step;
  dde_machine_run(table, DDE_STAGE_TIME);
  if (self->interval == 0 && self->delayed)
    read_history(self, times,
                 (const DdePair *) dde_machine_lanes(table, self->field->program->layout.phase));

  /* The loops over the variables are too short to leave their length open. */
  if (self->dimension == 1)
    run_steps(self, 1, legs, block);
  else if (self->dimension == 2)
    run_steps(self, 2, legs, block);
  else
    run_steps(self, self->dimension, legs, block);

  const gsize n_states = (RK_STAGES * (gsize) self->nu + 1) * self->dimension;
  if (self->stop == SOLVE_STOP_DONE)
    self->stop = solve_check_state((const double *) self->d, DDE_NARROW * self->dimension,
                                   (const double *) self->call, DDE_NARROW * n_states);
  if (self->delayed)
    self->call += n_states;
  self->curve->base.curve.calls +=
      (legs == LEGS_BOTH ? 2 : 1) * (RK_STAGES * (guint64) self->nu + (block != NULL));
}

static void
begin_micro(Sam4 *self, const double *W)
{
  for (guint i = 0; i < self->dimension; i++) {
    self->W[i] = (DdePair){W[i], W[i]};
    self->d[i] = (DdePair){0, 0};
  }
}

static SolveSample *
next_block(const Sam4 *self)
{
  return self->curve->samples + self->curve->n_blocks * self->dimension * (self->nu + 1);
}

/* Sets F to the slope of the stroboscopic curve through @W at time @s, by fourth-order differences.
 */
static void
find_slope(Sam4 *self, Legs legs, double s, const double *W, SolveSample *block)
{
  static const double central[] = {8, -1}, one_sided[] = {48, -36, 16, -3};
  const guint periods = legs == LEGS_BOTH ? G_N_ELEMENTS(central) : G_N_ELEMENTS(one_sided);
  const double scale = (legs == LEGS_BACKWARD ? -1 : 1) / (12 * self->problem->period);

  begin_micro(self, W);
  memset(self->F, 0, self->dimension * sizeof(double));
  for (guint k = 0; k < periods; k++) {
    run_period(self, legs, s, k, k == 0 ? block : NULL);
    for (guint i = 0; i < self->dimension; i++)
      self->F[i] += scale * (legs == LEGS_BOTH ? central[k] * (self->d[i][0] - self->d[i][1])
                                               : one_sided[k] * self->d[i][0]);
  }
}

/* Keeps the block just recorded, unless the run has met trouble. */
static void
keep_block(Sam4 *self)
{
  SolveSample *anchor = self->curve->anchors + self->curve->n_blocks * self->dimension;

  for (guint i = 0; i < self->dimension; i++)
    anchor[i] = (SolveSample){self->x[i], self->F[i]};
  self->curve->n_blocks += self->stop == SOLVE_STOP_DONE;
}

/* Turns the samples of a backward period into those of the same period run forward. */
static void
reverse_block(const Sam4 *self, SolveSample *block)
{
  for (guint i = 0; i < self->dimension; i++, block += self->nu + 1) {
    const double origin = block[self->nu].x;

    for (guint k = 0; 2 * k <= self->nu; k++) {
      const SolveSample early = block[self->nu - k], late = block[k];
      block[k] = (SolveSample){early.x - origin, early.slope};
      block[self->nu - k] = (SolveSample){late.x - origin, late.slope};
    }
  }
}

/* Records macro node @node, and takes the RK4 step from it unless it is the last. */
static void
macro_step(Sam4 *self, guint node)
{
  const guint N = self->curve->base.curve.steps, n = self->dimension;
  const double H = self->curve->periods * self->problem->period / N, s = node * H;
  SolveSample *block = next_block(self);

  find_slope(self,
             node == 0   ? LEGS_FORWARD
             : node == N ? LEGS_BACKWARD
                         : LEGS_BOTH,
             s, self->x, block);
  if (node == N)
    reverse_block(self, block);

  keep_block(self);
  if (node == N)
    return;

  memcpy(self->F_sum, self->F, n * sizeof(double));
  for (guint k = 1; k < RK_STAGES; k++) {
    const gboolean last = k + 1 == RK_STAGES;
    const double reach = last ? H : H / 2;

    for (guint i = 0; i < n; i++)
      self->stage[i] = self->x[i] + reach * self->F[i];
    find_slope(self, last && node + 1 == N ? LEGS_BACKWARD : LEGS_BOTH, s + reach, self->stage,
               NULL);
    for (guint i = 0; i < n; i++)
      self->F_sum[i] += (last ? 1 : 2) * self->F[i];
  }
  for (guint i = 0; i < n; i++)
    self->x[i] += H / 6 * self->F_sum[i];
}

/* Crosses a period, or the remainder, that starts after @cycles periods, with micro steps. */
static void
cross(Sam4 *self, Legs legs, double cycles)
{
  begin_micro(self, self->x);
  run_period(self, legs, cycles * self->problem->period, 0, next_block(self));
  keep_block(self);
  for (guint i = 0; i < self->dimension; i++)
    self->x[i] += self->d[i][0];
}

SolveCurve *
solve_sam4(const SolveProblem *problem, const SolveOptions *options, GError **error)
{
  if (!solve_problem_check_averageable(problem, error))
    return NULL;

  SolveSam4Curve *curve = solve_sam4_curve_new(problem, options->steps, options->micro,
                                               options->steps > solve_sam4_max_steps(problem));
  g_autoptr(SolveCurve) result = &curve->base.curve;
  g_auto(Sam4) self = {0};

  if (!sam4_init(&self, curve, options, error))
    return NULL;

  const gsize per_interval = curve->blocks_per_interval, total = curve->n_intervals * per_interval;
  const gsize between_looks = 1 + 512 / options->micro / problem->dimension;
  for (gsize b = 0; b < total && self.stop == SOLVE_STOP_DONE; b++) {
    const gsize block = b % per_interval;

    if (block == 0)
      begin_interval(&self, b / per_interval);
    if (b % between_looks == 0 &&
        !solve_monitor_step(&options->monitor, (double) b / (double) total))
      self.stop = SOLVE_STOP_CANCELLED;
    else if (block + 1 == per_interval)
      cross(&self, LEGS_REMAINDER, curve->periods);
    else if (curve->plain)
      cross(&self, LEGS_FORWARD, (double) block);
    else
      macro_step(&self, (guint) block);
  }
  solve_sam4_curve_finish(curve, self.stop);
  if (options->follower.see && result->end > 0)
    options->follower.see(result, 0, result->end, options->follower.data);
  return g_steal_pointer(&result);
}
