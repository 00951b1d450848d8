/* The register of option keys. Saved files hold them, so none is ever renamed, and none is made
 * from the name of a flag or an action. docs/language.md says what each means. */
#pragma once

#include "model/dde-setup.h"

#define DDE_OPTION_VIEW_PAGE "view.page"
#define DDE_OPTION_VIEW_KIND "view.kind"
#define DDE_OPTION_VIEW_VARIABLES "view.variables"
#define DDE_OPTION_VIEW_PHASE "view.phase"
#define DDE_OPTION_VIEW_MEAN "view.mean"
#define DDE_OPTION_VIEW_HIDDEN "view.hidden"
#define DDE_OPTION_VIEW_RANGES "view.ranges"
#define DDE_OPTION_VIEW_TRANSIENT "view.transient"
#define DDE_OPTION_VIEW_SECTION "view.section"
#define DDE_OPTION_PIN_1 "pin.1"
#define DDE_OPTION_PIN_2 "pin.2"
#define DDE_OPTION_PIN_3 "pin.3"
#define DDE_OPTION_PIN_4 "pin.4"
#define DDE_OPTION_RUN_START "run.start"
#define DDE_OPTION_RUN_RESPONSE "run.response"
#define DDE_OPTION_METHOD_SAM "method.sam"
#define DDE_OPTION_METHOD_OSCILLATORY "method.oscillatory"
#define DDE_OPTION_LOCK_PERIODS "lock.periods"
#define DDE_OPTION_STEP_N "step.n"
#define DDE_OPTION_STEP_VARIABLE "step.variable"
#define DDE_OPTION_ACCURACY_METHOD "accuracy.method"
#define DDE_OPTION_ACCURACY_AGAINST "accuracy.against"
#define DDE_OPTION_ACCURACY_VARIABLE "accuracy.variable"
#define DDE_OPTION_ACCURACY_OMEGA "accuracy.omega"
#define DDE_OPTION_ACCURACY_STEPS "accuracy.steps"
#define DDE_OPTION_ACCURACY_MICRO_PER_STEP "accuracy.micro-per-step"
#define DDE_OPTION_ACCURACY_MICRO "accuracy.micro"
#define DDE_OPTION_ACCURACY_VIEW "accuracy.view"
#define DDE_OPTION_ACCURACY_TABLE "accuracy.table"
#define DDE_OPTION_ACCURACY_HIDDEN "accuracy.hidden"
#define DDE_OPTION_ACCURACY_RANGES "accuracy.ranges"
#define DDE_OPTION_SWEEP_X "sweep.x"
#define DDE_OPTION_SWEEP_Y "sweep.y"
#define DDE_OPTION_SWEEP_MEASURE "sweep.measure"
#define DDE_OPTION_SWEEP_PER "sweep.per"
#define DDE_OPTION_SWEEP_SET "sweep.set"
#define DDE_OPTION_SWEEP_UNTIL "sweep.until"
#define DDE_OPTION_SWEEP_TRANSIENT "sweep.transient"
#define DDE_OPTION_SWEEP_TOL "sweep.tol"
#define DDE_OPTION_SWEEP_FAMILY "sweep.family"
#define DDE_OPTION_SWEEP_CARRY "sweep.carry"
#define DDE_OPTION_SWEEP_THEORY "sweep.theory"
#define DDE_OPTION_SWEEP_HIDDEN "sweep.hidden"
#define DDE_OPTION_SWEEP_RANGES "sweep.ranges"
#define DDE_OPTION_STABILITY_VIEW "stability.view"
#define DDE_OPTION_STABILITY_X "stability.x"
#define DDE_OPTION_STABILITY_VARIABLE "stability.variable"
#define DDE_OPTION_STABILITY_HIDDEN "stability.hidden"
#define DDE_OPTION_STABILITY_RANGES "stability.ranges"

#define DDE_OPTION_FIGURE_SIZE "figure.size"
#define DDE_OPTION_FIGURE_TYPE_SIZE "figure.type-size"
#define DDE_OPTION_FIGURE_DPI "figure.dpi"
#define DDE_OPTION_FIGURE_TITLES "figure.titles"
#define DDE_OPTION_FIGURE_LIMITS "figure.limits"
#define DDE_OPTION_FIGURE_GRID "figure.grid"
#define DDE_OPTION_FIGURE_LEGEND "figure.legend"
#define DDE_OPTION_FIGURE_PEAKS "figure.peaks"
#define DDE_OPTION_FIGURE_NOTES "figure.tau-notes"
#define DDE_OPTION_FIGURE_ENGLISH "figure.english"

/* What the layers above know. The lists name the rows of their tables, and end with NULL. */
typedef struct {
  const char *const *views, *const *curves, *const *measures;
  void (*read_axes)(const DdeModel *model, const char *text, GError **error);
} DdeOptionWords;

/* The model's warnings, and one for each option with an unknown key or a value not of its type, as
 * DdeDiagnostic. That for an option which is not in the model's text has the line 0. */
GPtrArray *dde_setup_list_warnings(const DdeSetup *setup, const DdeOptionWords *words);
