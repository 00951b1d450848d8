#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-pairs.h"
#include "base/base-text.h"
#include "cli/cli-commands.h"
#include "cli/cli-common.h"
#include "cli/cli-picture.h"
#include "cli/cli-progress.h"
#include "figure/step/figure-step.h"
#include "figure/trajectory/figure-trajectory.h"
#include "study/trajectory/study-pins.h"

/* The options of `plot` that choose what to show. */
typedef struct {
  char *kind;
  char *variables;
  char *phase;
  char *time;
  char *transient;
  char *section;
  char *hide;
  char *step;
  gboolean mean;
} Choices;

static gboolean
read_time(const DdeSetup *setup, const char *text, PlotView *view, GError **error)
{
  PlotRange range;

  if (!cli_read_range(setup, "--time", text, FALSE, &range, error))
    return FALSE;
  if (!(range.max - range.min > 1e-12 * fabs(range.max)))
    return dde_refuse(error, _("--time: FROM must be earlier than TO."));
  if (range.min >= setup->until || range.max <= 0)
    return dde_refuse(error, _("--time: that is outside the run. Use --until for a longer one."));
  plot_view_set_range(view, FIGURE_AXIS_TIME, &range);
  return TRUE;
}

static gboolean
read_transient(const DdeSetup *setup, const char *text, double *transient, GError **error)
{
  if (!cli_read_number(setup, "--transient", text, transient, error))
    return FALSE;
  return (*transient >= 0 && *transient < setup->until) ||
         dde_refuse(error,
                    _("--transient must be at least 0 and less than the end time, %g. Use --until "
                      "for a longer run."),
                    setup->until);
}

static gboolean
read_hidden(const char *text, PlotView *view, GError **error)
{
  g_auto(GStrv) names = g_strsplit(text, ",", -1);

  for (char **name = names; *name; name++) {
    if (!g_strv_contains(figure_curve_keys, g_strstrip(*name))) {
      g_autofree char *known = g_strjoinv(", ", (char **) figure_curve_keys);
      return dde_refuse(error, _("--hide takes any of %s, not “%s”."), known, *name);
    }
    plot_view_set_hidden(view, *name, TRUE);
  }
  return TRUE;
}

static char *
list_views(void)
{
  g_autofree const char **names = figure_view_names();
  const char *all[FIGURE_N_KINDS + 2] = {[FIGURE_N_KINDS] = FIGURE_STEP_PAGE};

  memcpy(all, names, FIGURE_N_KINDS * sizeof *all);
  return base_join_words(all, FALSE);
}

static gboolean
read_kind(const Choices *choices, const DdeModel *model, FigureKind *kind, GError **error)
{
  g_autofree char *views = list_views();

  if (choices->section)
    *kind = FIGURE_KIND_SECTION;
  else if (choices->phase && !figure_views[*kind].plane)
    *kind = FIGURE_KIND_PHASE;
  if (choices->kind && !figure_kind_from_name(choices->kind, kind))
    return dde_refuse(error, _("--view takes %s, not “%s”."), views, choices->kind);
  if (*kind == FIGURE_KIND_PHASE && figure_phase_obstacle(model))
    return dde_refuse(error, "%s", figure_phase_obstacle(model));
  if (figure_views[*kind].plane && choices->variables)
    return dde_refuse(error, _("--variables does not apply to the phase view or the section. "
                               "Choose their axes with --phase."));
  if (choices->section && *kind != FIGURE_KIND_SECTION)
    return dde_refuse(error, _("--section applies to the section only."));
  if (choices->transient && !figure_views[*kind].stretch)
    return dde_refuse(error, _("--transient applies to the phase view, the section and the "
                               "spectrum. Use --time for the others."));
  return TRUE;
}

