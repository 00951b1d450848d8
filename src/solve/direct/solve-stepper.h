/* A stepper is a formula for one step. It keeps no state, and knows nothing of delays, edges or
 * tolerances. The division of labour is that of GSL's ode-initval2. */
#pragma once

#include "solve/curve/solve-options.h"
#include "solve/problem/solve-field.h"
#include "solve/problem/solve-formula.h"
#include "solve/problem/solve-reads.h"
#include <complex.h>

#define SOLVE_MAX_NODES 16
#define SOLVE_WORK 14

typedef struct SolveSystem SolveSystem;

/* x' = F(t, x, x delayed), for the problem's variables and history. */
struct SolveSystem {
  const DdeId *roots;   /* f, or what F is made from */
  gboolean oscillatory; /* F is f itself, and is followed through each fast period */
  guint n_delays;
  const double *delays; /* ascending */
  guint n_reads;
  const SolveRead *reads; /* of those delays: first the problem's own */
  SolveField *field;      /* for the history */
  SolveSource *source;    /* for lookups; the driver sets it */
  double max_step;

  /* Announces the times of a step's nodes, and its middle: a step never straddles an edge, so the
   * middle tells on which side of one all the nodes belong. */
  void (*begin)(SolveSystem *system, const double *times, guint n_nodes, double middle);
  /* @delayed has a value for each read. */
  void (*slope)(SolveSystem *system, guint node, const double *x, const double *delayed,
                double *slope);
  gboolean abandon; /* the system may set this, and the run then stops as if cancelled */
};

typedef struct SolveTrial SolveTrial;

/* What an implicit stepper is lent. J is f's derivative by the state. */
typedef struct {
  /* Solves (@shift - J)·v = @b in place. There are two matrices, and each is factored anew only
   * when J or its shift has changed. FALSE if it is singular. */
  gboolean (*solve)(SolveTrial *trial, guint matrix, double complex shift, double complex *b);
  /* After `next`, `k` and `c` have changed by @change: gives that in tolerances, and has the delays
   * that are shorter than the step read `c` again. */
  double (*review)(SolveTrial *trial, const double *change);
} SolveImplicit;

/* The step being tried. Each vector has a value for every variable. */
struct SolveTrial {
  SolveSystem *system;
  guint dimension;
  double *x;
  double *delayed; /* by node and read */
  double *k;       /* a slope for each stage; the first, at x, is given */
  double *next;
  double *error;
  guint64 calls;

  /* For an implicit stepper. */
  const SolveImplicit *implicit;
  double *c;        /* the dense output, which starts as a guess */
  double *work;     /* SOLVE_WORK vectors */
  guint iterations; /* that the last step took; 0 if it did not converge */
};

typedef struct SolveStepper {
  const char *name;
  guint order; /* the error estimate of a step goes as h to this power */
  guint stages;
  guint calls; /* to f in a step, as a rule */
  guint n_nodes;
  const double *nodes; /* the parts of a step at which f is called, from 0 to 1 */
  guint terms;         /* of the dense output's polynomial, 3 or more */

  /* Fills in `next`, `error` and `k`, whose last stage is the slope at `next`. */
  void (*step)(SolveTrial *trial, double h);
  /* After that, the coefficients by variable and then by power of (time - t)/h. */
  void (*dense)(const SolveTrial *trial, double h, double *c);
  gboolean implicit;
} SolveStepper;

extern const SolveStepper solve_dormand_prince, solve_radau;

/* Every stepper, with the usual one first. */
static const SolveStepper *const solve_steppers[] = {&solve_dormand_prince, &solve_radau};

static inline const SolveStepper *
solve_stepper_choose(const SolveOptions *options)
{
  return options->stepper ? options->stepper : solve_steppers[0];
}

static inline double *
solve_trial_delayed(const SolveTrial *trial, guint node)
{
  return trial->delayed + (gsize) node * trial->system->n_reads;
}

/* f at @node and @x, for a stepper to call. */
static inline void
solve_trial_slope(SolveTrial *trial, guint node, const double *x, double *slope)
{
  trial->system->slope(trial->system, node, x, solve_trial_delayed(trial, node), slope);
  trial->calls++;
}
