/* The exploration that a window shows. Every part of the window reads and writes it here.
 *
 * The session holds the current setup and keeps it solved on a worker thread. Whatever should be
 * saved, the view included, belongs in the setup's options. Getters lend what they return until the
 * next signal, and setters take their own reference.
 *
 * Signals:
 *   changed (guint changes)   the setup changed, or a drag began or ended; see AppChange
 *   run-changed ()            there is a new run, or a failure in its place
 *   progress ()               busy, stale, stopped or the progress changed
 */
#pragma once

#include <gio/gio.h>

#include "study/lessons/study-stage.h"
#include "study/trajectory/study-run.h"

typedef enum {
  APP_CHANGE_OPENED = 1 << 0,   /* another exploration altogether; comes with the next three */
  APP_CHANGE_MODEL = 1 << 1,    /* comes with the next two */
  APP_CHANGE_VALUES = 1 << 2,   /* a parameter, a setting or a method: it is solved again */
  APP_CHANGE_SETUP = 1 << 3,    /* anything in the setup, if only an option */
  APP_CHANGE_DRAGGING = 1 << 4, /* a drag began or ended */
  APP_CHANGE_EMPHASIS = 1 << 5,
  APP_CHANGE_STAGE = 1 << 6, /* comes with APP_CHANGE_OPENED, which clears it, and alone */
} AppChange;

#define APP_TYPE_SESSION (app_session_get_type())
G_DECLARE_FINAL_TYPE(AppSession, app_session, APP, SESSION, GObject)

AppSession *app_session_new(const DdeSetup *setup);

/* Never NULL. */
const DdeSetup *app_session_get_setup(AppSession *self);
/* The current setup analysed (τ, T, N), or NULL when its values make no sense. */
const SolveProblem *app_session_get_problem(AppSession *self);
/* Starts on another exploration, whose values become the defaults. */
void app_session_open(AppSession *self, const DdeSetup *setup);
/* Changes this exploration. The model may differ, as it does after an edit of its text. Values
 * are taken as they are: DDE_OPTION_LOCK_PERIODS goes off if they break it. */
void app_session_set_setup(AppSession *self, const DdeSetup *setup);
/* Moves one parameter. With DDE_OPTION_LOCK_PERIODS, moving Ω adjusts τ and moving τ adjusts Ω. */
void app_session_set_value(AppSession *self, guint param, double value);
/* A NULL @value removes the option. */
void app_session_set_option(AppSession *self, const char *key, const char *value);
gboolean app_session_option_is(AppSession *self, const char *key, const char *value);
/* What app_session_reset() goes back to: the setup that was opened, unless another is set. */
const DdeSetup *app_session_get_defaults(AppSession *self);
void app_session_set_defaults(AppSession *self, const DdeSetup *defaults);
/* Puts the parameters and settings back as they are in the defaults. Options stay. */
void app_session_reset(AppSession *self);

/* During a drag curves are drafts and axes hold still; its end refines them. */
gboolean app_session_get_dragging(AppSession *self);
void app_session_set_dragging(AppSession *self, gboolean dragging);

/* How much larger than usual every plot draws its type and lines: 1, or about 1.5 to present. */
double app_session_get_emphasis(AppSession *self);
void app_session_set_emphasis(AppSession *self, double emphasis);

/* What a lesson holds and hides; never NULL. It is copied, and lasts until the next opening. */
const StudyStage *app_session_get_stage(AppSession *self);
void app_session_set_stage(AppSession *self, const StudyStage *stage);

/* The latest run, whose slower curves may be pending. It can lag behind the setup, and be of an
 * earlier model: read its values from run->problem->setup, and the view from the session. NULL
 * before the first one, and when there is a failure. */
const StudyRun *app_session_get_run(AppSession *self);
/* Why the values give no run, or NULL. */
const char *app_session_get_failure(AppSession *self);

gboolean app_session_is_busy(AppSession *self);
/* See app_worker_await(). */
gboolean app_session_await(AppSession *self, gint64 deadline);
/* Whether the run belongs to earlier values, and has done so for long enough to notice. */
gboolean app_session_is_stale(AppSession *self);
/* Of the curve being solved, from 0 to 1; negative until the wait is long enough to show. */
double app_session_get_progress(AppSession *self);
/* Gives up on the curves still missing, until the values change or app_session_resume(). */
void app_session_stop(AppSession *self);
void app_session_resume(AppSession *self);
gboolean app_session_is_stopped(AppSession *self);
/* Nothing is solved while no page on show wants the run. The window sets this. */
void app_session_set_run_wanted(AppSession *self, gboolean wanted);
