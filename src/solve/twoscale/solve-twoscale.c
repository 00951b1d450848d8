/* Chooses twoscale's windows and phases, and decides when averaging has stopped paying. */
#include "solve/twoscale/solve-twoscale.h"

#include <math.h>

#include "solve/problem/solve-edges.h"
#include "solve/problem/solve-poles.h"
#include "solve/twoscale/solve-collocation.h"
#include "solve/twoscale/solve-mesh.h"

#define MIN_WINDOWS 8
/* The next window aims a little below the tolerance, and is within these factors of the last. */
#define SAFETY 0.85
#define LEAST_FACTOR 0.3
#define MOST_FACTOR 3
/* A longer window takes more rounds. It is cheapest for its length at about so many, and so many
 * more for each digit. */
#define ROUNDS 6
#define ROUNDS_PER_DIGIT 2.5
/* The share of that with Newton's method. */
#define NEWTON_ROUNDS 0.5
/* At this many times that, a window has failed. */
#define MAX_ROUNDS 2.5
/* A window resolves this many times what a step of the direct solver does. */
#define REACH 2
/* One that reads more windows of the past than this may miss a spike among them. */
#define MAX_PAST_WINDOWS 4
/* Windows shorter than a period get through a brief event, though slowly. Averaging has failed when
 * more of them come in a row than the run has periods, within these bounds. */
#define FEW_SHORT_TRIES 200
#define MANY_SHORT_TRIES 20000
/* A solution is then blowing up if, since its longest window, it has grown and they have shrunk by
 * these factors. */
#define BLOW_UP_GROWTH 100
#define BLOW_UP_SHRINKING 1e4
/* The calls by which a run may fall behind its pace: the first windows are short. */
#define HEAD_START 2e5
#define LOOK_INTERVAL 16
#define FORGET_AT_ONCE 32

typedef struct {
  const SolveProblem *problem;
  const SolveOptions *options;
  SolveWindows *curve;
  SolveCollocation collocation;
  GArray *delays; /* through which corners echo */
  SolveEdges *edges;
  SolveGuard *guard;
  SolvePoles *poles; /* or NULL */
  double *next;      /* the state at the end of the window being tried */

  const SolvePhases *usual;
  const SolvePhases *dense; /* made on first use */
  double max_window;
  double rounds;
  double h;
  double aim; /* where a switch of the state may begin to flip, or infinity */

  guint short_tries;
  double longest;
  double *calm; /* the sizes in the longest window */
  double bytes;
  double shown;
  gsize n_kept; /* the first windows, which hold output times and are no longer read */
  gsize next_time;
} Twoscale;

static void
twoscale_clear(Twoscale *self)
{
  solve_collocation_clear(&self->collocation);
  solve_edges_free(self->edges);
  g_array_unref(self->delays);
  solve_guard_free(self->guard);
  g_clear_pointer(&self->poles, solve_poles_free);
  g_free(self->next);
  g_free(self->calm);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Twoscale, twoscale_clear)

static double
window_bytes(const Twoscale *self, const SolvePhases *phases)
{
  return (double) self->problem->dimension * SOLVE_TERMS * phases->size * sizeof(double);
}

static const SolvePhases *
keep_phases(Twoscale *self, SolvePhases *phases)
{
  g_ptr_array_add(self->curve->phases, phases);
  return phases;
}

static SolveStop
use_phases(Twoscale *self, const SolvePhases *phases)
{
  if (solve_collocation_bytes(&self->collocation, phases) > (double) self->options->max_bytes)
    return SOLVE_STOP_LIMIT;
  solve_collocation_set_phases(&self->collocation, phases);
  return SOLVE_STOP_DONE;
}

/* Over the whole window that was just tried. */
static DdeRange
bound_integral(const DdeTape *tape, const DdeNode *node, DdeRange time, guint variable)
{
  const DdeMachine *f = ((const Twoscale *) tape->data)->collocation.machine;
  SolveRange range = {INFINITY, -INFINITY};

  for (const DdeAsk *ask = f->program->asks; ask < f->program->asks + f->program->n_asks; ask++)
    for (gsize lane = 0; ask->id == node->index && lane < f->lanes; lane++)
      solve_range_add(&range, dde_machine_lanes(f, ask->code.to)[lane]);
  return range;
}

