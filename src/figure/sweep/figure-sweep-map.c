/* A measure over two parameters in colour, or the basins over one or two: a panel for each sheet.
 */
#include <glib/gi18n.h>
#include <math.h>

#include "figure/sweep/figure-sweep-private.h"

#define MAX_TICKS 12
/* The pixels that a cell needs for a cross. */
#define CROSS_ROOM 10

static PlotRange
centres(const StudySweep *sweep, guint axis, guint last)
{
  if (axis >= sweep->n_axes)
    return (PlotRange){0, 0};
  return (PlotRange){figure_sweep_place(sweep, axis, 0), figure_sweep_place(sweep, axis, last)};
}

static PlotAxis *
add_axis(const StudySweep *sweep, guint index, Plot *plot)
{
  static const double no_tick = 0;

  if (index >= sweep->n_axes)
    return plot_add_axis(plot, &(PlotAxisSpec){.range = {-1, 1},
                                               .n_ticks = 1,
                                               .ticks = &no_tick,
                                               .tick_labels = (const char *const[]){""}});

  const StudyAxis *axis = &sweep->axes[index];
  const PlotRange ends = centres(sweep, index, axis->count - 1);
  g_autofree char *label = figure_sweep_param_markup(sweep, index);
  g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
  double ticks[MAX_TICKS];
  PlotAxisSpec spec = {
      .key = index == 0 ? FIGURE_SWEEP_X : FIGURE_SWEEP_Y,
      .label = label,
      .log = axis->log,
      .range = {MIN(ends.min, ends.max), MAX(ends.min, ends.max)},
      /* The cells at the ends are halved, so that the axis shows no value that was not swept. */
      .pad = axis->listed && axis->count > 1 ? 0.5 / (axis->count - 1) : 0,
      .name = figure_sweep_param_name(sweep, index),
  };

  if (axis->listed) {
    spec.counts = TRUE;
    for (guint i = 0; i < axis->count; i += (axis->count + MAX_TICKS - 1) / MAX_TICKS) {
      ticks[labels->len] = i;
      g_ptr_array_add(labels, figure_markup_value(axis->values[i]));
    }
    spec.key = NULL;
    spec.n_ticks = labels->len;
    spec.ticks = ticks;
    spec.tick_labels = (const char *const *) labels->pdata;
  }
  return plot_add_axis(plot, &spec);
}

/* The point itself, or the one of a coarser grid that stands in for it. The coarsest has only
 * the first point, which may be pending too. A carried sweep has no coarser grids. */
static gsize
cell_point(const StudySweepResult *result, guint sheet, gsize column, gsize row)
{
  const StudySweep *sweep = result->sweep;
  const gsize columns = sweep->axes[0].count, rows = sweep->n_cells / columns;

  for (gsize stride = 1;; stride *= 2) {
    const gsize point =
        sheet * sweep->n_cells + (column & ~(stride - 1)) * rows + (row & ~(stride - 1));

    if (result->states[point] != STUDY_POINT_PENDING || stride >= MAX(columns, rows) ||
        sweep->carry != STUDY_CARRY_NONE)
      return point;
  }
}

/* Whether a point of @state is drawn in grey. On a diverging map a blank would pass for 0. */
static gboolean
is_grey(const StudySweep *sweep, StudyPointState state)
{
  return state == STUDY_POINT_FAILED ||
         (state == STUDY_POINT_UNDEFINED && sweep->measure->exponent);
}

