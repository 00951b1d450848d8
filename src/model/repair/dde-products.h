/* Writes what print leaves out: the sign of a product, and the brackets of a function. */
#pragma once

#include "model/repair/dde-rewrite.h"
#include "model/repair/dde-survey.h"

typedef struct {
  guint products;
  guint others; /* brackets, powers and decimal points */
} DdeMended;

/* Makes the edits in @rewrite, of whose text @survey is, and does not finish the pass. An unknown
 * name that is called as a function gets the role DDE_ROLE_KEPT. */
DdeMended dde_products_mend(DdeSurvey *survey, DdeRewrite *rewrite);
