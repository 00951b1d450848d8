/* An error table on logarithmic axes: against N, as in the paper's Figure 3, or against cost. */
#pragma once

#include "figure/figure.h"
#include "study/accuracy/study-table.h"

/* The prefix of the options that hold its zoom. */
#define FIGURE_ACCURACY_OPTIONS "accuracy"

/* Keeps a reference. The table's plan chooses the view. */
Figure *figure_accuracy_new(const StudyTable *table);
