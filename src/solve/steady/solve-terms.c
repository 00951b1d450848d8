/* The roots are eigenvalues of the equation's generator, with each variable's past held at
 * Chebyshev points. */
#include "solve/steady/solve-terms.h"

#include <math.h>

#include "solve/steady/solve-algebra.h"

/* A past on DENSITY·|λ|τ + SPARE points resolves exp(λs). */
#define DENSITY 0.62
#define SPARE 5
#define ROUGH_SPARE 2
#define AMPLE 20     /* more radians over the longest delay */
#define DEEPEST 15.0 /* |Re λ|τ, beyond which exp(λs) loses its digits */
#define BRIEF 1e-6   /* rate·τ, below which a delay is none */
#define MAX_SHIFTS 12

static gboolean
is_own(const SolveTerm *term)
{
  return term->row == term->column && term->delay == 0;
}

/* By Gershgorin's argument in the best scaling of the variables: a root needs the distances from
 * the diagonal, less the sizes of all other terms, not to form an M-matrix. */
gboolean
solve_terms_bound(const GArray *terms, guint n, double re, double im)
{
  g_autofree double *m = g_new0(double, (gsize) n *(n + 1));
  double *diagonal = m + (gsize) n * n;

  for (guint k = 0; k < terms->len; k++) {
    const SolveTerm *term = &g_array_index(terms, SolveTerm, k);
    const double size = term->spread + (is_own(term) ? 0 : fabs(term->value));

    diagonal[term->row] += is_own(term) ? term->value : 0;
    m[term->row * n + term->column] -= size * (term->delay > 0 ? exp(-re * term->delay) : 1);
  }
  for (gsize i = 0; i < n; i++)
    m[i * n + i] += hypot(im, MAX(re - diagonal[i], 0));
  for (gsize p = 0; p < n; p++) {
    if (!(m[p * n + p] > 0))
      return FALSE;
    for (gsize i = p + 1; i < n; i++) {
      const double factor = m[i * n + p] / m[p * n + p];

      for (gsize j = p + 1; factor != 0 && j < n; j++)
        m[i * n + j] -= factor * m[p * n + j];
    }
  }
  return TRUE;
}

static double
total_size(const GArray *terms, double re)
{
  double sum = 1e-100;

  for (guint k = 0; k < terms->len; k++) {
    const SolveTerm *term = &g_array_index(terms, SolveTerm, k);

    sum += (fabs(term->value) + term->spread) * exp(-re * term->delay);
  }
  return 1.01 * sum;
}

double
solve_terms_height(const GArray *terms, guint n, double re)
{
  double high = total_size(terms, re), low = 1e-15 * high;

  for (guint k = 0; k < 9; k++) {
    const double middle = sqrt(low * high);

    *(solve_terms_bound(terms, n, re, middle) ? &high : &low) = middle;
  }
  return high;
}

double
solve_terms_edge(const GArray *terms, guint n)
{
  double high = total_size(terms, 0), low = -high;

  for (guint k = 0; k < 30; k++) {
    const double middle = (low + high) / 2;

    *(solve_terms_bound(terms, n, middle, 0) ? &high : &low) = middle;
  }
  return high;
}

int
solve_compare_roots(gconstpointer a, gconstpointer b)
{
  const double *x = a, *y = b;

  return x[0] != y[0] ? (x[0] < y[0]) - (x[0] > y[0]) : (x[1] > y[1]) - (x[1] < y[1]);
}

/* One variable's past. Its point 0 is the present, and so the variable itself. */
typedef struct {
  double length;
  guint degree;
  guint first; /* the place of point 1 */
} Past;

