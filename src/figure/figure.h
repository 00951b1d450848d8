/* A result as a picture of any size: what a plot widget shows and an export writes.
 *
 * Immutable and reference counted, and every function may run on any thread. Wherever a view is
 * taken, it may be NULL.
 */
#pragma once

#include "model/dde-options.h"
#include "plot/plot-export.h"

typedef struct Figure Figure;

/* One kind of figure. @data is what figure_new() was given. */
typedef struct {
  /* Fills @plot, which is new, with the calls of plot-build.h, plot_lay_out() among them. */
  void (*build)(gconstpointer data, Plot *plot);
  /* Appends the numbers behind the picture, with a header. */
  void (*write_csv)(gconstpointer data, const PlotView *view, GString *csv);
  /* A new setup whose options reopen this figure. */
  DdeSetup *(*save)(gconstpointer data, const PlotView *view);
  GDestroyNotify free;
} FigureClass;

/* Takes @data. @klass must outlive the figure. */
Figure *figure_new(const FigureClass *klass, gpointer data);
BASE_DECLARE_SHARED(Figure, figure)

Plot *figure_plot(const Figure *figure, const PlotView *view, const PlotCanvas *canvas);
GBytes *figure_csv(const Figure *figure, const PlotView *view);
DdeSetup *figure_save(const Figure *figure, const PlotView *view);

/* For the kinds of figure */

/* The model's title and the values of its parameters, as markup for plot_set_caption(). @skip lists
 * the names of parameters to leave out and ends with NULL, or is NULL. */
char *figure_caption(const DdeSetup *setup, const char *const *skip);
/* Markup for a parameter's value, "16π" or "0.5", and for "τ = 0.5" from its plain label. */
char *figure_markup_value(double value);
char *figure_markup_assignment(const char *label, double value);
/* The options in which a kind of figure keeps its zoom and what it hides. */
typedef struct {
  const char *ranges;
  const char *hidden;
} FigureViewKeys;

/* A new setup with @view in those options, and the way back. */
DdeSetup *figure_view_save(const PlotView *view, const DdeSetup *setup, FigureViewKeys keys);
PlotView *figure_view_load(const DdeSetup *setup, FigureViewKeys keys);
