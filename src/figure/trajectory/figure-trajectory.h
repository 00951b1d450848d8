/* The figures of one run: against time, in a phase plane, and its errors. */
#pragma once

#include "figure/figure.h"
#include "study/trajectory/study-run.h"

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

#define FIGURE_MAX_PANELS 8

typedef enum {
  FIGURE_KIND_TIME,
  FIGURE_KIND_PHASE,
  FIGURE_KIND_ERROR,
  FIGURE_N_KINDS
} FigureKind;

typedef struct FigureScene FigureScene;

/* A way to look at a run. */
typedef struct {
  const char *name;  /* for --view and the option view.kind */
  const char *title; /* these two are marked with N_() */
  const char *tooltip;
  gboolean plane;  /* its axes are those of view.phase, and not time and each variable */
  gboolean errors; /* it shows the distances between the curves, in place of the curves */
  void (*build)(const FigureScene *scene, Plot *plot);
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
typedef struct {
  FigureKind kind;
  /* The columns with a panel in the time view; 0 shows a few. The error view leaves outputs out. */
  guint n_variables;
  guint variables[FIGURE_MAX_PANELS];
  FigureCoordinate phase_x;
  FigureCoordinate phase_y;
  gboolean mean; /* the mean over a period is drawn too */
} FigureTrajectory;

/* From the options view.kind, view.variables, view.phase and view.mean, with defaults that suit the
 * model. */
FigureTrajectory figure_trajectory_load(const DdeSetup *setup);
/* A new setup with those options, and those of @view, which may be NULL. Defaults are left out. */
DdeSetup *figure_trajectory_save(const FigureTrajectory *trajectory, const PlotView *view,
                                 const DdeSetup *setup);

/* Read "x1, x3" and "x1, x1(t-tau)" into @trajectory, or leave it as it was and say why. */
gboolean figure_trajectory_set_variables(FigureTrajectory *trajectory, const DdeModel *model,
                                         const char *text, GError **error);
gboolean figure_trajectory_set_phase(FigureTrajectory *trajectory, const DdeModel *model,
                                     const char *text, GError **error);

/* A translated sentence on why @model has no phase view, or NULL if it has one. */
const char *figure_phase_obstacle(const DdeModel *model);

/* Whether the figure shows a curve, or in the error view its error. @view may be NULL. */
gboolean figure_trajectory_shows(const FigureTrajectory *trajectory, const PlotView *view,
                                 StudyCurve which);

/* Cheap: the work is done by figure_plot(). @ghosts are earlier runs, drawn faintly behind, matched
 * by the names of their variables, and labelled with the values in which they differ. It keeps
 * references to all the runs. */
Figure *figure_trajectory_new(const StudyRun *run, const FigureTrajectory *trajectory,
                              const StudyRun *const *ghosts, guint n_ghosts);
