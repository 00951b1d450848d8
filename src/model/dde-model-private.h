/* What the files of this folder know about a model beyond its public face. */
#pragma once

#include "model/dde-frequencies.h"
#include "model/dde-model.h"
#include "model/text/dde-lower.h"

typedef struct {
  DdeModel model;
  DdeSyntax *syntax; /* its strings hold the model's names and labels too */
  GPtrArray *warnings;
  GPtrArray *shown;   /* the statements of dde_model_line_markup() */
  gboolean open_fast; /* no line and no name gives the frequency, so it was found */
  gboolean open_slow;
  const char *found[2]; /* their formulas or "none", where the equations hold t */
                        /* Of a derived model, which borrows all else from its parent. */
  DdeModel *parent;
  GPtrArray *owned;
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
/* The part of that which gives the columns and the events. It may be done again. */
gboolean dde_model_build_system(DdeModelData *data, DdeLower *lower);
/* The formula of @statement, which may use what is @allowed, or else breaks the @rule. DDE_NONE
 * without a statement. */
DdeId dde_model_lower(DdeLower *lower, const DdeStatement *statement, guint allowed,
                      const char *rule);
const char *dde_model_keep_label(DdeSyntax *syntax, const char *written);

/* Finds the parameters that play a part on the main sliders. */
void dde_model_assign_roles(DdeModel *model);
/* Settles the frequencies that are open, and the slow amplitude. @graph is the model's. */
void dde_model_find_frequencies(DdeModelData *data, DdeGraph *graph);
/* What it would choose at other @values. */
DdeChoice dde_model_choose_frequencies(const DdeModel *model, const GArray *candidates,
                                       const double *values, double until);
/* Roughly the rate of the model's fastest mode near its start, or 0 where that is unknown. */
double dde_model_rate(const DdeModel *model, const double *values);
/* A slider's range for parameter @index, whose line gives none. */
void dde_model_choose_range(const DdeModel *model, guint index, DdeParam *param);
/* Stretches the range to hold the value. */
void dde_param_widen(DdeParam *param);

/* A built-in's title or description in the user's language; any other @text as it is. */
const char *dde_builtin_translate(const char *text);
