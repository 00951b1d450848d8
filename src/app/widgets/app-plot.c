#include <adwaita.h>
#include <math.h>

#include "app/widgets/app-plot-private.h"
#include "app/widgets/app-widget.h"

#define STALE_OPACITY 0.3
/* How long a frame waits for its picture, so that the curves move with the knob and not a frame
 * behind it. */
#define FRAME_WAIT (13 * G_TIME_SPAN_MILLISECOND)

G_DEFINE_FINAL_TYPE(AppPlot, app_plot, GTK_TYPE_WIDGET)

static guint painted_signal;

static PlotCanvas
current_canvas(AppPlot *self)
{
  GtkWidget *widget = GTK_WIDGET(self);
  const double emphasis = self->session != NULL ? app_session_get_emphasis(self->session) : 1;

  return (PlotCanvas){
      .width = gtk_widget_get_width(widget),
      .height = gtk_widget_get_height(widget),
      .scale = gtk_widget_get_scale_factor(widget),
      .style = {.dark = adw_style_manager_get_dark(adw_style_manager_get_default()),
                .type_scale = emphasis,
                /* A projector washes out thin lines sooner than small type. */
                .line_scale = pow(emphasis, 1.6)},
  };
}

static void
repaint(AppPlot *self)
{
  if (self->figure == NULL || self->painter == NULL)
    return;
  self->canvas = current_canvas(self);
  self->outdated =
      !gtk_widget_get_mapped(GTK_WIDGET(self)) || self->canvas.width < 1 || self->canvas.height < 1;
  if (!self->outdated)
    app_painter_request(self->painter, self->figure, self->view, self->canvas);
}

static void
painted_cb(gpointer owner, AppPainting *painting)
{
  AppPlot *self = owner;
  const char *summary = plot_summary(painting->plot);
  const PlotCanvas *canvas = plot_canvas(painting->plot);
  const PlotCanvas *before = self->shown.plot != NULL ? plot_canvas(self->shown.plot) : NULL;
  const gboolean resized =
      before == NULL || before->width != canvas->width || before->height != canvas->height;

  if (self->shown.plot == NULL || !g_str_equal(summary, plot_summary(self->shown.plot)))
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, summary,
                                   -1);
  app_painting_clear(&self->shown);
  self->shown = *painting;
  *painting = (AppPainting){0};
  if (resized)
    app_plot_input_find_pointer(self);
  gtk_widget_queue_draw(GTK_WIDGET(self));
  g_signal_emit(self, painted_signal, 0);
}

static gboolean
tick_cb(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  AppPlot *self = APP_PLOT(widget);
  const gint64 deadline = g_get_monotonic_time() + FRAME_WAIT;

  if (self->session == NULL || app_session_await(self->session, deadline))
    app_painter_await(self->painter, deadline);
  self->tick = 0;
  return G_SOURCE_REMOVE;
}

static void
catch_next_frame(AppPlot *self)
{
  if (self->tick == 0 && gtk_widget_get_mapped(GTK_WIDGET(self)))
    self->tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), tick_cb, NULL, NULL);
}

static void
show_view(AppPlot *self)
{
  gtk_widget_set_visible(self->reset_button,
                         self->figure != NULL && plot_view_is_zoomed(self->view));
  repaint(self);
}

void
app_plot_view_edited(AppPlot *self, gboolean done)
{
  show_view(self);
  catch_next_frame(self);
  if (done && self->keys.ranges != NULL) {
    g_autoptr(DdeSetup) setup =
        figure_view_save(self->view, app_session_get_setup(self->session), self->keys);

    app_session_set_setup(self->session, setup);
  }
}

static gboolean
saves_alike(const PlotView *a, const PlotView *b)
{
  g_autofree char *ranges_a = plot_view_ranges_to_text(a);
  g_autofree char *ranges_b = plot_view_ranges_to_text(b);
  g_autofree char *hidden_a = plot_view_hidden_to_text(a);
  g_autofree char *hidden_b = plot_view_hidden_to_text(b);

  return g_strcmp0(ranges_a, ranges_b) == 0 && g_strcmp0(hidden_a, hidden_b) == 0;
}

static void
set_view(AppPlot *self, const PlotView *view)
{
  PlotView *copy = plot_view_copy(view);
  const StudyStage *stage = app_session_get_stage(self->session);

  plot_view_set_stage(copy, stage->spans, (const char *const *) stage->hidden);
  plot_view_free(self->view);
  self->view = copy;
  show_view(self);
}

static void
session_changed_cb(AppPlot *self, AppChange changes)
{
  if (changes & APP_CHANGE_SETUP && self->keys.ranges != NULL && self->drag != APP_DRAG_PAN) {
    g_autoptr(PlotView) saved = figure_view_load(app_session_get_setup(self->session), self->keys);

    if (changes & APP_CHANGE_OPENED || !saves_alike(saved, self->view))
      set_view(self, saved);
  }
  if (changes & APP_CHANGE_STAGE)
    set_view(self, self->view);
  if (changes & APP_CHANGE_DRAGGING) {
    if (!app_session_get_dragging(self->session)) {
      plot_view_release(self->view);
      repaint(self);
    } else if (self->shown.plot != NULL) {
      plot_hold(self->shown.plot, self->view);
    }
  }
  if (changes & APP_CHANGE_EMPHASIS)
    repaint(self);
  if (changes & APP_CHANGE_VALUES)
    catch_next_frame(self);
}

