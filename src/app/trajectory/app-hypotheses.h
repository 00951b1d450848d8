/* The verdict on (H1) and (H2) and the error to expect, as a button that explains them. */
#pragma once

#include <adwaita.h>

#include "solve/problem/solve-hypotheses.h"

#define APP_TYPE_HYPOTHESES (app_hypotheses_get_type())
G_DECLARE_FINAL_TYPE(AppHypotheses, app_hypotheses, APP, HYPOTHESES, AdwBin)

/* @hypotheses may be NULL. Where SAM is @doubted for other reasons, all is not well. */
void app_hypotheses_show(AppHypotheses *self, const SolveHypotheses *hypotheses, gboolean doubted);
