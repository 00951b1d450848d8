/* The constant delays of a run: each has a cursor in the past, which says what it reads next, how
 * far a step may go, and what may be forgotten. */
#include "solve/direct/solve-evolve.h"

/* A step that reads more steps of the past than this may miss a spike among them. */
#define MAX_PAST_STEPS 6

void
solve_evolve_read_delays(SolveEvolve *self, guint first, gsize count)
{
  const SolveDense *past = &self->past;
  const SolveSystem *system = self->trial.system;
  const SolveRead *reads = system->reads;

  for (guint from = 0, to = 0; from < system->n_reads; from = to) {
    const guint d = reads[from].delay;
    const double delay = system->delays[d];
    gsize cursor = MIN(self->cursors[d], count - 1);

    while (to < system->n_reads && reads[to].delay == d)
      to++;

    /* A step that lands on the echo of the start lies on one side of it, whatever the rounding. */
    const double zero = (self->t + self->h / 2 < delay ? 1e-12 : -1e-12) * delay;

    for (guint node = first; node < self->stepper->n_nodes; node++) {
      const double t = self->times[node] - delay;
      double *y = solve_trial_delayed(&self->trial, node);

      if (t < zero || count == 0) {
        solve_field_read_history(system->field, MIN(t, 0), reads + from, to - from, y + from);
        cursor = 0;
        continue;
      }
      while (cursor > 0 && solve_dense_step(past, cursor)->t > t)
        cursor--;
      while (cursor + 1 < count && solve_dense_step(past, cursor + 1)->t < t)
        cursor++;

      const SolveStep *step = solve_dense_step(past, cursor);
      const double s = (t - step->t) / step->h;

      for (guint r = from; r < to; r++)
        y[r] = solve_dense_value(past, step, reads[r].variable, s);
    }
    self->cursors[d] = cursor;
  }
}

double
solve_evolve_stride(const SolveEvolve *self, double end)
{
  const SolveSystem *system = self->trial.system;

  for (guint d = 0; d < system->n_delays; d++) {
    const gsize last = self->cursors[d] + MAX_PAST_STEPS;

    if (last < self->past.count && self->t >= system->delays[d]) {
      const double limit = solve_dense_step(&self->past, last)->t + system->delays[d];
      end = limit > self->t * (1 + 1e-9) ? MIN(end, limit) : end;
    }
  }
  return end;
}

void
solve_evolve_forget(SolveEvolve *self)
{
  const guint n_delays = self->trial.system->n_delays;
  const gsize needed = n_delays > 0 ? self->cursors[n_delays - 1] : self->past.count;

  /* Waiting until half can go keeps the copying linear. */
  if (needed < 2 || needed < self->past.count / 2)
    return;
  solve_dense_drop_first(&self->past, needed - 1);
  for (guint d = 0; d < n_delays; d++)
    self->cursors[d] -= MIN(self->cursors[d], needed - 1);
}
