/* A constant history and a start that stand in for the model's own, in DDE_OPTION_RUN_START. */
#pragma once

#include "model/dde-setup.h"

/* A new setup. Each array has a value for every variable. */
DdeSetup *dde_setup_with_start(const DdeSetup *setup, const double *history, const double *start);
/* FALSE where the option is absent or does not fit the model's variables. Either may be NULL. */
gboolean dde_setup_get_start(const DdeSetup *setup, double *history, double *start);
