/* What stands under an integral sign, as a program of its own. In it t is the variable of the
 * integral, and the inputs are the parts that do not depend on that. It belongs to one thread. */
#pragma once

#include "model/eval/dde-program.h"
#include "solve/problem/solve-guard.h"

typedef struct {
  DdeGraph *graph;
  DdeProgram *program;
  GArray *parts; /* the ids of the inputs in the integral's graph */

  SolveGuard *guard;
  GArray *cuts;   /* ascending: they lead through the switches and steep parts of the kernel */
  DdeRange known; /* as far as this */
} SolveIntegrand;

SolveIntegrand *solve_integrand_new(const DdeGraph *outer, DdeId integral);
void solve_integrand_free(SolveIntegrand *self);
/* Makes `cuts` hold at least those between @low and @high. */
void solve_integrand_find_cuts(SolveIntegrand *self, double low, double high);
