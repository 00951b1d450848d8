/* Kinds of equation that are not solved, and the notation of other programs. Both would otherwise
 * pass for typing mistakes. */
#pragma once

#include "model/text/dde-report.h"

/* For a report with a fault: if the text shows one of them, names it in place of that fault. */
void dde_foreign_explain(DdeReport *report);
