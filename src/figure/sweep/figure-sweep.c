#include "figure/sweep/figure-sweep-private.h"

#include <glib/gi18n.h>
#include <math.h>

#define DESCRIBED_VARIABLES 3

typedef struct {
  StudySweepResult *result;
  gboolean has_current;
  double current[STUDY_MAX_AXES];
} Data;

gboolean
figure_sweep_is_map(const StudySweep *sweep)
{
  return sweep->n_axes == 2 || sweep->measure->classes;
}

double
figure_sweep_place(const StudySweep *sweep, guint axis, guint index)
{
  const StudyAxis *own = &sweep->axes[axis];
  return own->listed && figure_sweep_is_map(sweep) ? index : own->values[index];
}

gboolean
figure_sweep_wants_log(const StudySweep *sweep, PlotRange range)
{
  return !sweep->measure->classes && range.min > 0 && range.max > MAX(1e4 * range.min, 1e3);
}

char *
figure_sweep_param_markup(const StudySweep *sweep, guint axis)
{
  return plot_markup_name(sweep->base->model->params[sweep->axes[axis].param].label);
}

char *
figure_sweep_measure_markup(const StudySweep *sweep)
{
  g_autofree char *name = plot_markup_name(sweep->base->model->variables[sweep->variable].label);
  g_autofree char *until = plot_markup_number(sweep->base->until, 6);

  return g_strdup_printf(_(sweep->measure->label), name, until);
}

/* With the digits that tell the attractors apart, wherever they lie. */
static char *
format_bound(const StudySweepResult *result, guint variable, double value)
{
  PlotRange all = plot_range_empty();

  for (guint i = 0; i < result->n_attractors; i++) {
    plot_range_add(&all, result->attractors[i].low[variable]);
    plot_range_add(&all, result->attractors[i].high[variable]);
  }

  const double span = all.max > all.min ? all.max - all.min : fabs(value);
  const double more = value != 0 ? floor(log10(fabs(value))) - floor(log10(span)) : 0;
  return plot_markup_number(value, 3 + (int) CLAMP(more, -1, 9));
}

char *
figure_sweep_attractor_markup(const StudySweepResult *result, guint label)
{
  const DdeModel *model = result->sweep->base->model;
  const StudyAttractor *attractor = &result->attractors[label];
  const guint count = model->n_variables <= DESCRIBED_VARIABLES ? model->n_variables : 1;
  /* An attractor has no bounds for an output. */
  const guint first = result->sweep->variable < model->n_variables ? result->sweep->variable : 0;
  GString *text = g_string_new(NULL);

  for (guint k = 0; k < count; k++) {
    const guint i = (first + k) % model->n_variables;
    g_autofree char *name = plot_markup_name(model->variables[i].label);
    g_autofree char *low = format_bound(result, i, attractor->low[i]);
    g_autofree char *high = format_bound(result, i, attractor->high[i]);

    g_string_append_printf(text, "%s%s", k > 0 ? ", " : "", name);
    if (g_str_equal(low, high))
      g_string_append_printf(text, "<m> = %s</m>", low);
    else
      g_string_append_printf(text, "<m> ∈ [%s, %s]</m>", low, high);
  }
  return g_string_free(text, FALSE);
}

static guint
nearest_index(const StudySweep *sweep, guint axis, double place)
{
  const gboolean logarithmic = sweep->axes[axis].log;
  double least = INFINITY;
  guint nearest = 0;

  for (guint i = 0; i < sweep->axes[axis].count; i++) {
    const double own = figure_sweep_place(sweep, axis, i);
    const double gap = logarithmic ? MAX(own / place, place / own) : fabs(own - place);

    if (gap < least) {
      least = gap;
      nearest = i;
    }
  }
  return nearest;
}

static gsize
nearest_point(const StudySweep *sweep, PlotPoint at)
{
  const gsize column = nearest_index(sweep, 0, at.x);
  return sweep->n_axes == 1 ? column
                            : column * sweep->axes[1].count + nearest_index(sweep, 1, at.y);
}

gboolean
figure_sweep_point_at(const StudySweep *sweep, const Plot *plot, PlotPoint pixel, gsize *point)
{
  const PlotPanel *panel = plot_panel_at(plot, pixel);

  if (panel)
    *point = nearest_point(sweep, plot_panel_to_data(panel, pixel));
  return panel != NULL;
}

void
figure_sweep_add_missed_legend(const StudySweepResult *result, PlotLegendSpec spec, Plot *plot)
{
  spec.label = _("Tolerance not met");
  if (result->counts[STUDY_POINT_MISSED] > 0)
    plot_add_legend(plot, &spec);
}