static void
app_plot_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
  AppPlot *self = APP_PLOT(widget);
  const graphene_rect_t bounds =
      GRAPHENE_RECT_INIT(0, 0, gtk_widget_get_width(widget), gtk_widget_get_height(widget));

  if (self->shown.texture != NULL) {
    gtk_snapshot_push_opacity(snapshot, self->stale ? STALE_OPACITY : 1);
    gtk_snapshot_append_texture(snapshot, self->shown.texture, &bounds);
    gtk_snapshot_pop(snapshot);
    app_plot_input_snapshot(self, snapshot);
  }
  GTK_WIDGET_CLASS(app_plot_parent_class)->snapshot(widget, snapshot);
}

static void
app_plot_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
  AppPlot *self = APP_PLOT(widget);

  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
       child = gtk_widget_get_next_sibling(child)) {
    int least_width, least_height;

    if (!gtk_widget_should_layout(child))
      continue;
    gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, &least_width, NULL, NULL, NULL);
    least_width = MAX(width, least_width);
    gtk_widget_measure(child, GTK_ORIENTATION_VERTICAL, least_width, &least_height, NULL, NULL,
                       NULL);
    gtk_widget_allocate(child, least_width, MAX(height, least_height), -1, NULL);
  }
  if (self->outdated || width != self->canvas.width || height != self->canvas.height)
    repaint(self);
}

static void
app_plot_map(GtkWidget *widget)
{
  GTK_WIDGET_CLASS(app_plot_parent_class)->map(widget);
  if (APP_PLOT(widget)->outdated)
    repaint(APP_PLOT(widget));
}

static void
app_plot_dispose(GObject *object)
{
  AppPlot *self = APP_PLOT(object);

  g_clear_pointer(&self->painter, app_painter_free);
  g_clear_handle_id(&self->click_source, g_source_remove);
  if (self->session != NULL)
    g_signal_handlers_disconnect_by_data(self->session, self);
  g_clear_object(&self->session);
  app_widget_empty(self);
  G_OBJECT_CLASS(app_plot_parent_class)->dispose(object);
}

static void
app_plot_finalize(GObject *object)
{
  AppPlot *self = APP_PLOT(object);

  app_painting_clear(&self->shown);
  g_clear_pointer(&self->figure, figure_unref);
  g_clear_pointer(&self->drag_plot, plot_unref);
  plot_view_free(self->view);
  G_OBJECT_CLASS(app_plot_parent_class)->finalize(object);
}

static void
app_plot_class_init(AppPlotClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_plot_dispose;
  G_OBJECT_CLASS(klass)->finalize = app_plot_finalize;
  widget_class->snapshot = app_plot_snapshot;
  widget_class->size_allocate = app_plot_size_allocate;
  widget_class->map = app_plot_map;

  painted_signal = g_signal_new("painted", APP_TYPE_PLOT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
  app_plot_input_class_init(widget_class);

  gtk_widget_class_set_css_name(widget_class, "plot");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
  gtk_widget_class_set_template_from_resource(widget_class, "/app/samscope/SamScope/app-plot.ui");
  gtk_widget_class_bind_template_child(widget_class, AppPlot, message);
  gtk_widget_class_bind_template_child(widget_class, AppPlot, reset_button);
}

static void
app_plot_init(AppPlot *self)
{
  self->view = plot_view_new();
  self->painter = app_painter_new(painted_cb, self);
  gtk_widget_init_template(GTK_WIDGET(self));
  app_plot_input_init(self);

  g_signal_connect(self, "notify::scale-factor", G_CALLBACK(repaint), NULL);
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(repaint),
                          self, G_CONNECT_SWAPPED);
}

void
app_plot_set_session(AppPlot *self, AppSession *session, FigureViewKeys keys)
{
  g_return_if_fail(self->session == NULL);

  self->session = g_object_ref(session);
  self->keys = keys;
  g_signal_connect_swapped(session, "changed", G_CALLBACK(session_changed_cb), self);
  session_changed_cb(self, APP_CHANGE_SETUP);
}

void
app_plot_set_figure(AppPlot *self, const Figure *figure)
{
  Figure *kept = figure != NULL ? figure_ref(figure) : NULL;

  g_clear_pointer(&self->figure, figure_unref);
  self->figure = kept;
  gtk_widget_hide(GTK_WIDGET(self->message));
  if (figure == NULL) {
    app_painter_cancel(self->painter);
    app_painting_clear(&self->shown);
    gtk_widget_queue_draw(GTK_WIDGET(self));
  }
  show_view(self);
}

void
app_plot_set_message(AppPlot *self, const char *text)
{
  app_plot_set_figure(self, NULL);
  gtk_label_set_text(self->message, text);
  gtk_widget_show(GTK_WIDGET(self->message));
  gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, text, -1);
}

void
app_plot_set_stale(AppPlot *self, gboolean stale)
{
  if (self->stale == !!stale)
    return;
  self->stale = !!stale;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

const Figure *
app_plot_get_figure(AppPlot *self)
{
  return self->figure;
}

const Plot *
app_plot_get_plot(AppPlot *self)
{
  return self->shown.plot;
}

const PlotView *
app_plot_get_view(AppPlot *self)
{
  return self->view;
}

gboolean
app_plot_is_busy(AppPlot *self)
{
  return app_painter_is_busy(self->painter) ||
         (self->outdated && self->figure != NULL && gtk_widget_get_mapped(GTK_WIDGET(self)));
}
