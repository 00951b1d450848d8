/* Finds the periodic forcing of a model that does not declare it. */
#pragma once

#include "model/dde-model.h"

/* An angular frequency at which the equations are forced. */
typedef struct {
  char *formula; /* in the model language: "omega", "2*pi/period" */
  double value;
} DdeFrequency;

/* The frequencies of the sines and cosines of time in the equations, as DdeFrequency, fastest
 * first. A low harmonic of another one is left out. The caller owns the formulas. */
GArray *dde_frequencies_find(const DdeModel *model);
