/* The job that solves a session's setup, curve by curve, and decides what is worth showing. */
#pragma once

#include "app/core/app-worker.h"
#include "study/trajectory/study-run.h"

typedef struct {
  DdeSetup *setup;
  StudyRun *start; /* a run of the same values to complete or refine, or NULL */
  StudyQuality quality;
} AppSolverInput;

/* Holds either a run or the reason why there is none. */
typedef struct {
  DdeSetup *setup;
  StudyRun *run;
  char *failure;
} AppSolverResult;

AppSolverInput *app_solver_input_new(const DdeSetup *setup, const StudyRun *start,
                                     StudyQuality quality);
void app_solver_input_free(gpointer input);
void app_solver_result_free(gpointer result);

/* An AppWorkerFuncs.run that takes AppSolverInput and posts AppSolverResult. */
void app_solver_run(AppJob *job, gconstpointer input);

/* Whether @run lacks a curve, or has one below @quality. */
gboolean app_solver_has_work(const StudyRun *run, StudyQuality quality);
/* Whether two setups give the same run: they differ, if at all, in how it is shown. */
gboolean app_solver_same_values(const DdeSetup *a, const DdeSetup *b);
