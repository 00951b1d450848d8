#include "sweep-test.h"

DdeSetup *
sweep_test_setup(const char *model, const char *settings, const char *options)
{
  DdeSetup *setup = support_setup(model, settings);
  g_auto(GStrv) items = g_strsplit(options, " ", -1);

  for (char **item = items; *item; item++) {
    g_auto(GStrv) parts = g_strsplit(*item, "=", 2);
    g_autofree char *key = g_strconcat("sweep.", parts[0], NULL);
    g_autoptr(DdeSetup) before = setup;

    setup = dde_setup_with_option(before, key, parts[1]);
  }
  return setup;
}

StudySweep *
sweep_test_new(const char *model, const char *settings, const char *options)
{
  g_autoptr(DdeSetup) setup = sweep_test_setup(model, settings, options);
  g_autoptr(GError) error = NULL;
  StudySweep *sweep = study_sweep_new(setup, &error);

  g_assert_no_error(error);
  return sweep;
}

StudySweepResult *
sweep_test_run(const char *model, const char *settings, const char *options)
{
  g_autoptr(StudySweep) sweep = sweep_test_new(model, settings, options);
  g_autoptr(GError) error = NULL;
  StudySweepResult *result = study_sweep_run(sweep, NULL, &error);

  g_assert_no_error(error);
  return result;
}

char *
sweep_test_csv(const StudySweepResult *result)
{
  GString *csv = g_string_new(NULL);

  study_sweep_write_csv(result, csv);
  return g_string_free(csv, FALSE);
}

char *
sweep_test_warnings(const StudySweepResult *result)
{
  g_auto(GStrv) warnings = study_sweep_list_warnings(result);

  return g_strjoinv("\n", warnings);
}

void
sweep_test_assert_merges(const StudySweepResult *whole, guint n_shards)
{
  g_autoptr(StudyMerge) merge = study_merge_new();
  g_autoptr(GError) error = NULL;

  /* The first shard comes twice. */
  for (guint k = 0; k <= n_shards; k++) {
    const StudySweepOptions options = {.threads = 1, .shard = k % n_shards, .n_shards = n_shards};
    g_autoptr(StudySweepResult) part = study_sweep_run(whole->sweep, &options, &error);
    g_autoptr(GString) csv = g_string_new(NULL);

    g_assert_no_error(error);
    study_sweep_write_shard(part, options.shard, n_shards, csv);
    study_merge_add(merge, csv->str, "shard", &error);
    g_assert_no_error(error);
    if (k == 0)
      g_assert_null(study_merge_finish(merge, NULL));
  }

  g_autoptr(StudySweepResult) merged = study_merge_finish(merge, &error);
  g_assert_no_error(error);

  char *texts[] = {sweep_test_csv(merged), sweep_test_csv(whole), sweep_test_warnings(merged),
                   sweep_test_warnings(whole)};
  g_assert_cmpstr(texts[0], ==, texts[1]);
  g_assert_cmpstr(texts[2], ==, texts[3]);
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(texts[i]);
}
