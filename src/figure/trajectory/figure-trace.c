#include "figure/trajectory/figure-trace.h"

#include <math.h>

#include "base/base-number.h"
#include "figure/trajectory/figure-events.h"

/* Pixels to a period: below the first the strokes would merge, and from the second they stand
 * clear. */
#define BAND_BELOW 3.3
#define LINE_FROM 4.3
/* Not a whole number, so that no harmonic falls in step with the samples. */
#define SAMPLES_A_PERIOD 4.618
#define SAMPLE_SPACING 4.0
#define MOST_HALVINGS 5
/* How far a chord may stray from the curve, in pixels, before it is halved once more. */
#define STRAY 0.6
/* A curve without a known period is read in this many columns to the width of a line. It is judged
 * in blocks of columns, and where it outruns them, gaps up to twice CLOSING wide are closed. */
#define FINE 2
#define BLOCK 16
#define CLOSING 4
/* For whole periods: the columns to a pixel in an export, and half of the widest gap that is
 * closed. */
#define PRINT_DETAIL 4
#define DENT 1.6
/* A swing is sought at so many places, and shows from this share of a pixel. */
#define SWING_PROBES 100
#define LEAST_SWING 0.3

typedef struct {
  double (*value)(gconstpointer source, guint variable, double t);
  gconstpointer source;
  guint variable;
  GArray *jumps; /* of PlotRange: the two sides of each event, or NULL */
  double tolerance;
  GArray *line;
} Sampler;

static double
curve_value(gconstpointer curve, guint variable, double t)
{
  return solve_curve_value(curve, variable, t);
}

static double
history_value(gconstpointer problem, guint variable, double t)
{
  return figure_history_value(problem, variable, t);
}

static PlotPoint
sample(const Sampler *sampler, double t)
{
  return (PlotPoint){t, sampler->value(sampler->source, sampler->variable, t)};
}

/* Appends the points after @a up to @b. */
static void
refine(const Sampler *sampler, PlotPoint a, PlotPoint b, int halvings)
{
  const PlotPoint middle = sample(sampler, a.x + (b.x - a.x) / 2);

  if (halvings > 1 && fabs(middle.y - (a.y + b.y) / 2) > sampler->tolerance) {
    refine(sampler, a, middle, halvings - 1);
    refine(sampler, middle, b, halvings - 1);
  } else {
    g_array_append_vals(sampler->line, (PlotPoint[]){middle, b}, 2);
  }
}

/* Appends the points after @a up to @b, with both sides of each jump between them from number @next
 * on, so that it stands upright. */
static void
cross(const Sampler *sampler, PlotPoint a, PlotPoint b, guint *next)
{
  const GArray *jumps = sampler->jumps;

  while (jumps && *next < jumps->len && g_array_index(jumps, PlotRange, *next).min < b.x) {
    const PlotRange sides = g_array_index(jumps, PlotRange, (*next)++);

    if (sides.min > a.x)
      refine(sampler, a, sample(sampler, sides.min), MOST_HALVINGS);
    a = sample(sampler, sides.max);
    g_array_append_val(sampler->line, a);
  }
  if (b.x > a.x)
    refine(sampler, a, b, MOST_HALVINGS);
}

/* Samples @part at @count even steps and at the nodes of @nodes, which may be NULL, and more finely
 * where the curve bends. */
static GArray *
sample_line(Sampler sampler, const Plot *plot, PlotRange part, guint count, const SolveCurve *nodes,
            const PlotRange *shown)
{
  g_autoptr(GArray) coarse = g_array_sized_new(FALSE, FALSE, sizeof(PlotPoint), count + 1);
  const gsize n_nodes = nodes ? solve_curve_n_nodes(nodes) : 0;
  const double fit_until = nodes ? figure_fit_until(nodes, part) : INFINITY;
  gsize node = nodes ? figure_node_from(nodes, part.min) : 0;
  PlotRange values = plot_range_empty();

  for (guint i = 0; i <= count; i++) {
    const double t = i == count ? part.max : part.min + (part.max - part.min) * i / count;
    for (; node < n_nodes && solve_curve_node_time(nodes, node) < t; node++) {
      const PlotPoint point = {solve_curve_node_time(nodes, node),
                               solve_curve_node_value(nodes, node, sampler.variable)};
      g_array_append_val(coarse, point);
    }

    const PlotPoint point = sample(&sampler, t);
    g_array_append_val(coarse, point);
    if (t <= fit_until)
      plot_range_add(&values, point.y);
  }

  const PlotCanvas *canvas = plot_canvas(plot);
  const PlotPoint *points = &g_array_index(coarse, PlotPoint, 0);
  if (shown)
    values = *shown;
  sampler.tolerance =
      fmax(STRAY * (values.max - values.min) / (canvas->height * sqrt(canvas->scale)),
           1e-14 * fabs(values.max));
  sampler.line = g_array_sized_new(FALSE, FALSE, sizeof(PlotPoint), 4 * coarse->len);
  g_array_append_val(sampler.line, points[0]);
  for (guint i = 1, jump = 0; i < coarse->len; i++)
    cross(&sampler, g_array_index(sampler.line, PlotPoint, sampler.line->len - 1), points[i],
          &jump);
  return sampler.line;
}

