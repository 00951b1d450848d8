#include "solve/direct/solve-driver.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "solve/direct/solve-corners.h"
#include "solve/direct/solve-crossing.h"
#include "solve/direct/solve-events.h"
#include "solve/direct/solve-stiffness.h"
#include "solve/problem/solve-edges.h"
#include "solve/problem/solve-poles.h"

#define MIN_STEPS 32
/* The next step aims a little below the tolerance, and is within these factors of the last. */
#define SAFETY 0.9
#define LEAST_FACTOR 0.2
#define MOST_FACTOR 5
/* Steps that fail and cannot shrink are taken all the same, so many in a row. A variable that grows
 * by this share of itself in one of them may be blowing up. */
#define MAX_FORCED 64
#define RUNAWAY 1e-5
/* Of the shortest step, in the search for an event beyond it. */
#define MAX_DOUBLINGS 12
/* A step this short, as a share of the run, may read any part of the past: its lookup jumps. */
#define SHORTEST_LEAP 1e-7
/* The calls to an integrand that count as one to f. */
#define INTEGRAND_CALLS 2
/* For how many brief steps a pole counts as near. */
#define WARY_STEPS 1000
#define LOOK_INTERVAL 128
#define DEAR_NODES 2000
#define PILOT_TRIES 4096
/* A run is given up when, over STALL_PATIENCE stretches of STALL_WINDOW steps in a row, the rest of
 * it would take more than STALL_STEPS steps that the forcing does not ask for. */
#define STALL_WINDOW 65536
#define STALL_STEPS 3e7
#define STALL_PATIENCE 12
/* Steps below this share of the run are too short, where longer ones are only too many. */
#define STALL_SHARE 1e-9

typedef struct {
  SolveEvolve evolve;
  SolveEdges *edges;
  SolveCrossing crossing;
  SolveCorners *corners; /* or NULL */
  SolveEvents *events;   /* or NULL */
  SolvePoles *poles;     /* or NULL */
  SolveStiffness stiffness;
  gboolean halted;
  gboolean dear; /* one step takes long enough to look around after each */
  const SolveOptions *options;
  double until;
  double max_step;
  double h;
  double leapt;      /* the last time from which a leap was tried; none is from 0 */
  double wary_until; /* of a pole */
  double fired;      /* the time of the last event */
  double corner;     /* the next that a lookup is known to pass */
  double shown;      /* the follower has seen the run up to here */

  SolveDense kept; /* the steps that hold the output times */
  gsize next_time;
  double wanted_from; /* none that ends before this does */

  guint64 tries;
  guint forced; /* steps in a row that were taken although they failed */
  double window_start;
  guint slow_windows; /* in a row */
} Driver;

