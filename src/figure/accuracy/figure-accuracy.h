/* An error table on logarithmic axes: against N, as in the paper's Figure 3, or against cost. */
#pragma once

#include "figure/figure.h"
#include "study/accuracy/study-table.h"

#define FIGURE_ACCURACY_OPTIONS                                                                    \
  ((FigureViewKeys){DDE_OPTION_ACCURACY_RANGES, DDE_OPTION_ACCURACY_HIDDEN})

/* Keeps a reference. The table's plan chooses the view. */
Figure *figure_accuracy_new(const StudyTable *table);
