/* Turns a grain into each member's own steps. */
#include <math.h>

#include "base/base-number.h"
#include "solve/lanes/solve-lanes-private.h"
#include "solve/problem/solve-edges.h"
#include "solve/problem/solve-problem-private.h"

/* A macro step is four slopes of four periods each. */
#define PERIODS_PER_MACRO_STEP 16
#define FIRST_MICRO 6
#define MAX_COUNT 1e9

static gboolean
is_prime(guint number)
{
  for (guint divisor = 2; divisor * divisor <= number; divisor++)
    if (number % divisor == 0)
      return FALSE;
  return TRUE;
}

/* At least @wanted, from a sparse list, so that members with like needs can run together. Its
 * larger entries are primes: two runs then share no grid on which a forcing could hide. */
static guint
round_count(double wanted)
{
  const double whole = ceil(MIN(wanted, MAX_COUNT) * (1 - 1e-12));

  if (whole <= 8)
    return (guint) MAX(whole, 1);

  guint count = (guint) ceil(exp2(ceil(4 * log2(whole)) / 4) - 1e-6);
  while (!is_prime(count))
    count++;
  return count;
}

/* What the forcing at some typical members asks for. */
typedef struct {
  double step;
  guint harmonics;
  guint accepted; /* by the averaging methods */
  guint declined;
} Survey;

static void
inspect(const SolveFamily *family, const SolveMember *member, Survey *survey)
{
  g_autoptr(SolveProblem) problem = solve_family_problem(family, member, NULL);

  if (problem == NULL)
    return;

  const SolveBound *bound = solve_bound(problem);

  /* Two coarse runs could agree by both missing a narrow pulse. */
  survey->step = MIN(survey->step, 2 * solve_edges_finest(problem));
  survey->harmonics = MAX(survey->harmonics, bound->harmonics);
  if (problem->omega > 0)
    *(problem->not_averageable ? &survey->declined : &survey->accepted) += 1;
}

SolveGrain
solve_family_first_grain(const SolveFamily *family, const SolveMember *members, gsize count)
{
  const double until = members[0].edges[family->watch.n_windows];
  Survey survey = {.step = until / 16};
  double delay = 0;

  for (gsize i = 0; i < count; i++) {
    SolveMember nearby = members[i];

    delay = MAX(delay, members[i].longest);
    if (members[i].slow != 0)
      survey.step = MIN(survey.step, 2 * G_PI / fabs(members[i].slow) / 8);
    inspect(family, &members[i], &survey);

    /* A forcing such as sin(kΩt) is periodic for whole k only, so look between members too. */
    for (guint k = 0; k < family->n_params; k++)
      nearby.values[k] += 0.1 * base_spread(k) * (members[count - 1].values[k] - nearby.values[k]);
    if (i == 0)
      inspect(family, &nearby, &survey);
  }
  return (SolveGrain){
      .step = delay > 0 ? MIN(survey.step, MAX(delay, until / 1024)) : survey.step,
      .least = 1,
      .micro = MAX(FIRST_MICRO, 4 * survey.harmonics),
      .averaged = family->split.own && survey.accepted > 0 && survey.declined == 0,
  };
}

static SolveSteps
macro_steps(const SolveFamily *family, SolvePast past, double length, double until, guint count,
            guint micro)
{
  const double steps = (PERIODS_PER_MACRO_STEP * (double) count + 1) * micro;
  const double samples = 2.0 * SOLVE_RK_STAGES * (micro + 1.0) * family->n_rows;

  return (SolveSteps){
      .past = past,
      .micro = micro,
      .count = count,
      .h = length / count,
      .in_step = family->split.shared != NULL,
      .calls = ceil(until / length) * steps * SOLVE_RK_STAGES,
      .bytes = (solve_past_size(family, past, steps) + samples) * sizeof(double),
  };
}

static SolveSteps
direct_steps(const SolveFamily *family, const SolveMember *member, SolvePast past, double until,
             double h)
{
  SolveSteps steps = {.past = past, .in_step = family->written.shared != NULL};

  if (past == SOLVE_PAST_REPLAYED && (family->n_delays > 1 || member->longest < h * (1 - 1e-12)))
    steps.past = SOLVE_PAST_INTERPOLATED;

  if (steps.past == SOLVE_PAST_REPLAYED) {
    steps.count = round_count(member->longest / h);
    steps.h = member->longest / steps.count;
  } else {
    /* Steps land on the first corner that the start sends on, where they can. */
    const double length = member->shortest >= h ? MIN(member->shortest, until) : until;
    steps.h = length / (length / h < MAX_COUNT ? round_count(length / h) : ceil(length / h));
  }
  steps.calls = ceil(until / steps.h) * SOLVE_RK_STAGES;
  steps.bytes =
      solve_past_size(family, steps.past, MIN(member->longest, until) / steps.h) * sizeof(double);
  return steps;
}

SolveSteps
solve_family_steps(const SolveFamily *family, const SolveMember *member, const SolveGrain *grain)
{
  const double until = member->edges[family->watch.n_windows];
  const double period = 2 * G_PI / fabs(member->omega);
  const SolvePast past = member->longest == 0        ? SOLVE_PAST_PRESENT
                         : member->shortest >= until ? SOLVE_PAST_HISTORY
                                                     : SOLVE_PAST_REPLAYED;

  if (grain->averaged && member->omega > 0) {
    const double length = past == SOLVE_PAST_REPLAYED ? member->longest : until;
    const guint count = round_count(MAX(length / grain->step, grain->least));

    if (length / period >= PERIODS_PER_MACRO_STEP * (double) count + 1)
      return macro_steps(family, past, length, until, count, grain->micro);
  }
  return direct_steps(family, member, past, until, MIN(grain->step, period / grain->micro));
}

int
solve_steps_compare(const SolveSteps *a, const SolveSteps *b)
{
  if (a->past != b->past)
    return a->past < b->past ? -1 : 1;
  if (a->micro != b->micro)
    return a->micro < b->micro ? -1 : 1;
  if (a->in_step && a->h != b->h)
    return a->h > b->h ? -1 : 1;
  return (a->count > b->count) - (a->count < b->count);
}
