/* A model together with its tangent equation, as one larger model that every solver can run.
 *
 * A perturbation δ of the solution soon leaves the range of a double, so it is held as y·eˢ:
 *
 *     y′ = J₀ y + Σ J_d y(t − τ_d) exp(s(t − τ_d) − s) − s′y
 *     m′ = κ (|y|² − m)        u = ½ log m        s′ = k u        κ = 2k √(4 + u²)
 *
 * The mean square m does not vanish where y passes through 0, and s steers it back towards 1. So
 * s + u is a smoothed log |δ|, whatever the gain k, and u settles near the exponent over k.
 *
 * Until its release δ keeps its direction, so that the start of a run can neither wipe out the mode
 * that will be the largest, nor make δ infinite, as sqrt(x) does at 0.
 */
#pragma once

#include "solve/problem/solve-problem.h"

/* How δ passes a switch that depends on the state. A model with events needs the first. */
typedef enum {
  SOLVE_JUMPS_EXACT,  /* each becomes an event, so only the direct solver can follow */
  SOLVE_JUMPS_SECANT, /* J y is a difference quotient; the scales must be the variables' sizes */
  SOLVE_JUMPS_FLAT,   /* unchanged, which is right only if none flips */
} SolveJumps;

typedef struct {
  double gain;          /* k, above 0 */
  double release;       /* the time from which δ follows the tangent equation */
  const double *scales; /* by variable, the unit in which |y| takes it; or NULL for 1 */
  SolveJumps jumps;
  /* δ stays well within the range of a double. Then eˢ is taken out of integrals, which twoscale
   * finds far cheaper. */
  gboolean mild;
} SolveSteering;

typedef struct {
  DdeSetup *setup; /* the model's variables keep their places, and its outputs are gone */
  SolveJumps jumps;
  gboolean mild; /* it has an integral that relies on a mild δ */
  guint level;   /* s */
  guint square;  /* m */
  guint area;    /* the integral of s + u from 0 */
  guint first;   /* of the y */
  guint count;
  double *scales; /* of the y */
} SolveTangent;

/* Fails with SOLVE_ERROR_NOT_APPLICABLE and the cause, whatever the values. If exact jumps do not
 * fail, no @steering does. */
SolveTangent *solve_tangent_new(const DdeSetup *setup, const SolveSteering *steering,
                                GError **error);
void solve_tangent_free(SolveTangent *tangent);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveTangent, solve_tangent_free)
