#include "figure/trajectory/figure-orbit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "figure/trajectory/figure-events.h"

#define MOST_LOOPS 160 /* drawn as a line */
#define LOOP_POINTS 32
#define SLOW_POINTS 1500
#define MOST_NODES 40000
#define PROBES 128
/* How far a chord may stray from the curve, as a part of the curve's extent. */
#define STRAY 2e-3
#define AT_REST 1e-4
/* The swept region is pieced together from the hulls of pairs of loops. */
#define LEAST_PIECES 160
#define MOST_PIECES 600
#define HULL_POINTS 12
/* Pieces are halved where the curve bends within one, as in a brief transient, so many times in
 * all. */
#define MOST_SPLITS 150
#define MOST_REFINEMENTS 8
#define MOST_HALVINGS 12

static const PlotPoint gap = {NAN, NAN};

static PlotPoint
visit(FigureOrbit *orbit, const FigurePlane *plane, double t)
{
  const PlotPoint point = figure_plane_point(plane, t);

  if (t <= figure_fit_until(plane->curve, (PlotRange){plane->stretch.from, 0})) {
    plot_range_add(&orbit->x, point.x);
    plot_range_add(&orbit->y, point.y);
  }
  return point;
}

static gboolean
meets(const PlotRange *window, const PlotPoint *points, guint count)
{
  PlotRange x = plot_range_empty(), y = plot_range_empty();

  for (guint i = 0; i < count; i++) {
    plot_range_add(&x, points[i].x);
    plot_range_add(&y, points[i].y);
  }

  /* The curve bulges out between the points. */
  const double wide = (x.max - x.min) / 4, tall = (y.max - y.min) / 4;
  return x.min - wide <= window[0].max && x.max + wide >= window[0].min &&
         y.min - tall <= window[1].max && y.max + tall >= window[1].min;
}

/* Appends the points between @a and @b that a zoomed view needs. */
static void
refine(FigureOrbit *orbit, const FigurePlane *plane, PlotRange times, PlotPoint a, PlotPoint b,
       int halvings)
{
  const PlotRange *window = orbit->window;
  const double t = (times.min + times.max) / 2;
  const PlotPoint middle = figure_plane_point(plane, t);
  const double stray = fmax(fabs(middle.x - (a.x + b.x) / 2) / (window[0].max - window[0].min),
                            fabs(middle.y - (a.y + b.y) / 2) / (window[1].max - window[1].min));
  const gboolean again = halvings > 1 && stray > STRAY / 2 && orbit->line->len < 4 * MOST_NODES &&
                         meets(window, (PlotPoint[]){a, middle, b}, 3);

  if (again)
    refine(orbit, plane, (PlotRange){times.min, t}, a, middle, halvings - 1);
  g_array_append_val(orbit->line, middle);
  if (again)
    refine(orbit, plane, (PlotRange){t, times.max}, middle, b, halvings - 1);
}

/* Appends @count even steps over @times, the end left out. */
static void
follow_evenly(FigureOrbit *orbit, const FigurePlane *plane, PlotRange times, guint count)
{
  const double step = (times.max - times.min) / count;

  for (guint i = 0; i < count; i++) {
    const double t = times.min + i * step;
    const PlotPoint point = visit(orbit, plane, t);
    g_array_append_val(orbit->line, point);
    if (orbit->window)
      refine(orbit, plane, (PlotRange){t, t + step}, point,
             figure_plane_point(plane, fmin(t + step, times.max)), MOST_HALVINGS);
  }
}

/* The time of the first jump of @coordinate after @t, or infinity. */
static double
next_jump(const SolveCurve *curve, FigureCoordinate coordinate, double t)
{
  const double lag = figure_coordinate_lag(curve, coordinate);
  const FigureEvents events = figure_events_within(curve, (PlotRange){t - lag, INFINITY});

  return events.count > 0 ? events.times[0] + lag : INFINITY;
}

