/* Leads the steps across the switches and steep parts of f that depend on the state, and so are
 * known only once a step has been tried. */
#pragma once

#include "solve/direct/solve-evolve.h"
#include "solve/problem/solve-guard.h"

typedef enum {
  SOLVE_PASSAGE_SMOOTH,  /* the step's own error estimate holds */
  SOLVE_PASSAGE_CROSSES, /* it ends just past a switch, and is too short for that to matter */
  SOLVE_PASSAGE_BLOCKED, /* it must be tried again, up to `aim` */
} SolvePassage;

typedef struct {
  SolveEvolve *evolve;
  SolveGuard *guard; /* NULL for a system that is not f itself */
  double aim;        /* the next step ends here at the latest */
  double next_aim;   /* and the one after it */
  guint chatter;     /* rises with each switch, and falls with each step without one */
} SolveCrossing;

/* A lookup that passes one of the @corners, if any are given, is a switch too. The caller frees the
 * guard. */
SolveCrossing solve_crossing_new(SolveEvolve *evolve, const GArray *corners);
/* For the step just tried, whose own @estimate of its error is in tolerances. */
SolvePassage solve_crossing_judge(SolveCrossing *self, double end, double estimate);
/* After a step is accepted. Gives whether it crossed a switch whose echoes are worth landing on. */
gboolean solve_crossing_accept(SolveCrossing *self, SolvePassage passage);
