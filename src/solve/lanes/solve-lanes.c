/* Sets up a run in lanes, and takes direct steps of classical RK4. */
#include <math.h>
#include <string.h>

#ifdef __x86_64__
#include <pmmintrin.h>
#endif

#include "solve/lanes/solve-lanes-private.h"
#include "solve/problem/solve-poles.h"

#define STEPS_BETWEEN_LOOKS 64
/* A step longer than a delay reads its own outcome, and the first has nothing to guess it from. */
#define FIRST_STEP_PASSES 3

double *
solve_lanes_alloc(SolveLanes *self, gsize rows)
{
  double *block = g_aligned_alloc0(MAX(rows, 1) * self->width, sizeof(double), 64);

  g_ptr_array_add(self->blocks, block);
  return block;
}

static DdeMachine *
new_machine(const SolveLanes *self, const DdeProgram *program)
{
  DdeMachine *machine = dde_machine_new(program, self->width);

  for (guint i = 0; i < self->family->n_params; i++)
    for (gsize lane = 0; lane < self->width; lane++)
      dde_machine_lanes(machine, program->layout.params + i)[lane] = self->members[lane]->values[i];
  dde_machine_run_from(machine, DDE_STAGE_PARAM);
  return machine;
}

static void
lanes_init(SolveLanes *self, const double *nudge)
{
  const SolveFamily *family = self->family;
  const SolveCode *code = &family->code;
  double **single[] = {&self->h, &self->t};
  double **by_variable[] = {&self->x, &self->x0, &self->k1, &self->sum};

  self->kernel = DDE_FOR_ISA(solve_lanes)();
  self->blocks = g_ptr_array_new_with_free_func(g_aligned_free);
  self->machine = new_machine(self, code->own);
  self->history = new_machine(self, family->history);
  if (code->shared)
    self->table = dde_machine_new(code->shared, SOLVE_TABLE_LANES);
  self->k4 = dde_machine_lanes(self->machine, code->own->layout.outputs);
  for (gsize i = 0; i < G_N_ELEMENTS(single); i++)
    *single[i] = solve_lanes_alloc(self, 1);
  for (gsize i = 0; i < G_N_ELEMENTS(by_variable); i++)
    *by_variable[i] = solve_lanes_alloc(self, family->dimension);

  const double *start =
      dde_machine_lanes(self->history, family->history->layout.outputs + family->dimension);
  for (gsize i = 0; i < family->dimension * self->width; i++)
    self->x[i] = start[i] + (nudge ? nudge[i / self->width] : 0);
  for (gsize lane = 0; lane < self->width; lane++)
    self->h[lane] = self->steps[lane]->h;
  solve_watch_init(self);
}

static void
lanes_clear(SolveLanes *self)
{
  g_ptr_array_unref(self->blocks);
  dde_machine_free(self->machine);
  dde_machine_free(self->history);
  g_clear_pointer(&self->table, dde_machine_free);
}

/* In every lane, step @k lies between the times @earliest and @latest. */
static void
advance(SolveLanes *self, guint64 k, double earliest, double latest)
{
  const SolveFamily *family = self->family;
  const gsize width = self->width;

  self->kernel->step(self, k);
  self->kernel->survive(self);
  for (guint window = 0; family->watch.extremes && window < family->watch.n_windows; window++) {
    const double *from = self->marks + (SOLVE_N_PROBES + window) * width;

    if (!solve_watch_is_open(self, window, earliest, latest))
      continue;
    for (guint row = 0; row < family->n_watched; row++) {
      const gsize i = (family->first_watched + row) * width,
                  to = (window * family->n_rows + row) * width;
      const SolvePiece piece = {self->x0 + i, self->k1 + i, self->x + i,
                                self->k4 + i, self->t,      self->h};

      self->kernel->widen(&piece, from, from + width, self->low + to, self->high + to, width);
    }
  }
  if (solve_watch_is_due(self, latest))
    solve_watch_pass_marks(self);
  if (self->samples && latest >= self->first_edge[0])
    solve_watch_sample(self);
}

/* Reports progress. FALSE once every lane has finished or failed, or the run is cancelled. */
static gboolean
go_on(SolveLanes *self)
{
  double least = INFINITY;

  for (gsize lane = 0; lane < self->width; lane++)
    if (self->failed[lane] == 0 && isfinite(self->due[lane]))
      least =
          MIN(least, self->life[lane] / self->members[lane]->edges[self->family->watch.n_windows]);
  return isfinite(least) && solve_monitor_step(self->monitor, least);
}