static void
fill_box(DdeTape *tape, double from, double to, gpointer data)
{
  const Twoscale *self = data;
  const SolveProblem *problem = self->problem;

  tape->look_up = bound_integral;
  tape->data = data;
  tape->t = (DdeRange){from, to};
  tape->theta = (DdeRange){0, 2 * G_PI};
  for (guint r = 0; r < tape->n_reads; r++) {
    double delay;
    const guint variable = solve_problem_place(problem, tape->reads[r], &delay);
    SolveRange *range = &tape->states[tape->reads[r]];

    *range = (SolveRange){INFINITY, -INFINITY};
    if (self->collocation.t >= delay * (1 - 1e-12))
      solve_windows_enclose(self->curve, variable, MAX(from - delay, 0), MAX(to - delay, 0), range);
    else if (problem->prelude)
      problem->prelude->enclose(problem->prelude, variable, from - delay, MIN(to - delay, 0),
                                range);
    else
      *range = solve_problem_history_range(problem, variable, from - delay, MIN(to - delay, 0));
  }
}

/* Where the next window ends, if it would like to be @wanted long. */
static double
choose_end(Twoscale *self, double wanted)
{
  const SolveWindows *past = self->curve;
  const double t = self->collocation.t;
  const double edge = solve_edges_after(self->edges, t, t + 3 * wanted), room = edge - t;
  /* The last few before an edge share the way evenly. */
  const double parts = ceil(room / wanted - 1e-9);
  double end = parts <= 1 ? edge : t + (parts <= 3 ? room / parts : wanted);

  for (guint d = 0; d < self->problem->n_delays && t >= self->problem->delays[d]; d++) {
    const double delay = self->problem->delays[d];
    const gsize last = solve_windows_find(past, t - delay) + MAX_PAST_WINDOWS;

    if (last < past->windows->len && solve_windows_at(past, last)->t + delay > t * (1 + 1e-9))
      end = MIN(end, solve_windows_at(past, last)->t + delay);
  }
  end = solve_edges_stride(self->edges, t, MIN(end, self->aim), REACH);
  return edge - end <= 1e-9 * room ? edge : end;
}

/* A switch that depends on the state flips at some phases before it does at others. The windows
 * come right up to that, and go through it on dense phases, growing from almost nothing. */
static SolveStop
meet_switch(Twoscale *self, double end)
{
  const double t = self->collocation.t, inset = (end - t) * 1e-12 + 32 * DBL_EPSILON * t;
  const double way = solve_guard_stride(self->guard, t + inset, end, REACH, TRUE) - t;
  const double near = MAX(self->collocation.gauge.tol * self->h, 1024 * DBL_EPSILON * t);

  solve_collocation_reject(&self->collocation);
  if (way > near) {
    self->aim = t + way * (1 - 0x1p-9);
    return SOLVE_STOP_DONE;
  }
  if (self->dense == NULL)
    self->dense =
        keep_phases(self, solve_mesh_dense(self->problem, self->usual, self->options->pass));
  solve_edges_echo(self->edges, t, FALSE);
  self->aim = INFINITY;
  self->h = 4 * near;
  return use_phases(self, self->dense);
}

static gboolean
refine_phases(Twoscale *self, SolveStop *stop)
{
  SolvePhases *finer =
      solve_mesh_refine(self->problem, self->usual, self->collocation.coarse, self->options->pass);

  if (finer == NULL)
    return FALSE;
  self->usual = keep_phases(self, finer);
  self->dense = NULL;
  *stop = use_phases(self, finer);
  return TRUE;
}

static void
accept_window(Twoscale *self, double end)
{
  SolveCollocation *collocation = &self->collocation;
  SolveCurve *curve = &self->curve->base.curve;

  if (end - collocation->t > self->longest) {
    self->longest = end - collocation->t;
    for (guint v = 0; v < self->problem->dimension; v++)
      self->calm[v] = collocation->extents[v].size;
  }
  solve_collocation_accept(collocation, end, self->next);
  curve->phases = MAX(curve->phases, collocation->phases->size);
  self->bytes += window_bytes(self, collocation->phases);
  self->aim = INFINITY;
}

