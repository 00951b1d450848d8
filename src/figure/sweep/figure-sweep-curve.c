/* A measure against one parameter: a curve or an orbit diagram for each sheet. */
#include <glib/gi18n.h>
#include <math.h>

#include "base/base-number.h"
#include "figure/sweep/figure-sweep-private.h"

/* A theory has a pole where its top is this many times the values two points away. The axis then
 * ends at as many times the value that this share of the curve stays under. */
#define POLE 2.5
#define BULK 0.9
/* The theory widens the axis to at most this many times the simulation's top. */
#define THEORY_ROOM 2.0

/* The range of one curve, without the top of a pole if @may_have_pole. */
static PlotRange
curve_range(const double *values, gsize count, gboolean may_have_pole)
{
  PlotRange range = plot_range_empty();
  gsize top = 0;

  for (gsize i = 0; i < count; i++) {
    top = values[i] > range.max ? i : top;
    plot_range_add(&range, values[i]);
  }
  if (!may_have_pole || count < FIGURE_SWEEP_FINE ||
      !(range.max >
        POLE * fmax(top >= 2 ? values[top - 2] : NAN, top + 2 < count ? values[top + 2] : NAN)))
    return range;

  g_autoptr(GArray) sorted = g_array_new(FALSE, FALSE, sizeof(double));
  for (gsize i = 0; i < count; i++)
    g_array_append_vals(sorted, &values[i], isfinite(values[i]) ? 1 : 0);
  g_array_sort(sorted, base_compare_doubles);

  const double bulk = g_array_index(sorted, double, (guint) (BULK * (sorted->len - 1)));
  return (PlotRange){range.min, bulk > 0 ? fmin(range.max, POLE * bulk) : range.max};
}

static void
add_curves(PlotRange *range, const StudySweep *sweep, const double *values, gboolean theory,
           const Plot *plot)
{
  for (guint sheet = 0; sheet < sweep->n_sheets; sheet++) {
    if (figure_sweep_shows(sweep, sheet, plot)) {
      const PlotRange own = curve_range(values + sheet * sweep->n_cells, sweep->n_cells, theory);

      plot_range_add(range, own.min);
      plot_range_add(range, own.max);
    }
  }
}

static void
add_values(PlotRange *range, const StudySweepResult *result, const Plot *plot)
{
  const StudySweep *sweep = result->sweep;

  add_curves(range, sweep, result->values, sweep->measure->response && sweep->measure->timeless,
             plot);
  for (gsize point = 0; sweep->measure->orbit && point < sweep->n_points; point++) {
    guint count = 0;
    const double *samples = study_sweep_samples(result, point, &count);

    if (figure_sweep_shows(sweep, point / sweep->n_cells, plot))
      for (guint i = 0; i < count; i++)
        plot_range_add(range, samples[i]);
  }
}

static PlotRange
value_range(const FigureSweepScene *scene, const Plot *plot)
{
  const StudySweepResult *result = scene->result;
  PlotRange range = plot_range_empty();

  if (figure_sweep_shows_values(result->sweep, plot))
    add_values(&range, result, plot);
  if (result->theory && !plot_is_hidden(plot, FIGURE_SWEEP_KEY_THEORY)) {
    const double most = range.max > 0 ? THEORY_ROOM * range.max : INFINITY;

    add_curves(&range, result->sweep, result->theory, TRUE, plot);
    range.max = fmin(range.max, most);
  }
  for (guint i = 0; i < scene->ghosts->len && !plot_is_hidden(plot, FIGURE_SWEEP_KEY_GHOSTS); i++)
    add_values(&range, scene->ghosts->pdata[i], plot);
  if (result->sweep->measure->exponent) {
    plot_range_add(&range, scene->neutral);
    plot_range_add(&range, -scene->neutral);
  }
  return range;
}

static PlotAxis *
add_value_axis(const FigureSweepScene *scene, gboolean peaked, Plot *plot)
{
  const StudySweep *sweep = scene->result->sweep;
  g_autofree char *label = figure_sweep_measure_markup(sweep);
  g_autofree char *name = figure_sweep_measure_name(sweep);
  PlotAxisSpec spec = {.key = "value",
                       .label = label,
                       .range = value_range(scene, plot),
                       .pad = 0.05,
                       .follows = TRUE,
                       .name = name,
                       .noise = scene->result->check.allowed};
  PlotRange held;

  spec.log = figure_sweep_wants_log(sweep, spec.range);
  if (peaked && !spec.log)
    spec.range.max += 0.06 * (spec.range.max - spec.range.min);

  /* During a drag the axis holds still, but stretches before it loses the curve. */
  if (plot_view_get_held(plot_view(plot), spec.key, &held) &&
      !plot_view_get_range(plot_view(plot), spec.key, NULL) && !spec.log) {
    const double room =
        2 * spec.pad * (MAX(spec.range.max, held.max) - MIN(spec.range.min, held.min));

    if (spec.range.min < held.min || spec.range.max > held.max) {
      spec.range = (PlotRange){spec.range.min < held.min ? spec.range.min - room : held.min,
                               spec.range.max > held.max ? spec.range.max + room : held.max};
      spec.key = NULL;
      spec.pad = 0;
    }
  }
  return plot_add_axis(plot, &spec);
}

