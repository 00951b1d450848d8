/* An error table on logarithmic axes: against N, as in the paper's Figure 3, or against cost. */
#pragma once

#include "figure/figure.h"
#include "study/convergence/study-table.h"

/* The prefix of the options that hold its zoom. */
#define FIGURE_CONVERGENCE_OPTIONS "accuracy"

/* Keeps a reference. The table's plan chooses the view. */
Figure *figure_convergence_new(const StudyTable *table);
/* Finds the cell of the main series whose marker is at @pixel in a plot of @table. */
gboolean figure_convergence_pick(const StudyTable *table, const Plot *plot, PlotPoint pixel,
                                 guint *row, guint *column);