static SolveStop
try_window(Twoscale *self)
{
  SolveCollocation *collocation = &self->collocation;
  const gboolean dense = collocation->phases == self->dense;
  const double t = collocation->t, wanted = MIN(self->h, self->max_window);
  const double end = choose_end(self, wanted), h = end - t;
  const SolveOutcome outcome =
      solve_collocation_try(collocation, end, (guint) (MAX_ROUNDS * self->rounds), dense);
  const double factor = outcome.rounds == 0
                            ? 0
                            : fmin(SAFETY * pow(outcome.in_time + 1e-12, -1.0 / SOLVE_GAUSS),
                                   pow(self->rounds / outcome.rounds, 0.7));
  const double inset = h * 1e-12 + 32 * DBL_EPSILON * t;
  const gboolean clear = outcome.rounds == 0 || h <= 2 * inset ||
                         solve_guard_reach(self->guard, t + inset, end - inset) <= REACH;
  SolveStop stop = SOLVE_STOP_DONE;

  if (h > outcome.longest) {
    solve_collocation_reject(collocation);
    self->h = SAFETY * outcome.longest;
    return stop;
  }
  if (!clear && !dense)
    return meet_switch(self, end);
  if (!(outcome.in_time <= 1) || (!dense && outcome.in_phase > 1)) {
    solve_collocation_reject(collocation);
    if (!(outcome.in_time <= 1 && refine_phases(self, &stop)))
      self->h = h * CLAMP(factor, LEAST_FACTOR, outcome.in_time <= 1 ? LEAST_FACTOR : SAFETY);
    return stop;
  }

  solve_collocation_end_state(collocation, end, self->next);
  if (self->poles && solve_poles_block(self->poles, collocation->x, self->next)) {
    solve_collocation_reject(collocation);
    self->h = h / 2;
    return stop;
  }

  accept_window(self, end);
  /* A window that was cut short says nothing against a longer one. */
  self->h = MAX(h * MIN(factor, MOST_FACTOR), factor > 1 ? wanted : 0);
  self->h = MIN(self->h, SAFETY * outcome.longest);
  self->curve->base.curve.switching |= dense && outcome.in_phase > 1;
  return dense && clear && outcome.in_phase <= 1 ? use_phases(self, self->usual) : SOLVE_STOP_DONE;
}

static SolveStop
explain_collapse(const Twoscale *self)
{
  for (guint v = 0; v < self->problem->dimension; v++) {
    const double size = fabs(self->collocation.x[v]);

    if (size > BLOW_UP_GROWTH * self->calm[v] &&
        2 * size > self->collocation.gauge.scales[v].peak &&
        self->longest > BLOW_UP_SHRINKING * self->h)
      return SOLVE_STOP_BLOW_UP;
  }
  return self->collocation.undefined ? SOLVE_STOP_UNDEFINED : SOLVE_STOP_TOO_FAST;
}

/* Drops the windows that hold no output time, and that no delay will read again. */
static void
forget(Twoscale *self)
{
  const SolveOptions *options = self->options;
  const double reach = self->problem->n_delays > 0 ? self->problem->tau : 0;
  const gsize needed = solve_windows_find(self->curve, MIN(self->collocation.t - reach * (1 + 1e-9),
                                                           self->problem->until - options->tail));

  if (needed < self->n_kept + MAX(FORGET_AT_ONCE, self->curve->windows->len / 2))
    return;
  for (gsize k = self->n_kept; k < needed; k++) {
    SolveWindow *window = solve_windows_at(self->curve, k);
    const gsize before = self->next_time;

    while (self->next_time < options->n_times && options->times[self->next_time] < window[1].t)
      self->next_time++;
    if (self->next_time == before) {
      self->bytes -= window_bytes(self, window->phases);
      continue;
    }

    const SolveWindow kept = *window;
    *window = *solve_windows_at(self->curve, self->n_kept);
    *solve_windows_at(self->curve, self->n_kept++) = kept;
  }
  g_array_remove_range(self->curve->windows, self->n_kept, needed - self->n_kept);
}

static void
show(Twoscale *self)
{
  const SolveFollower *follower = &self->options->follower;
  SolveCurveBase *base = &self->curve->base;

  base->curve.end = self->collocation.t;
  base->n_nodes = self->curve->windows->len + 1;
  base->n_pieces = self->curve->windows->len;
  if (follower->see && self->shown < base->curve.end)
    follower->see(&base->curve, self->shown, base->curve.end, follower->data);
  self->shown = base->curve.end;
}

