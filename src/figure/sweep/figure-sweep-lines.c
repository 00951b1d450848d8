/* The lines, markers, dots and arrows of each sheet. */
#include <math.h>

#include "base/base-number.h"
#include "figure/sweep/figure-sweep-private.h"

/* In pixels: between markers that stand for a curve, between those that only name its line, and
 * between arrows. */
#define DOT_GAP 19.0
#define MARKER_GAP 70.0
#define ARROW_GAP 170.0
#define ARROW_LENGTH 11.0
/* A jump is this many times as steep as the steps beside it, and this many pixels high. */
#define JUMP_RATIO 4.0
#define JUMP_HEIGHT 6.0

static int
compare_by(gconstpointer a, gconstpointer b, gpointer data)
{
  const double *keys = data;
  return base_compare_doubles(&keys[*(const guint *) a], &keys[*(const guint *) b]);
}

void
figure_sweep_sort_by(GArray *indices, const double *keys)
{
  g_array_sort_with_data(indices, compare_by, (gpointer) keys);
}

GArray *
figure_sweep_list_points(const StudySweep *sweep, const guint8 *states, guint sheet)
{
  GArray *cells = g_array_new(FALSE, FALSE, sizeof(guint));

  for (guint cell = 0; cell < sweep->n_cells; cell++)
    if (states[sheet * sweep->n_cells + cell] != STUDY_POINT_PENDING)
      g_array_append_val(cells, cell);
  figure_sweep_sort_by(cells, sweep->axes[0].values);
  return cells;
}

/* One sheet, from left to right. */
typedef struct {
  PlotPanel *panel;
  double scale; /* of the gaps between marks */
  guint count;
  PlotPoint *data, *pixels;
  gboolean *missed;
} Curve;

static Curve
curve_new(const StudySweep *sweep, const guint8 *states, const double *values, guint sheet,
          PlotPanel *panel)
{
  g_autoptr(GArray) cells = figure_sweep_list_points(sweep, states, sheet);
  const Curve curve = {panel,
                       pow(plot_canvas(plot_panel_plot(panel))->style.line_scale, 0.7),
                       cells->len,
                       g_new0(PlotPoint, cells->len + 1),
                       g_new0(PlotPoint, cells->len + 1),
                       g_new0(gboolean, cells->len + 1)};

  for (guint i = 0; i < curve.count; i++) {
    const guint cell = g_array_index(cells, guint, i);
    const gsize point = sheet * sweep->n_cells + cell;

    curve.data[i] = (PlotPoint){sweep->axes[0].values[cell], values[point]};
    curve.pixels[i] = plot_panel_to_pixel(panel, curve.data[i]);
    curve.missed[i] = states[point] == STUDY_POINT_MISSED;
  }
  return curve;
}

static void
curve_clear(Curve *curve)
{
  g_free(curve->data);
  g_free(curve->pixels);
  g_free(curve->missed);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Curve, curve_clear)

/* Of the step that ends at point @i; NaN where there is none. */
static double
steepness(const Curve *curve, guint i)
{
  const PlotPoint *p = curve->pixels;

  return i > 0 && i < curve->count ? fabs((p[i].y - p[i - 1].y) / (p[i].x - p[i - 1].x)) : NAN;
}

static gboolean
jumps_to(const Curve *curve, guint i)
{
  return curve->count >= FIGURE_SWEEP_FINE &&
         steepness(curve, i) > JUMP_RATIO * steepness(curve, i - 1) &&
         steepness(curve, i) > JUMP_RATIO * steepness(curve, i + 1) &&
         fabs(curve->pixels[i].y - curve->pixels[i - 1].y) > JUMP_HEIGHT;
}

/* A value of a steady state has nothing between two states, so with @steady the line breaks at a
 * jump. A point that no line reaches is a small marker. */
