/* What the pointer and the keyboard do to an AppPlot. */
#include <math.h>

#include "app/widgets/app-plot-private.h"

#define CLICK_SLOP 5.0
#define WHEEL_FACTOR 1.35
#define KEY_FACTOR 2.0
#define PAN_STEP 0.15
/* Of the keyboard's crosshair, in pixels. */
#define POINT_STEP 6.0
/* A touchpad reports pixels, and a wheel notches. */
#define PIXELS_PER_NOTCH 25.0

static void
update_cursor(AppPlot *self)
{
  const Plot *plot = self->shown.plot;
  GdkCursor *current = gtk_widget_get_cursor(GTK_WIDGET(self));
  const char *name = NULL;

  if (self->drag == APP_DRAG_PAN)
    name = "grabbing";
  else if (plot == NULL || isnan(self->pointer.x))
    name = NULL;
  else if (plot_legend_key_at(plot, self->pointer) != NULL)
    name = "pointer";
  else if (plot_panel_at(plot, self->pointer) != NULL)
    name = "crosshair";
  if (g_strcmp0(name, current != NULL ? gdk_cursor_get_name(current) : NULL) != 0)
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), name);
}

static void
motion_cb(AppPlot *self, double x, double y)
{
  if (x == self->pointer.x && y == self->pointer.y)
    return;
  self->pointer = (PlotPoint){x, y};
  update_cursor(self);
  gtk_widget_queue_draw(GTK_WIDGET(self));
  g_signal_emit_by_name(self, "hovered", x, y);
}

static void
leave_cb(AppPlot *self)
{
  if (self->drag == APP_DRAG_NONE)
    motion_cb(self, NAN, NAN);
}

void
app_plot_input_find_pointer(AppPlot *self)
{
  GtkWidget *widget = GTK_WIDGET(self);
  GtkNative *native = gtk_widget_get_native(widget);
  GdkSeat *seat = gdk_display_get_default_seat(gtk_widget_get_display(widget));
  GdkDevice *device = seat != NULL ? gdk_seat_get_pointer(seat) : NULL;
  PlotPoint at, origin;

  if (isnan(self->pointer.x) || self->drag != APP_DRAG_NONE)
    return;
  if (device != NULL && gtk_widget_get_mapped(widget) &&
      gdk_surface_get_device_position(gtk_native_get_surface(native), device, &at.x, &at.y, NULL)) {
    gtk_native_get_surface_transform(native, &origin.x, &origin.y);
    if (gtk_widget_translate_coordinates(GTK_WIDGET(native), widget, at.x - origin.x,
                                         at.y - origin.y, &at.x, &at.y) &&
        gtk_widget_contains(widget, at.x, at.y)) {
      motion_cb(self, at.x, at.y);
      return;
    }
  }
  leave_cb(self);
}

static void
toggle(AppPlot *self, const char *key)
{
  plot_view_set_hidden(self->view, key, !plot_view_is_hidden(self->view, key));
  app_plot_view_edited(self, TRUE);
}

static void
reset_zoom(AppPlot *self)
{
  if (!plot_view_is_zoomed(self->view))
    return;
  plot_view_reset_zoom(self->view);
  app_plot_view_edited(self, TRUE);
}

static void
zoom(AppPlot *self, PlotPoint pixel, double factor, PlotZoom which)
{
  if (self->shown.plot != NULL && plot_zoom(self->shown.plot, self->view, pixel, factor, which))
    app_plot_view_edited(self, TRUE);
}

/* Where the keyboard acts: under the pointer, or else in the middle of the first panel. */
static gboolean
find_anchor(const AppPlot *self, PlotPoint *anchor, PlotRect *rect)
{
  const Plot *plot = self->shown.plot;
  const PlotPanel *pointed;

  if (plot == NULL || plot_n_panels(plot) == 0)
    return FALSE;
  pointed = isnan(self->pointer.x) ? NULL : plot_panel_at(plot, self->pointer);
  *rect = plot_panel_rect(pointed != NULL ? pointed : plot_panel(plot, 0));
  *anchor = pointed != NULL ? self->pointer
                            : (PlotPoint){rect->x + rect->width / 2, rect->y + rect->height / 2};
  return TRUE;
}

static void
pan(AppPlot *self, double across, double down)
{
  PlotPoint from;
  PlotRect rect;

  if (find_anchor(self, &from, &rect) &&
      plot_pan(self->shown.plot, self->view, from,
               (PlotPoint){from.x - across * rect.width, from.y - down * rect.height}))
    app_plot_view_edited(self, TRUE);
}

