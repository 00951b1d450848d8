/* The numbers behind a trajectory figure: `curve,t` and then every column, curve after curve. */
#include "figure/trajectory/figure-events.h"

#include <math.h>

#include "base/base-number.h"
#include "base/base-text.h"

#define SMOOTH_ROWS 1000
#define ROWS_A_PERIOD 32
/* Of one curve, beyond which it is thinned or gives its envelope. */
#define MOST_NUMBERS 400000.0
#define ENVELOPE_ROWS 2000

typedef struct {
  GString *csv;
  const SolveProblem *problem;
  guint width; /* the columns after `t` */
  PlotRange times;
  double most_rows;
  double *x;
} Table;

static void
write_row(const Table *table, const char *name, double t, const double *values, gsize stride)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append_printf(table->csv, "%s,%s", name, base_format_number(buffer, t));
  for (guint i = 0; i < table->width; i++) {
    g_string_append_c(table->csv, ',');
    g_string_append(table->csv, base_format_number(buffer, values[i * stride]));
  }
  g_string_append_c(table->csv, '\n');
}

static void
read_columns(const Table *table, const SolveCurve *curve, double t)
{
  solve_curve_eval(curve, t, table->x);
  for (guint i = table->problem->dimension; i < table->width; i++)
    table->x[i] = solve_curve_value(curve, i, t);
}

static void
write_value(const Table *table, const char *name, const SolveCurve *curve, double t)
{
  read_columns(table, curve, t);
  write_row(table, name, t, table->x, 1);
}

static double
even_time(PlotRange part, guint i, guint count)
{
  return i == count ? part.max : part.min + (part.max - part.min) * i / count;
}

static void
write_history(const Table *table)
{
  const PlotRange part = {fmax(table->times.min, -table->problem->lookback),
                          fmin(table->times.max, 0)};
  const guint count = SMOOTH_ROWS / 10;

  for (guint i = table->problem->dimension; i < table->width; i++)
    table->x[i] = NAN;
  for (guint i = 0; part.min < part.max && i <= count; i++) {
    solve_problem_history(table->problem, even_time(part, i, count), table->x);
    write_row(table, "history", even_time(part, i, count), table->x, 1);
  }
}

static void
write_envelope(const Table *table, const char *name, const SolveCurve *curve, PlotRange part)
{
  const guint width = table->width;
  const double periods =
      table->problem->period > 0 ? (part.max - part.min) / table->problem->period : INFINITY;
  const guint count = (guint) CLAMP(periods, 1, ENVELOPE_ROWS);
  const gsize size = (gsize) count * width;
  g_autofree double *edges = g_new(double, 2 * size);

  for (gsize i = 0; i < width; i++)
    solve_curve_envelope(curve, i, part.min, part.max, count, edges + i * count,
                         edges + size + i * count);
  for (guint edge = 0; edge < 2; edge++) {
    g_autofree char *full = g_strconcat(name, edge == 0 ? "-min" : "-max", NULL);
    for (guint i = 0; i < count; i++)
      write_row(table, full, even_time(part, 2 * i + 1, 2 * count), edges + edge * size + i, count);
  }
}

static void
write_curve(const Table *table, const char *name, const SolveCurve *curve, gboolean fast)
{
  const PlotRange part = {fmax(table->times.min, 0), fmin(table->times.max, curve->end)};
  double rows = fast && table->problem->period > 0
                    ? ROWS_A_PERIOD * (part.max - part.min) / table->problem->period
                    : 2.0 * (figure_node_from(curve, part.max) - figure_node_from(curve, part.min));

  if (!(part.min < part.max))
    return;
  rows = SMOOTH_ROWS * figure_round_stride(rows / SMOOTH_ROWS);
  if (rows > table->most_rows) {
    write_envelope(table, name, curve, part);
    return;
  }
  for (guint i = 0; i <= rows; i++)
    write_value(table, name, curve, even_time(part, i, (guint) rows));
}

static void
write_strobe(const Table *table, const SolveCurve *curve)
{
  const PlotRange part = {fmax(table->times.min, 0), fmin(table->times.max, curve->end)};
  const double count = (part.max - part.min) / table->problem->period;
  g_autoptr(GArray) times =
      figure_strobe_times(table->problem, part, figure_round_stride(10 * count / table->most_rows));

  for (guint i = 0; i < times->len; i++)
    write_value(table, "stroboscopic", curve, g_array_index(times, double, i));
}

