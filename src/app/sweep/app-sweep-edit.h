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

/* What the bar above the plot says is varied. The two differ. */
typedef struct {
  int across;
  int second;      /* or -1 */
  gboolean family; /* a curve for each value of the second, and not a map */
} AppSweepParams;

/* The session's setup with its sweep, or a suggested one, over the ranges on show. */
DdeSetup *app_sweep_get_setup(AppSession *session);
AppSweepRange app_sweep_get_range(const DdeSetup *setup, guint axis);
AppSweepParams app_sweep_get_params(const DdeSetup *setup);
/* The parameter of the family, or -1; and in @values, unless that is NULL, the text after its =. */
int app_sweep_get_family(const DdeSetup *setup, const char **values);
/* The parameter to offer as the second, or -1 if there is none but @across. */
int app_sweep_suggest_second(const DdeModel *model, int across);

/* The measure that @setup names, or else the amplitude; and its variable. */
const StudyMeasure *app_sweep_get_measure(const DdeSetup *setup, guint *variable);

/* Each of these makes one change to the session. */
void app_sweep_set_option(AppSession *session, const char *key, const char *value);
void app_sweep_set_range(AppSession *session, guint axis, const AppSweepRange *range);
/* A parameter that is new to its part takes its slider's range, or in a family some values round
 * its own. */
void app_sweep_set_params(AppSession *session, AppSweepParams params);
/* Takes a list or a range for the family's parameter. Blank text ends the family. */
gboolean app_sweep_set_family(AppSession *session, const char *values, GError **error);
/* Attractors turn the axes to the parameters of the history, where there are any. */
void app_sweep_set_measure(AppSession *session, const StudyMeasure *measure, guint variable);
