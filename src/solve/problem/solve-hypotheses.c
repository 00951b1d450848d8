#include "solve/problem/solve-hypotheses.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/base-number.h"
#include "solve/problem/solve-problem-private.h"

#define N_TRIALS 32

/* Lane 4k + 2p + q holds trial k at phase p and delayed state q. Under (H1), f's change between the
 * phases is the same for both delayed states. Strong forcing moves the states with the phase. */
static void
lay_out_trials(const SolveBound *bound, DdeMachine *machine)
{
  static const double reaches[] = {0.05, 0.5, 5, 50};
  const DdeLayout *layout = &machine->program->layout;
  const guint n = bound->problem.dimension;

  g_assert(n > 0);
  for (guint lane = 0; lane < 4 * N_TRIALS; lane++) {
    const guint trial = lane / 4, phase = lane / 2 % 2, past = lane % 2;

    dde_machine_lanes(machine, layout->time)[lane] = bound->problem.until * base_spread(trial);
    dde_machine_lanes(machine, layout->phase)[lane] = 2 * G_PI * base_spread(7 * trial + 3 * phase);
    for (guint i = 0; i < 2 * n; i++) {
      const double start = bound->problem.start[i % n];
      const double reach = reaches[trial % G_N_ELEMENTS(reaches)] * (start != 0 ? fabs(start) : 1);
      const guint64 draw = (guint64) (trial + 1) * (2 * i + 3) + (i >= n ? past : 0);
      double x = start + reach * (2 * base_spread(draw) - 0.7);

      if (bound->swings[i % n])
        x += phase * reach * (0.2 + base_spread(draw - (i >= n ? past : 0) + 11));
      dde_machine_lanes(machine, layout->states + i)[lane] = x;
    }
  }
}

static gboolean
holds_h1(const SolveProblem *problem)
{
  const SolveBound *bound = solve_bound(problem);
  g_autoptr(DdeProgram) program = solve_problem_compile(problem, bound->gentle);
  g_autoptr(DdeMachine) machine = dde_machine_new(program, 4 * N_TRIALS);

  lay_out_trials(bound, machine);
  dde_machine_run_from(machine, DDE_STAGE_PARAM);
  for (guint trial = 0; trial < N_TRIALS; trial++) {
    double noise = 0;

    for (guint lane = 0; lane < 4; lane++)
      noise += dde_machine_noise(machine, 4 * trial + lane);
    for (guint i = 0; i < problem->dimension; i++) {
      const double *f = dde_machine_lanes(machine, program->layout.outputs + i) + 4 * trial;
      const double size = fabs(f[0]) + fabs(f[1]) + fabs(f[2]) + fabs(f[3]);
      if (fabs((f[0] - f[2]) - (f[1] - f[3])) > 1e-11 * size + noise)
        return FALSE;
    }
  }
  return TRUE;
}

static gboolean
holds_h2(const SolveProblem *problem)
{
  const double periods = problem->tau / problem->period;

  /* Ten typed digits of Ω or τ count as exact, but a tenth of a degree of phase never does. */
  return periods > 0.5 && fabs(periods - round(periods)) <= MIN(1e-9 * periods, 2e-4);
}

static void
explain_order(SolveHypotheses *result, const SolveProblem *problem, gboolean forward)
{
  const gboolean strong = problem->forcing != SOLVE_FORCING_WEAK;

  result->enough = !result->warning && (result->h2 || (result->h1 && !strong));
  result->order = "H² + 1/Ω";
  if (result->warning) {
    result->order = "O(1)";
    result->order_text = _("No bound applies: the error need not shrink with H or with 1/Ω.");
  } else if (forward) {
    result->order_text =
        _("Forward differences cost half as much, and are only first order in 1/Ω.");
  } else if (!result->h2 && strong) {
    result->order_text = _("The forcing grows with Ω and τ is not a whole number of periods, which "
                           "leaves an error that is first order in 1/Ω.");
  } else if (!result->h1 && !result->h2) {
    result->order_text = _("With neither hypothesis, SAM feeds the delayed state back at the wrong "
                           "phase, which leaves an error that is first order in 1/Ω.");
  } else {
    result->order = "H² + H/Ω + 1/Ω²";
    result->order_text =
        _("One hypothesis is enough: halving H while doubling Ω and ν divides the error by four.");
  }
}

SolveHypotheses
solve_hypotheses(const SolveProblem *problem, gboolean forward)
{
  SolveHypotheses result = {.h1 = TRUE, .h2 = TRUE};

  g_return_val_if_fail(problem->not_averageable == NULL, result);

  if (problem->n_delays == 0) {
    result.h1_text = _("There is no delayed state for the oscillating part of f to depend on.");
    result.h2_text = _("There is no delay, so no phase is carried over from the past.");
  } else {
    result.h1 = holds_h1(problem);
    result.h2 = holds_h2(problem);
    if (result.h1)
      result.h1_text = _("The oscillating part of f does not depend on the delayed state.");
    else if (problem->forcing != SOLVE_FORCING_WEAK)
      result.h1_text = _("Strong forcing makes the state itself oscillate, and through that the "
                         "oscillating part of f depends on the delayed state.");
    else
      result.h1_text = _("The oscillating part of f depends on the delayed state.");
    result.h2_text = result.h2 ? _("The delay τ is a whole number of periods.")
                               : _("The delay τ is not a whole number of periods.");
  }

  if (problem->forcing == SOLVE_FORCING_STRONGER)
    result.warning = _("The forcing grows faster than Ω, so SAM is unreliable here, whatever H is. "
                       "Rewrite the model with the fast part taken out of the velocity.");
  else if (problem->forcing != SOLVE_FORCING_WEAK && !result.h1 && !result.h2)
    result.warning = _("The forcing is strong and neither (H1) nor (H2) holds, so SAM is "
                       "unreliable here, whatever H is. Make τ a whole number of periods.");
  explain_order(&result, problem, forward);
  return result;
}
