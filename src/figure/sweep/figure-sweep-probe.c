/* The point under the pointer, and what the crosshair says of it. */
#include <glib/gi18n.h>
#include <math.h>

#include "figure/sweep/figure-sweep-private.h"

/* Of more curves than these, only the nearest is read. */
#define MAX_ROWS 8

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

/* The value of @point that is drawn nearest to the height of @at; NaN if it has none. */
static double
nearest_value(const StudySweepResult *result, gsize point, PlotPoint at)
{
  guint count = 0;
  const double *samples =
      result->sweep->measure->orbit ? study_sweep_samples(result, point, &count) : NULL;
  double nearest = result->values[point];

  for (guint i = 0; i < count; i++)
    if (fabs(samples[i] - at.y) < fabs(nearest - at.y))
      nearest = samples[i];
  return nearest;
}

static gsize
nearest_point(const StudySweepResult *result, const PlotPanel *panel, PlotPoint at)
{
  const StudySweep *sweep = result->sweep;
  gsize cell = nearest_index(sweep, 0, at.x);
  double least = NAN;
  guint nearest = 0;

  if (sweep->n_axes == 2)
    cell = cell * sweep->axes[1].count + nearest_index(sweep, 1, at.y);
  if (figure_sweep_is_map(sweep))
    return plot_panel_index(panel) * sweep->n_cells + cell;

  for (guint sheet = 0; sheet < sweep->n_sheets; sheet++) {
    const PlotPoint own = {at.x, nearest_value(result, sheet * sweep->n_cells + cell, at)};
    const double gap =
        fmin(fabs(plot_panel_to_pixel(panel, own).y - plot_panel_to_pixel(panel, at).y), INFINITY);

    if (figure_sweep_shows(sweep, sheet, plot_panel_plot(panel)) && !(gap >= least)) {
      least = gap;
      nearest = sheet;
    }
  }
  return nearest * sweep->n_cells + cell;
}

gboolean
figure_sweep_point_at(const StudySweepResult *result, const Plot *plot, PlotPoint pixel,
                      gsize *point)
{
  const PlotPanel *panel = plot_panel_at(plot, pixel);

  /* The picture on show may still be that of an earlier sweep. */
  if (panel == NULL || plot_panel_index(panel) >= result->sweep->n_sheets)
    return FALSE;
  *point = nearest_point(result, panel, plot_panel_to_data(panel, pixel));
  return TRUE;
}

static char *
value_markup(const StudySweepResult *result, gsize point, PlotPoint at)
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
               : plot_markup_number(nearest_value(result, point, at), 5);
  }
}

static void
read_place(const StudySweep *sweep, gsize point, PlotReadout *readout)
{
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
}

static void
read_value(const StudySweepResult *result, gsize point, PlotPoint at, PlotReadout *readout)
{
  const StudySweep *sweep = result->sweep;
  const guint sheet = point / sweep->n_cells;
  const PlotPen pen = figure_sweep_pen(sweep, sheet);
  const gboolean named = sweep->n_sheets > 1 && !figure_sweep_is_map(sweep);
  g_autofree char *label =
      named ? figure_sweep_sheet_markup(sweep, sheet) : figure_sweep_measure_markup(sweep);
  g_autofree char *value = value_markup(result, point, at);

  plot_readout_add(readout, named ? &pen : NULL, label, value);
}

static void
read_remarks(const StudySweepResult *result, gsize point, PlotReadout *readout)
{
  if (result->states[point] == STUDY_POINT_MISSED && figure_sweep_settles(result->sweep))
    plot_readout_add(readout, NULL, _("Not settled"), NULL);
  else if (result->states[point] == STUDY_POINT_MISSED)
    plot_readout_add(readout, NULL, _("Tolerance"), _("not met"));
  if (result->theory == NULL || result->theory_states[point] == STUDY_POINT_PENDING)
    return;

  g_autofree char *value = isnan(result->theory[point])
                               ? g_strdup(_("undefined"))
                               : plot_markup_number(result->theory[point], 5);

  plot_readout_add(readout, NULL,
                   study_sweep_theory_parts(result, point) ? _("Theory, for a weak signal")
                                                           : _("Theory"),
                   value);
}

void
figure_sweep_probe(const PlotPanel *panel, PlotPoint at, PlotReadout *readout, gconstpointer data)
{
  const StudySweepResult *result = data;
  const StudySweep *sweep = result->sweep;
  const gsize nearest = nearest_point(result, panel, at), cell = nearest % sweep->n_cells;
  const gboolean map = figure_sweep_is_map(sweep);

  read_place(sweep, nearest, readout);
  for (guint sheet = 0; sheet < sweep->n_sheets; sheet++) {
    const gsize point = sheet * sweep->n_cells + cell;
    const PlotPen pen = figure_sweep_pen(sweep, sheet);

    if (!map && !figure_sweep_shows(sweep, sheet, plot_panel_plot(panel)))
      continue;
    if (point == nearest || (!map && sweep->n_sheets <= MAX_ROWS))
      read_value(result, point, at, readout);
    if (point != nearest)
      continue;
    read_remarks(result, point, readout);
    if (!map && study_point_has_value(result->states[point]))
      plot_readout_mark(readout, &pen,
                        (PlotPoint){sweep->axes[0].values[cell], nearest_value(result, point, at)});
  }
}
