/* The measure `growth`. */
#include <glib/gi18n.h>
#include <math.h>

#include "solve/steady/solve-exponents.h"
#include "solve/steady/solve-search.h"
#include "study/dynamics/study-analysis.h"

typedef struct {
  SolveSteady *steady;
  double tol;
} Growth;

static gpointer
prepare(const StudyQuestion *question, GError **error)
{
  const Growth growth = {solve_steady_new(question->setup, question->params, question->n_params,
                                          SOLVE_KEEP_PERIOD, -1, error),
                         question->tol};

  return growth.steady ? g_memdup2(&growth, sizeof growth) : NULL;
}

static StudyAnswer
answer_one(const Growth *growth, SolveSite *site, const double *values)
{
  const char *why = solve_site_move(site, values);
  g_autoptr(SolveState) state = why ? NULL : solve_search_first(site, &why);
  SolveExponents exponents;

  if (!state || (why = solve_exponents_find(site, state, SOLVE_WANT_FIRST, &exponents)))
    return (StudyAnswer){STUDY_ANSWER_UNDEFINED, NAN, 0, why};

  const double error = exponents.error / growth->tol;
  return (StudyAnswer){
      error > 1 ? STUDY_ANSWER_ROUGH : STUDY_ANSWER_FOUND, creal(exponents.values[0]), error,
      error > 1 ? _("The exponent changes with the resolution, even at the finest.") : NULL};
}

static void
answer(gconstpointer prepared, const double *values, gsize count, const SolveMonitor *monitor,
       StudyAnswer *answers)
{
  const Growth *growth = prepared;
  g_autoptr(SolveSite) site =
      solve_site_new(growth->steady, growth->tol / 100, monitor ? monitor->cancellable : NULL);

  for (gsize k = 0; k < count && !g_cancellable_is_cancelled(site->cancellable); k++)
    answers[k] = answer_one(growth, site, values + k * growth->steady->n_open);
}

static void
free_growth(gpointer data)
{
  solve_steady_unref(((Growth *) data)->steady);
  g_free(data);
}

const StudyAnalysis study_growth = {prepare, answer, free_growth};