/* @columns of @width from @from; the ends of @part stand for the first and the last. */
static void
sample_envelope(FigureTrace *trace, const SolveCurve *curve, guint variable, PlotRange part,
                double from, double width, guint columns)
{
  trace->columns = columns;
  trace->times = g_new(double, 3 * (gsize) columns);
  trace->low = trace->times + columns;
  trace->high = trace->low + columns;
  solve_curve_envelope(curve, variable, from, from + columns * width, columns, trace->low,
                       trace->high);
  for (guint i = 0; i < columns; i++)
    trace->times[i] = CLAMP(from + (i + 0.5) * width, part.min, part.max);
  trace->times[0] = part.min;
  trace->times[columns - 1] = part.max;
}

/* Replaces each value by the greatest among its neighbours, or with a @sign of -1 the least. */
static void
spread(double *values, guint count, guint reach, int sign)
{
  g_autofree double *old = g_memdup2(values, count * sizeof *values);

  for (guint i = 0; i < count; i++)
    for (guint j = i < reach ? 0 : i - reach; j <= i + reach && j < count; j++)
      values[i] = sign * old[j] > sign * values[i] ? old[j] : values[i];
}

/* Fills the dents in an envelope that are up to twice @reach columns wide, and leaves its peaks. */
static void
close_gaps(double *low, double *high, guint count, guint reach)
{
  spread(high, count, reach, 1);
  spread(high, count, reach, -1);
  spread(low, count, reach, -1);
  spread(low, count, reach, 1);
}

/* Columns of whole periods each hold a crest and a trough, so the edges cannot beat against the
 * pixels, and they stay the same columns during a pan. */
static void
sample_periods(FigureTrace *trace, const SolveCurve *curve, guint variable, PlotRange part,
               const PlotCanvas *canvas, double pixel)
{
  const double period = curve->problem->period;
  const double width = ceil(pixel / (canvas->still ? PRINT_DETAIL : 1) / period) * period;
  const double first = floor(part.min / width);
  /* A last column that the end of the run cuts short would pinch the band. */
  const double last = fmin(ceil(part.max / width), floor(curve->end / width));

  if (last - first >= 2)
    sample_envelope(trace, curve, variable, part, first * width, width, (guint) (last - first));
  else
    sample_envelope(trace, curve, variable, part, part.min, (part.max - part.min) / 2, 2);
  /* A slow swing of a few columns would beat against them. */
  close_gaps(trace->low, trace->high, trace->columns,
             (guint) (DENT * pixel * canvas->style.line_scale / width));
}

/* Within a column that the curve only passes through, its extent is about the step to the next. A
 * brief spike fills one or two columns, and an oscillation that outruns them fills them all. */
static gboolean
outruns(const FigureTrace *trace, guint from, guint to, double visible)
{
  double extent = 0, travel = 0;
  guint turns = 0;

  for (guint i = MAX(from, 1); i < to; i++) {
    const double own = trace->high[i] - trace->low[i];
    const double step =
        fabs(trace->high[i] - trace->high[i - 1] + trace->low[i] - trace->low[i - 1]) / 2;

    extent += own;
    travel += step;
    turns += own > visible && own > 1.5 * step;
  }
  return travel < 0.8 * extent && 4 * turns >= to - from;
}

