/* What the views of the steady states share. */
#pragma once

#include "figure/stability/figure-stability.h"
#include "plot/plot-build.h"

#define FIGURE_STABLE_INK PLOT_INK_BLUE
#define FIGURE_UNSTABLE_INK PLOT_INK_VERMILION

typedef struct {
  const StudyStability *stability;
  const DdeSetup *setup;
  guint variable;
} FigureSteady;

typedef struct {
  void (*build)(const FigureSteady *self, Plot *plot);
  /* The state that a point of @panel stands for, or NULL. */
  const StudyState *(*pick)(const FigureSteady *self, const PlotPanel *panel, PlotPoint at);
  void (*probe)(const FigureSteady *self, const PlotPanel *panel, PlotPoint at,
                PlotReadout *readout);
} FigureSteadyView;

extern const FigureSteadyView figure_states_view, figure_branches_view, figure_potential_view;

/* How far apart two points of @panel are drawn; infinite where one is not. */
double figure_steady_distance(const PlotPanel *panel, PlotPoint a, PlotPoint b);
/* Adds a row with a number to @readout. */
void figure_steady_read(PlotReadout *readout, const PlotPen *pen, const char *label, double value);
