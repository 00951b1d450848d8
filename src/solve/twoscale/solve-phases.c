#include "solve/twoscale/solve-phases.h"

#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "solve/twoscale/solve-legendre.h"

#define TURN (2 * G_PI)
/* On this many even phases, the crest of a sine is missed by half a percent at most. */
#define LEAST_GRID 32
/* Cuts closer than this are one. */
#define RESOLUTION 1e-13

G_STATIC_ASSERT(SOLVE_BLOCK == SOLVE_GAUSS);

static SolvePhases *
phases_new(guint size, guint grid_size)
{
  SolvePhases *self = g_new0(SolvePhases, 1);

  self->size = size;
  self->nodes = g_new0(double, size);
  self->weights = g_new0(double, size);
  self->grid = g_new0(double, grid_size);
  return self;
}

static SolveMap
map_alloc(guint size, guint n_tiles)
{
  return (SolveMap){size, n_tiles, g_new0(SolveTile, n_tiles)};
}

/* The integral's matrix depends on the gap between two nodes alone: (2/K) Σ sin(k·gap)/k. */
static void
integrate_series(SolvePhases *self, const double *sines)
{
  const guint size = self->size, blocks = size / SOLVE_BLOCK;
  double saw[SOLVE_MAX_FOURIER] = {0};

  for (guint gap = 0; gap < size; gap++)
    for (guint k = 1; k < size / 2; k++)
      saw[gap] += 2 * sines[k * gap % size] / (k * size);

  self->integral = map_alloc(size, blocks * blocks);
  for (guint i = 0; i < blocks * blocks; i++) {
    SolveTile *tile = &self->integral.tiles[i];

    tile->to = i / blocks * SOLVE_BLOCK;
    tile->from = i % blocks * SOLVE_BLOCK;
    for (guint from = 0; from < SOLVE_BLOCK; from++)
      for (guint to = 0; to < SOLVE_BLOCK; to++)
        tile->weights[from][to] = saw[(size + tile->to + to - tile->from - from) % size];
  }
}

SolvePhases *
solve_phases_new_fourier(guint size, double offset)
{
  const guint grid_size = MAX(size, LEAST_GRID);
  SolvePhases *self = phases_new(size, grid_size);
  double sines[SOLVE_MAX_FOURIER] = {0};

  g_assert(size > 0 && size % SOLVE_BLOCK == 0 && size <= SOLVE_MAX_FOURIER);
  self->halves = g_new(double, 2 * (gsize) size);
  self->tops = g_new(double, 2 * (gsize) size);
  for (guint j = 0; j < size; j++) {
    self->nodes[j] = TURN * (j + offset) / size;
    self->weights[j] = 1.0 / size;
    self->halves[j] = cos(self->nodes[j] / 2);
    self->halves[size + j] = sin(self->nodes[j] / 2);
    sines[j] = sin(TURN * j / size);
  }
  for (guint j = 0; j < size; j++) {
    const guint turns = j * (size / 2 - 1);

    self->tops[j] = 2 * sines[(turns + size / 4) % size] / size;
    self->tops[size + j] = 2 * sines[turns % size] / size;
  }
  integrate_series(self, sines);

  for (guint j = 0; j < grid_size; j++)
    self->grid[j] = size == grid_size ? self->nodes[j] : TURN * j / grid_size;
  self->to_grid = solve_map_new(self, self->grid, grid_size, 0);
  return self;
}

static double *
order_cuts(GArray *given, double widest, guint *n_pieces)
{
  GArray *cuts = g_array_new(FALSE, FALSE, sizeof(double));
  double *phases = &g_array_index(given, double, 0);

  for (guint i = 0; i < given->len; i++)
    phases[i] -= TURN * floor(phases[i] / TURN);
  g_array_sort(given, base_compare_doubles);
  for (guint i = 0; i < given->len; i++) {
    const double width = (i + 1 < given->len ? phases[i + 1] : phases[0] + TURN) - phases[i];
    const guint parts = width > RESOLUTION ? (guint) ceil(width / widest * (1 - 1e-9)) : 0;

    for (guint part = 0; part < parts; part++)
      g_array_append_vals(cuts, &(double){phases[i] + width * part / parts}, 1);
  }
  *n_pieces = cuts->len;
  g_array_append_vals(cuts, &(double){g_array_index(cuts, double, 0) + TURN}, 1);
  return (double *) g_array_free(cuts, FALSE);
}

SolvePhases *
solve_phases_new_pieces(GArray *cuts, double widest)
{
  const SolveLegendre *legendre = solve_legendre();
  guint n_pieces;
  double *ordered = order_cuts(cuts, widest, &n_pieces);
  SolvePhases *self = phases_new(n_pieces * SOLVE_BLOCK, n_pieces * SOLVE_BLOCK);

  self->n_pieces = n_pieces;
  self->cuts = ordered;
  self->integral = map_alloc(self->size, n_pieces);
  for (guint piece = 0; piece < n_pieces; piece++) {
    const double start = ordered[piece], half = (ordered[piece + 1] - start) / 2;
    SolveTile *tile = &self->integral.tiles[piece];

    tile->from = tile->to = piece * SOLVE_BLOCK;
    for (guint j = 0; j < SOLVE_BLOCK; j++) {
      self->nodes[tile->to + j] = start + half * (solve_gauss_nodes[j] + 1);
      self->weights[tile->to + j] = half * solve_gauss_weights[j] / TURN;
      self->grid[tile->to + j] = start + 2 * half * j / SOLVE_BLOCK;
      for (guint to = 0; to < SOLVE_BLOCK; to++)
        tile->weights[j][to] = half * legendre->integral[to][j];
    }
  }
  self->to_grid = solve_map_new(self, self->grid, self->size, 0);
  return self;
}

