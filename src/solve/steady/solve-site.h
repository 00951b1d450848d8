/* The steady equations at given values of their open parameters. It belongs to one thread.
 *
 * What can fail in this folder gives a static, translated sentence, and NULL when all is well.
 */
#pragma once

#include "model/eval/dde-machine.h"
#include "solve/steady/solve-series.h"
#include "solve/steady/solve-steady.h"

typedef struct {
  const SolveSteady *steady;
  guint n;
  double tol; /* relative, for means and exponents */
  GCancellable *cancellable;

  double values[SOLVE_MAX_OPEN];
  double omega; /* or 0 */
  double slow;
  double *delays;
  double (*turns)[2]; /* the cosine and sine of Ωτ */
  double *start;      /* by the model's variable */
  double *typical;    /* a size above 0 for each of the n */
  gboolean *angles;   /* it counts only up to whole turns; set by solve_site_check() */

  guint first_level; /* holds the harmonics that are written */
  GArray *cuts;      /* double: the switches and steep parts of the forcing */
  gboolean sharp;    /* some are switches */

  struct SolveBench *benches; /* by level */
  DdeMachine *facts;
} SolveSite;

SolveSite *solve_site_new(const SolveSteady *steady, double tol, GCancellable *cancellable);
void solve_site_free(SolveSite *site);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveSite, solve_site_free)

const char *solve_site_move(SolveSite *site, const double *values);
/* After a move: whether the equations repeat with the period. */
const char *solve_site_check(SolveSite *site);

/* The equations along a series. */
typedef struct {
  const SolveRule *rule;
  DdeMachine *machine;
} SolveSampling;

/* A machine for @program that holds the parameters and the phases of @rule. */
DdeMachine *solve_site_machine(const SolveSite *site, const DdeProgram *program,
                               const SolveRule *rule);
/* The site's own sampling of `field` for @level, with @corners as further cuts. It lasts until the
 * next call for that level. */
SolveSampling solve_site_sampling(SolveSite *site, guint level, const GArray *corners);
/* Puts in the states, now and delayed, and runs the program. */
void solve_site_sample(const SolveSite *site, SolveSampling sampling, const double *series,
                       guint modes);

static inline double *
solve_sampling_output(SolveSampling sampling, guint output)
{
  return dde_machine_lanes(sampling.machine, sampling.machine->program->layout.outputs + output);
}

static inline double *
solve_sampling_entry(const SolveSite *site, SolveSampling sampling, guint entry)
{
  return solve_sampling_output(sampling, 2 * site->n + entry);
}

static inline double *
solve_sampling_guard(const SolveSite *site, SolveSampling sampling, guint guard)
{
  const SolveSteady *steady = site->steady;

  return solve_sampling_entry(site, sampling,
                              steady->n_entries + steady->n_watched_entries + guard);
}
