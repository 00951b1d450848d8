/* A member's record from the adaptive solvers, taken as the run goes by. */
#include <math.h>

#include "solve/curve/solve-output.h"
#include "solve/lanes/solve-lanes-private.h"
#include "solve/solve-auto.h"
#include "solve/twoscale/solve-windows.h"

/* A sweep has many points, so each gets a sixth of the effort of a run on its own. */
#define EFFORT (SOLVE_DEFAULT_EFFORT / 6)
/* A window may turn several times. */
#define TURNING_PARTS 8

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

  for (guint row = 0; row < n && family->watch.extremes; row++) {
    double *low = &record->low[window * n_rows + row], *high = &record->high[window * n_rows + row];
    double least = NAN, most = NAN;

    if (!family->watch.roughly)
      solve_curve_extremes(run, family->first_watched + row, from, to, low, high);
    else if (from < to)
      solve_curve_envelope(run, family->first_watched + row, from, to, 1, &least, &most);
    *low = fmin(*low, least);
    *high = fmax(*high, most);
  }
  if (n < n_rows)
    solve_curve_integrate(run, family->first_watched, from, to,
                          solve_family_wave(family, self->member), sums);
  for (guint edge = window + 1; edge <= family->watch.n_windows; edge++)
    for (guint k = 0; k < G_N_ELEMENTS(sums) && n + k < n_rows; k++)
      record->edges[edge * n_rows + n + k] += sums[k];
}

static void
see_strobes(const Single *self, const SolveCurve *run, double to, SolveSamples *samples)
{
  const SolveMember *member = self->member;
  const guint room = self->family->watch.n_samples, variable = self->family->first_watched;
  /* At a high Ω, the rounding of a time would show in its phase. */
  const gboolean by_phase = run->method == SOLVE_METHOD_TWOSCALE &&
                            member->strobe == run->problem->period &&
                            variable < self->family->dimension;

  for (;;) {
    const double t = solve_strobe_time(member->strobe, member->edges, room, (guint) samples->count);

    if (t > to * (1 + 1e-12))
      break;
    solve_samples_add(samples, room,
                      by_phase ? solve_windows_at_phase(run, variable, MIN(t, to), 0)
                               : solve_curve_value(run, variable, MIN(t, to)));
  }
}

static void
follow_stretch(const Single *self, const SolveCurve *run, double from, double to,
               SolveSamples *samples)
{
  const guint room = self->family->watch.n_samples, variable = self->family->first_watched;
  const double first = solve_curve_value(run, variable, from);
  const double last = solve_curve_value(run, variable, to);
  double low = first, high = first;

  solve_curve_extremes(run, variable, from, to, &low, &high);

  const gboolean top = high > MAX(first, last), bottom = low < MIN(first, last);
  const double turns[] = {first, top && last < first ? high : first, bottom ? low : last,
                          top && last >= first ? high : last};

  for (gsize k = 0; k < G_N_ELEMENTS(turns); k++)
    if (k == 0 || (turns[k] != first && turns[k] != last))
      solve_samples_follow(samples, room, turns[k]);
  solve_samples_follow(samples, room, last);
}

static void
see_maxima(const Single *self, const SolveCurve *run, double from, double to, SolveSamples *samples)
{
  const guint parts = run->method == SOLVE_METHOD_DIRECT ? 1 : TURNING_PARTS;

  for (double t = MAX(from, self->member->edges[0]); t < to;) {
    const double end = MIN(solve_curve_step_end(run, t), to);

    for (guint k = 0; k < parts; k++)
      follow_stretch(self, run, t + (end - t) * k / parts,
                     k + 1 == parts ? end : t + (end - t) * (k + 1) / parts, samples);
    t = end;
  }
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
  if (record.samples && self->member->strobe > 0)
    see_strobes(self, run, to, record.samples);
  else if (record.samples)
    see_maxima(self, run, from, to, record.samples);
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
  const SolvePrelude *prelude = demand->trail ? solve_trail_prelude(demand->trail) : NULL;
  g_autoptr(SolveProblem) problem = solve_family_problem(family, member, prelude, NULL);
  SolveCurve *curve = NULL;

  if (problem) {
    const double tail =
        demand->trail ? solve_trail_tail(demand->trail, problem, demand->handover) : 0;
    const SolveOptions options = solve_options_resolve(
        problem,
        &(SolveOptions){.tol = demand->tol, .effort = EFFORT, .tail = tail, .monitor = *monitor});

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
