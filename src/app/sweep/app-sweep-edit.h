/* The sweep of a session as its controls see it, and the changes that they make to it.
 *
 * The options hold the ranges that "Reset Zoom" returns to; the zoom narrows or widens them.
 */
#pragma once

#include "app/core/app-session.h"
#include "study/sweep/study-sweep.h"

typedef struct {
  int param; /* -1 for an axis that is absent, or makes no sense */
  double from;
  double to;
  guint count;
  gboolean log;
} AppSweepRange;

/* The session's setup with its sweep, or a suggested one, over the ranges on show. */
DdeSetup *app_sweep_get_setup(AppSession *session);
AppSweepRange app_sweep_get_range(const DdeSetup *setup, guint axis);

/* The measure that @setup names, or else the amplitude; and its variable. */
const StudyMeasure *app_sweep_get_measure(const DdeSetup *setup, guint *variable);

/* Each of these makes one change to the session. */
void app_sweep_set_option(AppSession *session, const char *key, const char *value);
void app_sweep_set_range(AppSession *session, guint axis, const AppSweepRange *range);
/* Over the slider's range; a @param of -1 turns a map into a curve. */
void app_sweep_vary(AppSession *session, guint axis, int param);
/* Attractors turn the axes to the parameters of the history, where there are any. */
void app_sweep_set_measure(AppSession *session, const StudyMeasure *measure, guint variable);