/* Turns the envelope into a line that reaches every crest and trough, however narrow. */
static void
join_columns(FigureTrace *trace, const SolveCurve *curve, guint variable)
{
  const double *low = trace->low, *high = trace->high;

  trace->weight = 1;
  trace->line = g_array_sized_new(FALSE, FALSE, sizeof(PlotPoint), trace->columns);
  for (guint i = 0; i < trace->columns; i++) {
    const double t = trace->times[i];
    const gboolean inner = i > 0 && i + 1 < trace->columns;
    const gboolean crest = inner && high[i] > high[i - 1] && high[i] >= high[i + 1];
    const gboolean trough = inner && low[i] < low[i - 1] && low[i] <= low[i + 1];

    if (crest)
      g_array_append_vals(trace->line, &(PlotPoint){t, high[i]}, 1);
    if (trough)
      g_array_append_vals(trace->line, &(PlotPoint){t, low[i]}, 1);
    if (!crest && !trough)
      g_array_append_vals(trace->line, &(PlotPoint){t, solve_curve_value(curve, variable, t)}, 1);
  }
  trace->columns = 0;
}

/* For a curve with more steps than pixels and no known period. Closing the narrow gaps turns an
 * oscillation that outruns the pixels into a band, and leaves all else exact. */
static void
sample_pixels(FigureTrace *trace, const SolveCurve *curve, guint variable, PlotRange part,
              const PlotCanvas *canvas, double pixel)
{
  const guint columns =
      (guint) fmax(ceil(FINE * (part.max - part.min) / pixel / canvas->style.line_scale), 2);
  PlotRange values = plot_range_empty();
  gboolean banded = FALSE;

  sample_envelope(trace, curve, variable, part, part.min, (part.max - part.min) / columns, columns);
  figure_trace_fit(trace, figure_fit_until(curve, part), &values);

  g_autofree double *low = g_memdup2(trace->low, 2 * (gsize) columns * sizeof *low);
  double *high = low + columns;
  close_gaps(low, high, columns, CLOSING);

  g_autofree gboolean *closed = g_new0(gboolean, columns / BLOCK + 1);
  for (guint from = 0; from < columns; from += BLOCK) {
    closed[from / BLOCK] = outruns(trace, from - MIN(from, BLOCK), MIN(from + 2 * BLOCK, columns),
                                   (values.max - values.min) / canvas->height);
    banded |= closed[from / BLOCK];
  }
  for (guint i = 0; i < columns; i++) {
    trace->low[i] = closed[i / BLOCK] ? low[i] : trace->low[i];
    trace->high[i] = closed[i / BLOCK] ? high[i] : trace->high[i];
  }
  if (!banded)
    join_columns(trace, curve, variable);
}

/* Whether the envelope of a fast curve holds more than its drift. Where it does not, a band would
 * suggest a swing that is not there. */
static gboolean
has_swing(const FigureTrace *trace, const SolveCurve *curve, guint variable, double visible)
{
  const double period = curve->problem->period;
  const guint stride = 1 + trace->columns / SWING_PROBES;

  for (guint i = 0; i < trace->columns; i++) {
    const guint before = i - (i > 0), after = i + (i + 1 < trace->columns);
    const double drift = fmin(
        fabs(trace->high[after] - trace->high[before]) + fabs(trace->high[i] - trace->high[before]),
        fabs(trace->low[after] - trace->low[before]) + fabs(trace->low[i] - trace->low[before]));

    if (trace->high[i] - trace->low[i] > 4 * (drift + visible))
      return TRUE;
  }
  for (guint i = 0; i < trace->columns; i += stride) {
    const double t = fmin(trace->times[i], curve->end - period), part = base_spread(i);
    const double chord = (1 - part) * solve_curve_value(curve, variable, t) +
                         part * solve_curve_value(curve, variable, t + period);

    if (!(fabs(solve_curve_value(curve, variable, t + part * period) - chord) <= visible))
      return TRUE;
  }
  return FALSE;
}

static double
time_per_pixel(const Plot *plot, PlotRange times)
{
  return (times.max - times.min) / figure_panel_width(plot);
}

double
figure_trace_weight(const Plot *plot, const SolveProblem *problem, PlotRange times)
{
  const double pixels =
      problem->period / time_per_pixel(plot, times) / plot_canvas(plot)->style.line_scale;

  return problem->period > 0 ? CLAMP((pixels - BAND_BELOW) / (LINE_FROM - BAND_BELOW), 0, 1) : 1;
}

