/* U(t, θ) as a row of windows: twoscale's memory of the past, and then its result, the curve
 * x(t) = U(t, Ωt). */
#pragma once

#include "solve/twoscale/solve-twoscale-kernel.h"

typedef struct {
  double t;
  double h;
  const SolvePhases *phases;
  double *series; /* by variable, Legendre degree and phase */
} SolveWindow;

typedef struct {
  SolveCurveBase base;
  const SolveTwoscaleKernel *kernel;
  GArray *windows;   /* ascending; each owns its series */
  GPtrArray *phases; /* all that the windows use */
} SolveWindows;

/* An empty curve, which the caller fills and finishes. */
SolveWindows *solve_windows_new(const SolveProblem *problem);

static inline SolveWindow *
solve_windows_at(const SolveWindows *self, gsize index)
{
  return &g_array_index(self->windows, SolveWindow, index);
}

/* The last window that starts at or before @t. */
gsize solve_windows_find(const SolveWindows *self, double t);
/* Widens @range to hold U over all θ between @from and @to, with some room to spare. */
void solve_windows_enclose(const SolveWindows *self, guint variable, double from, double to,
                           SolveRange *range);

static inline const double *
solve_window_series(const SolveWindow *window, guint variable)
{
  return window->series + (gsize) variable * SOLVE_TERMS * window->phases->size;
}

/* The place of @t in @window, from -1 to 1. */
static inline double
solve_window_place(const SolveWindow *window, double t)
{
  return 2 * (t - window->t) / window->h - 1;
}

double solve_window_value(const SolveWindow *window, guint variable, double t, double theta);
/* U(@t, @theta) of a @curve that twoscale has made. */
double solve_windows_at_phase(const SolveCurve *curve, guint variable, double t, double theta);
/* U at @t, for each of the window's phases. */
void solve_windows_row(const SolveWindows *self, const SolveWindow *window, guint variable,
                       double t, double *row);

/* solve-windows-measure.c: the members of the curve's class that go through a stretch of it. */
void solve_windows_cover(const SolveCurve *curve, guint variable, double from, double to,
                         SolveRange *range);
void solve_windows_extremes(const SolveCurve *curve, guint variable, double from, double to,
                            SolveRange *range);
void solve_windows_integrate(const SolveCurve *curve, guint variable, double from, double to,
                             double omega, double *sums);
