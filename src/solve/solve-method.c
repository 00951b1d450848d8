#include "solve/solve-method.h"

#include "base/base-text.h"
#include "solve/curve/solve-slow.h"
#include "solve/direct/solve-direct.h"
#include "solve/paper/solve-averaged.h"
#include "solve/paper/solve-sam.h"
#include "solve/problem/solve-problem-private.h"
#include "solve/sam4/solve-sam4.h"
#include "solve/solve-auto.h"
#include "solve/twoscale/solve-twoscale.h"

#define SLOW_TOL 1e-8

static SolveCurve *
run_slow(const SolveProblem *problem, const SolveOptions *options, SolveMethod method,
         GError **error)
{
  SolveOptions whole = *options;

  if (!solve_problem_check_periodic(problem, error))
    return NULL;
  whole.times = NULL;
  whole.n_times = 0;
  whole.tol = options->tol > 0 ? options->tol : SLOW_TOL;

  g_autoptr(SolveCurve) oscillatory = solve_auto(problem, &whole, error);
  return oscillatory ? solve_slow_curve(oscillatory, method) : NULL;
}

/* By Theorem 1 where that applies, and else through the stroboscopic values of the solution. */
static SolveCurve *
run_averaged(const SolveProblem *problem, const SolveOptions *options, GError **error)
{
  if (!solve_problem_check_averageable(problem, error))
    return NULL;
  return solve_theorem_applies(problem) ? solve_averaged(problem, options, error)
                                        : run_slow(problem, options, SOLVE_METHOD_AVERAGED, error);
}

static SolveCurve *
run_mean(const SolveProblem *problem, const SolveOptions *options, GError **error)
{
  return run_slow(problem, options, SOLVE_METHOD_MEAN, error);
}

static const struct {
  const char *name;
  SolveCurve *(*run)(const SolveProblem *problem, const SolveOptions *options, GError **error);
} methods[SOLVE_N_METHODS] = {
    [SOLVE_METHOD_SAM] = {"sam", solve_sam},
    [SOLVE_METHOD_SAM_FORWARD] = {"sam-forward", solve_sam_forward},
    [SOLVE_METHOD_AVERAGED] = {"averaged", run_averaged},
    [SOLVE_METHOD_DIRECT] = {"direct", solve_direct},
    [SOLVE_METHOD_SAM4] = {"sam4", solve_sam4},
    [SOLVE_METHOD_AUTO] = {"auto", solve_auto},
    [SOLVE_METHOD_TWOSCALE] = {"twoscale", solve_twoscale},
    [SOLVE_METHOD_MEAN] = {"mean", run_mean},
};

const char *
solve_method_name(SolveMethod method)
{
  return methods[method].name;
}

char *
solve_method_list(void)
{
  const char *names[SOLVE_N_METHODS + 1] = {NULL};

  for (SolveMethod method = 0; method < SOLVE_N_METHODS; method++)
    names[method] = methods[method].name;
  return base_join_words(names, FALSE);
}

gboolean
solve_method_from_name(const char *name, SolveMethod *method)
{
  for (SolveMethod candidate = 0; candidate < SOLVE_N_METHODS; candidate++) {
    if (g_strcmp0(name, methods[candidate].name) == 0) {
      *method = candidate;
      return TRUE;
    }
  }
  return FALSE;
}

SolveCurve *
solve_run(const SolveProblem *problem, SolveMethod method, const SolveOptions *options,
          GError **error)
{
  SolveOptions resolved = solve_options_resolve(problem, options);
  g_autoptr(SolveCurve) curve = NULL;

  if (g_cancellable_set_error_if_cancelled(resolved.monitor.cancellable, error))
    return NULL;
  if (solve_bound(problem)->keeps_past) {
    resolved.times = NULL;
    resolved.n_times = 0;
  }
  curve = methods[method].run(problem, &resolved, error);
  if (curve == NULL || g_cancellable_set_error_if_cancelled(resolved.monitor.cancellable, error))
    return NULL;
  return g_steal_pointer(&curve);
}