static char *
value_markup(const StudySweepResult *result, gsize point)
{
  switch (result->states[point]) {
  case STUDY_POINT_PENDING:
    return g_strdup(_("not computed yet"));
  case STUDY_POINT_FAILED:
    return g_strdup(_("blows up"));
  case STUDY_POINT_UNDEFINED:
    return g_strdup(_("undefined"));
  default:
    return result->sweep->measure->classes
               ? figure_sweep_attractor_markup(result, (guint) result->values[point])
               : plot_markup_number(result->values[point], 5);
  }
}

static void
probe(const PlotPanel *panel, PlotPoint at, PlotReadout *readout, gconstpointer data)
{
  const StudySweepResult *result = data;
  const StudySweep *sweep = result->sweep;
  const gsize point = nearest_point(sweep, at);
  const PlotPen pen = {.ink = PLOT_INK_BLUE};
  g_autofree char *measure = figure_sweep_measure_markup(sweep);
  g_autofree char *value = value_markup(result, point);
  double values[STUDY_MAX_AXES] = {0};

  study_sweep_values(sweep, point, values);
  for (guint i = 0; i < sweep->n_axes; i++) {
    const StudyAxis *axis = &sweep->axes[i];
    const double span = fabs(axis->values[axis->count - 1] - axis->values[0]);
    const double more = span > 0 ? log10(MAX(fabs(values[i]) / span, 1)) : 0;
    g_autofree char *name = figure_sweep_param_markup(sweep, i);
    g_autofree char *number = plot_markup_number(values[i], 5 + (int) MIN(more, 10));

    plot_readout_add(readout, NULL, name, number);
  }
  plot_readout_add(readout, NULL, measure, value);
  if (result->states[point] == STUDY_POINT_MISSED)
    plot_readout_add(readout, NULL, _("Tolerance"), _("not met"));
  if (!figure_sweep_is_map(sweep) && study_point_has_value(result->states[point]))
    plot_readout_mark(readout, &pen, (PlotPoint){values[0], result->values[point]});
}

static void
describe(const StudySweep *sweep, Plot *plot)
{
  const DdeModel *model = sweep->base->model;
  const DdeParam *first = &model->params[sweep->axes[0].param];
  const DdeParam *last = &model->params[sweep->axes[sweep->n_axes - 1].param];
  g_autofree char *values =
      figure_caption(sweep->base, (const char *const[]){first->name, last->name, NULL});
  g_autofree char *from = plot_markup_number(sweep->transient, 6);
  g_autofree char *to = plot_markup_number(sweep->base->until, 6);
  g_autofree char *caption =
      sweep->measure->instant
          ? g_strdup(values)
          : g_strdup_printf("%s\u2003<m>%s\u00a0≤\u00a0<v>t</v>\u00a0≤\u00a0%s</m>", values, from,
                            to);
  g_autofree char *markup = figure_sweep_measure_markup(sweep);
  g_autofree char *measure = plot_markup_to_text(markup);
  /* Translators: a measure and the varied parameters, as in "Mean of x against B and τ." */
  g_autofree char *summary =
      sweep->n_axes == 1
          ? g_strdup_printf(_("%s against %s."), measure, first->label)
          : g_strdup_printf(_("%s against %s and %s."), measure, first->label, last->label);

  plot_set_caption(plot, caption);
  plot_set_summary(plot, summary);
}

static void
build(gconstpointer data, Plot *plot)
{
  const Data *self = data;
  const StudySweep *sweep = self->result->sweep;
  const double *current = self->has_current && !plot_canvas(plot)->still ? self->current : NULL;

  describe(sweep, plot);
  plot_set_probe(plot, probe, study_sweep_result_ref(self->result),
                 (GDestroyNotify) study_sweep_result_unref);
  if (figure_sweep_is_map(sweep))
    figure_sweep_build_map(self->result, current, plot);
  else
    figure_sweep_build_curve(self->result, current, plot);
}

static void
write_csv(gconstpointer data, const PlotView *view, GString *csv)
{
  study_sweep_write_csv(((const Data *) data)->result, csv);
}

static DdeSetup *
save(gconstpointer data, const PlotView *view)
{
  return dde_setup_with_option(((const Data *) data)->result->sweep->setup, DDE_OPTION_VIEW_PAGE,
                               "sweep");
}

static void
data_free(gpointer data)
{
  study_sweep_result_unref(((Data *) data)->result);
  g_free(data);
}

Figure *
figure_sweep_new(const StudySweepResult *result, const DdeSetup *current)
{
  static const FigureClass klass = {build, write_csv, save, data_free};
  const StudySweep *sweep = result->sweep;
  Data *self = g_new0(Data, 1);

  self->result = study_sweep_result_ref(result);
  self->has_current = current && current->model == sweep->base->model;
  for (guint i = 0; self->has_current && i < sweep->n_axes; i++)
    self->current[i] = current->values[sweep->axes[i].param];
  return figure_new(&klass, self);
}
