/* Measures some points of a sweep by an analysis of the linearised equations. */
#include <glib/gi18n.h>
#include <math.h>

#include "study/sweep/study-sweep-private.h"

static const StudyPointState states[] = {
    [STUDY_ANSWER_FOUND] = STUDY_POINT_DONE,
    [STUDY_ANSWER_ROUGH] = STUDY_POINT_MISSED,
    [STUDY_ANSWER_BLOWS_UP] = STUDY_POINT_FAILED,
    [STUDY_ANSWER_UNDEFINED] = STUDY_POINT_UNDEFINED,
};

static void
divide(const StudySweep *sweep, const double *values, StudyAnswer *answer)
{
  if (!sweep->measure->response || !study_point_has_value(states[answer->kind]))
    return;
  answer->value *= study_measure_gain(sweep, values);
  if (!isfinite(answer->value))
    *answer = (StudyAnswer){STUDY_ANSWER_UNDEFINED, NAN, 0, _("The divisor of Q is 0.")};
}

void
study_answers_measure(const StudyScheme *scheme, const guint *points, gsize count,
                      const SolveMonitor *monitor, StudyFindings *findings)
{
  const StudySweep *sweep = scheme->sweep;
  double values[STUDY_MAX_BATCH * STUDY_MAX_AXES];
  StudyAnswer answers[STUDY_MAX_BATCH];

  for (gsize i = 0; i < count; i++) {
    study_sweep_values(sweep, points[i], values + i * sweep->n_axes);
    answers[i] = (StudyAnswer){STUDY_ANSWER_UNDEFINED, NAN, 0, scheme->refusal};
  }
  if (scheme->prepared)
    sweep->measure->analysis->answer(scheme->prepared, values, count, monitor, answers);
  if (g_cancellable_is_cancelled(monitor->cancellable))
    return;

  for (gsize i = 0; i < count; i++) {
    divide(sweep, values + i * sweep->n_axes, &answers[i]);
    findings->states[i] = states[answers[i].kind];
    findings->features[i] = answers[i].value;
    findings->whys[i] = answers[i].why;
    findings->check.n_checked += study_point_has_value(findings->states[i]);
    /* Without an estimate, all that is known is that it meets the tolerance. */
    if (answers[i].kind == STUDY_ANSWER_FOUND)
      findings->check.error =
          fmax(findings->check.error, (answers[i].error > 0 ? answers[i].error : 1) * sweep->tol);
  }
}
