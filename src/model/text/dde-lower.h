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
  GArray *delays;   /* of DdeId */
  GHashTable *used; /* the definitions met so far */
  GHashTable *memo; /* a definition and its arguments to the node */
  gsize work;
} DdeLower;

DdeLower *dde_lower_new(const DdeSyntax *syntax, DdeParamMode mode, const double *values,
                        DdeReport *report);
void dde_lower_free(DdeLower *lower);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DdeLower, dde_lower_free)

/* The formula that ends at @root, which need not be of the same text. DDE_NONE after a fault. */
DdeId dde_lower_formula(DdeLower *lower, const DdeTerm *root);
/* What the name of @definition stands for. A function gets DDE_OP_INPUT leaves as arguments. */
DdeId dde_lower_definition(DdeLower *lower, const DdeStatement *definition);
/* A finite number, where the parameters are not free. */
gboolean dde_lower_number(DdeLower *lower, const GArray *terms, DdeFormula formula, double *value);
