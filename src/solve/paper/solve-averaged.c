/* The averaged system of Theorem 1 of Sanz-Serna and Zhu, arXiv:1703.07300, for any f:
 *
 *   X' = f₀ + (1/Ω) ⟨ ∂ₓf·g + ∂ᵧf·g_τ - ∂ₓg·f₀ - ∂ᵧg·Y' - ∂ₜg ⟩
 *
 * The lanes of the machines are the samples of θ. Strong forcing Ω·s(θ) is taken out first, by
 * x = x̃ + G(θ) with G the integral of s. */
#include "solve/paper/solve-averaged.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "model/eval/dde-calculus.h"
#include "solve/curve/solve-curve-private.h"
#include "solve/direct/solve-driver.h"
#include "solve/paper/solve-fourier.h"

#define DEFAULT_TOL 1e-11
#define MAX_SAMPLES 512
#define MAX_DRAFT_SAMPLES 128

/* The inputs of the program of derivatives, in vectors: two directions in (x, y). */
enum {
  ALONG_G,
  ALONG_G_TAU,
  ALONG_F0,
  ALONG_Y_SLOPE,
  N_DIRECTIONS
};

typedef struct {
  SolveSystem system;
  const SolveProblem *problem;
  double delays[2];
  DdeProgram *f_program;
  DdeProgram *derivative_program;
  DdeProgram *history_program; /* φ' */
  DdeMachine *history;

  /* These depend on the number of samples. */
  SolveFourier *fourier;
  DdeMachine *f;
  DdeMachine *derivatives;
  double *G; /* by variable: G(θ), then G(θ - Ωτ) */
  double tail_limit;
  gboolean may_refine;
  gboolean unresolved;

  double times[SOLVE_MAX_NODES];
  double middle;
} Averaged;

typedef struct {
  guint first;
  guint dimension;
} Direction;

static DdeId
along_inputs(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  const Direction *direction = data;

  if (leaf->op == DDE_OP_TIME && direction->first == ALONG_F0)
    return dde_graph_const(graph, 1);
  if (leaf->op != DDE_OP_STATE && leaf->op != DDE_OP_DELAYED)
    return DDE_NONE;
  const guint vector = direction->first + (leaf->op == DDE_OP_DELAYED);
  return dde_graph_leaf(graph, DDE_OP_INPUT, vector * direction->dimension + leaf->index);
}

static void
compile(Averaged *self)
{
  const SolveBound *bound = solve_bound(self->problem);
  const guint n = self->problem->dimension;
  g_autoptr(DdeGraph) graph = dde_graph_copy(bound->graph);
  g_autofree DdeId *roots = g_new(DdeId, 2 * (gsize) n);

  self->f_program = solve_problem_compile(self->problem, bound->gentle);

  dde_graph_derive(graph, bound->gentle, n, along_inputs, &(Direction){ALONG_G, n}, roots);
  dde_graph_derive(graph, bound->gentle, n, along_inputs, &(Direction){ALONG_F0, n}, roots + n);
  self->derivative_program =
      dde_program_new(graph, roots, 2 * n, (DdeShape){0, n, n, N_DIRECTIONS * n});
  dde_program_pair_up(self->derivative_program);

  dde_graph_derive_by_time(graph, bound->history, n, roots);
  self->history_program = dde_program_new(graph, roots, n, (DdeShape){0});
  self->history = dde_machine_new(self->history_program, 1);
}

static DdeMachine *
machine_over_period(const DdeProgram *program, const SolveFourier *fourier)
{
  DdeMachine *machine = dde_machine_new(program, fourier->size);

  memcpy(dde_machine_lanes(machine, program->layout.phase), fourier->phases,
         fourier->size * sizeof(double));
  dde_machine_run(machine, DDE_STAGE_PHASE);
  return machine;
}

static const double *
output(const DdeMachine *machine, guint index)
{
  return dde_machine_lanes(machine, machine->program->layout.outputs + index);
}

static void
drop_samples(Averaged *self)
{
  g_clear_pointer(&self->f, dde_machine_free);
  g_clear_pointer(&self->derivatives, dde_machine_free);
  g_clear_pointer(&self->fourier, solve_fourier_free);
  g_clear_pointer(&self->G, g_free);
}

