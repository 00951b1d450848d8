#include "solve/twoscale/solve-collocation.h"

#include <math.h>
#include <string.h>

/* In a window of a few periods, the polynomial solution multiplies the high degrees. They are left
 * out from where the factor passes this. */
#define MAX_AMPLIFICATION 30
/* The rounds stop at this share of the error that is allowed. */
#define SETTLED 0.1
/* Over this many e-folds or radians, a window is off by 2% of a mode, and a later pass by far less.
 */
#define RESOLUTION 10

void
solve_collocation_init(SolveCollocation *self, SolveWindows *past, const SolveOptions *options)
{
  const SolveProblem *problem = past->base.curve.problem;
  const SolveBound *bound = solve_bound(problem);

  *self = (SolveCollocation){
      .problem = problem,
      .past = past,
      .gauge = solve_gauge_new(problem, bound->gentle, solve_options_step_tol(options), 1),
      .resolution = RESOLUTION * solve_options_shrink(options),
      .program = solve_problem_compile(problem, bound->gentle),
      .strong_program = solve_problem_compile(problem, bound->strong),
      .x = g_memdup2(problem->start, problem->dimension * sizeof(double)),
      .extents = g_new0(SolveExtent, problem->dimension),
      .lags = g_new0(SolveLag, problem->n_delays),
      .drift = g_new0(double, problem->dimension),
      .means = g_new0(double, (gsize) problem->dimension *SOLVE_GAUSS),
      .slopes = g_new0(double, (gsize) problem->dimension *SOLVE_GAUSS),
      .history = g_new0(double, problem->dimension),
  };
  dde_program_pair_up(self->program);

  const DdeTape *tape = solve_gauge_tape(&self->gauge);
  self->memory = solve_memory_new(past, self->program, self->gauge.tol, options->pass);
  /* The derivatives know nothing of integrals, and would misjudge which modes decay. */
  self->jacobian = self->memory ? NULL : solve_jacobian_new(problem, tape);
  if (self->jacobian)
    self->inverse = g_aligned_alloc((gsize) problem->dimension * problem->dimension,
                                    sizeof(double[SOLVE_GAUSS][SOLVE_GAUSS]), 64);
  for (guint r = 0; r < tape->n_reads; r++) {
    if (tape->reads[r] < problem->dimension)
      continue;

    SolveLag *lag =
        &self->lags[g_array_index(bound->reads, SolveRead, tape->reads[r] - problem->dimension)
                        .delay];
    lag->reads = g_renew(guint, lag->reads, lag->n_reads + 1);
    lag->reads[lag->n_reads++] = tape->reads[r];
  }
  for (guint d = 0; d < problem->n_delays; d++)
    self->lags[d].phase = solve_problem_phase(problem, problem->delays[d]);
}

static void
drop_phases(SolveCollocation *self)
{
  for (guint d = 0; d < self->problem->n_delays; d++) {
    solve_map_clear(&self->lags[d].maps[0]);
    solve_map_clear(&self->lags[d].maps[1]);
    self->lags[d].other = NULL;
  }
  g_clear_pointer(&self->machine, dde_machine_free);
  g_clear_pointer(&self->strong, g_aligned_free);
  g_clear_pointer(&self->coarse, g_free);
  g_clear_pointer(&self->mended, g_free);
}

void
solve_collocation_clear(SolveCollocation *self)
{
  drop_phases(self);
  g_clear_pointer(&self->projection, solve_projection_free);
  g_clear_pointer(&self->memory, solve_memory_free);
  solve_gauge_clear(&self->gauge);
  dde_program_free(self->program);
  dde_program_free(self->strong_program);
  g_free(self->x);
  g_free(self->extents);
  for (guint d = 0; d < self->problem->n_delays; d++)
    g_free(self->lags[d].reads);
  g_free(self->lags);
  g_free(self->drift);
  g_free(self->history);
  g_free(self->means);
  g_free(self->slopes);
  g_clear_pointer(&self->jacobian, solve_jacobian_free);
  g_aligned_free(self->inverse);
}

double
solve_collocation_bytes(const SolveCollocation *self, const SolvePhases *phases)
{
  return (self->program->layout.end + 3.0 * self->problem->dimension) * SOLVE_GAUSS * phases->size *
             sizeof(double) +
         2.0 * self->problem->n_delays * phases->integral.n_tiles * sizeof(SolveTile);
}