static void
write_events(const Table *table, const SolveCurve *curve)
{
  const FigureEvents events = figure_events_within(curve, table->times);
  const gsize stride = (gsize) figure_round_stride(2.0 * events.count / table->most_rows);

  for (gsize i = 0; i < events.count; i += stride) {
    const PlotRange sides = figure_event_sides(curve, events.times[i]);

    read_columns(table, curve, sides.min);
    write_row(table, "before-event", events.times[i], table->x, 1);
    read_columns(table, curve, sides.max);
    write_row(table, "after-event", events.times[i], table->x, 1);
  }
}

static void
write_sam(const Table *table, const SolveCurve *sam)
{
  for (gsize n = figure_node_from(sam, table->times.min);
       n < solve_curve_n_nodes(sam) && solve_curve_node_time(sam, n) <= table->times.max; n++) {
    for (guint i = 0; i < table->width; i++)
      table->x[i] = solve_curve_node_value(sam, n, i);
    write_row(table, solve_method_name(sam->method), solve_curve_node_time(sam, n), table->x, 1);
  }
}

static void
write_gap(const Table *table, const PlotView *view, const char *name, const StudyGap *gap)
{
  for (gsize i = 0; i < gap->count && !plot_view_is_hidden(view, name); i++)
    if (gap->times[i] >= table->times.min && gap->times[i] <= table->times.max)
      write_row(table, name, gap->times[i], gap->values + i * table->problem->dimension, 1);
}

void
figure_write_csv(gconstpointer data, const PlotView *view, GString *csv)
{
  const FigureScene *scene = data;
  const gboolean errors = figure_views[scene->trajectory.kind].errors;
  const guint width = errors ? scene->model->n_variables : scene->model->n_columns;
  g_autofree double *x = g_new(double, width);
  Table table = {csv,
                 scene->problem,
                 width,
                 {-INFINITY, INFINITY},
                 fmax(MOST_NUMBERS / (width + 1), SMOOTH_ROWS),
                 x};
  const SolveCurve *curves[STUDY_N_CURVES];
  PlotRange zoom;

  if (!figure_views[scene->trajectory.kind].plane &&
      plot_view_get_range(view, FIGURE_AXIS_TIME, &zoom) && zoom.min < scene->problem->until)
    table.times = zoom;
  g_string_append(csv, "curve,t");
  for (guint i = 0; i < width; i++)
    g_string_append_printf(csv, ",%s", scene->model->variables[i].name);
  base_csv_end_header(csv);

  if (errors) {
    write_gap(&table, view, FIGURE_KEY_SAM_ERROR, &scene->run->sam_error);
    write_gap(&table, view, FIGURE_KEY_AVERAGING_ERROR, &scene->run->averaging_error);
    return;
  }

  for (StudyCurve which = 0; which < STUDY_N_CURVES; which++)
    curves[which] =
        plot_view_is_hidden(view, figure_pen(which).key) ? NULL : scene->run->traces[which].curve;
  write_history(&table);
  if (curves[STUDY_CURVE_SAM])
    write_sam(&table, curves[STUDY_CURVE_SAM]);
  if (curves[STUDY_CURVE_AVERAGED])
    write_curve(&table, FIGURE_KEY_AVERAGED, curves[STUDY_CURVE_AVERAGED], FALSE);
  if (curves[STUDY_CURVE_OSCILLATORY])
    write_curve(&table, FIGURE_KEY_OSCILLATORY, curves[STUDY_CURVE_OSCILLATORY], TRUE);
  if (curves[STUDY_CURVE_OSCILLATORY] && !scene->problem->not_periodic &&
      !plot_view_is_hidden(view, FIGURE_KEY_STROBE))
    write_strobe(&table, curves[STUDY_CURVE_OSCILLATORY]);
  if (!plot_view_is_hidden(view, FIGURE_KEY_EVENTS))
    write_events(&table, curves[STUDY_CURVE_OSCILLATORY]);
  if (figure_mean_curve(scene))
    write_curve(&table, solve_method_name(SOLVE_METHOD_MEAN), figure_mean_curve(scene), FALSE);
}