/* The same, but the line breaks at each event, and a chord of another kind bridges the gap. */
static void
follow(FigureOrbit *orbit, const FigurePlane *plane, PlotRange times, guint count)
{
  const SolveCurve *curve = plane->curve;
  const double step = (times.max - times.min) / count;

  /* A jump at the start belongs to the stretch before. */
  if (curve->n_events > 0)
    times.min = figure_event_sides(curve, times.min).max;
  while (times.min < times.max && orbit->jumps->len < MOST_NODES) {
    const double t =
        fmin(next_jump(curve, plane->x, times.min), next_jump(curve, plane->y, times.min));

    if (t > figure_event_sides(curve, times.max).max)
      break;

    const PlotRange sides = figure_event_sides(curve, t);
    const PlotPoint before = visit(orbit, plane, sides.min), after = visit(orbit, plane, sides.max);

    if (sides.min > times.min)
      follow_evenly(orbit, plane, (PlotRange){times.min, sides.min},
                    (guint) ceil((sides.min - times.min) / step));
    g_array_append_vals(orbit->line, (PlotPoint[]){before, gap, after}, 3);
    g_array_append_vals(orbit->jumps, (PlotPoint[]){before, after, gap}, 3);
    times.min = sides.max;
  }
  if (times.min < times.max)
    follow_evenly(orbit, plane, times,
                  (guint) CLAMP(ceil((times.max - times.min) / step), 1, count));
}

static void
finish_line(FigureOrbit *orbit, const FigurePlane *plane, double t)
{
  g_array_append_vals(orbit->line, (PlotPoint[]){visit(orbit, plane, t), gap}, 2);
}

static PlotPoint
node_point(const FigurePlane *plane, gsize node)
{
  return figure_plane_point(plane, solve_curve_node_time(plane->curve, node));
}

/* Whether chords over @stride steps keep close to the curve, by a sample of them. */
static gboolean
can_stride(const FigurePlane *plane, gsize start, gsize count, gsize stride)
{
  const gsize room = count - 1 - stride;
  PlotRange x = plot_range_empty(), y = plot_range_empty();
  PlotPoint worst = {0, 0};

  for (int i = 0; i < PROBES; i++) {
    const gsize n = start + (gsize) (room * fmod(i * G_SQRT2, 1));
    const PlotPoint a = node_point(plane, n), b = node_point(plane, n + stride);
    const double middle =
        (solve_curve_node_time(plane->curve, n) + solve_curve_node_time(plane->curve, n + stride)) /
        2;
    const PlotPoint p = figure_plane_point(plane, middle);

    plot_range_add(&x, p.x);
    plot_range_add(&y, p.y);
    worst.x = fmax(worst.x, fabs(p.x - (a.x + b.x) / 2));
    worst.y = fmax(worst.y, fabs(p.y - (a.y + b.y) / 2));
  }
  return worst.x <= STRAY * (x.max - x.min) && worst.y <= STRAY * (y.max - y.min);
}

/* The solver's steps are short where the curve turns, so they set the pace. */
static void
follow_nodes(FigureOrbit *orbit, const FigurePlane *plane)
{
  const SolveCurve *curve = plane->curve;
  const StudyStretch stretch = plane->stretch;
  const gsize start = solve_curve_find_node(curve, stretch.from);
  const gsize end = solve_curve_find_node(curve, stretch.to) + 1, count = end - start;
  gsize stride = 1;

  while (count / stride > MOST_NODES / 8 && can_stride(plane, start, count, 2 * stride))
    stride *= 2;

  const gsize first = count > MOST_NODES * stride ? end - MOST_NODES * stride : start;
  const guint least = count > MOST_NODES / 8 ? 1 : 3;
  const guint parts = (guint) CLAMP(SLOW_POINTS / MAX(count, 1), least, 200);
  orbit->from = first > start ? solve_curve_node_time(curve, first) : 0;
  for (gsize n = first; n < end; n += stride) {
    const PlotRange step = {fmax(solve_curve_node_time(curve, n), stretch.from),
                            n + stride < end ? solve_curve_node_time(curve, n + stride)
                                             : stretch.to};
    follow(orbit, plane, step, parts);
  }
  finish_line(orbit, plane, stretch.to);
}

