/* What the parts of the step figure share. */
#pragma once

#include "figure/step/figure-step.h"
#include "plot/plot-build.h"
#include "solve/paper/solve-sam.h"

#define FIGURE_STEP_INK_SLOPE PLOT_INK_GREEN
#define FIGURE_STEP_INK_MACRO PLOT_INK_VERMILION

typedef struct {
  StudyRun *run;
  const SolveProblem *problem;
  const SolveCurve *sam;
  SolveSamStep *step;
  guint variable;
} FigureStep;

/* The shown variable at node @k, from -ν to ν, of @window, which is step->u or step->v. */
double figure_step_node(const FigureStep *self, const double *window, int k);
/* Markup for a letter with an index, such as X₆. */
char *figure_step_symbol(const char *letter, gsize index);

void figure_step_add_panels(const FigureStep *self, Plot *plot);
/* The formulas with their numbers, under the panels; and the same in words as the summary. */
void figure_step_add_formulas(const FigureStep *self, Plot *plot);
