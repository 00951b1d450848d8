#include "solve/problem/solve-poles.h"

#include <math.h>

#include "model/eval/dde-calculus.h"
#include "model/eval/dde-tape.h"

/* A shallower dip is wide enough for its flanks to be felt. Down in a deeper one, a step may change
 * the denominator by no more than its own size. */
#define DEPTH 1e-3
/* The box that is tried next reaches so many steps further. */
#define MARGIN 8

struct SolvePoles {
  DdeTape *tape; /* its states are the variables, and then the parameters */
  guint dimension;
  DdeRange *safe; /* a box of states without a dip, which spares most steps a look */
  double *peaks;  /* by denominator: its largest size so far, */
  DdeRange *ends; /* and its sizes at two states */
};

/* Others are left out, as their zeros are those of a ratio such as v/(1 - exp(-v)), which is
 * smooth.
 */
static gboolean
is_algebraic(const DdeNode *node, const guint8 *algebraic)
{
  gboolean result = node->op <= DDE_OP_CBRT || (node->op >= DDE_OP_ADD && node->op <= DDE_OP_POW);

  for (guint k = 0; k < dde_op_arity(node->op); k++)
    result &= algebraic[node->arg[k]];
  return !(node->uses & ~DDE_USES_PARAM) ||
         (result && !(node->uses & ~(DDE_USES_PARAM | DDE_USES_STATE)));
}

/* The sums in the present state that are factors of a denominator. */
static GArray *
find_denominators(const DdeGraph *graph, const DdeId *roots, guint n_roots)
{
  g_autoptr(GArray) ids = dde_graph_reach(graph, roots, n_roots);
  g_autofree guint8 *algebraic = g_new0(guint8, dde_graph_size(graph));
  g_autofree guint8 *divides = g_new0(guint8, dde_graph_size(graph));
  GArray *found = g_array_new(FALSE, FALSE, sizeof(DdeId));

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);

    algebraic[id] = (guint8) is_algebraic(dde_graph_node(graph, id), algebraic);
  }
  for (guint i = ids->len; i-- > 0;) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const DdeNode *node = dde_graph_node(graph, id);

    if (node->op == DDE_OP_DIV || (node->op == DDE_OP_MUL && divides[id]))
      divides[node->arg[1]] = TRUE;
    if (node->op == DDE_OP_POW && dde_graph_node(graph, node->arg[1])->value < 0)
      divides[node->arg[0]] = TRUE;
    if (!divides[id] || !(node->uses & DDE_USES_STATE))
      continue;
    if ((node->op == DDE_OP_ADD || node->op == DDE_OP_SUB) && algebraic[id])
      g_array_append_val(found, id);
    else if ((node->op >= DDE_OP_NEG && node->op <= DDE_OP_CBRT) ||
             (node->op >= DDE_OP_MUL && node->op <= DDE_OP_POW))
      divides[node->arg[0]] = TRUE;
  }
  return found;
}

static DdeId
param_as_state(DdeGraph *graph, const DdeNode *leaf, gconstpointer dimension)
{
  return leaf->op == DDE_OP_PARAM
             ? dde_graph_leaf(graph, DDE_OP_STATE, *(const guint *) dimension + leaf->index)
             : DDE_NONE;
}

SolvePoles *
solve_poles_new(const DdeGraph *graph, const DdeId *roots, guint dimension, guint n_params)
{
  g_autoptr(GArray) found = find_denominators(graph, roots, dimension);
  DdeId *sums = (DdeId *) found->data;

  if (found->len == 0)
    return NULL;

  g_autoptr(DdeGraph) own = dde_graph_new();
  SolvePoles *self = g_new(SolvePoles, 1);

  dde_graph_rewrite(own, graph, sums, found->len, param_as_state, &dimension, sums);
  *self = (SolvePoles){dde_tape_new(own, sums, found->len, dimension + n_params, 0), dimension,
                       g_new(DdeRange, dimension), g_new0(double, found->len),
                       g_new(DdeRange, found->len)};
  for (guint i = 0; i < dimension; i++)
    self->safe[i] = (DdeRange){INFINITY, -INFINITY};
  return self;
}