static void
driver_clear(Driver *self)
{
  solve_evolve_clear(&self->evolve);
  solve_dense_clear(&self->kept);
  g_clear_pointer(&self->corners, solve_corners_free);
  g_clear_pointer(&self->events, solve_events_free);
  g_clear_pointer(&self->poles, solve_poles_free);
  g_clear_pointer(&self->edges, solve_edges_free);
  g_clear_pointer(&self->crossing.guard, solve_guard_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Driver, driver_clear)

static gboolean
check_size(const Driver *self, double steps, GError **error)
{
  const SolveSystem *system = self->evolve.trial.system;
  const double longest = system->n_delays > 0 ? system->delays[system->n_delays - 1] : 0;
  const double share = self->options->times ? MIN(2 * longest / self->until, 1) : 1;

  return solve_check_size(self->options, steps * share * self->kept.step_bytes,
                          steps * self->evolve.stepper->calls, error);
}

static void
keep_for_output(Driver *self)
{
  const SolveOptions *options = self->options;
  const SolveDense *past = &self->evolve.past;
  const double t = self->evolve.t;
  const gsize before = self->next_time;

  while (self->next_time < options->n_times &&
         (options->times[self->next_time] * (1 + SOLVE_EVENT_SLACK) < t || t >= self->until ||
          self->halted))
    self->next_time++;
  if (self->next_time > before || self->halted || t > self->until - options->tail)
    memcpy(solve_dense_push(&self->kept), solve_dense_step(past, past->count - 1),
           past->step_bytes);
  self->wanted_from = self->until - options->tail;
  if (self->next_time < options->n_times)
    self->wanted_from = MIN(self->wanted_from, options->times[self->next_time]);
}

static SolveStop
check_next(const SolveEvolve *evolve)
{
  return solve_check_state(evolve->trial.next, evolve->trial.dimension, evolve->trial.k,
                           evolve->stepper->stages * evolve->trial.dimension);
}

/* A variable that leaves 0 also grows by much in no time, but at a falling rate. */
static gboolean
runs_away(const SolveEvolve *evolve, guint i)
{
  const SolveTrial *trial = &evolve->trial;
  const double x = trial->x[i], next = trial->next[i];
  const double last_slope = trial->k[(evolve->stepper->stages - 1) * trial->dimension + i];

  return x != 0 && fabs(x) >= evolve->gauge.scales[i].peak && fabs(next - x) > RUNAWAY * fabs(x) &&
         fabs(last_slope / next) > fabs(trial->k[i] / x);
}

/* A step that cannot shrink further may cross a jump in f, but not a singularity. */
static SolveStop
judge_shortest_step(Driver *self, double error)
{
  const SolveEvolve *evolve = &self->evolve;
  const SolveStop stop = check_next(evolve);

  if (evolve->recall.future >= 0)
    return SOLVE_STOP_FUTURE;
  if (stop != SOLVE_STOP_DONE)
    return stop;
  if (isnan(error))
    return SOLVE_STOP_UNDEFINED;
  for (guint i = 0; i < evolve->trial.dimension && self->forced > 0; i++)
    if (runs_away(evolve, i))
      return SOLVE_STOP_BLOW_UP;
  return ++self->forced > MAX_FORCED ? SOLVE_STOP_STALLED : SOLVE_STOP_DONE;
}

/* Where the next step ends, if it would like to be @wanted long. */
static double
choose_end(Driver *self, double wanted, double shortest, gboolean *on_edge)
{
  const double t = self->evolve.t;
  double edge = solve_edges_after(self->edges, t, t + 2 * wanted);

  self->corner =
      self->corners ? solve_corners_after(self->corners, MIN(t + 2 * wanted, edge)) : INFINITY;
  edge = self->corner < edge * (1 - 32 * DBL_EPSILON) ? self->corner : edge;

  double end = MIN(MIN(t + wanted, edge), self->crossing.aim);

  end = solve_edges_stride(self->edges, t, solve_evolve_stride(&self->evolve, end), 1);
  end = MAX(end, t + shortest);
  *on_edge = edge - t <= (end - t) * (1 + 1e-9);
  return *on_edge ? edge : end == self->crossing.aim ? end : MIN(end, t + (edge - t) / 2);
}

static SolveStop
fire(Driver *self)
{
  const SolveFiring firing = solve_events_fire(self->events);

  self->fired = self->evolve.t;
  self->halted = firing.halted;
  self->h = MIN(self->h, firing.longest);
  if (firing.jumped) {
    solve_edges_echo(self->edges, self->evolve.t, TRUE);
    solve_gauge_forget(&self->evolve.gauge);
    solve_evolve_listen(&self->evolve);
  }
  return firing.stop;
}

/* Goes to the @end of the step just tried, or to the @event in it. */
static inline __attribute__((always_inline)) SolveStop
advance(Driver *self, double end, double event, gboolean on_edge, SolvePassage passage)
{
  SolveEvolve *evolve = &self->evolve;
  const gboolean fires = isfinite(event);
  SolveStop stop = SOLVE_STOP_DONE;

  if (fires)
    solve_evolve_cut(evolve, event);
  solve_evolve_accept(evolve, fires ? event : end, on_edge || fires);
  if (fires)
    stop = fire(self);

  const gboolean switched =
      solve_crossing_accept(&self->crossing, passage) || evolve->t == self->corner;

  if (!(self->corners && solve_corners_pass(self->corners)) && switched)
    solve_edges_echo(self->edges, evolve->t, FALSE);
  if (evolve->t >= self->wanted_from || (self->halted && self->options->times))
    keep_for_output(self);
  return stop;
}

/* A spike may shoot up to its threshold, or a level fall to 0, in less time than t can resolve.
 * This goes to an event that lies so close ahead, if there is one. */
static SolveStop
leap_to_event(Driver *self, double end)
{
  SolveEvolve *evolve = &self->evolve;

  self->leapt = evolve->t;
  for (int doublings = 0; doublings <= MAX_DOUBLINGS; doublings++) {
    solve_evolve_leap(evolve, end, ldexp(end - evolve->t, doublings));

    const double event = solve_events_find(self->events, end);

    if (isfinite(event))
      return advance(self, end, event, TRUE, SOLVE_PASSAGE_SMOOTH);
    solve_evolve_reject(evolve);
  }
  return SOLVE_STOP_DONE;
}

/* Near a pole even the briefest steps are judged by their motion. */
static gboolean
meets_pole(Driver *self)
{
  SolveEvolve *evolve = &self->evolve;
  const double brief = SOLVE_GAUGE_BRIEF * self->until;
  const gboolean blocked = solve_poles_block(self->poles, evolve->trial.x, evolve->trial.next);

  self->wary_until = blocked ? evolve->t + WARY_STEPS * brief : self->wary_until;
  evolve->gauge.brief = evolve->t < self->wary_until ? 0 : brief;
  return blocked;
}

static SolveStop
try_step(Driver *self)
{
  SolveEvolve *evolve = &self->evolve;
  const double t = evolve->t, shortest = 64 * DBL_EPSILON * MAX(t, 1e-6 * self->max_step);
  const double wanted = MAX(MIN(self->h, self->max_step), shortest);
  gboolean on_edge;
  const double end = choose_end(self, wanted, shortest, &on_edge), h = end - t;
  const gboolean can_shrink = h > 2 * shortest;
  double error = solve_evolve_try(evolve, end, on_edge);

  if (self->corners && can_shrink && error <= 1 && h > SHORTEST_LEAP * self->until) {
    const double leap = solve_corners_leap(self->corners, end);

    error = leap > 1 ? pow(1.5 * leap, evolve->stepper->order) : error;
  }

  if (self->poles && can_shrink && error <= 1 && meets_pole(self))
    error = pow(2, evolve->stepper->order);

  const double factor =
      isfinite(error) ? SAFETY * pow(MAX(error, 1e-10), -1.0 / evolve->stepper->order) : 0;
  const SolvePassage passage = solve_crossing_judge(&self->crossing, end, error);
  const gboolean passes =
      passage == SOLVE_PASSAGE_CROSSES || (passage == SOLVE_PASSAGE_SMOOTH && error <= 1);

  if (!passes && can_shrink) {
    if (passage == SOLVE_PASSAGE_SMOOTH)
      self->h = h * MAX(factor, LEAST_FACTOR);
    else if (error > 1) /* the switch may be a figment of a step that is far too long */
      self->h = wanted / 2;
    solve_evolve_reject(evolve);
    return SOLVE_STOP_DONE;
  }

  if (!passes && evolve->recall.future < 0 &&
      solve_stiffness_rescue(&self->stiffness, self->tries, h)) {
    solve_evolve_reject(evolve);
    return SOLVE_STOP_DONE;
  }

  if (!passes && self->events && self->leapt != t) {
    solve_evolve_reject(evolve);
    return leap_to_event(self, end);
  }

  const SolveStop stop = passes ? check_next(evolve) : judge_shortest_step(self, error);

  if (stop != SOLVE_STOP_DONE) {
    solve_evolve_reject(evolve);
    return stop;
  }

  /* A step that was cut short says nothing against a longer one. */
  if (passage == SOLVE_PASSAGE_CROSSES)
    self->h = MAX(self->h, 2 * h);
  else if (h > wanted / MOST_FACTOR || factor < MOST_FACTOR)
    self->h = h * MIN(factor, MOST_FACTOR);
  self->forced = passes ? 0 : self->forced;

  const SolveStop outcome = advance(
      self, end, self->events ? solve_events_find(self->events, end) : INFINITY, on_edge, passage);

  if (!passes)
    solve_evolve_listen(evolve);
  return outcome;
}

static guint64
count_calls(const Driver *self)
{
  return self->evolve.trial.calls + (guint64) self->evolve.algebra +
         self->evolve.recall.source.calls / INTEGRAND_CALLS;
}

static SolveStop
look_around(Driver *self)
{
  SolveEvolve *evolve = &self->evolve;
  const SolveOptions *options = self->options;

  if (!solve_monitor_step(&options->monitor, evolve->t / self->until))
    return SOLVE_STOP_CANCELLED;
  solve_dense_show(&evolve->past, evolve->gauge.problem, self->shown, evolve->t, evolve->t,
                   &options->follower);
  self->shown = evolve->t;
  if (options->times)
    solve_evolve_forget(evolve);
  if (count_calls(self) > options->max_calls ||
      (evolve->past.count + self->kept.count) * self->kept.step_bytes > options->max_bytes)
    return SOLVE_STOP_LIMIT;

  if (self->tries % STALL_WINDOW == 0) {
    const double mean_step = (evolve->t - self->window_start) / STALL_WINDOW;
    self->window_start = evolve->t;
    const gboolean slow =
        mean_step < 1e-3 * self->max_step && mean_step * STALL_STEPS < self->until - evolve->t;
    self->slow_windows = slow ? self->slow_windows + 1 : 0;
    /* Stiffness often passes. */
    if (self->slow_windows > STALL_PATIENCE)
      return mean_step < STALL_SHARE * self->until ? SOLVE_STOP_STALLED : SOLVE_STOP_LIMIT;
  }
  return SOLVE_STOP_DONE;
}

/* No step follows an event that ends the run, so this one holds the state that it leaves. */
static void
hold_state(Driver *self, double h)
{
  SolveEvolve *evolve = &self->evolve;

  solve_dense_push_level(&evolve->past, evolve->t, MAX(h, DBL_MIN), evolve->trial.x);
  if (self->options->times)
    solve_dense_push_level(&self->kept, evolve->t, MAX(h, DBL_MIN), evolve->trial.x);
}

static SolveCurve *
finish(Driver *self, SolveMethod method, SolveStop stop)
{
  SolveEvolve *evolve = &self->evolve;
  const SolveProblem *problem = evolve->gauge.problem;
  const SolveFollower *follower = &self->options->follower;
  const double end = self->halted && follower->whole ? self->until : evolve->t;

  if (self->halted || (self->fired == evolve->t && evolve->t >= self->until))
    hold_state(self, end - evolve->t);
  solve_dense_show(&evolve->past, problem, self->shown, end, evolve->t, follower);

  SolveCurve *curve =
      solve_dense_to_curve(self->options->times ? &self->kept : &evolve->past, problem, method);

  curve->calls = count_calls(self);
  curve->stiff = self->stiffness.was_used;
  curve->halted = self->halted;
  if (self->events)
    solve_events_report(self->events, curve);
  solve_curve_finish(curve, stop, evolve->t);
  if (curve->stop == SOLVE_STOP_FUTURE)
    solve_curve_add_note(
        curve, g_strdup_printf(_("A delay must not be negative. If the brackets were "
                                 "meant to multiply, write %s*(…)."),
                               problem->setup->model->variables[evolve->recall.future].name));
  return curve;
}

SolveCurve *
solve_drive(const SolveProblem *problem, SolveMethod method, SolveSystem *system,
            const SolveOptions *options, GError **error)
{
  g_auto(Driver) self = {
      .options = options, .until = problem->until, .wanted_from = options->times ? 0 : INFINITY};
  const double shrink = solve_options_shrink(options);
  SolveEvolve *evolve = &self.evolve;
  SolveStop stop = SOLVE_STOP_DONE;

  solve_evolve_init(evolve, problem, system, options);
  self.kept = solve_dense_new(problem->dimension, evolve->stepper->terms);
  self.edges = solve_edges_new(problem, system->delays, system->n_delays, system->oscillatory);
  self.crossing = solve_crossing_new(evolve, self.edges->corners);
  self.corners = solve_corners_new(evolve, self.edges);
  self.events = solve_events_new(evolve);
  self.poles = solve_poles_new(solve_bound(problem)->graph, system->roots, problem->dimension, 0);
  self.stiffness = solve_stiffness_new(evolve, options);

  const double paced_step = shrink * MIN(system->max_step, self.edges->shortest_period / 4);
  self.max_step = MIN(paced_step, shrink * self.until / MIN_STEPS);
  self.h = self.max_step / 16;
  self.dear =
      solve_bound(problem)->looks_up || dde_graph_size(solve_bound(problem)->graph) > DEAR_NODES;
  if (!check_size(&self, self.until / self.max_step, error))
    return NULL;

  while (evolve->t < self.until && stop == SOLVE_STOP_DONE && !self.halted) {
    stop = system->abandon ? SOLVE_STOP_CANCELLED : try_step(&self);
    if ((++self.tries % LOOK_INTERVAL == 0 || self.dear) && stop == SOLVE_STOP_DONE && !self.halted)
      stop = look_around(&self);
    if (self.tries >= self.stiffness.due && stop == SOLVE_STOP_DONE)
      solve_stiffness_review(&self.stiffness, self.tries, self.max_step);

    /* When a forcing sets the pace, its first periods tell the size of the whole run. */
    if (self.tries == PILOT_TRIES && !self.events && evolve->t > 16 * paced_step &&
        !check_size(&self, 0.8 * PILOT_TRIES * self.until / evolve->t, error))
      return NULL;
  }

  return finish(&self, method, stop);
}
