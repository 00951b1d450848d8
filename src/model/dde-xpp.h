/* Import of XPPAUT's .ode files. dde_model_open() does this, leaving the fast frequency to it. */
#pragma once

#include "model/dde-frequencies.h"

typedef struct {
  DdeModel *model; /* its text is the readable .dde, and its warnings are those of the import */
  guint n_candidates;
  const DdeFrequency *candidates; /* fastest first */
  GArray *found;                  /* holds them */
  gboolean unclear;               /* no candidate stands out, so none was taken: ask the user */
} DdeXppImport;

/* Whether a file's name ends in .ode. */
gboolean dde_xpp_is_name(const char *name);

/* Reads @length bytes (-1: up to a NUL). @fast is the user's choice of the fast frequency: a
 * candidate's formula, any other formula, or "none". With NULL, dde_frequencies_choose() decides.
 * A refusal names the construct and its line. */
DdeXppImport *dde_xpp_import(const char *bytes, gssize length, const char *name, const char *fast,
                             GError **error);
void dde_xpp_import_free(DdeXppImport *import);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DdeXppImport, dde_xpp_import_free)
