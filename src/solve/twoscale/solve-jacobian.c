#include "solve/twoscale/solve-jacobian.h"

#include <complex.h>
#include <math.h>
#include <string.h>

#include "model/eval/dde-calculus.h"
#include "solve/problem/solve-problem-private.h"

/* Powers this far apart even out the cycles of two and of three variables. */
#define POWERS 6
/* The determinant is followed in steps that change it by less than this share, so that it cannot go
 * round 0 unseen. A system that needs more than so many is close to unstable. */
#define LARGEST_CHANGE 0.7
#define MAX_FREQUENCIES 96

static DdeId
along_input(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  const SolveJacobian *self = data;
  const guint place =
      leaf->op == DDE_OP_DELAYED ? self->problem->dimension + leaf->slot : leaf->index;

  for (guint r = 0; r < self->n_reads && (leaf->op == DDE_OP_STATE || leaf->op == DDE_OP_DELAYED);
       r++)
    if (self->reads[r] == place)
      return dde_graph_leaf(graph, DDE_OP_INPUT, r);
  return DDE_NONE;
}

SolveJacobian *
solve_jacobian_new(const SolveProblem *problem, const DdeTape *tape)
{
  const guint n = problem->dimension;

  if (n > SOLVE_JACOBIAN_MAX || tape->n_reads == 0 || tape->n_reads > SOLVE_JACOBIAN_READS)
    return NULL;

  SolveJacobian *self = g_new(SolveJacobian, 1);
  g_autoptr(DdeGraph) graph = dde_graph_copy(solve_bound(problem)->graph);
  const GArray *slots = solve_bound(problem)->reads;
  DdeId roots[SOLVE_JACOBIAN_MAX];

  *self = (SolveJacobian){problem, tape->n_reads, tape->reads,
                          .columns = g_new0(double, (gsize) n * tape->n_reads)};
  for (guint r = 0; r < self->n_reads; r++) {
    const SolveRead *read =
        self->reads[r] < n ? NULL : &g_array_index(slots, SolveRead, self->reads[r] - n);

    self->variables[r] = read ? read->variable : self->reads[r];
    self->blocks[r] = read ? read->delay + 1 : 0;
  }
  dde_graph_derive(graph, solve_bound(problem)->gentle, n, along_input, self, roots);
  self->program = dde_program_new(graph, roots, n, (DdeShape){0, n, slots->len, self->n_reads});
  return self;
}

void
solve_jacobian_free(SolveJacobian *self)
{
  g_clear_pointer(&self->machine, dde_machine_free);
  dde_program_free(self->program);
  g_free(self->columns);
  g_free(self);
}

static void
set_phases(SolveJacobian *self, const SolvePhases *phases)
{
  const DdeLayout *layout = &self->program->layout;

  g_clear_pointer(&self->machine, dde_machine_free);
  self->phases = phases;
  self->machine = dde_machine_new(self->program, (gsize) self->n_reads * phases->size);
  for (gsize lane = 0; lane < self->machine->lanes; lane++) {
    dde_machine_lanes(self->machine, layout->phase)[lane] = phases->nodes[lane % phases->size];
    dde_machine_lanes(self->machine, layout->inputs + lane / phases->size)[lane] = 1;
  }
  dde_machine_run(self->machine, DDE_STAGE_PHASE);
}

/* The spectral radius of the sizes of the derivatives, by powers. No unit changes it. */
static double
find_rate(const SolveJacobian *self)
{
  const guint n = self->problem->dimension;
  double x[SOLVE_JACOBIAN_MAX], sums[2] = {0};

  for (guint i = 0; i < n; i++)
    x[i] = 1;
  for (guint half = 0; half < 2; half++) {
    for (guint power = 0; power < POWERS; power++) {
      double y[SOLVE_JACOBIAN_MAX];

      for (guint i = 0; i < n; i++) {
        double sum = 0;

        for (guint r = 0; r < self->n_reads; r++)
          sum += fabs(self->columns[r * n + i]) * x[self->variables[r]];
        y[i] = sum;
      }
      for (guint i = 0; i < n; i++)
        x[i] = y[i];
    }
    for (guint i = 0; i < n; i++)
      sums[half] += x[i];
    for (guint i = 0; i < n && sums[half] > 0; i++)
      x[i] /= sums[half];
  }
  return isfinite(sums[1]) ? pow(sums[1], 1.0 / POWERS) : NAN;
}

