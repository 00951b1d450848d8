/* Gives formulas their meaning: turns them into nodes of a graph, with every `let` written out. */
#pragma once

#include "model/eval/dde-graph.h"
#include "model/text/dde-syntax.h"

typedef enum {
  DDE_PARAMS_FREE,    /* a parameter is a leaf */
  DDE_PARAMS_DEFAULT, /* a parameter is the formula on its line */
  DDE_PARAMS_GIVEN,   /* a parameter is its entry in `values` */
} DdeParamMode;

typedef struct {
  const DdeSyntax *syntax; /* borrowed, as are the report and the values */
  DdeReport *report;
  DdeParamMode mode;
  const double *values;

  DdeGraph *graph;
  GArray *delays;          /* of DdeId */
  GHashTable *delay_index; /* the other way round */
  GHashTable *used;        /* the definitions met so far */
  GHashTable *fixed;       /* the parameters among them that an index or a size uses */
  GHashTable *memo;        /* a definition and its arguments to the node */
  GHashTable *solved;      /* the index of an equation to its highest derivative */
  gboolean trial;          /* a function is being tried without its arguments */
  gsize work;
} DdeLower;

DdeLower *dde_lower_new(const DdeSyntax *syntax, DdeParamMode mode, const double *values,
                        DdeReport *report);
void dde_lower_free(DdeLower *lower);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DdeLower, dde_lower_free)

/* In all of these a formula stands @within a statement, whose loops it may use; or else that is
 * NULL. They give DDE_NONE, NULL or FALSE after a fault. */

/* The formula that ends at @root, which need not be of the same text. */
DdeId dde_lower_formula(DdeLower *lower, const DdeStatement *within, const DdeTerm *root);
/* What the name of @definition stands for, and for an equation its highest derivative. A function
 * gets DDE_OP_INPUT leaves as arguments. */
DdeId dde_lower_definition(DdeLower *lower, const DdeStatement *definition);
/* A finite number, where the parameters are not free. */
gboolean dde_lower_number(DdeLower *lower, const DdeStatement *within, const GArray *terms,
                          DdeFormula formula, double *value);
/* A whole number that is fixed on reading. */
gboolean dde_lower_index(DdeLower *lower, const DdeStatement *within, const DdeTerm *root,
                         double *value);
/* The canonical name of @term with its indices: "x3" for x[3], and "k1_2" for k[1, 2]. */
char *dde_lower_name(DdeLower *lower, const DdeStatement *within, const DdeTerm *term);
