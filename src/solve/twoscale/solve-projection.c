#include "solve/twoscale/solve-projection.h"

#include <math.h>
#include <string.h>

#include "solve/problem/solve-problem-private.h"
#include "solve/twoscale/solve-legendre.h"

/* Of what a step resolves: the reach that a piece's own samples follow, and that of one Gauss rule
 * within it, which is then good to 1e-8. */
#define PIECE_REACH 0.5
#define RULE_REACH 0.25
/* More rules than this in one piece are the work of a switch that chatters. */
#define MAX_RULES 96
/* A look through the guard costs about as much as this many calls in a wide machine. */
#define LOOK_CALLS 24

/* A place in the piece runs from -1 to 1. */
struct SolveProjection {
  const SolveProblem *problem;
  const DdeTape *tape;
  SolveGuard *guard;
  DdeMachine *rule;
  guint64 calls;

  double t;
  double middle; /* of the piece, and half its width */
  double half;
  double (*series)[SOLVE_GAUSS];  /* of the states, by their place */
  double *curvatures;             /* bounds on their second derivatives */
  double (*moments)[SOLVE_GAUSS]; /* of f, by variable */
};

/* A state strays from its chord by no more than its curvature allows. */
static void
fill_box(DdeTape *tape, double from, double to, gpointer data)
{
  SolveProjection *self = data;
  double at_from[SOLVE_TERMS], at_to[SOLVE_TERMS];

  self->calls += LOOK_CALLS;
  tape->t = (DdeRange){self->t, self->t};
  tape->theta = (DdeRange){self->middle + self->half * from, self->middle + self->half * to};
  solve_legendre_at(from, at_from);
  solve_legendre_at(to, at_to);
  for (guint r = 0; r < tape->n_reads; r++) {
    const guint place = tape->reads[r];
    const double a = solve_dot(self->series[place], at_from, SOLVE_GAUSS),
                 b = solve_dot(self->series[place], at_to, SOLVE_GAUSS);
    const double bulge = self->curvatures[place] * (to - from) * (to - from) / 8;

    tape->states[place] = (DdeRange){MIN(a, b) - bulge, MAX(a, b) + bulge};
  }
}

SolveProjection *
solve_projection_new(const SolveProblem *problem, const DdeProgram *program, const DdeTape *tape)
{
  const gsize places = (gsize) problem->dimension + solve_bound(problem)->reads->len;
  SolveProjection *self = g_new(SolveProjection, 1);

  *self = (SolveProjection){
      .problem = problem,
      .tape = tape,
      .guard = solve_guard_new(problem, solve_bound(problem)->gentle, SOLVE_GUARD_MIXED),
      .rule = dde_machine_new(program, SOLVE_GAUSS),
      .series = g_malloc0_n(places, sizeof *self->series),
      .curvatures = g_new0(double, places),
      .moments = g_malloc0_n(problem->dimension, sizeof *self->moments)};
  self->guard->fill = fill_box;
  self->guard->data = self;
  return self;
}

void
solve_projection_free(SolveProjection *self)
{
  solve_guard_free(self->guard);
  dde_machine_free(self->rule);
  g_free(self->series);
  g_free(self->curvatures);
  g_free(self->moments);
  g_free(self);
}

/* Takes the states that @tape reads from the piece that starts at @lane. */
static void
read_piece(SolveProjection *self, const DdeTape *tape, const DdeMachine *f, gsize lane)
{
  const SolveLegendre *legendre = solve_legendre();

  for (guint r = 0; r < tape->n_reads; r++) {
    const guint place = tape->reads[r];
    const double *values = dde_machine_lanes(f, f->program->layout.states + place) + lane;
    double deviations[SOLVE_GAUSS];

    /* A state that is the same at all phases stays so to the bit. */
    for (guint k = 0; k < SOLVE_GAUSS; k++)
      deviations[k] = values[k] - values[0];
    self->curvatures[place] = 0;
    for (guint j = 0; j < SOLVE_GAUSS; j++) {
      self->series[place][j] = solve_dot(legendre->analysis[j], deviations, SOLVE_GAUSS);
      self->curvatures[place] +=
          fabs(self->series[place][j]) * (j - 1.0) * j * (j + 1) * (j + 2) / 8;
    }
    self->series[place][0] += values[0];
  }
}

static void
add_rule(SolveProjection *self, double from, double to)
{
  DdeMachine *rule = self->rule;
  const DdeLayout *layout = &rule->program->layout;
  double at[SOLVE_GAUSS][SOLVE_TERMS];

  dde_machine_fill(rule, layout->time, self->t);
  for (guint k = 0; k < SOLVE_GAUSS; k++) {
    const double z = from + (to - from) * (solve_gauss_nodes[k] + 1) / 2;

    solve_legendre_at(z, at[k]);
    dde_machine_lanes(rule, layout->phase)[k] = self->middle + self->half * z;
    for (guint r = 0; r < self->tape->n_reads; r++)
      dde_machine_lanes(rule, layout->states + self->tape->reads[r])[k] =
          solve_dot(self->series[self->tape->reads[r]], at[k], SOLVE_GAUSS);
  }
  dde_machine_run_from(rule, DDE_STAGE_PHASE);
  self->calls += SOLVE_GAUSS;

  for (guint v = 0; v < self->problem->dimension; v++) {
    for (guint k = 0; k < SOLVE_GAUSS; k++) {
      const double mass = dde_machine_lanes(rule, layout->outputs + v)[k] * solve_gauss_weights[k] *
                          (to - from) / 2;

      for (guint j = 0; j < SOLVE_GAUSS; j++)
        self->moments[v][j] += (j + 0.5) * mass * at[k][j];
    }
  }
}

static void
mend_piece(SolveProjection *self, DdeMachine *f, gsize lane)
{
  double from = -1;

  read_piece(self, self->tape, f, lane);
  memset(self->moments, 0, self->problem->dimension * sizeof *self->moments);
  for (guint rules = 0; from < 1 && rules < MAX_RULES;) {
    const double flip = fmin(solve_guard_pin_switch(self->guard, from, 1), 1);

    for (; from < flip && rules < MAX_RULES; rules++) {
      const double to = solve_guard_stride(self->guard, from, flip, RULE_REACH, FALSE);

      add_rule(self, from, to);
      from = to;
    }
  }
  if (from < 1)
    add_rule(self, from, 1);

  for (guint v = 0; v < self->problem->dimension; v++)
    for (guint k = 0; k < SOLVE_GAUSS; k++)
      dde_machine_lanes(f, f->program->layout.outputs + v)[lane + k] =
          solve_dot(solve_legendre()->synthesis[k], self->moments[v], SOLVE_GAUSS);
}

guint64
solve_projection_apply(SolveProjection *self, const SolvePhases *phases, DdeMachine *f,
                       guint8 *mended)
{
  self->calls = 0;
  for (gsize lane = 0; lane < f->lanes && self->guard->tape; lane += SOLVE_BLOCK, mended++) {
    const double *cuts = phases->cuts + lane % phases->size / SOLVE_BLOCK;

    self->t = dde_machine_lanes(f, f->program->layout.time)[lane];
    self->half = (cuts[1] - cuts[0]) / 2;
    self->middle = cuts[0] + self->half;
    read_piece(self, self->guard->tape, f, lane);
    *mended = solve_guard_reach(self->guard, -1, 1) > PIECE_REACH;
    if (*mended)
      mend_piece(self, f, lane);
  }
  return self->calls;
}
