#include "solve/steady/solve-site.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "solve/problem/solve-problem-private.h"

#define TURN (2 * G_PI)
#define TURN_LONG 6.28318530717958647692528676655900577L
#define MAX_CUTS 256
/* A time by which all that settles has, and another. */
#define LATE 1e30
#define EARLIER 1e15

typedef struct SolveBench {
  SolveRule *rule;
  DdeMachine *machine;
  GArray *cuts;
  gboolean loaded; /* with the site's present values */
} Bench;

static void
clear_bench(Bench *bench)
{
  g_clear_pointer(&bench->rule, solve_rule_free);
  g_clear_pointer(&bench->machine, dde_machine_free);
  g_clear_pointer(&bench->cuts, g_array_unref);
}

SolveSite *
solve_site_new(const SolveSteady *steady, double tol, GCancellable *cancellable)
{
  SolveSite *site = g_new0(SolveSite, 1);

  site->steady = solve_steady_ref(steady);
  site->n = steady->n;
  site->tol = tol;
  site->cancellable = cancellable;
  site->delays = g_new0(double, steady->n_delays);
  site->turns = g_malloc0_n(steady->n_delays, sizeof *site->turns);
  site->start = g_new0(double, steady->setup->model->n_variables);
  site->typical = g_new0(double, steady->n);
  site->angles = g_new0(gboolean, steady->n);
  site->cuts = g_array_new(FALSE, FALSE, sizeof(double));
  site->benches = g_new0(Bench, SOLVE_N_LEVELS);
  site->facts = dde_machine_new(steady->facts, 1);
  return site;
}

void
solve_site_free(SolveSite *site)
{
  for (guint level = 0; level < SOLVE_N_LEVELS; level++)
    clear_bench(&site->benches[level]);
  dde_machine_free(site->facts);
  g_free(site->benches);
  g_array_unref(site->cuts);
  g_free(site->angles);
  g_free(site->typical);
  g_free(site->start);
  g_free(site->turns);
  g_free(site->delays);
  solve_steady_unref((SolveSteady *) site->steady);
  g_free(site);
}

static void
load_params(const SolveSite *site, DdeMachine *machine)
{
  for (guint i = 0; i < site->steady->n_open; i++)
    dde_machine_fill(machine, machine->program->layout.params + i, site->values[i]);
}

static double
fact(const SolveSite *site, guint index)
{
  return *dde_machine_lanes(site->facts, site->facts->program->layout.outputs + index);
}

static const char *
find_cuts(SolveSite *site)
{
  const SolveSteady *steady = site->steady;
  g_autoptr(DdeSetup) setup = dde_setup_ref(steady->bare);

  for (guint i = 0; i < steady->n_open; i++)
    dde_setup_replace(&setup, dde_setup_with_value(setup, steady->open[i], site->values[i]));

  g_autoptr(SolveProblem) problem = solve_problem_new(setup, NULL);
  const SolveBound *bound = problem && !problem->not_periodic ? solve_bound(problem) : NULL;
  const double written = bound ? TURN / bound->shortest_wave : 1;
  guint level = 1;

  while (level < SOLVE_N_LEVELS && solve_level_harmonics(level) < written + 0.5)
    level++;
  if (level + 1 >= SOLVE_N_LEVELS || (bound && bound->cuts->len > MAX_CUTS))
    return _("The forcing has too much detail within one period for its steady states to be "
             "found.");
  site->first_level = level;
  site->sharp = FALSE;
  g_array_set_size(site->cuts, 0);
  for (guint c = 0; bound && c < bound->cuts->len; c++) {
    const SolveCut *cut = &g_array_index(bound->cuts, SolveCut, c);

    g_array_append_val(site->cuts, cut->phase);
    site->sharp |= cut->sharp;
  }
  return NULL;
}

