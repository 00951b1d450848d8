#include "app/sweep/app-sweep-edit.h"

#include <math.h>
#include <string.h>

#include "app/widgets/app-field.h"
#include "figure/sweep/figure-sweep.h"

#define CURVE_POINTS 200
#define MAP_POINTS 64
#define FAMILY_SIZE 3
/* A map with no more rows than these keeps them as a family. */
#define FEW_ROWS 8

static const char *const axis_options[STUDY_MAX_AXES] = {DDE_OPTION_SWEEP_X, DDE_OPTION_SWEEP_Y};
static const char *const axis_keys[STUDY_MAX_AXES] = {FIGURE_SWEEP_X, FIGURE_SWEEP_Y};

static void
put_range(DdeSetup **setup, guint axis, const AppSweepRange *range)
{
  g_autofree char *text = range->param < 0
                              ? NULL
                              : study_axis_format(&(*setup)->model->params[range->param],
                                                  range->from, range->to, range->count, range->log);
  dde_setup_put_option(setup, axis_options[axis], text);
}

AppSweepRange
app_sweep_get_range(const DdeSetup *setup, guint axis)
{
  const char *text = dde_setup_option(setup, axis_options[axis]);
  AppSweepRange range = {.param = -1};
  StudyAxis read = {0};

  if (text && study_axis_parse(setup, text, &read, NULL))
    range = (AppSweepRange){(int) read.param, read.values[0], read.values[read.count - 1],
                            read.count, read.log};
  g_free(read.values);
  return range;
}

int
app_sweep_get_family(const DdeSetup *setup, const char **values)
{
  const char *text = dde_setup_option(setup, DDE_OPTION_SWEEP_FAMILY);
  const char *equals = text ? strchr(text, '=') : NULL;
  g_autofree char *name = equals ? g_strndup(text, equals - text) : NULL;

  if (values)
    *values = equals ? equals + 1 + strspn(equals + 1, " ") : "";
  return name ? dde_model_find_param(setup->model, g_strstrip(name)) : -1;
}

AppSweepParams
app_sweep_get_params(const DdeSetup *setup)
{
  const int up = app_sweep_get_range(setup, 1).param, family = app_sweep_get_family(setup, NULL);

  return (AppSweepParams){app_sweep_get_range(setup, 0).param, up >= 0 ? up : family,
                          up < 0 && family >= 0};
}

int
app_sweep_suggest_second(const DdeModel *model, int across)
{
  int other = -1;

  if (model->delay_param >= 0 && model->delay_param != across)
    return model->delay_param;
  for (int i = (int) model->n_params - 1; i >= 0; i--)
    if (i != across &&
        (other < 0 || (i != model->fast_param && study_param_in_equations(model, i))))
      other = i;
  return other;
}

const StudyMeasure *
app_sweep_get_measure(const DdeSetup *setup, guint *variable)
{
  const char *text = dde_setup_option(setup, DDE_OPTION_SWEEP_MEASURE);
  const StudyMeasure *measure = NULL;

  study_measure_parse(setup->model, text ? text : "", &measure, variable, NULL);
  if (measure == NULL)
    study_measure_parse(setup->model, "amplitude", &measure, variable, NULL);
  return measure;
}

/* To a thousandth of @span, which is finer than the pointer. */
static double
round_within(double value, double span)
{
  const int digits = (int) CLAMP(4 + floor(log10(fabs(value))) - floor(log10(span)), 1, 17);
  g_autofree char *format = g_strdup_printf("%%.%dg", digits);
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  return g_ascii_strtod(g_ascii_formatd(text, sizeof text, format, value), NULL);
}

DdeSetup *
app_sweep_get_setup(AppSession *session)
{
  DdeSetup *setup = study_sweep_suggest(app_session_get_setup(session));
  g_autoptr(PlotView) view = figure_view_load(setup, FIGURE_SWEEP_OPTIONS);

  for (guint axis = 0; axis < STUDY_MAX_AXES; axis++) {
    AppSweepRange range = app_sweep_get_range(setup, axis);
    PlotRange shown;

    if (range.param >= 0 && plot_view_get_range(view, axis_keys[axis], &shown)) {
      range.from = round_within(shown.min, shown.max - shown.min);
      range.to = round_within(shown.max, shown.max - shown.min);
      put_range(&setup, axis, &range);
    }
  }
  return setup;
}

/* The ranges on show become the sweep's own. */
static void
commit(AppSession *session, const DdeSetup *setup)
{
  g_autoptr(DdeSetup) unzoomed = dde_setup_with_option(setup, DDE_OPTION_SWEEP_RANGES, NULL);

  app_session_set_setup(session, unzoomed);
}

void
app_sweep_set_option(AppSession *session, const char *key, const char *value)
{
  g_autoptr(DdeSetup) setup = study_sweep_suggest(app_session_get_setup(session));

  dde_setup_put_option(&setup, key, value);
  app_session_set_setup(session, setup);
}

void
app_sweep_set_range(AppSession *session, guint axis, const AppSweepRange *range)
{
  g_autoptr(DdeSetup) setup = app_sweep_get_setup(session);

  put_range(&setup, axis, range);
  commit(session, setup);
}

static AppSweepRange
slider_range(const DdeModel *model, int param)
{
  if (param < 0)
    return (AppSweepRange){.param = -1};
  return (AppSweepRange){param, model->params[param].min, model->params[param].max, 0,
                         model->params[param].log};
}

/* An axis keeps its range when it keeps its parameter or trades places, and its points unless a
 * curve becomes a map or the reverse. */