static void
add_past(const GArray *terms, guint variable, const Past *past, double shift, double *matrix,
         gsize order)
{
  const gsize count = past->degree + 1;
  g_autofree double *nodes = g_new0(double, (count + 2) * count);
  double *weights = nodes + count, *slopes = weights + count;

  weights[0] = 1;
  if (past->degree > 0)
    solve_chebyshev(past->degree, nodes, slopes);
  for (gsize j = 0; j < count; j++)
    for (gsize i = 1; i < count; i++)
      matrix[(j > 0 ? past->first + j - 1 : variable) * order + past->first + i - 1] =
          -slopes[j * count + i] / past->length;
  for (guint k = 0; k < terms->len; k++) {
    const SolveTerm *term = &g_array_index(terms, SolveTerm, k);

    if (term->column != variable)
      continue;
    if (past->degree > 0)
      solve_chebyshev_weights(past->degree, nodes, term->delay / past->length, weights);
    for (gsize j = 0; j < (term->delay > 0 ? count : 1); j++)
      matrix[(j > 0 ? past->first + j - 1 : variable) * order + term->row] +=
          term->value * exp(-shift * term->delay) * weights[j];
  }
  matrix[variable * order + variable] -= shift;
}

/* Those of the equation for x·exp(−@shift·t), which resolve all within @reach of it. */
static GArray *
find_eigenvalues(const GArray *terms, guint n, Past *pasts, double shift, double reach, guint spare)
{
  double size = n;

  for (guint v = 0; v < n; v++) {
    const double degree = pasts[v].length > 0 ? ceil(DENSITY * reach * pasts[v].length) + spare : 0;

    if (!(size + degree <= SOLVE_MAX_ORDER))
      return NULL;
    pasts[v].first = (guint) size;
    pasts[v].degree = (guint) degree;
    size += degree;
  }

  const gsize order = (gsize) size;
  g_autofree double *matrix = g_new0(double, order *order);
  for (guint v = 0; v < n; v++)
    add_past(terms, v, &pasts[v], shift, matrix, order);

  GArray *values = solve_eigenvalues(matrix, order);
  for (guint k = 0; values && k < values->len; k++)
    g_array_index(values, double complex, k) += shift;
  if (values)
    g_array_sort(values, solve_compare_roots);
  return values;
}

static GArray *
find_roughly(const GArray *terms, guint n, Past *pasts)
{
  const double reach = solve_terms_height(terms, n, 0);
  GArray *values = find_eigenvalues(terms, n, pasts, 0, reach, ROUGH_SPARE);
  guint count = 0;

  while (values && count < values->len && creal(g_array_index(values, double complex, count)) > 0)
    count++;
  return values ? g_array_set_size(values, MIN(count + 1, values->len)) : NULL;
}

GArray *
solve_terms_roots(const GArray *terms, guint n, SolveRoots which)
{
  g_autofree Past *pasts = g_new0(Past, n);
  const double rate = total_size(terms, 0);
  double longest = 0;

  for (guint k = 0; k < terms->len; k++) {
    const SolveTerm *term = &g_array_index(terms, SolveTerm, k);

    if (rate * term->delay > BRIEF)
      pasts[term->column].length = MAX(pasts[term->column].length, term->delay);
    longest = MAX(longest, pasts[term->column].length);
  }
  if (longest == 0)
    return find_eigenvalues(terms, n, pasts, 0, 0, 0);
  if (which == SOLVE_ROOTS_ROUGH)
    return find_roughly(terms, n, pasts);

  double shift = solve_terms_bound(terms, n, 0, 0) ? solve_terms_edge(terms, n) : 0;
  for (guint attempt = 0; attempt < MAX_SHIFTS; attempt++) {
    const double reach = solve_terms_height(terms, n, shift - 0.5 / longest) +
                         (which == SOLVE_ROOTS_MANY ? AMPLE : 1) / longest;
    g_autoptr(GArray) values = find_eigenvalues(terms, n, pasts, shift, reach, SPARE);
    double deepest = shift - MIN(DEEPEST / longest, reach);
    guint kept = 0;

    for (guint k = 0; values && k < values->len; k++) {
      const double complex value = g_array_index(values, double complex, k);

      if (creal(value) < deepest)
        break;
      if (!solve_terms_bound(terms, n, creal(value), reach)) {
        deepest = creal(value);
        break;
      }
      if (cimag(value) < 1.1 * reach)
        g_array_index(values, double complex, kept++) = value;
    }
    if (!values || kept > 0)
      return values ? g_array_set_size(g_steal_pointer(&values), kept) : NULL;
    shift = deepest;
  }
  return NULL;
}
