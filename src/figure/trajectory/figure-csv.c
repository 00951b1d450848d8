/* The numbers behind a trajectory figure. Those of curves are `curve,t` and then every column,
 * curve after curve. */
#include "figure/trajectory/figure-events.h"

#include <math.h>

#include "base/base-number.h"
#include "base/base-text.h"
#include "figure/trajectory/figure-bands.h"

#define SMOOTH_ROWS 1000
#define ROWS_A_PERIOD 32
/* Of one curve, beyond which it is thinned or gives its envelope. */
#define MOST_NUMBERS 400000.0
#define ENVELOPE_ROWS 2000
/* Of one band of a spectrum, beyond which the weakest are left out. */
#define MOST_TONES 100000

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

static void
write_header(const Table *table)
{
  g_string_append(table->csv, "curve,t");
  for (guint i = 0; i < table->width; i++)
    g_string_append_printf(table->csv, ",%s", table->problem->setup->model->variables[i].name);
  base_csv_end_header(table->csv);
}

static PlotRange
shown_times(const FigureScene *scene, const PlotView *view)
{
  PlotRange zoom;

  if (!figure_views[scene->trajectory.kind].stretch) {
    if (plot_view_get_range(view, FIGURE_AXIS_TIME, &zoom) && zoom.min < scene->problem->until)
      return zoom;
  } else if (figure_is_cut(scene) && figure_solution(scene, 0)) {
    const StudyStretch stretch = figure_stretch(&scene->trajectory, figure_solution(scene, 0));

    return (PlotRange){stretch.from, stretch.to};
  }
  return (PlotRange){-INFINITY, INFINITY};
}

void
figure_write_curves(const FigureScene *scene, const PlotView *view, GString *csv)
{
  const gboolean errors = figure_views[scene->trajectory.kind].errors;
  const guint width = errors ? scene->model->n_variables : scene->model->n_columns;
  g_autofree double *x = g_new(double, width);
  Table table = {csv,
                 scene->problem,
                 width,
                 shown_times(scene, view),
                 fmax(MOST_NUMBERS / (width + 1), SMOOTH_ROWS),
                 x};
  const SolveCurve *curves[STUDY_N_CURVES];

  write_header(&table);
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

void
figure_write_section(const FigureScene *scene, const PlotView *view, GString *csv)
{
  const FigureCut *cut = g_ptr_array_index(scene->results, 0);
  g_autofree double *x = g_new(double, scene->model->n_columns);
  const Table table = {csv, scene->problem, scene->model->n_columns, .x = x};

  write_header(&table);
  for (guint i = 0; i < cut->count; i++)
    write_value(&table, figure_mean_curve(scene) ? "mean-section" : "section", cut->curve,
                g_array_index(cut->section->crossings, StudyCrossing, i).time);
}

static void
write_tone(GString *csv, const char *variable, double frequency, double amplitude, const char *line)
{
  char first[G_ASCII_DTOSTR_BUF_SIZE], second[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append_printf(csv, "%s,%s,%s,%s\n", variable, base_format_number(first, frequency),
                         base_format_number(second, amplitude), line);
}

static guint
count_above(const StudyBand *band, double least)
{
  guint count = 0;

  for (guint i = 0; i < band->tones->len; i++)
    count += g_array_index(band->tones, StudyTone, i).amplitude > least;
  return count;
}

static void
write_band(GString *csv, const char *variable, const StudyBand *band)
{
  double least = fmax(band->noise, G_MINDOUBLE);

  while (count_above(band, least) > MOST_TONES)
    least *= 2;
  for (guint i = 0; i < band->tones->len; i++) {
    const StudyTone *tone = &g_array_index(band->tones, StudyTone, i);
    const gboolean forced = tone->kind == STUDY_TONE_FORCED;
    g_autofree char *name = forced ? figure_tone_name(tone->harmonic, tone->sideband, FALSE) : NULL;

    if (forced || tone->amplitude > least)
      write_tone(csv, variable, band->centre + tone->offset, tone->amplitude,
                 forced                          ? name
                 : tone->kind == STUDY_TONE_PEAK ? "peak"
                                                 : "");
  }
}

void
figure_write_spectrum(const FigureScene *scene, const PlotView *view, GString *csv)
{
  g_string_append(csv, "variable,frequency,amplitude,line\n");
  for (guint row = 0; row < scene->trajectory.n_variables; row++) {
    const StudySpectrum *spectrum = g_ptr_array_index(scene->results, row);
    const char *variable = scene->model->variables[scene->trajectory.variables[row]].name;

    if (!spectrum || spectrum->n_bands == 0)
      continue;
    write_tone(csv, variable, 0, spectrum->mean, "mean");
    for (guint k = 0; k < spectrum->n_bands; k++)
      write_band(csv, variable, &spectrum->bands[k]);
  }
}