static gboolean
read_choices(const Choices *choices, const SolveProblem *problem, FigureTrajectory *trajectory,
             PlotView *view, GError **error)
{
  const DdeSetup *setup = problem->setup;
  const DdeModel *model = setup->model;

  trajectory->mean |= choices->mean;
  if (!read_kind(choices, model, &trajectory->kind, error) ||
      (choices->time && !read_time(setup, choices->time, view, error)))
    return FALSE;
  plot_view_get_range(view, FIGURE_AXIS_TIME, &trajectory->zoom);
  return (!choices->variables ||
          figure_trajectory_set_variables(trajectory, model, choices->variables, error)) &&
         (!choices->phase ||
          figure_trajectory_set_phase(trajectory, model, choices->phase, error)) &&
         (!choices->section ||
          figure_trajectory_set_section(trajectory, problem, choices->section, error)) &&
         (!choices->transient ||
          read_transient(setup, choices->transient, &trajectory->transient, error)) &&
         (!choices->hide || read_hidden(choices->hide, view, error));
}

/* The window would take another N, or leave SAM out. A script must not get what it did not ask
 * for. */
static gboolean
check_methods(const SolveProblem *problem, const FigureTrajectory *trajectory, const PlotView *view,
              gboolean mean, GError **error)
{
  const gboolean errors = figure_views[trajectory->kind].errors;
  g_autoptr(GError) reason = NULL;

  if (mean && problem->not_periodic)
    return dde_refuse(error, "%s", problem->not_periodic);
  if (problem->not_averageable)
    return !errors || dde_refuse(error, "%s", problem->not_averageable);
  if (!figure_trajectory_shows(trajectory, view, STUDY_CURVE_SAM) ||
      (problem->max_steps > 0 && problem->steps <= problem->max_steps))
    return TRUE;

  g_autoptr(SolveCurve) sam = solve_run(problem, SOLVE_METHOD_SAM, NULL, &reason);
  /* Translators: why SAM does not apply, in whole sentences, and then a name for --hide. */
  return sam || dde_refuse(error, _("%s To draw the rest, add --hide %s."), reason->message,
                           errors ? FIGURE_KEY_SAM_ERROR : FIGURE_KEY_SAM);
}

static CliExit
report(const StudyRun *run, const FigureTrajectory *trajectory, const PlotView *view)
{
  CliExit code = CLI_EXIT_DONE;
  const char *last = NULL;
  g_autofree char *shortfall = figure_trajectory_shortfall(trajectory, run);

  for (StudyCurve which = 0; which < STUDY_N_CURVES; which++) {
    const StudyTrace *trace = &run->traces[which];
    if (!figure_trajectory_shows(trajectory, view, which))
      continue;
    if (trace->curve ? trace->curve->stop != SOLVE_STOP_DONE : which == STUDY_CURVE_OSCILLATORY)
      code = CLI_EXIT_FAILED;
    if (trace->note && g_strcmp0(trace->note, last) != 0)
      cli_note(trace->note);
    last = trace->note;
    if (trace->warning)
      cli_warn(trace->warning);
  }
  if (shortfall)
    cli_warn(shortfall);
  return code;
}

/* With the curves that a view of @kind can show. */
static StudyRun *
solve(const DdeSetup *setup, FigureKind kind, const SolveMonitor *monitor, GError **error)
{
  if (!figure_views[kind].analyse)
    return study_run_solve(setup, monitor, error);

  g_autoptr(StudyRun) empty = study_run_new(setup, error);
  return empty ? study_run_add(empty, STUDY_CURVE_OSCILLATORY, STUDY_QUALITY_FINAL, monitor) : NULL;
}

/* Without a @picture, its numbers. */
static gboolean
write_figure(const DdeSetup *setup, const Figure *figure, const PlotView *view,
             const CliPicture *picture, const char *path, GError **error)
{
  if (picture)
    return cli_picture_write(picture, setup, figure, view, path, error);

  g_autoptr(GBytes) csv = figure_csv(figure, view);
  g_autofree char *text = g_strndup(g_bytes_get_data(csv, NULL), g_bytes_get_size(csv));
  return cli_write_text(path, text, error);
}

static GPtrArray *
solve_pins(const DdeSetup *setup, FigureKind kind)
{
  GPtrArray *runs = g_ptr_array_new_with_free_func((GDestroyNotify) study_run_unref);

  for (guint i = 0; i < study_pins_count(setup); i++) {
    g_autoptr(DdeSetup) pinned = study_pins_load(setup, i);
    StudyRun *run = solve(pinned, kind, NULL, NULL);

    if (run)
      g_ptr_array_add(runs, run);
  }
  return runs;
}