static void
draw_line(const Curve *curve, const PlotPen *pen, gboolean steady)
{
  g_autoptr(GArray) line = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
  g_autoptr(GArray) lone = g_array_new(FALSE, FALSE, sizeof(PlotPoint));

  for (guint i = 0; i < curve->count; i++) {
    if (steady && jumps_to(curve, i))
      g_array_append_vals(line, &(PlotPoint){NAN, NAN}, 1);
    g_array_append_val(line, curve->data[i]);
    if ((i == 0 || isnan(curve->data[i - 1].y)) &&
        (i + 1 == curve->count || isnan(curve->data[i + 1].y)))
      g_array_append_val(lone, curve->data[i]);
  }

  PlotPen dot = *pen;
  dot.size = 2 * pen->width;
  plot_add_line(curve->panel, pen, (const PlotPoint *) line->data, line->len);
  plot_add_markers(curve->panel, &dot, (const PlotPoint *) lone->data, lone->len);
}

/* Markers at least @gap pixels apart, counted both ways from the highest point. */
static void
draw_markers(const Curve *curve, const PlotPen *pen, double gap)
{
  g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
  const PlotPoint *p = curve->pixels;
  guint top = 0;

  for (guint i = 0; i < curve->count; i++)
    if (curve->data[i].y > curve->data[top].y || isnan(curve->data[top].y))
      top = i;
  for (int side = -1; side <= 1; side += 2) {
    for (gint64 i = (gint64) top + (side > 0), last = top; i >= 0 && i < curve->count; i += side) {
      if (!curve->missed[i] &&
          (i == top || hypot(p[i].x - p[last].x, p[i].y - p[last].y) >= gap * curve->scale)) {
        g_array_append_val(marks, curve->data[i]);
        last = i;
      }
    }
  }
  plot_add_markers(curve->panel, pen, (const PlotPoint *) marks->data, marks->len);
}

static void
cross_missed(const Curve *curve)
{
  PlotPen pen = figure_sweep_missed_pen();
  g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(PlotPoint));

  for (guint i = 0; i < curve->count; i++)
    g_array_append_vals(marks, &curve->data[i], curve->missed[i] ? 1 : 0);
  /* A crowd of them must not hide the curve. */
  if (marks->len > FIGURE_SWEEP_FINE)
    pen.size *= 0.6;
  plot_add_markers(curve->panel, &pen, (const PlotPoint *) marks->data, marks->len);
}

/* Arrowheads along the way that the sweep went, and on each long step, such as a jump. */
static void
draw_arrows(const Curve *curve, const PlotPen *pen, gboolean rising)
{
  const PlotPen head = {.ink = pen->ink, .width = 2.4};
  const double gap = ARROW_GAP * curve->scale, half = ARROW_LENGTH * curve->scale / 2;
  double walked = gap / 2;

  for (guint i = 1; i < curve->count; i++) {
    const PlotPoint a = curve->pixels[rising ? i - 1 : curve->count - i];
    const PlotPoint b = curve->pixels[rising ? i : curve->count - i - 1];
    const double length = hypot(b.x - a.x, b.y - a.y);

    if (!(length > 0 && isfinite(length)))
      continue;
    walked += length;
    if (walked < gap && (length < gap / 3 || curve->count < FIGURE_SWEEP_FINE))
      continue;

    /* The two ways pass through the same steps, so neither takes the middle. */
    const PlotPoint at = {a.x + 0.6 * (b.x - a.x), a.y + 0.6 * (b.y - a.y)};
    const PlotPoint along = {half * (b.x - a.x) / length, half * (b.y - a.y) / length};

    plot_add_arrow(curve->panel, &head,
                   plot_panel_to_data(curve->panel, (PlotPoint){at.x - along.x, at.y - along.y}),
                   plot_panel_to_data(curve->panel, (PlotPoint){at.x + along.x, at.y + along.y}));
    walked = 0;
  }
}

/* The dots grow where the columns are few. Those going up are larger, so that a rim
 * of them shows under the same orbit going down. */
