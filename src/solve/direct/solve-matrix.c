#include "solve/direct/solve-matrix.h"

#include <lapack.h>
#include <math.h>
#include <string.h>

#include "model/eval/dde-calculus.h"
#include "solve/problem/solve-problem-private.h"

#define MAX_ENTRIES 4e6
/* Newton's method converges nearly as fast with a shift that is off by this share. */
#define SAME_SHIFT 0.15
/* The share of a step from which on a delay is no part of J. */
#define SHORT_DELAY 0.25
#define POWERS 6
/* Up to this size, a call to LAPACK costs more than a product with the inverse. */
#define SMALL 6
/* In nodes of f: a complex multiplication, and a call to LAPACK. */
#define PRODUCT_COST 0.7
#define CALL_COST 60

typedef struct {
  double complex *entries;
  lapack_int *pivots;
  double complex shift; /* NaN until it is factored */
  gboolean singular;
  double complex
      inverse[SMALL * SMALL]; /* of a small one, by column, in the order of the variables */
} Factors;

struct SolveMatrix {
  const SolveProblem *problem;
  const SolveSystem *system;
  lapack_int n;
  lapack_int width; /* of the band, on each side of the diagonal */
  guint *order;     /* the variable at each place, */
  guint *places;    /* and the other way round */
  double nodes;     /* of f */

  DdeGraph *graph;
  DdeProgram *program; /* the change in f along the inputs */
  DdeMachine *machine;
  SolveHost *host;

  double *band; /* by column: from `width` above the diagonal to as far below */
  Factors factors[2];
  double complex *scratch;
};

static void
free_list(gpointer list)
{
  g_array_unref(list);
}

/* For each variable, those that it drives or that drive it. NULL where there are too many. */
static GPtrArray *
list_neighbours(const DdeGraph *graph, const DdeId *roots, guint n)
{
  g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func(free_list);
  double work = 0;

  for (guint i = 0; i < n; i++)
    g_ptr_array_add(lists, g_array_new(FALSE, FALSE, sizeof(guint)));
  for (guint i = 0; i < n && work < 4 * MAX_ENTRIES; i++) {
    g_autoptr(GArray) ids =
        dde_graph_reach_using(graph, roots[i], DDE_USES_STATE | DDE_USES_DELAYED);

    work += ids->len;
    for (guint k = 0; k < ids->len; k++) {
      const DdeNode *node = dde_graph_node(graph, g_array_index(ids, DdeId, k));

      if ((node->op == DDE_OP_STATE || node->op == DDE_OP_DELAYED) && node->index != i) {
        g_array_append_val(lists->pdata[i], node->index);
        g_array_append_val(lists->pdata[node->index], i);
      }
    }
  }
  return work < 4 * MAX_ENTRIES ? g_steal_pointer(&lists) : NULL;
}

/* Breadth first from @first, and then from any that are left. Gives the last of @first's part. */
static guint
number_from(SolveMatrix *self, const GPtrArray *lists, guint first)
{
  guint count = 0, last = G_MAXUINT;

  memset(self->places, 0xff, self->n * sizeof *self->places);
  for (guint done = 0, next = 0; done < (guint) self->n; done++) {
    if (done == count) {
      last = count > 0 && last == G_MAXUINT ? self->order[count - 1] : last;
      for (next = count == 0 ? first : next; self->places[next] != G_MAXUINT;)
        next = (next + 1) % self->n;
      self->order[self->places[next] = count++] = next;
    }

    const GArray *list = lists->pdata[self->order[done]];
    for (guint k = 0; k < list->len; k++) {
      const guint other = g_array_index(list, guint, k);

      if (self->places[other] == G_MAXUINT)
        self->order[self->places[other] = count++] = other;
      self->width = MAX(self->width, (lapack_int) self->places[other] - (lapack_int) done);
    }
  }
  return last != G_MAXUINT ? last : self->order[self->n - 1];
}

/* Cuthill and McKee's order, from a far end. */
static gboolean
find_band(SolveMatrix *self)
{
  g_autoptr(GPtrArray) lists =
      list_neighbours(solve_bound(self->problem)->graph, self->system->roots, self->n);

  if (lists == NULL)
    return FALSE;

  const guint far = number_from(self, lists, 0);

  self->width = 0;
  number_from(self, lists, far);
  return (3.0 * self->width + 1) * self->n <= MAX_ENTRIES;
}

static DdeId
along_inputs(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  const SolveMatrix *self = data;

  if (leaf->op != DDE_OP_STATE && leaf->op != DDE_OP_DELAYED)
    return DDE_NONE;
  return dde_graph_leaf(graph, DDE_OP_INPUT,
                        leaf->op == DDE_OP_STATE ? leaf->index : self->n + leaf->slot);
}

