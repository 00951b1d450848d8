/* A draft and the file behind it, which is watched for changes.
 *
 * Signals:
 *   changed ()    anything that the getters tell
 *   replaced ()   another exploration took the place of this one, or it was saved
 *   outdated ()   the file changed on disk
 */
#pragma once

#include "app/editor/app-draft.h"
#include "app/files/app-source.h"

#define APP_TYPE_DOCUMENT (app_document_get_type())
G_DECLARE_FINAL_TYPE(AppDocument, app_document, APP, DOCUMENT, GObject)

AppDocument *app_document_new(AppDraft *draft);

void app_document_open(AppDocument *self, const AppSource *source);
/* The same for a bare setup. If the setup on show now is opened again later, as it is after a
 * lesson, it gets its file and its text back. */
void app_document_open_setup(AppDocument *self, const DdeSetup *setup);
/* What would open the document as it is now. */
AppSource *app_document_to_source(AppDocument *self);
/* Writes the exploration in one step. @path becomes its file. */
gboolean app_document_save(AppDocument *self, const char *path, GError **error);

const AppOrigin *app_document_get_origin(AppDocument *self);
/* The file's name for display, or the model's title. */
char *app_document_get_name(AppDocument *self);
/* Whether there is work to lose: any change to a file that Save would write, and else typing. */
gboolean app_document_is_unsaved(AppDocument *self);
/* Whether the file holds something else than it did when it was read or written. */
gboolean app_document_is_outdated(AppDocument *self);
