/* Integrates a column of a curve under a window, step by step of the solver, on to a StudyGrid.
 * No step or jump is passed over, so nothing is aliased. */
#pragma once

#include "solve/curve/solve-harmonics.h"
#include "solve/curve/solve-options.h"
#include "study/trajectory/study-stretch.h"
#include "study/trajectory/study-transform.h"

typedef struct {
  const SolveCurve *curve;
  guint column;
  StudyStretch stretch;
  double taper;  /* β of the window exp(β(√(1 − z²) − 1)), where z runs from −1 to 1 */
  guint n_bands; /* 1 round the frequency 0, or SOLVE_HARMONICS round the multiples of Ω */
  double reach;  /* of each band, to either side */
  gboolean envelopes; /* the bands are read from the curve's harmonics, and not from its values */
} StudySampling;

typedef struct {
  StudyGrid grid; /* a channel for each band, without the mean */
  double area;    /* of the window */
  double mean;
  double size;         /* the largest value */
  double energy;       /* the integral of the square of all that the bands are taken from */
  double beyond;       /* the same for the higher harmonics, where `envelopes` leaves them out */
  double undefined_at; /* the first time without a value, or NaN */
} StudySamples;

/* Stops early where a value is missing, or when it is cancelled. The caller clears the grid. */
StudySamples study_sample(const StudySampling *sampling, const SolveMonitor *monitor);
/* How many of the solver's steps meet @stretch. */
gsize study_count_steps(const SolveCurve *curve, StudyStretch stretch);
