/* Short ways to a sweep and its result. Anything unexpected fails the test. */
#pragma once

#include "study/sweep/study-sweep-run.h"
#include "support.h"

/* @model and @settings are as for support_setup(). @options has KEY=VALUE with spaces between, for
 * the options under "sweep.": "x=B=0:1:5 measure=mean:x". */
DdeSetup *sweep_test_setup(const char *model, const char *settings, const char *options);
StudySweep *sweep_test_new(const char *model, const char *settings, const char *options);
StudySweepResult *sweep_test_run(const char *model, const char *settings, const char *options);
char *sweep_test_csv(const StudySweepResult *result);
/* All warnings, one on each line. */
char *sweep_test_warnings(const StudySweepResult *result);
/* Computes the sweep again in @n_shards shards on one thread, which must merge into @whole. */
void sweep_test_assert_merges(const StudySweepResult *whole, guint n_shards);
