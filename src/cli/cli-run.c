#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "base/base-text.h"
#include "cli/cli-commands.h"
#include "cli/cli-common.h"
#include "cli/cli-progress.h"
#include "study/trajectory/study-run.h"

#define MAX_ROWS 1e8

static GArray *
new_times(double count, GError **error)
{
  if (count > MAX_ROWS) {
    dde_refuse(
        error,
        _("That would be %.3g rows, and the limit is %.3g. Choose fewer with --at FROM:TO:COUNT."),
        count, MAX_ROWS);
    return NULL;
  }
  return g_array_set_size(g_array_new(FALSE, FALSE, sizeof(double)), (guint) count);
}

/* The multiples of @length / @parts in the run. */
static GArray *
grid_times(const SolveProblem *problem, double length, guint parts, GError **error)
{
  GArray *times = new_times(floor(problem->until / length * parts * (1 + 1e-12)) + 1, error);

  for (guint k = 0; times && k < times->len; k++)
    g_array_index(times, double, k) = MIN(k * length / parts, problem->until);
  return times;
}

static GArray *
span_times(const SolveProblem *problem, const char *text, GError **error)
{
  const double earliest = 0 - problem->lookback;
  double from, to;
  guint count;

  if (strchr(text, ':') == NULL) {
    dde_refuse(error, _("--at takes steps, strobe or FROM:TO:COUNT, not “%s”."), text);
    return NULL;
  }
  if (!cli_read_span(problem->setup, "--at", text, &from, &to, &count, error))
    return NULL;
  if (from > to) {
    dde_refuse(error, _("--at: FROM must not be later than TO."));
    return NULL;
  }
  if (from < earliest * (1 + 1e-12) || to > problem->until * (1 + 1e-12)) {
    dde_refuse(error,
               _("--at: the solution runs from t = %g to t = %g. Use --until for a longer run."),
               earliest, problem->until);
    return NULL;
  }

  GArray *times = new_times(count, error);
  for (guint k = 0; times && k < count; k++)
    g_array_index(times, double, k) =
        k > 0 && k + 1 == count ? to : from + (to - from) * k / MAX(count - 1, 1);
  return times;
}

/* Leaves @times NULL for the method's own step points. */
static gboolean
choose_times(const SolveProblem *problem, SolveMethod method, const char *at, GArray **times,
             GError **error)
{
  const gboolean steps = at == NULL || strcmp(at, "steps") == 0;

  /* The averaged solution is there to be compared with SAM, so its steps are SAM's. */
  if (steps && method == SOLVE_METHOD_AVERAGED)
    *times = grid_times(problem, problem->tau, problem->steps, error);
  else if (steps)
    return TRUE;
  else if (strcmp(at, "strobe") != 0)
    *times = span_times(problem, at, error);
  else if (problem->period > 0)
    *times = grid_times(problem, problem->period, 1, error);
  else
    dde_refuse(error, _("The model has no fast forcing, and so no stroboscopic times."));
  return *times != NULL;
}

static void
write_rows(BaseFile *output, const SolveCurve *curve, const GArray *times)
{
  const DdeModel *model = curve->problem->setup->model;
  const gsize count = times ? times->len : solve_curve_n_nodes(curve);
  g_autofree double *row = g_new(double, model->n_columns + 1);
  g_autoptr(GString) line = g_string_new("t");
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  for (guint i = 0; i < model->n_columns; i++)
    g_string_append_printf(line, ",%s", model->variables[i].name);
  base_csv_end_header(line);

  for (gsize k = 0; base_file_append(output, line->str, -1) && k < count; k++) {
    row[0] = times ? g_array_index(times, double, k) : solve_curve_node_time(curve, k);
    if (row[0] > curve->end * (1 + 1e-12))
      break;
    for (guint i = 0; i < model->n_columns; i++)
      row[i + 1] =
          times ? solve_curve_value(curve, i, row[0]) : solve_curve_node_value(curve, k, i);
    g_string_truncate(line, 0);
    for (guint i = 0; i <= model->n_columns; i++)
      g_string_append_c(g_string_append(line, base_format_number(number, row[i])),
                        i < model->n_columns ? ',' : '\n');
  }
}

