#include "figure-test.h"

#include <string.h>

#include "model/dde-open.h"

DdeSetup *
test_setup(const char *model, const char *changes)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(DdeModel) opened = strchr(model, '=') ? dde_model_parse(model, -1, "test", &error)
                                                  : dde_model_open(model, &error);
  g_auto(GStrv) list = g_strsplit(changes, " ", -1);

  g_assert_no_error(error);

  DdeSetup *setup = dde_setup_new(opened);
  for (char **change = list; *change; change++) {
    g_autoptr(DdeSetup) old = setup;
    setup = g_str_has_prefix(*change, "until=")
                ? dde_setup_with_until(old, g_ascii_strtod(*change + strlen("until="), NULL))
                : dde_setup_with_assignment(old, *change, &error);
    g_assert_no_error(error);
  }
  return setup;
}

StudyRun *
test_run(const char *model, const char *changes)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(DdeSetup) setup = test_setup(model, changes);
  StudyRun *run = study_run_solve(setup, NULL, &error);

  g_assert_no_error(error);
  return run;
}

Figure *
test_figure(const StudyRun *run, FigureKind kind)
{
  return figure_trajectory_new(run, &(FigureTrajectory){.kind = kind}, NULL, 0);
}
