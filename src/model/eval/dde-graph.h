/* An expression graph in which equal subexpressions are one node.
 *
 * A node's operands have lower ids than the node, so ascending ids are an evaluation order and no
 * walk needs recursion. Nodes are only added. A graph that no one adds to may be shared by threads.
 */
#pragma once

#include <glib.h>

typedef guint32 DdeId;
#define DDE_NONE ((DdeId) G_MAXUINT32)

typedef enum {
  /* Leaves. */
  DDE_OP_CONST,
  DDE_OP_PARAM,   /* parameter `index` */
  DDE_OP_TIME,    /* t */
  DDE_OP_PHASE,   /* θ: never in a model as written */
  DDE_OP_STATE,   /* variable `index` */
  DDE_OP_DELAYED, /* variable `index` at t minus delay number `delay` */
  DDE_OP_DUMMY,   /* the variable of the integral that it stands in */
  DDE_OP_INPUT,   /* any other value that changes from call to call, such as a direction */
  /* One operand. */
  DDE_OP_NEG,
  DDE_OP_ABS,
  DDE_OP_SQRT,
  DDE_OP_CBRT,
  DDE_OP_EXP,
  DDE_OP_LOG,
  DDE_OP_LOG10,
  DDE_OP_SIN,
  DDE_OP_COS,
  DDE_OP_TAN,
  DDE_OP_ASIN,
  DDE_OP_ACOS,
  DDE_OP_ATAN,
  DDE_OP_SINH,
  DDE_OP_COSH,
  DDE_OP_TANH,
  DDE_OP_ASINH,
  DDE_OP_ACOSH,
  DDE_OP_ATANH,
  DDE_OP_ERF,
  DDE_OP_ERFC,
  DDE_OP_FLOOR,
  DDE_OP_CEIL,
  DDE_OP_HEAV, /* heav(0) is 1 */
  DDE_OP_SIGN, /* sign(0) is 0 */
  /* Two operands. Comparisons give 1 or 0. */
  DDE_OP_ADD,
  DDE_OP_SUB,
  DDE_OP_MUL,
  DDE_OP_DIV,
  DDE_OP_POW,
  DDE_OP_MOD, /* has the sign of the divisor: mod(-1, 3) is 2 */
  DDE_OP_MIN,
  DDE_OP_MAX,
  DDE_OP_ATAN2,
  DDE_OP_LT,
  DDE_OP_LE,
  DDE_OP_EQ,
  DDE_OP_NE,
  DDE_OP_PAST,  /* a time, and the number of the variable to read then, as a constant */
  DDE_OP_SLOPE, /* the same for its derivative */
  /* Three operands. */
  DDE_OP_IF,
  DDE_OP_INTEGRAL, /* the integrand and the limits */
  DDE_N_OPS
} DdeOp;

/* What a node's value depends on. */
typedef enum {
  DDE_USES_PARAM = 1 << 0,
  DDE_USES_TIME = 1 << 1,
  DDE_USES_PHASE = 1 << 2,
  DDE_USES_STATE = 1 << 3,
  DDE_USES_DELAYED = 1 << 4,
  DDE_USES_INPUT = 1 << 5,
  DDE_USES_DUMMY = 1 << 6,
  DDE_USES_LOOKUP = 1 << 7, /* with DDE_USES_DELAYED: an operation of dde_op_is_lookup() */
} DdeUses;

typedef struct {
  DdeOp op;
  guint uses;   /* DdeUses */
  DdeId arg[3]; /* DDE_NONE beyond the operation's arity */
  guint index;
  guint delay;
  guint slot; /* where a program or a tape holds a delayed state */
  double value;
} DdeNode;

/* Values of the leaves. An array may be NULL when no node reads it. */
typedef struct {
  const double *params;
  double t;
  double theta;
  const double *state;
  const double *delayed; /* by variable: every delay reads the same values */
} DdePoint;

typedef struct DdeGraph DdeGraph;

DdeGraph *dde_graph_new(void);
/* Ids mean the same in the copy. */
DdeGraph *dde_graph_copy(const DdeGraph *graph);
void dde_graph_free(DdeGraph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DdeGraph, dde_graph_free)

guint dde_graph_size(const DdeGraph *graph);
/* Valid until the next node is added. */
const DdeNode *dde_graph_node(const DdeGraph *graph, DdeId id);
gboolean dde_graph_is_const(const DdeGraph *graph, DdeId id, double value);

/* The constructors fold constants and drop identities such as x*1 and x+0. */
DdeId dde_graph_const(DdeGraph *graph, double value);
DdeId dde_graph_leaf(DdeGraph *graph, DdeOp op, guint index);
DdeId dde_graph_delayed(DdeGraph *graph, guint variable, guint delay, guint slot);
DdeId dde_graph_unary(DdeGraph *graph, DdeOp op, DdeId a);
DdeId dde_graph_binary(DdeGraph *graph, DdeOp op, DdeId a, DdeId b);
DdeId dde_graph_apply(DdeGraph *graph, DdeOp op, const DdeId *args);

/* The ids that @roots depend on, themselves included, ascending. */
GArray *dde_graph_reach(const DdeGraph *graph, const DdeId *roots, guint n_roots);

/* Those of @root's that have any of @uses, at a cost that follows their number alone. */
GArray *dde_graph_reach_using(const DdeGraph *graph, DdeId root, guint uses);
/* The place of @id in such a list, or -1. */
int dde_ids_find(const GArray *ids, DdeId id);

/* For analysis and one-off values. Anything that runs in a loop wants a DdeProgram. A lookup is
 * only sketched: it reads `delayed`, and an integrand is taken as constant. */
double dde_graph_eval(const DdeGraph *graph, DdeId id, const DdePoint *point);
void dde_graph_eval_many(const DdeGraph *graph, const DdeId *roots, guint n_roots,
                         const DdePoint *point, double *values);

static inline guint
dde_op_arity(DdeOp op)
{
  if (op < DDE_OP_NEG)
    return 0;
  if (op < DDE_OP_ADD)
    return 1;
  return op < DDE_OP_IF ? 2 : 3;
}

/* Whether only a solver can give the value, from the solution so far. */
static inline gboolean
dde_op_is_lookup(DdeOp op)
{
  return op == DDE_OP_PAST || op == DDE_OP_SLOPE || op == DDE_OP_INTEGRAL;
}

/* The meaning of every other operation. NaN passes through all of them but the branch not taken. */
double dde_op_eval(DdeOp op, double a, double b, double c);
