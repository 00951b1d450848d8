/* The one place where bytes become text. */
#pragma once

#include "model/text/dde-report.h"

/* UTF-8 with LF line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252.
 * The caller owns the result, and @report is pointed at it. NULL after a fault. */
char *dde_decode(const char *bytes, gsize length, DdeReport *report);
