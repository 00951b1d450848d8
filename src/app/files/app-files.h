/* Opening and saving for a window, with the questions that guard unsaved work.
 *
 * Actions: win.new, win.open, win.open-model(s: a path or a built-in's name), win.open-uri(s),
 * win.save, win.save-as, win.reload, win.import-warnings, win.recover, win.discard-recovery
 */
#pragma once

#include "app/editor/app-editor.h"
#include "app/files/app-document.h"

void app_files_attach(AppWindow *window, AppEditor *editor);
/* Opens @model (a path or a built-in's name), or with NULL what the last run left, and from then
 * on keeps the journal. */
void app_files_start(AppWindow *window, const char *model);

AppDocument *app_files_get_document(AppWindow *window);
