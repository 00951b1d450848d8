/* Turns a grain into each member's own steps. */
#include <math.h>

#include "base/base-number.h"
#include "solve/lanes/solve-lanes-private.h"
#include "solve/problem/solve-edges.h"
#include "solve/problem/solve-problem-private.h"
#include "solve/solve-method.h"

#define FIRST_MICRO 6
/* A point by twoscale costs about as much as this many periods in a lane, and this many more for
 * each step on the slow scale. */
#define SETUP_PERIODS 1000
#define PERIODS_PER_STEP 4
#define PILOT_STEPS 64
#define PILOT_TOL 1e-4
#define PILOT_CALLS 6000
#define MAX_COUNT 1e9

static gboolean
is_prime(guint number)
{
  for (guint divisor = 2; divisor * divisor <= number; divisor++)
    if (number % divisor == 0)
      return FALSE;
  return TRUE;
}

/* At least @wanted, from a sparse list where members differ in their needs, so that those with
 * like needs can run together. The larger counts are primes: two runs then share no grid on which a
 * forcing could hide. */
static guint
round_count(const SolveFamily *family, double wanted)
{
  const double whole = ceil(MIN(wanted, MAX_COUNT) * (1 - 1e-12));

  if (whole <= 8)
    return (guint) MAX(whole, 1);

  guint count = (guint) (family->keeps_time ? whole : ceil(exp2(ceil(4 * log2(whole)) / 4) - 1e-6));
  while (!is_prime(count))
    count++;
  return count;
}

/* A variable that no state drives is the time or the forcing under another name. */
static gboolean
reads_a_clock(const SolveProblem *problem, const DdeTape *tape)
{
  const SolveBound *bound = solve_bound(problem);

  for (guint r = 0; tape && r < tape->n_reads; r++) {
    const DdeId slope = bound->split[solve_problem_place(problem, tape->reads[r], &(double){0})];

    if (!(dde_graph_node(bound->graph, slope)->uses & ~(DDE_USES_TIME | DDE_USES_PHASE)))
      return TRUE;
  }
  return FALSE;
}

static gboolean
is_abrupt(const SolveProblem *problem)
{
  const SolveBound *bound = solve_bound(problem);
  g_autoptr(SolveGuard) history = solve_guard_new(problem, bound->history, SOLVE_GUARD_TIME);
  gboolean abrupt = problem->n_delays > 0 && history->n_switches > 0;

  for (SolveGuardKind kind = SOLVE_GUARD_TIME; kind <= SOLVE_GUARD_MIXED; kind++) {
    g_autoptr(SolveGuard) guard = solve_guard_new(problem, bound->split, kind);
    abrupt |= guard->abrupt || reads_a_clock(problem, guard->tape);
  }
  if (problem->n_delays > 0 && history->n_bends > 0)
    abrupt |= solve_guard_reach(history, -problem->tau, 0) > 1;
  return abrupt;
}

static void
inspect(const SolveFamily *family, const SolveMember *member, SolveGrain *grain)
{
  g_autoptr(SolveProblem) problem = solve_family_problem(family, member, NULL, NULL);

  if (problem == NULL)
    return;

  g_autoptr(SolveEdges) edges = solve_edges_new(problem, NULL, 0, FALSE);
  grain->step = MIN(grain->step, edges->shortest_period / FIRST_MICRO);
  grain->micro = MAX(grain->micro, 4 * solve_bound(problem)->harmonics);
  grain->periodic &= problem->omega == 0 || !problem->not_periodic;
  grain->abrupt |= family->code.own == NULL || is_abrupt(problem);
}

/* The system's own time scale is written nowhere, but a short run of the direct solver shows it.
 * Gives infinity where @longest is short enough. */
static double
find_own_step(const SolveFamily *family, SolveMember member, double longest)
{
  double *until = &member.edges[family->watch.n_windows];

  *until = MIN(*until, PILOT_STEPS * longest);

  g_autoptr(SolveProblem) problem = solve_family_problem(family, &member, NULL, NULL);
  const SolveOptions options = {.tol = PILOT_TOL, .max_calls = PILOT_CALLS};
  g_autoptr(SolveCurve) pilot =
      problem ? solve_run(problem, SOLVE_METHOD_DIRECT, &options, NULL) : NULL;

  if (pilot == NULL || (pilot->stop != SOLVE_STOP_DONE && pilot->stop != SOLVE_STOP_LIMIT))
    return INFINITY;

  const double step = pilot->end / (double) solve_curve_n_nodes(pilot);
  return step > 0 && step < longest / 4 ? step : INFINITY;
}

