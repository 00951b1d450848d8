/* What the views of a run have in common. */
#pragma once

#include "figure/trajectory/figure-trajectory.h"
#include "plot/plot-build.h"

#define FIGURE_MARKUP_T "<v>t</v>"

/* The data of a trajectory figure. Immutable and reference counted, so that a plot can keep it for
 * its crosshair. */
struct FigureScene {
  StudyRun *run;
  const SolveProblem *problem;
  const DdeModel *model;
  FigureTrajectory chosen;     /* valid for the model */
  FigureTrajectory trajectory; /* the same, less what this view cannot show */
  GPtrArray *ghosts;           /* of StudyRun */
  /* What the view's `analyse` found, for the run and then each ghost: a FigureCut, or for each
   * variable a StudySpectrum or NULL. */
  GPtrArray *results;
};

typedef struct {
  const SolveCurve *curve; /* the solution or its mean */
  StudySection *section;   /* NULL where there is no curve */
  guint count;
  PlotPoint *points;
} FigureCut;

FigureScene *figure_scene_new(const StudyRun *run, const FigureTrajectory *trajectory,
                              const StudyRun *const *ghosts, guint n_ghosts);
BASE_DECLARE_SHARED(FigureScene, figure_scene)

/* figure-options.c: @trajectory, with defaults for what @model does not have. */
FigureTrajectory figure_trajectory_settle(const FigureTrajectory *trajectory,
                                          const DdeModel *model);

void figure_build_time(const FigureScene *scene, Plot *plot);
void figure_build_phase(const FigureScene *scene, Plot *plot);
void figure_build_error(const FigureScene *scene, Plot *plot);
void figure_build_section(const FigureScene *scene, Plot *plot);
void figure_build_spectrum(const FigureScene *scene, Plot *plot);
gboolean figure_analyse_section(FigureScene *scene, const SolveMonitor *monitor);
gboolean figure_analyse_spectrum(FigureScene *scene, const SolveMonitor *monitor);
char *figure_section_caveat(const FigureScene *scene);
char *figure_spectrum_caveat(const FigureScene *scene);
void figure_write_curves(const FigureScene *scene, const PlotView *view, GString *csv);
void figure_write_section(const FigureScene *scene, const PlotView *view, GString *csv);
void figure_write_spectrum(const FigureScene *scene, const PlotView *view, GString *csv);

/* The curves */

PlotPen figure_pen(StudyCurve which);
PlotPen figure_strobe_pen(void);
PlotPen figure_mean_pen(void);
/* NULL unless it is asked for and the run has one. */
const SolveCurve *figure_mean_curve(const FigureScene *scene);
PlotPen figure_ghost_pen(guint ghost, StudyCurve which);
/* Translated. */
const char *figure_curve_name(const FigureScene *scene, StudyCurve which);
/* NULL when the run has no such curve, or the view hides it or never shows it. */
const SolveCurve *figure_shown_curve(const FigureScene *scene, const Plot *plot, StudyCurve which);
/* The curve of a ghost, likewise, and its variable with the name of the scene's @variable. */
const SolveCurve *figure_ghost_curve(const FigureScene *scene, const Plot *plot, guint ghost,
                                     StudyCurve which, guint variable, guint *ghost_variable);
/* The run, which has the number 0, or a ghost after it; and its oscillatory curve, or NULL. */
const StudyRun *figure_run(const FigureScene *scene, guint run);
const SolveCurve *figure_solution(const FigureScene *scene, guint run);
/* The column of @curve with the name of the scene's @column. -1 without one, or without a curve. */
int figure_match_column(const FigureScene *scene, const SolveCurve *curve, guint column);
/* NaN for an output, which has no history. */
double figure_history_value(const SolveProblem *problem, guint column, double t);
/* Up to where a curve that is shown over @times should set the axes: short of a blow-up. */
double figure_fit_until(const SolveCurve *curve, PlotRange times);
/* How far SAM's values may widen the @range of the other curves without flattening them. */
PlotRange figure_sam_bounds(PlotRange range);
/* For a value of SAM beyond that, at the edge of the panel. */
PlotPen figure_off_scale_pen(gboolean above);