static SolveStop
look_around(Twoscale *self)
{
  const SolveOptions *options = self->options;
  const double calls = (double) self->collocation.calls;

  if (!solve_monitor_step(&options->monitor, self->collocation.t / self->problem->until))
    return SOLVE_STOP_CANCELLED;
  show(self);
  if (options->times && self->curve->windows->len > 0)
    forget(self);
  if (options->pace > 0 &&
      calls > HEAD_START + options->pace * (self->collocation.t + self->problem->until / 8))
    return SOLVE_STOP_TOO_FAST;
  return calls > (double) options->max_calls || self->bytes > (double) options->max_bytes
             ? SOLVE_STOP_LIMIT
             : SOLVE_STOP_DONE;
}

static SolveStop
run(Twoscale *self)
{
  const SolveProblem *problem = self->problem;
  const SolveCollocation *collocation = &self->collocation;
  const double patience =
      CLAMP(problem->until / problem->period, FEW_SHORT_TRIES, MANY_SHORT_TRIES);
  SolveStop stop = SOLVE_STOP_DONE;

  for (guint64 tries = 1; collocation->t < problem->until && stop == SOLVE_STOP_DONE; tries++) {
    stop = try_window(self);
    self->short_tries =
        self->h < MIN(problem->period, self->max_window) ? self->short_tries + 1 : 0;
    if (stop == SOLVE_STOP_DONE)
      stop = solve_check_state(collocation->x, problem->dimension, NULL, 0);
    if (stop == SOLVE_STOP_DONE &&
        (self->short_tries > patience || self->h < 256 * DBL_EPSILON * collocation->t))
      stop = explain_collapse(self);
    if (stop == SOLVE_STOP_DONE &&
        (tries % LOOK_INTERVAL == 0 || collocation->phases->size > SOLVE_MAX_FOURIER))
      stop = look_around(self);
  }
  return stop;
}

SolveCurve *
solve_twoscale(const SolveProblem *problem, const SolveOptions *options, GError **error)
{
  if (!solve_problem_check_periodic(problem, error))
    return NULL;

  const double tol = solve_options_step_tol(options), shrink = solve_options_shrink(options);
  SolveWindows *windows = solve_windows_new(problem);
  g_autoptr(SolveCurve) curve = &windows->base.curve;
  g_auto(Twoscale) self = {
      .problem = problem,
      .options = options,
      .curve = windows,
      .delays = g_array_new(FALSE, FALSE, sizeof(double)),
      .guard = solve_guard_new(problem, solve_bound(problem)->split, SOLVE_GUARD_MIXED),
      .poles = solve_poles_new(solve_bound(problem)->graph, solve_bound(problem)->split,
                               problem->dimension, 0),
      .next = g_new0(double, problem->dimension),
      .rounds = ROUNDS - ROUNDS_PER_DIGIT * log10(MIN(tol, 0.1)),
      .aim = INFINITY,
      .calm = g_new0(double, problem->dimension)};

  solve_collocation_init(&self.collocation, windows, options);
  g_array_append_vals(self.delays, problem->delays, problem->n_delays);
  if (self.collocation.memory)
    solve_memory_list_delays(self.collocation.memory, self.delays);
  self.edges =
      solve_edges_new(problem, (const double *) self.delays->data, self.delays->len, FALSE);
  self.rounds *=
      self.collocation.jacobian && problem->dimension <= SOLVE_JACOBIAN_FEW ? NEWTON_ROUNDS : 1;
  self.guard->fill = fill_box;
  self.guard->data = &self;
  self.usual = keep_phases(&self, solve_mesh_first(problem, options->pass));
  self.max_window = shrink * MIN(problem->until / MIN_WINDOWS, self.edges->shortest_period);
  self.h = self.max_window / 4;

  const double least = problem->until / self.max_window;
  if (!solve_check_size(options,
                        solve_collocation_bytes(&self.collocation, self.usual) +
                            (options->times ? 0 : least * window_bytes(&self, self.usual)),
                        least * self.rounds * SOLVE_GAUSS * self.usual->size, error))
    return NULL;
  use_phases(&self, self.usual);

  const SolveStop stop = run(&self);
  show(&self);
  curve->calls = self.collocation.calls;
  solve_curve_finish(curve, stop, self.collocation.t);
  return g_steal_pointer(&curve);
}
