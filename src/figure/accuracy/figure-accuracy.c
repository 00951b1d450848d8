#include "figure/accuracy/figure-accuracy.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>

#include "base/base-number.h"
#include "figure/accuracy/figure-lines.h"
#include "study/accuracy/study-remarks.h"
#include "study/accuracy/study-table-text.h"

#define MAX_TICKS 12
#define LOST_REACH 100
#define ROOMY_WIDTH 800
#define KEY_DIAGONAL "diagonal"

/* The points of a line, from left to right: those in doubt, or the others. */
static guint
collect(const StudyTable *table, StudySeries series, guint column, gboolean doubted,
        PlotPoint points[static STUDY_PLAN_MAX])
{
  guint count = 0;

  for (guint row = 0; row < table->lengths[series]; row++) {
    const StudyCell *cell = &table->columns[column].cells[series][row];

    if (cell->error > 0 && (cell->doubt != STUDY_DOUBT_NONE) == doubted)
      points[count++] = figure_lines_point(table, cell);
  }
  qsort(points, count, sizeof *points, base_compare_doubles);
  return count;
}

static void
fit(const StudyTable *table, const Plot *plot, PlotRange *x, PlotRange *y)
{
  PlotRange lost = plot_range_empty();

  for (StudySeries series = 0; series < STUDY_N_SERIES; series++) {
    for (guint c = 0; c < table->plan.n_omegas; c++) {
      for (guint row = 0;
           row < table->lengths[series] && figure_lines_is_shown(table, plot, series, c); row++) {
        const StudyCell *cell = &table->columns[c].cells[series][row];

        if (cell->error > 0 || (!table->plan.cost && cell->state != STUDY_CELL_ABSENT))
          plot_range_add(x, figure_lines_point(table, cell).x);
        if (cell->error > 0)
          plot_range_add(cell->doubt == STUDY_DOUBT_LOST ? &lost : y, cell->error);
      }
    }
  }
  /* An unstable run must not flatten the rest. */
  if (y->min > y->max)
    *y = lost;
  else if (lost.min <= LOST_REACH * y->max)
    plot_range_add(y, fmin(lost.max, LOST_REACH * y->max));
}

/* Two lines that end in one point, clear below the main series: the first has the slope of @order,
 * and the second half of it. */
static gboolean
place_slopes(const StudyTable *table, const Plot *plot, int order, PlotRange x,
             PlotPoint fan[static 3])
{
  const double from = x.min * pow(x.max / x.min, 0.15), to = x.min * pow(x.max / x.min, 0.55);
  double level = INFINITY;

  for (guint c = 0; c < table->plan.n_omegas; c++) {
    PlotPoint points[STUDY_PLAN_MAX];
    const guint count = collect(table, STUDY_SERIES_MAIN, c, FALSE, points);

    for (guint i = 0; i < count && figure_lines_is_shown(table, plot, STUDY_SERIES_MAIN, c); i++)
      if (i == 0 || points[i - 1].x < to)
        level = fmin(level, points[i].y * pow(points[i].x, order) / 4);
  }
  fan[0] = (PlotPoint){from, level * pow(from, -order)};
  fan[1] = (PlotPoint){to, level * pow(to, -order)};
  fan[2] = (PlotPoint){from, sqrt(fan[0].y * fan[1].y)};
  return isfinite(level) && x.max > x.min;
}

static void
add_slopes(PlotPanel *panel, const PlotPoint fan[static 3], int order)
{
  const PlotPen pen = {.ink = PLOT_INK_MUTED, .width = 1};

  plot_add_line(panel, &pen, fan, 3);
  for (guint i = 0; i < 2; i++) {
    g_autofree char *label = g_strdup_printf("<m><v>N</v><sup>−%d</sup></m>", order >> i);

    plot_add_text(panel, &pen, fan[2 * i], PLOT_SIDE_LEFT, label);
  }
}

static char *
order_detail(double order)
{
  g_autofree char *number = plot_markup_number(round(100 * order) / 100, 3);

  /* Translators: %s is an observed order of convergence, such as 1.98. */
  return isnan(order) ? NULL : g_strdup_printf(_("order %s"), number);
}

