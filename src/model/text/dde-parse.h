/* Reads a model's text into statements. */
#pragma once

#include "model/text/dde-syntax.h"

/* Fills in the `lines` from the text of @report. NULL after a fault. */
DdeSyntax *dde_syntax_parse(DdeReport *report);
