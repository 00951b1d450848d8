/* States are searched for at a few stops, and beside each branch point. Any that no branch holds
 * yet starts another. */
#include "solve/steady/solve-diagram.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>

#include "base/base-number.h"
#include "solve/steady/solve-bifurcation.h"
#include "solve/steady/solve-search.h"

#define GAPS 64 /* between the stops that every diagram has */
#define DRAFT_GAPS 16
#define SEARCH_GAPS 8
#define DRAFT_SEARCH_GAPS 2
#define MAX_BRANCHES 24
/* Where Ωτ changes by more, the harmonics spin too fast for a chord to say anything of them. */
#define MAX_SPIN 20

static double
value_at(const SolveRange *range, double low, double high, double share)
{
  return range->log ? low * pow(high / low, share) : low + share * (high - low);
}

static guint
first_from(const double *sorted, guint count, double value)
{
  guint k = 0;

  while (k + 1 < count && sorted[k] < value)
    k++;
  return k;
}

/* The values, and enough between them. Sets which of the stops are @listed. */
static void
lay_stops(SolveDiagram *diagram, const SolveRange *range, GArray *listed)
{
  g_autofree double *sorted = g_memdup2(range->values, range->count * sizeof *sorted);
  GArray *stops = g_array_new(FALSE, FALSE, sizeof(double));
  const guint gaps = range->draft ? DRAFT_GAPS : GAPS;
  guint next = 1;

  qsort(sorted, range->count, sizeof *sorted, base_compare_doubles);

  const double low = sorted[0], high = sorted[range->count - 1];
  for (guint k = 0; k < range->count; k++) {
    if (k > 0 && (sorted[k] == sorted[k - 1] || (range->draft && sorted[k] < high)))
      continue;
    for (; k > 0 && value_at(range, low, high, (next + 0.5) / gaps) < sorted[k]; next++) {
      if (value_at(range, low, high, (next - 0.5) / gaps) >
              g_array_index(stops, double, stops->len - 1) &&
          next % 2 == 0) {
        g_array_append_vals(stops, &(double){value_at(range, low, high, (double) next / gaps)}, 1);
        g_array_append_vals(listed, &(gboolean){FALSE}, 1);
      }
    }
    g_array_append_val(stops, sorted[k]);
    g_array_append_vals(listed, &(gboolean){TRUE}, 1);
  }
  diagram->n_stops = stops->len;
  diagram->stops = (double *) g_array_free(stops, FALSE);
  diagram->step = 1.0 / gaps;
}

static void
search_at(SolveDiagram *diagram, guint stop, const GPtrArray *near, GPtrArray *seeds)
{
  SolveSite *site = diagram->site;
  const char *why = solve_site_move(site, &diagram->stops[stop]);
  g_autoptr(GPtrArray) states = why ? NULL : solve_search_all(site, near, &why);

  if (why && why != solve_newton_fails())
    solve_diagram_note(diagram, why, diagram->stops[stop]);
  while (states && states->len > 0) {
    SolveState *state = g_ptr_array_steal_index(states, 0);

    for (guint i = 0; i < site->n; i++)
      diagram->sizes[i] =
          fmax(diagram->sizes[i], fmax(0.05 * site->typical[i],
                                       fabs(state->series[i]) + solve_state_swing(site, state, i)));
    g_ptr_array_add(seeds, solve_station_new(diagram->stops[stop], state, (int) stop));
  }
}

static double
measure_spin(SolveDiagram *diagram)
{
  SolveSite *site = diagram->site;
  g_autofree double *phases = g_new0(double, site->steady->n_delays);
  double spin = 0;

  for (guint end = 0; end < 2; end++) {
    solve_site_move(site, &diagram->stops[end ? diagram->n_stops - 1 : 0]);
    for (guint d = 0; d < site->steady->n_delays; d++) {
      phases[d] = site->omega * site->delays[d] - phases[d];
      spin = end ? fmax(spin, fabs(phases[d])) : 0;
    }
  }
  return spin;
}

