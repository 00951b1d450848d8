#include "solve/twoscale/solve-mesh.h"

#include <math.h>

#include "base/base-number.h"
#include "solve/problem/solve-problem-private.h"

#define TURN (2 * G_PI)
/* With more harmonics than this, the forcing has a narrow feature, and pieces cost less. */
#define FIRST_HARMONICS 31
#define MAX_PIECES 512
/* A corner in x comes back through a delay at another phase, one order smoother and smaller by a
 * factor 1/Ω. Those that matter after so many rounds, or beyond so many cuts, refining finds. */
#define ECHOES 2
#define MAX_ECHO_CUTS 48
/* Enough to keep a moving corner within a small part of the period; each pass doubles them. */
#define DENSE_PIECES 32
#define DENSE_DOUBLINGS 3

/* Two passes must not share the phases at which a harmonic looks like a constant. */
static double
offset_of(guint pass)
{
  return base_spread(pass);
}

static GArray *
forcing_cuts(const SolveProblem *problem, guint pass)
{
  const GArray *given = solve_bound(problem)->cuts;
  GArray *cuts = g_array_new(FALSE, FALSE, sizeof(double));
  guint first = 0;

  for (guint i = 0; i < given->len; i++)
    if (g_array_index(given, SolveCut, i).sharp)
      g_array_append_val(cuts, g_array_index(given, SolveCut, i).phase);
  for (guint echo = 0; echo < ECHOES; echo++) {
    const guint end = cuts->len;

    if (end + (gsize) (end - first) * problem->n_delays > MAX_ECHO_CUTS)
      break;
    for (guint d = 0; d < problem->n_delays; d++)
      for (guint i = first; i < end; i++)
        g_array_append_vals(cuts,
                            &(double){g_array_index(cuts, double, i) +
                                      solve_problem_phase(problem, problem->delays[d])},
                            1);
    first = end;
  }
  for (guint i = 0; i < given->len; i++)
    if (!g_array_index(given, SolveCut, i).sharp)
      g_array_append_val(cuts, g_array_index(given, SolveCut, i).phase);
  g_array_append_vals(cuts, &(double){TURN * offset_of(pass)}, 1);
  return cuts;
}

static SolvePhases *
first_pieces(const SolveProblem *problem, guint pass, double widest)
{
  g_autoptr(GArray) cuts = forcing_cuts(problem, pass);
  return solve_phases_new_pieces(cuts, MIN(widest, solve_bound(problem)->shortest_wave / 4));
}

SolvePhases *
solve_mesh_first(const SolveProblem *problem, guint pass)
{
  const SolveBound *bound = solve_bound(problem);
  gboolean sharp = FALSE;

  for (guint i = 0; i < bound->cuts->len; i++)
    sharp |= g_array_index(bound->cuts, SolveCut, i).sharp;
  if (sharp || bound->harmonics > FIRST_HARMONICS)
    return first_pieces(problem, pass, TURN / 4);
  return solve_phases_new_fourier(
      (2 * bound->harmonics + 2 + SOLVE_BLOCK - 1) / SOLVE_BLOCK * SOLVE_BLOCK, offset_of(pass));
}

SolvePhases *
solve_mesh_refine(const SolveProblem *problem, const SolvePhases *phases, const guint8 *coarse,
                  guint pass)
{
  if (phases->n_pieces == 0) {
    const guint size = phases->size + MAX(phases->size / 2 / SOLVE_BLOCK, 1) * SOLVE_BLOCK;

    return size <= SOLVE_MAX_FOURIER ? solve_phases_new_fourier(size, offset_of(pass))
                                     : first_pieces(problem, pass, TURN / 16);
  }

  g_autoptr(GArray) cuts = g_array_new(FALSE, FALSE, sizeof(double));
  g_array_append_vals(cuts, phases->cuts, phases->n_pieces);
  for (guint piece = 0; piece < phases->n_pieces; piece++)
    if (coarse[piece] && phases->cuts[piece + 1] - phases->cuts[piece] > 1e-11)
      g_array_append_vals(cuts, &(double){(phases->cuts[piece] + phases->cuts[piece + 1]) / 2}, 1);
  return cuts->len > phases->n_pieces && cuts->len <= MAX_PIECES
             ? solve_phases_new_pieces(cuts, TURN)
             : NULL;
}

SolvePhases *
solve_mesh_dense(const SolveProblem *problem, const SolvePhases *phases, guint pass)
{
  g_autoptr(GArray) cuts = forcing_cuts(problem, pass);
  const guint count = MAX(DENSE_PIECES << MIN(pass, DENSE_DOUBLINGS), phases->size / 2);

  if (phases->n_pieces > 0)
    g_array_append_vals(cuts, phases->cuts, phases->n_pieces);
  return solve_phases_new_pieces(cuts, TURN / MIN(count, MAX_PIECES));
}
