#include "figure/warnings/figure-warnings.h"

#include "figure/trajectory/figure-trajectory.h"
#include "study/sweep/study-measure.h"

GPtrArray *
figure_list_warnings(const DdeSetup *setup)
{
  g_autofree const char **views = figure_view_names();
  g_autofree const char **measures = study_measure_names();

  return dde_setup_list_warnings(setup, &(DdeOptionWords){views, figure_curve_keys, measures});
}