/* Every @stride-th column and row of a sheet. Free it with cells_clear(). */
static PlotHeatMap
gather_cells(const StudySweepResult *result, guint sheet, guint stride, double neutral)
{
  const StudySweep *sweep = result->sweep;
  const guint columns = (sweep->axes[0].count - 1) / stride + 1;
  const guint rows = (sweep->n_cells / sweep->axes[0].count - 1) / stride + 1;
  double *cells = g_new(double, (gsize) columns *rows);
  gboolean *faded =
      result->counts[STUDY_POINT_MISSED] > 0 ? g_new(gboolean, (gsize) columns * rows) : NULL;

  for (gsize row = 0; row < rows; row++) {
    for (gsize column = 0; column < columns; column++) {
      const gsize cell = row * columns + column;
      const gsize point = cell_point(result, sheet, column * stride, row * stride);
      const StudyPointState state = result->states[point];

      cells[cell] = state == STUDY_POINT_PENDING            ? NAN
                    : is_grey(sweep, state)                 ? INFINITY
                    : fabs(result->values[point]) < neutral ? 0
                                                            : result->values[point];
      if (faded)
        faded[cell] = state == STUDY_POINT_MISSED;
    }
  }
  return (PlotHeatMap){columns,
                       rows,
                       centres(sweep, 0, (columns - 1) * stride),
                       centres(sweep, 1, (rows - 1) * stride),
                       .values = cells,
                       .classes = sweep->measure->classes,
                       .diverging = sweep->measure->exponent,
                       .faded = faded};
}

static void
cells_clear(PlotHeatMap *map)
{
  g_free((gpointer) map->values);
  g_free((gpointer) map->faded);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlotHeatMap, cells_clear)

/* It follows the finest grid that is whole, as cells that stand in for others would give stairs. */
static void
add_boundary(const StudySweepResult *result, guint sheet, double neutral, const PlotPen *pen,
             PlotPanel *panel)
{
  const StudySweep *sweep = result->sweep;
  const gsize rows = sweep->axes[1].count;
  guint stride = 1;

  for (gsize cell = 1; cell < sweep->n_cells; cell++)
    while (result->states[sheet * sweep->n_cells + cell] == STUDY_POINT_PENDING &&
           cell / rows % stride == 0 && cell % rows % stride == 0)
      stride *= 2;

  g_auto(PlotHeatMap) map = gather_cells(result, sheet, stride, neutral);
  plot_add_contour(panel, pen, &map);
}

static PlotPen
boundary_pen(void)
{
  return (PlotPen){.key = "boundary", .ink = PLOT_INK_TEXT, .width = 1.6};
}

static gboolean
has_room_for_cross(const StudySweep *sweep, guint axis, const PlotPanel *panel)
{
  if (axis >= sweep->n_axes || sweep->axes[axis].count < 2)
    return TRUE;

  const PlotRange ends = {figure_sweep_place(sweep, axis, 0), figure_sweep_place(sweep, axis, 1)};
  const PlotPoint a = plot_panel_to_pixel(panel, (PlotPoint){ends.min, ends.min}),
                  b = plot_panel_to_pixel(panel, (PlotPoint){ends.max, ends.max});

  return fabs(axis == 0 ? b.x - a.x : b.y - a.y) >=
         CROSS_ROOM * plot_canvas(plot_panel_plot(panel))->style.line_scale;
}

/* Fading alone could pass for another value, in grey print above all. */
static void
cross_missed(const StudySweepResult *result, guint sheet, PlotPanel *panel)
{
  const StudySweep *sweep = result->sweep;
  const gsize rows = sweep->n_cells / sweep->axes[0].count;
  g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(PlotPoint));

  for (gsize cell = 0; cell < sweep->n_cells; cell++)
    if (result->states[sheet * sweep->n_cells + cell] == STUDY_POINT_MISSED)
      g_array_append_vals(
          marks,
          &(PlotPoint){figure_sweep_place(sweep, 0, cell / rows),
                       sweep->n_axes > 1 ? figure_sweep_place(sweep, 1, cell % rows) : 0},
          1);
  plot_add_markers(panel,
                   &(PlotPen){.ink = PLOT_INK_MUTED, .marker = PLOT_MARKER_CROSS, .size = 4.6},
                   (const PlotPoint *) marks->data, marks->len);
}

