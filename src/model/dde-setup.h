/* An exploration: a model with current values and settings.
 *
 * Immutable and reference counted. Each dde_setup_with_*() returns a new setup, which the caller
 * owns.
 */
#pragma once

#include "model/dde-model.h"

typedef struct {
  const DdeModel *model;
  const double *values; /* by parameter */
  double until;
  guint steps; /* N; 0 leaves it to the method */
  guint micro; /* ν; 0 leaves it to the method */
  double tol;  /* 0 leaves it to the method */
} DdeSetup;

/* The values, settings and options that the model's text gives. */
DdeSetup *dde_setup_new(const DdeModel *model);
BASE_DECLARE_SHARED(DdeSetup, dde_setup)

DdeSetup *dde_setup_with_value(const DdeSetup *setup, guint param, double value);
DdeSetup *dde_setup_with_until(const DdeSetup *setup, double until);
DdeSetup *dde_setup_with_steps(const DdeSetup *setup, guint steps, guint micro);
DdeSetup *dde_setup_with_tol(const DdeSetup *setup, double tol);
/* Applies "NAME=EXPR", in which EXPR may use the current values of the parameters. */
DdeSetup *dde_setup_with_assignment(const DdeSetup *setup, const char *assignment, GError **error);

/* @setup with other equations in the same parameters, for the solvers alone: its text and names
 * are still the old ones. @changed is an edited copy of the model's struct. This takes its graph,
 * which began as a copy of the model's, and @owned, which holds its new arrays or is NULL. */
DdeSetup *dde_setup_derive(const DdeSetup *setup, const DdeModel *changed, GPtrArray *owned);

/* Options hold what the layers above want saved, such as the view and the sweep, as lines of text
 * under the keys of dde-options.h: `option view.kind = phase`. A NULL value removes one. */
DdeSetup *dde_setup_with_option(const DdeSetup *setup, const char *key, const char *value);
const char *dde_setup_option(const DdeSetup *setup, const char *key);
/* @otherwise where the option is missing or no number. */
double dde_setup_option_number(const DdeSetup *setup, const char *key, double otherwise);

/* For a run of changes to a setup that the caller owns. The first takes @next, and gives FALSE and
 * changes nothing if that is NULL. */
gboolean dde_setup_replace(DdeSetup **setup, DdeSetup *next);
void dde_setup_put_option(DdeSetup **setup, const char *key, const char *value);

/* A finite number from an expression such as "16*pi", "16π" or "4*tau". @setup supplies the
 * parameters and may be NULL. A @field is a box for one number, in which "0,5" is a half. */
gboolean dde_setup_read_number(const DdeSetup *setup, const char *text, gboolean field,
                               double *value, GError **error);

/* The model's text with these values, settings and options written in, comments and layout kept.
 * Parsing it gives this setup again, exactly. */
char *dde_setup_to_text(const DdeSetup *setup);

/* The keys of the options, sorted. The caller frees the array, and the setup owns the strings. */
const char **dde_setup_option_keys(const DdeSetup *setup);
