/* Calculus on a periodic function, given by its samples at the phases 2π(j + ½)/size. The half
 * keeps the samples off the jumps of a square wave. */
#pragma once

#include <glib.h>

typedef struct {
  guint size;
  double *phases;
  double *kernel;  /* S(θ_j - θ_l) at j - l + size, where S(u) = (2/size) Σ sin(ku)/k */
  double *lagged;  /* the same, with the lag taken off the argument */
  double *weights; /* S(θ_l) */
  double *top;     /* the cosines and sines of the two highest harmonics */
} SolveFourier;

/* @size is a power of two, 8 or more. */
SolveFourier *solve_fourier_new(guint size, double lag);
void solve_fourier_free(SolveFourier *fourier);

double solve_fourier_mean(const SolveFourier *fourier, const double *f);
/* The mean of g, where g(θ) is the integral from 0 to θ of f less its mean. */
double solve_fourier_mean_integral(const SolveFourier *fourier, const double *f);
/* The samples of g(θ), or of g(θ - lag). */
void solve_fourier_integral(const SolveFourier *fourier, const double *f, gboolean lagged,
                            double *g);
/* The size of the highest harmonics beyond @noise, as a fraction of the function's swing. */
double solve_fourier_tail(const SolveFourier *fourier, const double *f, double noise);
