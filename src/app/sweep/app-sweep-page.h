/* The Sweep page: a measure over one or two parameters, kept in step with the session.
 *
 * Action: sweep.release (the held values go back to the sliders)
 */
#pragma once

#include "app/window/app-page.h"
#include "study/sweep/study-sweep-run.h"

#define APP_TYPE_SWEEP_PAGE (app_sweep_page_get_type())
G_DECLARE_FINAL_TYPE(AppSweepPage, app_sweep_page, APP, SWEEP_PAGE, AppPage)

/* The result on show, which may be partial; or NULL. */
const StudySweepResult *app_sweep_page_get_result(AppSweepPage *self);
/* A new setup: the session's, with the values that the sweep holds for itself. */
DdeSetup *app_sweep_page_get_values(AppSweepPage *self);
