/* A model: the meaning of a .dde text. Immutable and reference counted, so threads may share it. */
#pragma once

#include "base/base-shared.h"
#include "model/eval/dde-graph.h"
#include "model/text/dde-diagnostic.h"

/* A column of the solution: a variable, one of its lower derivatives, or an output. */
typedef struct {
  const char *name;  /* ASCII spelling, for CSV: "x1", "theta", "x'" */
  const char *label; /* plain text for display: "x₁", "θ", "x′" */
  DdeId rhs;         /* its slope, or an output's value: parameters, t, states and their past */
  /* DDE_NONE for an output. */
  DdeId history;       /* parameters and t */
  DdeId start;         /* parameters only; DDE_NONE where x(0) is the history's value */
  DdeId history_slope; /* DDE_NONE where it is the history's derivative */
} DdeVariable;

typedef struct {
  guint variable;
  DdeId value;
} DdeReset;

typedef struct {
  /* A whole number. A condition is 1 or 0, and fires when it rises. For a crossing it is odd
   * between the crossings and even on them, and fires when it leaves an odd value. */
  DdeId side;
  gboolean crossing;
  gboolean stops;
  guint n_resets;
  const DdeReset *resets;
} DdeEvent;

typedef struct {
  const char *name;
  const char *label;
  double value;
  double min; /* the slider's range: min < max, and it holds the value */
  double max;
  gboolean log;
} DdeParam;

/* What a model was read from. Its text may be saved back over a DDE_ORIGIN_TEXT file only. */
typedef enum {
  DDE_ORIGIN_TEXT,
  DDE_ORIGIN_FIGURE,
  DDE_ORIGIN_XPPAUT, /* the places of the warnings are in the .ode file */
} DdeOrigin;

typedef struct {
  const char *text;          /* clean UTF-8 with LF line ends */
  const char *title;         /* never empty: the file's name stands in */
  const char *written_title; /* untranslated; or NULL */
  const char *about;         /* or NULL */
  const char *source;        /* or NULL */

  const DdeGraph *graph;
  guint n_variables;            /* at least 1, in the order of their equations */
  guint n_columns;              /* the variables, and then the outputs */
  const DdeVariable *variables; /* one for each column */
  guint n_events;
  const DdeEvent *events;
  guint n_params;
  const DdeParam *params;
  guint n_delays;      /* the equations' constant ones; those of outputs and events follow them */
  const DdeId *delays; /* distinct, parameters only; DdeNode.delay indexes this */
  gboolean reads_past; /* by those, or by any lookup */
  DdeId fast;          /* angular frequencies, parameters only; DDE_NONE where there is none */
  DdeId slow;
  gboolean fast_was_found; /* the text does not name it */
  gboolean slow_was_found;
  DdeId
      slow_amplitude; /* what Q is divided by: A, or the factor of the slow forcing; or DDE_NONE */

  /* The parameters on the main sliders, or -1. */
  int fast_param;      /* Ω, or the f of `fast 2*pi*f` */
  int amplitude_param; /* B, or the factor of the fast forcing */
  int delay_param;     /* τ */

  double until; /* above 0 */
  guint steps;  /* 0 where the text leaves N, ν or the tolerance open */
  guint micro;
  double tol;

  DdeOrigin origin;
  guint n_lines; /* the equations, lets, outputs and events as written */
  guint n_warnings;
  const DdeDiagnostic *const *warnings;
} DdeModel;

/* Reads @length bytes (-1: up to a NUL) of text in any supported encoding, or of a figure that
 * carries an exploration. @name appears in errors. */
DdeModel *dde_model_parse(const char *bytes, gssize length, const char *name, GError **error);
/* The same for an editor: a failure also sets @fault, which the caller owns. */
DdeModel *dde_model_parse_full(const char *bytes, gssize length, const char *name,
                               DdeDiagnostic **fault, GError **error);
BASE_DECLARE_SHARED(DdeModel, dde_model)

/* The title in the language of the calling thread, which need not be the user's. */
const char *dde_model_get_title(const DdeModel *model);

/* Take any spelling ("Ω", "Omega"). An unknown name gives -1, and an error that offers the near
 * miss or else the names that there are. */
int dde_model_need_param(const DdeModel *model, const char *name, GError **error);
int dde_model_need_variable(const DdeModel *model, const char *name, GError **error);
/* A variable or an output. */
int dde_model_need_column(const DdeModel *model, const char *name, GError **error);
#define dde_model_find_column(model, name) dde_model_need_column(model, name, NULL)
#define dde_model_find_param(model, name) dde_model_need_param(model, name, NULL)
#define dde_model_find_variable(model, name) dde_model_need_variable(model, name, NULL)

/* One of the `n_lines` set as mathematics, in Pango markup: first the equations. It may break at
 * its ordinary spaces only, which stand before a + or −, and between the parts of a line. */
char *dde_model_line_markup(const DdeModel *model, guint line);
/* Whether the two write that @line alike, the notation of its derivatives aside. */
gboolean dde_model_same_line(const DdeModel *a, const DdeModel *b, guint line);
/* The markup of the `history` line of @variable, or its `start` line; NULL where it has none. */
char *dde_model_history_markup(const DdeModel *model, guint variable, gboolean start);