static void
guess_first_step(SolveLanes *self)
{
  for (guint pass = 0; pass < FIRST_STEP_PASSES; pass++) {
    solve_past_interpolate(self, 0, pass > 0);
    self->kernel->step(self, 0);
    solve_past_keep(self, 0);
    memcpy(self->x, self->x0, self->family->dimension * self->width * sizeof(double));
  }
}

static void
take_steps(SolveLanes *self)
{
  const guint count = self->steps[0]->count;
  double shortest = INFINITY, longest = 0;

  for (gsize lane = 0; lane < self->width; lane++) {
    shortest = MIN(shortest, self->h[lane]);
    longest = MAX(longest, self->h[lane]);
  }
  solve_past_init(self, count);
  if (self->past == SOLVE_PAST_INTERPOLATED)
    guess_first_step(self);

  for (guint64 k = 0, turn = count; k % STEPS_BETWEEN_LOOKS != 0 || go_on(self); k++) {
    if (self->past == SOLVE_PAST_INTERPOLATED) {
      solve_past_interpolate(self, k, MAX(k, 1));
    } else if (self->past == SOLVE_PAST_HISTORY || k < count) {
      solve_past_read_history(self, k);
    } else if (k == turn) {
      self->slots = self->ring;
      turn += count;
    }
    advance(self, k, (double) k * shortest, (double) (k + 1) * longest);
    if (self->past == SOLVE_PAST_INTERPOLATED)
      solve_past_keep(self, k);
  }
}

/* Ends the life of a lane at the last probe before it has jumped a pole. */
static void
check_poles(SolveLanes *self, gsize count)
{
  const SolveFamily *family = self->family;
  const gsize n = family->dimension, width = self->width;
  g_autoptr(SolvePoles) poles =
      solve_poles_new(family->graph, family->rhs, family->dimension, family->n_params);
  g_autofree double *way = g_new0(double, (SOLVE_N_PROBES + 2) * n);
  const double *start =
      dde_machine_lanes(self->history, family->history->layout.outputs + family->dimension);

  for (gsize lane = 0; poles && lane < count; lane++) {
    for (gsize i = 0; i < n; i++) {
      way[i] = start[i * width + lane];
      way[(SOLVE_N_PROBES + 1) * n + i] = self->x[i * width + lane];
    }
    for (gsize i = 0; i < SOLVE_N_PROBES * n; i++)
      way[n + i] = self->values[i * width + lane];
    for (gsize k = 0; k <= SOLVE_N_PROBES && self->failed[lane] == 0; k++)
      if (solve_poles_between(poles, self->members[lane]->values, way + k * n, way + (k + 1) * n))
        self->life[lane] = MIN(self->life[lane], k > 0 ? self->marks[(k - 1) * width + lane] : 0);
  }
}

gboolean
solve_family_run(const SolveFamily *family, const SolveMember *members, const SolveSteps *steps,
                 gsize count, const double *nudge, const SolveMonitor *monitor, double *records)
{
  SolveLanes self = {
      .family = family,
      .monitor = monitor,
      .past = steps[0].past,
      .width = (count + DDE_WIDE - 1) / DDE_WIDE * DDE_WIDE,
  };

  g_return_val_if_fail(count > 0 && count <= SOLVE_MAX_LANES, FALSE);
  for (gsize lane = 0; lane < SOLVE_MAX_LANES; lane++) {
    self.members[lane] = &members[MIN(lane, count - 1)];
    self.steps[lane] = &steps[MIN(lane, count - 1)];
  }

#ifdef __x86_64__
  /* One solution that decays into the denormal numbers would slow its whole batch down. */
  const unsigned mode = _mm_getcsr();
  _mm_setcsr(mode | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
#endif
  lanes_init(&self, nudge);
  take_steps(&self);
#ifdef __x86_64__
  _mm_setcsr(mode);
#endif

  check_poles(&self, count);
  for (gsize lane = 0; lane < count; lane++)
    solve_watch_write(&self, lane, records + lane * solve_family_record_size(family));
  lanes_clear(&self);
  return !g_cancellable_is_cancelled(monitor->cancellable);
}
