/* Finds the periodic forcing of a model that does not declare it. */
#pragma once

#include "model/dde-model.h"

/* An angular frequency at which the equations are forced. */
typedef struct {
  char *formula; /* in the model language: "omega", "2*pi/period" */
  double value;
  DdeId id; /* for the reader of the model alone */
} DdeFrequency;

/* The frequencies of the sines and cosines of time in the equations, as DdeFrequency, fastest
 * first, at these @values of the parameters, or with NULL at the model's own. A low harmonic of
 * another one is left out. The array owns the formulas. */
GArray *dde_frequencies_find(const DdeModel *model, const double *values);

/* A node in the parameters, such as `fast`, in the model language. NULL for DDE_NONE, and for one
 * that is too long to be worth showing. */
char *dde_model_print_node(const DdeModel *model, DdeId id);

typedef struct {
  const DdeFrequency *fast; /* among the candidates, or NULL */
  const DdeFrequency *slow;
  gboolean unclear; /* there are several, and none stands out */
} DdeChoice;

/* Picks from the @candidates for these @values, in a run to @until. The frequencies @fast and @slow
 * are those already settled: 0 for none, and NaN to have one picked. */
DdeChoice dde_frequencies_choose(const DdeModel *model, const GArray *candidates,
                                 const double *values, double until, double fast, double slow);
