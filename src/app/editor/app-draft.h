/* The text of the exploration, kept in step with the session both ways, under one undo.
 *
 * A text that reads without a fault becomes the session's model. One with a fault leaves the
 * session on the last good model, whose slider moves still reach the text. The view stays out of
 * the text, except for the `option` lines that it has already, and is never undone.
 *
 * Signals:
 *   changed ()   the text, the fault or what can be undone changed
 *   opened ()    someone else opened another exploration in the session, and the text is now that
 */
#pragma once

#include "app/core/app-session.h"
#include "app/editor/app-undo.h"

#define APP_TYPE_DRAFT (app_draft_get_type())
G_DECLARE_FINAL_TYPE(AppDraft, app_draft, APP, DRAFT, GObject)

AppDraft *app_draft_new(AppSession *session);
AppSession *app_draft_get_session(AppDraft *self);

/* Opens @setup in the session, and forgets what could be undone. @text, unless NULL, takes the
 * place of its text. Without a @setup the draft is detached: the session goes on with the
 * exploration before until @text reads. @name stands in for a missing title. */
void app_draft_open(AppDraft *self, const DdeSetup *setup, const char *text, const char *name);
gboolean app_draft_is_detached(AppDraft *self);
void app_draft_set_name(AppDraft *self, const char *name);

/* Lent until the next "changed". */
const char *app_draft_get_text(AppDraft *self);
const AppUndo *app_draft_get_undo(AppDraft *self);
/* Of the text as it was last read, or NULL. */
const DdeDiagnostic *app_draft_get_fault(AppDraft *self);
/* Whether the text has been read since it last changed. */
gboolean app_draft_is_read(AppDraft *self);

/* Takes a typed text, and reads it once the keys pause. */
void app_draft_type(AppDraft *self, const char *text);
/* Reads the text now, if that is still to do. */
void app_draft_flush(AppDraft *self);
/* Takes a text as one step, and reads it at once. */
void app_draft_edit(AppDraft *self, const char *text);
/* Undoes (-1) or redoes (1) a step, if there is one. */
void app_draft_move(AppDraft *self, int direction);

/* What a file should hold: the whole exploration, or the text as it is while it has a fault. */
char *app_draft_to_file_text(AppDraft *self);
void app_draft_set_saved(AppDraft *self, gboolean saved);
