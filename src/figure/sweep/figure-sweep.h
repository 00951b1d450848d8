/* A sweep as curves, an orbit diagram, a heat map, a stability chart or a map of basins. */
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
/* The same over @ghosts, the results of figure_sweep_list_pins(). The array may be NULL. */
Figure *figure_sweep_new_pinned(const StudySweepResult *result, const DdeSetup *current,
                                const GPtrArray *ghosts);

/* Whether the picture can show ghosts: curves can, and so can the boundary of a chart. */
gboolean figure_sweep_takes_pins(const StudySweep *sweep);
/* A new array of StudySweep: @sweep at the values of each pin of its setup, if it takes pins. */
GPtrArray *figure_sweep_list_pins(const StudySweep *sweep);
/* A new array of their results, without those that fail. @options may be NULL. */
GPtrArray *figure_sweep_solve_pins(const StudySweep *sweep, const StudySweepOptions *options);

/* The point under @pixel in a plot of @result: among several curves, that of the nearest. */
gboolean figure_sweep_point_at(const StudySweepResult *result, const Plot *plot, PlotPoint pixel,
                               gsize *point);

/* The points at which the first curve has a peak that stands out, highest first. */
GArray *figure_sweep_find_peaks(const StudySweepResult *result);
/* The ranges of the variables on an attractor. */
char *figure_sweep_attractor_markup(const StudySweepResult *result, guint label);