SolveGrain
solve_family_grain(const SolveFamily *family, const SolveMember *members, gsize count)
{
  const double until = members[0].edges[family->watch.n_windows];
  SolveGrain grain = {.step = until / 16, .micro = FIRST_MICRO, .periodic = TRUE};
  SolveMember between = members[0];
  double delay = 0;

  for (gsize i = 0; i < count; i++) {
    delay = MAX(delay, members[i].longest);
    if (members[i].slow != 0)
      grain.step = MIN(grain.step, 2 * G_PI / fabs(members[i].slow) / 8);
    inspect(family, &members[i], &grain);
  }

  /* A forcing such as sin(kΩt) is periodic for whole k only, so look between members too. */
  for (guint k = 0; k < family->n_params; k++)
    between.values[k] += 0.1 * base_spread(k) * (members[count - 1].values[k] - between.values[k]);
  inspect(family, &between, &grain);
  if (delay > 0)
    grain.step = MIN(grain.step, MAX(delay, until / 1024));

  /* The easier end of the range sets the start, and harder members climb from there. */
  double own = 0;
  for (gsize i = 0; i < 2 && !grain.abrupt; i++) {
    const SolveMember *member = &members[i * (count - 1)];
    const double forced = 2 * G_PI / fabs(member->omega) / grain.micro;

    own = fmax(own, find_own_step(family, *member, MIN(grain.step, forced)));
  }
  grain.step = own > 0 ? MIN(grain.step, own) : grain.step;
  return grain;
}

gboolean
solve_family_prefers_single(const SolveFamily *family, const SolveMember *member,
                            const SolveGrain *grain)
{
  const double until = member->edges[family->watch.n_windows];

  return grain->abrupt ||
         (grain->periodic && until * member->omega / (2 * G_PI) >
                                 SETUP_PERIODS + PERIODS_PER_STEP * until / grain->step);
}

static SolveSteps
direct_steps(const SolveFamily *family, const SolveMember *member, SolvePast past, double until,
             double h)
{
  SolveSteps steps = {.past = past, .in_step = family->code.shared != NULL};

  if (past == SOLVE_PAST_REPLAYED && (family->n_delays > 1 || member->longest < h * (1 - 1e-12)))
    steps.past = SOLVE_PAST_INTERPOLATED;

  if (steps.past == SOLVE_PAST_REPLAYED) {
    steps.count = round_count(family, member->longest / h);
    steps.h = member->longest / steps.count;
  } else {
    /* Steps land on the first corner that the start sends on, where they can. */
    const double length = member->shortest >= h ? MIN(member->shortest, until) : until;
    steps.h =
        length / (length / h < MAX_COUNT ? round_count(family, length / h) : ceil(length / h));
  }
  steps.calls = ceil(until / steps.h) * SOLVE_RK_STAGES;
  steps.bytes =
      solve_past_size(family, steps.past, MIN(member->longest, until) / steps.h) * sizeof(double);
  return steps;
}

SolveSteps
solve_family_steps(const SolveFamily *family, const SolveMember *member, const SolveGrain *grain,
                   guint level)
{
  const double until = member->edges[family->watch.n_windows];
  const double period = 2 * G_PI / fabs(member->omega);
  const SolvePast past = member->longest == 0        ? SOLVE_PAST_PRESENT
                         : member->shortest >= until ? SOLVE_PAST_HISTORY
                                                     : SOLVE_PAST_REPLAYED;

  return direct_steps(family, member, past, until,
                      MIN(grain->step, period / grain->micro) / pow(SOLVE_LEVEL, level));
}

int
solve_steps_compare(const SolveSteps *a, const SolveSteps *b)
{
  if (a->past != b->past)
    return a->past < b->past ? -1 : 1;
  if (a->in_step && a->h != b->h)
    return a->h > b->h ? -1 : 1;
  return (a->count > b->count) - (a->count < b->count);
}
