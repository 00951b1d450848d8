/* A curve in a phase plane, reduced to what the pixels can show: a line while its loops can be
 * told apart, and otherwise the region that they sweep. */
#pragma once

#include "figure/trajectory/figure-plane.h"

typedef struct {
  GArray *line;   /* of PlotPoint, with gaps */
  GArray *jumps;  /* the same, for the chords across resets */
  GArray *area;   /* polygons for plot_add_area(); empty when the line is the whole curve */
  PlotRange x, y; /* what the axes should hold */
  double from;    /* above 0 when the curve has too many steps to draw them all */
  const PlotRange *window; /* borrowed */
} FigureOrbit;

/* A @fast curve carries the forcing's oscillation. @window is the x and the y range of a zoomed
 * view, which gets the detail; or NULL. */
FigureOrbit *figure_orbit_new(const FigurePlane *plane, gboolean fast, const PlotRange *window);
void figure_orbit_free(FigureOrbit *orbit);
/* Widens two ranges to hold it. */
void figure_orbit_fit(const FigureOrbit *orbit, PlotRange *x, PlotRange *y);
void figure_orbit_add(const FigureOrbit *orbit, PlotPanel *panel, const PlotPen *pen);
