/* Where Ω is well above the system's own rates, the roots of the reduced equation are polished on
 * the whole of Δ, with more harmonics until they stay put. Elsewhere the map over one period is
 * refined until its multipliers do. */
#include "solve/steady/solve-exponents.h"

#include <glib/gi18n.h>
#include <math.h>

#include "solve/steady/solve-algebra.h"
#include "solve/steady/solve-corner.h"
#include "solve/steady/solve-monodromy.h"
#include "solve/steady/solve-polish.h"
#include "solve/steady/solve-reduce.h"
#include "solve/steady/solve-terms.h"

#define HANDFUL 7

#define FEW_PERIODS 8 /* in the longest delay: the map is then small */
#define MAX_PASSES 7
#define MAX_POLISHED_ORDER 400
#define CORNER_TOL 1e-6
#define WORST_ERROR 1e-3

typedef struct {
  SolveSite *site;
  const SolveState *state;
  SolveWant want;
  const GArray *bounds;
  gboolean waves; /* the coefficients vary with θ */
  gboolean fast;  /* by the bounds alone */
  double longest; /* of the delays that matter */
  gboolean cut;   /* the map has given roots that are not to be trusted */
  double tol;
  double error;
  double noise;
} Finder;

static guint
count_wanted(const Finder *self, const GArray *roots)
{
  guint unstable = 0;

  while (self->want != SOLVE_WANT_FIRST && unstable < roots->len &&
         creal(g_array_index(roots, double complex, unstable)) > 0)
    unstable++;
  return MIN(unstable + 1, MIN(roots->len, SOLVE_MAX_EXPONENTS));
}

static guint
count_shown(const Finder *self, const GArray *roots)
{
  return count_wanted(self, roots) + (self->want == SOLVE_WANT_PICTURE ? HANDFUL : 0);
}

/* Whether the errors of the reduction and of the past's points cannot change a sign. */
static gboolean
signs_are_clear(const Finder *self, const GArray *guesses, double rate)
{
  const double ratio = self->waves ? rate / self->site->omega : 0;

  for (guint k = 0; k < count_wanted(self, guesses); k++) {
    const double complex guess = g_array_index(guesses, double complex, k);

    if (fabs(creal(guess)) < (2 * ratio * ratio + 5e-3) * (cabs(guess) + rate))
      return FALSE;
  }
  return self->want == SOLVE_WANT_SIGNS && self->fast;
}

static GArray *
guess_roots(const Finder *self, const SolveLinear *linear, double *rate)
{
  const SolveSite *site = self->site;
  g_autoptr(GArray) terms = solve_reduce(linear);

  if (!terms || (!self->fast && !solve_reduce_is_fast(site, terms)))
    return NULL;
  *rate = solve_terms_height(terms, site->n, 0);
  return solve_terms_roots(terms, site->n, self->want == SOLVE_WANT_PICTURE);
}

static GArray *
find_by_reduction(Finder *self)
{
  SolveSite *site = self->site;
  const guint first = self->waves ? MAX(site->first_level, self->fast ? 1 : 3) : 0;
  g_autoptr(GArray) roots = NULL;
  SolvePolish polish = {0};

  self->error = INFINITY;
  for (guint level = first; level < SOLVE_N_LEVELS; level++) {
    if (level > first + 1 && site->n * solve_level_modes(level) > MAX_POLISHED_ORDER)
      break;
    if (site->n * solve_level_modes(level) > SOLVE_MAX_ORDER)
      break;

    g_autoptr(SolveLinear) linear =
        solve_linear_new(site, solve_state_sample(site, self->state, level), level);
    const gboolean afresh = roots == NULL;
    g_autoptr(GArray) guesses =
        afresh ? guess_roots(self, linear, &polish.rate) : g_steal_pointer(&roots);

    if (!guesses)
      return NULL;
    if (afresh && ((level == 0 && site->steady->n_reads == 0) ||
                   signs_are_clear(self, guesses, polish.rate))) {
      self->error = 0;
      return g_steal_pointer(&guesses);
    }
    polish.wanted = count_shown(self, guesses);
    roots = solve_polish(linear, guesses, &polish);

    const gboolean whole = roots->len >= count_wanted(self, guesses);
    self->error = !whole ? INFINITY : level == 0 ? 0 : afresh ? INFINITY : polish.moved;
    self->noise = polish.noise;
    if (self->error < 100 * self->tol || level == 0)
      break;
    if (!whole || (!afresh && polish.moved > 0.02))
      g_clear_pointer(&roots, g_array_unref);
  }
  self->error = self->error < 100 * self->tol ? 0 : self->error;
  return self->error < WORST_ERROR ? g_steal_pointer(&roots) : NULL;
}

static double
distance_from(const GArray *roots, double complex root)
{
  double distance = INFINITY;

  for (guint k = 0; k < roots->len; k++)
    distance = fmin(distance, cabs(root - g_array_index(roots, double complex, k)));
  return distance;
}

/* Cuts @fine where it parts from @coarse or where roots might lie beyond its @reach, and gives the
 * error of the wanted ones. */