void
solve_jacobian_update(SolveJacobian *self, const SolvePhases *phases, const DdeMachine *f)
{
  const DdeLayout *layout = &self->program->layout;
  const guint n = self->problem->dimension;
  const gsize size = phases->size;

  if (phases != self->phases)
    set_phases(self, phases);
  dde_machine_fill(self->machine, layout->time, dde_machine_lanes(f, f->program->layout.time)[0]);
  for (guint r = 0; r < self->n_reads; r++) {
    const double *from = dde_machine_lanes(f, f->program->layout.states + self->reads[r]);
    double *to = dde_machine_lanes(self->machine, layout->states + self->reads[r]);

    for (gsize copy = 0; copy < self->n_reads; copy++)
      memcpy(to + copy * size, from, size * sizeof(double));
  }
  dde_machine_run_from(self->machine, DDE_STAGE_TIME);
  for (gsize r = 0; r < self->n_reads; r++)
    for (guint i = 0; i < n; i++)
      self->columns[r * n + i] = solve_phases_mean(
          phases, dde_machine_lanes(self->machine, layout->outputs + i) + r * size);
  self->rate = find_rate(self);
}

static inline double
square(double complex z)
{
  return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* det(λ - Σ A e^(-λτ)) / (λ + rate)ⁿ. It tends to 1. */
static double complex
characteristic(const SolveJacobian *self, double complex lambda)
{
  const guint n = self->problem->dimension;
  const double complex scale = conj(self->rate + lambda) / square(self->rate + lambda);
  double complex matrix[SOLVE_JACOBIAN_MAX][SOLVE_JACOBIAN_MAX], product = 1, turn = scale;

  for (guint j = 0; j < n; j++)
    for (guint i = 0; i < n; i++)
      matrix[j][i] = i == j ? lambda * scale : 0;
  for (guint r = 0, last = 0; r < self->n_reads; last = self->blocks[r++]) {
    if (self->blocks[r] != last) {
      const double delay = self->blocks[r] > 0 ? self->problem->delays[self->blocks[r] - 1] : 0;
      turn = delay > 0 ? scale * cexp(-lambda * delay) : scale;
    }
    for (guint i = 0; i < n; i++)
      matrix[self->variables[r]][i] -= self->columns[r * n + i] * turn;
  }

  /* Without pivoting, which would depend on the units. On a zero the result is no number. */
  for (guint k = 0; k < n; k++) {
    const double complex inverse = conj(matrix[k][k]) / square(matrix[k][k]);

    product *= matrix[k][k];
    for (guint j = k + 1; j < n; j++)
      for (guint i = k + 1; i < n; i++)
        matrix[j][i] -= matrix[j][k] * inverse * matrix[k][i];
  }
  return product;
}

/* From @radius along a quarter of a circle, and on up the imaginary axis. */
static double complex
follow_border(double radius, double way)
{
  return way < G_PI_2 * radius ? radius * cexp(way / radius * I)
                               : (way - (G_PI_2 - 1) * radius) * I;
}

/* By the argument principle: each root beyond the border turns the characteristic function by half
 * a turn along it. */
gboolean
solve_jacobian_damps(const SolveJacobian *self, double radius)
{
  const SolveProblem *problem = self->problem;
  const double longest = problem->n_delays > 0 ? 1 / problem->tau : INFINITY;
  /* From here on, the function stays within half a turn of 1. */
  const double end = MAX(problem->dimension, 2) * 0.75 * self->rate + (G_PI_2 - 1) * radius;
  double way = 0, step = radius;
  int turns = 0;

  if (radius >= self->rate)
    return TRUE;

  double complex last = characteristic(self, radius);
  for (guint count = 0;
       count < MAX_FREQUENCIES * (1 + (problem->dimension - 1) / SOLVE_JACOBIAN_FEW) &&
       (way > 0 || creal(last) > 0);
       count++) {
    step = MIN(step, longest);

    const double complex next = characteristic(self, follow_border(radius, way + step));
    /* The square of a determinant with many slow modes would underflow. */
    const double unit = 1 / (fabs(creal(last)) + fabs(cimag(last)));

    if (!(square(unit * (next - last)) <=
          LARGEST_CHANGE * LARGEST_CHANGE * MIN(square(unit * last), square(unit * next)))) {
      step /= 2.5;
      continue;
    }
    if (creal(next) < 0 && (cimag(next) < 0) != (cimag(last) < 0))
      turns += cimag(next) < 0 ? 1 : -1;
    way += step;
    last = next;
    step *= 1.5;
    if (way >= end)
      return turns == 0;
  }
  return FALSE;
}
