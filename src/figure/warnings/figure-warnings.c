#include "figure/warnings/figure-warnings.h"

#include "figure/trajectory/figure-trajectory.h"
#include "study/sweep/study-measure.h"

static void
read_axes(const DdeModel *model, const char *text, GError **error)
{
  figure_trajectory_set_phase(&(FigureTrajectory){0}, model, text, error);
}

GPtrArray *
figure_list_warnings(const DdeSetup *setup)
{
  g_autofree const char **views = figure_view_names();
  g_autofree const char **measures = study_measure_names();

  return dde_setup_list_warnings(setup,
                                 &(DdeOptionWords){views, figure_curve_keys, measures, read_axes});
}
