#include "solve/steady/solve-polish.h"

#include <math.h>

#include "solve/steady/solve-algebra.h"
#include "solve/steady/solve-terms.h"

#define MAX_STEPS 40
#define STEPS_ON_AXIS 8 /* after which a real guess may be for a complex pair */
#define SAME_ROOT 1e-6
#define ROUNDING 1e-6

typedef struct {
  const SolveLinear *linear;
  double complex *matrix;
  int *pivots;
  GArray *roots;
  double longest;
  SolvePolish *polish;
} Polisher;

/* The logarithmic derivative of the determinant, without the roots found so far; or infinity. */
static double complex
find_slope(const Polisher *self, double complex lambda)
{
  const SolveLinear *linear = self->linear;
  const SolveSite *site = linear->site;
  const gsize n = site->n, order = linear->order;
  double complex slope = 0;

  solve_linear_fill_at(linear, lambda, self->matrix);
  if (!solve_all_finite((double *) self->matrix, 2 * order * order))
    return NAN;
  if (!solve_invert_complex(self->matrix, order, self->pivots))
    return INFINITY;
  for (gsize i = 0; i < order; i++)
    slope += self->matrix[i * order + i];
  for (guint e = 0; e < site->steady->n_entries; e++) {
    const SolveEntry *entry = &site->steady->entries[e];
    const double delay = site->delays[entry->read.delay], *block = solve_linear_block(linear, e);
    double complex trace = 0;

    if (delay == 0)
      continue;
    for (gsize l = 0; l < linear->modes; l++)
      for (gsize k = 0; k < linear->modes; k++)
        trace +=
            *block++ * self->matrix[(k * n + entry->row) * order + l * n + entry->read.variable];
    slope += delay * cexp(-lambda * delay) * trace;
  }
  for (guint k = 0; k < self->roots->len; k++) {
    const double complex root = g_array_index(self->roots, double complex, k);

    slope -= 1 / (lambda - root) + (cimag(root) > 0 ? 1 / (lambda - conj(root)) : 0);
  }
  return cimag(lambda) == 0 ? creal(slope) : slope;
}

static double
scale_of(const Polisher *self, double complex lambda)
{
  return cabs(lambda) + 1e-3 * self->polish->rate;
}

/* NaN if it leads nowhere near. */
static double complex
converge(const Polisher *self, double complex guess)
{
  const double scale = scale_of(self, guess), spacing = fmin(scale, 1 / self->longest);
  const double near = fmin(0.3 * (cabs(guess) + self->polish->rate), 3 / self->longest);
  double complex lambda = guess, last_ratio = 0, last_step = 0;

  for (guint count = 0; count < MAX_STEPS && cabs(lambda - guess) <= 2 * near; count++) {
    const double complex slope = find_slope(self, lambda);
    const double complex ratio = isinf(creal(slope)) ? 0 : 1 / slope;
    const gboolean shrinks = count > 0 && cabs(ratio) < cabs(last_ratio);
    /* Near a root of multiplicity m, the ratio is the distance over m. */
    const double m = shrinks ? CLAMP(round(creal(last_step / (last_ratio - ratio))), 1, 64) : 1;
    const double size = m * cabs(ratio);
    const gboolean noisy = count > 1 && !shrinks && size < ROUNDING * (scale + self->polish->rate);

    last_ratio = ratio;
    last_step = m * ratio;
    lambda -= last_step;
    if (noisy || size <= 1e-2 * sqrt(self->linear->site->tol) * spacing) {
      self->polish->noise = fmax(self->polish->noise, noisy || m > 1 ? size : 0);
      lambda =
          CMPLX(creal(lambda), fabs(cimag(lambda)) < 1e-9 * scale + size ? 0 : fabs(cimag(lambda)));
      return cabs(lambda - guess) <= near ? lambda : NAN;
    }
    if (count == STEPS_ON_AXIS && cimag(lambda) == 0)
      lambda = guess + I * MIN(size, near / 4);
  }
  return NAN;
}

GArray *
solve_polish(const SolveLinear *linear, const GArray *guesses, SolvePolish *polish)
{
  const SolveSite *site = linear->site;
  g_autofree double complex *matrix = g_new(double complex, (gsize) linear->order * linear->order);
  g_autofree int *pivots = g_new(int, linear->order);
  GArray *roots = g_array_new(FALSE, FALSE, sizeof(double complex));
  Polisher self = {linear, matrix, pivots, roots, 0, polish};
  const double complex *guess = (const double complex *) guesses->data;
  double complex root = 0;
  double lowest = INFINITY;

  for (guint e = 0; e < site->steady->n_entries; e++)
    self.longest = MAX(self.longest, site->delays[site->steady->entries[e].read.delay]);
  polish->distance = polish->error = 0;
  for (guint k = 0; k < guesses->len && !g_cancellable_is_cancelled(site->cancellable); k++) {
    const gboolean repeated =
        k > 0 && cabs(guess[k] - guess[k - 1]) < SAME_ROOT * scale_of(&self, guess[k]) &&
        (cimag(guess[k]) == 0) == (cimag(root) == 0);

    if (k >= polish->wanted && creal(guess[k]) < lowest - 3 * polish->distance)
      break;
    root = repeated ? root : converge(&self, guess[k]);
    if (isnan(creal(root)))
      break;
    g_array_append_val(roots, root);
    polish->distance = MAX(polish->distance, cabs(root - guess[k]));
    if (k < polish->wanted) {
      lowest = MIN(lowest, creal(root));
      polish->error = fmax(polish->error, cabs(root - guess[k]) / scale_of(&self, root));
    }

    /* Where two real roots meet, a guess may be on the wrong side of it. */
    if (cimag(guess[k]) == 0 && cimag(root) > 0 && k + 1 < guesses->len &&
        cimag(guess[k + 1]) == 0) {
      k++;
    } else if (cimag(guess[k]) > 0 && cimag(root) == 0) {
      const gboolean twice = cabs(guess[k] - root) < SAME_ROOT * scale_of(&self, root);
      const double complex other = twice ? root : converge(&self, guess[k]);

      g_array_append_vals(roots, &other, !isnan(creal(other)));
    }
  }
  g_array_sort(roots, solve_compare_roots);
  return roots;
}