FigureTrace *
figure_trace_new(const Plot *plot, const SolveCurve *curve, guint variable, gboolean fast,
                 PlotRange times, const PlotRange *shown)
{
  FigureTrace *trace = g_new0(FigureTrace, 1);
  g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(PlotRange));
  const Sampler sampler = {
      .value = curve_value, .source = curve, .variable = variable, .jumps = jumps};
  const PlotRange part = {fmax(times.min, 0), fmin(times.max, curve->end)};
  const double pixel = time_per_pixel(plot, times), period = curve->problem->period;
  const double pixels = (part.max - part.min) / pixel;

  if (!(part.min < part.max))
    return trace;

  const gsize nodes = figure_node_from(curve, part.max) - figure_node_from(curve, part.min);
  const FigureEvents events = figure_events_within(curve, part);
  const gboolean crowded = events.count > figure_panel_width(plot) / 2;
  double count = ceil(pixels / SAMPLE_SPACING);

  for (gsize i = 0; !crowded && i < events.count; i++) {
    const PlotRange sides = figure_event_sides(curve, events.times[i]);
    g_array_append_val(jumps, sides);
  }
  if (fast && period > 0 && !crowded) {
    /* Where the solver needed many steps, the forcing has harmonics or corners to catch. */
    const double periods = (part.max - part.min) / period;
    const double steps = fmax(nodes, curve->micro * periods / G_SQRT2);
    count = fmax(count, ceil(fmax(SAMPLES_A_PERIOD * periods, fmin(steps, 2 * pixels))));
    trace->weight = figure_trace_weight(plot, curve->problem, times);
    if (trace->weight > 0)
      trace->line = sample_line(sampler, plot, part, (guint) count, NULL, shown);
    if (trace->weight < 1)
      sample_periods(trace, curve, variable, part, plot_canvas(plot), pixel);
  } else if (crowded || nodes > 2 * figure_panel_width(plot)) {
    sample_pixels(trace, curve, variable, part, plot_canvas(plot), pixel);
  } else {
    trace->weight = 1;
    trace->line = sample_line(sampler, plot, part, (guint) count, curve, shown);
  }
  if (!fast || period == 0 || crowded || trace->columns == 0)
    return trace;

  PlotRange values = shown ? *shown : plot_range_empty();
  if (!shown)
    figure_trace_fit(trace, figure_fit_until(curve, part), &values);
  if (has_swing(trace, curve, variable,
                LEAST_SWING * (values.max - values.min) / plot_canvas(plot)->height))
    return trace;
  figure_trace_free(trace);
  return figure_trace_new(plot, curve, variable, FALSE, times, shown);
}

FigureTrace *
figure_trace_new_history(const Plot *plot, const SolveProblem *problem, guint variable,
                         PlotRange times)
{
  FigureTrace *trace = g_new0(FigureTrace, 1);
  const Sampler sampler = {.value = history_value, .source = problem, .variable = variable};
  const PlotRange part = {fmax(times.min, -problem->lookback), fmin(times.max, 0)};

  trace->weight = 1;
  if (variable < problem->dimension && part.min < part.max) {
    const double pixels = (part.max - part.min) / time_per_pixel(plot, times);
    trace->line =
        sample_line(sampler, plot, part, (guint) ceil(pixels / SAMPLE_SPACING), NULL, NULL);
  }
  return trace;
}

void
figure_trace_free(FigureTrace *trace)
{
  g_clear_pointer(&trace->line, g_array_unref);
  g_free(trace->times);
  g_free(trace);
}

void
figure_trace_fit(const FigureTrace *trace, double until, PlotRange *range)
{
  for (guint i = 0; trace->line && i < trace->line->len; i++)
    if (g_array_index(trace->line, PlotPoint, i).x <= until)
      plot_range_add(range, g_array_index(trace->line, PlotPoint, i).y);
  for (guint i = 0; i < trace->columns && trace->times[i] <= until; i++) {
    plot_range_add(range, trace->low[i]);
    plot_range_add(range, trace->high[i]);
  }
}

void
figure_trace_add(const FigureTrace *trace, PlotPanel *panel, const PlotPen *pen)
{
  const double opacity = pen->opacity > 0 ? pen->opacity : 1;
  PlotPen faded = *pen;

  if (trace->columns > 0) {
    faded.opacity = opacity * (1 - trace->weight);
    faded.dash = PLOT_DASH_SOLID;
    plot_add_band(panel, &faded, trace->times, trace->low, trace->high, trace->columns);
  }
  if (trace->line) {
    faded.opacity = opacity * trace->weight;
    faded.dash = pen->dash;
    plot_add_line(panel, &faded, &g_array_index(trace->line, PlotPoint, 0), trace->line->len);
  }
}
