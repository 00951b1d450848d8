/* What the user must know about a run: its warning, prominently, and the notes on its curves. */
#pragma once

#include <gtk/gtk.h>

#include "figure/trajectory/figure-trajectory.h"

#define APP_TYPE_NOTES (app_notes_get_type())
G_DECLARE_FINAL_TYPE(AppNotes, app_notes, APP, NOTES, GtkBox)

/* @run may be NULL. Nothing is said of a curve that is hidden. */
void app_notes_set_run(AppNotes *self, const StudyRun *run, const FigureTrajectory *trajectory,
                       const PlotView *view);
/* For a page that shows no run. An empty @warning is none. */
void app_notes_set_warning(AppNotes *self, const char *warning);
/* While steady it may grow but not shrink, so that the plot does not bounce during a drag. */
void app_notes_set_steady(AppNotes *self, gboolean steady);
