/* The rate at which a perturbation grows, and its error, from its size through a window of time. */
#pragma once

#include <glib.h>

/* The equal parts of the window. */
#define STUDY_FIT_BINS 253

typedef struct {
  double value;
  double scatter; /* the error that comes of chance, or of too few turns */
  double drift;   /* that of a transient which remains */
  double scale;   /* what the tolerance is relative to */
} StudyFit;

/* @areas holds the integral of log |δ| at the STUDY_FIT_BINS + 1 edges, from the time @from to @to.
 * @turning is the typical rate at which δ changes, apart from its growth. */
StudyFit study_lyapunov_fit(const double *areas, double from, double to, double turning);
