/* XPPAUT's formulas, put into the model language. */
#pragma once

#include "model/xpp/xpp-file.h"

/* The value of @statement, or NULL after a fault. Marks the variables that it delays. */
char *xpp_formula_translate(XppFile *file, const XppStatement *statement);
/* What argument @index of @function is called in that translation. */
const char *xpp_formula_argument(XppFile *file, const XppStatement *function, guint index);
