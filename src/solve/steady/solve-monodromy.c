/* Collocation at Chebyshev points, on panels that repeat with the period. Every value in the new
 * period is held as a row: its dependence on the values at the points of the past. */
#include "solve/steady/solve-monodromy.h"

#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "solve/steady/solve-algebra.h"
#include "solve/steady/solve-terms.h"

#define TURN (2 * G_PI)
#define REFINEMENT 1.25
#define MAX_POINTS 40000
#define MAX_NUMBERS 2e7

typedef struct {
  double from; /* a phase */
  double width;
  guint degree;
  guint first; /* the number of the point at its start, which is the last of the panel before */
  double *nodes;
  double *slopes;
} Panel;

typedef struct {
  const SolveSite *site;
  double shift;
  GArray *panels;
  guint n_points; /* in a period: 1 to n_points are new, and 0 and below are the past */
  guint *places;  /* by variable, and one more: where its past starts in a row, from point 0 back */
  gsize order;
  double *rows; /* by new point and variable */
  SolveSampling sampling;
} Map;

static void
clear_panel(gpointer panel)
{
  g_free(((Panel *) panel)->nodes);
}

/* A solution has corners where the coefficients have, and again a delay later. */
static GArray *
list_edges(const SolveSite *site, const SolveState *state)
{
  GArray *edges = g_array_copy(site->cuts);

  if (state->corners)
    g_array_append_vals(edges, state->corners->data, state->corners->len);

  const guint count = site->sharp || state->corners ? edges->len : 0;
  for (guint k = 0; k < count * (site->steady->n_delays - 1); k++) {
    const double echo = fmod(
        g_array_index(edges, double, k % count) + site->omega * site->delays[1 + k / count], TURN);

    g_array_append_val(edges, echo);
  }
  g_array_append_vals(edges, &(double){TURN}, 1);
  g_array_sort(edges, base_compare_doubles);
  return edges;
}

/* @waves is the highest frequency to resolve, in units of Ω. */
static gboolean
lay_panels(Map *map, const SolveState *state, double waves, double fineness)
{
  g_autoptr(GArray) edges = list_edges(map->site, state);
  const double widest = MAX(8, 100.0 / map->site->n) / (waves * fineness);
  double from = 0;

  if (!(waves * fineness < MAX_POINTS / 4.0))
    return FALSE;
  for (guint e = 0; e < edges->len; e++) {
    const double gap = g_array_index(edges, double, e) - from;
    const guint count = gap > 1e-9 ? (guint) ceil(gap / widest) : 0;

    for (guint k = 0; k < count; k++) {
      const double radians = waves * gap / count;
      const guint degree = (guint) ceil(fineness * (radians / 2 + 4 + MIN(radians, 5)));
      const gsize size = degree + 1;
      Panel panel = {from, gap / count, degree, map->n_points, g_new(double, size *(size + 1)),
                     NULL};

      panel.slopes = panel.nodes + size;
      solve_chebyshev(degree, panel.nodes, panel.slopes);
      g_array_append_val(map->panels, panel);
      map->n_points += degree;
      from += panel.width;
    }
  }
  return map->n_points < MAX_POINTS;
}

/* The panel that holds @phase, which may be in an earlier period. Sets the number of its @first
 * point, and the place @within it. */
static const Panel *
locate(const Map *map, double phase, double *first, double *within)
{
  const double periods = ceil(phase / TURN - 1e-13) - 1, rest = phase - periods * TURN;
  guint low = 0, high = map->panels->len;

  while (high - low > 1) {
    const guint middle = (low + high) / 2;

    *(g_array_index(map->panels, Panel, middle).from < rest - 1e-13 ? &low : &high) = middle;
  }

  const Panel *panel = &g_array_index(map->panels, Panel, low);
  *first = periods * map->n_points + panel->first;
  *within = (rest - panel->from) / panel->width;
  return panel;
}

static gboolean
place_past(Map *map)
{
  const SolveSite *site = map->site;
  double order = 0;

  for (guint v = 0; v < site->n; v++) {
    double depth = 0;

    for (guint e = 0; e < site->steady->n_entries; e++) {
      const SolveRead read = site->steady->entries[e].read;
      double first = 0, within = 0;

      if (read.variable == v && site->delays[read.delay] > 0)
        locate(map, 1e-10 - site->omega * site->delays[read.delay], &first, &within);
      depth = MAX(depth, -first);
    }
    order += depth + 1;
    if (!(order <= SOLVE_MAX_ORDER))
      return FALSE;
    map->places[v + 1] = (guint) order;
  }
  map->order = (gsize) order;
  return order * map->n_points * site->n < MAX_NUMBERS;
}

static double *
row_of(const Map *map, guint variable, int point)
{
  return map->rows + ((gsize) (point - 1) * map->site->n + variable) * map->order;
}

static void
add_known(const Map *map, guint variable, int point, double factor, double *restrict row)
{
  if (point <= 0) {
    row[map->places[variable] - point] += factor;
    return;
  }

  const double *known = row_of(map, variable, point);
  for (gsize k = 0; k < map->order; k++)
    row[k] += factor * known[k];
}

/* Adds @factor times a value to the right side of the equation for @row at point @i of @panel. */
static void
add_value(const Map *map, const Panel *panel, guint i, guint row, guint variable, int point,
          double factor, double *matrix)
{
  const gsize n = map->site->n, size = n * panel->degree;

  if (point > (int) panel->first)
    matrix[((point - panel->first - 1) * n + variable) * size + (i - 1) * n + row] -= factor;
  else
    add_known(map, variable, point, factor, row_of(map, row, (int) (panel->first + i)));
}