static int
compare_points(const void *a, const void *b)
{
  const PlotPoint *p = a, *q = b;

  return p->x != q->x ? (p->x > q->x) - (p->x < q->x) : (p->y > q->y) - (p->y < q->y);
}

/* Andrew's monotone chain. Every hull winds the same way. */
static void
append_hull(GArray *area, const PlotPoint loops[static 2 * HULL_POINTS])
{
  PlotPoint sorted[2 * HULL_POINTS], hull[4 * HULL_POINTS];
  int count = 0, size = 0;

  for (int i = 0; i < 2 * HULL_POINTS; i++)
    if (isfinite(loops[i].x + loops[i].y))
      sorted[count++] = loops[i];
  if (count < 3)
    return;
  qsort(sorted, count, sizeof *sorted, compare_points);

  for (int pass = 0; pass < 2; pass++) {
    const int base = size;
    for (int i = 0; i < count; i++) {
      const PlotPoint p = sorted[pass == 0 ? i : count - 1 - i];
      while (size >= base + 2 &&
             (hull[size - 1].x - hull[size - 2].x) * (p.y - hull[size - 2].y) <=
                 (hull[size - 1].y - hull[size - 2].y) * (p.x - hull[size - 2].x))
        size--;
      hull[size++] = p;
    }
    size--;
  }
  g_array_append_vals(area, hull, size);
  g_array_append_val(area, gap);
}

static void
sample_loop(FigureOrbit *orbit, const FigurePlane *plane, double t, PlotPoint *loop)
{
  const double period = plane->curve->problem->period;
  /* The same phases in every loop keep the edge of the region smooth. */
  const double start = fmax(fmin(round(t / period), floor(plane->stretch.to / period) - 1),
                            ceil(plane->stretch.from / period));

  for (int i = 0; i < HULL_POINTS; i++)
    loop[i] = visit(orbit, plane, (start + (double) i / HULL_POINTS) * period);
}

static double
total_length(const GArray *stretches)
{
  double total = 0;

  for (guint i = 0; i < stretches->len; i++)
    total +=
        g_array_index(stretches, PlotRange, i).max - g_array_index(stretches, PlotRange, i).min;
  return total;
}

/* Appends the region between two @loops, which lie at the ends of @times. */
static void
append_piece(FigureOrbit *orbit, const FigurePlane *plane, PlotRange times,
             const PlotPoint loops[static 2 * HULL_POINTS], guint *splits)
{
  const double period = plane->curve->problem->period;
  const double t = round((times.min + times.max) / 2 / period) * period;
  const PlotPoint a = loops[0], b = loops[HULL_POINTS];
  const PlotPoint p = figure_plane_point(plane, t);
  const PlotRange x = orbit->window ? orbit->window[0] : orbit->x;
  const PlotRange y = orbit->window ? orbit->window[1] : orbit->y;
  const double stray = fmax(fabs(p.x - (a.x + b.x) / 2) / (x.max - x.min),
                            fabs(p.y - (a.y + b.y) / 2) / (y.max - y.min));
  PlotPoint three[3 * HULL_POINTS];

  if (*splits == MOST_SPLITS || times.max - times.min < 4 * period || !(stray > 2 * STRAY)) {
    append_hull(orbit->area, loops);
    return;
  }
  ++*splits;
  for (int i = 0; i < HULL_POINTS; i++) {
    three[i] = loops[i];
    three[2 * HULL_POINTS + i] = loops[HULL_POINTS + i];
  }
  sample_loop(orbit, plane, t, three + HULL_POINTS);
  append_piece(orbit, plane, (PlotRange){times.min, t}, three, splits);
  append_piece(orbit, plane, (PlotRange){t, times.max}, three + HULL_POINTS, splits);
}