void
solve_poles_free(SolvePoles *self)
{
  dde_tape_free(self->tape);
  g_free(self->safe);
  g_free(self->peaks);
  g_free(self->ends);
  g_free(self);
}

/* Over the box from @a to @b and @margin times its width beyond, joined to @with unless NULL. */
static void
enclose(SolvePoles *self, const double *a, const double *b, double margin, const DdeRange *with)
{
  for (guint i = 0; i < self->dimension; i++) {
    const double beyond = margin * fabs(b[i] - a[i]);
    const DdeRange box = {MIN(a[i], b[i]) - beyond, MAX(a[i], b[i]) + beyond};

    self->tape->states[i] =
        with ? (DdeRange){MIN(box.low, with[i].low), MAX(box.high, with[i].high)} : box;
  }
  dde_tape_enclose(self->tape);
}

static double
least_size(const SolvePoles *self, guint root)
{
  const DdeRange range = dde_tape_range(self->tape, root);

  return range.low < 0 && range.high > 0 ? 0 : MIN(fabs(range.low), fabs(range.high));
}

/* Keeps the box just enclosed, if it is safe. */
static gboolean
keep_box(SolvePoles *self)
{
  for (guint k = 0; k < self->tape->n_roots; k++) {
    const DdeRange range = dde_tape_range(self->tape, k);
    const double least = least_size(self, k);

    if (!(least >= (least < DEPTH * self->peaks[k] ? 1 : DEPTH) * (range.high - range.low)))
      return FALSE;
  }
  for (guint k = 0; k < self->tape->n_roots; k++)
    self->peaks[k] = MAX(self->peaks[k], least_size(self, k));
  for (guint i = 0; i < self->dimension; i++)
    self->safe[i] = self->tape->states[i];
  return TRUE;
}

/* Leaves the box between @a and @b enclosed. */
static void
measure(SolvePoles *self, const double *a, const double *b)
{
  enclose(self, a, a, 0, NULL);
  for (guint k = 0; k < self->tape->n_roots; k++)
    self->ends[k].low = least_size(self, k);
  enclose(self, b, b, 0, NULL);
  for (guint k = 0; k < self->tape->n_roots; k++) {
    const double first = self->ends[k].low, last = least_size(self, k);

    self->ends[k] = (DdeRange){MIN(first, last), MAX(first, last)};
  }
  enclose(self, a, b, 0, NULL);
}

static G_GNUC_NO_INLINE gboolean
look(SolvePoles *self, const double *a, const double *b)
{
  for (guint attempt = 0; attempt < 2; attempt++) {
    enclose(self, a, b, MARGIN, attempt == 0 ? self->safe : NULL);
    if (keep_box(self))
      return FALSE;
  }
  measure(self, a, b);
  for (guint k = 0; k < self->tape->n_roots; k++) {
    const double least = least_size(self, k);

    self->peaks[k] = MAX(self->peaks[k], self->ends[k].low);
    if (least < DEPTH * self->peaks[k] && 2 * least < self->ends[k].high)
      return TRUE;
  }
  return FALSE;
}

gboolean
solve_poles_block(SolvePoles *self, const double *a, const double *b)
{
  for (guint r = 0; r < self->tape->n_reads; r++) {
    const guint i = self->tape->reads[r];

    if (i < self->dimension &&
        (MIN(a[i], b[i]) < self->safe[i].low || MAX(a[i], b[i]) > self->safe[i].high))
      return look(self, a, b);
  }
  return FALSE;
}

gboolean
solve_poles_between(SolvePoles *self, const double *params, const double *a, const double *b)
{
  for (guint i = self->dimension; i < self->tape->n_states; i++)
    self->tape->states[i] = (DdeRange){params[i - self->dimension], params[i - self->dimension]};
  measure(self, a, b);
  for (guint k = 0; k < self->tape->n_roots; k++)
    if (least_size(self, k) < DEPTH * self->ends[k].low)
      return TRUE;
  return FALSE;
}
