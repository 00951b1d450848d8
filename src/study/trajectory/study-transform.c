#include "study/trajectory/study-transform.h"

#include <kiss_fft.h>
#include <math.h>

#include "solve/problem/solve-quadrature.h"

/* The spline covers so many cells, and the grid resolves FINENESS times the reach. An alias is then
 * weakened by (2·FINENESS − 1)^ORDER, which is 1e7. */
#define ORDER 10
#define FINENESS 3
/* The points of an interpolation, and as many are kept beyond the reach. */
#define STENCIL 8

StudyGrid
study_grid_new(double from, double to, double reach, guint n_channels)
{
  StudyGrid grid = {(from + to) / 2, G_PI / (FINENESS * reach), .n_channels = n_channels};

  grid.size = 2 * ((gsize) ((to - from) / 2 / grid.spacing) + ORDER);
  grid.cells = g_new0(double complex, grid.size *n_channels);
  return grid;
}

void
study_grid_clear(StudyGrid *grid)
{
  g_clear_pointer(&grid->cells, g_free);
}

void
study_grid_add(StudyGrid *grid, double t, const double complex *values)
{
  const double place = (t - grid->middle) / grid->spacing, whole = floor(place), s = place - whole;
  const gsize first = (gsize) (whole + (double) (grid->size - ORDER) / 2 + 1);
  double complex *cell = grid->cells + first * grid->n_channels;
  double spline[ORDER] = {1};

  /* De Boor's recurrence for even knots. */
#pragma GCC unroll 9
  for (int degree = 1; degree < ORDER; degree++) {
    double carried = 0;

#pragma GCC unroll 9
    for (int j = 0; j < degree; j++) {
      const double share = spline[j] * (1.0 / degree);

      spline[j] = carried + (j + 1 - s) * share;
      carried = (s + degree - j - 1) * share;
    }
    spline[degree] = carried;
  }
  for (int j = 0; j < ORDER; j++)
    for (guint channel = 0; channel < grid->n_channels; channel++)
      *cell++ += spline[j] * values[channel];
}

void
study_grid_subtract(StudyGrid *grid, guint target, guint source, double factor)
{
  for (gsize i = 0; i < grid->size; i++)
    grid->cells[i * grid->n_channels + target] -=
        factor * grid->cells[i * grid->n_channels + source];
}

/* A new array: the FFT of a channel over @scale, padded to @size, with the middle as time 0. */
static kiss_fft_cpx *
run_fft(const StudyGrid *grid, guint channel, double scale, gsize size)
{
  g_autofree kiss_fft_cpx *input = g_new0(kiss_fft_cpx, size);
  kiss_fft_cpx *output = g_new(kiss_fft_cpx, size);
  size_t bytes = 0;

  for (gsize i = 0; i < grid->size; i++) {
    const double complex value = grid->cells[i * grid->n_channels + channel] / scale;

    input[(size + i - grid->size / 2) % size] =
        (kiss_fft_cpx){(float) creal(value), (float) cimag(value)};
  }
  kiss_fft_alloc((int) size, FALSE, NULL, &bytes);

  g_autofree void *plan = g_malloc(bytes);
  kiss_fft(kiss_fft_alloc((int) size, FALSE, plan, &bytes), input, output);
  return output;
}

StudyTransform
study_transform_new(const StudyGrid *grid, guint channel)
{
  const gssize size = kiss_fft_next_fast_size((int) (STUDY_OVERSAMPLING * grid->size));
  StudyTransform self = {2 * G_PI / (size * grid->spacing), size / (2L * FINENESS), NULL};
  const gssize kept = self.last + STENCIL;
  /* The FFT is in single precision, which has a narrow range. */
  double scale = G_MINDOUBLE;

  for (gsize i = 0; i < grid->size; i++) {
    const double complex value = grid->cells[i * grid->n_channels + channel];

    scale = fmax(scale, fabs(creal(value)) + fabs(cimag(value)));
  }

  g_autofree kiss_fft_cpx *bins = run_fft(grid, channel, scale, (gsize) size);
  self.values = g_new(double complex, 2 * kept + 1);
  for (gssize m = 0; m <= kept; m++) {
    const double angle = G_PI * m / size;
    const double factor = m == 0 ? scale : scale * pow(angle / sin(angle), ORDER);
    const kiss_fft_cpx above = bins[m], below = bins[(size - m) % size];

    self.values[kept + m] = factor * (above.r + I * above.i);
    self.values[kept - m] = factor * (below.r + I * below.i);
  }
  return self;
}

void
study_transform_clear(StudyTransform *transform)
{
  g_clear_pointer(&transform->values, g_free);
}

double
study_transform_size(const StudyTransform *transform, double place)
{
  static const double nodes[STENCIL] = {-3, -2, -1, 0, 1, 2, 3, 4};
  const double whole = floor(place);
  const double complex *values = transform->values + transform->last + STENCIL + (gssize) whole;
  double weights[STENCIL];
  double complex sum = 0;

  if (place == whole)
    return cabs(*values);
  solve_lagrange(nodes, STENCIL, place - whole, weights);
  for (int j = 0; j < STENCIL; j++)
    sum += weights[j] * values[(int) nodes[j]];
  return cabs(sum);
}