static void
put_axes(DdeSetup **setup, const int *params)
{
  const AppSweepRange old[] = {app_sweep_get_range(*setup, 0), app_sweep_get_range(*setup, 1)};
  const gboolean map = params[1] >= 0;

  for (guint axis = 0; axis < STUDY_MAX_AXES; axis++) {
    AppSweepRange range = params[axis] == old[0].param ? old[0]
                          : params[axis] == old[1].param
                              ? old[1]
                              : slider_range((*setup)->model, params[axis]);

    range.count = map == (old[1].param >= 0) && old[axis].count > 1 ? old[axis].count
                  : map                                             ? MAP_POINTS
                                                                    : CURVE_POINTS;
    if (range.from == range.to && range.param >= 0) {
      range.from = (*setup)->model->params[range.param].min;
      range.to = (*setup)->model->params[range.param].max;
    }
    put_range(setup, axis, &range);
  }
}

/* Half, once and twice the value, or the nearest such run that the slider holds; else even steps
 * along the slider. */
static void
choose_members(const DdeParam *param, double value, double *members)
{
  static const double firsts[] = {0.5, 1, 0.25};

  for (gsize i = 0; i < G_N_ELEMENTS(firsts) && value != 0; i++) {
    for (int k = 0; k < FAMILY_SIZE; k++)
      members[k] = ldexp(value * firsts[i], value > 0 ? k : FAMILY_SIZE - 1 - k);
    if (members[0] >= param->min && members[FAMILY_SIZE - 1] <= param->max)
      return;
  }
  for (int k = 0; k < FAMILY_SIZE; k++) {
    const double part = (k + (param->min != 0)) / (FAMILY_SIZE + 1.0);

    members[k] = param->log ? param->min * pow(param->max / param->min, part)
                            : param->min + part * (param->max - param->min);
  }
}

static char *
suggest_family(const DdeSetup *setup, guint index)
{
  const DdeParam *param = &setup->model->params[index];
  const AppSweepRange rows = app_sweep_get_range(setup, 1);
  double members[FAMILY_SIZE];

  if (rows.param == (int) index && rows.count <= FEW_ROWS)
    return g_strdup(dde_setup_option(setup, DDE_OPTION_SWEEP_Y));
  choose_members(param, setup->values[index], members);

  const double size = fmax(fabs(members[0]), fabs(members[FAMILY_SIZE - 1]));
  const double more = log10(size / (members[FAMILY_SIZE - 1] - members[0]));
  GString *text = g_string_new(param->name);

  for (int k = 0; k < FAMILY_SIZE; k++) {
    g_autofree char *number = app_format_number(members[k], 3 + (int) fmin(fmax(more, 0), 12));
    g_string_append_printf(text, "%s%s", k > 0 ? ", " : "=", number);
  }
  return g_string_free(text, FALSE);
}

void
app_sweep_set_params(AppSession *session, AppSweepParams params)
{
  g_autoptr(DdeSetup) setup = app_sweep_get_setup(session);
  const AppSweepParams old = app_sweep_get_params(setup);
  const int member = app_sweep_get_family(setup, NULL);

  if (params.family && params.second >= 0) {
    g_autofree char *family = suggest_family(setup, params.second);

    if (params.second != member)
      dde_setup_put_option(&setup, DDE_OPTION_SWEEP_FAMILY, family);
  } else if (old.family || member == params.across || member == params.second) {
    dde_setup_put_option(&setup, DDE_OPTION_SWEEP_FAMILY, NULL);
  }
  put_axes(&setup, (const int[]){params.across, params.family ? -1 : params.second});
  commit(session, setup);
}

gboolean
app_sweep_set_family(AppSession *session, const char *values, GError **error)
{
  const DdeSetup *setup = app_session_get_setup(session);
  const int param = app_sweep_get_family(setup, NULL);
  g_autofree char *list = g_strstrip(g_strdup(values));
  g_autofree char *text =
      param >= 0 && *list ? g_strconcat(setup->model->params[param].name, "=", list, NULL) : NULL;
  StudyAxis read = {0};
  const gboolean valid = text == NULL || study_axis_parse(setup, text, &read, error);

  g_free(read.values);
  if (valid)
    app_sweep_set_option(session, DDE_OPTION_SWEEP_FAMILY, text);
  return valid;
}

void
app_sweep_set_measure(AppSession *session, const StudyMeasure *measure, guint variable)
{
  g_autoptr(DdeSetup) setup = app_sweep_get_setup(session);
  const DdeModel *model = setup->model;
  g_autofree char *text = g_strjoin(
      ":", measure->name, measure->overall ? NULL : model->variables[variable].name, NULL);
  const int across = app_sweep_get_range(setup, 0).param;
  int params[] = {-1, -1};
  guint old_variable = 0;

  /* The page has no control for the tolerance, and each analysis has its own idea of one. */
  if (app_sweep_get_measure(setup, &old_variable)->analysis != measure->analysis)
    dde_setup_put_option(&setup, DDE_OPTION_SWEEP_TOL, NULL);
  dde_setup_put_option(&setup, DDE_OPTION_SWEEP_MEASURE, text);
  if (measure->classes && (across < 0 || study_param_in_equations(model, across)))
    for (guint i = 0, found = 0; i < model->n_params && found < STUDY_MAX_AXES; i++)
      if (study_param_in_history(model, i) && !study_param_in_equations(model, i))
        params[found++] = (int) i;
  /* An orbit diagram needs the height for itself. */
  if (measure->orbit && app_sweep_get_range(setup, 1).param >= 0)
    params[0] = across;
  if (params[0] >= 0) {
    dde_setup_put_option(&setup, DDE_OPTION_SWEEP_FAMILY, NULL);
    put_axes(&setup, params);
  }
  commit(session, setup);
}
