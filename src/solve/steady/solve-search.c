#include "solve/steady/solve-search.h"

#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "solve/steady/solve-reduce.h"
#include "solve/steady/solve-terms.h"

#define SAME_STATE 1e-4
#define SEEDS 24
#define SEEDS_PER_VARIABLE 8
#define MAX_WORK 3e7 /* the seeds times the cube of the order */
#define LEAST_SEEDS 4
#define COARSE_LEVEL 3
#define WILD 10
#define FAR 1e9 /* times the typical size: there f has only run out of digits */

typedef struct {
  SolveSite *site;
  guint level;
  GPtrArray *states;
  GPtrArray *met; /* every solution at `level`, whatever came of it */
  const char *why;
  const SolveState *calm; /* state 0, if the forcing is far faster than the system there */
} Search;

static const SolveNewton plain = {.patience = 25}, damped = {.patience = 25, .damped = TRUE};

static gboolean
is_among(const SolveSite *site, const SolveState *state, const GPtrArray *states)
{
  for (guint k = 0; k < states->len; k++) {
    const SolveState *other = states->pdata[k];

    if (solve_state_distance(site, state, other) < SAME_STATE ||
        (state->singular && other->singular))
      return TRUE;
  }
  return FALSE;
}

/* Brings angles within half a turn of the start. FALSE for a state at infinity. */
static gboolean
bring_home(const SolveSite *site, SolveState *state)
{
  for (guint i = 0; i < site->n; i++) {
    const double start = site->start[site->steady->variables[i]];

    if (site->angles[i])
      state->series[i] -= 2 * G_PI * ceil((state->series[i] - start) / (2 * G_PI) - 0.5 - 1e-9);
    if (fabs(state->series[i]) > FAR * MAX(site->typical[i], 1))
      return FALSE;
  }
  return TRUE;
}

/* A stiffening spring resonates with any frequency, at an amplitude that no run from the model's
 * scales comes near. */
static gboolean
is_wild(const Search *search, const SolveState *state)
{
  SolveSite *site = search->site;
  gboolean large = FALSE;

  for (guint i = 0; search->calm && i < site->n; i++)
    large |= solve_state_swing(site, state, i) > WILD * (solve_state_swing(site, search->calm, i) +
                                                         fabs(state->series[i]) + site->typical[i]);

  g_autoptr(GArray) bounds =
      large ? solve_reduce_roughly(site, solve_state_sample(site, state, 0)) : NULL;
  return large && !solve_terms_bound(bounds, site->n, 0, site->omega / 2);
}

static void
try_seed(Search *search, SolveState *seed, gboolean damp)
{
  SolveSite *site = search->site;
  g_autoptr(SolveState) state = seed;

  if (search->states->len >= SOLVE_MAX_STATES ||
      !solve_newton(
          site, state,
          &(SolveNewton){.patience = 10,
                         .damped = damp,
                         .ripple_first = state->series[site->n * (state->level > 0)] == 0}) ||
      !bring_home(site, state) || is_wild(search, state) || is_among(site, state, search->met))
    return;
  g_ptr_array_add(search->met, solve_state_copy(site, state));

  const char *why = solve_newton_resolve(site, state, &plain);
  search->why = why ? why : search->why;
  if (!why && bring_home(site, state) && !is_among(site, state, search->states))
    g_ptr_array_add(search->states, g_steal_pointer(&state));
}

/* About the start and about 0, on several scales. Where the forcing is no faster than the system,
 * states may differ in their swing alone. */
static SolveState *
scatter(const Search *search, guint index)
{
  static const double scales[] = {1, 4, 0.3, 2, 16, 100, 0.02};
  const SolveSite *site = search->site;
  SolveState *seed = solve_state_new(site, search->level, NULL);
  const guint count = site->n * (search->level > 0 && !search->calm && index % 4 == 3 ? 3 : 1);
  const double scale = scales[index % G_N_ELEMENTS(scales)];

  for (guint k = 0, i = 0; k < count; k++, i = i + 1 < site->n ? i + 1 : 0) {
    const double u = 2 * base_spread((guint64) (index + 1) * (index + 7 + 2 * k) * (k + 1)) - 1;
    const double unit = index % 5 == 4 ? 1 : site->typical[i];

    if (k < site->n && site->angles[i])
      seed->series[k] += G_PI * u;
    else if (k < site->n && index % 3 == 1)
      seed->series[k] = copysign(scale * unit * u, seed->series[k]);
    else
      seed->series[k] = (index % 3 == 0 ? seed->series[k] : 0) + scale * unit * u;
  }
  return seed;
}

static SolveState *
coarsened(const Search *search, SolveState *state)
{
  solve_state_set_level(search->site, state, search->level);
  return state;
}

