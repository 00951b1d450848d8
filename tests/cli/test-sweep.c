/* The commands sweep and merge. */
#include <glib/gstdio.h>
#include <string.h>

#include "cli-test.h"

#define MAP "toggle --vary B=0:8:5 --vary tau=0.25,0.5 --measure mean:x2"
#define BASINS                                                                                     \
  "el-nino --set Omega=1 --set B=0.525 --vary a=-2:2:4 --vary b=-2:2:3 --measure attractor"

typedef struct {
  char *path;
} Folder;

static void
folder_set_up(Folder *folder, gconstpointer data)
{
  folder->path = g_dir_make_tmp(NULL, NULL);
}

static void
folder_tear_down(Folder *folder, gconstpointer data)
{
  g_autoptr(GDir) dir = g_dir_open(folder->path, 0, NULL);

  for (const char *name; (name = g_dir_read_name(dir));) {
    g_autofree char *path = g_build_filename(folder->path, name, NULL);
    g_remove(path);
  }
  g_rmdir(folder->path);
  g_free(folder->path);
}

static void
test_columns(void)
{
  g_auto(CliResult) result = cli_test_run("sweep " MAP);
  g_autoptr(GPtrArray) rows = cli_result_rows(&result);

  g_assert_cmpint(result.code, ==, 0);
  g_assert_true(g_str_has_prefix(result.out, "B,tau,mean\n0,0.25,"));
  g_assert_cmpuint(rows->len, ==, 10);
  g_assert_cmpfloat(cli_test_number(rows, 3, 0), ==, 2);
  g_assert_cmpfloat(cli_test_number(rows, 3, 1), ==, 0.5);
  g_assert_nonnull(strstr(result.err, "every point within"));
}

/* A model's own sweep must not leak into one that the command line defines. */
static void
test_own_sweep(void)
{
  g_auto(CliResult) own = cli_test_run("sweep el-nino --measure final --until 1 --set B=2");
  g_auto(CliResult) given = cli_test_run("sweep el-nino --measure final --until 1 --set B=2 "
                                         "--vary a=-1.2:0.2:192 --vary b=-1.5:-0.7:128");

  g_assert_nonnull(strstr(own.err, "holds Omega at 1\n"));
  g_assert_null(strstr(own.err, "holds B"));
  g_assert_null(strstr(given.err, "holds"));
  g_assert_true(g_str_has_prefix(own.out, "a,b,final\n"));
  g_assert_false(g_str_equal(own.out, given.out));
}

