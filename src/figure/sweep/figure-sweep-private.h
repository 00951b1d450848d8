/* What the kinds of sweep figure share. Markup that a function gives is the caller's to free. */
#pragma once

#include "figure/sweep/figure-sweep.h"
#include "plot/plot-build.h"

/* What the legend can hide, besides the sheets. */
#define FIGURE_SWEEP_KEY_THEORY "theory"
#define FIGURE_SWEEP_KEY_GHOSTS "ghosts"

/* Up to this many points on a curve, each has a marker. */
#define FIGURE_SWEEP_FEW 48
/* From this many on, a jump or a pole can be told from a steep slope. */
#define FIGURE_SWEEP_FINE 24

typedef struct {
  const StudySweepResult *result;
  const GPtrArray *ghosts; /* of StudySweepResult, each with the same sheets */
  const double *current;   /* the sliders' place on each axis; or NULL */
  double neutral;          /* the size under which an exponent has no sign to speak of; else 0 */
} FigureSweepScene;

/* figure-sweep.c */

/* A curve's abscissa is the value. A map's cells are even, so a listed axis counts them instead. */
gboolean figure_sweep_is_map(const StudySweep *sweep);
double figure_sweep_place(const StudySweep *sweep, guint axis, guint index);
/* Whether values over @range have grown through so many powers of ten as to flatten all else. */
gboolean figure_sweep_wants_log(const StudySweep *sweep, PlotRange range);
/* Whether a point that misses its tolerance does so for want of a longer run. */
gboolean figure_sweep_settles(const StudySweep *sweep);
char *figure_sweep_param_markup(const StudySweep *sweep, guint axis);
char *figure_sweep_measure_markup(const StudySweep *sweep);
/* The names of their axes, for a PlotAxisSpec. */
const char *figure_sweep_param_name(const StudySweep *sweep, guint axis);
char *figure_sweep_measure_name(const StudySweep *sweep);
/* For the marks on the points that miss the tolerance, if there are any. */
void figure_sweep_add_missed_legend(const StudySweepResult *result, PlotLegendSpec spec,
                                    Plot *plot);

/* figure-sweep-sheets.c */

PlotPen figure_sweep_pen(const StudySweep *sweep, guint sheet);
PlotPen figure_sweep_theory_pen(const StudySweep *sweep, guint sheet);
PlotPen figure_sweep_missed_pen(void);
/* "τ = 0.5, g rising"; NULL without a family or a direction. */
char *figure_sweep_sheet_markup(const StudySweep *sweep, guint sheet);
void figure_sweep_add_sheet_legend(const StudySweep *sweep, Plot *plot);
/* Whether the legend leaves a sheet on show, and the simulation beside the theory. */
gboolean figure_sweep_shows(const StudySweep *sweep, guint sheet, const Plot *plot);
gboolean figure_sweep_shows_values(const StudySweep *sweep, const Plot *plot);

/* figure-sweep-lines.c */

/* Sorts an array of guint by the @keys that they index. */
void figure_sweep_sort_by(GArray *indices, const double *keys);
/* The cells of a curve that are not pending in @states, from left to right. */
GArray *figure_sweep_list_points(const StudySweep *sweep, const guint8 *states, guint sheet);
/* After the layout. */
void figure_sweep_draw_sheets(const FigureSweepScene *scene, PlotPanel *panel);

/* figure-sweep-pins.c */

/* Whether @ghost can be drawn on the axes of @sweep, sheet for sheet. */
gboolean figure_sweep_ghost_fits(const StudySweep *sweep, const StudySweep *ghost);
PlotPen figure_sweep_ghost_pen(const StudySweep *sweep, guint ghost, guint sheet);
void figure_sweep_add_ghost_legend(const FigureSweepScene *scene, Plot *plot);

/* figure-sweep-basins.c: the title names the histories that the axes stand for. */
char *figure_sweep_basins_title(const StudySweep *sweep);
void figure_sweep_add_attractor_legend(const StudySweepResult *result, Plot *plot);

void figure_sweep_mark_peaks(const StudySweepResult *result, const GArray *peaks, PlotPanel *panel);
/* A PlotProbe over a StudySweepResult. */
void figure_sweep_probe(const PlotPanel *panel, PlotPoint at, PlotReadout *readout,
                        gconstpointer data);
void figure_sweep_build_curves(const FigureSweepScene *scene, Plot *plot);
void figure_sweep_build_map(const FigureSweepScene *scene, Plot *plot);
