/* Makes the figures of a run that take work, such as its spectrum, on a thread of its own. */
#pragma once

#include "app/core/app-worker.h"
#include "figure/trajectory/figure-trajectory.h"

typedef struct AppAnalyser AppAnalyser;

/* Both are called on the main thread: with a borrowed figure, and when the progress changes. */
AppAnalyser *app_analyser_new(void (*done)(gpointer owner, const Figure *figure),
                              void (*progress)(gpointer owner), gpointer owner);
void app_analyser_free(AppAnalyser *self);

/* Keeps references to @run and the runs in @ghosts. Work under way goes on while it is quick, so
 * that pictures keep coming during a drag. */
void app_analyser_request(AppAnalyser *self, const StudyRun *run,
                          const FigureTrajectory *trajectory, const GPtrArray *ghosts);
void app_analyser_cancel(AppAnalyser *self);

const AppWorker *app_analyser_get_worker(const AppAnalyser *self);
/* From 0 to 1; negative until the wait is long enough to show. */
double app_analyser_get_progress(const AppAnalyser *self);
