#include "solve/twoscale/solve-windows.h"

#include <math.h>

#include "solve/curve/solve-harmonics.h"
#include "solve/problem/solve-problem-private.h"

/* The phases that one Gauss rule may span in an integral against a harmonic. */
#define WIDEST_RULE (4.0 / SOLVE_HARMONICS)

gsize
solve_windows_find(const SolveWindows *self, double t)
{
  gsize low = 0, high = self->windows->len;

  while (high - low > 1) {
    const gsize middle = low + (high - low) / 2;
    *(solve_windows_at(self, middle)->t <= t ? &low : &high) = middle;
  }
  return low;
}

/* The series at @t, with the @count phases from @first on weighted by @weights. */
static double
weigh(const SolveWindow *window, guint variable, double t, const double *weights, guint first,
      guint count)
{
  const double *series = solve_window_series(window, variable) + first;
  double legendre[SOLVE_TERMS], sum = 0;

  solve_legendre_at(solve_window_place(window, t), legendre);
  for (gsize j = SOLVE_TERMS; j-- > 0;)
    sum += legendre[j] * solve_dot(weights, series + j * window->phases->size, count);
  return sum;
}

double
solve_window_value(const SolveWindow *window, guint variable, double t, double theta)
{
  double weights[SOLVE_MAX_FOURIER];
  guint count;
  const guint first = solve_phases_at(window->phases, theta, weights, &count);

  return weigh(window, variable, t, weights, first, count);
}

void
solve_windows_row(const SolveWindows *self, const SolveWindow *window, guint variable, double t,
                  double *row)
{
  double legendre[1][SOLVE_TERMS];

  solve_legendre_at(solve_window_place(window, t), legendre[0]);
  self->kernel->synthesise((const double(*)[SOLVE_TERMS]) legendre, 1,
                           solve_window_series(window, variable), row, window->phases->size);
}

/* A run that was given its output times has kept only the windows that hold them. */
static const SolveWindow *
window_of(const SolveCurve *curve, double t)
{
  const SolveWindows *self = (const SolveWindows *) curve;
  const SolveWindow *window =
      self->windows->len > 0 ? solve_windows_at(self, solve_windows_find(self, t)) : NULL;

  return window && t >= window->t && t - (window->t + window->h) <= 1e-12 * t ? window : NULL;
}

double
solve_windows_at_phase(const SolveCurve *curve, guint variable, double t, double theta)
{
  const SolveWindow *window = window_of(curve, t);
  return window ? solve_window_value(window, variable, t, theta) : NAN;
}

static double
curve_value(const SolveCurve *curve, guint variable, double t)
{
  return solve_windows_at_phase(curve, variable, t, solve_problem_phase(curve->problem, t));
}

static void
add_piece(const SolvePhases *phases, guint piece, const double *row, double complex *c)
{
  const double width = phases->cuts[piece + 1] - phases->cuts[piece];
  const guint parts = (guint) ceil(width / WIDEST_RULE);

  for (guint part = 0; part < parts; part++) {
    for (guint i = 0; i < SOLVE_GAUSS; i++) {
      const double theta =
          phases->cuts[piece] + width * (part + (solve_gauss_nodes[i] + 1) / 2) / parts;
      const double weight = solve_gauss_weights[i] * width / parts / (4 * G_PI);

      solve_harmonics_add(c, SOLVE_HARMONICS, weight * solve_phases_value(phases, row, theta),
                          theta);
    }
  }
}

static double
curve_harmonics(const SolveCurve *curve, guint variable, double t, double complex *c)
{
  const SolveWindow *window = window_of(curve, t);

  for (guint k = 0; k < SOLVE_HARMONICS; k++)
    c[k] = window ? 0 : NAN;
  if (window == NULL)
    return NAN;

  const SolvePhases *phases = window->phases;
  g_autofree double *row = g_new(double, phases->size);
  solve_windows_row((const SolveWindows *) curve, window, variable, t, row);

  const double mean = solve_phases_mean(phases, row);
  for (guint j = 0; j < phases->size; j++)
    row[j] -= mean;
  for (guint piece = 0; piece < phases->n_pieces; piece++)
    add_piece(phases, piece, row, c);
  /* A series holds the harmonics below half its size. */
  for (guint j = 0; phases->n_pieces == 0 && j < phases->size; j++)
    solve_harmonics_add(c, MIN(SOLVE_HARMONICS, phases->size / 2), phases->weights[j] * row[j],
                        phases->nodes[j]);
  c[0] = mean;
  for (guint j = 0; j < phases->size; j++)
    row[j] *= row[j];
  return solve_phases_mean(phases, row);
}

static double
curve_slow_value(const SolveCurve *curve, guint variable, double t, gboolean mean)
{
  const SolveWindow *window = window_of(curve, t);

  if (window == NULL)
    return NAN;
  return mean ? weigh(window, variable, t, window->phases->weights, 0, window->phases->size)
              : solve_window_value(window, variable, t, 0);
}

static double
curve_node_time(const SolveCurve *curve, gsize node)
{
  const SolveWindows *self = (const SolveWindows *) curve;
  return node < self->windows->len ? solve_windows_at(self, node)->t : curve->end;
}

static void
curve_clear(SolveCurve *curve)
{
  g_array_unref(((SolveWindows *) curve)->windows);
  g_ptr_array_unref(((SolveWindows *) curve)->phases);
}

static void
window_clear(gpointer data)
{
  g_free(((SolveWindow *) data)->series);
}

SolveWindows *
solve_windows_new(const SolveProblem *problem)
{
  static const SolveCurveClass class = {.value = curve_value,
                                        .cover = solve_windows_cover,
                                        .node_time = curve_node_time,
                                        .clear = curve_clear,
                                        .extremes = solve_windows_extremes,
                                        .integrate = solve_windows_integrate,
                                        .slow_value = curve_slow_value,
                                        .phase_value = solve_windows_at_phase,
                                        .harmonics = curve_harmonics};
  SolveWindows *self = solve_curve_alloc(sizeof *self, &class, problem, SOLVE_METHOD_TWOSCALE);

  self->kernel = solve_twoscale_kernel();
  self->windows = g_array_new(FALSE, FALSE, sizeof(SolveWindow));
  self->phases = g_ptr_array_new_with_free_func((GDestroyNotify) solve_phases_free);
  g_array_set_clear_func(self->windows, window_clear);
  return self;
}
