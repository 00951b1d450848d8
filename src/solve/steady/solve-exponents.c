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
#define SMALL_MAP 120 /* points in the longest delay */
#define DEEPEST 12    /* the logarithm of the ratio of two multipliers that can both be found */
#define MAX_PASSES 7
#define MAX_POLISHED_ORDER 400
#define CORNER_TOL 1e-6
#define ROUNDING 1e-6
#define WORST_ERROR 1e-3

typedef struct {
  SolveSite *site;
  const SolveState *state;
  SolveWant want;
  const GArray *bounds;
  gboolean waves;   /* the coefficients vary with θ */
  gboolean fast;    /* by the bounds alone */
  double stiffness; /* the largest of a variable's rates on itself */
  double longest;   /* of the delays that matter */
  double floor;     /* where the roots of the map can no longer be trusted; or infinity */
  double rate;      /* a bound on their frequencies */
  double tol;       /* for the change from one refinement to the next */
  double distance;  /* of the last such change */
  double error;
  double noise;
} Finder;

static guint
count_unstable(const Finder *self, const GArray *roots)
{
  guint unstable = 0;

  while (self->want != SOLVE_WANT_FIRST && unstable < roots->len &&
         creal(g_array_index(roots, double complex, unstable)) > 0)
    unstable++;
  return MIN(unstable, SOLVE_MAX_EXPONENTS);
}

static guint
count_wanted(const Finder *self, const GArray *roots)
{
  return MIN(count_unstable(self, roots) + 1, MIN(roots->len, SOLVE_MAX_EXPONENTS));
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

    if (fabs(creal(guess)) < (2 * ratio * ratio + 0.03) * (cabs(guess) + rate))
      return FALSE;
  }
  return TRUE;
}

/* Sets whether they are @final, and need no polish. */
static GArray *
guess_roots(const Finder *self, const SolveLinear *linear, double *rate, gboolean *final)
{
  const SolveSite *site = self->site;
  g_autoptr(GArray) terms = solve_reduce(linear);

  if (!terms || (!self->fast && !solve_reduce_is_fast(site, terms)))
    return NULL;
  *rate = solve_terms_height(terms, site->n, 0) + ROUNDING * self->stiffness;

  g_autoptr(GArray) rough = self->want == SOLVE_WANT_SIGNS && self->fast
                                ? solve_terms_roots(terms, site->n, SOLVE_ROOTS_ROUGH)
                                : NULL;
  *final = rough ? signs_are_clear(self, rough, *rate) : FALSE;
  if (*final)
    return g_steal_pointer(&rough);
  *final = linear->modes == 1 && self->longest == 0;
  return solve_terms_roots(terms, site->n,
                           self->want == SOLVE_WANT_PICTURE ? SOLVE_ROOTS_MANY : SOLVE_ROOTS_FEW);
}

/* Takes the relative @error of the latest refinement, and the @distance that the roots moved. TRUE
 * when there is no more to gain: near a double root, rounding alone keeps them moving. */
static gboolean
has_settled(Finder *self, double error, double distance)
{
  const gboolean rounding = distance > 0.3 * self->distance && distance < ROUNDING * self->rate;

  self->distance = distance;
  self->error = error < self->tol ? 0 : rounding ? distance / self->rate : error;
  self->noise = rounding ? MAX(self->noise, 2 * distance) : self->noise;
  return error < self->tol || rounding;
}

