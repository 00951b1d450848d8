/* A bar and the time left for a worker's job, shown once the wait is long enough to notice. */
#pragma once

#include <gtk/gtk.h>

#include "app/core/app-worker.h"

#define APP_TYPE_SWEEP_PROGRESS (app_sweep_progress_get_type())
G_DECLARE_FINAL_TYPE(AppSweepProgress, app_sweep_progress, APP, SWEEP_PROGRESS, GtkBox)

/* Starts afresh on the newest job of @worker, which is borrowed. NULL stops, and hides the widget.
 */
void app_sweep_progress_follow(AppSweepProgress *self, const AppWorker *worker);
