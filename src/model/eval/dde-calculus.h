/* Substitution and differentiation on an expression graph. */
#pragma once

#include "model/eval/dde-graph.h"

/* Gives the node of @graph that stands for a leaf, or DDE_NONE for the default. A rewrite also
 * shows it each lookup, with the operands already rewritten. */
typedef DdeId (*DdeLeafFunc)(DdeGraph *graph, const DdeNode *leaf, gconstpointer data);

/* Rebuilds @roots of @from in @to, which may be the same graph, with leaves replaced; by default a
 * leaf stays. Constants fold, and a small whole or half power becomes a product. @results may be
 * @roots. */
void dde_graph_rewrite(DdeGraph *to, const DdeGraph *from, const DdeId *roots, guint n_roots,
                       DdeLeafFunc replace, gconstpointer data, DdeId *results);

/* The same within one graph, for the leaves under @root that have any of @uses. Its cost follows
 * the nodes that do. */
DdeId dde_graph_substitute(DdeGraph *graph, DdeId root, guint uses, DdeLeafFunc replace,
                           gconstpointer data);
/* @root with @value in place of each leaf that has any of @uses. */
DdeId dde_graph_put(DdeGraph *graph, DdeId root, guint uses, DdeId value);

/* The derivatives of @roots along the direction that @direction gives for each leaf, by default
 * none. A jump counts as flat, and so does what a lookup reads. */
void dde_graph_derive(DdeGraph *graph, const DdeId *roots, guint n_roots, DdeLeafFunc direction,
                      gconstpointer data, DdeId *results);
/* The partial derivatives with respect to t. */
void dde_graph_derive_by_time(DdeGraph *graph, const DdeId *roots, guint n_roots, DdeId *results);

/* Arithmetic in which DDE_NONE is an exact zero. @op is ADD, SUB, MUL or DIV. */
DdeId dde_graph_sparse(DdeGraph *graph, DdeOp op, DdeId a, DdeId b);
