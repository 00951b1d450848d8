/* Lists as text. */
#include "base/base-text.h"

static void
test_split(void)
{
  g_auto(GStrv) items = base_split_list(" 1, max(2, min(3, 4)) ,,x");
  g_auto(GStrv) empty = base_split_list("");

  g_assert_cmpstrv(items, ((const char *[]){"1", "max(2, min(3, 4))", "", "x", NULL}));
  g_assert_cmpstrv(empty, ((const char *[]){"", NULL}));
}

static void
test_join(void)
{
  static const char *const words[] = {"a", "b", "c", NULL};
  g_autofree char *three = base_join_words(words, FALSE), *two = base_join_words(words + 1, TRUE);
  g_autofree char *one = base_join_words(words + 2, TRUE), *none = base_join_words(words + 3, TRUE);

  g_assert_cmpstr(three, ==, "a, b or c");
  g_assert_cmpstr(two, ==, "b and c");
  g_assert_cmpstr(one, ==, "c");
  g_assert_cmpstr(none, ==, "");
}

static void
test_header(void)
{
  g_autoptr(GString) csv = g_string_new("k,t,Q,q,k,q");

  base_csv_end_header(csv);
  g_assert_cmpstr(csv->str, ==, "k,t,Q,q,k.1,q.1\n");
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/text/split", test_split);
  g_test_add_func("/text/join", test_join);
  g_test_add_func("/text/header", test_header);
  return g_test_run();
}