const char *
solve_site_move(SolveSite *site, const double *values)
{
  const SolveSteady *steady = site->steady;
  const guint n_variables = steady->setup->model->n_variables;
  double largest = 0;

  for (guint i = 0; i < steady->n_open; i++)
    site->values[i] = values[i];
  for (guint level = 0; level < SOLVE_N_LEVELS; level++)
    site->benches[level].loaded = FALSE;
  load_params(site, site->facts);
  dde_machine_run_from(site->facts, DDE_STAGE_PARAM);

  site->omega = fact(site, SOLVE_FACT_OMEGA);
  site->slow = fabs(fact(site, SOLVE_FACT_SLOW));
  if (steady->forced && !(site->omega > 0 && isfinite(site->omega) && isfinite(TURN / site->omega)))
    return _("A steady state under forcing needs a frequency Ω above 0.");
  for (guint d = 0; d < steady->n_delays; d++) {
    site->delays[d] = fact(site, SOLVE_FACT_DELAYS + d);
    if (!(site->delays[d] >= 0 && isfinite(site->delays[d])))
      return _("A delay must be a finite number, 0 or more.");

    const double angle = (double) fmodl((long double) site->omega * site->delays[d], TURN_LONG);
    site->turns[d][0] = cos(angle);
    site->turns[d][1] = sin(angle);
  }
  for (guint v = 0; v < n_variables; v++) {
    site->start[v] = fact(site, SOLVE_FACT_DELAYS + steady->n_delays + v);
    if (!isfinite(site->start[v]))
      return _("A variable has no finite value at t = 0. Check its history.");
  }
  for (guint i = 0; i < site->n; i++)
    largest = MAX(largest, fabs(site->start[steady->variables[i]]));
  for (guint i = 0; i < site->n; i++) {
    const double own = fabs(site->start[steady->variables[i]]);

    site->typical[i] = own > 0 ? own : largest > 0 ? largest : 1;
  }
  return steady->forced && (site->first_level == 0 || steady->reshapes) ? find_cuts(site) : NULL;
}

static void
load(const SolveSite *site, DdeMachine *machine, const SolveRule *rule)
{
  const DdeLayout *layout = &machine->program->layout;

  load_params(site, machine);
  dde_machine_fill(machine, layout->time, LATE);
  memcpy(dde_machine_lanes(machine, layout->phase), rule->theta, rule->count * sizeof(double));
  for (DdeStage stage = DDE_STAGE_PARAM; stage < DDE_STAGE_STATE; stage++)
    dde_machine_run(machine, stage);
}

DdeMachine *
solve_site_machine(const SolveSite *site, const DdeProgram *program, const SolveRule *rule)
{
  DdeMachine *machine = dde_machine_new(program, rule->count);

  load(site, machine, rule);
  return machine;
}

SolveSampling
solve_site_sampling(SolveSite *site, guint level, const GArray *corners)
{
  Bench *bench = &site->benches[level];
  g_autoptr(GArray) cuts = corners ? g_array_copy(site->cuts) : g_array_ref(site->cuts);

  if (corners)
    g_array_sort(g_array_append_vals(cuts, corners->data, corners->len), base_compare_doubles);
  if (!bench->rule || bench->cuts->len != cuts->len ||
      (cuts->len > 0 && memcmp(bench->cuts->data, cuts->data, cuts->len * sizeof(double)) != 0)) {
    clear_bench(bench);
    bench->cuts = g_array_copy(cuts);
    bench->rule = solve_rule_new(level, cuts);
    bench->machine = solve_site_machine(site, site->steady->field, bench->rule);
  } else if (!bench->loaded) {
    load(site, bench->machine, bench->rule);
  }
  bench->loaded = TRUE;
  return (SolveSampling){bench->rule, bench->machine};
}