static GArray *
find_by_reduction(Finder *self)
{
  SolveSite *site = self->site;
  const guint first = self->waves ? MAX(site->first_level, self->fast ? 1 : 3) : 0;
  g_autoptr(GArray) roots = NULL;
  SolvePolish polish = {0};

  for (guint level = first; level < SOLVE_N_LEVELS; level++) {
    if (site->n * solve_level_modes(level) >
        (level > first + 1 ? MAX_POLISHED_ORDER : SOLVE_MAX_ORDER))
      break;

    g_autoptr(SolveLinear) linear =
        solve_linear_new(site, solve_state_sample(site, self->state, level), level);
    const gboolean afresh = roots == NULL;
    gboolean final = FALSE;
    g_autoptr(GArray) guesses =
        afresh ? guess_roots(self, linear, &polish.rate, &final) : g_steal_pointer(&roots);

    if (!guesses)
      return NULL;
    if (final) {
      self->error = 0;
      return g_steal_pointer(&guesses);
    }
    polish.wanted = count_shown(self, guesses);
    roots = solve_polish(linear, guesses, &polish);
    self->noise = polish.noise;
    self->error = INFINITY;

    const gboolean whole = roots->len >= MAX(count_unstable(self, guesses), 1);
    if (whole && (level == 0 ? has_settled(self, 0, 0)
                             : !afresh && has_settled(self, polish.error / 10, polish.distance)))
      return g_steal_pointer(&roots);
    if (level == 0 || (!whole && level > first + 2))
      return NULL;
    if (!whole || (!afresh && polish.error > 0.02 && polish.distance > ROUNDING * self->rate))
      g_clear_pointer(&roots, g_array_unref);
  }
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
compare_passes(Finder *self, const GArray *coarse, GArray *fine, double reach)
{
  const guint wanted = count_wanted(self, fine);
  const double period = 2 * G_PI / self->site->omega;
  double error = 0;

  self->noise = 0;
  self->floor = INFINITY;
  for (guint k = 0; k < MIN(fine->len, count_shown(self, fine)); k++) {
    const double complex root = g_array_index(fine, double complex, k);
    const double distance = distance_from(coarse, root),
                 scale = cabs(root) + MIN(self->rate, self->site->omega) / 10;
    const gboolean resolved = solve_terms_bound(self->bounds, self->site->n, creal(root), reach);

    /* The last of the wanted only has to be stable. */
    if (k < wanted && (k == 0 || creal(root) > -MIN(100 * distance, 1 / period))) {
      error = resolved ? MAX(error, distance / scale) : INFINITY;
      self->noise = MAX(self->noise, distance);
    } else if (!resolved || distance > MAX(100 * self->tol, 1e-6) * scale) {
      const double gap = MAX(creal(root) + 3 * distance,
                             creal(g_array_index(fine, double complex, 0)) - DEEPEST / period);

      g_array_set_size(fine, k);
      self->floor = solve_terms_bound(self->bounds, self->site->n, gap, reach) ? gap : G_MAXDOUBLE;
    }
  }
  return error;
}

static GArray *
find_by_map(Finder *self)
{
  const SolveSite *site = self->site;
  const double period = 2 * G_PI / site->omega, edge = solve_terms_edge(self->bounds, site->n);
  g_autoptr(GArray) coarse = NULL;
  double shift = MIN(edge, 0), reach = 0;

  for (guint pass = 0; pass < MAX_PASSES; pass++) {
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

    g_autoptr(GArray) trusted = g_array_copy(fine);
    const double error = coarse ? compare_passes(self, coarse, trusted, reach) : INFINITY;
    if (isfinite(error) && has_settled(self, error, self->noise))
      return g_steal_pointer(&trusted);
    self->error = error;
    g_clear_pointer(&coarse, g_array_unref);
    coarse = g_steal_pointer(&fine);
  }
  self->floor = G_MAXDOUBLE;
  return self->error < WORST_ERROR
             ? g_array_ref(g_array_set_size(coarse, count_wanted(self, coarse)))
             : NULL;
}

static void
hand_over(const Finder *self, GArray *roots, SolveExponents *exponents)
{
  const double omega = self->site->omega;
  const double rate = MAX(omega, self->stiffness);

  for (guint k = 0; k < roots->len; k++) {
    double complex *root = &g_array_index(roots, double complex, k);
    const gboolean vanishes = self->state->singular && cabs(*root) < ROUNDING * MAX(rate, 1);
    const double noise = vanishes ? INFINITY : 1e-11 * cabs(*root) + 1e-13 * rate + self->noise;
    /* Rounding splits a double root. */
    const gboolean twice = cimag(*root) > 0 && (vanishes || cimag(*root) < 3e-7 * cabs(*root));

    *root = CMPLX(fabs(creal(*root)) <= noise ? 0 : creal(*root),
                  twice       ? 0
                  : omega > 0 ? fabs(remainder(cimag(*root), omega))
                              : cimag(*root));
    g_array_append_vals(roots, &(double complex){*root}, twice);
  }
  g_array_sort(roots, solve_compare_roots);
  exponents->count = MIN(count_shown(self, roots), MIN(roots->len, SOLVE_MAX_EXPONENTS));
  exponents->floor = creal(g_array_index(roots, double complex, exponents->count - 1));
  if (exponents->count == roots->len)
    exponents->floor =
        self->longest == 0 && isinf(self->floor) ? -INFINITY : MIN(exponents->floor, self->floor);
  if (self->want != SOLVE_WANT_FIRST && exponents->count < SOLVE_MAX_EXPONENTS)
    exponents->floor = MIN(exponents->floor, 0);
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
  Finder finder = {site, state, want, bounds, .tol = 10 * site->tol};

  for (guint k = 0; k < bounds->len; k++) {
    const SolveTerm *term = &g_array_index(bounds, SolveTerm, k);

    finder.waves |= term->spread > 0;
    finder.longest = MAX(finder.longest, term->delay);
    finder.stiffness = MAX(finder.stiffness, term->row == term->column ? fabs(term->value) : 0);
  }
  if (site->sharp || state->corners)
    finder.tol = MAX(finder.tol, CORNER_TOL / 10);
  finder.rate = finder.waves ? solve_terms_height(bounds, site->n, 0) : 0;
  finder.fast = !finder.waves || solve_reduce_is_fast(site, bounds);

  const double points =
      finder.longest * site->omega / (2 * G_PI) * (solve_level_modes(state->level) + 8);
  const gboolean map_first = !finder.fast && points < SMALL_MAP;
  for (guint turn = 0; !roots && turn < (finder.waves ? 2 : 1); turn++) {
    finder.error = finder.distance = finder.floor = INFINITY;
    roots = (turn == 0) == map_first ? find_by_map(&finder) : find_by_reduction(&finder);
  }
  if (!roots)
    return _("The exponents cannot be resolved: the delay or the period is too long for the rates "
             "of the equations.");
  hand_over(&finder, roots, exponents);
  return NULL;
}
