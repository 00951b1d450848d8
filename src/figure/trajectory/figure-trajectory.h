/* The figures of one run: against time, in a phase plane, as a section or a spectrum, and its
 * errors. */
#pragma once

#include "figure/figure.h"
#include "study/trajectory/study-run.h"
#include "study/trajectory/study-section.h"

/* One PlotView serves all the views. */
#define FIGURE_TRAJECTORY_OPTIONS ((FigureViewKeys){DDE_OPTION_VIEW_RANGES, DDE_OPTION_VIEW_HIDDEN})
/* Keys in the PlotView: the time axis, and the curves that can be hidden. */
#define FIGURE_AXIS_TIME "t"
#define FIGURE_KEY_OSCILLATORY "oscillatory"
#define FIGURE_KEY_AVERAGED "averaged"
#define FIGURE_KEY_SAM "sam"
#define FIGURE_KEY_STROBE "strobe"
#define FIGURE_KEY_EVENTS "events"
#define FIGURE_KEY_GHOSTS "pinned"
#define FIGURE_KEY_SAM_ERROR "sam-error"
#define FIGURE_KEY_AVERAGING_ERROR "averaging-error"
/* The notes on what jumps at τ and 2τ, which a lesson may hide. */
#define FIGURE_KEY_JUMPS "jumps"

#define FIGURE_MAX_PANELS 8

typedef enum {
  FIGURE_KIND_TIME,
  FIGURE_KIND_PHASE,
  FIGURE_KIND_SECTION,
  FIGURE_KIND_SPECTRUM,
  FIGURE_KIND_ERROR,
  FIGURE_N_KINDS
} FigureKind;

typedef struct FigureScene FigureScene;
typedef struct FigureTrajectory FigureTrajectory;

/* A way to look at a run. */
typedef struct {
  const char *name;  /* for --view and the option view.kind */
  const char *title; /* these two are marked with N_() */
  const char *tooltip;
  gboolean plane;   /* its axes are those of view.phase, and not time and each variable */
  gboolean errors;  /* it shows the distances between the curves, in place of the curves */
  gboolean mean;    /* it can show the mean over a period */
  gboolean stretch; /* it has no time axis, and leaves out the transient and what is zoomed away */
  void (*build)(const FigureScene *scene, Plot *plot);
  void (*write_csv)(const FigureScene *scene, const PlotView *view, GString *csv);

  /* For a view that is worked out from the oscillatory curve, and shows no other; else NULL. */
  gboolean (*analyse)(FigureScene *scene, const SolveMonitor *monitor); /* FALSE when cancelled */
  char *(*shortfall)(const FigureTrajectory *trajectory, const SolveProblem *problem,
                     StudyStretch stretch);
  char *(*caveat)(const FigureScene *scene); /* a sentence on what the analysis lacks, or NULL */
} FigureView;

extern const FigureView figure_views[FIGURE_N_KINDS];
extern const char *const figure_curve_keys[]; /* ends with NULL */
/* Ends with NULL. The caller frees the array, and not the names. */
const char **figure_view_names(void);
gboolean figure_kind_from_name(const char *name, FigureKind *kind);

/* An axis of the phase view: a column x(t), or x(t − τ). */
typedef struct {
  guint variable;
  gboolean delayed;
} FigureCoordinate;

/* What to show. A choice that the run's model does not have falls back to the default. */
struct FigureTrajectory {
  FigureKind kind;
  /* The columns with a panel in the time view; 0 shows a few. The error view leaves outputs out. */
  guint n_variables;
  guint variables[FIGURE_MAX_PANELS];
  FigureCoordinate phase_x;
  FigureCoordinate phase_y;
  gboolean mean; /* the mean over a period is drawn too, or is what the section cuts */
  StudySectionKind section;
  double transient;
  PlotRange zoom; /* of the time view; all zero for none */
};

/* From the options view.kind, view.variables, view.phase, view.mean, view.section, view.transient
 * and view.ranges, with defaults that suit the model. */
FigureTrajectory figure_trajectory_load(const DdeSetup *setup);
/* A new setup with those options, and those of @view, which may be NULL. Defaults are left out,
 * and the zoom is the view's. */
DdeSetup *figure_trajectory_save(const FigureTrajectory *trajectory, const PlotView *view,
                                 const DdeSetup *setup);

gboolean figure_trajectory_equal(const FigureTrajectory *a, const FigureTrajectory *b);

/* Read "x1, x3" and "x1, x1(t-tau)" into @trajectory, or leave it as it was and say why. */
gboolean figure_trajectory_set_variables(FigureTrajectory *trajectory, const DdeModel *model,
                                         const char *text, GError **error);
gboolean figure_trajectory_set_phase(FigureTrajectory *trajectory, const DdeModel *model,
                                     const char *text, GError **error);
/* Likewise "slow" or "fast", which @problem must have. */
gboolean figure_trajectory_set_section(FigureTrajectory *trajectory, const SolveProblem *problem,
                                       const char *text, GError **error);

/* Whether the zoom picks a part of a run that ends at @until. */
gboolean figure_trajectory_is_zoomed(const FigureTrajectory *trajectory, double until);
/* A translated sentence on why the times that are left are too few for the view, or NULL. */
char *figure_trajectory_shortfall(const FigureTrajectory *trajectory, const StudyRun *run);
/* "20 ≤ t ≤ 30". */
char *figure_markup_stretch(StudyStretch stretch);

/* A translated sentence on why @model has no phase view, or NULL if it has one. */
const char *figure_phase_obstacle(const DdeModel *model);

/* Whether the figure shows a curve, or in the error view its error. @view may be NULL. */
gboolean figure_trajectory_shows(const FigureTrajectory *trajectory, const PlotView *view,
                                 StudyCurve which);

/* Cheap, unless the view has `analyse`. @ghosts are earlier runs, drawn faintly behind, matched
 * by the names of their variables, and labelled with the values in which they differ. It keeps
 * references to all the runs. */
Figure *figure_trajectory_new(const StudyRun *run, const FigureTrajectory *trajectory,
                              const StudyRun *const *ghosts, guint n_ghosts);
/* The same under a @monitor. NULL only when it is cancelled. Unless @caveat is NULL, it is set to a
 * new sentence on what the analysis lacks, which the picture shows too, or to NULL. */
Figure *figure_trajectory_analyse(const StudyRun *run, const FigureTrajectory *trajectory,
                                  const StudyRun *const *ghosts, guint n_ghosts,
                                  const SolveMonitor *monitor, char **caveat);