static PlotAxis *
add_param_axis(const StudySweep *sweep, Plot *plot)
{
  const StudyAxis *axis = &sweep->axes[0];
  g_autofree char *label = figure_sweep_param_markup(sweep, 0);

  return plot_add_axis(plot, &(PlotAxisSpec){.key = axis->listed ? NULL : FIGURE_SWEEP_X,
                                             .label = label,
                                             .log = axis->log,
                                             .range = curve_range(axis->values, axis->count, FALSE),
                                             .pad = axis->count <= FIGURE_SWEEP_FEW ? 0.02 : 0,
                                             .name = figure_sweep_param_name(sweep, 0)});
}

/* Shades each stretch of points that blow up, out to halfway to its neighbours. */
static void
shade_failures(const StudySweepResult *result, guint sheet, const PlotPen *pen, PlotPanel *panel)
{
  g_autoptr(GArray) cells = figure_sweep_list_points(result->sweep, result->states, sheet);
  const guint8 *states = result->states + sheet * result->sweep->n_cells;
  const double *x = result->sweep->axes[0].values;
  const guint *order = (const guint *) cells->data;

  for (guint first = 0, end = 0; first < cells->len; first = MAX(end, first + 1)) {
    for (end = first; end < cells->len && states[order[end]] == STUDY_POINT_FAILED;)
      end++;
    if (end > first)
      plot_add_span(panel, pen, first > 0 ? (x[order[first - 1]] + x[order[first]]) / 2 : -INFINITY,
                    end < cells->len ? (x[order[end - 1]] + x[order[end]]) / 2 : INFINITY, NULL);
  }
}

void
figure_sweep_build_curves(const FigureSweepScene *scene, Plot *plot)
{
  const StudySweepResult *result = scene->result;
  const StudySweep *sweep = result->sweep;
  const gboolean plain = sweep->n_sheets == 1 && sweep->carry == STUDY_CARRY_NONE &&
                         !sweep->theory && !sweep->measure->orbit && !sweep->measure->exponent;
  g_autoptr(GArray) peaks =
      plain && plot_wants(plot, PLOT_SWITCH_PEAKS, TRUE) ? figure_sweep_find_peaks(result) : NULL;
  PlotAxis *x = add_param_axis(sweep, plot);
  PlotPanel *panel =
      plot_add_panel(plot, 0, 0, x, add_value_axis(scene, peaks && peaks->len > 0, plot));
  PlotPen failed = {.ink = PLOT_INK_MUTED, .fill = sweep->n_sheets > 1 ? 0.12 : 0.22};

  plot_panel_set_grid(panel, !sweep->measure->orbit);
  figure_sweep_add_sheet_legend(sweep, plot);
  figure_sweep_add_ghost_legend(scene, plot);
  if (result->counts[STUDY_POINT_FAILED] > 0)
    plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_SPAN, failed, .label = _("Blows up")});
  figure_sweep_add_missed_legend(
      result, (PlotLegendSpec){PLOT_SWATCH_MARKER, .pen = figure_sweep_missed_pen()}, plot);
  for (guint sheet = 0; sheet < sweep->n_sheets; sheet++) {
    if (sweep->n_sheets > 1)
      failed.ink = figure_sweep_pen(sweep, sheet).ink;
    if (result->counts[STUDY_POINT_FAILED] > 0 && figure_sweep_shows(sweep, sheet, plot))
      shade_failures(result, sheet, &failed, panel);
  }
  if (sweep->measure->exponent)
    plot_add_horizontal_rule(panel, &(PlotPen){.ink = PLOT_INK_MUTED}, 0);
  if (scene->current)
    plot_add_vertical_rule(panel, &(PlotPen){.ink = PLOT_INK_MUTED, .dash = PLOT_DASH_DOTTED},
                           scene->current[0], NULL, NULL);
  plot_lay_out(plot);

  figure_sweep_draw_sheets(scene, panel);
  if (peaks)
    figure_sweep_mark_peaks(result, peaks, panel);
}