/* A term of size Ω or Ω² is integrated once and apart, or its rounding would swamp the mean. */
static void
integrate_strong(SolveCollocation *self)
{
  const SolvePhases *phases = self->phases;
  const gsize size = phases->size;
  const DdeLayout *layout = &self->strong_program->layout;
  g_autoptr(DdeMachine) machine = dde_machine_new(self->strong_program, size);
  g_autofree double *series = g_new(double, SOLVE_TERMS *size);

  memcpy(dde_machine_lanes(machine, layout->phase), phases->nodes, size * sizeof(double));
  dde_machine_run_from(machine, DDE_STAGE_PHASE);
  for (guint v = 0; v < self->problem->dimension; v++) {
    const double *row = dde_machine_lanes(machine, layout->outputs + v);
    const double mean = solve_phases_mean(phases, row);
    double largest = 0;

    for (gsize k = 0; k < SOLVE_GAUSS * size; k++) {
      self->rows[k] = row[k % size];
      largest = MAX(largest, fabs(self->rows[k]));
    }
    self->past->kernel->solve(&(SolveTransport){phases, 1, self->problem->omega, 1}, 1, self->rows,
                              self->means, self->waves, series);
    memcpy(self->strong + v * size, row, size * sizeof(double));
    memcpy(self->swing + v * size, series, size * sizeof(double));
    self->drift[v] = fabs(mean) <= 64 * DBL_EPSILON * largest ? 0 : mean;
  }
}

void
solve_collocation_set_phases(SolveCollocation *self, const SolvePhases *phases)
{
  const gsize size = phases->size, n = self->problem->dimension;

  drop_phases(self);
  self->phases = phases;
  self->machine = dde_machine_new(self->program, SOLVE_GAUSS * size);
  self->strong = g_aligned_alloc0(((2 + SOLVE_GAUSS) * n + SOLVE_GAUSS) * size, sizeof(double), 64);
  self->swing = self->strong + n * size;
  self->waves = self->swing + n * size;
  self->rows = self->waves + SOLVE_GAUSS * n * size;
  self->coarse = g_new0(guint8, phases->n_pieces + 1);
  self->mended = g_new0(guint8, SOLVE_GAUSS * phases->n_pieces + 1);

  double *theta = dde_machine_lanes(self->machine, self->program->layout.phase);
  for (gsize i = 0; i < SOLVE_GAUSS; i++)
    memcpy(theta + i * size, phases->nodes, size * sizeof(double));
  dde_machine_run(self->machine, DDE_STAGE_PHASE);
  for (guint d = 0; d < self->problem->n_delays; d++)
    self->lags[d].maps[0] = solve_map_new(phases, phases->nodes, size, self->lags[d].phase);
  if (self->problem->forcing != SOLVE_FORCING_WEAK)
    integrate_strong(self);
}

static double *
state_lanes(const SolveCollocation *self, guint place)
{
  return dde_machine_lanes(self->machine, self->program->layout.states + place);
}

static void
fill(double *row, gsize size, double value)
{
  for (gsize k = 0; k < size; k += SOLVE_BLOCK)
    for (gsize j = 0; j < SOLVE_BLOCK; j++)
      row[k + j] = value;
}

/* Sets what delay @d gives at @count Gauss times from @first on, which look back into @window. */
static void
read_window(SolveCollocation *self, guint d, const SolveWindow *window, guint first, guint count)
{
  const SolveTwoscaleKernel *kernel = self->past->kernel;
  const gboolean other = window->phases != self->phases;
  SolveLag *lag = &self->lags[d];
  g_autofree double *own_rows = other ? g_new(double, (gsize) count * window->phases->size) : NULL;
  double *rows = other ? own_rows : self->rows;

  if (other && lag->other != window->phases) {
    solve_map_clear(&lag->maps[1]);
    lag->maps[1] =
        solve_map_new(window->phases, self->phases->nodes, self->phases->size, lag->phase);
    lag->other = window->phases;
  }
  for (guint r = 0; r < lag->n_reads; r++) {
    const guint variable = solve_problem_place(self->problem, lag->reads[r], &(double){0});

    kernel->synthesise((const double(*)[SOLVE_TERMS]) lag->weights + first, count,
                       solve_window_series(window, variable), rows, window->phases->size);
    kernel->map(&lag->maps[other], rows, window->phases->size,
                state_lanes(self, lag->reads[r]) + (gsize) first * self->phases->size, count);
  }
}

static void
read_history(SolveCollocation *self, guint d, guint node, double t)
{
  const SolveLag *lag = &self->lags[d];
  const gsize size = self->phases->size;

  if (self->problem->prelude == NULL)
    solve_problem_history(self->problem, t, self->history);
  for (guint r = 0; r < lag->n_reads; r++) {
    const guint variable = solve_problem_place(self->problem, lag->reads[r], &(double){0});
    double *row = state_lanes(self, lag->reads[r]) + node * size;

    if (self->problem->prelude)
      solve_problem_history_row(self->problem, variable, t, self->phases->nodes, size, lag->phase,
                                row);
    else
      fill(row, size, self->history[variable]);
  }
}

