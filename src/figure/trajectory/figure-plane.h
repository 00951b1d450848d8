/* A stretch of a curve in the plane of two coordinates, and that plane's panel. */
#pragma once

#include "figure/trajectory/figure-scene.h"

typedef struct {
  const SolveCurve *curve; /* NULL when there is nothing to draw */
  FigureCoordinate x, y;
  StudyStretch stretch;
} FigurePlane;

/* @curve may be NULL. */
FigurePlane figure_plane(const FigureScene *scene, const SolveCurve *curve);
/* For a @curve of a ghost, whose columns are matched by name. */
FigurePlane figure_ghost_plane(const FigureScene *scene, const SolveCurve *curve);
/* How long before t the coordinate is read. */
double figure_coordinate_lag(const SolveCurve *curve, FigureCoordinate coordinate);
PlotPoint figure_plane_point(const FigurePlane *plane, double t);

/* Markup. */
char *figure_coordinate_label(const FigureScene *scene, FigureCoordinate coordinate);
/* Sets @window to the x and the y range of a zoomed view. FALSE unless both are zoomed. */
gboolean figure_plane_window(const FigureScene *scene, const Plot *plot,
                             PlotRange window[static 2]);
/* The one panel of a plot, with axes that hold @x and @y. */
PlotPanel *figure_add_plane(const FigureScene *scene, Plot *plot, PlotRange x, PlotRange y);
