/* What a trajectory figure shows, to and from text. */
#include "figure/trajectory/figure-scene.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-number.h"

#define DEFAULT_PANELS 4
#define DEFAULT_OUTPUTS 2 /* of those panels, where the variables would take them all */

static const char *const section_names[] = {
    [STUDY_SECTION_SLOW] = "slow", [STUDY_SECTION_FAST] = "fast", [STUDY_SECTION_MAXIMA] = NULL};

static gboolean
same_coordinate(FigureCoordinate a, FigureCoordinate b)
{
  return a.variable == b.variable && !a.delayed == !b.delayed;
}

static gboolean
has_coordinate(const DdeModel *model, FigureCoordinate coordinate)
{
  return coordinate.variable < model->n_columns && (!coordinate.delayed || model->n_delays > 0);
}

const char *
figure_phase_obstacle(const DdeModel *model)
{
  if (model->n_columns > 1 || model->n_delays > 0)
    return NULL;
  return model->reads_past
             ? _("A phase view needs a second variable, an output or a constant delay.")
             : _("A phase view needs a second variable or a delay.");
}

/* An output was written in order to be seen. */
static void
choose_panels(FigureTrajectory *trajectory, const DdeModel *model)
{
  const guint outputs = MIN(model->n_columns - model->n_variables, DEFAULT_OUTPUTS);

  for (guint i = 0; i < MIN(model->n_variables, DEFAULT_PANELS - outputs); i++)
    trajectory->variables[trajectory->n_variables++] = i;
  for (guint i = model->n_variables;
       i < model->n_columns && trajectory->n_variables < DEFAULT_PANELS; i++)
    trajectory->variables[trajectory->n_variables++] = i;
}

FigureTrajectory
figure_trajectory_settle(const FigureTrajectory *trajectory, const DdeModel *model)
{
  FigureTrajectory settled = *trajectory;

  settled.n_variables = 0;
  for (guint i = 0; i < MIN(trajectory->n_variables, FIGURE_MAX_PANELS); i++)
    if (trajectory->variables[i] < model->n_columns)
      settled.variables[settled.n_variables++] = trajectory->variables[i];
  if (settled.n_variables == 0)
    choose_panels(&settled, model);

  if (!has_coordinate(model, settled.phase_x) || !has_coordinate(model, settled.phase_y) ||
      same_coordinate(settled.phase_x, settled.phase_y)) {
    const gboolean alone = model->n_delays > 0 ? model->n_variables == 1 : model->n_columns == 1;
    settled.phase_x = (FigureCoordinate){0, alone && model->n_delays > 0};
    settled.phase_y = (FigureCoordinate){alone ? 0 : 1, FALSE};
  }
  return settled;
}

static gboolean
read_variable(const DdeModel *model, const char *name, guint *variable, GError **error)
{
  const int found = dde_model_need_column(model, name, error);

  *variable = MAX(found, 0);
  return found >= 0;
}

gboolean
figure_trajectory_set_variables(FigureTrajectory *trajectory, const DdeModel *model,
                                const char *text, GError **error)
{
  g_auto(GStrv) names = g_strsplit(text, ",", -1);
  FigureTrajectory changed = *trajectory;

  changed.n_variables = g_strv_length(names);
  if (changed.n_variables == 0 || changed.n_variables > FIGURE_MAX_PANELS)
    return dde_refuse(error, _("Name from 1 to %d variables, with commas between."),
                      FIGURE_MAX_PANELS);
  for (guint i = 0; i < changed.n_variables; i++)
    if (!read_variable(model, names[i], &changed.variables[i], error))
      return FALSE;
  *trajectory = changed;
  return TRUE;
}