void
solve_phases_free(SolvePhases *phases)
{
  solve_map_clear(&phases->integral);
  solve_map_clear(&phases->to_grid);
  g_free(phases->cuts);
  g_free(phases->nodes);
  g_free(phases->weights);
  g_free(phases->halves);
  g_free(phases->tops);
  g_free(phases->grid);
  g_free(phases);
}

/* The barycentric formula, in which node j counts for ±cot((θ - θ_j)/2). */
static void
weigh_series(const SolvePhases *self, double theta, double *weights)
{
  const double *cosines = self->halves, *sines = self->halves + self->size;
  const double c = cos(theta / 2), s = sin(theta / 2);
  double sum = 0;

  for (guint j = 0; j < self->size; j++) {
    const double below = s * cosines[j] - c * sines[j], above = c * cosines[j] + s * sines[j];

    if (below == 0) {
      memset(weights, 0, self->size * sizeof *weights);
      weights[j] = 1;
      return;
    }
    weights[j] = (j % 2 ? -above : above) / below;
    sum += weights[j];
  }
  sum = 1 / sum;
  for (guint j = 0; j < self->size; j++)
    weights[j] *= sum;
}

guint
solve_phases_at(const SolvePhases *phases, double theta, double *weights, guint *count)
{
  if (phases->n_pieces == 0) {
    weigh_series(phases, theta, weights);
    *count = phases->size;
    return 0;
  }

  const double *cuts = phases->cuts;
  guint piece = 0;

  theta -= TURN * floor((theta - cuts[0]) / TURN);
  for (guint end = phases->n_pieces; end - piece > 1;) {
    const guint middle = (piece + end) / 2;
    *(cuts[middle] <= theta ? &piece : &end) = middle;
  }
  solve_legendre_interpolate(2 * (theta - cuts[piece]) / (cuts[piece + 1] - cuts[piece]) - 1,
                             weights);
  *count = SOLVE_BLOCK;
  return piece * SOLVE_BLOCK;
}

double
solve_phases_value(const SolvePhases *phases, const double *row, double theta)
{
  double weights[SOLVE_MAX_FOURIER];
  guint count;
  const guint first = solve_phases_at(phases, theta, weights, &count);

  return solve_dot(weights, row + first, count);
}

double
solve_phases_mean(const SolvePhases *phases, const double *row)
{
  return solve_dot(phases->weights, row, phases->size);
}

double
solve_phases_tail(const SolvePhases *phases, const double *row, guint piece)
{
  const guint size = phases->size;
  double alternating = 0;

  if (phases->n_pieces > 0) {
    const SolveLegendre *legendre = solve_legendre();

    row += piece * SOLVE_BLOCK;
    return fabs(solve_dot(legendre->analysis[SOLVE_GAUSS - 1], row, SOLVE_GAUSS)) +
           fabs(solve_dot(legendre->analysis[SOLVE_GAUSS - 2], row, SOLVE_GAUSS)) / 4;
  }
  for (guint j = 0; j < size; j += 2)
    alternating += row[j] - row[j + 1];
  return fabs(alternating) / size + (fabs(solve_dot(phases->tops, row, size)) +
                                     fabs(solve_dot(phases->tops + size, row, size))) /
                                        4;
}

SolveMap
solve_map_new(const SolvePhases *from, const double *targets, guint count, double lag)
{
  GArray *tiles = g_array_new(FALSE, TRUE, sizeof(SolveTile));
  guint own = 0; /* the first tile of the target's block */

  for (guint target = 0; target < count; target++) {
    double weights[SOLVE_MAX_FOURIER];
    guint n_weights;
    const guint first = solve_phases_at(from, targets[target] - lag, weights, &n_weights);

    own = target % SOLVE_BLOCK == 0 ? tiles->len : own;
    for (guint j = 0; j < n_weights; j++) {
      const guint block = (first + j) / SOLVE_BLOCK * SOLVE_BLOCK;
      guint i = own;

      if (weights[j] == 0)
        continue;
      while (i < tiles->len && g_array_index(tiles, SolveTile, i).from != block)
        i++;
      g_array_set_size(tiles, MAX(tiles->len, i + 1));

      SolveTile *tile = &g_array_index(tiles, SolveTile, i);
      tile->from = block;
      tile->to = target - target % SOLVE_BLOCK;
      tile->weights[j % SOLVE_BLOCK][target % SOLVE_BLOCK] = weights[j];
    }
  }

  const guint n_tiles = tiles->len;
  return (SolveMap){count, n_tiles, (SolveTile *) g_array_free(tiles, FALSE)};
}

void
solve_map_clear(SolveMap *map)
{
  g_clear_pointer(&map->tiles, g_free);
}