/* Sets all that stays the same from round to round. */
static void
prepare(SolveCollocation *self, const SolveWindow *window)
{
  const SolveWindows *past = self->past;
  const gsize size = self->phases->size;
  double *time = dde_machine_lanes(self->machine, self->program->layout.time);
  double amplification = 1;

  for (guint i = 0; i < SOLVE_GAUSS; i++)
    fill(time + i * size, size, window->t + window->h * (solve_gauss_nodes[i] + 1) / 2);
  dde_machine_run(self->machine, DDE_STAGE_TIME);

  for (guint d = 0; d < self->problem->n_delays; d++) {
    SolveLag *lag = &self->lags[d];

    lag->n_past = 0;
    for (guint i = 0; i < SOLVE_GAUSS; i++) {
      const double t = time[i * size] - self->problem->delays[d];
      const SolveWindow *source =
          t >= window->t ? window : solve_windows_at(past, solve_windows_find(past, t));

      lag->n_past += t < window->t;
      solve_legendre_at(solve_window_place(source, t), lag->weights[i]);
      if (t < 0)
        read_history(self, d, i, t);
      else if (t < window->t)
        read_window(self, d, source, i, 1);
    }
  }

  for (self->degrees = 1; self->degrees < SOLVE_GAUSS; self->degrees++) {
    amplification *= (2 * self->degrees - 1) / (self->problem->omega * window->h / 2);
    if (amplification > MAX_AMPLIFICATION)
      break;
  }
}

/* The first guess is the shape that the last window ended with. */
static void
guess(SolveCollocation *self, const SolveWindow *window)
{
  const SolveWindow *last = self->past->windows->len > 1 ? window - 1 : NULL;
  const gsize size = self->phases->size;

  for (guint v = 0; v < self->problem->dimension; v++) {
    double *row = (double *) solve_window_series(window, v);

    if (last == NULL)
      memcpy(row, self->swing + v * size, size * sizeof(double));
    else if (last->phases == self->phases)
      solve_windows_row(self->past, last, v, window->t, row);
    else
      for (gsize k = 0; k < size; k++)
        row[k] = solve_window_value(last, v, window->t, self->phases->nodes[k]);
  }
}

/* The weights of the phases at a window's start. */
typedef struct {
  double weights[SOLVE_MAX_FOURIER];
  guint first;
  guint count;
} Anchor;

/* Moves the series so that it starts at x, and hands its values to f. Gives their change. */
static double
settle(SolveCollocation *self, const SolveWindow *window, const Anchor *anchor, guint variable)
{
  static const double at_start[1][SOLVE_TERMS] = {{1, -1, 1, -1, 1, -1, 1, -1, 1}};
  const SolveTwoscaleKernel *kernel = self->past->kernel;
  const gsize size = self->phases->size;
  double *series = (double *) solve_window_series(window, variable);

  kernel->synthesise(at_start, 1, series, self->rows, size);

  const double shift =
      self->x[variable] - solve_dot(anchor->weights, self->rows + anchor->first, anchor->count);
  return kernel->advance(series, shift, state_lanes(self, variable), size);
}

static void
read_present(SolveCollocation *self, const SolveWindow *window)
{
  for (guint d = 0; d < self->problem->n_delays; d++)
    if (self->lags[d].n_past < SOLVE_GAUSS)
      read_window(self, d, window, self->lags[d].n_past, SOLVE_GAUSS - self->lags[d].n_past);
}

static void
take_round(SolveCollocation *self, const SolveWindow *window, gboolean first, gboolean dense)
{
  const SolveTwoscaleKernel *kernel = self->past->kernel;
  const SolveTransport transport = {self->phases, window->h, self->problem->omega, self->degrees};
  const SolveProblem *problem = self->problem;
  const gsize size = self->phases->size;

  if (self->memory)
    self->calls += solve_memory_run(self->memory, self->machine, first);
  else
    dde_machine_run(self->machine, DDE_STAGE_STATE);
  self->calls += SOLVE_GAUSS * size;
  if (dense && self->projection == NULL)
    self->projection = solve_projection_new(problem, self->program, self->gauge.tape);
  if (dense)
    self->calls +=
        solve_projection_apply(self->projection, self->phases, self->machine, self->mended);
  kernel->solve(&transport, problem->dimension,
                dde_machine_lanes(self->machine, self->program->layout.outputs), self->means,
                self->waves, window->series);
  for (guint v = 0; v < problem->dimension; v++)
    self->means[v * SOLVE_GAUSS] += self->drift[v];
  solve_collocation_correct(self);
  kernel->lift(&transport, problem->dimension, self->slopes, window->series);

  for (guint v = 0; problem->forcing != SOLVE_FORCING_WEAK && v < problem->dimension; v++) {
    double *series = (double *) solve_window_series(window, v);

    for (gsize k = 0; k < size; k++)
      series[k] += self->swing[v * size + k];
  }
}

