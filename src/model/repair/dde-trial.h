/* A quick and rough run of a model, to tell whether its values give a picture worth opening on. */
#pragma once

#include "model/dde-model.h"

/* From worst to best. */
typedef enum {
  DDE_OUTLOOK_BLOWS_UP,
  DDE_OUTLOOK_DULL, /* it never moves, or it grows and grows */
  DDE_OUTLOOK_SETTLES,
  DDE_OUTLOOK_LIVELY,
  DDE_OUTLOOK_UNKNOWN, /* it would take too long, or needs the real solver */
} DdeOutlook;

/* @fast is the highest frequency of the forcing. Takes the operations that it spends off @budget.
 */
DdeOutlook dde_trial_run(const DdeModel *model, const double *values, double fast, double until,
                         double *budget);
