#include "app/sweep/app-sweep-edit.h"

#include <math.h>

#include "figure/sweep/figure-sweep.h"

#define CURVE_POINTS 200
#define MAP_POINTS 64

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
  g_autoptr(PlotView) view = plot_view_new();
  g_autoptr(DdeSetup) unzoomed = figure_view_save(view, setup, FIGURE_SWEEP_OPTIONS);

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

void
app_sweep_vary(AppSession *session, guint axis, int param)
{
  g_autoptr(DdeSetup) setup = app_sweep_get_setup(session);
  int params[] = {app_sweep_get_range(setup, 0).param, app_sweep_get_range(setup, 1).param};

  if (params[1 - axis] == param)
    params[1 - axis] = params[axis];
  params[axis] = param;
  if (params[0] < 0) {
    params[0] = params[1];
    params[1] = -1;
  }
  put_axes(&setup, params);
  commit(session, setup);
}

void
app_sweep_set_measure(AppSession *session, const StudyMeasure *measure, guint variable)
{
  g_autoptr(DdeSetup) setup = app_sweep_get_setup(session);
  const DdeModel *model = setup->model;
  g_autofree char *text = g_strconcat(measure->name, ":", model->variables[variable].name, NULL);
  const int across = app_sweep_get_range(setup, 0).param;
  int params[] = {-1, -1};

  dde_setup_put_option(&setup, DDE_OPTION_SWEEP_MEASURE, text);
  if (measure->classes && (across < 0 || study_param_in_equations(model, across)))
    for (guint i = 0, found = 0; i < model->n_params && found < STUDY_MAX_AXES; i++)
      if (study_param_in_history(model, i) && !study_param_in_equations(model, i))
        params[found++] = (int) i;
  if (params[0] >= 0)
    put_axes(&setup, params);
  commit(session, setup);
}