static gboolean
scroll_cb(AppPlot *self, double dx, double dy, GtkEventControllerScroll *controller)
{
  const GdkModifierType keys =
      gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller));
  const double notch = gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL
                           ? 1
                           : PIXELS_PER_NOTCH;

  if (isnan(self->pointer.x) || self->drag != APP_DRAG_NONE)
    return GDK_EVENT_PROPAGATE;
  if (keys & GDK_SHIFT_MASK || fabs(dx) > fabs(dy))
    pan(self, PAN_STEP * (dx + dy) / notch, 0);
  else
    zoom(self, self->pointer, pow(WHEEL_FACTOR, -dy / notch),
         keys & GDK_CONTROL_MASK ? PLOT_ZOOM_Y : PLOT_ZOOM_AUTO);
  return GDK_EVENT_STOP;
}

static void
pinch_begin_cb(AppPlot *self)
{
  self->pinch_scale = 1;
}

static void
pinch_cb(AppPlot *self, double scale, GtkGesture *gesture)
{
  PlotPoint center;

  if (scale > 0 && gtk_gesture_get_bounding_box_center(gesture, &center.x, &center.y)) {
    zoom(self, center, scale / self->pinch_scale, PLOT_ZOOM_AUTO);
    self->pinch_scale = scale;
  }
}

static void
drag_begin_cb(AppPlot *self, double x, double y)
{
  g_clear_handle_id(&self->click_source, g_source_remove);
  gtk_widget_grab_focus(GTK_WIDGET(self));
  if (self->shown.plot == NULL ||
      gtk_widget_pick(GTK_WIDGET(self), x, y, GTK_PICK_DEFAULT) != GTK_WIDGET(self))
    return;
  self->drag = APP_DRAG_PRESSED;
  self->drag_from = (PlotPoint){x, y};
  g_clear_pointer(&self->drag_plot, plot_unref);
  self->drag_plot = plot_ref(self->shown.plot);
}

static void
drag_update_cb(AppPlot *self, double dx, double dy, GtkGestureSingle *gesture)
{
  const GdkModifierType keys =
      gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));

  if (self->drag == APP_DRAG_PRESSED && hypot(dx, dy) > CLICK_SLOP) {
    const gboolean primary = gtk_gesture_single_get_current_button(gesture) == GDK_BUTTON_PRIMARY;

    self->drag = primary && !(keys & GDK_SHIFT_MASK) ? APP_DRAG_BOX : APP_DRAG_PAN;
  }
  motion_cb(self, self->drag_from.x + dx, self->drag_from.y + dy);
  if (self->drag == APP_DRAG_PAN &&
      plot_pan(self->drag_plot, self->view, self->drag_from, self->pointer))
    app_plot_view_edited(self, FALSE);
}

static void
click_cb(gpointer data)
{
  AppPlot *self = data;

  self->click_source = 0;
  if (self->shown.plot != NULL && gtk_widget_get_mapped(data))
    g_signal_emit_by_name(self, "clicked", self->drag_from.x, self->drag_from.y);
}

/* On a zoomed plot it may be the first half of the double click that resets the zoom. */
static void
click(AppPlot *self)
{
  int wait = 0;

  g_object_get(gtk_widget_get_settings(GTK_WIDGET(self)), "gtk-double-click-time", &wait, NULL);
  if (plot_view_is_zoomed(self->view))
    self->click_source = g_timeout_add_once(wait, click_cb, self);
  else
    click_cb(self);
}

static void
drag_end_cb(AppPlot *self, double dx, double dy, GtkGestureSingle *gesture)
{
  const AppDrag drag = self->drag;
  const PlotPoint from = self->drag_from;
  g_autoptr(Plot) plot = g_steal_pointer(&self->drag_plot);

  self->drag = APP_DRAG_NONE;
  update_cursor(self);
  gtk_widget_queue_draw(GTK_WIDGET(self));

  if (drag == APP_DRAG_PAN ||
      (drag == APP_DRAG_BOX &&
       plot_zoom_box(plot, self->view, from, (PlotPoint){from.x + dx, from.y + dy}))) {
    app_plot_view_edited(self, TRUE);
  } else if (drag == APP_DRAG_PRESSED &&
             gtk_gesture_single_get_current_button(gesture) == GDK_BUTTON_PRIMARY) {
    const char *key = plot_legend_key_at(plot, from);

    if (key != NULL)
      toggle(self, key);
    else if (!self->doubled)
      click(self);
  }
}

static void
pressed_cb(AppPlot *self, int n_presses, double x, double y)
{
  self->doubled = n_presses > 1;
  if (n_presses == 2 && self->shown.plot != NULL &&
      plot_legend_key_at(self->shown.plot, (PlotPoint){x, y}) == NULL)
    reset_zoom(self);
}