static void
add_diagonal(const StudyTable *table, Plot *plot, PlotPanel *panel)
{
  const PlotPen pen = {.key = KEY_DIAGONAL, .ink = PLOT_INK_MUTED, .width = 6, .opacity = 0.25};
  g_autofree char *detail = order_detail(table->diagonal_order);
  PlotPoint points[STUDY_PLAN_MAX];
  guint count = 0;

  for (guint row = 0; row < table->plan.n_steps; row++) {
    const int c = table->diagonal[row].column;
    const StudyCell *cell = c >= 0 ? &table->columns[c].cells[STUDY_SERIES_MAIN][row] : NULL;

    if (cell && study_cell_is_sound(cell))
      points[count++] = figure_lines_point(table, cell);
  }
  if (count < 2)
    return;
  qsort(points, count, sizeof *points, base_compare_doubles);
  plot_add_line(panel, &pen, points, count);
  plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_LINE, pen, _("Diagonal"), detail, FALSE});
}

static void
add_column_legend(const StudyTable *table, Plot *plot, guint column, gboolean first)
{
  const gboolean roomy = plot_canvas(plot)->width >= ROOMY_WIDTH;
  const FigureLinesKey key = figure_lines_column_key(column);
  PlotPen pen = figure_lines_pen(table, STUDY_SERIES_MAIN, column);
  g_autofree char *value = figure_lines_omega(table->columns[column].omega);
  g_autofree char *label = g_strconcat(roomy || first ? "<m>Ω = </m>" : "", value, NULL);
  g_autofree char *detail =
      roomy && !table->plan.cost ? order_detail(table->columns[column].order) : NULL;

  pen.key = key.text;
  plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_MARKER, pen, label, detail, FALSE});
}

static void
add_series_legend(const StudyTable *table, Plot *plot, StudySeries series)
{
  PlotPen pen = figure_lines_pen(table, series, 0);
  g_autofree char *label =
      g_markup_escape_text(study_method_title(study_table_method(table, series)), -1);
  const gboolean own_reference = series == STUDY_SERIES_DIRECT && !table->plan.oscillatory;

  pen.ink = PLOT_INK_TEXT;
  pen.key = figure_lines_series_key(series);
  plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_LINE, pen, label,
                                          own_reference ? _("against oscillatory") : NULL, FALSE});
}

/* Gives whether any point is in doubt. Those are hollow, and no line joins them. */
static gboolean
add_lines(const StudyTable *table, const Plot *plot, PlotPanel *panel)
{
  gboolean doubts = FALSE;

  for (StudySeries series = STUDY_N_SERIES; series-- > 0;) {
    for (guint c = 0; c < table->plan.n_omegas; c++) {
      PlotPen pen = figure_lines_pen(table, series, c);
      PlotPoint points[STUDY_PLAN_MAX];

      if (!figure_lines_is_shown(table, plot, series, c))
        continue;

      guint count = collect(table, series, c, FALSE, points);
      plot_add_line(panel, &pen, points, count);
      plot_add_markers(panel, &pen, points, count);
      count = collect(table, series, c, TRUE, points);
      pen.hollow = TRUE;
      pen.marker = PLOT_MARKER_CIRCLE;
      plot_add_markers(panel, &pen, points, count);
      doubts |= count > 0;
    }
  }
  return doubts;
}

static PlotAxis *
add_x_axis(const StudyTable *table, Plot *plot, PlotRange range)
{
  const StudyPlan *plan = &table->plan;
  PlotAxisSpec spec = {
      .key = plan->cost ? "calls" : "steps", .log = TRUE, .range = range, .pad = 0.06};
  char texts[MAX_TICKS][12];
  const char *labels[MAX_TICKS];
  double ticks[MAX_TICKS];

  /* Translators: keep the tags. */
  spec.label = plan->cost ? _("calls to <m><v>f</v></m>") : _("macro steps <m><v>N</v></m>");
  if (!plan->cost && plan->n_steps <= MAX_TICKS) {
    /* At the rows of the table, as far as they are well apart. */
    for (guint row = 0; row < plan->n_steps; row++) {
      gboolean apart = TRUE;

      for (guint i = 0; i < spec.n_ticks; i++)
        apart &= fabs(log(ticks[i] / plan->steps[row])) > log(range.max / range.min) / MAX_TICKS;
      if (!apart)
        continue;
      g_snprintf(texts[spec.n_ticks], sizeof *texts, "%u", plan->steps[row]);
      labels[spec.n_ticks] = texts[spec.n_ticks];
      ticks[spec.n_ticks++] = plan->steps[row];
    }
    spec.ticks = ticks;
    spec.tick_labels = labels;
  }
  return plot_add_axis(plot, &spec);
}