static gboolean
read_coordinate(const DdeModel *model, char *text, FigureCoordinate *coordinate, GError **error)
{
  static const char *const delayed[] = {"t-tau)", "t-τ)", "t−tau)", "t−τ)", NULL};
  char *bracket = strchr(text, '(');
  g_autoptr(GString) argument = g_string_new(bracket ? bracket + 1 : "t)");

  if (bracket)
    *bracket = '\0';
  if (!read_variable(model, text, &coordinate->variable, error))
    return FALSE;

  g_string_replace(argument, " ", "", 0);
  coordinate->delayed = g_strv_contains(delayed, argument->str);
  if (!coordinate->delayed && !g_str_equal(argument->str, "t)"))
    return dde_refuse(error, _("An axis of the phase view is written %s or %s(t-tau)."),
                      model->variables[coordinate->variable].name,
                      model->variables[coordinate->variable].name);
  if (!has_coordinate(model, *coordinate))
    return dde_refuse(error, model->reads_past ? _("The model has no constant delay.")
                                               : _("The model has no delay."));
  return TRUE;
}

gboolean
figure_trajectory_set_phase(FigureTrajectory *trajectory, const DdeModel *model, const char *text,
                            GError **error)
{
  g_auto(GStrv) parts = g_strsplit(text, ",", -1);
  FigureCoordinate x = {0}, y = {0};

  if (g_strv_length(parts) == 2 && (!read_coordinate(model, parts[0], &x, error) ||
                                    !read_coordinate(model, parts[1], &y, error)))
    return FALSE;
  if (same_coordinate(x, y))
    return dde_refuse(error,
                      _("The phase view takes two different axes with a comma between, as in "
                        "“x, y” or “x(t-tau), x”."));
  trajectory->phase_x = x;
  trajectory->phase_y = y;
  return TRUE;
}

static StudySectionKind
find_section(const char *name)
{
  for (StudySectionKind kind = STUDY_SECTION_SLOW; section_names[kind]; kind++)
    if (g_strcmp0(name, section_names[kind]) == 0)
      return kind;
  return STUDY_SECTION_USUAL;
}

gboolean
figure_trajectory_set_section(FigureTrajectory *trajectory, const SolveProblem *problem,
                              const char *text, GError **error)
{
  const StudySectionKind kind = find_section(text);

  if (kind == STUDY_SECTION_USUAL)
    return dde_refuse(error, _("A section is “slow” or “fast”, not “%s”."), text);
  if (study_section_frequency(problem, kind) == 0)
    return dde_refuse(error, kind == STUDY_SECTION_SLOW ? _("The model has no slow period.")
                                                        : _("The model has no fast period."));
  trajectory->section = kind;
  return TRUE;
}

gboolean
figure_trajectory_equal(const FigureTrajectory *a, const FigureTrajectory *b)
{
  return a->kind == b->kind && a->mean == b->mean && a->n_variables == b->n_variables &&
         memcmp(a->variables, b->variables, a->n_variables * sizeof *a->variables) == 0 &&
         same_coordinate(a->phase_x, b->phase_x) && same_coordinate(a->phase_y, b->phase_y) &&
         a->section == b->section && a->transient == b->transient &&
         (!figure_views[a->kind].stretch ||
          (a->zoom.min == b->zoom.min && a->zoom.max == b->zoom.max));
}

static double
load_transient(const DdeSetup *setup)
{
  return fmax(dde_setup_option_number(setup, DDE_OPTION_VIEW_TRANSIENT, 0), 0);
}

FigureTrajectory
figure_trajectory_load(const DdeSetup *setup)
{
  const char *variables = dde_setup_option(setup, DDE_OPTION_VIEW_VARIABLES);
  const char *phase = dde_setup_option(setup, DDE_OPTION_VIEW_PHASE);
  g_autoptr(PlotView) view = figure_view_load(setup, FIGURE_TRAJECTORY_OPTIONS);
  FigureTrajectory trajectory = {.section =
                                     find_section(dde_setup_option(setup, DDE_OPTION_VIEW_SECTION)),
                                 .transient = load_transient(setup)};

  plot_view_get_range(view, FIGURE_AXIS_TIME, &trajectory.zoom);
  /* An option that no longer fits an edited model must not keep it from opening. */
  figure_kind_from_name(dde_setup_option(setup, DDE_OPTION_VIEW_KIND), &trajectory.kind);
  trajectory.mean = g_strcmp0(dde_setup_option(setup, DDE_OPTION_VIEW_MEAN), "yes") == 0;
  if (variables)
    figure_trajectory_set_variables(&trajectory, setup->model, variables, NULL);
  if (phase)
    figure_trajectory_set_phase(&trajectory, setup->model, phase, NULL);
  return figure_trajectory_settle(&trajectory, setup->model);
}

