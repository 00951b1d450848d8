#include "solve/problem/solve-gauge.h"

#include <math.h>

#include "solve/problem/solve-problem-private.h"

/* A variable that starts at 0 has no size of its own yet. Far down a chain of them, the first stir
 * is not worth following through hundreds of powers of ten. */
#define FIRST_STIR 1e-36
#define FIRST_SHARE 1e-6
/* The bound is for one point, and stands for its neighbours too. */
#define NOISE_MARGIN 8

SolveGauge
solve_gauge_new(const SolveProblem *problem, const DdeId *roots, double tol, double rounding)
{
  SolveScale *scales = g_new(SolveScale, problem->dimension);
  double largest = 0;

  for (guint i = 0; i < problem->dimension; i++)
    scales[i] = (SolveScale){.peak = fabs(problem->start[i]),
                             .floor = problem->start[i] == 0 ? FIRST_STIR : 0};
  for (guint i = 0; i < problem->dimension; i++)
    largest = MAX(largest, scales[i].peak);
  return (SolveGauge){problem,
                      roots,
                      tol,
                      rounding,
                      scales,
                      .first = largest > 0 ? FIRST_SHARE * tol * largest : INFINITY,
                      .brief = SOLVE_GAUGE_BRIEF * problem->until};
}

void
solve_gauge_clear(SolveGauge *gauge)
{
  g_clear_pointer(&gauge->scales, g_free);
  g_clear_pointer(&gauge->tape, dde_tape_free);
}

DdeTape *
solve_gauge_tape(SolveGauge *gauge)
{
  const SolveProblem *problem = gauge->problem;

  if (gauge->tape == NULL)
    gauge->tape = solve_problem_tape(problem, gauge->roots, problem->dimension);
  return gauge->tape;
}

void
solve_gauge_listen(SolveGauge *gauge)
{
  g_autofree double *rounding = g_new(double, gauge->problem->dimension);

  dde_tape_round(gauge->tape, rounding);
  for (guint i = 0; i < gauge->problem->dimension; i++)
    gauge->scales[i].noise =
        MAX(gauge->scales[i].noise, NOISE_MARGIN * gauge->rounding * rounding[i]);
}

void
solve_gauge_forget(SolveGauge *gauge)
{
  for (guint i = 0; i < gauge->problem->dimension; i++)
    gauge->scales[i].noise = 0;
}
