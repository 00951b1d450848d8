/* What the user must know about a run: its warning, prominently, and the notes on its curves. */
#pragma once

#include <gtk/gtk.h>

#include "study/trajectory/study-run.h"

#define APP_TYPE_NOTES (app_notes_get_type())
G_DECLARE_FINAL_TYPE(AppNotes, app_notes, APP, NOTES, GtkBox)

/* @run may be NULL. */
void app_notes_set_run(AppNotes *self, const StudyRun *run);
/* While steady it may grow but not shrink, so that the plot does not bounce during a drag. */
void app_notes_set_steady(AppNotes *self, gboolean steady);