/* At two points, since the terms of f may all vanish at one. */
static void
find_rounding(SolveCollocation *self)
{
  const DdeLayout *layout = &self->program->layout;
  DdeTape *tape = solve_gauge_tape(&self->gauge);

  for (gsize k = 0; k < 2; k++) {
    const gsize lane = k * self->phases->size / 4;

    tape->t.low = dde_machine_lanes(self->machine, layout->time)[lane];
    tape->theta.low = self->phases->nodes[lane];
    for (guint r = 0; r < tape->n_reads; r++)
      tape->states[tape->reads[r]].low = state_lanes(self, tape->reads[r])[lane];
    solve_gauge_listen(&self->gauge);
  }
  self->listen = FALSE;
}

static gboolean
has_settled(const SolveCollocation *self, const SolveWindow *window)
{
  for (guint v = 0; v < self->problem->dimension; v++) {
    const SolveExtent *extent = &self->extents[v];

    if (extent->change > SETTLED * extent->allowed + 16 * DBL_EPSILON * extent->size +
                             self->gauge.scales[v].noise * window->h)
      return FALSE;
  }
  return TRUE;
}

SolveOutcome
solve_collocation_try(SolveCollocation *self, double end, guint max_rounds, gboolean dense)
{
  const SolveProblem *problem = self->problem;
  const SolveWindow added = {
      self->t, end - self->t, self->phases,
      g_new0(double, (gsize) problem->dimension *SOLVE_TERMS * self->phases->size)};
  const SolveWindow *window =
      solve_windows_at(self->past, g_array_append_val(self->past->windows, added)->len - 1);
  /* Where f grows with Ω, a change that is nothing in one round can be much in the next. */
  const guint needed = problem->forcing >= SOLVE_FORCING_COUPLED ? 2 : 1;
  SolveOutcome outcome = {0, INFINITY, 0, INFINITY};
  Anchor anchor;

  anchor.first = solve_phases_at(self->phases, solve_problem_phase(problem, self->t),
                                 anchor.weights, &anchor.count);
  prepare(self, window);
  guess(self, window);
  memset(self->slopes, 0, problem->dimension * sizeof(double[SOLVE_GAUSS]));
  for (guint v = 0; v < problem->dimension; v++)
    settle(self, window, &anchor, v);
  read_present(self, window);
  outcome.longest = solve_collocation_linearise(self, window);
  if (window->h > outcome.longest)
    return outcome;

  for (guint round = 1, settled = 0; round <= max_rounds; round++) {
    if (round > 1)
      read_present(self, window);
    if (self->listen && round == 2)
      find_rounding(self);
    /* A projection needs f between the phases, where no integral is known. */
    take_round(self, window, round == 1, dense && self->memory == NULL);
    for (guint v = 0; v < problem->dimension; v++) {
      self->extents[v].change = settle(self, window, &anchor, v);
      self->undefined = round <= 2 && isnan(self->extents[v].change);
      if (!isfinite(self->extents[v].change))
        return outcome;
    }

    const gboolean measured = round % 4 == 1 || has_settled(self, window);
    if (measured)
      solve_collocation_measure(self, window);
    settled = measured && has_settled(self, window) ? settled + 1 : 0;
    if (settled == needed) {
      outcome.rounds = round;
      solve_collocation_judge(self, window, dense, &outcome);
      break;
    }
  }
  return outcome;
}

void
solve_collocation_end_state(SolveCollocation *self, double end, double *x)
{
  const SolveWindow *window = solve_windows_at(self->past, self->past->windows->len - 1);
  double weights[SOLVE_MAX_FOURIER];
  guint count;
  const guint first =
      solve_phases_at(self->phases, solve_problem_phase(self->problem, end), weights, &count);

  for (guint v = 0; v < self->problem->dimension; v++) {
    solve_windows_row(self->past, window, v, end, self->rows);
    x[v] = solve_dot(weights, self->rows + first, count);
  }
}

void
solve_collocation_accept(SolveCollocation *self, double end, const double *x)
{
  const SolveWindow *window = solve_windows_at(self->past, self->past->windows->len - 1);

  for (guint v = 0; v < self->problem->dimension; v++) {
    const SolveExtent *extent = &self->extents[v];

    self->x[v] = x[v];
    solve_gauge_pass(&self->gauge, v, extent->size, extent->motion, window->h);
    /* Rounding only matters to a variable that has all but come to rest. */
    self->listen |= extent->allowed < 1e-11 * extent->size;
  }
  self->t = end;
}

void
solve_collocation_reject(SolveCollocation *self)
{
  g_array_set_size(self->past->windows, self->past->windows->len - 1);
  self->listen = TRUE;
}