static void
watch_tail(Averaged *self, const DdeMachine *machine, guint variable)
{
  const double *samples = output(machine, variable);

  if (!self->unresolved && solve_fourier_tail(self->fourier, samples, 0) > self->tail_limit &&
      solve_fourier_tail(self->fourier, samples, dde_machine_noise(machine, 0)) >
          self->tail_limit) {
    self->unresolved = TRUE;
    self->system.abandon = self->may_refine;
  }
}

static void
set_samples(Averaged *self, guint size, double tol)
{
  const SolveProblem *problem = self->problem;
  g_autoptr(DdeProgram) strong_program =
      solve_problem_compile(problem, solve_bound(problem)->strong);

  drop_samples(self);
  self->fourier = solve_fourier_new(size, solve_problem_phase(problem, problem->tau));
  self->f = machine_over_period(self->f_program, self->fourier);
  self->derivatives = machine_over_period(self->derivative_program, self->fourier);
  self->G = g_new0(double, 2 * (gsize) size * problem->dimension);
  self->unresolved = size <= solve_bound(problem)->min_micro;
  self->system.abandon = FALSE;
  /* The mean is off by about the square of the tail, and the 1/Ω term by the tail itself. */
  self->tail_limit = MIN(sqrt(tol) / 10, tol * problem->omega * size);

  g_autoptr(DdeMachine) strong = machine_over_period(strong_program, self->fourier);
  dde_machine_run(strong, DDE_STAGE_STATE);
  for (guint i = 0; i < problem->dimension; i++) {
    double *G = self->G + 2 * (gsize) size * i;

    watch_tail(self, strong, i);
    solve_fourier_integral(self->fourier, output(strong, i), FALSE, G);
    solve_fourier_integral(self->fourier, output(strong, i), TRUE, G + size);
    for (guint j = 0; j < 2 * size; j++)
      G[j] /= problem->omega;
  }
}

static void
averaged_clear(Averaged *self)
{
  drop_samples(self);
  dde_machine_free(self->history);
  dde_program_free(self->history_program);
  dde_program_free(self->derivative_program);
  dde_program_free(self->f_program);
  solve_field_free(self->system.field);
}

/* Runs @machine at (X, Y, t). The history carries no G, so Y has one only when it is @past it. */
static void
evaluate(const Averaged *self, DdeMachine *machine, const double *X, const double *Y, double t,
         gboolean past)
{
  const DdeLayout *layout = &machine->program->layout;
  const guint size = self->fourier->size;

  for (guint i = 0; i < self->problem->dimension; i++) {
    const double *G = self->G + 2 * (gsize) size * i;
    double *x = dde_machine_lanes(machine, layout->states + i),
           *y = dde_machine_lanes(machine, layout->delayed + i);

    for (guint j = 0; j < size; j++)
      x[j] = X[i] + G[j];
    for (guint j = 0; self->system.n_delays > 0 && j < size; j++)
      y[j] = Y[i] + (past ? G[size + j] : 0);
  }
  dde_machine_fill(machine, layout->time, t);
  dde_machine_run_from(machine, DDE_STAGE_TIME);
}

/* From the samples in self->f, sets the directions g (or g_τ) and f₀ (or Y'). */
static void
set_directions(Averaged *self, gboolean delayed)
{
  const SolveBound *bound = solve_bound(self->problem);
  const guint n = self->problem->dimension, inputs = self->derivative_program->layout.inputs;

  for (guint i = 0; i < n; i++) {
    const double *f = output(self->f, i);
    const gboolean oscillates =
        self->problem->forcing == SOLVE_FORCING_STRONG ||
        (dde_graph_node(bound->graph, bound->gentle[i])->uses & DDE_USES_PHASE);

    if (oscillates)
      solve_fourier_integral(
          self->fourier, f, delayed,
          dde_machine_lanes(self->derivatives, inputs + (ALONG_G + delayed) * n + i));
    dde_machine_fill(self->derivatives, inputs + (ALONG_F0 + delayed) * n + i,
                     solve_fourier_mean(self->fourier, f));
  }
}

