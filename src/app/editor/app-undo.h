/* The versions of a text, for undo and redo, and which of them was saved. */
#pragma once

#include <glib.h>

typedef enum {
  APP_UNDO_TYPING, /* keys in quick succession are one step */
  APP_UNDO_EDIT,   /* a fix, a new frequency, a recovered text: always a step of its own */
  APP_UNDO_VALUE,  /* changes to one line in quick succession are one step */
  APP_UNDO_DRAG,   /* one step, until app_undo_seal() */
  APP_UNDO_VIEW,   /* no step: it is neither undone nor counted as a change */
} AppUndoStep;

typedef struct AppUndo AppUndo;

/* @text counts as saved. */
AppUndo *app_undo_new(const char *text);
void app_undo_free(AppUndo *undo);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(AppUndo, app_undo_free)

const char *app_undo_text(const AppUndo *undo);
void app_undo_record(AppUndo *undo, const char *text, AppUndoStep step);
/* Ends the step in progress. */
void app_undo_seal(AppUndo *undo);

/* @direction is -1 to undo and 1 to redo. */
gboolean app_undo_can_move(const AppUndo *undo, int direction);
void app_undo_move(AppUndo *undo, int direction);

/* Without @saved, no version counts as saved. */
void app_undo_set_saved(AppUndo *undo, gboolean saved);
/* Whether the text differs from the saved one: in any way, or by more than slider moves. */
gboolean app_undo_is_changed(const AppUndo *undo);
gboolean app_undo_is_edited(const AppUndo *undo);
