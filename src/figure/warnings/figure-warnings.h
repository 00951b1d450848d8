/* A setup's warnings. This is the lowest layer that knows every view and every measure. */
#pragma once

#include "model/dde-options.h"

/* See dde_setup_list_warnings(). */
GPtrArray *figure_list_warnings(const DdeSetup *setup);
