#include "solve/problem/solve-cuts.h"

#include <float.h>
#include <math.h>

#include "base/base-number.h"
#include "solve/problem/solve-guard.h"

#define TURN (2 * G_PI)
/* Beyond these, a period is more like many. */
#define MAX_CUTS 4096
/* Two cuts this close are one that rounding has split. */
#define RESOLUTION (16 * DBL_EPSILON * TURN)

void
solve_cuts_find(SolveBound *bound)
{
  g_autoptr(SolveGuard) guard = solve_guard_new(&bound->problem, bound->split, SOLVE_GUARD_PHASE);
  g_autoptr(SolveGuard) mixed = solve_guard_new(&bound->problem, bound->split, SOLVE_GUARD_MIXED);
  /* The search starts off the round phases, where switches like to be. */
  const double start = 0.0123, end = start + TURN;
  double finest = guard->shortest_period / 4, last_sharp = -INFINITY;

  bound->problem.moving_jump = mixed->beats;
  bound->shortest_wave = guard->shortest_period;
  bound->cuts = g_array_new(FALSE, FALSE, sizeof(SolveCut));
  for (double at = start; guard->tape && at < end && bound->cuts->len < MAX_CUTS;) {
    const double stride = solve_guard_stride(guard, at, end, 1, FALSE);
    const double flip = solve_guard_find_switch(guard, at, MIN(stride + RESOLUTION, end));
    const SolveCut cut = {fmod(isfinite(flip) ? flip : stride, TURN), isfinite(flip)};
    const double gap = cut.sharp ? flip - last_sharp : stride - at;

    if (!cut.sharp && stride == end)
      break;
    g_array_append_val(bound->cuts, cut);
    finest = gap > 1e-7 ? MIN(finest, gap) : finest;
    last_sharp = cut.sharp ? flip : last_sharp;
    at = (cut.sharp ? flip : stride) + RESOLUTION;
  }
  g_array_sort(bound->cuts, base_compare_doubles);

  bound->min_micro = (guint) MIN(ceil(TURN / (2 * finest) * (1 - 1e-9)), G_MAXINT);
  bound->harmonics = MAX(bound->harmonics, MIN(bound->min_micro / 2, SOLVE_UNRESOLVED));
}
