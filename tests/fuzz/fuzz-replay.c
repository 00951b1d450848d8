/* Runs a target without libFuzzer, on the tests' sample files and on seeded mutations of them. */
#include "fuzz.h"

#include <string.h>

#define MUTATIONS 400
#define MAX_BYTES_PER_FILE 300000 /* over all its mutations, so that figures take no longer */

static void
mutate(GRand *random, GString *text)
{
  const gsize at = g_rand_int_range(random, 0, text->len + 1);
  const gsize from = g_rand_int_range(random, 0, text->len + 1);
  const gsize length = g_rand_int_range(random, 1, 12);
  g_autofree char *piece = g_strndup(text->str + from, length);

  switch (g_rand_int_range(random, 0, 3)) {
  case 0:
    g_string_erase(text, at, MIN(length, text->len - at));
    break;
  case 1:
    g_string_insert(text, at, piece);
    break;
  default:
    g_string_insert_c(text, at, (char) g_rand_int_range(random, 0, 256));
  }
}

static void
test_mutations(void)
{
  const char *folder = g_test_get_filename(G_TEST_DIST, "model", "data", NULL);
  g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
  guint files = 0;

  for (const char *name; (name = g_dir_read_name(dir)) != NULL; files++) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(name));
    g_autofree char *bytes = NULL;
    gsize length = 0;

    g_assert_true(g_file_get_contents(path, &bytes, &length, NULL));
    for (guint i = 0; i < MUTATIONS && i * length < MAX_BYTES_PER_FILE; i++) {
      g_autoptr(GString) text = g_string_new_len(bytes, length);
      for (guint k = 0; k < i % 4; k++)
        mutate(random, text);
      LLVMFuzzerTestOneInput((const uint8_t *) text->str, text->len);
    }
  }
  g_assert_cmpuint(files, >, 0);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/fuzz/mutations", test_mutations);
  return g_test_run();
}
