/* Formulas as text of the model language. */
#pragma once

#include "model/text/dde-formula.h"

/* With just the brackets needed for it to be read as the same formula. Numbers are not negative. */
char *dde_print_formula(const DdeTerm *root);
