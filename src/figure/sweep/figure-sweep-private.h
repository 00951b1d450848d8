/* What the kinds of sweep figure share. */
#pragma once

#include "figure/sweep/figure-sweep.h"
#include "plot/plot-build.h"

/* A curve's abscissa is the value. A map's cells are even, so a listed axis counts them instead. */
gboolean figure_sweep_is_map(const StudySweep *sweep);
double figure_sweep_place(const StudySweep *sweep, guint axis, guint index);
/* Whether values over @range have grown through so many powers of ten as to flatten all else. */
gboolean figure_sweep_wants_log(const StudySweep *sweep, PlotRange range);

/* Markup, which the caller frees. */
char *figure_sweep_param_markup(const StudySweep *sweep, guint axis);
char *figure_sweep_measure_markup(const StudySweep *sweep);

void figure_sweep_build_curve(const StudySweepResult *result, const double *current, Plot *plot);
void figure_sweep_build_map(const StudySweepResult *result, const double *current, Plot *plot);

/* For the marks on the points that miss the tolerance, if there are any. */
void figure_sweep_add_missed_legend(const StudySweepResult *result, PlotLegendSpec spec,
                                    Plot *plot);
