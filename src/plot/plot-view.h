/* What the user has done to a plot: zoomed axes and hidden curves, each under its key.
 *
 * It outlives the plots made with it. Mutable and for one thread: give a worker a copy.
 */
#pragma once

#include "plot/plot-finish.h"

typedef struct PlotView PlotView;

PlotView *plot_view_new(void);
/* A new, empty view when @view is NULL. */
PlotView *plot_view_copy(const PlotView *view);
void plot_view_free(PlotView *view);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlotView, plot_view_free)

/* Zooms an axis, or with a NULL @range lets it fit its data again. */
void plot_view_set_range(PlotView *view, const char *axis, const PlotRange *range);
/* FALSE when the axis is not zoomed. @view and @range may be NULL. */
gboolean plot_view_get_range(const PlotView *view, const char *axis, PlotRange *range);
gboolean plot_view_is_zoomed(const PlotView *view);
/* Undoes every zoom and hold. Hidden curves stay hidden. */
void plot_view_reset_zoom(PlotView *view);

/* A held range keeps an axis that is not zoomed steady while its data changes. It is not saved.
 * plot_hold() holds all the axes of a plot. */
void plot_view_hold_range(PlotView *view, const char *axis, PlotRange range);
gboolean plot_view_get_held(const PlotView *view, const char *axis, PlotRange *range);
void plot_view_release(PlotView *view);

void plot_view_set_hidden(PlotView *view, const char *key, gboolean hidden);
/* @view and @key may be NULL. */
gboolean plot_view_is_hidden(const PlotView *view, const char *key);

/* What a lesson does to a plot. The axes that @spans names, as the limits of a PlotFinish do, show
 * at least those ranges. The keys in @omitted are hidden, and left out of the legend too. Either
 * may be NULL. Like the finish, they are no part of the saved text. */
void plot_view_set_stage(PlotView *view, const char *spans, const char *const *omitted);
const char *plot_view_get_spans(const PlotView *view);
gboolean plot_view_is_omitted(const PlotView *view, const char *key);

/* The view owns it, and it starts as all zero. */
PlotFinish *plot_view_edit_finish(PlotView *view);
const PlotFinish *plot_view_get_finish(const PlotView *view);

/* One line each, for saving: "t 0 2, y.x1 -1 1" and "sam, strobe". NULL when there is nothing to
 * save. Keys hold no space or comma. */
char *plot_view_ranges_to_text(const PlotView *view);
char *plot_view_hidden_to_text(const PlotView *view);
/* Either may be NULL. Items that make no sense are passed over. */
PlotView *plot_view_from_text(const char *ranges, const char *hidden);
