/* An .ode file as the text of a model, in its own order and with its comments. */
#pragma once

#include "model/xpp/xpp-file.h"

/* Fills @origins with the DdeSpan from which each line comes. NULL after a fault. */
char *xpp_write(XppFile *file, const char *title, GArray *origins);
