/* The part of a run that is looked at: what is left after the transient, within a zoom. */
#pragma once

#include "solve/curve/solve-curve.h"

typedef struct {
  double from, to;
} StudyStretch;

/* Fewer periods than this do not tell a frequency from its neighbours. */
#define STUDY_LEAST_PERIODS 4

/* ω, or 0 where the model has none. */
double study_slow_frequency(const SolveProblem *problem);
/* How many periods of the angular @frequency fit in @stretch. */
double study_stretch_periods(StudyStretch stretch, double frequency);

/* An end time and a transient that leave several times as much to look at as @transient does now,
 * and enough slow periods for a sharp spectrum. */
StudyStretch study_stretch_lengthen(const SolveProblem *problem, double transient);
