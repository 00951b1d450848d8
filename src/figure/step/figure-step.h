/* One step of SAM taken apart: the paper's Figure 2, drawn from the computation itself. */
#pragma once

#include "figure/figure.h"
#include "study/trajectory/study-run.h"

/* The value of the option view.page that stands for this figure. */
#define FIGURE_STEP_PAGE "step"

/* How many steps the SAM curve @sam has to show, from n = 0. It may be NULL. */
gsize figure_step_count(const SolveCurve *sam);
/* The step that the options of @setup ask for, or the last if there are fewer. By default it is
 * N + 2, an ordinary step that reads a stored micro-solution. */
gsize figure_step_load_n(const DdeSetup *setup, const SolveCurve *sam);
/* The variable that they ask for; by default the first. */
guint figure_step_load_variable(const DdeSetup *setup);

/* Runs SAM again up to step @n, which is below figure_step_count(), so it belongs on a worker.
 * Fails with the reason when @run has no SAM curve. @monitor may be NULL. */
Figure *figure_step_new(const StudyRun *run, gsize n, guint variable, const SolveMonitor *monitor,
                        GError **error);