static double
compare_passes(Finder *self, const GArray *coarse, GArray *fine, double reach, double rate)
{
  const guint wanted = count_wanted(self, fine);
  double error = 0;

  self->noise = 0;
  self->cut = FALSE;
  for (guint k = 0; k < MIN(fine->len, count_shown(self, fine)); k++) {
    const double complex root = g_array_index(fine, double complex, k);
    const double distance = distance_from(coarse, root), scale = cabs(root) + rate;
    const gboolean resolved = solve_terms_bound(self->bounds, self->site->n, creal(root), reach);

    /* The last of the wanted only has to be stable. */
    if (k < wanted && (k == 0 || creal(root) > -100 * distance)) {
      error = resolved ? MAX(error, distance / scale) : INFINITY;
      self->noise = MAX(self->noise, distance);
    } else if (!resolved || distance > 1e3 * self->tol * scale) {
      g_array_set_size(fine, k);
      self->cut = TRUE;
    }
  }
  return error;
}

static GArray *
find_by_map(Finder *self)
{
  const SolveSite *site = self->site;
  const double period = 2 * G_PI / site->omega, edge = solve_terms_edge(self->bounds, site->n);
  const double rate = MIN(solve_terms_height(self->bounds, site->n, 0), site->omega) / 10;
  g_autoptr(GArray) coarse = NULL;
  double shift = MIN(edge, 0), reach = 0;

  self->error = INFINITY;
  for (guint pass = 0; pass < MAX_PASSES && self->error >= 10 * self->tol; pass++) {
    g_autoptr(GArray) fine = solve_monodromy(site, self->state, self->bounds, shift, pass, &reach);

    if (!fine && pass == 0 && edge * period > 100) {
      shift = edge;
      continue;
    }
    if (!fine)
      break;

    /* A multiplier far from 1 is lost among the others' errors. */
    const double first = creal(g_array_index(fine, double complex, 0));
    shift = fabs(first - shift) * period > 4 ? MAX(first, shift - 20 / period) : shift;
    g_autoptr(GArray) whole = g_array_copy(fine);
    self->error = coarse ? compare_passes(self, coarse, fine, reach, rate) : INFINITY;
    g_clear_pointer(&coarse, g_array_unref);
    coarse = self->error < 10 * self->tol ? g_steal_pointer(&fine) : g_steal_pointer(&whole);
  }
  if (!(self->error < WORST_ERROR))
    return NULL;
  if (self->error < 10 * self->tol)
    self->error = 0;
  else
    g_array_set_size(coarse, count_wanted(self, coarse));
  return g_steal_pointer(&coarse);
}

static void
hand_over(const Finder *self, GArray *roots, SolveExponents *exponents)
{
  const double omega = self->site->omega;
  double rate = omega;

  for (guint k = 0; k < self->bounds->len; k++)
    if (g_array_index(self->bounds, SolveTerm, k).row ==
        g_array_index(self->bounds, SolveTerm, k).column)
      rate = MAX(rate, fabs(g_array_index(self->bounds, SolveTerm, k).value));
  for (guint k = 0; k < roots->len; k++) {
    double complex *root = &g_array_index(roots, double complex, k);
    const double noise = 1e-11 * cabs(*root) + 1e-13 * rate + self->noise;

    *root = CMPLX(fabs(creal(*root)) <= noise ? 0 : creal(*root),
                  omega > 0 ? fabs(remainder(cimag(*root), omega)) : cimag(*root));
  }
  g_array_sort(roots, solve_compare_roots);
  exponents->count = MIN(count_shown(self, roots), MIN(roots->len, SOLVE_MAX_EXPONENTS));
  exponents->complete = self->longest == 0 && exponents->count == roots->len && !self->cut;
  exponents->error = MAX(self->error, self->state->error > CORNER_TOL ? self->state->error : 0);
  for (guint k = 0; k < exponents->count; k++)
    exponents->values[k] = g_array_index(roots, double complex, k);
}

const char *
solve_exponents_find(SolveSite *site, const SolveState *state, SolveWant want,
                     SolveExponents *exponents)
{
  const char *why = solve_corners_check(site, state);

  if (why)
    return why;

  g_autoptr(GArray) bounds = solve_reduce_roughly(site, solve_state_sample(site, state, 0));
  g_autoptr(GArray) roots = NULL;
  Finder finder = {site, state, want, bounds, .tol = site->tol};

  for (guint k = 0; k < bounds->len; k++) {
    finder.waves |= g_array_index(bounds, SolveTerm, k).spread > 0;
    finder.longest = MAX(finder.longest, g_array_index(bounds, SolveTerm, k).delay);
  }
  if (site->sharp || state->corners)
    finder.tol = MAX(site->tol, CORNER_TOL / 100);
  finder.fast = !finder.waves || solve_reduce_is_fast(site, bounds);
  if (finder.fast || finder.longest * site->omega > 2 * G_PI * FEW_PERIODS)
    roots = find_by_reduction(&finder);
  if (!roots && finder.waves)
    roots = find_by_map(&finder);
  if (!roots)
    return _("The exponents cannot be resolved: the delay or the period is too long for the rates "
             "of the equations.");
  hand_over(&finder, roots, exponents);
  return NULL;
}