void
solve_site_sample(const SolveSite *site, SolveSampling sampling, const double *series, guint modes)
{
  const SolveSteady *steady = site->steady;
  const DdeLayout *layout = &sampling.machine->program->layout;

  for (guint k = 0; k < site->n + steady->n_reads; k++) {
    const SolveRead read = k < site->n ? (SolveRead){k, 0} : steady->reads[k - site->n];
    const guint place = k < site->n ? layout->states + k : layout->delayed + k - site->n;

    solve_rule_read(sampling.rule, series + read.variable, site->n, modes, site->turns[read.delay],
                    dde_machine_lanes(sampling.machine, place));
  }
  dde_machine_run(sampling.machine, DDE_STAGE_STATE);
}

/* Each lane has a state of its own near the start, in which variable @turned is a turn ahead. */
static void
try_field(const SolveSite *site, DdeMachine *machine, double t, double ahead, guint turned,
          double *results)
{
  const SolveSteady *steady = site->steady;
  const DdeLayout *layout = &machine->program->layout;

  load_params(site, machine);
  dde_machine_fill(machine, layout->time, t);
  for (guint q = 0; q < DDE_WIDE; q++) {
    dde_machine_lanes(machine, layout->phase)[q] = TURN * base_spread(q) + ahead;
    for (guint k = 0; k < site->n + steady->n_reads; k++) {
      const guint i = k < site->n ? k : steady->reads[k - site->n].variable;
      const guint place = k < site->n ? layout->states + k : layout->delayed + k - site->n;

      dde_machine_lanes(machine, place)[q] = site->start[steady->variables[i]] +
                                             site->typical[i] * base_spread(q + 11 * (k + 1)) / 4 +
                                             TURN * (i == turned);
    }
  }
  dde_machine_run_from(machine, DDE_STAGE_PARAM);
  memcpy(results, dde_machine_lanes(machine, layout->outputs),
         2 * (gsize) site->n * DDE_WIDE * sizeof *results);
}

static gboolean
agree(const SolveSite *site, const double *a, const double *b)
{
  for (gsize row = 0; row < 2 * (gsize) site->n; row++, a += DDE_WIDE, b += DDE_WIDE) {
    double size = 1e-3 * site->typical[row % site->n];

    for (guint q = 0; q < DDE_WIDE; q++)
      size = fmax(size, fabs(a[q]));
    for (guint q = 0; q < DDE_WIDE; q++)
      if (isfinite(a[q]) != isfinite(b[q]) || fabs(a[q] - b[q]) > 1e-9 * size)
        return FALSE;
  }
  return TRUE;
}

const char *
solve_site_check(SolveSite *site)
{
  const SolveSteady *steady = site->steady;
  const gsize count = 2 * (gsize) site->n * DDE_WIDE;
  g_autoptr(DdeMachine) machine = dde_machine_new(steady->field, DDE_WIDE);
  g_autofree double *first = g_new(double, 2 * count);
  double *other = first + count;

  try_field(site, machine, LATE, 0, site->n, first);
  try_field(site, machine, EARLIER, 0, site->n, other);
  if (!agree(site, first, other))
    return _("The equations go on changing with t, so they have no steady state.");
  try_field(site, machine, LATE, TURN, site->n, other);
  if (!agree(site, first, other))
    return _("The equations are not 2π-periodic in Ωt, so no solution repeats with the period "
             "2π/Ω. If they repeat at another frequency, name it on a “fast” line.");

  for (guint i = 0; i < site->n; i++) {
    double slope = 0;

    try_field(site, machine, LATE, 0, i, other);
    /* A sigmoid that is flat out there is no angle. */
    for (guint e = 0; e < steady->n_entries; e++)
      for (guint q = 0; steady->entries[e].read.variable == i && q < DDE_WIDE; q++)
        slope = fmax(slope, fabs(solve_sampling_entry(site, (SolveSampling){NULL, machine}, e)[q]));
    site->angles[i] = slope > 1e-6 && site->typical[i] < 1e6 && agree(site, first, other);
  }
  return NULL;
}
