/* Says which curve is wrong, and why. Each is judged against the true solution, as far as that is
 * trusted. The sentences are translated, and the caller frees them; NULL means that all is well. */
#pragma once

#include "study/trajectory/study-gap.h"

/* @truth is the averaged solution to all orders, or NULL where there is none, and @gap is SAM's to
 * it. @theory is the hypotheses' warning, or NULL. */
char *study_judge_sam(const SolveCurve *sam, const SolveCurve *truth, const StudyGap *gap,
                      const char *theory, gboolean theorem_holds);
/* In these two @truth is the oscillatory solution. @gap is that at the stroboscopic times. */
char *study_judge_theorem(const SolveCurve *theorem, const SolveCurve *truth, const StudyGap *gap);
char *study_judge_sam4(const SolveCurve *curve, const SolveCurve *truth);
