/* The editor beside the plot: the draft's text, its fault, and the language in brief.
 *
 * Actions: win.editor (whether it is on show), win.undo, win.redo
 */
#pragma once

#include "app/editor/app-draft.h"
#include "app/window/app-window.h"

#define APP_TYPE_EDITOR (app_editor_get_type())
G_DECLARE_FINAL_TYPE(AppEditor, app_editor, APP, EDITOR, GtkBox)

/* Adds the editor, hidden, with its button, actions and shortcuts. The window owns it. */
AppEditor *app_editor_attach(AppWindow *window);

AppDraft *app_editor_get_draft(AppEditor *self);
/* What is being edited, and where it stands, as plain text. */
void app_editor_set_caption(AppEditor *self, const char *name, const char *state);
/* Shows the editor with the cursor on the fault, or else at the end of the first equation. */
void app_editor_present(AppEditor *self);
