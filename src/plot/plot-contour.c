/* The line round the positive part of a map, by marching squares. The nodes are the centres of the
 * cells, and places are counted in cells until the line is handed to the panel. */
#include "plot/plot-private.h"

#include <math.h>

/* Values are level where they change by less than this share of the step across the line. */
#define LEVEL 0.02
#define ROUNDINGS 2

typedef struct {
  int x, y;
} Node;

/* A side of a square, from the node above 0 to the one that is not. Passing through it with the
 * first on the left leads into one square, so each crossing has one successor. */
typedef struct {
  Node in, step;
} Crossing;

typedef struct {
  const PlotHeatMap *map;
  guint8 *traced; /* by node, a bit for each step */
} Tracer;

static Node
move(Node node, Node step, int count)
{
  return (Node){node.x + count * step.x, node.y + count * step.y};
}

/* NaN where the map has no value. */
static double
value_at(const PlotHeatMap *map, Node node)
{
  if (node.x < 0 || node.y < 0 || node.x >= (int) map->columns || node.y >= (int) map->rows)
    return NAN;

  const double value = map->values[(gsize) node.y * map->columns + node.x];
  return isfinite(value) ? value : NAN;
}

/* Beside level ground, the value outside says nothing of the distance, so the slope inside is
 * continued. An exponent leaves such ground as a line or as a root, so of the heights and their
 * squares the straighter are taken. @inside holds three values going inwards. NaN where they do
 * not tell. */
static double
continue_slope(const double inside[3], double ground)
{
  const double unit = inside[0] - ground;
  double distance = NAN, least = INFINITY;

  for (int power = 2; power > 0 && inside[1] > 0; power--) {
    const double fall = 1 - pow(-ground / unit, power);
    const double second = pow((inside[1] - ground) / unit, power);
    const double third = pow((inside[2] - ground) / unit, power);
    /* At the distance d outwards they are 1 − slope·d + bend·d². */
    const double bend = inside[2] > 0 ? (1 - 2 * second + third) / 2 : 0;
    const double slope = second - 1 - bend;

    if (slope > 0 && fabs(bend) / slope < least) {
      least = fabs(bend) / slope;
      distance = 2 * fall / (slope + sqrt(fmax(slope * slope - 4 * bend * fall, 0)));
    }
  }
  return distance;
}

static PlotPoint
locate(const PlotHeatMap *map, Crossing at)
{
  const double inside[] = {value_at(map, at.in), value_at(map, move(at.in, at.step, -1)),
                           value_at(map, move(at.in, at.step, -2))};
  const double outside = value_at(map, move(at.in, at.step, 1));
  const double beyond = value_at(map, move(at.in, at.step, 2));
  double part = inside[0] / (inside[0] - outside);

  if (outside == 0 || fabs(beyond - outside) < LEVEL * (inside[0] - outside)) {
    const double continued = continue_slope(inside, outside);

    part = !isnan(continued) ? fmin(continued, 1) : outside == 0 ? 0.5 : part;
  }
  return (PlotPoint){at.in.x + part * at.step.x, at.in.y + part * at.step.y};
}

/* Moves @at to the next crossing, or with a @sense of -1 to the one before. FALSE at the line's
 * end. */
static gboolean
advance(const PlotHeatMap *map, Crossing *at, int sense)
{
  const Node ahead = {-sense * at->step.y, sense * at->step.x};
  const Node out = move(at->in, at->step, 1);
  const Node past_in = move(at->in, ahead, 1), past_out = move(out, ahead, 1);
  const double near = value_at(map, past_in), far = value_at(map, past_out);
  /* Summed by diagonals, it is the same to the bit from whichever side the square is entered. */
  const double middle = (value_at(map, at->in) / 4 + far / 4) + (value_at(map, out) / 4 + near / 4);

  if (isnan(middle))
    return FALSE;
  /* At a saddle, the middle of the square says which two corners are joined. */
  if (far > 0 && (near > 0 || middle > 0))
    *at = (Crossing){past_out, {-ahead.x, -ahead.y}};
  else if (near > 0)
    at->in = past_in;
  else
    at->step = ahead;
  return TRUE;
}

