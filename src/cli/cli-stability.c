#include <glib/gi18n.h>
#include <string.h>

#include "base/base-text.h"
#include "cli/cli-commands.h"
#include "cli/cli-progress.h"
#include "cli/cli-target.h"
#include "figure/stability/figure-stability.h"

typedef struct {
  GStrv axes;
  char *view;
  char *variable;
} Given;

/* Numbers are the exponents unless a flag says otherwise, whatever view the model was saved in. */
static DdeSetup *
choose(const DdeSetup *opened, const Given *given, gboolean picture, GError **error)
{
  g_autoptr(DdeSetup) setup = dde_setup_ref(opened);
  g_autofree char *views = base_join_words(study_stability_views, FALSE);
  const char *branches = study_stability_views[STUDY_STABILITY_BRANCHES];
  const char *view = given->view ? given->view : given->axes ? branches : NULL;

  if (view && !g_strv_contains(study_stability_views, view))
    dde_refuse(error, _("--view takes %s, not “%s”."), views, view);
  else if (given->axes && given->axes[1])
    dde_refuse(error, _("--vary: branches follow one parameter. For a chart over two, use “sweep "
                        "--measure growth”."));
  else if (given->axes && g_strcmp0(view, branches) != 0)
    dde_refuse(error, _("--vary applies to the branches only."));
  else if (given->variable)
    dde_model_need_variable(setup->model, given->variable, error);
  if (*error)
    return NULL;

  if (view || !picture)
    dde_setup_put_option(&setup, DDE_OPTION_STABILITY_VIEW, view);
  if (given->axes) {
    dde_setup_put_option(&setup, DDE_OPTION_STABILITY_X, given->axes[0]);
    dde_setup_put_option(&setup, DDE_OPTION_STABILITY_RANGES, NULL);
  }
  if (given->variable)
    dde_setup_put_option(&setup, DDE_OPTION_STABILITY_VARIABLE, given->variable);
  return g_steal_pointer(&setup);
}

static void
report(const StudyStability *stability)
{
  g_autofree char *verdict = study_stability_verdict(stability);
  g_auto(GStrv) notes = study_stability_list_notes(stability);
  g_auto(GStrv) warnings = study_stability_list_warnings(stability);

  cli_note(verdict);
  for (char **note = notes; *note; note++)
    cli_note(*note);
  for (char **warning = warnings; *warning; warning++)
    cli_warn(*warning);
}

static CliExit
run(const CliRequest *request, const Given *given, const CliPicture *picture)
{
  g_autoptr(GError) error = NULL;
  g_auto(CliTarget) target = {0};
  g_autoptr(DdeSetup) setup =
      cli_target_open(&target, request->output, picture, request->setup, &error)
          ? choose(request->setup, given, target.output == NULL, &error)
          : NULL;
  CliProgress progress;

  if (!setup)
    return cli_fail(error);

  const SolveMonitor monitor = cli_progress_start(&progress);
  g_autoptr(StudyStability) stability = study_stability_new(setup, FALSE, &monitor, &error);
  cli_progress_end(&progress);
  if (!stability)
    return cli_fail(error);

  g_autoptr(Figure) figure = figure_stability_new(stability, NULL);
  g_autoptr(PlotView) view = figure_view_load(setup, FIGURE_STABILITY_OPTIONS);
  if (!cli_target_write(&target, figure, view, &error))
    return cli_fail(error);
  report(stability);
  return CLI_EXIT_DONE;
}

int
cli_stability(int argc, char **argv)
{
  Given given = {0};
  const GOptionEntry own[] = {
      {"vary", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given.axes,
       N_("Follow the branches over FROM:TO:COUNT, FROM:TO:COUNT:log or a LIST"),
       N_("NAME=VALUES")},
      {"view", 0, 0, G_OPTION_ARG_FILENAME, &given.view, N_("What to find"),
       "states|branches|potential"},
      {"variable", 0, 0, G_OPTION_ARG_FILENAME, &given.variable,
       N_("The variable that a picture of the branches shows (the first)"), N_("NAME")},
      G_OPTION_ENTRY_NULL,
  };
  CliPicture picture = {0};
  g_autofree GOptionEntry *entries = cli_picture_entries(&picture, own);
  const CliUsage usage = {N_("MODEL"),
                          N_("Find the steady states with their rightmost exponents, or their "
                             "branches, as CSV or as a picture."),
                          entries};
  g_auto(CliRequest) request = {0};
  g_autoptr(GError) error = NULL;

  if (!cli_request_parse(&request, &usage, argc, argv, &error))
    return cli_fail(error);
  return run(&request, &given, &picture);
}
