#include "study/stability/study-potential.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/base-text.h"
#include "solve/steady/solve-force.h"
#include "solve/steady/solve-search.h"

#define GAPS 360
#define DRAFT_GAPS 144
#define MARGIN 0.27 /* beside the outermost states, as a share of their distance */

static void
widen(StudyPotential *potential, const GPtrArray *states, guint position)
{
  for (guint k = 0; states && k < states->len; k++) {
    const double x = ((const SolveState *) states->pdata[k])->series[position];

    potential->from = fmin(potential->from, x);
    potential->to = fmax(potential->to, x);
  }
}

/* On round numbers, with 0 among them where it is in reach. */
static void
lay_values(StudyPotential *potential, const SolveSite *site, guint position, guint gaps)
{
  const double start = site->start[potential->variable];
  const double middle =
      potential->from <= potential->to ? (potential->from + potential->to) / 2 : start;
  double half = (0.5 + MARGIN) * (potential->to - potential->from);

  if (site->angles[position])
    half = 1.15 * G_PI;
  else if (!(half > 1e-6 * site->typical[position]))
    half = MAX(1.5 * fabs(start - middle), MAX(fabs(middle), site->typical[position]));

  const double wanted = 3 * half / gaps, decade = pow(10, floor(log10(wanted)));
  const double multiple = wanted < 2 * decade   ? 1
                          : wanted < 4 * decade ? 2
                          : wanted < 5 * decade ? 4
                                                : 5;
  const double first = floor((middle - 1.5 * half) / (multiple * decade));

  potential->from = middle - half;
  potential->to = middle + half;
  potential->count = (guint) ceil(3 * half / (multiple * decade)) + 2;
  potential->x = g_new(double, potential->count);
  for (guint k = 0; k < potential->count; k++)
    potential->x[k] =
        decade < 1 ? (first + k) * multiple / round(1 / decade) : (first + k) * multiple * decade;
}

/* Over the gap after value @k, by the cubic through four where they all exist. */
static double
integrate_gap(const double *f, guint count, guint k)
{
  const double plain = (f[k] + f[k + 1]) / 2;
  const double cubic = k == 0           ? (9 * f[0] + 19 * f[1] - 5 * f[2] + f[3]) / 24
                       : k + 2 == count ? (9 * f[k + 1] + 19 * f[k] - 5 * f[k - 1] + f[k - 2]) / 24
                                        : (13 * (f[k] + f[k + 1]) - f[k - 1] - f[k + 2]) / 24;

  return isfinite(cubic) ? cubic : plain;
}

static void
add_force(StudyPotential *potential, StudyForce which, SolveSite *site)
{
  const guint count = potential->count;
  const double *x = potential->x;
  const double origin =
      potential->from < 0 && potential->to > 0 ? 0 : (potential->from + potential->to) / 2;
  double *f = potential->force[which] = g_new0(double, count);
  double *v = potential->potential[which] = g_new0(double, count);
  guint zero = 0;

  solve_force(site, x, count, f);
  for (guint k = 0; k < count; k++)
    if (isfinite(f[k]) && (!isfinite(f[zero]) || fabs(x[k] - origin) < fabs(x[zero] - origin)))
      zero = k;
  v[zero] = isfinite(f[zero]) ? 0 : NAN;
  for (guint k = zero; k + 1 < count; k++)
    v[k + 1] = v[k] - (x[k + 1] - x[k]) * integrate_gap(f, count, k);
  for (guint k = zero; k > 0; k--)
    v[k - 1] = v[k] + (x[k] - x[k - 1]) * integrate_gap(f, count, k - 1);
}

gboolean
study_potential_find(StudyPotential *potential, SolveSite *site, const GPtrArray *states,
                     gboolean draft, GError **error)
{
  const int position = solve_force_position(site->steady);

  if (position < 0)
    return base_fail(error, SOLVE_ERROR, SOLVE_ERROR_NOT_APPLICABLE,
                     _("A potential needs one variable, or one equation of second order."));

  g_autoptr(SolveSteady) steady =
      site->steady->forced
          ? solve_steady_new(site->steady->setup, NULL, 0, SOLVE_KEEP_NONE, -1, NULL)
          : NULL;
  g_autoptr(SolveSite) still = steady ? solve_site_new(steady, site->tol, site->cancellable) : NULL;
  const char *why = NULL;
  const gboolean compared = still && !solve_site_move(still, NULL) && !solve_site_check(still) &&
                            solve_force_position(steady) == position;
  g_autoptr(GPtrArray) others = compared ? solve_search_all(still, NULL, &why) : NULL;

  *potential =
      (StudyPotential){site->steady->variables[position], .from = INFINITY, .to = -INFINITY};
  widen(potential, states, position);
  widen(potential, others, position);
  lay_values(potential, site, position, draft ? DRAFT_GAPS : GAPS);
  add_force(potential, STUDY_FORCE_AVERAGED, site);
  if (compared)
    add_force(potential, STUDY_FORCE_UNFORCED, still);
  return TRUE;
}

void
study_potential_clear(StudyPotential *potential)
{
  g_free(potential->x);
  for (StudyForce which = 0; which < STUDY_N_FORCES; which++) {
    g_free(potential->force[which]);
    g_free(potential->potential[which]);
  }
}
