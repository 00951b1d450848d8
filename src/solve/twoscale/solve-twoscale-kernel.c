/* Compiled once for each instruction set, with KERNEL naming the result. */
#include "solve/twoscale/solve-twoscale-kernel.h"

#include <math.h>

#include "model/eval/dde-vector.h"

#define ALWAYS_INLINE inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 9")
#define HALF (SOLVE_GAUSS / 2)
#define AT(array, index) (*(DdeLoose *) ((array) + (index)))

/* The commonest size gets code of its own, without loops. */
#define BY_SIZE(function, size, ...)                                                               \
  ((size) == SOLVE_BLOCK ? function(SOLVE_BLOCK, __VA_ARGS__) : function(size, __VA_ARGS__))

static ALWAYS_INLINE void
synthesise_sized(const gsize size, const double (*weights)[SOLVE_TERMS], guint n_rows,
                 const double *series, double *to)
{
  for (gsize k = 0; k < size; k += DDE_WIDTH) {
    DdeVector c[SOLVE_TERMS];

    UNROLL for (guint j = 0; j < SOLVE_TERMS; j++) c[j] = AT(series, j * size + k);
    for (guint i = 0; i < n_rows; i++) {
      const double *w = weights[i];

      AT(to, i * size + k) = (((w[8] * c[8] + w[7] * c[7]) + (w[6] * c[6] + w[5] * c[5])) +
                              ((w[4] * c[4] + w[3] * c[3]) + (w[2] * c[2] + w[1] * c[1]))) +
                             w[0] * c[0];
    }
  }
}

static void
synthesise(const double (*weights)[SOLVE_TERMS], guint n_rows, const double *series, double *to,
           gsize size)
{
  BY_SIZE(synthesise_sized, size, weights, n_rows, series, to);
}

static ALWAYS_INLINE DdeVector
apply_tile(const SolveTile *tile, const double *x, guint k)
{
  const double(*w)[SOLVE_BLOCK] = tile->weights;

  return ((x[0] * AT(w[0], k) + x[1] * AT(w[1], k)) + (x[2] * AT(w[2], k) + x[3] * AT(w[3], k))) +
         ((x[4] * AT(w[4], k) + x[5] * AT(w[5], k)) + (x[6] * AT(w[6], k) + x[7] * AT(w[7], k)));
}

static ALWAYS_INLINE void
map_row(const gsize size, const SolveMap *map, const double *restrict from, double *restrict to)
{
  if (size == SOLVE_BLOCK && map->size == SOLVE_BLOCK) {
    UNROLL for (guint k = 0; k < SOLVE_BLOCK; k += DDE_WIDTH) AT(to, k) =
        apply_tile(map->tiles, from, k);
    return;
  }
  for (guint i = 0; i < map->n_tiles; i++) {
    const SolveTile *tile = &map->tiles[i];
    const gboolean first = i == 0 || tile->to != tile[-1].to;

    UNROLL for (guint k = 0; k < SOLVE_BLOCK; k += DDE_WIDTH)
    {
      DdeVector part = apply_tile(tile, from + tile->from, k);

      if (!first)
        part += AT(to, tile->to + k);
      AT(to, tile->to + k) = part;
    }
  }
}

static ALWAYS_INLINE void
map_sized(const gsize size, const SolveMap *map, const double *from, double *to, guint n_rows)
{
  for (guint i = 0; i < n_rows; i++)
    map_row(size, map, from + i * size, to + (gsize) i * map->size);
}

static void
map(const SolveMap *map, const double *from, gsize size, double *to, guint n_rows)
{
  BY_SIZE(map_sized, size, map, from, to, n_rows);
}

/* The sum of a block, in an order that does not depend on the width of a vector. */
static ALWAYS_INLINE double
weigh(const gsize size, const double *weights, const double *row)
{
  DdeVector sums[SOLVE_BLOCK / DDE_WIDTH];

  UNROLL for (guint k = 0; k < SOLVE_BLOCK; k += DDE_WIDTH) sums[k / DDE_WIDTH] =
      AT(weights, k) * AT(row, k);
  for (gsize block = SOLVE_BLOCK; block < size; block += SOLVE_BLOCK)
    UNROLL for (guint k = 0; k < SOLVE_BLOCK; k += DDE_WIDTH) sums[k / DDE_WIDTH] +=
        AT(weights, block + k) * AT(row, block + k);

#if DDE_WIDTH == 8
  const DdeVector halves =
      sums[0] + __builtin_shufflevector(sums[0], sums[0], 4, 5, 6, 7, 0, 1, 2, 3);
  const DdeVector quarters =
      halves + __builtin_shufflevector(halves, halves, 2, 3, 0, 1, 2, 3, 0, 1);
#elif DDE_WIDTH == 4
  const DdeVector halves = sums[0] + sums[1];
  const DdeVector quarters = halves + __builtin_shufflevector(halves, halves, 2, 3, 0, 1);
#else
  const DdeVector quarters = (sums[0] + sums[2]) + (sums[1] + sums[3]);
#endif
  return quarters[0] + quarters[1];
}

