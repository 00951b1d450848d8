#include "solve/paper/solve-fourier.h"

#include <math.h>

#include "model/eval/dde-machine.h"

#define N_TOP 4

/* S(u), by rotating through the multiples of u. */
static double
sawtooth(guint size, double u)
{
  const double turn_cos = cos(u), turn_sin = sin(u);
  double c = 1, s = 0, sum = 0;

  for (guint k = 1; k < size / 2; k++) {
    const double next_c = c * turn_cos - s * turn_sin;
    s = s * turn_cos + c * turn_sin;
    c = next_c;
    sum += s / k;
  }
  return 2 * sum / size;
}

SolveFourier *
solve_fourier_new(guint size, double lag)
{
  SolveFourier *self = g_new(SolveFourier, 1);
  double *memory = g_new(double, (6 + N_TOP) * (gsize) size);

  *self = (SolveFourier){
      size, memory, memory + size, memory + 3 * size, memory + 5 * size, memory + 6 * size};
  for (guint j = 0; j < size; j++) {
    const double gap = 2 * G_PI * j / size;

    self->phases[j] = gap + G_PI / size;
    self->kernel[j] = self->kernel[size + j] = sawtooth(size, gap);
    self->lagged[j] = self->lagged[size + j] = sawtooth(size, gap - lag);
    self->weights[j] = sawtooth(size, self->phases[j]);
    for (guint row = 0; row < N_TOP; row++) {
      const guint harmonic = size / 2 - 1 - row / 2;
      self->top[row * size + j] = cos(harmonic * self->phases[j] - row % 2 * G_PI_2) * 2 / size;
    }
  }
  return self;
}

void
solve_fourier_free(SolveFourier *fourier)
{
  g_free(fourier->phases);
  g_free(fourier);
}

static double
dot(const double *a, const double *b, guint size)
{
  double sum[4] = {0};

  for (guint j = 0; j < size; j += 4)
#pragma GCC unroll 4
    for (guint k = 0; k < 4; k++)
      sum[k] += a[j + k] * b[j + k];
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

double
solve_fourier_mean(const SolveFourier *fourier, const double *f)
{
  double sum[4] = {0};

  for (guint j = 0; j < fourier->size; j += 4)
#pragma GCC unroll 4
    for (guint k = 0; k < 4; k++)
      sum[k] += f[j + k];
  return ((sum[0] + sum[1]) + (sum[2] + sum[3])) / fourier->size;
}

double
solve_fourier_mean_integral(const SolveFourier *fourier, const double *f)
{
  return dot(fourier->weights, f, fourier->size);
}

void
solve_fourier_integral(const SolveFourier *fourier, const double *f, gboolean lagged, double *g)
{
  const guint size = fourier->size;
  const double mean = solve_fourier_mean_integral(fourier, f);
  const double *kernel = (lagged ? fourier->lagged : fourier->kernel) + size;

  for (guint j = 0; j < size; j += DDE_WIDE) {
    double sum[DDE_WIDE] = {0};

    for (guint l = 0; l < size; l++) {
      const double *row = kernel + j - l;
#pragma GCC unroll 8
      for (guint k = 0; k < DDE_WIDE; k++)
        sum[k] += f[l] * row[k];
    }
    for (guint k = 0; k < DDE_WIDE; k++)
      g[j + k] = mean + sum[k];
  }
}

double
solve_fourier_tail(const SolveFourier *fourier, const double *f, double noise)
{
  double low = f[0], high = f[0], tail = 0;

  for (guint j = 1; j < fourier->size; j++) {
    low = MIN(low, f[j]);
    high = MAX(high, f[j]);
  }
  for (guint row = 0; row < N_TOP; row++)
    tail += fabs(dot(fourier->top + row * fourier->size, f, fourier->size));

  /* Rounding leaves a tail of its own. */
  tail -= noise + 1e-13 * MAX(fabs(low), fabs(high));
  return tail > 0 && high > low ? tail / (high - low) : 0;
}
