/* The spellings of a name, and the names of the built-in functions. */
#pragma once

#include "model/eval/dde-graph.h"

/* @c without its typeface or position: 𝑥 is x, ₁ is 1, and the ohm sign is Ω. */
gunichar dde_char_plain(gunichar c);

/* The spelling by which names are compared: "Ω₁" gives "Omega1". @name is valid UTF-8. */
char *dde_name_canonical(const char *name);
/* The same for a name given from outside a text: "x[3]′" gives "x3", and the @order 1. */
char *dde_name_of_column(const char *name, guint *order);
/* The name of a derivative: "x" and 2 give "x''". */
char *dde_name_with_primes(const char *name, guint order);

/* For display: "Omega1" gives "Ω₁", and "x1'" gives "x₁′". */
char *dde_name_label(const char *name);
/* The label in two parts: "k_on" gives "k" and "on". @subscript may come back empty. */
char *dde_name_split(const char *name, char **subscript);

/* How many edits apart two names are, or G_MAXUINT where one is no plausible slip for the other
 * even with @slack more edits. */
guint dde_name_distance(const char *written, const char *known, guint slack);
/* The same without slack, as a rank: between omega and Omega, the first letter decides. */
guint dde_name_slip(const char *written, const char *known);

typedef struct {
  const char *name;
  DdeOp op;
} DdeFunction;

/* Ends with a NULL name. */
const DdeFunction *dde_functions(void);
/* Ignores case. NULL for an unknown name. */
const DdeFunction *dde_function_find(const char *name);