static void
collocate(const Map *map, const Panel *panel, guint i, double *matrix)
{
  const SolveSite *site = map->site;
  const int point = (int) (panel->first + i);
  const double step = panel->width / site->omega;

  for (guint v = 0; v < site->n; v++) {
    add_value(map, panel, i, v, v, point, -map->shift * step, matrix);
    for (guint j = 0; j <= panel->degree; j++)
      add_value(map, panel, i, v, v, (int) (panel->first + j),
                -panel->slopes[j * (panel->degree + 1) + i], matrix);
  }
  for (guint e = 0; e < site->steady->n_entries; e++) {
    const SolveEntry *entry = &site->steady->entries[e];
    const double delay = site->delays[entry->read.delay];
    const double factor = step * solve_sampling_entry(site, map->sampling, e)[point - 1];
    double first = 0, within = 0;

    if (delay == 0) {
      add_value(map, panel, i, entry->row, entry->read.variable, point, factor, matrix);
      continue;
    }

    const Panel *old = locate(
        map, panel->from + panel->width * panel->nodes[i] - site->omega * delay, &first, &within);
    const double weighted = factor * exp(-map->shift * delay);
    g_autofree double *weights = g_new(double, old->degree + 1);
    const int oldest =
        -(int) (map->places[entry->read.variable + 1] - map->places[entry->read.variable] - 1);

    solve_chebyshev_weights(old->degree, old->nodes, within, weights);
    for (guint j = 0; j <= old->degree; j++)
      add_value(map, panel, i, entry->row, entry->read.variable, MAX((int) (first + j), oldest),
                weighted * weights[j], matrix);
  }
}

static gboolean
cross_panel(const Map *map, const Panel *panel)
{
  const gsize size = (gsize) map->site->n * panel->degree;
  g_autofree double *matrix = g_new0(double, (size + map->order) * size);
  g_autofree int *pivots = g_new(int, size);
  double *sides = matrix + size * size, *rows = row_of(map, 0, (int) panel->first + 1);

  for (guint i = 1; i <= panel->degree; i++)
    collocate(map, panel, i, matrix);
  if (size > 2 * (gsize) SOLVE_MAX_ORDER || !solve_factor(matrix, size, pivots))
    return FALSE;
  for (gsize i = 0; i < size; i++)
    for (gsize k = 0; k < map->order; k++)
      sides[k * size + i] = rows[i * map->order + k];
  solve_factored(matrix, size, pivots, sides, map->order);
  for (gsize i = 0; i < size; i++)
    for (gsize k = 0; k < map->order; k++)
      rows[i * map->order + k] = sides[k * size + i];
  return !g_cancellable_is_cancelled(map->site->cancellable);
}

static GArray *
find_multipliers(Map *map, const SolveState *state)
{
  const SolveSite *site = map->site;
  g_autofree double *theta = g_new(double, map->n_points);
  g_autofree double *rows =
      g_new0(double, (map->n_points * (gsize) site->n + map->order) * map->order);
  double *matrix = rows + map->n_points * (gsize) site->n * map->order;
  g_autoptr(SolveRule) rule = NULL;
  g_autoptr(DdeMachine) machine = NULL;

  /* A panel's last point takes the coefficients from before the switch there. */
  for (guint p = 0; p < map->panels->len; p++) {
    const Panel *panel = &g_array_index(map->panels, Panel, p);

    for (guint i = 1; i <= panel->degree; i++)
      theta[panel->first + i - 1] = panel->from + panel->width * panel->nodes[i] -
                                    (i < panel->degree ? 0
                                     : state->corners  ? 1e-7
                                                       : 1e-12);
  }
  map->sampling = solve_state_sample_at(site, state, theta, map->n_points, &rule, &machine);
  map->rows = rows;
  for (guint p = 0; p < map->panels->len; p++)
    if (!cross_panel(map, &g_array_index(map->panels, Panel, p)))
      return NULL;
  for (guint v = 0; v < site->n; v++)
    for (gsize k = map->places[v]; k < map->places[v + 1]; k++)
      add_known(map, v, (int) map->n_points - (int) (k - map->places[v]), 1,
                matrix + k * map->order);
  return solve_eigenvalues(matrix, map->order);
}

GArray *
solve_monodromy(const SolveSite *site, const SolveState *state, const GArray *bounds, double shift,
                guint pass, double *reach)
{
  g_autoptr(GArray) panels = g_array_new(FALSE, FALSE, sizeof(Panel));
  g_autofree guint *places = g_new0(guint, site->n + 1);
  Map map = {site, shift, panels, .places = places};
  const double ripple = solve_level_harmonics(MAX(state->level, site->first_level)) / 2.0;
  const double waves = solve_terms_height(bounds, site->n, shift) / site->omega + ripple;

  g_array_set_clear_func(panels, clear_panel);
  if (!lay_panels(&map, state, waves, pow(REFINEMENT, pass)) || !place_past(&map))
    return NULL;
  *reach = site->omega * map.n_points / G_PI;

  GArray *values = find_multipliers(&map, state);
  for (guint k = 0; values && k < values->len; k++) {
    double complex *value = &g_array_index(values, double complex, k);

    *value = CMPLX(shift + log(cabs(*value) + 1e-300) * site->omega / TURN,
                   carg(*value) / G_PI * (site->omega / 2));
  }
  if (values)
    g_array_sort(values, solve_compare_roots);
  return values;
}