/* Whether @at is new. */
static gboolean
claim(const Tracer *tracer, Crossing at)
{
  guint8 *bits = &tracer->traced[(gsize) at.in.y * tracer->map->columns + at.in.x];
  const guint bit = 1u << (at.step.x != 0 ? 1 + at.step.x : 2 + at.step.y);
  const gboolean fresh = !(*bits & bit);

  *bits |= bit;
  return fresh;
}

/* Chaikin's corner cutting. Takes @line; a closed one does not repeat its start. */
static GArray *
cut_corners(GArray *line, gboolean closed)
{
  const PlotPoint *p = (const PlotPoint *) line->data;
  GArray *cut = g_array_sized_new(FALSE, FALSE, sizeof(PlotPoint), 2 * line->len);

  g_array_append_vals(cut, p, !closed);
  for (guint i = 0; i + !closed < line->len; i++) {
    const PlotPoint a = p[i], b = p[(i + 1) % line->len];
    const PlotPoint pair[] = {{(3 * a.x + b.x) / 4, (3 * a.y + b.y) / 4},
                              {(a.x + 3 * b.x) / 4, (a.y + 3 * b.y) / 4}};

    g_array_append_vals(cut, pair, 2);
  }
  g_array_append_vals(cut, &p[line->len - 1], !closed);
  g_array_unref(line);
  return cut;
}

/* Appends the whole line through @start, which is claimed, and a gap. */
static void
trace(const Tracer *tracer, Crossing start, GArray *lines)
{
  GArray *line = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
  Crossing at = start;
  gboolean closed = FALSE;
  guint count = 1;

  while (!closed && advance(tracer->map, &at, -1)) {
    closed = !claim(tracer, at);
    count += !closed;
  }
  for (guint i = 0; i < count || !closed; i++) {
    const PlotPoint point = locate(tracer->map, at);

    g_array_append_val(line, point);
    claim(tracer, at);
    if (!advance(tracer->map, &at, 1))
      break;
  }
  for (int i = 0; i < ROUNDINGS; i++)
    line = cut_corners(line, closed);
  g_array_append_vals(lines, line->data, line->len);
  g_array_append_vals(lines, line->data, closed);
  g_array_append_vals(lines, &(PlotPoint){NAN, NAN}, 1);
  g_array_unref(line);
}

static double
to_data(const PlotAxis *axis, PlotRange centres, guint count, double place)
{
  const double first = plot_axis_forward(axis, centres.min);
  const double span = plot_axis_forward(axis, centres.max) - first;

  return plot_axis_inverse(axis, first + span * place / (count - 1));
}

void
plot_add_contour(PlotPanel *panel, const PlotPen *pen, const PlotHeatMap *map)
{
  static const Node steps[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

  if (map->columns < 2 || map->rows < 2 || plot_is_hidden(panel->plot, pen->key))
    return;

  g_autofree guint8 *traced = g_new0(guint8, (gsize) map->columns * map->rows);
  g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
  const Tracer tracer = {map, traced};

  for (Node node = {0, 0}; node.y < (int) map->rows; node.y++)
    for (node.x = 0; node.x < (int) map->columns; node.x++)
      for (guint i = 0; i < G_N_ELEMENTS(steps) && value_at(map, node) > 0; i++)
        if (value_at(map, move(node, steps[i], 1)) <= 0 &&
            claim(&tracer, (Crossing){node, steps[i]}))
          trace(&tracer, (Crossing){node, steps[i]}, lines);

  for (guint i = 0; i < lines->len; i++) {
    PlotPoint *p = &g_array_index(lines, PlotPoint, i);

    *p = (PlotPoint){to_data(panel->x, map->x, map->columns, p->x),
                     to_data(panel->y, map->y, map->rows, p->y)};
  }
  plot_add_line(panel, pen, (const PlotPoint *) lines->data, lines->len);
}
