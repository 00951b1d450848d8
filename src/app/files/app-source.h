/* An exploration that is ready to be opened, with where it comes from. */
#pragma once

#include "model/dde-setup.h"
#include "model/dde-xpp.h"

/* The file behind an exploration. Owns its fields. */
typedef struct {
  char *path;        /* absolute; NULL where there is no file */
  char *checksum;    /* of its bytes, as they were read or written */
  gboolean writable; /* it is a model's text, which Save may replace */
} AppOrigin;

void app_origin_clear(AppOrigin *origin);
void app_origin_copy(AppOrigin *to, const AppOrigin *from);
/* The checksum of the file as it is now, or NULL if it cannot be read. */
char *app_origin_read_checksum(const AppOrigin *origin);
/* Whether @path names, or links to, something that is not a model's text: a figure, say. */
gboolean app_path_is_foreign(const char *path);

/* Owns its fields. It has a setup, a text, or both. */
typedef struct {
  DdeSetup *setup;
  DdeSetup *defaults; /* for Reset, where they are not the setup; or NULL */
  char *text;         /* with a fault; the setup is then the last good one */
  AppOrigin origin;
  gboolean unsaved;
  gboolean is_new;       /* the template, to be edited */
  DdeXppImport *unclear; /* the user has yet to pick the fast frequency from this */
} AppSource;

AppSource *app_source_new(const DdeSetup *setup);
/* Reads a path or a built-in's name. A .dde file with a fault gives its text alone, and @error is
 * set as well. @fast is as for dde_xpp_import(). */
AppSource *app_source_read(const char *path_or_name, const char *fast, GError **error);
void app_source_free(AppSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(AppSource, app_source_free)

/* As a key file. Loading gives NULL for anything but such a file. */
char *app_source_to_record(const AppSource *source);
AppSource *app_source_load_record(const char *path);