static void
look_about(Search *search, const SolveState *state)
{
  const SolveSite *site = search->site;

  for (guint k = 0; k < 8; k++) {
    SolveState *seed = coarsened(search, solve_state_copy(site, state));

    for (guint i = 0; i < site->n; i++)
      seed->series[i] += (k % 2 ? -1 : 1) * (k < 4 ? 0.4 : 0.1) *
                         (base_spread(i + 5 * (k / 2)) - 0.3) *
                         (fabs(state->series[i]) + site->typical[i]);
    try_seed(search, seed, FALSE);
  }
}

static void
explore(Search *search, const GPtrArray *near)
{
  const SolveSite *site = search->site;
  const double order = site->n * solve_level_modes(search->level);
  const guint seeds = (guint) CLAMP(MAX_WORK / (order * order * order), LEAST_SEEDS,
                                    SEEDS + SEEDS_PER_VARIABLE * site->n);
  g_autofree double *zeros = g_new0(double, site->n);
  guint left = seeds;

  try_seed(search, solve_state_new(site, search->level, zeros), FALSE);
  for (guint k = 0; k < seeds; k++)
    try_seed(search, scatter(search, k), k % 2);
  for (guint k = 0; near && k < near->len; k++)
    look_about(search, near->pdata[k]);

  /* A saddle lies between two states, and a symmetry gives the mirror image of one. */
  for (guint a = 0; a < search->states->len; a++) {
    for (guint b = 0; b < a && left > 0; b++, left--) {
      static const double shares[] = {0.5, -1, 2};

      for (gsize k = 0; k < G_N_ELEMENTS(shares); k++)
        try_seed(search,
                 coarsened(search, solve_state_mix(site, search->states->pdata[a],
                                                   search->states->pdata[b], shares[k])),
                 FALSE);
    }
  }
}

static SolveState *
reach_from_start(SolveSite *site, const char **why)
{
  for (guint attempt = 0; attempt < (site->steady->forced ? 3 : 2); attempt++) {
    const guint level = MIN(site->first_level + (attempt < 2 ? 0 : 3), SOLVE_N_LEVELS - 1);
    g_autoptr(SolveState) state = solve_state_new(site, level, NULL);
    const char *fault = solve_newton_resolve(site, state, attempt == 0 ? &plain : &damped);

    *why = *why ? *why : fault;
    if (!fault && bring_home(site, state))
      return g_steal_pointer(&state);
  }
  return NULL;
}

static int
by_means(gconstpointer a, gconstpointer b, gpointer data)
{
  const SolveSite *site = data;
  const SolveState *x = *(SolveState *const *) a, *y = *(SolveState *const *) b;

  for (guint k = 0; k < site->n * solve_level_modes(MIN(x->level, y->level)); k++)
    if (fabs(x->series[k] - y->series[k]) >
        1e-7 * (fabs(x->series[k]) + site->typical[k % site->n]))
      return x->series[k] < y->series[k] ? -1 : 1;
  return 0;
}

static void
put_nearest_first(const SolveSite *site, GPtrArray *states)
{
  g_autoptr(SolveState) start = solve_state_new(site, 0, NULL);

  for (guint k = 1; k < states->len; k++)
    if (solve_state_distance(site, start, states->pdata[k]) <
        solve_state_distance(site, start, states->pdata[0]))
      g_ptr_array_insert(states, 0, g_ptr_array_steal_index(states, k));
}

/* Takes @first, which may be NULL. */
static GPtrArray *
search_beyond(SolveSite *site, SolveState *first, const GPtrArray *near, const char **why)
{
  GPtrArray *states = g_ptr_array_new_with_free_func((GDestroyNotify) solve_state_free);
  g_autoptr(GPtrArray) met = g_ptr_array_new_with_free_func((GDestroyNotify) solve_state_free);
  const guint level =
      site->steady->forced ? MIN(first ? first->level : G_MAXUINT, COARSE_LEVEL) : 0;
  Search search = {site, MAX(level, site->first_level), states, met, *why, NULL};

  if (first) {
    g_autoptr(GArray) bounds = solve_reduce_roughly(site, solve_state_sample(site, first, 0));

    search.calm = solve_reduce_is_fast(site, bounds) ? first : NULL;
    g_ptr_array_add(states, first);
  }
  explore(&search, near);
  if (!first)
    put_nearest_first(site, states);
  if (states->len > 1)
    g_qsort_with_data(states->pdata + 1, (int) states->len - 1, sizeof(gpointer), by_means, site);
  *why = states->len > 0 ? NULL : search.why ? search.why : solve_newton_fails();
  return states;
}

SolveState *
solve_search_first(SolveSite *site, const char **why)
{
  if ((*why = solve_site_check(site)))
    return NULL;

  SolveState *first = reach_from_start(site, why);
  if (first) {
    *why = NULL;
    return first;
  }

  g_autoptr(GPtrArray) states = search_beyond(site, NULL, NULL, why);
  return states->len > 0 ? g_ptr_array_steal_index(states, 0) : NULL;
}

GPtrArray *
solve_search_all(SolveSite *site, const GPtrArray *near, const char **why)
{
  if ((*why = solve_site_check(site)))
    return g_ptr_array_new();
  return search_beyond(site, reach_from_start(site, why), near, why);
}
