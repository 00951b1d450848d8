/* What the files of this folder share. */
#pragma once

#include "app/files/app-files.h"
#include "app/files/app-journal.h"
#include "app/widgets/app-notice.h"

typedef struct AppFiles AppFiles;
typedef void (*AppFilesStep)(AppFiles *files);
typedef void (*AppFilesChosen)(AppFiles *files, const char *path);

/* Lives as long as its window. Questions are modal, so one thing at a time awaits an answer. */
struct AppFiles {
  AppWindow *window; /* borrowed, as are the other widgets */
  AppEditor *editor;
  AppNotice *notice;          /* about the document */
  AppNotice *recovery_notice; /* about the orphan */

  AppDocument *document;
  AppJournal *journal; /* NULL until app_files_start() */
  AppSource *orphan;   /* unsaved work on offer */
  DdeModel *imported;  /* for its warnings */

  GObject *question;
  GtkFileChooserNative *chooser;
  AppSource *incoming;
  char *target;      /* the path to save to, once that is confirmed */
  AppFilesStep then; /* what goes on when the unsaved work is dealt with */
};

/* app-files.c */
gboolean app_files_is_asking(const AppFiles *files);
/* Waits on @alert, from app_alert(). @answered takes (files, response, alert). */
void app_files_ask(AppFiles *files, GObject *alert, GCallback answered);

/* app-opening.c. The first takes @source. */
void app_files_open_source(AppFiles *files, AppSource *source);
/* Returns the error that was shown, or NULL. @fast is as for dde_xpp_import(). */
GError *app_files_open(AppFiles *files, const char *path_or_name, const char *fast);
void app_files_open_setup(AppFiles *files, const DdeSetup *setup);
void app_files_resume(AppFiles *files, const char *model);
void app_files_recover(AppFiles *files);
void app_files_discard_recovery(AppFiles *files);

/* app-import.c */
void app_files_ask_fast(AppFiles *files, const AppSource *source);
void app_files_announce_import(AppFiles *files, const DdeModel *model);
void app_files_show_import_warnings(AppFiles *files);

/* app-saving.c. Each calls @then, which may be NULL, unless it is cancelled or fails. */
void app_files_guard(AppFiles *files, AppFilesStep then);
void app_files_save(AppFiles *files, AppFilesStep then);
void app_files_save_as(AppFiles *files, AppFilesStep then);

/* app-chooser.c */
void app_files_choose(AppFiles *files, GtkFileChooserAction action, AppFilesChosen chosen);