static void
report(const SolveCurve *curve, SolveMethod asked, gboolean by_default)
{
  if (asked == SOLVE_METHOD_AUTO) {
    g_autofree char *how =
        curve->method == SOLVE_METHOD_SAM4
            ? g_strdup_printf("sam4 (N = %u, ν = %u)", curve->steps, curve->micro)
            : g_strconcat(solve_method_name(curve->method), curve->stiff ? " (Radau IIA)" : "",
                          NULL);
    char estimate[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *text =
        g_strdup_printf(_("auto used %s; error estimate %s"), how,
                        g_ascii_formatd(estimate, sizeof estimate, "%.2e", curve->error_estimate));
    cli_note(text);
  }
  if (curve->halted) {
    g_autofree char *text = g_strdup_printf(_("An event stops the run at t = %.10g."), curve->end);

    cli_note(text);
  }
  if (curve->stroboscopic)
    cli_note(_("Theorem 1 does not apply, so the averaged curve is drawn through the stroboscopic "
               "values of the true solution."));

  if (curve->stop != SOLVE_STOP_DONE)
    g_printerr("samscope-cli: %s\n", curve->note);
  else if (curve->note)
    cli_warn(curve->note);

  g_autofree char *doubt = study_doubt(curve);
  if (doubt)
    cli_warn(doubt);
  if (doubt && by_default)
    cli_note(_("--method auto solves this model."));
}

static gboolean
read_method(const char *name, const DdeSetup *setup, SolveMethod *method, GError **error)
{
  g_autofree char *methods = solve_method_list();

  *method = study_sam_method(setup);
  return name == NULL || solve_method_from_name(name, method) ||
         dde_refuse(error, _("--method takes %s, not “%s”."), methods, name);
}

/* Why a plain run is not SAM's, or NULL. One who has named neither Ω nor N has not asked for it. */
static const char *
find_obstacle(const SolveProblem *problem)
{
  const DdeSetup *setup = problem->setup;

  if (!problem->not_averageable && setup->model->fast_was_found && setup->steps == 0 &&
      problem->steps > problem->max_steps)
    return _("The forcing is too slow for SAM's steps, so the solution is not averaged.");
  return problem->not_averageable;
}

static SolveCurve *
solve(const SolveProblem *problem, SolveMethod method, const GArray *times, GError **error)
{
  CliProgress progress;
  const SolveOptions options = {
      .times = times ? &g_array_index(times, double, 0) : NULL,
      .n_times = times ? times->len : 0,
      .monitor = cli_progress_start(&progress),
  };
  SolveCurve *curve = solve_run(problem, method, &options, error);

  cli_progress_end(&progress);
  return curve;
}

int
cli_run(int argc, char **argv)
{
  char *method_name = NULL, *at = NULL;
  g_autofree char *methods = solve_method_list();
  g_autofree char *help =
      g_strdup_printf(_("%s (default: sam, or auto where that does not apply)"), methods);
  const GOptionEntry entries[] = {
      {"method", 0, 0, G_OPTION_ARG_FILENAME, &method_name, help, N_("METHOD")},
      {"at", 0, 0, G_OPTION_ARG_FILENAME, &at,
       N_("Output times: steps (the default), strobe or FROM:TO:COUNT"), N_("TIMES")},
      G_OPTION_ENTRY_NULL,
  };
  const CliUsage usage = {N_("MODEL"), N_("Solve a model, and write the solution as CSV."),
                          entries};
  g_auto(CliRequest) request = {0};
  g_autoptr(GError) error = NULL;
  g_autoptr(GArray) times = NULL;
  SolveMethod method;

  if (!cli_request_parse(&request, &usage, argc, argv, &error) ||
      !read_method(method_name, request.setup, &method, &error))
    return cli_fail(error);

  g_autoptr(SolveProblem) problem = solve_problem_new(request.setup, &error);
  if (problem == NULL)
    return cli_fail(error);

  if (problem->levels)
    cli_note(_("the run starts from the option run.start, not from the history"));

  const char *obstacle = method_name ? NULL : find_obstacle(problem);
  if (obstacle) {
    method = SOLVE_METHOD_AUTO;
    if (problem->period > 0)
      cli_note(obstacle);
  }
  if (!choose_times(problem, method, at, &times, &error))
    return cli_fail(error);

  g_autoptr(BaseFile) output = cli_output_open(request.output, &error);
  g_autoptr(SolveCurve) curve = output ? solve(problem, method, times, &error) : NULL;
  if (curve == NULL) {
    const CliExit code = cli_fail(error);
    if (output && problem->not_averageable && error->code == SOLVE_ERROR_NOT_APPLICABLE)
      cli_note(_("--method auto solves this model."));
    return code;
  }

  write_rows(output, curve, times);
  if (!base_file_finish(output, &error))
    return cli_fail(error);
  report(curve, method, method_name == NULL);
  return curve->stop == SOLVE_STOP_DONE ? CLI_EXIT_DONE : CLI_EXIT_FAILED;
}
