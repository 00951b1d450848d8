#include "study/sweep/study-measure.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-text.h"

/* An attractor's run has three windows: the transient, and the two halves of the rest. */
enum {
  WINDOW_TRANSIENT,
  WINDOW_EARLIER,
  WINDOW_LATER,
  N_WINDOWS
};

static void
read_q(const StudyReading *run, double *features)
{
  *features = 2 * hypot(run->after[1] - run->before[1], run->after[2] - run->before[2]) /
              run->length * run->unit;
}

static void
read_mean(const StudyReading *run, double *features)
{
  *features = (run->after[1] - run->before[1]) / run->length;
}

static void
read_amplitude(const StudyReading *run, double *features)
{
  *features = (run->record.high[0] - run->record.low[0]) / 2;
}

static void
read_final(const StudyReading *run, double *features)
{
  *features = run->after[0];
}

/* A run without a maximum has come to rest, or is on its way there. */
static void
read_orbit(const StudyReading *run, double *features)
{
  const guint count = solve_samples_read(run->record.samples, run->n_samples, features + 1);

  features[0] = MAX(count, 1);
  if (count == 0)
    features[1] = run->after[0];
  for (guint k = 1; k <= MAX(count, 1); k++)
    features[0] = isfinite(features[k]) ? features[0] : NAN;
}

/* Everything is judged against the run's own sizes, so that attractors may lie anywhere and have
 * any units. */
static void
read_traits(const StudyReading *run, double *features)
{
  const guint n = run->n_rows;

  features[0] = 0;
  for (guint i = 0; i < n; i++) {
    const double *low = run->record.low + i, *high = run->record.high + i;
    const double bottom = low[WINDOW_LATER * n], top = high[WINDOW_LATER * n];
    const double drift =
        MAX(fabs(bottom - low[WINDOW_EARLIER * n]), fabs(top - high[WINDOW_EARLIER * n]));
    const double travel = MAX(top, high[WINDOW_TRANSIENT]) - MIN(bottom, low[WINDOW_TRANSIENT]);
    const double rounding = 1e-12 * MAX(fabs(bottom), fabs(top));
    const double allowed = 2e-3 * (top - bottom) + 1e-5 * travel + rounding;
    double *traits = features + 1 + i * STUDY_N_TRAITS;

    features[0] = MAX(features[0], drift > 0 ? drift / allowed : 0);
    traits[STUDY_TRAIT_LOW] = bottom;
    traits[STUDY_TRAIT_HIGH] = top;
    traits[STUDY_TRAIT_SLACK] =
        3 * drift + 2.5e-3 * (top - bottom) + 1e-6 * travel + 1e3 * rounding;
  }
}

const StudyMeasure study_measures[] = {
    /* Translators: markup, in which %s is a variable, as in "Response Q of x". */
    {"q", N_("Response Q"), N_("Response <m><v>Q</v></m> of %s"), .tol = 1e-3, .least = 0.01,
     .watch = {.integral = SOLVE_INTEGRAL_FOURIER, .n_windows = 1}, .read = read_q,
     .response = TRUE},
    {"mean", N_("Mean"), N_("Mean of %s"), .tol = 1e-4, .least = 1,
     .watch = {.integral = SOLVE_INTEGRAL_PLAIN, .n_windows = 1}, .read = read_mean},
    {"amplitude", N_("Amplitude"), N_("Amplitude of %s"), .tol = 1e-4, .least = 0.01,
     .watch = {.n_windows = 1, .extremes = TRUE}, .read = read_amplitude},
    {"final", N_("Final Value"), "%s<m>(%s)</m>", .tol = 1e-5, .least = 1,
     .watch = {.n_windows = 1}, .read = read_final, .instant = TRUE},
    {"attractor", N_("Attractor"), N_("Attractor"), .tol = 1e-3,
     .watch = {.variable = -1, .n_windows = N_WINDOWS, .extremes = TRUE}, .read = read_traits,
     .classes = TRUE},
    {"orbit", N_("Orbit Diagram"), "%s", .tol = 1e-4, .watch = {.n_windows = 1}, .read = read_orbit,
     .orbit = TRUE},
    /* Translators: markup, in which %s is a variable. */
    {"q-theory", N_("Response Q in Theory"), N_("Linear response <m><v>Q</v></m> of %s"),
     .tol = 1e-6, .analysis = &study_response, .at_once = 64, .response = TRUE, .timeless = TRUE},
    {"growth", N_("Growth Rate"), N_("Growth rate"), .tol = 1e-6, .analysis = &study_growth,
     .at_once = 32, .timeless = TRUE, .overall = TRUE, .exponent = TRUE},
    {"lyapunov", N_("Lyapunov Exponent"), N_("Largest Lyapunov exponent"), .tol = 1e-2,
     .analysis = &study_lyapunov, .at_once = 1, .overall = TRUE, .exponent = TRUE},
    {NULL},
};

const StudyMeasure *
study_measure_theory(const StudyMeasure *measure)
{
  for (const StudyMeasure *row = study_measures; row->name; row++)
    if (measure->response && !measure->analysis && row->response && row->analysis)
      return row;
  return NULL;
}

const char **
study_measure_names(void)
{
  const char **names = g_new(const char *, G_N_ELEMENTS(study_measures));

  for (gsize i = 0; i < G_N_ELEMENTS(study_measures); i++)
    names[i] = study_measures[i].name;
  return names;
}

gboolean
study_measure_parse(const DdeModel *model, const char *text, const StudyMeasure **measure,
                    guint *variable, GError **error)
{
  g_autofree char *kind = g_strstrip(g_strndup(text, strcspn(text, ":")));
  const char *name = strchr(text, ':');

  for (const StudyMeasure *row = study_measures; row->name; row++) {
    if (g_ascii_strcasecmp(kind, row->name) != 0)
      continue;

    const int found = name && !row->overall ? dde_model_need_column(model, name + 1, error) : 0;
    *measure = row;
    *variable = row->classes && found >= (int) model->n_variables ? 0 : MAX(found, 0);
    return found >= 0;
  }

  g_autofree const char **names = study_measure_names();
  g_autofree char *list = base_join_words(names, TRUE);
  return dde_refuse(error, _("The measures are %s, not “%s”."), list, kind);
}
