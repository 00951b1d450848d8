/* Writes a file in one step. GLib's own ways fall back to overwriting in place, replace a symbolic
 * link, or name their temporary file in the error. */
#include "plot/plot-export.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

/* These give 0, or the errno of the failure. */

static int
write_and_close(int fd, GBytes *bytes, gboolean sync)
{
  gsize left;
  const char *data = g_bytes_get_data(bytes, &left);
  int failure = 0;

  while (left > 0 && !failure) {
    const gssize written = write(fd, data, left);
    if (written >= 0) {
      data += written;
      left -= written;
    } else if (errno != EINTR) {
      failure = errno;
    }
  }
  if (!failure && sync && fsync(fd) != 0 && errno != EINVAL)
    failure = errno;
  if (close(fd) != 0 && !failure)
    failure = errno;
  return failure;
}

static int
replace(const char *path, const GStatBuf *old, GBytes *bytes)
{
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *temporary = g_build_filename(folder, ".samscope-XXXXXX", NULL);
  const int fd = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);

  if (fd < 0)
    return errno;
  /* Some file systems keep no modes, which is no reason to fail. */
  if (old)
    (void) fchmod(fd, old->st_mode & 0777);

  int failure = write_and_close(fd, bytes, TRUE);
  if (!failure && g_rename(temporary, path) != 0)
    failure = errno;
  if (failure)
    g_unlink(temporary);
  return failure;
}

static int
write_path(const char *path, GBytes *bytes)
{
  GStatBuf old;

  if (g_stat(path, &old) != 0)
    return errno == ENOENT ? replace(path, NULL, bytes) : errno;
  if (!S_ISREG(old.st_mode)) {
    /* A pipe or a device is written to, not replaced. */
    const int fd = g_open(path, O_WRONLY | O_CLOEXEC, 0);
    return fd < 0 ? errno : write_and_close(fd, bytes, FALSE);
  }
  if (g_access(path, W_OK) != 0)
    return errno;

  char *target = realpath(path, NULL);
  const int failure = target ? replace(target, &old, bytes) : errno;
  free(target);
  return failure;
}

gboolean
plot_write_file(const char *path, GBytes *bytes, GError **error)
{
  const int failure = write_path(path, bytes);

  if (failure) {
    g_autofree char *name = g_filename_display_name(path);
    /* Translators: a file's name, and the system's reason. */
    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(failure), _("Cannot write “%s”: %s."),
                name, g_strerror(failure));
  }
  return !failure;
}
