/* Measures the distance between two curves of one problem. */
#pragma once

#include "solve/curve/solve-curve.h"

typedef struct {
  gsize count; /* 0 while either curve is missing */
  const double *times;
  const double *values; /* count × dimension absolute differences, by time and then by variable */
  double largest;       /* over all times and variables */
  double relative;      /* the largest, with each variable's measured against the range it covers */
} StudyGap;

/* At the step points of @stepped, or an even sample of at @most so many, as far as @reference is
 * trusted. */
StudyGap study_gap_at_nodes(const SolveCurve *stepped, const SolveCurve *reference, gsize most);
/* At stroboscopic times, all of them or an even sample, as far as both curves are trusted. */
StudyGap study_gap_at_strobes(const SolveCurve *a, const SolveCurve *b);

StudyGap study_gap_copy(const StudyGap *gap);
void study_gap_clear(StudyGap *gap);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(StudyGap, study_gap_clear)
