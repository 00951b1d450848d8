/* The file writer. Each test runs in an empty folder of its own. */
#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "base/base-file.h"

#define OTHER_USER 65534

typedef struct {
  char *folder;
} Fixture;

static void
set_up(Fixture *fixture, gconstpointer data)
{
  g_autofree char *folder = g_dir_make_tmp("samscope-XXXXXX", NULL);

  fixture->folder = realpath(folder, NULL);
  g_assert_no_errno(g_chdir(fixture->folder));
  g_assert_no_errno(g_chmod(".", 0777));
  umask(022);
}

static void
tear_down(Fixture *fixture, gconstpointer data)
{
  const char *argv[] = {"rm", "-r", fixture->folder, NULL};

  g_assert_no_errno(g_chdir("/"));
  g_assert_true(g_spawn_sync(NULL, (char **) argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL,
                             NULL, NULL, NULL));
  g_free(fixture->folder);
}

static void
assert_holds(const char *path, const char *expected)
{
  g_autofree char *text = NULL;

  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_assert_cmpstr(text, ==, expected);
}

static void
put(const char *path, const char *text)
{
  g_autoptr(GError) error = NULL;

  base_file_write(path, text, -1, &error);
  g_assert_no_error(error);
}

static void
assert_refused(const char *path, const char *text, int cause)
{
  g_autoptr(GError) error = NULL;

  g_assert_false(base_file_write(path, text, -1, &error));
  g_assert_nonnull(strstr(error->message, path));
  g_assert_nonnull(strstr(error->message, g_strerror(cause)));
}

static GStatBuf
status_of(const char *path)
{
  GStatBuf status;

  g_assert_no_errno(g_lstat(path, &status));
  return status;
}

static guint
count_files(void)
{
  g_autoptr(GDir) folder = g_dir_open(".", 0, NULL);
  guint count = 0;

  while (g_dir_read_name(folder))
    count++;
  return count;
}

static void
test_identity(Fixture *fixture, gconstpointer data)
{
  put("a", "the first text");
  g_assert_cmpint(status_of("a").st_mode & 0777, ==, 0644);
  g_assert_no_errno(g_chmod("a", 0664));
  g_assert_true(geteuid() != 0 || chown("a", OTHER_USER, OTHER_USER) == 0);

  const GStatBuf before = status_of("a");
  put("a", "second");
  assert_holds("a", "second");
  g_assert_cmpint(status_of("a").st_mode, ==, before.st_mode);
  g_assert_cmpint(status_of("a").st_uid, ==, before.st_uid);
  g_assert_cmpint(status_of("a").st_gid, ==, before.st_gid);
  /* It was replaced in one step. */
  g_assert_cmpint(status_of("a").st_ino, !=, before.st_ino);

  g_assert_no_errno(link("a", "b"));
  put("a", "a third, which is longer");
  assert_holds("b", "a third, which is longer");
  put("b", "short");
  assert_holds("a", "short");
  put("b", "");
  assert_holds("a", "");
  g_assert_cmpuint(count_files(), ==, 2);
}

static void
test_attributes(Fixture *fixture, gconstpointer data)
{
  char value[8] = "";

  put("a", "old");
  if (setxattr("a", "user.note", "kept", 4, 0) != 0) {
    g_test_skip("This file system has no extended attributes");
    return;
  }

  const GStatBuf before = status_of("a");
  put("a", "new");
  assert_holds("a", "new");
  g_assert_cmpint(status_of("a").st_ino, !=, before.st_ino);
  g_assert_cmpint(getxattr("a", "user.note", value, sizeof value - 1), ==, 4);
}

static void
test_links(Fixture *fixture, gconstpointer data)
{
  g_autofree char *beside = g_build_filename(fixture->folder, "far", "first", NULL);
  g_autofree char *behind = g_build_filename(fixture->folder, "far", "inner", "file", NULL);

  g_assert_no_errno(g_mkdir_with_parents("far/inner", 0777));
  g_assert_no_errno(symlink("far/inner", "sub"));
  g_assert_no_errno(symlink("inner/second", "far/first"));
  g_assert_no_errno(symlink(behind, "far/inner/second"));
  put("sub/../first", "through dangling links");
  assert_holds(behind, "through dangling links");
  put("sub/../first", "again");
  assert_holds(behind, "again");
  g_assert_true(S_ISLNK(status_of("far/first").st_mode) &&
                S_ISLNK(status_of("sub/second").st_mode));

  g_autofree char *named = base_file_locate("sub/../first", FALSE);
  g_autofree char *followed = base_file_locate("sub/../first", TRUE);
  g_assert_cmpstr(named, ==, beside);
  g_assert_cmpstr(followed, ==, behind);

  g_assert_no_errno(symlink("loop", "loop"));
  assert_refused("loop", "x", ELOOP);
}

static void
test_names(Fixture *fixture, gconstpointer data)
{
  g_autofree char *longest = g_strnfill(255, 'n'), *too_long = g_strnfill(256, 'n');

  put(longest, "one");
  put(longest, "two");
  assert_holds(longest, "two");
  assert_refused(too_long, "x", ENAMETOOLONG);
  assert_refused("", "x", ENOENT);
  assert_refused(".", "x", EISDIR);
  assert_refused("missing/", "x", ENOENT);
  assert_refused("missing/a", "x", ENOENT);
  assert_refused("/dev/full", "x", ENOSPC);
  g_assert_cmpuint(count_files(), ==, 1);
}

