/* A steady state, as a Fourier series U(θ) with Ω U′ = f(U(θ), U(θ − Ωτ), …, θ) on its modes. */
#pragma once

#include "solve/steady/solve-site.h"

typedef struct {
  guint level;
  double *series;
  GArray *corners;   /* double: the phases at which it passes a corner of f; or NULL */
  gboolean singular; /* it is one of a continuum, or at a bifurcation */
  double error;      /* of the means, relative; 0 where the resolution is ample */
} SolveState;

/* Constant at @means, which may be NULL for the start values. */
SolveState *solve_state_new(const SolveSite *site, guint level, const double *means);
/* @a + @share·(@b − @a), at the finer of their levels. */
SolveState *solve_state_mix(const SolveSite *site, const SolveState *a, const SolveState *b,
                            double share);
#define solve_state_copy(site, state) solve_state_mix(site, state, state, 0)
void solve_state_free(SolveState *state);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveState, solve_state_free)

void solve_state_set_level(const SolveSite *site, SolveState *state, guint level);
/* Number @index of the series, which is 0 beyond its end. */
double solve_state_get(const SolveSite *site, const SolveState *state, guint index);
/* A bound on how far variable @i swings about its mean. */
double solve_state_swing(const SolveSite *site, const SolveState *state, guint i);
/* For each of the model's variables. */
void solve_state_means(const SolveSite *site, const SolveState *state, double *means);
/* The largest difference, relative to each variable's size. Whole turns of an angle are none. */
double solve_state_distance(const SolveSite *site, const SolveState *a, const SolveState *b);
/* Runs the equations along it, at its level or at @level if that is finer. */
SolveSampling solve_state_sample(SolveSite *site, const SolveState *state, guint level);
/* The same at any phases. The caller owns the @rule and the @machine. */
SolveSampling solve_state_sample_at(const SolveSite *site, const SolveState *state,
                                    const double *theta, guint count, SolveRule **rule,
                                    DdeMachine **machine);
