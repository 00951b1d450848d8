/* Which of a model's frequencies is the fast one and which the slow one, as a user may choose. */
#pragma once

#include "model/dde-setup.h"

typedef enum {
  DDE_PACE_FAST,
  DDE_PACE_SLOW,
  DDE_N_PACES
} DdePace;

typedef struct {
  GStrv formulas; /* in the model language; the first is "none" */
  guint chosen[DDE_N_PACES];
  /* There is no periodic forcing, or its frequencies are called Ω and ω and play those parts. */
  gboolean obvious;
} DdePaces;

DdePaces dde_paces_list(const DdeModel *model);
void dde_paces_clear(DdePaces *paces);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(DdePaces, dde_paces_clear)

/* The same exploration in a new model, whose text has formula number @index of dde_paces_list() on
 * its `fast` or `slow` line. If the other pace had that frequency, the two trade places. */
DdeSetup *dde_setup_with_pace(const DdeSetup *setup, DdePace pace, guint index, GError **error);

/* A formula of the model language as plain text for display: "2*pi*f1" gives "2πf₁". */
char *dde_formula_label(const char *formula);
