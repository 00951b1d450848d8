/* The files that the desktop reads, checked by the desktop's own tools, and the translations. */
#include <gio/gio.h>
#include <string.h>

static char *
project_file(const char *root, const char *name)
{
  return g_build_filename(g_getenv(root), "..", name, NULL);
}

static void
assert_succeeds(const char *const *argv)
{
  g_autofree char *program = g_find_program_in_path(argv[0]);
  g_autofree char *out = NULL, *err = NULL;
  int status;

  if (program == NULL) {
    g_test_skip_printf("%s is not installed", argv[0]);
    return;
  }
  g_assert_true(g_spawn_sync(NULL, (char **) argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &out,
                             &err, &status, NULL));
  if (status != 0)
    g_printerr("%s%s", out, err);
  g_assert_cmpint(status, ==, 0);
}

static void
test_desktop_file(void)
{
  g_autofree char *path = project_file("G_TEST_BUILDDIR", "data/desktop/" APP_ID ".desktop");
  assert_succeeds((const char *[]){"desktop-file-validate", path, NULL});
}

static void
test_metainfo(void)
{
  g_autofree char *path = project_file("G_TEST_BUILDDIR", "data/desktop/" APP_ID ".metainfo.xml");
  g_autofree char *text = NULL;

  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_assert_nonnull(strstr(text, "<release version=\"" PACKAGE_VERSION "\""));
  assert_succeeds((const char *[]){"appstreamcli", "validate", "--no-net", path, NULL});
}

static void
test_mime_types(void)
{
  g_autofree char *path = project_file("G_TEST_BUILDDIR", "data/desktop/" APP_ID ".xml");
  const char *script =
      "set -e; d=$(mktemp -d); trap 'rm -r \"$d\"' EXIT; mkdir \"$d/packages\"; cp \"$0\" "
      "\"$d/packages\"; "
      "update-mime-database \"$d\"; grep -q 'text/x-samscope-model:[*].dde' \"$d/globs2\"";

  assert_succeeds((const char *[]){"sh", "-c", script, path, NULL});
}

static void
test_translations(void)
{
  g_autofree char *path = project_file("G_TEST_SRCDIR", "po/update");
  assert_succeeds((const char *[]){path, "--check", NULL});
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/desktop/desktop-file", test_desktop_file);
  g_test_add_func("/desktop/metainfo", test_metainfo);
  g_test_add_func("/desktop/mime-types", test_mime_types);
  g_test_add_func("/desktop/translations", test_translations);
  return g_test_run();
}