/* Sweeps the region over @stretches of time, and gives those that come into @window. */
static GArray *
sweep(FigureOrbit *orbit, const FigurePlane *plane, const GArray *stretches, double piece)
{
  GArray *seen = g_array_new(FALSE, FALSE, sizeof(PlotRange));
  PlotPoint loops[2 * HULL_POINTS];
  guint splits = 0;

  g_array_set_size(orbit->area, 0);
  for (guint s = 0; s < stretches->len; s++) {
    const PlotRange stretch = g_array_index(stretches, PlotRange, s);
    const guint count = (guint) ceil((stretch.max - stretch.min) / piece);
    PlotRange times = {stretch.min, stretch.min};

    sample_loop(orbit, plane, stretch.min, loops + HULL_POINTS);
    for (guint i = 1; i <= count; i++) {
      times = (PlotRange){times.max, stretch.min + (stretch.max - stretch.min) * i / count};
      memcpy(loops, loops + HULL_POINTS, sizeof loops / 2);
      sample_loop(orbit, plane, times.max, loops + HULL_POINTS);
      if (orbit->window && !meets(orbit->window, loops, G_N_ELEMENTS(loops)))
        continue;

      append_piece(orbit, plane, times, loops, &splits);
      if (seen->len > 0 && g_array_index(seen, PlotRange, seen->len - 1).max == times.min)
        g_array_index(seen, PlotRange, seen->len - 1).max = times.max;
      else
        g_array_append_val(seen, times);
    }
  }
  return seen;
}

static void
follow_loops(FigureOrbit *orbit, const FigurePlane *plane, PlotRange stretch, double share)
{
  const double loops = (stretch.max - stretch.min) / plane->curve->problem->period;

  follow(orbit, plane, stretch, (guint) ceil(fmax(LOOP_POINTS * loops, 2 * SLOW_POINTS * share)));
  finish_line(orbit, plane, stretch.max);
}

/* The line through the stroboscopic values, which shows where the region is too thin to. */
static void
follow_strobe(FigureOrbit *orbit, const FigurePlane *plane, PlotRange stretch, double share)
{
  const double period = plane->curve->problem->period;
  const double first = fmax(floor(stretch.min / period), ceil(plane->stretch.from / period));
  const double loops = fmax(floor(stretch.max / period) - first, 0);
  const guint count = (guint) ceil(fmin(loops, 2 * SLOW_POINTS * share));

  for (guint i = 0; i < count; i++) {
    const PlotPoint point = visit(orbit, plane, (first + floor(loops * i / count)) * period);
    g_array_append_val(orbit->line, point);
  }
  finish_line(orbit, plane, (first + loops) * period);
}

/* Whether the line through the stroboscopic values has the points to follow them, by a sample. */
static gboolean
can_follow(const FigurePlane *plane)
{
  const double period = plane->curve->problem->period, first = ceil(plane->stretch.from / period);
  const double loops = floor(plane->stretch.to / period) - first;
  const double half = floor(loops / (4 * SLOW_POINTS));
  PlotRange x = plot_range_empty(), y = plot_range_empty();
  PlotPoint stray = {0, 0};

  for (int i = 0; half > 0 && i < PROBES; i++) {
    const double middle = first + half + floor((loops - 2 * half) * fmod(i * G_SQRT2, 1));
    const PlotPoint a = figure_plane_point(plane, (middle - half) * period);
    const PlotPoint b = figure_plane_point(plane, (middle + half) * period);
    const PlotPoint p = figure_plane_point(plane, middle * period);

    plot_range_add(&x, p.x);
    plot_range_add(&y, p.y);
    stray.x += fabs(p.x - (a.x + b.x) / 2) / PROBES;
    stray.y += fabs(p.y - (a.y + b.y) / 2) / PROBES;
  }
  /* At rest, the extent is only the solver's error. */
  return half < 1 || !(stray.x > STRAY * (x.max - x.min) + AT_REST * fmax(x.max, -x.min) ||
                       stray.y > STRAY * (y.max - y.min) + AT_REST * fmax(y.max, -y.min));
}