/* Before τ, g_τ is 0 and Y' is the history's slope. */
static void
set_history_directions(Averaged *self, double t)
{
  const guint n = self->problem->dimension, inputs = self->derivative_program->layout.inputs;

  dde_machine_fill(self->history, self->history_program->layout.time, t);
  dde_machine_run_from(self->history, DDE_STAGE_TIME);
  for (guint i = 0; i < n; i++) {
    const double slope = output(self->history, i)[0];
    /* A history such as sqrt(-t) is steep at one point only, which adds nothing. */
    dde_machine_fill(self->derivatives, inputs + ALONG_Y_SLOPE * n + i,
                     isfinite(slope) ? slope : 0);
    dde_machine_fill(self->derivatives, inputs + ALONG_G_TAU * n + i, 0);
  }
}

static void
begin(SolveSystem *system, const double *times, guint n_nodes, double middle)
{
  Averaged *self = (Averaged *) system;

  memcpy(self->times, times, n_nodes * sizeof *times);
  self->middle = middle;
}

static void
slope(SolveSystem *system, guint node, const double *X, const double *delayed, double *result)
{
  Averaged *self = (Averaged *) system;
  const guint n = self->problem->dimension;
  const double t = self->times[node], tau = self->problem->tau;
  const gboolean past = system->n_delays > 0 && self->middle > tau;
  const double *Y = delayed;

  if (past) {
    evaluate(self, self->f, Y, delayed + n, t - tau, self->middle > 2 * tau);
    set_directions(self, TRUE);
  } else if (system->n_delays > 0) {
    set_history_directions(self, MIN(t - tau, 0));
  }
  evaluate(self, self->f, X, Y, t, past);
  set_directions(self, FALSE);
  evaluate(self, self->derivatives, X, Y, t, past);

  for (guint i = 0; i < n; i++) {
    const double correction =
        solve_fourier_mean(self->fourier, output(self->derivatives, i)) -
        solve_fourier_mean_integral(self->fourier, output(self->derivatives, n + i));

    result[i] =
        solve_fourier_mean(self->fourier, output(self->f, i)) + correction / self->problem->omega;
    /* This node is the one nearest to a state that the solution really has. */
    if (node == 1)
      watch_tail(self, self->f, i);
  }
}

SolveCurve *
solve_averaged(const SolveProblem *problem, const SolveOptions *options, GError **error)
{
  const SolveBound *bound = solve_bound(problem);
  SolveOptions resolved = *options;
  Averaged self = {.problem = problem, .delays = {problem->tau, 2 * problem->tau}};
  SolveCurve *curve = NULL;
  guint size = DDE_WIDE;
  const guint n = problem->dimension, n_reads = 2 * n * problem->n_delays;
  g_autofree SolveRead *reads = g_new(SolveRead, n_reads + 1);

  for (guint r = 0; r < n_reads; r++)
    reads[r] = (SolveRead){r % n, r / n};

  resolved.tol = options->tol > 0 ? options->tol : DEFAULT_TOL;
  self.system = (SolveSystem){.roots = bound->gentle,
                              .n_delays = 2 * problem->n_delays,
                              .delays = self.delays,
                              .n_reads = n_reads,
                              .reads = reads,
                              .field = solve_field_new(problem, bound->gentle),
                              .max_step = INFINITY,
                              .begin = begin,
                              .slope = slope};
  compile(&self);

  /* Starting again with more samples, not switching on the way, keeps the right-hand side smooth.
   */
  const guint max_size = resolved.tol < 1e-7 ? MAX_SAMPLES : MAX_DRAFT_SAMPLES;
  while (size < MAX(2 * bound->harmonics + 6, bound->min_micro + 1) && size < max_size)
    size *= 2;
  do {
    g_clear_pointer(&curve, solve_curve_unref);
    self.may_refine = size < max_size;
    set_samples(&self, size, resolved.tol);
    curve = solve_drive(problem, SOLVE_METHOD_AVERAGED, &self.system, &resolved, error);
    size *= 2;
  } while (curve && self.system.abandon);

  if (curve) {
    curve->calls *= self.fourier->size;
    if (self.unresolved)
      solve_curve_add_note(
          curve, g_strdup_printf(_("The forcing has jumps or sharp peaks that %u samples of a "
                                   "period do not resolve, so the averaged curve is approximate."),
                                 self.fourier->size));
  }
  averaged_clear(&self);
  return curve;
}
