/* The steady states as a figure: their exponents, their branches, or the potential. */
#pragma once

#include "figure/figure.h"
#include "study/stability/study-stability.h"

#define FIGURE_STABILITY_PAGE "stability"
#define FIGURE_STABILITY_OPTIONS                                                                   \
  ((FigureViewKeys){DDE_OPTION_STABILITY_RANGES, DDE_OPTION_STABILITY_HIDDEN})

/* @current has the same numbers, but may differ in the variable on show and in the value of the
 * branches' parameter; or it is NULL. */
Figure *figure_stability_new(const StudyStability *stability, const DdeSetup *current);
/* The variable that branches are drawn by. */
guint figure_stability_variable(const DdeSetup *setup);
/* The state that a click at @pixel of @plot means, or NULL. */
const StudyState *figure_stability_state_at(const StudyStability *stability,
                                            const DdeSetup *current, const Plot *plot,
                                            PlotPoint pixel);
