#include "app/core/app-periods.h"

#include <math.h>

#include "solve/problem/solve-problem.h"

#define MAX_ITERATIONS 20

gboolean
app_periods_can_lock(const DdeModel *model)
{
  const int fast = model->fast_param;
  const int delay = model->delay_param;

  return fast >= 0 && delay >= 0 && fast != delay;
}

/* τ/T, or NaN. */
static double
count_periods(const DdeSetup *setup)
{
  g_autoptr(SolveProblem) problem = solve_problem_new(setup, NULL);

  if (problem == NULL || problem->n_delays == 0 || problem->period <= 0)
    return NAN;
  return problem->tau / problem->period;
}

static double
count_periods_at(const DdeSetup *setup, guint param, double value)
{
  g_autoptr(DdeSetup) trial = dde_setup_with_value(setup, param, value);

  return count_periods(trial);
}

gboolean
app_periods_are_whole(const DdeSetup *setup)
{
  const double count = count_periods(setup);

  return fabs(count - round(count)) <= 1e-12 * count;
}

DdeSetup *
app_periods_lock(const DdeSetup *setup, guint param, double wanted)
{
  double previous = wanted;
  double previous_count = count_periods_at(setup, param, wanted);
  const double whole = fmax(1, round(previous_count));
  /* Exact when τ/T is proportional to the parameter; secant steps cover a delay such as 1 + d. */
  double value = wanted * whole / previous_count;

  for (int i = 0; i < MAX_ITERATIONS && isfinite(value); i++) {
    const double count = count_periods_at(setup, param, value);
    const double slope = (count - previous_count) / (value - previous);

    if (fabs(count - whole) <= 1e-14 * whole)
      return dde_setup_with_value(setup, param, value);
    previous = value;
    previous_count = count;
    value += (whole - count) / slope;
  }
  return dde_setup_ref(setup);
}