static char *
variables_to_text(const FigureTrajectory *trajectory, const DdeModel *model)
{
  GString *text = g_string_new(NULL);

  for (guint i = 0; i < trajectory->n_variables; i++)
    g_string_append_printf(text, "%s%s", i > 0 ? ", " : "",
                           model->variables[trajectory->variables[i]].name);
  return g_string_free(text, FALSE);
}

static char *
phase_to_text(const FigureTrajectory *trajectory, const DdeModel *model)
{
  const FigureCoordinate x = trajectory->phase_x, y = trajectory->phase_y;

  return g_strconcat(model->variables[x.variable].name, x.delayed ? "(t-tau)" : "", ", ",
                     model->variables[y.variable].name, y.delayed ? "(t-tau)" : "", NULL);
}

static DdeSetup *
with_choice(const DdeSetup *setup, const char *key, const FigureTrajectory *trajectory,
            char *(*to_text)(const FigureTrajectory *, const DdeModel *) )
{
  const FigureTrajectory chosen = figure_trajectory_settle(trajectory, setup->model);
  const FigureTrajectory usual = figure_trajectory_settle(&(FigureTrajectory){0}, setup->model);
  g_autofree char *text = to_text(&chosen, setup->model);
  g_autofree char *usual_text = to_text(&usual, setup->model);

  return dde_setup_with_option(setup, key, g_str_equal(text, usual_text) ? NULL : text);
}

DdeSetup *
figure_trajectory_save(const FigureTrajectory *trajectory, const PlotView *view,
                       const DdeSetup *setup)
{
  const char *kind =
      trajectory->kind == FIGURE_KIND_TIME ? NULL : figure_views[trajectory->kind].name;
  g_autoptr(DdeSetup) first = dde_setup_with_option(setup, DDE_OPTION_VIEW_KIND, kind);
  g_autoptr(DdeSetup) second =
      with_choice(first, DDE_OPTION_VIEW_VARIABLES, trajectory, variables_to_text);
  g_autoptr(DdeSetup) third = with_choice(second, DDE_OPTION_VIEW_PHASE, trajectory, phase_to_text);
  g_autoptr(DdeSetup) fourth =
      dde_setup_with_option(third, DDE_OPTION_VIEW_MEAN, trajectory->mean ? "yes" : NULL);
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  dde_setup_put_option(&fourth, DDE_OPTION_VIEW_SECTION, section_names[trajectory->section]);
  /* A formula stays as it was written. */
  if (trajectory->transient != load_transient(setup))
    dde_setup_put_option(
        &fourth, DDE_OPTION_VIEW_TRANSIENT,
        trajectory->transient > 0 ? base_format_number(number, trajectory->transient) : NULL);
  return figure_view_save(view, fourth, FIGURE_TRAJECTORY_OPTIONS);
}

gboolean
figure_trajectory_shows(const FigureTrajectory *trajectory, const PlotView *view, StudyCurve which)
{
  static const char *const keys[STUDY_N_CURVES] = {FIGURE_KEY_SAM, FIGURE_KEY_AVERAGED,
                                                   FIGURE_KEY_OSCILLATORY};
  static const char *const errors[STUDY_N_CURVES] = {FIGURE_KEY_SAM_ERROR, NULL,
                                                     FIGURE_KEY_AVERAGING_ERROR};

  if (figure_views[trajectory->kind].analyse)
    return which == STUDY_CURVE_OSCILLATORY;
  return !plot_view_is_hidden(view, (figure_views[trajectory->kind].errors ? errors : keys)[which]);
}