/* Even degrees need only the sums of mirrored nodes, and odd ones the differences. */
static ALWAYS_INLINE void
analyse(const gsize size, const double (*weights)[SOLVE_GAUSS], const double *values,
        double *series)
{
  for (gsize k = 0; k < size; k += DDE_WIDTH) {
    DdeVector parts[2][HALF];

    UNROLL for (guint i = 0; i < HALF; i++)
    {
      const DdeVector a = AT(values, i * size + k),
                      b = AT(values, (SOLVE_GAUSS - 1 - i) * size + k);
      parts[0][i] = a + b;
      parts[1][i] = a - b;
    }
    UNROLL for (guint j = 0; j < SOLVE_GAUSS; j++)
    {
      const DdeVector *x = parts[j % 2];
      const double *w = weights[j];
      AT(series, j * size + k) = (w[0] * x[0] + w[1] * x[1]) + (w[2] * x[2] + w[3] * x[3]);
    }
  }
}

/* Joins the integrals over the pieces into one of mean 0. */
static void
join_pieces(const SolvePhases *phases, const double *integrand, double *row)
{
  double sum = 0;

  for (gsize block = 0; block < phases->size; block += SOLVE_BLOCK) {
    UNROLL for (guint k = 0; k < SOLVE_BLOCK; k += DDE_WIDTH) AT(row, block + k) += sum;
    sum += 2 * G_PI * weigh(SOLVE_BLOCK, phases->weights + block, integrand + block);
  }

  const double mean = weigh(phases->size, phases->weights, row);
  for (gsize k = 0; k < phases->size; k += DDE_WIDTH)
    AT(row, k) -= mean;
}

/* Variables are taken a few at a time, so that each one's work fills the others' waits. */
#define GROUP 4

static ALWAYS_INLINE void
solve_group(const gsize size, const SolveTransport *transport, guint count, const double *slopes,
            double *means, double *waves, double *series)
{
  const SolvePhases *phases = transport->phases;
  const double(*analysis)[SOLVE_GAUSS] = solve_legendre()->analysis;
  const SolveMap integral = phases->integral;
  const double period = 1 / transport->omega, rate = 2 / transport->h;

  for (gsize v = 0; v < count; v++) {
    double *wave = waves + v * SOLVE_GAUSS * size;

    analyse(size, analysis, slopes + v * SOLVE_GAUSS * size, wave);
    UNROLL for (guint j = 0; j < SOLVE_GAUSS; j++)
    {
      const double mean = weigh(size, phases->weights, wave + j * size);

      means[v * SOLVE_GAUSS + j] = mean;
      for (gsize k = 0; k < size; k += DDE_WIDTH)
        AT(wave, j * size + k) -= mean;
    }
    for (gsize k = transport->degrees * size; k < SOLVE_TERMS * size; k += DDE_WIDTH)
      AT(series, v * SOLVE_TERMS * size + k) = (DdeVector){0};
  }

  /* By back substitution, as the slope of a series has in degree j the sum of degrees j + 1,
   * j + 3, … times 2j + 1. The top row is free to hold the integrand. */
  UNROLL for (guint j = SOLVE_GAUSS; j-- > 0;)
  {
    for (gsize v = 0; v < count && j < transport->degrees; v++) {
      double *own = series + v * SOLVE_TERMS * size, *integrand = own + SOLVE_GAUSS * size;

      for (gsize k = 0; k < size; k += DDE_WIDTH) {
        DdeVector sum = {0};

        UNROLL for (guint odd = (SOLVE_GAUSS - j) / 2; odd > 0; odd--) sum +=
            AT(own, (j + 2 * odd - 1) * size + k);
        AT(integrand, k) =
            period * (AT(waves, (v * SOLVE_GAUSS + j) * size + k) - (2 * j + 1) * rate * sum);
      }
      map_row(size, &integral, integrand, own + j * size);
      if (size > SOLVE_BLOCK && phases->n_pieces > 0)
        join_pieces(phases, integrand, own + j * size);
    }
  }

  for (gsize v = 0; v < count; v++)
    for (gsize k = 0; k < size; k += DDE_WIDTH)
      AT(series, (v * SOLVE_TERMS + SOLVE_GAUSS) * size + k) = (DdeVector){0};
}