static void
test_permissions(Fixture *fixture, gconstpointer data)
{
  const uid_t user = geteuid();

  put("open", "old");
  put("locked", "old");
  g_assert_true(g_chmod("open", 0666) == 0 && g_chmod("locked", 0444) == 0);
  /* Nothing is closed to root. */
  g_assert_true(user != 0 || seteuid(OTHER_USER) == 0);
  put("open", "of another owner");
  assert_refused("locked", "new", EACCES);
  g_assert_no_errno(seteuid(user));
  g_assert_cmpint(status_of("open").st_uid, ==, user);
  assert_holds("open", "of another owner");
  assert_holds("locked", "old");

  g_assert_true(user != 0 || chown("open", OTHER_USER, OTHER_USER) == 0);
  g_assert_no_errno(g_chmod(".", 0555));
  g_assert_true(user != 0 || seteuid(OTHER_USER) == 0);
  put("open", "new");
  assert_refused("another", "new", EACCES);
  g_assert_no_errno(seteuid(user));
  g_assert_no_errno(g_chmod(".", 0777));
  assert_holds("open", "new");
}

/* The working folder is renamed during the writing, and then the one above it is closed. */
static void
test_working_folder(Fixture *fixture, gconstpointer data)
{
  const uid_t user = geteuid();

  g_assert_true(g_mkdir("first", 0777) == 0 && g_chmod("first", 0777) == 0);
  g_assert_no_errno(g_chdir("first"));
  g_assert_no_errno(symlink("a", "link"));

  g_autoptr(BaseFile) file = base_file_open("link", BASE_FILE_ORDINARY, NULL);
  g_assert_no_errno(g_rename("../first", "../second"));
  g_assert_true(base_file_append(file, "moved", -1) && base_file_finish(file, NULL));
  assert_holds("../second/a", "moved");

  g_assert_no_errno(g_chmod(fixture->folder, 0));
  g_assert_true(user != 0 || seteuid(OTHER_USER) == 0);
  put("b", "new");
  put("b", "again");
  g_assert_no_errno(seteuid(user));
  g_assert_no_errno(g_chmod(fixture->folder, 0777));
  assert_holds("b", "again");
}

static void
test_descriptor(Fixture *fixture, gconstpointer data)
{
  const int fd = g_open("log", O_CREAT | O_WRONLY, 0666);
  g_autofree char *path = g_strdup_printf("/dev/fd/%d", fd);

  g_assert_no_errno(symlink(path, "link"));
  g_assert_cmpint(write(fd, "1", 1), ==, 1);
  put(path, "2");
  put("link", "3");
  g_assert_cmpint(write(fd, "4", 1), ==, 1);
  close(fd);
  assert_holds("log", "1234");

  /* The link now dangles, and must not be taken for a file to come. */
  assert_refused("link", "5", EBADF);
  g_assert_true(S_ISLNK(status_of("link").st_mode));
}

/* A limit on the size of files stands in for a full disk. It sets in before the bytes are gathered,
 * and then after, when the old file has to grow. */
static void
test_full_disk(Fixture *fixture, gconstpointer data)
{
  struct rlimit usual;

  put("a", "old");
  g_assert_no_errno(link("a", "b"));
  g_autoptr(BaseFile) file = base_file_open("a", BASE_FILE_ORDINARY, NULL);
  g_autofree char *text = g_strnfill(1 << 16, 'x');
  g_assert_true(base_file_append(file, text, -1));

  getrlimit(RLIMIT_FSIZE, &usual);
  signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){5, usual.rlim_max});
  assert_refused("a", "much newer", EFBIG);
  assert_refused("c", "much newer", EFBIG);
  const gboolean finished = base_file_finish(file, NULL);
  setrlimit(RLIMIT_FSIZE, &usual);

  g_assert_false(finished);
  assert_holds("a", "old");
  g_assert_cmpuint(count_files(), ==, 2);
}

static void
test_interrupted(Fixture *fixture, gconstpointer data)
{
  int status = 0;

  put("a", "old");

  const pid_t child = fork();
  if (child == 0) {
    g_autofree char *text = g_strnfill(1 << 16, 'x');

    base_file_append(base_file_open("a", BASE_FILE_ORDINARY, NULL), text, -1);
    base_file_append(base_file_open("b", BASE_FILE_ORDINARY, NULL), text, -1);
    raise(SIGKILL);
  }
  g_assert_cmpint(waitpid(child, &status, 0), ==, child);
  g_assert_cmpint(WTERMSIG(status), ==, SIGKILL);
  assert_holds("a", "old");
  g_assert_cmpuint(count_files(), ==, 1);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add("/file/identity", Fixture, NULL, set_up, test_identity, tear_down);
  g_test_add("/file/attributes", Fixture, NULL, set_up, test_attributes, tear_down);
  g_test_add("/file/links", Fixture, NULL, set_up, test_links, tear_down);
  g_test_add("/file/names", Fixture, NULL, set_up, test_names, tear_down);
  g_test_add("/file/permissions", Fixture, NULL, set_up, test_permissions, tear_down);
  g_test_add("/file/working-folder", Fixture, NULL, set_up, test_working_folder, tear_down);
  g_test_add("/file/descriptor", Fixture, NULL, set_up, test_descriptor, tear_down);
  g_test_add("/file/full-disk", Fixture, NULL, set_up, test_full_disk, tear_down);
  g_test_add("/file/interrupted", Fixture, NULL, set_up, test_interrupted, tear_down);
  return g_test_run();
}
