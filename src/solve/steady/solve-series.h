/* Real Fourier series in θ, and the phases at which they are sampled.
 *
 * Mode 0 is the mean, and modes 2k - 1 and 2k are the factors of cos kθ and sin kθ. A series of
 * several variables holds them mode by mode, so that more harmonics only add to its end.
 */
#pragma once

#include <glib.h>

/* The resolutions that are tried in turn. Level 0 is a constant. */
#define SOLVE_N_LEVELS 11
guint solve_level_harmonics(guint level);

static inline guint
solve_level_modes(guint level)
{
  return 2 * solve_level_harmonics(level) + 1;
}

typedef struct {
  guint count;
  double *theta;
  double *weights;  /* their sum is 1; NULL where the phases are no rule */
  guint modes;      /* in the tables */
  double *by_mode;  /* the waves, `count` values for each mode */
  double *by_phase; /* the same times the weights, the other way round */
} SolveRule;

/* A rule for the product of three series of @level, with a panel's edge on each of the @cuts:
 * doubles, ascending in [0, 2π). */
SolveRule *solve_rule_new(guint level, const GArray *cuts);
/* For reading a series of @modes at any @count phases. */
SolveRule *solve_rule_new_at(const double *theta, guint count, guint modes);
void solve_rule_free(SolveRule *rule);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveRule, solve_rule_free)

/* The @values of u(θ - φ), from every @stride-th number of @series. @turn is cos φ and sin φ. */
void solve_rule_read(const SolveRule *rule, const double *series, guint stride, guint modes,
                     const double *turn, double *values);
/* The first @modes of the function with these @values. What is only rounding comes out as 0. */
void solve_rule_project(const SolveRule *rule, const double *values, guint modes, double *series);
/* The square matrix, by column, that takes the @modes of u(θ) to those of a(θ)·u(θ - φ). FALSE if
 * a, which has these @values, is constant. */
gboolean solve_rule_multiplier(const SolveRule *rule, const double *values, guint modes,
                               const double *turn, double *matrix);
