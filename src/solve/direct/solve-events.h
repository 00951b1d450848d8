/* Finds the events of a model within a step, and carries them out. */
#pragma once

#include "solve/direct/solve-evolve.h"

typedef struct SolveEvents SolveEvents;

typedef struct {
  SolveStop stop;  /* why the run cannot go on, */
  gboolean halted; /* or whether it is done */
  gboolean jumped; /* a variable has changed */
  double longest;  /* for the next step, which must see as brief a flight as the last one */
} SolveFiring;

/* NULL for a model without events. */
SolveEvents *solve_events_new(SolveEvolve *evolve);
void solve_events_free(SolveEvents *self);

/* The time of the first event in the step just tried, or within rounding after it; or infinity. The
 * step must then be accepted, up to there. */
double solve_events_find(SolveEvents *self, double end);
/* Once it has been: carries out that event, and any that it sets off. */
SolveFiring solve_events_fire(SolveEvents *self);
/* Hands the times of all so far to @curve. */
void solve_events_report(SolveEvents *self, SolveCurve *curve);