static void
draw_orbit(const StudySweepResult *result, guint sheet, PlotPen pen, PlotPanel *panel)
{
  const StudySweep *sweep = result->sweep;
  const double column = plot_panel_rect(panel).width / sweep->n_cells /
                        plot_canvas(plot_panel_plot(panel))->style.line_scale;
  g_autoptr(GArray) dots = g_array_new(FALSE, FALSE, sizeof(PlotPoint));

  for (gsize cell = 0; cell < sweep->n_cells; cell++) {
    guint count = 0;
    const double *samples = study_sweep_samples(result, sheet * sweep->n_cells + cell, &count);

    for (guint i = 0; i < count; i++)
      g_array_append_vals(dots, &(PlotPoint){sweep->axes[0].values[cell], samples[i]}, 1);
  }
  pen.width = CLAMP(column / 2, 1.6, 4);
  if (sweep->carry == STUDY_CARRY_BOTH && !pen.hollow)
    pen.width += 1.6;
  plot_add_dots(panel, &pen, (const PlotPoint *) dots->data, dots->len);
}

static void
draw_ghost(const StudySweepResult *ghost, guint sheet, const PlotPen *pen, PlotPanel *panel)
{
  g_auto(Curve) curve = curve_new(ghost->sweep, ghost->states, ghost->values, sheet, panel);

  if (ghost->sweep->measure->orbit)
    draw_orbit(ghost, sheet, *pen, panel);
  else
    draw_line(&curve, pen, ghost->sweep->measure->timeless);
}

static void
draw_values(const StudySweepResult *result, guint sheet, PlotPanel *panel)
{
  const StudySweep *sweep = result->sweep;
  const StudyCarry direction = study_sweep_sheet(sweep, sheet).direction;
  const PlotPen pen = figure_sweep_pen(sweep, sheet);
  g_auto(Curve) curve = curve_new(sweep, result->states, result->values, sheet, panel);

  if (sweep->measure->orbit) {
    draw_orbit(result, sheet, pen, panel);
  } else if (sweep->theory) {
    draw_markers(&curve, &pen, curve.count <= FIGURE_SWEEP_FEW ? 0 : DOT_GAP);
  } else {
    draw_line(&curve, &pen, sweep->measure->timeless);
    if (curve.count <= FIGURE_SWEEP_FEW || sweep->family.count > 0)
      draw_markers(&curve, &pen, curve.count <= FIGURE_SWEEP_FEW ? 0 : MARKER_GAP);
    if (direction != STUDY_CARRY_NONE)
      draw_arrows(&curve, &pen, direction == STUDY_CARRY_UP);
  }
  cross_missed(&curve);
}

void
figure_sweep_draw_sheets(const FigureSweepScene *scene, PlotPanel *panel)
{
  const StudySweepResult *result = scene->result;
  const StudySweep *sweep = result->sweep;
  const Plot *plot = plot_panel_plot(panel);

  for (guint sheet = 0; sheet < sweep->n_sheets; sheet++) {
    if (!figure_sweep_shows(sweep, sheet, plot))
      continue;
    for (guint i = 0; i < scene->ghosts->len; i++) {
      const PlotPen pen = figure_sweep_ghost_pen(sweep, i, sheet);
      draw_ghost(scene->ghosts->pdata[i], sheet, &pen, panel);
    }
    if (result->theory) {
      const PlotPen pen = figure_sweep_theory_pen(sweep, sheet);
      g_auto(Curve) curve = curve_new(sweep, result->theory_states, result->theory, sheet, panel);

      draw_line(&curve, &pen, TRUE);
    }
  }
  for (guint sheet = 0; sheet < sweep->n_sheets; sheet++)
    if (figure_sweep_shows(sweep, sheet, plot) && figure_sweep_shows_values(sweep, plot))
      draw_values(result, sheet, panel);
}
