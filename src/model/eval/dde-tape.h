/* Expressions laid out for two questions that a DdeProgram cannot answer: between which bounds they
 * lie over a whole box of arguments, and how much of their value at a point is rounding.
 * A tape belongs to one thread. */
#pragma once

#include "model/eval/dde-graph.h"

typedef struct {
  double low;
  double high;
} DdeRange;

typedef struct DdeTape DdeTape;

struct DdeTape {
  /* The box, to be set by the caller. For a point, only each `low` counts. */
  DdeRange t;
  DdeRange theta;
  DdeRange *states; /* the present ones, and then the delayed ones by slot */
  /* Bounds a lookup, whose `index` is its id in the graph: that of @variable within @time, or an
   * integral over the box. Without it, nothing is known of one. */
  DdeRange (*look_up)(const DdeTape *tape, const DdeNode *node, DdeRange time, guint variable);
  gpointer data;
  guint n_reads;
  guint *reads; /* the places in `states` that matter */

  guint n_states;
  guint length;
  DdeNode *nodes; /* their operands are places on the tape */
  DdeRange *ranges;
  guint n_roots;
  guint *roots;
};

/* For @roots without parameters or inputs. */
DdeTape *dde_tape_new(const DdeGraph *graph, const DdeId *roots, guint n_roots, guint n_states,
                      guint n_delayed);
void dde_tape_free(DdeTape *tape);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DdeTape, dde_tape_free)

/* Interval arithmetic. The bounds are wider than need be where an argument occurs twice, and are
 * not rounded outwards. */
void dde_tape_enclose(DdeTape *tape);
/* After that, the bounds of a root: NaN where it has no value. */
static inline DdeRange
dde_tape_range(const DdeTape *tape, guint root)
{
  return tape->ranges[tape->roots[root]];
}

/* Sets @rounding to a bound on each root's rounding error at the point, or 0 where it has no
 * value. A jump counts as flat. */
void dde_tape_round(DdeTape *tape, double *rounding);
