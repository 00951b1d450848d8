/* Short ways to the steady states of a model. Anything unexpected fails the test. */
#pragma once

#include "../sweep/sweep-test.h"
#include "study/stability/study-stability.h"

#define DELAYED_MATHIEU                                                                            \
  "x'' + kappa*x' + (delta + eps*cos(Omega*t))*x = b*x(t - 2*pi)\nhistory x = 0.1\n"               \
  "Omega = 1, kappa = 0.1, delta = 3, eps = 2, b = -0.15\n"

/* @model and @settings are as for support_setup(). @view is the name of one, or for the branches
 * their range, as in "B=0:4:9". */
DdeSetup *stability_test_setup(const char *model, const char *settings, const char *view);
StudyStability *stability_test_run(const char *model, const char *settings, const char *view);
const StudyState *stability_test_state(const StudyStability *stability, guint index);

/* Whether @growth is within @tol of that of DELAYED_MATHIEU, by a method of its own. */
gboolean stability_test_is_mathieu_growth(double delta, double b, double growth, double tol);
