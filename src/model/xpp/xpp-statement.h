/* The grammar of XPPAUT's statements. */
#pragma once

#include "model/xpp/xpp-line.h"

/* Adds what the rest of @line says to its file, or reports a fault. It has no comment in it. */
void xpp_statement_parse(XppLine *line);