static void
add_words(const StudyTable *table, Plot *plot, PlotPanel *panel, gboolean empty)
{
  const DdeModel *model = table->setup->model;
  const int fast = model->fast_param;
  const char *const skip[] = {fast >= 0 ? model->params[fast].name : NULL, NULL};
  g_autofree char *values = figure_caption(table->setup, skip);
  g_autofree char *summary = study_table_describe(table);
  g_autofree char *caption = g_markup_escape_text(summary, -1);
  g_autofree char *both = g_strconcat(values, ". ", caption, NULL);

  plot_set_summary(plot, summary);
  plot_set_caption(plot, both);
  if (empty && table->progress == 1)
    plot_panel_set_message(panel, _("There is no error above zero to draw."));
}

static void
build(gconstpointer data, Plot *plot)
{
  const StudyTable *table = data;
  const StudyPlan *plan = &table->plan;
  const int order = plan->method == SOLVE_METHOD_SAM4 ? 4 : 2;
  PlotRange x = plot_range_empty(), y = plot_range_empty();
  PlotPoint fan[3];

  fit(table, plot, &x, &y);

  const gboolean sloped = !plan->cost && place_slopes(table, plot, order, x, fan);
  if (sloped)
    plot_range_add(&y, fan[1].y);

  const gboolean empty = y.min > y.max;
  g_autofree char *name = plot_markup_name(table->setup->model->variables[plan->variable].label);
  /* Translators: the label of an axis; %s is a variable. */
  g_autofree char *label = g_strdup_printf(_("error in %s"), name);
  y.min = empty ? y.min : fmin(y.min, y.max / 10);
  PlotAxis *x_axis = add_x_axis(table, plot, x);
  PlotAxis *y_axis = plot_add_axis(
      plot, &(PlotAxisSpec){.key = "error", .label = label, .log = TRUE, .range = y, .pad = 0.06});
  PlotPanel *panel = plot_add_panel(plot, 0, 0, x_axis, y_axis);

  plot_panel_set_grid(panel, !empty);
  for (guint c = 0, listed = 0; c < plan->n_omegas; c++)
    if (figure_lines_has_column(table, c))
      add_column_legend(table, plot, c, listed++ == 0);
  for (StudySeries series = 0; series < STUDY_N_SERIES && figure_lines_compare(table); series++)
    if (table->lengths[series] > 0)
      add_series_legend(table, plot, series);
  if (!plan->cost)
    add_diagonal(table, plot, panel);
  if (sloped)
    add_slopes(panel, fan, order);
  if (add_lines(table, plot, panel))
    plot_add_legend(plot, &(PlotLegendSpec){.swatch = PLOT_SWATCH_MARKER,
                                            .pen = {.ink = PLOT_INK_MUTED, .hollow = TRUE},
                                            .label = _("Not meaningful")});
  add_words(table, plot, panel, empty);
  plot_set_probe(plot, figure_lines_probe, study_table_ref(table),
                 (GDestroyNotify) study_table_unref);
  plot_lay_out(plot);
}

static void
write_csv(gconstpointer data, const PlotView *view, GString *csv)
{
  study_table_write_csv(data, TRUE, csv);
}

static DdeSetup *
save(gconstpointer data, const PlotView *view)
{
  const StudyTable *table = data;
  g_autoptr(DdeSetup) pinned = study_plan_pin(&table->plan, table->setup);
  g_autoptr(DdeSetup) setup = dde_setup_with_option(pinned, DDE_OPTION_VIEW_PAGE, "accuracy");

  return figure_view_save(view, setup, FIGURE_ACCURACY_OPTIONS);
}

Figure *
figure_accuracy_new(const StudyTable *table)
{
  static const FigureClass klass = {build, write_csv, save, (GDestroyNotify) study_table_unref};

  return figure_new(&klass, study_table_ref(table));
}