static int
draw(const DdeSetup *setup, const Choices *choices, const CliPicture *picture, const char *path)
{
  FigureTrajectory trajectory = figure_trajectory_load(setup);
  g_autoptr(PlotView) view = figure_view_load(setup, FIGURE_TRAJECTORY_OPTIONS);
  g_autoptr(GError) error = NULL;
  CliProgress progress;

  g_autoptr(SolveProblem) problem = solve_problem_new(setup, &error);
  if (!problem || !read_choices(choices, problem, &trajectory, view, &error) ||
      !check_methods(problem, &trajectory, view, choices->mean, &error))
    return cli_fail(error);

  const SolveMonitor monitor = cli_progress_start(&progress);
  g_autoptr(StudyRun) run = solve(setup, trajectory.kind, &monitor, &error);
  cli_progress_end(&progress);
  if (!run)
    return cli_fail(error);

  g_autoptr(GPtrArray) ghosts = solve_pins(setup, trajectory.kind);
  g_autofree char *caveat = NULL;
  g_autoptr(Figure) figure =
      figure_trajectory_analyse(run, &trajectory, (const StudyRun *const *) ghosts->pdata,
                                ghosts->len, &(SolveMonitor){0}, &caveat);
  if (!write_figure(setup, figure, view, picture, path, &error))
    return cli_fail(error);
  if (caveat)
    cli_warn(caveat);
  return report(run, &trajectory, view);
}

static gboolean
wants_step(const DdeSetup *setup, const Choices *choices)
{
  if (choices->step || choices->kind)
    return choices->step || g_str_equal(choices->kind, FIGURE_STEP_PAGE);
  return !choices->phase && !choices->section &&
         g_strcmp0(dde_setup_option(setup, DDE_OPTION_VIEW_PAGE), FIGURE_STEP_PAGE) == 0;
}

static gboolean
read_step_choices(const Choices *choices, const DdeSetup *setup, guint *variable, GError **error)
{
  FigureTrajectory chosen = {.n_variables = 1, .variables = {figure_step_load_variable(setup)}};

  if (choices->kind && !g_str_equal(choices->kind, FIGURE_STEP_PAGE))
    return dde_refuse(error, _("--step applies to the step view only."));
  if (choices->phase || choices->time || choices->hide)
    return dde_refuse(error, _("--phase, --time and --hide do not apply to the step view."));
  if (choices->transient || choices->section)
    return dde_refuse(error, _("--transient and --section do not apply to the step view."));
  if (choices->variables &&
      !figure_trajectory_set_variables(&chosen, setup->model, choices->variables, error))
    return FALSE;
  *variable = chosen.variables[0];
  if (*variable >= setup->model->n_variables)
    return dde_refuse(error, _("The step view shows a variable, not an output."));
  return chosen.n_variables == 1 || dde_refuse(error, _("The step view shows one variable."));
}

/* A run with SAM at the N that was asked for, and the averaged curve. */
static StudyRun *
solve_for_step(const DdeSetup *setup, GError **error)
{
  g_autoptr(StudyRun) empty = study_run_new(setup, error);
  g_autoptr(SolveCurve) sam =
      empty ? solve_run(empty->problem, study_sam_method(setup), NULL, error) : NULL;

  return sam ? study_run_solve(setup, NULL, error) : NULL;
}