static gboolean
escape_cb(GtkWidget *widget, GVariant *arguments, gpointer data)
{
  AppPlot *self = APP_PLOT(widget);

  if (self->drag != APP_DRAG_BOX)
    return FALSE;
  self->drag = APP_DRAG_NONE;
  gtk_widget_queue_draw(widget);
  return TRUE;
}

static void
zoom_action(GtkWidget *widget, const char *name, GVariant *factor)
{
  PlotPoint anchor;
  PlotRect rect;

  if (find_anchor(APP_PLOT(widget), &anchor, &rect))
    zoom(APP_PLOT(widget), anchor, g_variant_get_double(factor),
         g_str_equal(name, "plot.zoom-y") ? PLOT_ZOOM_Y : PLOT_ZOOM_AUTO);
}

static void
pan_action(GtkWidget *widget, const char *name, GVariant *fractions)
{
  double across, down;

  g_variant_get(fractions, "(dd)", &across, &down);
  pan(APP_PLOT(widget), across, down);
}

/* The crosshair, for those without a pointer. It stays on the canvas, and may cross to any panel.
 */
static void
point_action(GtkWidget *widget, const char *name, GVariant *pixels)
{
  AppPlot *self = APP_PLOT(widget);
  PlotPoint at = self->pointer, by;
  PlotRect rect;
  g_autofree char *reading = NULL;

  if (self->shown.plot == NULL || (isnan(at.x) && !find_anchor(self, &at, &rect)))
    return;
  g_variant_get(pixels, "(dd)", &by.x, &by.y);
  do {
    at = (PlotPoint){at.x + by.x, at.y + by.y};
    if (at.x < 0 || at.y < 0 || at.x > self->canvas.width || at.y > self->canvas.height)
      return;
  } while (plot_panel_at(self->shown.plot, at) == NULL);

  motion_cb(self, at.x, at.y);
  reading = self->shown.plot != NULL ? plot_readout_text(self->shown.plot, at) : NULL;
  gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 reading != NULL ? reading : "", -1);
}

static gboolean
enter_cb(GtkWidget *widget, GVariant *arguments, gpointer data)
{
  AppPlot *self = APP_PLOT(widget);

  if (self->shown.plot == NULL || isnan(self->pointer.x) || !gtk_widget_has_focus(widget))
    return FALSE;
  g_signal_emit_by_name(self, "clicked", self->pointer.x, self->pointer.y);
  return TRUE;
}

static void
reset_zoom_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
  reset_zoom(APP_PLOT(widget));
}

static void
toggle_action(GtkWidget *widget, const char *name, GVariant *number)
{
  AppPlot *self = APP_PLOT(widget);
  g_autoptr(Plot) plot = self->shown.plot != NULL ? plot_ref(self->shown.plot) : NULL;
  guint seen = 0;

  for (guint i = 0; plot != NULL && i < plot_n_legend_items(plot); i++) {
    const char *key = plot_legend_item(plot, i)->key;

    if (key != NULL && ++seen == g_variant_get_uint32(number))
      toggle(self, key);
  }
}

static void
snapshot_band(AppPlot *self, GtkSnapshot *snapshot)
{
  const PlotRect box = plot_zoom_box_rect(self->drag_plot, self->drag_from, self->pointer);
  const PlotColor ink = plot_style_color(&self->canvas.style, PLOT_INK_BLUE);
  const GdkRGBA edge = {ink.red, ink.green, ink.blue, 0.9F};
  GskRoundedRect outline;

  if (!(box.width > 0 && box.height > 0))
    return;
  gsk_rounded_rect_init_from_rect(
      &outline,
      &GRAPHENE_RECT_INIT(round(box.x), round(box.y), round(box.width), round(box.height)), 0);
  gtk_snapshot_append_color(snapshot, &(GdkRGBA){ink.red, ink.green, ink.blue, 0.12F},
                            &outline.bounds);
  gtk_snapshot_append_border(snapshot, &outline, (float[]){1, 1, 1, 1},
                             (GdkRGBA[]){edge, edge, edge, edge});
}

void
app_plot_input_snapshot(AppPlot *self, GtkSnapshot *snapshot)
{
  const PlotCanvas *canvas = plot_canvas(self->shown.plot);

  if (isnan(self->pointer.x))
    return;
  if (self->drag == APP_DRAG_BOX) {
    snapshot_band(self, snapshot);
  } else if (self->drag != APP_DRAG_PAN && !self->stale &&
             plot_panel_at(self->shown.plot, self->pointer) != NULL) {
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(0, 0, canvas->width, canvas->height));

    plot_draw_crosshair(self->shown.plot, cr, self->pointer);
    cairo_destroy(cr);
  }
}

