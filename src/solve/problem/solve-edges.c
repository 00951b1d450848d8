#include "solve/problem/solve-edges.h"

#include <float.h>
#include <math.h>

#include "base/base-number.h"

/* An echo is one derivative smoother than its source: past these, a fifth-order step is blind to
 * it. */
#define ECHOES 6
#define MAX_EDGES 4096
#define RESOLUTION (32 * DBL_EPSILON)

typedef struct {
  double first;
  double spacing;
} Series;

/* bend·t² + rate·t + offset, or NaN. */
typedef struct {
  double rate;
  double offset;
  double bend;
} Line;

static Line
scaled(Line line, double factor)
{
  return (Line){line.rate * factor, line.offset * factor, line.bend * factor};
}

static gboolean
is_level(Line line)
{
  return line.rate == 0 && line.bend == 0;
}

static Line
line_of(const DdeNode *node, const Line *lines)
{
  const Line curved = {NAN, NAN, NAN};
  const Line a = dde_op_arity(node->op) > 0 ? lines[node->arg[0]] : curved;
  const Line b = dde_op_arity(node->op) > 1 ? lines[node->arg[1]] : curved;

  switch (node->op) {
  case DDE_OP_CONST:
    return (Line){0, node->value, 0};
  case DDE_OP_TIME:
    return (Line){1, 0, 0};
  case DDE_OP_NEG:
    return scaled(a, -1);
  case DDE_OP_ADD:
    return (Line){a.rate + b.rate, a.offset + b.offset, a.bend + b.bend};
  case DDE_OP_SUB:
    return (Line){a.rate - b.rate, a.offset - b.offset, a.bend - b.bend};
  case DDE_OP_MUL:
    if (is_level(a) || is_level(b))
      return is_level(a) ? scaled(b, a.offset) : scaled(a, b.offset);
    if (a.bend != 0 || b.bend != 0)
      return curved;
    return (Line){a.rate * b.offset + a.offset * b.rate, a.offset * b.offset, a.rate * b.rate};
  case DDE_OP_DIV:
    return is_level(b) ? scaled(a, 1 / b.offset) : curved;
  default:
    return curved;
  }
}

static gboolean
slopes(Line line)
{
  return isfinite(line.rate) && line.rate != 0 && line.bend == 0;
}

typedef struct {
  SolveEdges *edges;
  const DdeGraph *graph;
  Line *lines;
  double from; /* the times at which the expressions are used */
  double to;
} Scan;

/* The times at which @line is @level plus a multiple of @modulus. */
static void
add_series(Scan *scan, Line line, double level, double modulus)
{
  if (scan->from < 0 || !slopes(line) || !isfinite(level))
    return;

  const double spacing = fabs(modulus / line.rate);
  const Series series = {fmod((level - line.offset) / line.rate, spacing), spacing};
  if (spacing > 0 && isfinite(spacing))
    g_array_append_val(scan->edges->series, series);
}

/* The times at which node @id crosses @level. */
static void
add_crossings(Scan *scan, DdeId id, double level)
{
  const DdeNode *node = dde_graph_node(scan->graph, id);
  const Line line = scan->lines[id];

  if (slopes(line)) {
    const double t = (level - line.offset) / line.rate;
    if (isfinite(t))
      g_array_append_val(scan->edges->times, t);
  } else if (node->op == DDE_OP_SIN || node->op == DDE_OP_COS) {
    const double peak = node->op == DDE_OP_SIN ? G_PI_2 : 0;
    add_series(scan, scan->lines[node->arg[0]], peak - acos(level), 2 * G_PI);
    add_series(scan, scan->lines[node->arg[0]], peak + acos(level), 2 * G_PI);
  } else if (node->op == DDE_OP_MOD && is_level(scan->lines[node->arg[1]])) {
    add_series(scan, scan->lines[node->arg[0]], level, scan->lines[node->arg[1]].offset);
  }
}

/* The times at which nodes @a and @b meet. */
static void
add_meetings(Scan *scan, DdeId a, DdeId b)
{
  if (is_level(scan->lines[b]))
    add_crossings(scan, a, scan->lines[b].offset);
  else if (is_level(scan->lines[a]))
    add_crossings(scan, b, scan->lines[a].offset);
}

static void
note_period(Scan *scan, Line line, double modulus)
{
  if (slopes(line) && modulus != 0)
    scan->edges->shortest_period = fmin(scan->edges->shortest_period, fabs(modulus / line.rate));
}

/* A smooth pulse is 0 to rounding away from its middle, so no error estimate sees it coming. */
static void
add_pulse(Scan *scan, double middle, double width)
{
  if (middle > scan->from && middle < scan->to && width > 0) {
    g_array_append_val(scan->edges->times, middle);
    scan->edges->finest = fmin(scan->edges->finest, width);
  }
}

static void
scan_pulses(Scan *scan, const DdeNode *node)
{
  const gboolean divides = node->op == DDE_OP_DIV;
  const Line line = scan->lines[node->arg[divides ? 1 : 0]];

  if (slopes(line) && (node->op == DDE_OP_COSH || node->op == DDE_OP_TANH ||
                       node->op == DDE_OP_ERF || node->op == DDE_OP_ATAN)) {
    add_pulse(scan, -line.offset / line.rate,
              node->op == DDE_OP_COSH ? 1 / fabs(line.rate) : INFINITY);
  } else if (line.bend != 0 && (divides || node->op == DDE_OP_EXP ||
                                (node->op == DDE_OP_MUL && node->arg[0] == node->arg[1]))) {
    const double middle = -line.rate / (2 * line.bend),
                 least = line.offset + line.rate * middle / 2;
    add_pulse(scan, middle, sqrt(fabs((divides ? least : 1) / line.bend)));
  }
}

