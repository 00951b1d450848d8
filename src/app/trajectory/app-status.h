/* The line under the plot: the period, the errors, the cost and the hypotheses of a run. */
#pragma once

#include <adwaita.h>

#include "study/lessons/study-stage.h"
#include "study/trajectory/study-run.h"

#define APP_TYPE_STATUS (app_status_get_type())
G_DECLARE_FINAL_TYPE(AppStatus, app_status, APP, STATUS, AdwBin)

/* @run may be NULL. */
void app_status_set_run(AppStatus *self, const StudyRun *run, const StudyStage *stage);
