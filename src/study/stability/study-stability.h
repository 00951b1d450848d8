/* The steady states of an exploration, in the view that its options ask for. Immutable and
 * reference counted. */
#pragma once

#include "solve/steady/solve-branch.h"
#include "study/sweep/study-sweep.h"

#define STUDY_STABILITY_POINTS 129 /* of a range that the window makes */

typedef enum {
  STUDY_STABILITY_STATES,
  STUDY_STABILITY_BRANCHES,
  STUDY_STABILITY_POTENTIAL,
  STUDY_N_STABILITY_VIEWS
} StudyStabilityView;

/* As DDE_OPTION_STABILITY_VIEW spells them. It ends with NULL. */
extern const char *const study_stability_views[STUDY_N_STABILITY_VIEWS + 1];

/* A steady state. */
typedef struct {
  double *means;  /* by variable; the next two follow in the same block */
  double *starts; /* at θ = 0 */
  double *nudges; /* a small step aside */
  double growth;  /* NaN where it has no exponents */
  double frequency;

  /* At the present values. */
  SolveExponents *exponents; /* or NULL, for the reason `why` */
  const char *why;

  /* On a branch. */
  double value;
  gboolean listed; /* among the values that were asked for */
  SolveBifurcation bifurcation;
} StudyState;

typedef enum {
  STUDY_FORCE_AVERAGED,
  STUDY_FORCE_UNFORCED,
  STUDY_N_FORCES
} StudyForce;

typedef struct {
  guint variable;
  guint count;
  double from, to; /* the part of x that holds the states; the values reach further */
  double *x;
  double *force[STUDY_N_FORCES]; /* the unforced one is NULL where it is the same */
  double *potential[STUDY_N_FORCES];
} StudyPotential;

typedef struct {
  const DdeSetup *setup;
  StudyStabilityView view;
  gboolean draft;
  double omega;        /* or 0 for equilibria */
  gboolean parametric; /* the period is that of the only forcing, which varies a coefficient */
  gboolean left_out;   /* a slow forcing is */

  GArray *states; /* StudyState, state 0 first; empty for the branches */
  gboolean full;  /* there may be more than are listed */
  gboolean continuum;

  StudyAxis axis;
  GPtrArray *branches; /* each a GArray of StudyState */
  const char *why;     /* one is incomplete, */
  double where;        /* at this value; or NULL */

  StudyPotential potential;
} StudyStability;

StudyStabilityView study_stability_view(const DdeSetup *setup);
/* The range of the branches: the option's, or that of a slider. The caller frees `values`. */
gboolean study_stability_axis(const DdeSetup *setup, StudyAxis *axis, GError **error);

/* A @draft is for a drag. Fails with a sentence on why not; or with G_IO_ERROR_CANCELLED. */
StudyStability *study_stability_new(const DdeSetup *setup, gboolean draft,
                                    const SolveMonitor *monitor, GError **error);
BASE_DECLARE_SHARED(StudyStability, study_stability)
/* Whether the two give the same numbers. */
gboolean study_stability_same(const DdeSetup *a, const DdeSetup *b);

/* @setup, with a run that starts beside @state and is long enough to show what comes of it. */
DdeSetup *study_stability_run_beside(const StudyStability *stability, const StudyState *state,
                                     const DdeSetup *setup);

void study_stability_write_csv(const StudyStability *stability, GString *csv);

/* Plain text, for the caller to free. */
char *study_stability_verdict(const StudyStability *stability);
/* What was left out, what stands for the period, and what is missing. */
GStrv study_stability_list_notes(const StudyStability *stability);
GStrv study_stability_list_warnings(const StudyStability *stability);
/* "stable", "unstable" or "neutral", and "Hopf" or the like, translated. */
const char *study_growth_word(double growth);
const char *study_bifurcation_word(SolveBifurcation bifurcation);
