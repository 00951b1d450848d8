#include "solve/curve/solve-options.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/base-text.h"

#define DEFAULT_MAX_BYTES ((gsize) 1 << 30)

SolveOptions
solve_options_resolve(const SolveProblem *problem, const SolveOptions *options)
{
  SolveOptions resolved = options ? *options : (SolveOptions){0};

  if (resolved.steps == 0)
    resolved.steps = problem->steps;
  if (resolved.micro == 0)
    resolved.micro = solve_problem_micro(problem, resolved.steps);
  if (resolved.tol == 0)
    resolved.tol = problem->setup->tol;
  if (resolved.max_calls == 0)
    resolved.max_calls = SOLVE_DEFAULT_MAX_CALLS;
  if (resolved.max_bytes == 0)
    resolved.max_bytes = DEFAULT_MAX_BYTES;
  if (resolved.effort == 0)
    resolved.effort = SOLVE_DEFAULT_EFFORT;
  return resolved;
}

double
solve_options_step_tol(const SolveOptions *options)
{
  return options->tol > 0 ? MAX(options->tol, SOLVE_LEAST_STEP_TOL) : SOLVE_DEFAULT_STEP_TOL;
}

double
solve_options_shrink(const SolveOptions *options)
{
  return pow(0.7, options->pass);
}

gboolean
solve_monitor_step(const SolveMonitor *monitor, double fraction)
{
  if (monitor->progress)
    monitor->progress(CLAMP(fraction, 0, 1), monitor->data);
  return !g_cancellable_is_cancelled(monitor->cancellable);
}

gboolean
solve_check_size(const SolveOptions *options, double bytes, double calls, GError **error)
{
  if (!(bytes <= (double) options->max_bytes))
    return base_fail(
        error, SOLVE_ERROR, SOLVE_ERROR_TOO_LARGE,
        _("This run would need about %.3g GB of memory, and the limit is %.3g GB. Shorten "
          "it, or ask for fewer steps."),
        bytes * 1e-9, (double) options->max_bytes * 1e-9);
  if (!(calls <= (double) options->max_calls))
    return base_fail(
        error, SOLVE_ERROR, SOLVE_ERROR_TOO_LARGE,
        _("This run would need about %.2g calls to f, and the limit is %.2g. Shorten it, "
          "or ask for fewer steps."),
        calls, (double) options->max_calls);
  return TRUE;
}
