/* The one way to write a file: whole, or not at all.
 *
 * Links are followed, and a file keeps its mode, its owner, its attributes and its other names. A
 * device, a pipe or an open descriptor such as /dev/stdout is written to as the bytes come. Errors
 * are G_FILE_ERROR, and name the file and the cause.
 */
#pragma once

#include <glib.h>

/* The mode of a new file, before the umask. */
typedef enum {
  BASE_FILE_ORDINARY = 0666,
  BASE_FILE_PRIVATE = 0600,
} BaseFileMode;

typedef struct BaseFile BaseFile;

/* Fails at once if @path cannot be written. NULL is standard output. */
BaseFile *base_file_open(const char *path, BaseFileMode mode, GError **error);
/* A @length of -1 is up to a NUL. FALSE once writing has failed: base_file_finish() says why. */
gboolean base_file_append(BaseFile *file, const void *bytes, gssize length);
/* Until this succeeds the folder is as it was, also if the process is killed before. */
gboolean base_file_finish(BaseFile *file, GError **error);
void base_file_free(BaseFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BaseFile, base_file_free)

/* All of the above, for an ordinary file. */
gboolean base_file_write(const char *path, const void *bytes, gssize length, GError **error);

/* @path made absolute as the system reads it: ".." after a link leaves the folder that the link
 * leads to. With @follow, links in the last place are followed too, even to a file to come. */
char *base_file_locate(const char *path, gboolean follow);
