/* XPPAUT's formulas, put into the model language. */
#pragma once

#include "model/xpp/xpp-file.h"

typedef enum {
  XPP_DURING, /* the run */
  XPP_BEFORE, /* it, where the values of the scope also hold within quantities */
  XPP_AT_START,
} XppTime;

/* What the names in a formula stand for. */
typedef struct {
  const XppStatement *statement; /* the one that it belongs to */
  gboolean keeps_j;              /* whether to write the index of an array, or its value */
  GHashTable *values;            /* definitions to the terms that replace them, or NULL */
  XppTime time;
  gboolean quiet; /* whether it is read at the start only to see if it is 0 */
} XppScope;

/* The DdeTerms of @formula, or NULL after a fault. Marks the variables that it delays.
 *
 * The `written` of a name may have a subscript, and its `name` is then the element's. One that
 * has no definition has no `name` either, but has its `value`, or else NaN. */
GArray *xpp_formula_read(XppFile *file, const XppScope *scope, DdeSpan formula);
/* The same for the value of an item of a par, number or init list. */
GArray *xpp_formula_read_item(XppFile *file, const XppScope *scope);
GArray *xpp_formula_number(double value);
GArray *xpp_formula_name(const char *spelling);

/* Never too narrow, but often far too wide. */
XppRange xpp_formula_range(XppFile *file, const DdeTerm *root, XppSliders sliders);

static inline const DdeTerm *
xpp_formula_root(const GArray *terms)
{
  return &g_array_index(terms, DdeTerm, terms->len - 1);
}

static inline gboolean
xpp_formula_is_comparison(const DdeTerm *term)
{
  return term->kind >= DDE_TERM_LT && term->kind <= DDE_TERM_NE;
}

/* Frees @terms. NULL for NULL. */
char *xpp_formula_finish(GArray *terms);
/* A table for the `values` of a scope, with what @from holds, if it is not NULL. */
GHashTable *xpp_formula_values_new(GHashTable *from);
