/* What the files of this folder know about a model beyond its public face. */
#pragma once

#include "model/dde-model.h"
#include "model/text/dde-syntax.h"

typedef struct {
  DdeModel model;
  DdeSyntax *syntax; /* its strings hold the model's names and labels too */
  GPtrArray *warnings;
} DdeModelData;

static inline const DdeModelData *
dde_model_data(const DdeModel *model)
{
  return (const DdeModelData *) model;
}

/* Sets @fault where it returns NULL. */
DdeModel *dde_model_from_text(const char *bytes, gsize length, const char *name,
                              DdeDiagnostic **fault);
/* Puts the warnings of @report in place of those of a model that is not yet shared. */
void dde_model_take_warnings(DdeModel *model, DdeReport *report);
void dde_model_set_fault(GError **error, const DdeDiagnostic *fault, const char *name);
/* A file's name without its folder or extension; never empty. */
char *dde_title_from_name(const char *name);

/* Fills in @data from its syntax. */
gboolean dde_model_build(DdeModelData *data, DdeReport *report);
/* Finds the parameters that play a part on the main sliders. */
void dde_model_assign_roles(DdeModel *model);
/* A slider's range for parameter @index, whose line gives none. */
void dde_model_choose_range(const DdeModel *model, guint index, DdeParam *param);
/* Stretches the range to hold the value. */
void dde_param_widen(DdeParam *param);

/* A built-in's title or description in the user's language; any other @text as it is. */
const char *dde_builtin_translate(const char *text);
