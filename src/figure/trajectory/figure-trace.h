/* One variable of a curve against time, reduced to what the pixels can show: a line where they
 * resolve it, and otherwise its envelope. The cost follows the pixels, not the length of the run.
 */
#pragma once

#include "plot/plot-build.h"
#include "solve/curve/solve-curve.h"

typedef struct {
  GArray *line;  /* of PlotPoint */
  double weight; /* of the line against the band, from 0 to 1, as one fades into the other */
  guint columns;
  double *times, *low, *high;
} FigureTrace;

/* Over the part of @times in [0, end], for @plot's panels. A @fast curve carries the forcing's
 * oscillation. @shown is the range of the vertical axis where it is zoomed, or NULL. */
FigureTrace *figure_trace_new(const Plot *plot, const SolveCurve *curve, guint variable,
                              gboolean fast, PlotRange times, const PlotRange *shown);
/* The same for the history. */
FigureTrace *figure_trace_new_history(const Plot *plot, const SolveProblem *problem, guint variable,
                                      PlotRange times);
void figure_trace_free(FigureTrace *trace);

/* How far a fast curve is drawn as a line over @times: FigureTrace's weight. */
double figure_trace_weight(const Plot *plot, const SolveProblem *problem, PlotRange times);
/* Widens @range by the values up to the time @until. */
void figure_trace_fit(const FigureTrace *trace, double until, PlotRange *range);
void figure_trace_add(const FigureTrace *trace, PlotPanel *panel, const PlotPen *pen);
