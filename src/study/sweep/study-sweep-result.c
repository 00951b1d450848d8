/* What has been found in a sweep, as it grows and once it is handed out. */
#include <math.h>
#include <string.h>

#include "study/sweep/study-sweep-private.h"

#define MAX_BYTES 2e9
/* Of the theory's peak. */
#define UNSEEN 1e-3

gboolean
study_findings_init(StudyFindings *findings, const StudySweep *sweep, gsize count)
{
  const gsize n_features = count * study_measure_n_features(sweep);

  *findings = (StudyFindings){
      .states = g_new0(guint8, count),
      .features =
          (double) n_features * sizeof(double) <= MAX_BYTES ? g_new0(double, n_features) : NULL,
      .whys = sweep->measure->analysis ? g_new0(const char *, count) : NULL};
  return findings->features != NULL;
}

void
study_findings_clear(StudyFindings *findings)
{
  g_clear_pointer(&findings->states, g_free);
  g_clear_pointer(&findings->features, g_free);
  g_clear_pointer(&findings->whys, g_free);
}

/* The others may be being written. */
static double *
copy_known(const StudySweepResult *result, const double *features)
{
  const gsize width = study_measure_n_features(result->sweep);
  double *copy = g_new0(double, result->sweep->n_points *width);

  for (gsize point = 0; point < result->sweep->n_points; point++)
    if (study_point_has_value(result->states[point]))
      memcpy(copy + point * width, features + point * width, width * sizeof *copy);
  return copy;
}

StudySweepResult *
study_sweep_result_new(const StudySweep *sweep, StudyFindings *findings, gboolean whole,
                       const StudySweepResult *limit)
{
  StudySweepResult *result = g_atomic_rc_box_new0(StudySweepResult);
  const gsize count = sweep->n_points, width = study_measure_n_features(sweep);
  const double *features = findings->features;
  double *values = g_new(double, count);

  *result = (StudySweepResult){study_sweep_ref(sweep), g_steal_pointer(&findings->states), values,
                               .check = findings->check, .whys = g_steal_pointer(&findings->whys)};
  if (whole)
    result->features = g_steal_pointer(&findings->features);
  else if (sweep->measure->orbit)
    result->features = copy_known(result, features);
  if (limit) {
    result->limit = study_sweep_result_ref(limit);
    result->theory_states = limit->states;
    result->theory = limit->values;
    for (gsize point = 0; point < count; point++)
      result->theory_peak = fmax(result->theory_peak, limit->values[point]);
  }

  for (gsize point = 0; point < count; point++) {
    const double *own = features + point * width;

    result->counts[result->states[point]]++;
    values[point] = !study_point_has_value(result->states[point]) ? NAN
                    : sweep->measure->orbit                       ? own[(gsize) *own]
                                                                  : *own;
  }
  if (sweep->measure->classes)
    study_basins_find(result, features, values);
  return result;
}

static void
result_clear(gpointer data)
{
  StudySweepResult *self = data;

  study_sweep_unref((StudySweep *) self->sweep);
  g_free((gpointer) self->states);
  g_free((gpointer) self->values);
  g_free((gpointer) self->attractors);
  g_free((gpointer) self->features);
  g_free((gpointer) self->whys);
  if (self->limit)
    study_sweep_result_unref((StudySweepResult *) self->limit);
}

BASE_DEFINE_SHARED(StudySweepResult, study_sweep_result, result_clear)

const double *
study_sweep_samples(const StudySweepResult *result, gsize point, guint *count)
{
  *count = study_point_has_value(result->states[point]);
  if (*count == 0 || !result->sweep->measure->orbit)
    return &result->values[point];

  const double *features = result->features + point * study_measure_n_features(result->sweep);

  *count = (guint) *features;
  return features + 1;
}

gboolean
study_sweep_theory_parts(const StudySweepResult *result, gsize point)
{
  if (result->theory == NULL)
    return FALSE;

  const double q = result->values[point], theory = result->theory[point];
  const double gap = fabs(q - theory);

  /* Where a symmetry makes the theory 0, any trace of Q would be far from it. */
  return gap > STUDY_THEORY_GAP * fmax(q, theory) && gap > UNSEEN * result->theory_peak;
}