static void
add_marks(const FigureSweepScene *scene, guint sheet, PlotPanel *panel)
{
  const StudySweep *sweep = scene->result->sweep;

  if (sweep->measure->exponent) {
    const PlotPen boundary = boundary_pen();

    for (guint i = 0; i < scene->ghosts->len; i++) {
      const PlotPen pen = figure_sweep_ghost_pen(sweep, i, sheet);
      add_boundary(scene->ghosts->pdata[i], sheet, scene->neutral, &pen, panel);
    }
    add_boundary(scene->result, sheet, scene->neutral, &boundary, panel);
  } else if (has_room_for_cross(sweep, 0, panel) && has_room_for_cross(sweep, 1, panel)) {
    cross_missed(scene->result, sheet, panel);
  }
  if (scene->current && sweep->n_axes == 2 && !sweep->axes[0].listed && !sweep->axes[1].listed)
    plot_add_markers(panel, &(PlotPen){.ink = PLOT_INK_TEXT, .size = 9, .hollow = TRUE},
                     &(PlotPoint){scene->current[0], scene->current[1]}, 1);
}

static void
add_legend(const FigureSweepScene *scene, Plot *plot)
{
  const StudySweepResult *result = scene->result;
  const StudyMeasure *measure = result->sweep->measure;

  if (measure->classes)
    figure_sweep_add_attractor_legend(result, plot);
  if (measure->exponent)
    plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_LINE, boundary_pen(),
                                            .label = measure->timeless
                                                         ? _("Stability boundary")
                                                         : _("Boundary of positive exponents")});
  figure_sweep_add_ghost_legend(scene, plot);
  if (is_grey(result->sweep, STUDY_POINT_UNDEFINED) && result->counts[STUDY_POINT_UNDEFINED] > 0)
    plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_FAILED, .label = _("No value")});
  else if (result->counts[STUDY_POINT_FAILED] > 0)
    plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_FAILED, .label = _("Blows up")});
  figure_sweep_add_missed_legend(
      result,
      (PlotLegendSpec){PLOT_SWATCH_FADED,
                       .detail = measure->exponent ? _("hatched cells") : _("faded cells")},
      plot);
}

/* The sheets share their colours. */
static PlotRange
color_range(const StudySweepResult *result, double neutral)
{
  PlotRange range = plot_range_empty();

  for (gsize point = 0; point < result->sweep->n_points; point++)
    plot_range_add(&range, fabs(result->values[point]) < neutral ? 0 : result->values[point]);
  return range;
}

/* Strips of one parameter are stacked, and the two directions of a map lie side by side. */
static guint
count_columns(const StudySweep *sweep)
{
  const guint group = sweep->carry == STUDY_CARRY_BOTH ? 2 : 1;

  if (sweep->n_axes == 1)
    return 1;
  return sweep->n_sheets <= 3 ? sweep->n_sheets
                              : group * (guint) ceil(sqrt(sweep->n_sheets) / group);
}

void
figure_sweep_build_map(const FigureSweepScene *scene, Plot *plot)
{
  const StudySweep *sweep = scene->result->sweep;
  const guint columns = count_columns(sweep);
  const PlotRange range = color_range(scene->result, scene->neutral);
  g_autofree char *label = figure_sweep_measure_markup(sweep);
  g_autofree char *quantity = figure_sweep_measure_name(sweep);
  g_autofree char *basins = sweep->measure->classes ? figure_sweep_basins_title(sweep) : NULL;
  g_autofree PlotPanel **panels = g_new(PlotPanel *, sweep->n_sheets);
  PlotAxis *x = add_axis(sweep, 0, plot), *y = add_axis(sweep, 1, plot);

  for (guint sheet = 0; sheet < sweep->n_sheets; sheet++) {
    g_auto(PlotHeatMap) map = gather_cells(scene->result, sheet, 1, scene->neutral);
    g_autofree char *name = figure_sweep_sheet_markup(sweep, sheet);

    map.label = label;
    map.name = quantity;
    map.noise = scene->result->check.allowed;
    map.range = range;
    map.log = figure_sweep_wants_log(sweep, range);
    map.bare = (sheet + 1) % columns != 0;
    panels[sheet] = plot_add_panel(plot, sheet / columns, sheet % columns, x, y);
    plot_add_heat_map(panels[sheet], &map);
    plot_panel_set_title(panels[sheet], name ? name : basins);
  }
  add_legend(scene, plot);
  plot_lay_out(plot);
  for (guint sheet = 0; sheet < sweep->n_sheets; sheet++)
    add_marks(scene, sheet, panels[sheet]);
}
