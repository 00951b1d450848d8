#include "solve/steady/solve-force.h"

#include <math.h>

#include "solve/steady/solve-newton.h"

/* The entry c of an equation x′ = c·v + forcing, or -1. */
static int
find_velocity(const SolveSteady *steady, guint position)
{
  int found = -1;

  for (guint e = 0; e < steady->n_entries; e++) {
    const SolveEntry *entry = &steady->entries[e];

    if (entry->row != position)
      continue;
    if (entry->read.variable == position || entry->read.delay > 0 || !entry->fixed)
      return -1;
    found = (int) e;
  }
  return found;
}

int
solve_force_position(const SolveSteady *steady)
{
  for (guint i = 0; steady->n == 2 && i < 2; i++)
    if (find_velocity(steady, i) >= 0)
      return (int) i;
  return steady->n == 1 ? 0 : -1;
}

void
solve_force(SolveSite *site, const double *x, guint count, double *force)
{
  const guint position = (guint) MAX(solve_force_position(site->steady), 0);
  const int velocity = site->n == 2 ? find_velocity(site->steady, position) : -1;
  const double normal[] = {position == 0, position == 1};
  g_autoptr(SolveState) state = NULL;

  for (guint k = 0; k < count; k++) {
    SolveBorder border = {normal, site->n, .row = site->n - 1 - position};

    state = state ? state : solve_state_new(site, site->first_level, NULL);
    state->series[position] = x[k];
    force[k] = NAN;
    if (solve_newton_resolve(site, state, &(SolveNewton){.patience = 5, .border = &border}))
      g_clear_pointer(&state, solve_state_free);
    else
      force[k] = border.value *
                 (velocity < 0
                      ? 1
                      : *solve_sampling_entry(site, solve_state_sample(site, state, 0), velocity));
  }
}