static void
follow_fast(FigureOrbit *orbit, const FigurePlane *whole)
{
  FigurePlane latest = *whole;

  while (!can_follow(&latest))
    orbit->from = latest.stretch.from = (latest.stretch.from + latest.stretch.to) / 2;

  const FigurePlane *plane = &latest;
  const SolveProblem *problem = plane->curve->problem;
  const double length = plane->stretch.to - plane->stretch.from, few = MOST_LOOPS * problem->period;
  const double pieces = CLAMP(8 * length / problem->tau, LEAST_PIECES, MOST_PIECES);
  g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(PlotRange));
  double total = length;

  /* Each round narrows the times to those that show, until few loops or few savings are left. */
  g_array_append_vals(stretches, &(PlotRange){plane->stretch.from, plane->stretch.to}, 1);
  for (int round = 0; round < MOST_REFINEMENTS && total > few; round++) {
    const double before = total;
    GArray *seen = sweep(orbit, plane, stretches, fmax(total / pieces, problem->period));
    g_array_unref(stretches);
    stretches = seen;
    total = total_length(stretches);
    if (total > before / 2)
      break;
  }
  if (total <= few)
    g_array_set_size(orbit->area, 0);
  for (guint i = 0; i < stretches->len; i++) {
    const PlotRange stretch = g_array_index(stretches, PlotRange, i);
    (total <= few ? follow_loops : follow_strobe)(orbit, plane, stretch,
                                                  (stretch.max - stretch.min) / total);
  }
}

FigureOrbit *
figure_orbit_new(const FigurePlane *plane, gboolean fast, const PlotRange *window)
{
  FigureOrbit *orbit = g_new0(FigureOrbit, 1);

  orbit->line = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
  orbit->jumps = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
  orbit->area = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
  orbit->window = window;
  orbit->x = orbit->y = plot_range_empty();
  if (!plane->curve)
    return orbit;
  /* A loop that an event cuts sweeps no region. */
  if (fast && plane->curve->n_events == 0 && plane->curve->problem->period > 0 &&
      plane->curve->problem->period < plane->curve->end)
    follow_fast(orbit, plane);
  else
    follow_nodes(orbit, plane);
  return orbit;
}

void
figure_orbit_free(FigureOrbit *orbit)
{
  g_array_unref(orbit->line);
  g_array_unref(orbit->jumps);
  g_array_unref(orbit->area);
  g_free(orbit);
}

void
figure_orbit_fit(const FigureOrbit *orbit, PlotRange *x, PlotRange *y)
{
  plot_range_add(x, orbit->x.min);
  plot_range_add(x, orbit->x.max);
  plot_range_add(y, orbit->y.min);
  plot_range_add(y, orbit->y.max);
}

static gboolean
is_speck(PlotRange extent, PlotRange shown)
{
  return extent.max - extent.min < 2 * STRAY * (shown.max - shown.min);
}

void
figure_orbit_add(const FigureOrbit *orbit, PlotPanel *panel, const PlotPen *pen)
{
  PlotPen dotted = *pen;

  /* At rest, the line would be a speck. */
  if (is_speck(orbit->x, plot_panel_x_range(panel)) &&
      is_speck(orbit->y, plot_panel_y_range(panel)))
    plot_add_markers(panel, pen, &(PlotPoint){orbit->x.min, orbit->y.min}, 1);
  dotted.dash = PLOT_DASH_DOTTED;
  dotted.opacity = 0.6 * (pen->opacity > 0 ? pen->opacity : 1);
  plot_add_line(panel, &dotted, (const PlotPoint *) orbit->jumps->data, orbit->jumps->len);
  plot_add_area(panel, pen, (const PlotPoint *) orbit->area->data, orbit->area->len);
  plot_add_line(panel, pen, (const PlotPoint *) orbit->line->data, orbit->line->len);
}
