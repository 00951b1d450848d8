/* The bytes gather in a file that has no name, so an interrupted run leaves nothing behind. That
 * file then takes the place of the old one, or is copied into it if it cannot pass for it. */
#include "base/base-file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>
#else
#define O_TMPFILE O_DIRECTORY /* which fails */
#define flistxattr(...) 0
#define fgetxattr(...) 0
#define fsetxattr(...) 0
#endif

#define MAX_LINKS 40

struct BaseFile {
  FILE *stream;
  char *name;   /* for messages */
  char *target; /* with links followed; NULL when the stream is the destination itself */
  BaseFileMode mode;
  int failure; /* the first errno */
};

/* NULL if there is none, or one above it is closed to us. */
static char *
real_folder(const char *path)
{
  g_autofree char *folder = g_path_get_dirname(path);
  return realpath(folder, NULL);
}

/* Such a name is a link, but stands for an open file with its own position. */
static gboolean
is_descriptor(const char *path)
{
  g_autofree char *folder = real_folder(path);
  return folder != NULL && g_pattern_match_simple("/proc/*/fd", folder);
}

/* A relative path stays so, as the working folder may be renamed or lie in a closed one. */
static char *
follow_links(const char *path, guint most)
{
  g_autofree char *link = most > 0 && !is_descriptor(path) ? g_file_read_link(path, NULL) : NULL;
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *next = g_build_filename(link && *link == '/' ? "/" : folder, link, NULL);

  return link ? follow_links(next, most - 1) : g_strdup(path);
}

char *
base_file_locate(const char *path, gboolean follow)
{
  g_autofree char *current = g_get_current_dir();
  g_autofree char *given = g_build_filename(*path == '/' ? "/" : current, path, NULL);
  g_autofree char *target = follow_links(given, follow ? MAX_LINKS : 0);
  g_autofree char *folder = real_folder(target);

  return folder ? g_build_filename(folder, strrchr(target, '/'), NULL) : g_strdup(target);
}

/* Leaves errno alone. */
static void
close_if_open(int fd)
{
  const int before = errno;

  if (fd >= 0)
    close(fd);
  errno = before;
}

/* Short, as the target's own name may be as long as a name can be. */
static char *
new_name_in(const char *folder)
{
  g_autofree char *id = g_uuid_string_random();
  return g_strconcat(folder, "/.samscope-", id, NULL);
}

static int
open_unnamed(const char *folder, BaseFileMode mode)
{
  g_autofree char *name = new_name_in(folder);
  int fd = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, mode);

  /* Network and FAT file systems have no such files. */
  if (fd < 0 && (fd = open(name, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, BASE_FILE_PRIVATE)) >= 0)
    unlink(name);
  return fd;
}

static int
open_path(BaseFile *self, const char *path)
{
  g_autofree char *target = follow_links(path, MAX_LINKS);
  g_autofree char *folder = g_path_get_dirname(target), *name = g_path_get_basename(target);
  g_autofree char *real = real_folder(target), *own = realpath("/proc/self/fd", NULL);
  guint64 number;
  struct stat old;

  if (own != NULL && g_strcmp0(real, own) == 0 &&
      g_ascii_string_to_unsigned(name, 10, 0, G_MAXINT, &number, NULL))
    return fcntl((int) number, F_DUPFD_CLOEXEC, 0);

  int fd = open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC | (is_descriptor(target) ? O_APPEND : 0));
  const gboolean exists = fd >= 0;

  if (exists ? is_descriptor(target) || fstat(fd, &old) != 0 || !S_ISREG(old.st_mode)
             : errno != ENOENT || *path == '\0')
    return fd;
  close_if_open(fd);
  self->target = g_steal_pointer(&target);
  fd = open_unnamed(folder, self->mode);
  return fd < 0 && exists ? open_unnamed(g_get_tmp_dir(), BASE_FILE_PRIVATE) : fd;
}

static gboolean
check(BaseFile *self, gboolean succeeded, GError **error)
{
  if (!succeeded && self->failure == 0)
    self->failure = errno;
  if (self->failure != 0)
    /* Translators: a file's name, and the system's reason. */
    g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(self->failure),
                _("Could not write %s: %s."), self->name, g_strerror(self->failure));
  return self->failure == 0;
}

BaseFile *
base_file_open(const char *path, BaseFileMode mode, GError **error)
{
  g_autoptr(BaseFile) self = g_new0(BaseFile, 1);

  self->name = path ? g_filename_display_name(path) : g_strdup(_("standard output"));
  self->mode = mode;

  const int fd = path ? open_path(self, path) : fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  if (fd >= 0 && (self->stream = fdopen(fd, "w")) == NULL)
    close_if_open(fd);
  return check(self, self->stream != NULL, error) ? g_steal_pointer(&self) : NULL;
}

