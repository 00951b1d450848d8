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