SolveMatrix *
solve_matrix_new(const SolveProblem *problem, const SolveSystem *system)
{
  const guint n = problem->dimension, n_reads = solve_bound(problem)->reads->len;
  SolveMatrix *self = g_new(SolveMatrix, 1);

  *self = (SolveMatrix){problem,
                        system,
                        (lapack_int) n,
                        .order = g_new0(guint, n),
                        .places = g_new0(guint, n),
                        .nodes = system->field->program->length[DDE_STAGE_STATE] + 10};
  if (!find_band(self)) {
    solve_matrix_free(self);
    return NULL;
  }

  g_autofree DdeId *roots = g_new(DdeId, n);

  self->graph = dde_graph_copy(solve_bound(problem)->graph);
  dde_graph_derive(self->graph, system->roots, n, along_inputs, self, roots);
  self->program = dde_program_new(self->graph, roots, n, (DdeShape){0, n, n_reads, n + n_reads});
  self->machine = dde_machine_new(self->program, 1);
  self->host = solve_host_new(self->graph, self->machine);
  self->band = g_new0(double, (gsize) n *(2 * self->width + 1));
  self->scratch = g_new0(double complex, n);
  return self;
}

void
solve_matrix_free(SolveMatrix *self)
{
  g_clear_pointer(&self->host, solve_host_free);
  g_clear_pointer(&self->machine, dde_machine_free);
  g_clear_pointer(&self->program, dde_program_free);
  g_clear_pointer(&self->graph, dde_graph_free);
  for (guint k = 0; k < G_N_ELEMENTS(self->factors); k++) {
    g_free(self->factors[k].entries);
    g_free(self->factors[k].pivots);
  }
  g_free(self->order);
  g_free(self->places);
  g_free(self->band);
  g_free(self->scratch);
  g_free(self);
}

static inline double *
entry(const SolveMatrix *self, lapack_int row, lapack_int column)
{
  return self->band + (gsize) column * (2 * self->width + 1) + self->width + row - column;
}

/* Columns this far apart share no row, so one call gives them all. */
static lapack_int
count_colours(const SolveMatrix *self)
{
  return MIN(self->n, 2 * self->width + 1);
}

void
solve_matrix_update(SolveMatrix *self, double t, const double *x, const double *delayed, double h)
{
  const SolveProblem *problem = self->problem;
  const DdeLayout *layout = &self->program->layout;
  const lapack_int colours = count_colours(self);
  const guint n = self->n, places = layout->inputs - layout->states;
  DdePair *registers = (DdePair *) self->machine->registers;

  dde_machine_fill(self->machine, layout->time, t);
  dde_machine_fill(self->machine, layout->phase, 1);
  dde_machine_run(self->machine, DDE_STAGE_PHASE);
  dde_machine_run(self->machine, DDE_STAGE_TIME);
  for (guint i = 0; i < places; i++)
    dde_machine_fill(self->machine, layout->states + i,
                     i < n                           ? x[i]
                     : i - n < self->system->n_reads ? delayed[i - n]
                                                     : 0);

  /* Each lane takes a colour. */
  for (lapack_int colour = 0; colour < colours; colour += DDE_NARROW) {
    for (guint i = 0; i < places; i++) {
      double delay;
      const lapack_int own =
          (lapack_int) self->places[solve_problem_place(problem, i, &delay)] % colours;
      const double weight = i < n ? 1 : MAX(1 - delay / (SHORT_DELAY * h), 0);

      registers[layout->inputs + i] =
          (DdePair){own == colour ? weight : 0, own == colour + 1 ? weight : 0};
    }
    solve_host_run(self->host, self->system->source);
    for (lapack_int lane = 0; lane < DDE_NARROW && colour + lane < colours; lane++) {
      for (lapack_int column = colour + lane; column < self->n; column += colours) {
        for (lapack_int row = MAX(column - self->width, 0);
             row <= MIN(column + self->width, self->n - 1); row++) {
          const double slope = registers[layout->outputs + self->order[row]][lane];

          *entry(self, row, column) = isfinite(slope) ? slope : 0;
        }
      }
    }
  }
  self->factors[0].shift = self->factors[1].shift = NAN;
}

/* For @count right sides, in the order of the band. */
static void
substitute(const SolveMatrix *self, const Factors *factors, double complex *sides, lapack_int count)
{
  const lapack_int rows = 3 * self->width + 1;
  lapack_int info = 0;

  LAPACK_zgbtrs("N", &self->n, &self->width, &self->width, &count, factors->entries, &rows,
                factors->pivots, sides, &self->n, &info);
}