static int
draw_step(const DdeSetup *setup, const Choices *choices, const CliPicture *picture,
          const char *path)
{
  g_autoptr(GError) error = NULL;
  guint variable = 0;

  if (!read_step_choices(choices, setup, &variable, &error))
    return cli_fail(error);

  g_autoptr(StudyRun) run = solve_for_step(setup, &error);
  if (!run)
    return cli_fail(error);

  const SolveCurve *sam = run->traces[STUDY_CURVE_SAM].curve;
  const gsize count = figure_step_count(sam);
  guint64 n = figure_step_load_n(setup, sam);
  if (choices->step && count > 0 &&
      !g_ascii_string_to_unsigned(choices->step, 10, 0, count - 1, &n, NULL)) {
    dde_refuse(&error, _("--step takes a whole number from 0 to %u, not “%s”."),
               (guint) (count - 1), choices->step);
    return cli_fail(error);
  }

  g_autoptr(Figure) figure = figure_step_new(run, n, variable, NULL, &error);
  if (!figure) {
    cli_fail(error);
    return CLI_EXIT_FAILED;
  }
  if (!write_figure(setup, figure, NULL, picture, path, &error))
    return cli_fail(error);
  if (run->traces[STUDY_CURVE_SAM].warning)
    cli_warn(run->traces[STUDY_CURVE_SAM].warning);
  return CLI_EXIT_DONE;
}

int
cli_plot(int argc, char **argv)
{
  Choices choices = {0};
  CliPicture picture = {0};
  g_autofree char *views = list_views();
  g_autofree char *curves = g_strjoinv(", ", (char **) figure_curve_keys);
  /* Translators: a list of choices, and one of them. */
  g_autofree char *view_help = g_strdup_printf(_("%s (default: %s)"), views, figure_views[0].name);
  g_autofree char *hide_help = g_strdup_printf(_("Leave out any of %s"), curves);
  const GOptionEntry own[] = {
      {"view", 0, 0, G_OPTION_ARG_FILENAME, &choices.kind, view_help, N_("VIEW")},
      {"variables", 0, 0, G_OPTION_ARG_FILENAME, &choices.variables,
       N_("The variables that get a panel (the first four)"), N_("NAMES")},
      {"phase", 0, 0, G_OPTION_ARG_FILENAME, &choices.phase,
       N_("The axes of the phase view or the section, as in x1,x2 or x(t-tau),x"), N_("X,Y")},
      {"time", 0, 0, G_OPTION_ARG_FILENAME, &choices.time, N_("Zoom to these times"),
       N_("FROM:TO")},
      {"transient", 0, 0, G_OPTION_ARG_FILENAME, &choices.transient,
       N_("Leave earlier times out of the phase view, the section or the spectrum"), N_("TIME")},
      {"section", 0, 0, G_OPTION_ARG_FILENAME, &choices.section,
       N_("Take the section once in each slow or fast period"), "slow|fast"},
      {"hide", 0, 0, G_OPTION_ARG_FILENAME, &choices.hide, hide_help, N_("CURVES")},
      {"mean", 0, 0, G_OPTION_ARG_NONE, &choices.mean, N_("Draw the mean over a period too"), NULL},
      {"step", 0, 0, G_OPTION_ARG_FILENAME, &choices.step,
       N_("The step of SAM that the step view takes apart, from 0"), N_("NUMBER")},
      G_OPTION_ENTRY_NULL,
  };
  g_autofree GOptionEntry *entries = cli_picture_entries(&picture, own);
  const CliUsage usage = {N_("MODEL -o FILE"),
                          N_("Solve a model, and draw it as PNG, SVG or PDF. With -o FILE.csv or "
                             "-o -, write the numbers."),
                          entries};
  g_auto(CliRequest) request = {0};
  g_autoptr(GError) error = NULL;

  if (!cli_request_parse(&request, &usage, argc, argv, &error))
    return cli_fail(error);
  if (!request.output) {
    dde_refuse(&error, _("Name the picture to write with -o FILE.png, FILE.svg or FILE.pdf."));
    return cli_fail(error);
  }

  const gboolean numbers =
      g_str_equal(request.output, "-") || g_str_has_suffix(request.output, ".csv");
  if (!numbers && !cli_picture_check(&picture, request.setup, request.output, &error))
    return cli_fail(error);
  /* Limits that were saved would override it. */
  if (choices.time) {
    g_auto(PlotFinish) finish = figure_finish_load(request.setup);

    base_pairs_put(&finish.limits, FIGURE_AXIS_TIME, NULL);
    figure_finish_save(&finish, &request.setup);
  }
  return (wants_step(request.setup, &choices) ? draw_step : draw)(
      request.setup, &choices, numbers ? NULL : &picture, request.output);
}
