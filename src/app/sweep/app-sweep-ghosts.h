/* The sweeps of the pins on show, and those of their results that are known. */
#pragma once

#include "study/sweep/study-sweep-run.h"

typedef struct AppSweepGhosts AppSweepGhosts;

AppSweepGhosts *app_sweep_ghosts_new(void);
void app_sweep_ghosts_free(AppSweepGhosts *self);

/* Turns to the pins of @sweep, keeping the results that still hold and offering @shown. Either may
 * be NULL. */
void app_sweep_ghosts_follow(AppSweepGhosts *self, const StudySweep *sweep,
                             const StudySweepResult *shown);
/* Keeps @result if it is whole and a pin needs it. */
void app_sweep_ghosts_offer(AppSweepGhosts *self, const StudySweepResult *result);
/* Lends a sweep that is still to be computed, or gives NULL. As it may fail, each is given once,
 * until app_sweep_ghosts_retry(). */
const StudySweep *app_sweep_ghosts_take_missing(AppSweepGhosts *self);
void app_sweep_ghosts_retry(AppSweepGhosts *self);
/* A new array of borrowed results, in the order of the pins. */
GPtrArray *app_sweep_ghosts_list(const AppSweepGhosts *self);
