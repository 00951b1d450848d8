/* The versions of a text, for undo and redo, and which of them was saved. */
#pragma once

#include <glib.h>

typedef enum {
  APP_STEP_TYPING, /* keys in quick succession are one step */
  APP_STEP_EDIT,   /* a quick fix or a recovered text: always a step of its own */
  APP_STEP_VALUE,  /* changes to one line in quick succession are one step */
  APP_STEP_DRAG,   /* one step, until app_history_seal() */
  APP_STEP_VIEW,   /* no step: it is neither undone nor counted as a change */
} AppStep;

typedef struct AppHistory AppHistory;

/* @text counts as saved. */
AppHistory *app_history_new(const char *text);
void app_history_free(AppHistory *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(AppHistory, app_history_free)

const char *app_history_text(const AppHistory *history);
void app_history_record(AppHistory *history, const char *text, AppStep step);
/* Ends the step in progress. */
void app_history_seal(AppHistory *history);

/* @direction is -1 to undo and 1 to redo. */
gboolean app_history_can_move(const AppHistory *history, int direction);
void app_history_move(AppHistory *history, int direction);

/* Without @saved, no version counts as saved. */
void app_history_set_saved(AppHistory *history, gboolean saved);
/* Whether the text differs from the saved one: in any way, or by more than slider moves. */
gboolean app_history_is_changed(const AppHistory *history);
gboolean app_history_is_edited(const AppHistory *history);
