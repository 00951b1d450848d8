/* A sweep as a curve, a heat map or a map of basins. */
#pragma once

#include "figure/figure.h"
#include "study/sweep/study-sweep-run.h"

#define FIGURE_SWEEP_OPTIONS ((FigureViewKeys){DDE_OPTION_SWEEP_RANGES, DDE_OPTION_SWEEP_HIDDEN})

/* The keys of the varied parameters' axes, unless those are lists. */
#define FIGURE_SWEEP_X "x"
#define FIGURE_SWEEP_Y "y"

/* Points that are still pending are drawn as their nearest coarser neighbours. With @current, the
 * screen marks where its values lie; it may be NULL. */
Figure *figure_sweep_new(const StudySweepResult *result, const DdeSetup *current);

/* The point under @pixel in a plot of @sweep. */
gboolean figure_sweep_point_at(const StudySweep *sweep, const Plot *plot, PlotPoint pixel,
                               gsize *point);

/* The points at which a curve has a peak that stands out, highest first. */
GArray *figure_sweep_find_peaks(const StudySweepResult *result);
/* The ranges of the variables on an attractor. */
char *figure_sweep_attractor_markup(const StudySweepResult *result, guint label);
