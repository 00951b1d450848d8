/* Measures that no record of a run can give, as they come from the linearised equations. */
#pragma once

#include "solve/curve/solve-options.h"

/* What is asked at every point. */
typedef struct {
  const DdeSetup *setup; /* the other parameters' values, and the end time */
  const guint *params;   /* those that each point gives: at most SOLVE_MAX_OPEN */
  guint n_params;
  guint variable; /* a column */
  double transient;
  double tol;
} StudyQuestion;

typedef enum {
  STUDY_ANSWER_FOUND,
  STUDY_ANSWER_ROUGH,     /* it has a value, but not to the tolerance */
  STUDY_ANSWER_BLOWS_UP,  /* the run does */
  STUDY_ANSWER_UNDEFINED, /* there is nothing to measure */
} StudyAnswerKind;

typedef struct {
  StudyAnswerKind kind;
  double value;    /* or NaN */
  double error;    /* an estimate, in tolerances */
  const char *why; /* a static, translated sentence on a rough or undefined answer; or NULL */
} StudyAnswer;

typedef struct {
  /* Copies what it needs. Fails with SOLVE_ERROR and a sentence where the model is out of reach. */
  gpointer (*prepare)(const StudyQuestion *question, GError **error);
  /* For @count points of `n_params` @values each; some dozens at once are cheapest. Threads may
   * share @prepared, and an answer depends on its own point alone, to the bit. After a
   * cancellation the answers mean nothing. */
  void (*answer)(gconstpointer prepared, const double *values, gsize count,
                 const SolveMonitor *monitor, StudyAnswer *answers);
  GDestroyNotify free;
} StudyAnalysis;

/* The largest real part among the exponents of steady state 0. */
extern const StudyAnalysis study_growth;
/* The variable's amplitude at the slow frequency under a weak slow forcing, for each unit of the
 * model's `slow_amplitude`, about the stable steady state on which the run settles without it. */
extern const StudyAnalysis study_response;
/* The largest Lyapunov exponent of the run, after the transient. */
extern const StudyAnalysis study_lyapunov;