static void
invert(const SolveMatrix *self, Factors *factors)
{
  const gsize n = self->n;
  double complex columns[SMALL * SMALL];

  for (gsize k = 0; k < n * n; k++)
    columns[k] = 0;
  for (gsize j = 0; j < n; j++)
    columns[j * n + self->places[j]] = 1;
  substitute(self, factors, columns, self->n);
  for (gsize j = 0; j < n; j++)
    for (gsize i = 0; i < n; i++)
      factors->inverse[j * n + i] = columns[j * n + self->places[i]];
}

static void
apply_inverse(const SolveMatrix *self, const Factors *factors, double complex *b)
{
  const gsize n = self->n;

  for (gsize i = 0; i < n; i++) {
    double re = 0, im = 0;

    for (gsize j = 0; j < n; j++) {
      const double complex a = factors->inverse[j * n + i];

      re += creal(a) * creal(b[j]) - cimag(a) * cimag(b[j]);
      im += creal(a) * cimag(b[j]) + cimag(a) * creal(b[j]);
    }
    self->scratch[i] = CMPLX(re, im);
  }
  for (gsize i = 0; i < n; i++)
    b[i] = self->scratch[i];
}

static void
factor(const SolveMatrix *self, Factors *factors, double complex shift)
{
  const lapack_int rows = 3 * self->width + 1, length = 2 * self->width + 1;
  lapack_int info = 0;

  if (factors->entries == NULL) {
    factors->entries = g_new0(double complex, (gsize) rows * self->n);
    factors->pivots = g_new0(lapack_int, self->n);
  }
  for (gsize column = 0; column < (gsize) self->n; column++) {
    double complex *to = factors->entries + column * rows + self->width;

    for (lapack_int k = 0; k < length; k++)
      to[k] = -self->band[column * length + k];
    to[self->width] += shift;
  }
  LAPACK_zgbtrf(&self->n, &self->n, &self->width, &self->width, factors->entries, &rows,
                factors->pivots, &info);
  factors->shift = shift;
  factors->singular = info != 0;
  if (self->n <= SMALL && !factors->singular)
    invert(self, factors);
}

gboolean
solve_matrix_solve(SolveMatrix *self, guint which, double complex shift, double complex *b)
{
  Factors *factors = &self->factors[which];

  if (!(fabs(creal(factors->shift) - creal(shift)) <= SAME_SHIFT * creal(shift)))
    factor(self, factors, shift);
  if (factors->singular)
    return FALSE;
  if (self->n <= SMALL) {
    apply_inverse(self, factors, b);
    return TRUE;
  }
  for (lapack_int i = 0; i < self->n; i++)
    self->scratch[i] = b[self->order[i]];
  substitute(self, factors, self->scratch, 1);
  for (lapack_int i = 0; i < self->n; i++)
    b[self->order[i]] = self->scratch[i];
  return TRUE;
}

/* The spectral radius of the sizes of the entries, by powers. */
double
solve_matrix_rate(const SolveMatrix *self)
{
  g_autofree double *block = g_new0(double, 2 * (gsize) self->n);
  double *x = block, *y = block + self->n, growth = 0;

  for (lapack_int i = 0; i < self->n; i++)
    x[i] = 1;
  for (guint power = 0; power < 2 * POWERS; power++) {
    double largest = 0;

    memset(y, 0, self->n * sizeof *y);
    for (lapack_int column = 0; column < self->n; column++)
      for (lapack_int row = MAX(column - self->width, 0);
           row <= MIN(column + self->width, self->n - 1); row++)
        y[row] += fabs(*entry(self, row, column)) * x[column];
    for (lapack_int i = 0; i < self->n; i++)
      largest = MAX(largest, y[i]);
    if (largest == 0)
      return 0;
    for (lapack_int i = 0; i < self->n; i++)
      x[i] = y[i] / largest;
    growth += power < POWERS ? 0 : log(largest);
  }
  return exp(growth / POWERS);
}

double
solve_matrix_damping(const SolveMatrix *self, guint variable)
{
  const lapack_int place = (lapack_int) self->places[variable];

  return MAX(-*entry(self, place, place), 0);
}

double
solve_matrix_update_cost(const SolveMatrix *self)
{
  const double products = (double) self->n * self->width * MIN(2.0 * self->width, self->n / 3.0);

  return 1.5 * count_colours(self) + 2 * (PRODUCT_COST * products + 2 * CALL_COST) / self->nodes;
}

double
solve_matrix_solve_cost(const SolveMatrix *self)
{
  return (PRODUCT_COST * self->n * (MIN(3.0 * self->width, self->n) + 10) + CALL_COST) /
         self->nodes;
}