static void
test_refusals(void)
{
  static const char *const cases[][2] = {
      {"toggle --vary C=0:1:3 --measure mean", "no parameter “C”"},
      {"toggle --vary B --measure mean", "NAME=FROM:TO:COUNT"},
      {"toggle --vary B=0:1 --measure mean", "FROM:TO:COUNT"},
      {"toggle --vary B=0:1:2.5 --measure mean", "whole number"},
      {"toggle --vary B=0:1:3:log --measure mean", "above 0"},
      {"toggle --vary B=1,2 --vary B=3 --measure mean", "varied twice"},
      {"toggle --vary B=0:1:4000 --vary A=0:1:4000 --measure mean", "the limit"},
      {"toggle --vary B=1 --vary A=1 --vary tau=1 --measure mean", "the most"},
      {"toggle --vary B=1,2", "needs a measure"},
      {"toggle --vary B=1,2 --measure median:x1", "not “median”"},
      {"toggle --vary B=1,2 --measure mean:z", "no variable “z”"},
      {"toggle --vary B=1,2 --measure q:x1", "whole slow period"},
      {"toggle --vary B=1,2 --measure q:x1 --until 300 --set A=0", "which is 0"},
      {"kapitza --vary B=1,2 --measure q", "slow frequency"},
      {"toggle --vary B=1,2 --measure mean --transient 2", "transient"},
      {"toggle --vary tau=-2,-1 --measure mean", "negative"},
      {"toggle --vary B=1,2 --measure mean --until 1e12", "too many steps"},
      {"toggle --vary B=1,2 --measure orbit", "once in each period"},
      {MAP " --family B=1,2", "varied already"},
      {MAP " --family A=0:1:65", "at most 64"},
      {MAP " --family A=1,2 --family beta=2,3", "one family"},
      {MAP " --carry sideways", "not “sideways”"},
      {"toggle --vary B=1,2 --measure growth --carry up", "start afresh"},
      {"kapitza --vary B=1,2 --measure q-theory", "slow frequency"},
      {MAP " --theory", "goes with the measure q"},
      {"toggle --vary B=1,2 --measure mean --carry up --shard 1/2", "waits for the one before"},
      {MAP " --shard 0/4", "K from 1 to N"},
      {MAP " --shard 5/4", "K from 1 to N"},
      {MAP " --shard 1/4 -o map.png", "written as CSV"},
      {MAP " --threads 0", "--threads"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *arguments = g_strconcat("sweep ", cases[i][0], NULL);
    cli_test_fails(arguments, 2, cases[i][1]);
  }
  cli_test_fails("sweep " MAP " -o /no/such/folder/map.csv", 1, "map.csv");
  cli_test_fails("merge", 2, "Name the shards");
  cli_test_fails("merge toggle.dde", 2, "not a shard");
}

static void
write_shard(const Folder *folder, const char *sweep, const char *shard, const char *name)
{
  g_auto(CliResult) result =
      cli_test_run("sweep %s --shard %s -o '%s/%s'", sweep, shard, folder->path, name);
  g_assert_cmpint(result.code, ==, 0);
}

static void
assert_merge_fails(const Folder *folder, const char *first, const char *second, const char *message)
{
  g_autofree char *arguments =
      g_strdup_printf("merge '%s/%s' '%s/%s'", folder->path, first, folder->path, second);
  cli_test_fails(arguments, 2, message);
}

static void
test_bad_shards(Folder *folder, gconstpointer data)
{
  g_autofree char *path = g_build_filename(folder->path, "3", NULL);
  g_autofree char *text = NULL;
  gsize length;

  write_shard(folder, MAP, "1/4", "1");
  write_shard(folder, MAP, "3/4", "3");
  write_shard(folder, MAP, "2/3", "thirds");
  write_shard(folder, MAP " --set alpha=2", "2/4", "other");
  assert_merge_fails(folder, "1", "3", "incomplete: 2/4, 4/4.");
  assert_merge_fails(folder, "1", "absent", "incomplete: 2/4, 3/4, 4/4.");
  assert_merge_fails(folder, "1", "thirds", "cut alike");
  assert_merge_fails(folder, "1", "other", "different sweeps");

  g_file_get_contents(path, &text, &length, NULL);
  g_file_set_contents(path, text, (gssize) length - 9, NULL);
  assert_merge_fails(folder, "1", "3", "incomplete: 2/4, 3/4, 4/4.");
}

/* There are more shards than the map has points, and they arrive in any order through one pipe. */
static void
test_parallel(Folder *folder, gconstpointer sweep)
{
  g_autofree char *parallel = g_find_program_in_path("parallel");
  g_autofree char *script = g_strdup_printf(
      "seq 11 | HOME=\"$1\" parallel --will-cite -q -j 3 \"$SAMSCOPE_CLI\" sweep %s --shard {}/11 "
      "| \"$SAMSCOPE_CLI\" merge -; rm -rf \"$1/.parallel\"",
      (const char *) sweep);
  const char *argv[] = {"sh", "-c", script, "sh", folder->path, NULL};
  g_autofree char *merged = NULL;

  if (parallel == NULL) {
    g_test_skip("GNU parallel is not installed");
    return;
  }

  g_auto(CliResult) whole = cli_test_run("sweep %s", (const char *) sweep);
  g_assert_true(g_spawn_sync(folder->path, (char **) argv, NULL,
                             G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, &merged,
                             NULL, NULL, NULL));
  g_assert_cmpint(whole.code, ==, 0);
  g_assert_cmpstr(merged, ==, whole.out);
}

/* A merged picture is the whole's, and opening it runs the same sweep. */
static void
test_pictures(Folder *folder, gconstpointer sweep)
{
  const char *path = folder->path;

  write_shard(folder, sweep, "1/2", "1");
  write_shard(folder, sweep, "2/2", "2");

  g_auto(CliResult) merged =
      cli_test_run("merge '%s/2' '%s/1' -o '%s/merged.svg'", path, path, path);
  g_auto(CliResult) drawn = cli_test_run("sweep %s -o '%s/whole.svg'", (const char *) sweep, path);
  g_auto(CliResult) whole = cli_test_run("sweep %s", (const char *) sweep);
  g_auto(CliResult) reopened = cli_test_run("sweep '%s/merged.svg'", path);

  g_assert_cmpint(merged.code, ==, 0);
  g_assert_cmpint(drawn.code, ==, 0);
  g_assert_cmpint(whole.code, ==, 0);
  g_assert_cmpstr(reopened.out, ==, whole.out);
}

static void
test_names_in_headers(void)
{
  g_autofree char *folder = g_dir_make_tmp("samscope-XXXXXX", NULL);
  g_autofree char *model = g_build_filename(folder, "m.dde", NULL);
  g_autofree char *shard = g_build_filename(folder, "shard.csv", NULL);
  const char *text = "x' = -q*x + sweep + A*sin(omega*t)\nstart x = 0\nuntil 20\n"
                     "param q = 1\nparam sweep = 0\nparam A = 1\nparam omega = 1\n";
  const char *sweep = "--vary q=1,2 --vary sweep=0,1 --measure q";

  g_assert_true(g_file_set_contents(model, text, -1, NULL));

  g_auto(CliResult) whole = cli_test_run("sweep '%s' %s", model, sweep);
  g_auto(CliResult) part = cli_test_run("sweep '%s' %s --shard 1/1", model, sweep);
  g_assert_true(g_str_has_prefix(whole.out, "q,sweep,q.1\n"));
  g_assert_true(g_str_has_prefix(part.out, "q,sweep,q.1,point,state,shard,sweep.1\n"));

  /* Format version 1 repeats the names. */
  for (guint version = 0; version < 2; version++) {
    g_autofree char *csv = version == 0 ? g_strdup(part.out)
                                        : g_strconcat("q,sweep,q,point,state,shard,sweep",
                                                      strchr(part.out, '\n'), NULL);

    g_assert_true(g_file_set_contents(shard, csv, -1, NULL));
    g_auto(CliResult) merged = cli_test_run("merge '%s'", shard);
    g_assert_cmpstr(merged.out, ==, whole.out);
  }
  g_assert_true(g_unlink(model) == 0 && g_unlink(shard) == 0 && g_rmdir(folder) == 0);
}

/* The file is from an earlier release, and is never written anew. */
static void
test_saved_shards(void)
{
  g_auto(CliResult) merged = cli_test_run(
      "merge '%s'", g_test_get_filename(G_TEST_DIST, "data", "saved-shards.csv", NULL));

  g_assert_cmpint(merged.code, ==, 0);
  g_assert_cmpstr(merged.out, ==, "a,attractor\n-1,0\n0.5,1\n2,1\n");
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/sweep/columns", test_columns);
  g_test_add_func("/sweep/own-sweep", test_own_sweep);
  g_test_add_func("/sweep/refusals", test_refusals);
#define ADD(path, data, test) g_test_add(path, Folder, data, folder_set_up, test, folder_tear_down)
  ADD("/merge/bad-shards", NULL, test_bad_shards);
  ADD("/merge/parallel/map", MAP, test_parallel);
  ADD("/merge/parallel/basins", BASINS, test_parallel);
  ADD("/merge/pictures/map", MAP, test_pictures);
  ADD("/merge/pictures/basins", BASINS, test_pictures);
  ADD("/merge/pictures/curve", "toggle --vary Omega=10:1e3:9:log --measure amplitude",
      test_pictures);
  g_test_add_func("/merge/saved-shards", test_saved_shards);
  g_test_add_func("/cli/sweep/names-in-headers", test_names_in_headers);
  return g_test_run();
}