static void
bind_keys(GtkWidgetClass *widget_class)
{
  static const struct {
    guint key;
    double factor;
  } zooms[] = {
      {GDK_KEY_plus, KEY_FACTOR},
      {GDK_KEY_equal, KEY_FACTOR},
      {GDK_KEY_KP_Add, KEY_FACTOR},
      {GDK_KEY_minus, 1 / KEY_FACTOR},
      {GDK_KEY_KP_Subtract, 1 / KEY_FACTOR},
  };
  static const struct {
    guint key;
    double across, down;
  } pans[] = {
      {GDK_KEY_Left, -PAN_STEP, 0},
      {GDK_KEY_Right, PAN_STEP, 0},
      {GDK_KEY_Up, 0, -PAN_STEP},
      {GDK_KEY_Down, 0, PAN_STEP},
  };

  for (guint i = 0; i < G_N_ELEMENTS(zooms); i++) {
    gtk_widget_class_add_binding_action(widget_class, zooms[i].key, GDK_CONTROL_MASK, "plot.zoom-y",
                                        "d", zooms[i].factor);
    gtk_widget_class_add_binding_action(widget_class, zooms[i].key, 0, "plot.zoom", "d",
                                        zooms[i].factor);
  }
  for (guint i = 0; i < G_N_ELEMENTS(pans); i++) {
    gtk_widget_class_add_binding_action(widget_class, pans[i].key, GDK_SHIFT_MASK, "plot.point",
                                        "(dd)", pans[i].across / PAN_STEP * POINT_STEP,
                                        pans[i].down / PAN_STEP * POINT_STEP);
    gtk_widget_class_add_binding_action(widget_class, pans[i].key, 0, "plot.pan", "(dd)",
                                        pans[i].across, pans[i].down);
  }
  for (guint number = 1; number <= 9; number++)
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_0 + number, 0, "plot.toggle", "u",
                                        number);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_0, 0, "plot.reset-zoom", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Home, 0, "plot.reset-zoom", NULL);
  gtk_widget_class_add_binding(widget_class, GDK_KEY_Escape, 0, escape_cb, NULL);
  gtk_widget_class_add_binding(widget_class, GDK_KEY_Return, 0, enter_cb, NULL);
  gtk_widget_class_add_binding(widget_class, GDK_KEY_KP_Enter, 0, enter_cb, NULL);
}

void
app_plot_input_class_init(GtkWidgetClass *widget_class)
{
  const GType type = G_TYPE_FROM_CLASS(widget_class);

  g_signal_new("clicked", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
               G_TYPE_DOUBLE, G_TYPE_DOUBLE);
  g_signal_new("hovered", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
               G_TYPE_DOUBLE, G_TYPE_DOUBLE);

  gtk_widget_class_install_action(widget_class, "plot.zoom", "d", zoom_action);
  gtk_widget_class_install_action(widget_class, "plot.zoom-y", "d", zoom_action);
  gtk_widget_class_install_action(widget_class, "plot.point", "(dd)", point_action);
  gtk_widget_class_install_action(widget_class, "plot.pan", "(dd)", pan_action);
  gtk_widget_class_install_action(widget_class, "plot.reset-zoom", NULL, reset_zoom_action);
  gtk_widget_class_install_action(widget_class, "plot.toggle", "u", toggle_action);
  bind_keys(widget_class);
}

void
app_plot_input_init(AppPlot *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new();
  GtkEventController *scroll =
      gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  GtkGesture *drag = gtk_gesture_drag_new();
  GtkGesture *click = gtk_gesture_click_new();
  GtkGesture *pinch = gtk_gesture_zoom_new();
  gpointer const controllers[] = {motion, scroll, drag, click, pinch};

  self->pointer = (PlotPoint){NAN, NAN};
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(motion_cb), self);
  g_signal_connect_swapped(motion, "enter", G_CALLBACK(motion_cb), self);
  g_signal_connect_swapped(motion, "leave", G_CALLBACK(leave_cb), self);
  g_signal_connect(self, "unmap", G_CALLBACK(leave_cb), NULL);
  g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(scroll_cb), self);
  g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(drag_begin_cb), self);
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(drag_update_cb), self);
  g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(drag_end_cb), self);
  g_signal_connect_swapped(click, "pressed", G_CALLBACK(pressed_cb), self);
  g_signal_connect_swapped(pinch, "begin", G_CALLBACK(pinch_begin_cb), self);
  g_signal_connect_swapped(pinch, "scale-changed", G_CALLBACK(pinch_cb), self);
  for (guint i = 0; i < G_N_ELEMENTS(controllers); i++)
    gtk_widget_add_controller(GTK_WIDGET(self), controllers[i]);
}
