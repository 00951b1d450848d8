/* A measure over two parameters in colour, or the basins over one or two. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "figure/sweep/figure-sweep-private.h"

#define MAX_TICKS 12
#define MAX_LEGEND 8
#define MAX_HISTORIES 4
/* The pixels that a cell needs for a cross. */
#define CROSS_ROOM 10

static PlotRange
centres(const StudySweep *sweep, guint axis)
{
  if (axis >= sweep->n_axes)
    return (PlotRange){0, 0};
  return (PlotRange){figure_sweep_place(sweep, axis, 0),
                     figure_sweep_place(sweep, axis, sweep->axes[axis].count - 1)};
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
  const PlotRange ends = centres(sweep, index);
  g_autofree char *label = figure_sweep_param_markup(sweep, index);
  g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
  double ticks[MAX_TICKS];
  PlotAxisSpec spec = {
      .key = index == 0 ? FIGURE_SWEEP_X : FIGURE_SWEEP_Y,
      .label = label,
      .log = axis->log,
      .range = {MIN(ends.min, ends.max), MAX(ends.min, ends.max)},
      /* Large cells are shown whole; small ones let the axis end on its round values. */
      .pad = axis->count > 1 && axis->count < 32 ? 0.5 / (axis->count - 1) : 0,
  };

  if (axis->listed) {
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
 * point 0, which may be pending too. */
static gsize
cell_point(const StudySweepResult *result, gsize columns, gsize rows, gsize column, gsize row)
{
  for (gsize stride = 1; stride < 2 * MAX(columns, rows); stride *= 2) {
    const gsize point = (column & ~(stride - 1)) * rows + (row & ~(stride - 1));

    if (result->states[point] != STUDY_POINT_PENDING)
      return point;
  }
  return 0;
}

static gboolean
uses_axes(const StudySweep *sweep, DdeId root)
{
  const DdeGraph *graph = sweep->base->model->graph;
  g_autoptr(GArray) ids = dde_graph_reach(graph, &root, root != DDE_NONE);

  for (guint i = 0; i < ids->len; i++) {
    const DdeNode *node = dde_graph_node(graph, g_array_index(ids, DdeId, i));

    if (node->op == DDE_OP_PARAM && (node->index == sweep->axes[0].param ||
                                     node->index == sweep->axes[sweep->n_axes - 1].param))
      return TRUE;
  }
  return FALSE;
}

/* The histories that the axes stand for. */
static char *
basins_title(const StudySweep *sweep)
{
  const DdeModel *model = sweep->base->model;
  g_autoptr(GString) list = g_string_new(NULL);
  guint count = 0;

  for (guint i = 0; i < 2 * model->n_variables && count <= MAX_HISTORIES; i++) {
    const DdeVariable *variable = &model->variables[i / 2];
    const gboolean start = i % 2 == 1;
    g_autofree char *line = dde_model_history_markup(model, i / 2, start);

    /* One line may serve a whole array. */
    if (line == NULL || strstr(list->str, line) != NULL ||
        !uses_axes(sweep, start ? variable->start : variable->history))
      continue;
    g_string_append(list, count > 0 ? ",\u2002" : "");
    g_string_append_printf(list, "<m>%s</m>", count++ < MAX_HISTORIES ? line : "…");
  }
  if (count == 0)
    return g_strdup(_("Attractors reached from one history"));
  /* Translators: %s is a formula, such as "x(t) = a + bt". */
  return g_strdup_printf(model->reads_past ? _("Basins of the histories %s")
                                           : _("Basins of the starts %s"),
                         list->str);
}

static void
add_attractor_legend(const StudySweepResult *result, Plot *plot)
{
  guint shown = 0;

  for (guint label = 0; label < result->n_attractors; label++) {
    guint larger = 0;

    for (guint other = 0; other < result->n_attractors; other++)
      larger +=
          result->attractors[other].n_points + (other < label) > result->attractors[label].n_points;
    if (larger < MAX_LEGEND) {
      g_autofree char *text = figure_sweep_attractor_markup(result, label);
      plot_add_class_legend(plot, label, text);
      shown++;
    }
  }
  if (shown < result->n_attractors) {
    const guint rest = result->n_attractors - shown;
    g_autofree char *text = g_strdup_printf(ngettext("and %u more", "and %u more", rest), rest);

    plot_add_legend(plot, &(PlotLegendSpec){.label = text});
  }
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
cross_missed(const StudySweepResult *result, PlotPanel *panel)
{
  const StudySweep *sweep = result->sweep;
  const gsize rows = sweep->n_points / sweep->axes[0].count;
  g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(PlotPoint));

  for (gsize point = 0; point < sweep->n_points; point++)
    if (result->states[point] == STUDY_POINT_MISSED)
      g_array_append_vals(
          marks,
          &(PlotPoint){figure_sweep_place(sweep, 0, point / rows),
                       sweep->n_axes > 1 ? figure_sweep_place(sweep, 1, point % rows) : 0},
          1);
  plot_add_markers(panel,
                   &(PlotPen){.ink = PLOT_INK_MUTED, .marker = PLOT_MARKER_CROSS, .size = 4.6},
                   (const PlotPoint *) marks->data, marks->len);
}

void
figure_sweep_build_map(const StudySweepResult *result, const double *current, Plot *plot)
{
  const StudySweep *sweep = result->sweep;
  const gboolean basins = sweep->measure->classes;
  const gsize columns = sweep->axes[0].count, rows = sweep->n_points / columns;
  g_autofree double *cells = g_new(double, sweep->n_points);
  g_autofree gboolean *faded =
      result->counts[STUDY_POINT_MISSED] > 0 ? g_new(gboolean, sweep->n_points) : NULL;
  g_autofree char *label = figure_sweep_measure_markup(sweep);
  PlotAxis *x = add_axis(sweep, 0, plot);
  PlotPanel *panel = plot_add_panel(plot, 0, 0, x, add_axis(sweep, 1, plot));
  PlotRange range = plot_range_empty();

  for (gsize row = 0; row < rows; row++) {
    for (gsize column = 0; column < columns; column++) {
      const gsize cell = row * columns + column,
                  point = cell_point(result, columns, rows, column, row);
      const StudyPointState state = result->states[point];

      cells[cell] = state == STUDY_POINT_PENDING  ? NAN
                    : state == STUDY_POINT_FAILED ? INFINITY
                                                  : result->values[point];
      if (faded)
        faded[cell] = state == STUDY_POINT_MISSED;
      plot_range_add(&range, cells[cell]);
    }
  }
  plot_add_heat_map(panel, &(PlotHeatMap){
                               .columns = columns,
                               .rows = rows,
                               .x = centres(sweep, 0),
                               .y = centres(sweep, 1),
                               .values = cells,
                               .classes = basins,
                               .label = label,
                               .log = figure_sweep_wants_log(sweep, range),
                               .faded = faded,
                           });
  if (basins) {
    g_autofree char *title = basins_title(sweep);

    plot_panel_set_title(panel, title);
    add_attractor_legend(result, plot);
  }
  if (result->counts[STUDY_POINT_FAILED] > 0)
    plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_FAILED, .label = _("Blows up")});
  figure_sweep_add_missed_legend(
      result, (PlotLegendSpec){PLOT_SWATCH_FADED, .detail = _("faded cells")}, plot);
  plot_lay_out(plot);

  if (has_room_for_cross(sweep, 0, panel) && has_room_for_cross(sweep, 1, panel))
    cross_missed(result, panel);
  if (current && sweep->n_axes == 2 && !sweep->axes[0].listed && !sweep->axes[1].listed)
    plot_add_markers(panel, &(PlotPen){.ink = PLOT_INK_TEXT, .size = 9, .hollow = TRUE},
                     &(PlotPoint){current[0], current[1]}, 1);
}
