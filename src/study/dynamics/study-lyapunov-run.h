/* One point's tangent equation, solved by `auto` and measured as the run goes by. */
#pragma once

#include "solve/tangent/solve-tangent.h"
#include "study/dynamics/study-analysis.h"
#include "study/dynamics/study-lyapunov-fit.h"

typedef struct {
  SolveStop stop; /* SOLVE_STOP_LIMIT for a run that is refused */
  gboolean halted;
  gboolean averaged; /* it did not follow the periods */
  gboolean shaken;   /* without a tangent: the forcing shakes every switch */
  gboolean lost;     /* the steering did not keep y in range */
  /* For a run that is done. */
  StudyFit fit;
  double steps; /* the error that they make */
} StudyLyapunovRun;

/* @problem is @tangent's at the point. Without a @tangent it is the model's own, and this only
 * tells how its run ends. Fills @peaks with about the largest size of each of the model's
 * variables. */
StudyLyapunovRun study_lyapunov_run(const StudyQuestion *question, const SolveTangent *tangent,
                                    const SolveProblem *problem, const SolveMonitor *monitor,
                                    double *peaks);