static void
solve(const SolveTransport *transport, guint count, const double *slopes, double *means,
      double *waves, double *series)
{
  const gsize size = transport->phases->size;

  for (gsize v = 0; v < count; v += GROUP)
    BY_SIZE(solve_group, size, transport, MIN(count - v, GROUP), slopes + v * SOLVE_GAUSS * size,
            means + v * SOLVE_GAUSS, waves + v * SOLVE_GAUSS * size,
            series + v * SOLVE_TERMS * size);
}

static ALWAYS_INLINE void
lift_sized(const gsize size, double h, guint count, const double *means, double *series)
{
  for (gsize v = 0; v < count; v++, means += SOLVE_GAUSS) {
    UNROLL for (guint j = 1; j < SOLVE_TERMS; j++)
    {
      const double above = j + 1 < SOLVE_GAUSS ? means[j + 1] * (0.5 / (2 * j + 3)) : 0;
      const double term = h * (means[j - 1] * (0.5 / (2 * j - 1)) - above);

      for (gsize k = 0; k < size; k += DDE_WIDTH)
        AT(series, (v * SOLVE_TERMS + j) * size + k) += term;
    }
  }
}

static void
lift(const SolveTransport *transport, guint count, const double *means, double *series)
{
  BY_SIZE(lift_sized, transport->phases->size, transport->h, count, means, series);
}

static void
multiply(const double *matrix, gsize size, const double *from, double *to, guint n_rows)
{
  for (gsize i = 0; i < n_rows; i++, from += size, to += size) {
    for (gsize k = 0; k < size; k += DDE_WIDTH) {
      DdeVector sums[4] = {{0}};

      for (gsize j = 0; j < size; j += 4)
        UNROLL for (gsize part = 0; part < 4; part++) sums[part] +=
            from[j + part] * AT(matrix, (j + part) * size + k);
      AT(to, k) = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }
  }
}

/* Gauss-Jordan. With 1 added to the pivot's place in its row, one update serves its column too. */
static ALWAYS_INLINE void
invert_sized(const gsize size, double *matrix)
{
  for (gsize p = 0; p < size; p++) {
    double *pivot = matrix + p * size;
    const double inverse = 1 / pivot[p];

    pivot[p] += 1;
    for (gsize k = 0; k < size; k += DDE_WIDTH)
      AT(pivot, k) *= inverse;
    for (gsize i = 0; i < size; i++) {
      const double factor = i == p ? 0 : matrix[i * size + p];

      for (gsize k = 0; k < size; k += DDE_WIDTH)
        AT(matrix, i * size + k) -= factor * AT(pivot, k);
    }
    pivot[p] = inverse;
  }
}

static void
invert(double *matrix, gsize size)
{
  if (size == 2 * (gsize) SOLVE_BLOCK)
    invert_sized(2 * (gsize) SOLVE_BLOCK, matrix);
  else
    BY_SIZE(invert_sized, size, matrix);
}

static ALWAYS_INLINE double
advance_sized(const gsize size, double *series, double shift, double *values)
{
  const double(*weights)[SOLVE_TERMS] = solve_legendre()->synthesis;
  DdeMask largest = {0};
  union {
    gint64 bits;
    double value;
  } most = {0};

  for (gsize k = 0; k < size; k += DDE_WIDTH) {
    DdeVector c[SOLVE_TERMS];

    AT(series, k) += shift;
    UNROLL for (guint j = 0; j < SOLVE_TERMS; j++) c[j] = AT(series, j * size + k);
    UNROLL for (guint i = 0; i < HALF; i++)
    {
      const double *w = weights[i];
      const DdeVector even = (w[8] * c[8] + w[6] * c[6]) + (w[4] * c[4] + w[2] * c[2]);
      const DdeVector odd = (w[7] * c[7] + w[5] * c[5]) + (w[3] * c[3] + w[1] * c[1]);

      UNROLL for (guint side = 0; side < 2; side++)
      {
        const gsize at = (side ? SOLVE_GAUSS - 1 - i : i) * size + k;
        const DdeVector value = (side ? even - odd : even + odd) + c[0];
        /* Sizes are in the order of their bits, with NaN above all. */
        const DdeMask change = (DdeMask) (value - AT(values, at)) & G_MAXINT64;

        largest = (DdeMask) dde_pick(change > largest, (DdeVector) change, (DdeVector) largest);
        AT(values, at) = value;
      }
    }
  }
  UNROLL for (guint k = 0; k < DDE_WIDTH; k++) most.bits = MAX(most.bits, largest[k]);
  return most.value;
}

static double
advance(double *series, double shift, double *values, gsize size)
{
  return BY_SIZE(advance_sized, size, series, shift, values);
}

const SolveTwoscaleKernel *
KERNEL(void)
{
  static const SolveTwoscaleKernel kernel = {synthesise, map,    solve,  lift,
                                             multiply,   invert, advance};
  return &kernel;
}
