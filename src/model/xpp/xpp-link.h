/* Ties the statements of a file together: who defines, starts, sets and reads each name. */
#pragma once

#include "model/xpp/xpp-file.h"

/* Fills the tables of @file, and what the rest of it says about each statement. */
gboolean xpp_link(XppFile *file);
