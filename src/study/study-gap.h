/* Measures the distance between two curves of one problem. */
#pragma once

#include "study/study-run.h"

/* At the step points of @stepped. */
StudyGap study_gap_at_nodes(const SolveCurve *stepped, const SolveCurve *reference);
/* At stroboscopic times, all of them or an even sample, as far as both curves are trusted. */
StudyGap study_gap_at_strobes(const SolveCurve *a, const SolveCurve *b);

StudyGap study_gap_copy(const StudyGap *gap);
void study_gap_clear(StudyGap *gap);
