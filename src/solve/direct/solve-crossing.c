#include "solve/direct/solve-crossing.h"

#include <math.h>

/* A step aims this share of its length before or behind the time at which a switch is expected. */
#define MARGIN 0x1p-12
/* The errors at a switch that flips in every period all have one sign, so each must be this many
 * times smaller than a step's. */
#define STRICTNESS 16
/* From this count on the solution slides along a switch, and there is no use in locating each. */
#define CHATTER 32

SolveCrossing
solve_crossing_new(SolveEvolve *evolve, const GArray *corners)
{
  const SolveProblem *problem = evolve->gauge.problem;
  SolveCrossing self = {evolve, NULL, INFINITY, INFINITY, 0};

  if (evolve->trial.system->oscillatory) {
    const SolveBound *bound = solve_bound(problem);
    g_autoptr(GArray) roots = g_array_copy(bound->watched);

    g_array_append_vals(roots, bound->split, problem->dimension);
    self.guard = solve_guard_new_full(problem, bound->graph, (const DdeId *) roots->data,
                                      roots->len, SOLVE_GUARD_MIXED, corners);
    self.guard->fill = solve_recall_fill_box;
    self.guard->data = &evolve->recall;
  }
  return self;
}

static SolvePassage
block(SolveCrossing *self, double aim, double next_aim)
{
  self->aim = aim;
  self->next_aim = next_aim;
  return SOLVE_PASSAGE_BLOCKED;
}

SolvePassage
solve_crossing_judge(SolveCrossing *self, double end, double estimate)
{
  const double t = self->evolve->t, h = end - t, inset = MIN(32 * DBL_EPSILON * end, h / 16);
  const double from = t + inset, to = end - inset;
  const double reach =
      self->guard && isfinite(estimate) ? solve_guard_reach(self->guard, from, to) : 0;

  if (reach <= 1 || (isfinite(reach) && estimate > 1))
    return SOLVE_PASSAGE_SMOOTH;

  const double error =
      solve_evolve_rough_error(self->evolve, end) * (self->chatter > CHATTER ? 1 : STRICTNESS);
  if (isinf(reach) && self->chatter > CHATTER)
    return error <= 1 ? SOLVE_PASSAGE_CROSSES : block(self, t + h / (2 * error), INFINITY);

  const double stride = solve_guard_stride(self->guard, from, to, 1, FALSE);
  const double way = solve_guard_find_switch(self->guard, from, stride) - t;
  if (isinf(way))
    return stride == to ? SOLVE_PASSAGE_SMOOTH : block(self, t + 0.9 * (stride - t), INFINITY);

  /* Only a step that ends just past the switch is sure to have felt it. */
  if (error <= 1 && way >= h * (1 - 4 * MARGIN))
    return SOLVE_PASSAGE_CROSSES;
  if (error * way / h <= 0.5 || way < MARGIN * h)
    return block(self, t + way * (1 + MARGIN), INFINITY);
  return block(self, t + way * (1 - MARGIN) - SOLVE_GUARD_PRECISION * h,
               t + way * (1 + 4 * MARGIN));
}

gboolean
solve_crossing_accept(SolveCrossing *self, SolvePassage passage)
{
  const gboolean crossed = passage != SOLVE_PASSAGE_SMOOTH;

  self->aim = self->next_aim > self->evolve->t && !crossed ? self->next_aim : INFINITY;
  self->next_aim = INFINITY;
  self->chatter =
      crossed ? MIN(self->chatter + 2, 2 * CHATTER) : self->chatter - (self->chatter > 0);
  return crossed && self->chatter <= CHATTER;
}