static void
scan_node(Scan *scan, const DdeNode *node)
{
  const Line *lines = scan->lines;

  if (dde_op_arity(node->op) > 0)
    scan_pulses(scan, node);

  if (node->op == DDE_OP_HEAV || node->op == DDE_OP_SIGN || node->op == DDE_OP_ABS) {
    const DdeNode *inner = dde_graph_node(scan->graph, node->arg[0]);
    if (inner->op == DDE_OP_SUB && !slopes(lines[node->arg[0]]))
      add_meetings(scan, inner->arg[0], inner->arg[1]);
    else
      add_crossings(scan, node->arg[0], 0);
  } else if (node->op == DDE_OP_LT || node->op == DDE_OP_LE || node->op == DDE_OP_MIN ||
             node->op == DDE_OP_MAX) {
    add_meetings(scan, node->arg[0], node->arg[1]);
  } else if (node->op == DDE_OP_FLOOR || node->op == DDE_OP_CEIL) {
    add_series(scan, lines[node->arg[0]], 0, 1);
    note_period(scan, lines[node->arg[0]], 1);
  } else if (node->op == DDE_OP_MOD && is_level(lines[node->arg[1]])) {
    add_series(scan, lines[node->arg[0]], 0, lines[node->arg[1]].offset);
    note_period(scan, lines[node->arg[0]], lines[node->arg[1]].offset);
  } else if (node->op == DDE_OP_SIN || node->op == DDE_OP_COS) {
    note_period(scan, lines[node->arg[0]], 2 * G_PI);
  }
}

static void
scan_roots(Scan *scan, const DdeId *roots, guint n_roots)
{
  g_autoptr(GArray) ids = dde_graph_reach(scan->graph, roots, n_roots);

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    scan->lines[id] = line_of(dde_graph_node(scan->graph, id), scan->lines);
    scan_node(scan, dde_graph_node(scan->graph, id));
  }
}

static void
sort_and_merge(GArray *times, double until)
{
  double *t = &g_array_index(times, double, 0);
  guint kept = 0;

  g_array_sort(times, base_compare_doubles);
  for (guint i = 0; i < times->len && t[i] < until; i++)
    if (kept == 0 || t[i] - t[kept - 1] > RESOLUTION * fabs(t[i]))
      t[kept++] = t[i];
  g_array_set_size(times, kept);
}

/* Two switches close together make a pulse. */
static void
measure_gaps(SolveEdges *edges)
{
  const double *t = &g_array_index(edges->times, double, 0);

  edges->finest_repeated = edges->shortest_period / 4;
  for (guint i = 1; i < edges->times->len; i++)
    edges->finest = fmin(edges->finest, t[i] - t[i - 1]);
  for (guint i = 1; i < edges->series->len; i++) {
    const Series a = g_array_index(edges->series, Series, i - 1),
                 b = g_array_index(edges->series, Series, i);
    const double gap = fabs(remainder(b.first - a.first, a.spacing));

    if (a.spacing == b.spacing && gap > 1e-9 * a.spacing)
      edges->finest_repeated = fmin(edges->finest_repeated, gap);
  }
  edges->finest = fmin(edges->finest, edges->finest_repeated);
}

SolveEdges *
solve_edges_new(const SolveProblem *problem, const DdeId *roots, const double *delays,
                guint n_delays)
{
  const SolveBound *bound = solve_bound(problem);
  SolveEdges *edges = g_new0(SolveEdges, 1);
  g_autofree Line *lines = g_new0(Line, dde_graph_size(bound->graph));
  const double zero = 0;

  edges->times = g_array_new(FALSE, FALSE, sizeof(double));
  edges->series = g_array_new(FALSE, FALSE, sizeof(Series));
  edges->shortest_period = edges->finest = INFINITY;
  g_array_append_val(edges->times, zero);
  scan_roots(&(Scan){edges, bound->graph, lines, 0, problem->until}, roots, problem->dimension);
  if (n_delays > 0)
    scan_roots(&(Scan){edges, bound->graph, lines, -problem->tau, 0}, bound->history,
               problem->dimension);
  sort_and_merge(edges->times, problem->until);
  measure_gaps(edges);

  /* The first echoes are jumps in f. Later ones can be left to the error control when too many. */
  for (guint echo = 0;
       echo < ECHOES && (echo == 0 || (gsize) edges->times->len * n_delays < MAX_EDGES); echo++) {
    const guint sources = edges->times->len;
    for (guint i = 0; i < sources; i++) {
      for (guint k = 0; k < n_delays; k++) {
        const double t = g_array_index(edges->times, double, i) + delays[k];
        g_array_append_val(edges->times, t);
      }
    }
    sort_and_merge(edges->times, problem->until);
  }
  return edges;
}

void
solve_edges_free(SolveEdges *edges)
{
  g_array_unref(edges->times);
  g_array_unref(edges->series);
  g_free(edges);
}

double
solve_edges_after(SolveEdges *edges, double t)
{
  const double after = t * (1 + RESOLUTION);
  double edge = INFINITY;

  while (edges->next < edges->times->len &&
         g_array_index(edges->times, double, edges->next) <= after)
    edges->next++;
  if (edges->next < edges->times->len)
    edge = g_array_index(edges->times, double, edges->next);

  for (guint i = 0; i < edges->series->len; i++) {
    const Series series = g_array_index(edges->series, Series, i);
    const double passed = floor((after - series.first) / series.spacing + RESOLUTION);
    edge = fmin(edge, series.first + (passed + 1) * series.spacing);
  }
  return edge;
}
