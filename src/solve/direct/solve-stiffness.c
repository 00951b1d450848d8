#include "solve/direct/solve-stiffness.h"

#include <math.h>

#define LEAST_PATIENCE 64
#define MOST_PATIENCE 4096
#define IMPLICIT_TRIES 16
/* In units of the fastest mode's time: an explicit step is unstable beyond the first. Below the
 * second it is always worth keeping. */
#define STABLE_STRIDE 3.3
#define LEAST_STRIDE 0.03
#define SOLVES_IN_STEP 6
#define NUDGE 1e-10
/* The implicit stepper errs far less at one tolerance. So once it has paid, it sees the bursts of a
 * relaxation oscillation through, for as long as that costs so many explicit steps. */
#define GRACE 4096.0

SolveStiffness
solve_stiffness_new(SolveEvolve *evolve, const SolveOptions *options)
{
  const gboolean fixed = options->stepper != NULL;

  return (SolveStiffness){.evolve = evolve,
                          .fixed = fixed,
                          .was_used = evolve->stepper->implicit,
                          .due = fixed ? G_MAXUINT64 : LEAST_PATIENCE,
                          .rescued = NAN,
                          .patience = LEAST_PATIENCE};
}

/* An implicit step, in explicit ones. */
static double
relative_cost(const SolveMatrix *matrix)
{
  const double update = solve_matrix_update_cost(matrix);

  /* A dear matrix is kept for some steps. */
  return (solve_radau.calls + MIN(update, 60 + update / 4) +
          SOLVES_IN_STEP * solve_matrix_solve_cost(matrix)) /
         (solve_dormand_prince.calls + 4);
}

/* A step that follows the fastest mode to the tolerance is well shorter than this. */
static double
telling_stride(double tol)
{
  return CLAMP(5 * pow(1000 * tol, 0.2), LEAST_STRIDE, 2);
}

static void
change(SolveStiffness *self, const SolveStepper *stepper, guint64 tries)
{
  if (stepper != self->evolve->stepper)
    solve_evolve_change(self->evolve, stepper);
  self->due = tries + (stepper->implicit ? IMPLICIT_TRIES : self->patience);
  self->since = tries;
  self->t = self->evolve->t;
}

/* The error of the step just tried lies along its fastest mode, so one call tells that mode's rate.
 */
static double
feel_rate(SolveEvolve *evolve)
{
  SolveTrial *trial = &evolve->trial;
  const guint n = trial->dimension;
  const double *slope = trial->k + (gsize) (evolve->stepper->stages - 1) * n;
  g_autofree double *moved = g_new0(double, 3 * (gsize) n);
  double *size = moved + 2 * (gsize) n, length = 0, change = 0;

  for (guint i = 0; i < n; i++)
    size[i] =
        MIN(evolve->gauge.scales[i].peak,
            (fabs(trial->next[i]) + evolve->h * fabs(slope[i])) / sqrt(NUDGE) + SOLVE_LEAST_SIZE);

  for (guint i = 0; i < n; i++)
    length = fmax(length, fabs(trial->error[i]) / size[i]);
  for (guint i = 0; i < n; i++)
    moved[i] = trial->next[i] + NUDGE * trial->error[i] / length;
  solve_trial_slope(trial, evolve->stepper->n_nodes - 1, moved, moved + n);
  for (guint i = 0; i < n; i++)
    change = fmax(change, fabs(moved[n + i] - slope[i]) / size[i]);
  return length > 0 && isfinite(length) ? change / NUDGE : INFINITY;
}

static gboolean
is_stiff(SolveStiffness *self, double h, double max_step)
{
  SolveEvolve *evolve = self->evolve;
  const double room =
      MIN(max_step, (evolve->gauge.problem->until - evolve->t) / IMPLICIT_TRIES) / h;

  /* Steps that something else keeps short are not worth the matrix. */
  if (room < 4 ||
      (!evolve->overlaps && 2 * h * feel_rate(evolve) < telling_stride(evolve->gauge.tol)) ||
      !solve_evolve_linearise(evolve, h))
    return FALSE;
  self->stride = MIN(h * solve_matrix_rate(evolve->matrix), STABLE_STRIDE);
  return self->stride > telling_stride(evolve->gauge.tol) && room > relative_cost(evolve->matrix);
}

void
solve_stiffness_review(SolveStiffness *self, guint64 tries, double max_step)
{
  SolveEvolve *evolve = self->evolve;
  const double mean = (evolve->t - self->t) / (double) (tries - self->since);
  gboolean stiff;

  if (evolve->stepper->implicit) {
    stiff = mean * solve_matrix_rate(evolve->matrix) > self->stride * relative_cost(evolve->matrix);
    self->was_used |= stiff;
    self->grace = stiff ? MIN(2 * self->grace + GRACE / 8, GRACE)
                        : self->grace - IMPLICIT_TRIES * relative_cost(evolve->matrix);
    self->grace = MAX(self->grace, 0);
    stiff = self->grace > 0;
    self->patience = stiff ? LEAST_PATIENCE : MIN(4 * self->patience, MOST_PATIENCE);
  } else {
    stiff = is_stiff(self, evolve->h, max_step);
    self->patience =
        stiff ? self->patience : MIN(self->patience + self->patience / 2, MOST_PATIENCE);
  }
  change(self, stiff ? &solve_radau : &solve_dormand_prince, tries);
}

gboolean
solve_stiffness_rescue(SolveStiffness *self, guint64 tries, double h)
{
  SolveEvolve *evolve = self->evolve;
  const gboolean implicit = evolve->stepper->implicit;

  /* Each gets one turn at a time. */
  if (self->fixed || self->rescued == evolve->t)
    return FALSE;
  if (implicit ? evolve->trial.iterations > 0
               : !solve_evolve_linearise(evolve, h) ||
                     h * solve_matrix_rate(evolve->matrix) < STABLE_STRIDE)
    return FALSE;
  self->rescued = implicit ? evolve->t : self->rescued;
  self->stride = STABLE_STRIDE;
  change(self, implicit ? &solve_dormand_prince : &solve_radau, tries);
  return TRUE;
}
