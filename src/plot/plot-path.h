/* Cuts a polyline down to what the pixels can show. A point whose x is NaN is a gap. */
#pragma once

#include "plot/plot-style.h"

/* A new array of PlotPoint: the parts inside @clip, without the points that move the line by less
 * than @tolerance. Each part ends with a gap. */
GArray *plot_path_reduce(const PlotPoint *points, gsize count, PlotRect clip, double tolerance);
/* Cuts a segment to @clip; FALSE when none of it is inside. */
gboolean plot_path_clip_segment(PlotPoint *a, PlotPoint *b, PlotRect clip);
/* A new array of PlotPoint: the part of a polygon without gaps that lies inside @clip. */
GArray *plot_path_clip_polygon(const PlotPoint *points, gsize count, PlotRect clip);
