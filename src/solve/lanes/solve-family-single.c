/* A member's record from the adaptive solvers, taken as the run goes by. */
#include <math.h>

#include "solve/lanes/solve-lanes-private.h"
#include "solve/solve-auto.h"

/* A sweep has many points, so each gets a sixth of the effort of a run on its own. */
#define EFFORT (SOLVE_DEFAULT_EFFORT / 6)

typedef struct {
  const SolveFamily *family;
  const SolveMember *member;
  const SolveDemand *demand;
} Single;

static void
read_rows(const SolveFamily *family, const SolveCurve *run, double from, double to, double t,
          double *rows)
{
  for (guint row = 0; row < family->n_watched && t >= from && t <= to; row++)
    rows[row] = solve_curve_value(run, family->first_watched + row, t);
}

static void
see_window(const Single *self, const SolveCurve *run, double from, double to, guint window,
           const SolveRecord *record)
{
  const SolveFamily *family = self->family;
  const guint n_rows = family->n_rows, n = family->n_watched;
  double sums[2] = {0};

  for (guint row = 0; row < n && family->watch.extremes; row++)
    solve_curve_extremes(run, family->first_watched + row, from, to,
                         &record->low[window * n_rows + row], &record->high[window * n_rows + row]);
  if (n < n_rows)
    solve_curve_integrate(run, family->first_watched, from, to,
                          solve_family_wave(family, self->member), sums);
  for (guint edge = window + 1; edge <= family->watch.n_windows; edge++)
    for (guint k = 0; k < G_N_ELEMENTS(sums) && n + k < n_rows; k++)
      record->edges[edge * n_rows + n + k] += sums[k];
}

static void
see(const SolveCurve *run, double from, double to, double *data, gconstpointer user_data)
{
  const Single *self = user_data;
  const SolveFamily *family = self->family;
  const SolveRecord record = solve_family_record(family, data);
  const guint n_rows = family->n_rows, n_windows = family->watch.n_windows;
  const double *edges = self->member->edges;

  for (guint i = 0; from == 0 && i < n_windows * n_rows; i++) {
    record.low[i] = INFINITY;
    record.high[i] = -INFINITY;
  }
  for (guint probe = 0; probe < SOLVE_N_PROBES; probe++)
    read_rows(family, run, from, to, solve_probe_time(edges[n_windows], probe),
              record.probes + probe * family->dimension +
                  MIN(family->first_watched, family->dimension - 1));
  for (guint edge = 0; edge <= n_windows; edge++)
    read_rows(family, run, from, to, edges[edge], record.edges + edge * n_rows);
  for (guint window = 0; window < n_windows; window++)
    if (MAX(from, edges[window]) <= MIN(to, edges[window + 1]))
      see_window(self, run, MAX(from, edges[window]), MIN(to, edges[window + 1]), window, &record);
}

static double
distance(double *coarse, double *fine, gconstpointer data)
{
  const Single *self = data;
  return self->demand->distance(self->member, coarse, fine, self->demand->data);
}

SolveCurve *
solve_family_run_single(const SolveFamily *family, const SolveMember *member,
                        const SolveDemand *demand, const double *nudge, const SolveMonitor *monitor,
                        double *record)
{
  const SolveJudge judge = {solve_family_record_size(family), see, distance,
                            &(Single){family, member, demand}};
  g_autoptr(SolveProblem) problem = solve_family_problem(family, member, NULL);
  SolveCurve *curve = NULL;

  if (problem) {
    const SolveOptions options = solve_options_resolve(
        problem, &(SolveOptions){.tol = demand->tol, .effort = EFFORT, .monitor = *monitor});

    if (nudge)
      solve_problem_nudge(problem, nudge);
    curve = solve_auto_record(problem, &options, &judge, record, NULL);
  }
  *solve_family_record(family, record).life = curve == NULL || curve->stop >= SOLVE_STOP_FUTURE
                                                  ? NAN
                                              : curve->halted ? problem->until
                                                              : curve->end;
  return curve;
}
