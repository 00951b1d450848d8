#include "study/trajectory/study-stretch.h"

#include <math.h>

#include "base/base-number.h"

#define AMPLE_PERIODS 24
#define GROWTH 4
/* Of the stretch that is kept. */
#define TRANSIENT_SHARE 0.25

double
study_slow_frequency(const SolveProblem *problem)
{
  const DdeModel *model = problem->setup->model;
  const DdePoint point = {.params = problem->setup->values};
  const double slow =
      model->slow == DDE_NONE ? 0 : fabs(dde_graph_eval(model->graph, model->slow, &point));

  return isfinite(slow) ? slow : 0;
}

double
study_stretch_periods(StudyStretch stretch, double frequency)
{
  return (stretch.to - stretch.from) * frequency / (2 * G_PI) * (1 + 1e-12);
}

StudyStretch
study_stretch_lengthen(const SolveProblem *problem, double transient)
{
  const double slow = study_slow_frequency(problem), slowest = slow > 0 ? slow : problem->omega;
  const double left = transient < problem->until ? problem->until - transient : transient;
  const double length = fmax(GROWTH * left, slowest > 0 ? AMPLE_PERIODS * 2 * G_PI / slowest : 0);
  const double from = transient > 0 ? transient : base_round_up(TRANSIENT_SHARE * length);

  return (StudyStretch){from, base_round_up(from + length)};
}