gboolean
base_file_append(BaseFile *file, const void *bytes, gssize length)
{
  const gsize size = length < 0 ? strlen(bytes) : (gsize) length;

  return check(file, size == 0 || fwrite(bytes, 1, size, file->stream) == size, NULL);
}

static gboolean
reach_disk(int fd)
{
  return fsync(fd) == 0 || errno == EINVAL;
}

/* Bytes @start to @end, each to the same place. */
static gboolean
copy(int from, int to, off_t start, off_t end)
{
  char buffer[1 << 16];

  for (gssize count; start < end; start += count) {
    count = pread(from, buffer, MIN((off_t) sizeof buffer, end - start), start);
    if (count <= 0 || (count = pwrite(to, buffer, count, start)) <= 0)
      return FALSE;
  }
  return reach_disk(to);
}

/* Whether @fd can be made to pass for @old. An access list is one of the extended attributes. */
static gboolean
imitate(int fd, int old)
{
  char names[1 << 12], value[1 << 12];
  const gssize size = flistxattr(old, names, sizeof names);
  struct stat status;

  errno = EPERM;
  if (fstat(old, &status) != 0 || status.st_nlink > 1 ||
      fchown(fd, status.st_uid, status.st_gid) != 0)
    return FALSE;
  for (gssize at = 0; at < size; at += strlen(names + at) + 1) {
    const gssize length = fgetxattr(old, names + at, value, sizeof value);
    if (length < 0 || fsetxattr(fd, names + at, value, length, 0) != 0)
      return FALSE;
  }
  return flistxattr(fd, NULL, 0) == size && fchmod(fd, status.st_mode & 07777) == 0;
}

/* @old is -1 where there is no file yet. */
static gboolean
replace(const BaseFile *self, int fresh, off_t size, int old)
{
  g_autofree char *folder = g_path_get_dirname(self->target);
  g_autofree char *name = new_name_in(folder);
  g_autofree char *handle = g_strdup_printf("/proc/self/fd/%d", fresh);
  struct stat own;
  gboolean done = (old < 0 || imitate(fresh, old)) && reach_disk(fresh) && fstat(fresh, &own) == 0;

  /* A file that once had a name cannot be given another, or on NFS has kept one, and is private. */
  if (done &&
      (own.st_nlink > 0 || linkat(AT_FDCWD, handle, AT_FDCWD, name, AT_SYMLINK_FOLLOW) != 0)) {
    const int fd = open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC,
                        old < 0 ? self->mode : BASE_FILE_PRIVATE);

    done = fd >= 0 && copy(fresh, fd, 0, size) && (old < 0 || imitate(fd, old));
    close_if_open(fd);
  }
  if (done && rename(name, self->target) == 0)
    return TRUE;

  const int cause = errno;
  unlink(name);
  errno = cause;
  return FALSE;
}

/* What makes the file longer goes first, so that a full disk shows before a byte is lost. */
static gboolean
overwrite(int fresh, off_t size, int old)
{
  const off_t before = lseek(old, 0, SEEK_END);

  if (copy(fresh, old, before, size))
    return copy(fresh, old, 0, MIN(before, size)) && ftruncate(old, size) == 0;

  const int cause = errno;
  if (ftruncate(old, before) == 0)
    errno = cause;
  return FALSE;
}

static gboolean
commit(const BaseFile *self)
{
  const int fresh = fileno(self->stream);
  const off_t size = lseek(fresh, 0, SEEK_END);
  const int old = open(self->target, O_WRONLY | O_CLOEXEC);
  sigset_t all, usual;

  if (old < 0 && errno != ENOENT)
    return FALSE;

  /* Ctrl+C waits until the file is whole. */
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &usual);
  const gboolean done =
      replace(self, fresh, size, old) || (old >= 0 && errno != ENOSPC && errno != EDQUOT &&
                                          errno != EIO && overwrite(fresh, size, old));
  pthread_sigmask(SIG_SETMASK, &usual, NULL);
  close_if_open(old);
  return done;
}

gboolean
base_file_finish(BaseFile *file, GError **error)
{
  return check(file,
               file->failure == 0 && fflush(file->stream) == 0 && (!file->target || commit(file)),
               error);
}

void
base_file_free(BaseFile *file)
{
  g_clear_pointer(&file->stream, fclose);
  g_free(file->name);
  g_free(file->target);
  g_free(file);
}

gboolean
base_file_write(const char *path, const void *bytes, gssize length, GError **error)
{
  g_autoptr(BaseFile) file = base_file_open(path, BASE_FILE_ORDINARY, error);

  if (file != NULL)
    base_file_append(file, bytes, length);
  return file != NULL && base_file_finish(file, error);
}
