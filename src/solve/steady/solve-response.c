#include "solve/steady/solve-response.h"

#include <glib/gi18n.h>
#include <math.h>

#include "solve/steady/solve-algebra.h"
#include "solve/steady/solve-linear.h"

/* The times in a slow period at which the drive is read. */
#define SMOOTH_TIMES 10
#define ABRUPT_TIMES 14400

/* Adds to @b, by row and then by mode, the part of the drive that goes with exp(iωt). */
static void
find_drive(const SolveSite *site, const SolveState *state, const SolveRule *rule, guint modes,
           double complex *b)
{
  const guint times = site->steady->abrupt ? ABRUPT_TIMES : SMOOTH_TIMES;
  const gsize rows = site->n + 1;
  g_autoptr(DdeMachine) machine = solve_site_machine(site, site->steady->drive, rule);
  const SolveSampling sampling = {rule, machine};
  g_autofree double *parts = g_new0(double, 2 * rows * rule->count + modes);
  double *series = parts + 2 * rows * rule->count;

  solve_site_sample(site, sampling, state->series, solve_level_modes(state->level));
  for (guint k = 0; k < times; k++) {
    const double angle = 2 * G_PI * (k + 0.5) / times;
    const double wave[] = {2 * cos(angle) / times, -2 * sin(angle) / times};

    dde_machine_fill(machine, machine->program->layout.inputs, angle / site->slow);
    dde_machine_run(machine, DDE_STAGE_STATE);
    for (gsize part = 0; part < 2 * rows; part++) {
      const double *values = solve_sampling_output(sampling, part / 2);

      for (gsize q = 0; q < rule->count; q++)
        parts[part * rule->count + q] += wave[part % 2] * values[q];
    }
  }
  for (gsize part = 0; part < 2 * rows; part++) {
    solve_rule_project(rule, parts + part * rule->count, modes, series);
    for (gsize m = 0; m < modes; m++)
      b[part / 2 * modes + m] += part % 2 ? I * series[m] : series[m];
  }
}

/* The watched column's mode that turns with ω. Where ω is a multiple of Ω/2, as it may be by
 * chance, a harmonic of the mirror image would add to it with a phase of its own; that is left out.
 */
static double complex
respond(SolveSite *site, const SolveState *state, guint level)
{
  const SolveSteady *steady = site->steady;
  const SolveSampling sampling = solve_state_sample(site, state, level);
  g_autoptr(SolveLinear) linear = solve_linear_new(site, sampling, level);
  const gsize n = site->n, order = linear->order, modes = linear->modes;
  g_autofree double complex *matrix = g_new0(double complex, (order + 2) * order + modes);
  g_autofree int *pivots = g_new(int, order);
  double complex *z = matrix + order * order, *b = z + order;

  find_drive(site, state, sampling.rule, modes, b);
  for (gsize k = 0; k < order; k++)
    z[k] = b[k % n * modes + k / n];
  solve_linear_fill_at(linear, I * site->slow, matrix);
  if (!solve_factor_complex(matrix, order, pivots))
    return INFINITY;
  solve_factored_complex(matrix, order, pivots, z);

  double complex response = b[order];
  for (guint e = steady->n_entries; e < steady->n_entries + steady->n_watched_entries; e++) {
    const SolveRead read = steady->entries[e].read;

    for (gsize l = 0; l < modes; l++)
      response += solve_linear_block(linear, e)[l * modes] * z[l * n + read.variable] *
                  cexp(-I * site->slow * site->delays[read.delay]);
  }
  return response;
}

const char *
solve_response(SolveSite *site, const SolveState *state, double *amplitude, double *error)
{
  const double tol = MAX(site->tol, site->sharp || state->corners ? 1e-7 : 0);
  double complex last = NAN;

  if (!(site->slow > 0 && isfinite(site->slow)))
    return _("The linear response needs a slow frequency ω above 0.");
  *error = INFINITY;
  for (guint level = site->first_level;
       level < SOLVE_N_LEVELS && site->n * solve_level_modes(level) <= SOLVE_MAX_ORDER; level++) {
    const double complex response = respond(site, state, level);

    *amplitude = cabs(response);
    *error = level == 0 || cabs(response - last) <= 100 * tol * *amplitude + 1e-14
                 ? 0
                 : cabs(response - last) / *amplitude;
    last = response;
    if (*error == 0)
      break;
  }
  return isfinite(*amplitude) && *error < 1e-2
             ? NULL
             : _("The linear response has no finite value with these values.");
}
