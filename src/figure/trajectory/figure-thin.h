/* Markers that are too crowded to draw them all. One in every so many would do for a slow curve,
 * but would turn a faster one into a slow curve that is not there. */
#pragma once

#include "plot/plot-style.h"

/* Points numbered by whole numbers from `first` to `last`, in groups that start at the multiples of
 * `stride`. */
typedef struct {
  PlotPoint (*point)(gconstpointer source, double index);
  gconstpointer source;
  double first, last, stride;
} FigureMarks;

/* These give a new array of PlotPoint: the first of each group, where that stands for the rest. */

/* Against time. A group that turns gives its extremes, and sets @turned. They are sought among
 * about @looks of its points, and then round the best. A turn must be visible on an axis that
 * holds the points, and at least @height. */
GArray *figure_thin_series(const FigureMarks *marks, guint looks, double height, gboolean *turned);
/* In a plane. A group that strays gives a point that keeps step with no period. */
GArray *figure_thin_cloud(const FigureMarks *marks);
