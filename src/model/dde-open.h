/* Finds a model by its path or its name. */
#pragma once

#include "model/dde-model.h"

/* Opens a path (a model, a figure or an .ode file), or else a built-in's name. */
DdeModel *dde_model_open(const char *path_or_name, GError **error);
/* The bytes that dde_model_open() would parse. */
GBytes *dde_model_read(const char *path_or_name, GError **error);
/* The names of the built-in models, in the order in which to offer them. */
const char *const *dde_model_builtins(void);
/* One of those, whatever files there are of that name. */
DdeModel *dde_model_open_builtin(const char *name);