/* What rounding and the solvers leave in a curve, as a share of its swing. */
#define FIGURE_NOISE 1e-7
/* That in any curve of @column, for the swing of the solution over @times. */
double figure_noise(const FigureScene *scene, guint column, PlotRange times);
/* The least of 1, 2, 5, 10, … that is at least @least. */
double figure_round_stride(double least);
/* The first node at or after @t. */
gsize figure_node_from(const SolveCurve *curve, double t);
/* A new array of double: every @stride-th stroboscopic time in @times. */
GArray *figure_strobe_times(const SolveProblem *problem, PlotRange times, double stride);

/* The panels */

/* Of the panels, known before the layout to within a few pixels. */
double figure_panel_width(const Plot *plot);
/* Of the time axis when it is not zoomed. */
PlotRange figure_whole_time(const SolveProblem *problem);
PlotAxis *figure_add_time_axis(const FigureScene *scene, Plot *plot);
/* How many of the chosen variables the canvas has room for. */
guint figure_count_panels(const FigureScene *scene, const Plot *plot);
/* figure-delays.c: the lines at τ and 2τ, or at several delays. */
void figure_add_delay_rules(const FigureScene *scene, Plot *plot, PlotPanel *panel,
                            gboolean labelled);
/* The truest curve on show that ended early, or STUDY_N_CURVES. */
StudyCurve figure_find_stop(const FigureScene *scene, const Plot *plot);
/* A line where it did so, with the reason above the panel if @labelled. */
void figure_add_stop_rule(const FigureScene *scene, PlotPanel *panel, gboolean labelled);
/* The reason alone, in a corner of @panel. */
void figure_note_stop(const FigureScene *scene, PlotPanel *panel, PlotSide corner);

/* figure-stretch.c */

/* The times of @curve that a view with `stretch` shows. */
StudyStretch figure_stretch(const FigureTrajectory *trajectory, const SolveCurve *curve);
/* The same without the last rise to a blow-up. */
StudyStretch figure_steady_stretch(const FigureTrajectory *trajectory, const SolveCurve *curve);
/* Whether the scene leaves out any times. */
gboolean figure_is_cut(const FigureScene *scene);
gboolean figure_stretch_is_empty(StudyStretch stretch);
/* Names @stretch in the legend, and says so if it is too short: in @panel if it is empty. Adds the
 * caveat too. */
void figure_add_stretch(const FigureScene *scene, Plot *plot, PlotPanel *panel,
                        StudyStretch stretch);
char *figure_section_shortfall(const FigureTrajectory *trajectory, const SolveProblem *problem,
                               StudyStretch stretch);
char *figure_spectrum_shortfall(const FigureTrajectory *trajectory, const SolveProblem *problem,
                                StudyStretch stretch);

/* figure-legend.c */

/* How the curves were drawn. */
typedef struct {
  gboolean envelope;
  double sam_stride;
  gboolean sam_turned, strobe_turned; /* see figure_thin_series() */
  gboolean off_scale;
  double strobe_stride; /* 0 without stroboscopic times */
  gboolean crowded;     /* some events have no mark */
  double from;          /* above 0 when the curves are too long to draw from the start */
} FigureLegend;

void figure_add_curve_legend(const FigureScene *scene, Plot *plot, const FigureLegend *legend);
void figure_add_ghost_legend(const FigureScene *scene, Plot *plot, guint ghost, PlotSwatch swatch,
                             PlotPen pen);
/* Says so when only some variables have a panel. */
void figure_add_panel_legend(const FigureScene *scene, Plot *plot, guint n_panels);
/* Why a trace has no curve, in a word or two; NULL when it has one. */
const char *figure_absence(const StudyTrace *trace);
