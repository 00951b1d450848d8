/* Keeps τ a whole number of periods. */
#pragma once

#include "model/dde-setup.h"

/* Whether the model has a parameter for each of Ω and τ. */
gboolean app_periods_can_lock(const DdeModel *model);

/* Whether τ is a whole number of periods, to within rounding. */
gboolean app_periods_are_whole(const DdeSetup *setup);

/* @setup with @param, the parameter of Ω or of τ, at the value nearest @wanted that makes τ a whole
 * number of periods. Where there is none, a new reference to @setup. */
DdeSetup *app_periods_lock(const DdeSetup *setup, guint param, double wanted);