static void
look_beside_branch_points(SolveDiagram *diagram, const GPtrArray *branch, gboolean *searched,
                          GPtrArray *seeds)
{
  for (guint k = 0; k < branch->len; k++) {
    const SolveStation *station = branch->pdata[k];
    const guint above = first_from(diagram->stops, diagram->n_stops, station->value);

    for (guint side = 0; side < 2 && station->bifurcation == SOLVE_BIFURCATION_BRANCH; side++) {
      const guint stop = side ? MIN(above + 1, diagram->n_stops - 1) : MAX(above, 2) - 2;

      if (!searched[stop])
        search_at(diagram, stop, &(GPtrArray){(gpointer *) &station->state, 1}, seeds);
      searched[stop] = TRUE;
    }
  }
}

SolveDiagram *
solve_diagram_new(SolveSite *site, const SolveRange *range)
{
  SolveDiagram *diagram = g_new0(SolveDiagram, 1);
  g_autoptr(GArray) listed = g_array_new(FALSE, FALSE, sizeof(gboolean));
  g_autoptr(GPtrArray) seeds = g_ptr_array_new_with_free_func((GDestroyNotify) solve_station_free);
  const guint gaps = range->draft ? DRAFT_SEARCH_GAPS : SEARCH_GAPS;

  diagram->site = site;
  diagram->log = range->log;
  diagram->sizes = g_new0(double, site->n);
  diagram->branches = g_ptr_array_new_with_free_func((GDestroyNotify) g_ptr_array_unref);
  lay_stops(diagram, range, listed);
  diagram->modes = measure_spin(diagram) > MAX_SPIN ? 1 : G_MAXUINT16;

  const guint last = diagram->n_stops - 1,
              first = first_from(diagram->stops, last + 1, range->values[0]);
  g_autofree gboolean *searched = g_new0(gboolean, last + 1);
  for (guint k = 0; k <= gaps + 1 && solve_monitor_step(range->monitor, 0.2 * k / gaps); k++) {
    const guint along = k == 0 ? 0 : (guint) ((guint64) (k - 1) * last / gaps);
    const guint stop = k == 0 ? first : first == last ? last - along : along;

    if (!searched[stop])
      search_at(diagram, stop, NULL, seeds);
    searched[stop] = TRUE;
  }
  while (seeds->len > 0 &&
         solve_monitor_step(range->monitor, 1 - 0.75 / (1 + diagram->branches->len))) {
    g_autoptr(SolveStation) seed = g_ptr_array_steal_index(seeds, 0);

    if (solve_diagram_holds(diagram, seed))
      continue;
    if (diagram->branches->len == MAX_BRANCHES) {
      solve_diagram_note(diagram, _("There are more branches than are shown."), seed->value);
      break;
    }

    const char *why = diagram->why;
    GPtrArray *branch = solve_branch_follow(diagram, g_steal_pointer(&seed));

    /* A seed on a fold leads nowhere, and its branch is found from another. */
    if (branch->len == 1 && last > 0 && ((SolveStation *) branch->pdata[0])->state->singular) {
      diagram->why = why;
      g_ptr_array_unref(branch);
      continue;
    }
    solve_bifurcations_find(diagram, branch, range->draft);
    g_ptr_array_add(diagram->branches, branch);
    if (!range->draft)
      look_beside_branch_points(diagram, branch, searched, seeds);
  }
  for (guint b = 0; b < diagram->branches->len; b++) {
    const GPtrArray *branch = diagram->branches->pdata[b];

    for (guint k = 0; k < branch->len; k++) {
      SolveStation *station = branch->pdata[k];

      if (station->stop >= 0 && !g_array_index(listed, gboolean, station->stop))
        station->stop = -1;
    }
  }
  return diagram;
}

void
solve_diagram_free(SolveDiagram *diagram)
{
  g_ptr_array_unref(diagram->branches);
  g_free(diagram->sizes);
  g_free((gpointer) diagram->stops);
  g_free(diagram);
}
