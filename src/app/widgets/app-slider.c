#include "app/widgets/app-slider.h"

#include <math.h>

#include "app/widgets/app-widget.h"

#define SPOKEN_DIGITS 6
#define MAX_PARTS 1e6

struct _AppSlider {
  GtkWidget parent_instance;

  GtkBox *row;
  GtkLabel *symbol;
  GtkScale *scale;
  AppField *field;
  GtkLabel *detail;
  GtkLabel *error_label;

  AppSession *session;
  double value;
  double min;
  double max;
  gboolean log;
  double whole; /* 0 unless the slider stops at whole/N */
  gboolean held;
};

G_DEFINE_FINAL_TYPE(AppSlider, app_slider, GTK_TYPE_WIDGET)

static guint moved_signal;

/* Through decimal text, so that the result is the number that the field shows. */
static double
round_to_power(double value, int power)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  g_snprintf(text, sizeof text, "%.0fe%d", value / pow(10, power), power);
  return g_ascii_strtod(text, NULL) + 0.0;
}

static double
snap_to_division(const AppSlider *self, double value)
{
  return self->whole / CLAMP(round(self->whole / value), 1, MAX_PARTS);
}

/* A round number, within about a pixel of @position. */
static double
value_at(const AppSlider *self, double position)
{
  double value, span;

  if (position <= 0)
    return self->min;
  if (position >= 1)
    return self->max;

  if (self->log) {
    const double growth = log(self->max) - log(self->min);

    value = exp(log(self->min) + position * growth);
    span = value * growth;
  } else {
    value = self->min * (1 - position) + self->max * position;
    span = fmin(self->max - self->min, G_MAXDOUBLE);
  }
  if (self->whole > 0)
    return snap_to_division(self, value);
  value = round_to_power(value, (int) fmax(floor(log10(span / 200)), -300));
  return CLAMP(value, self->min, self->max);
}

double
app_slider_get_position(AppSlider *self)
{
  if (!(self->value > self->min))
    return 0;
  if (self->log)
    return (log(self->value) - log(self->min)) / (log(self->max) - log(self->min));
  return (self->value / 2 - self->min / 2) / (self->max / 2 - self->min / 2);
}

static void
update(AppSlider *self)
{
  g_autofree char *number = app_format_number(self->value, SPOKEN_DIGITS);
  const char *detail = gtk_label_get_text(self->detail);
  g_autofree char *spoken = g_strjoin(", ", number, *detail ? detail : NULL, NULL);

  if (isnan(self->value))
    return;
  self->max = fmax(self->max, self->value);
  if (!self->log || self->value > 0)
    self->min = fmin(self->min, self->value);

  gtk_range_set_value(GTK_RANGE(self->scale), app_slider_get_position(self));
  app_field_set_value(self->field, self->value);
  /* After the range, which announces the knob's position instead. */
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->scale), GTK_ACCESSIBLE_PROPERTY_VALUE_MIN,
                                 self->min, GTK_ACCESSIBLE_PROPERTY_VALUE_MAX, self->max,
                                 GTK_ACCESSIBLE_PROPERTY_VALUE_NOW, self->value,
                                 GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, spoken, -1);
}

static void
choose(AppSlider *self, double value)
{
  const gboolean moved = value != self->value;

  self->value = value;
  update(self);
  if (moved)
    g_signal_emit(self, moved_signal, 0, value);
}

static gboolean
change_value_cb(AppSlider *self, GtkScrollType scroll, double position)
{
  const double current = app_slider_get_position(self);
  double value = value_at(self, position);

  /* A key or the wheel must reach the next stop, however far away that is. */
  if (self->whole > 0 && !self->held && value == self->value && position != current) {
    const double parts = round(self->whole / value) + (position > current ? -1 : 1);

    value = fmax(self->whole / fmax(parts, 1), self->min);
  }
  choose(self, value);
  return TRUE;
}

static void
committed_cb(AppSlider *self, double value)
{
  choose(self, self->whole > 0 ? snap_to_division(self, value) : value);
}

static void
set_held(AppSlider *self, gboolean held)
{
  if (self->held == held)
    return;
  self->held = held;
  app_session_set_dragging(self->session, held);
}

/* A gesture of ours would be cancelled as soon as the scale's own claims the pointer. */
static gboolean
event_cb(AppSlider *self, GdkEvent *event)
{
  switch (gdk_event_get_event_type(event)) {
  case GDK_BUTTON_PRESS:
  case GDK_TOUCH_BEGIN:
    set_held(self, TRUE);
    break;
  case GDK_BUTTON_RELEASE:
  case GDK_TOUCH_END:
  case GDK_TOUCH_CANCEL:
  case GDK_GRAB_BROKEN:
    set_held(self, FALSE);
    break;
  default:
    break;
  }
  return GDK_EVENT_PROPAGATE;
}

static void
app_slider_unmap(GtkWidget *widget)
{
  set_held(APP_SLIDER(widget), FALSE);
  GTK_WIDGET_CLASS(app_slider_parent_class)->unmap(widget);
}

static void
app_slider_dispose(GObject *object)
{
  app_widget_empty(object);
  g_clear_object(&APP_SLIDER(object)->session);
  G_OBJECT_CLASS(app_slider_parent_class)->dispose(object);
}

static void
app_slider_class_init(AppSliderClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_slider_dispose;
  widget_class->unmap = app_slider_unmap;

  moved_signal = g_signal_new("moved", APP_TYPE_SLIDER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                              G_TYPE_NONE, 1, G_TYPE_DOUBLE);

  g_type_ensure(APP_TYPE_FIELD);
  gtk_widget_class_set_css_name(widget_class, "sliderrow");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource(widget_class, "/app/samscope/SamScope/app-slider.ui");
  gtk_widget_class_bind_template_child(widget_class, AppSlider, row);
  gtk_widget_class_bind_template_child(widget_class, AppSlider, symbol);
  gtk_widget_class_bind_template_child(widget_class, AppSlider, scale);
  gtk_widget_class_bind_template_child(widget_class, AppSlider, field);
  gtk_widget_class_bind_template_child(widget_class, AppSlider, detail);
  gtk_widget_class_bind_template_child(widget_class, AppSlider, error_label);
  gtk_widget_class_bind_template_callback(widget_class, change_value_cb);
  gtk_widget_class_bind_template_callback(widget_class, committed_cb);
  gtk_widget_class_bind_template_callback(widget_class, event_cb);
}

static void
app_slider_init(AppSlider *self)
{
  self->value = NAN;
  self->max = 1;
  gtk_widget_init_template(GTK_WIDGET(self));
  app_field_set_error_label(self->field, self->error_label);
}

AppSlider *
app_slider_new(AppSession *session, const char *symbol, const char *name)
{
  AppSlider *self = g_object_new(APP_TYPE_SLIDER, NULL);

  self->session = g_object_ref(session);
  app_field_set_session(self->field, session);
  gtk_label_set_text(self->symbol, symbol);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->symbol), name);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->scale), GTK_ACCESSIBLE_PROPERTY_LABEL, name,
                                 -1);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->field), GTK_ACCESSIBLE_PROPERTY_LABEL, name,
                                 -1);
  return self;
}

void
app_slider_set_range(AppSlider *self, double min, double max, gboolean log)
{
  g_return_if_fail(min < max);

  self->min = min;
  self->max = max;
  self->log = log && min > 0;
  update(self);
}

void
app_slider_set_divisions(AppSlider *self, double whole, guint max_parts)
{
  g_return_if_fail(whole > 0 && max_parts > 1);

  self->whole = whole;
  self->min = whole / max_parts;
  self->max = whole;
  self->log = TRUE;
  app_field_set_kind(self->field, APP_FIELD_POSITIVE);
}

double
app_slider_get_value(AppSlider *self)
{
  return self->value;
}

void
app_slider_set_value(AppSlider *self, double value)
{
  if (value == self->value && self->whole == 0)
    return;
  self->value = value;
  update(self);
}

void
app_slider_move_to(AppSlider *self, double position)
{
  choose(self, value_at(self, position));
}

void
app_slider_set_detail(AppSlider *self, const char *detail)
{
  if (g_str_equal(gtk_label_get_text(self->detail), detail ? detail : ""))
    return;
  gtk_label_set_text(self->detail, detail);
  gtk_widget_set_visible(GTK_WIDGET(self->detail), detail != NULL);
  update(self);
}

void
app_slider_ignore_wheel(AppSlider *self)
{
  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(GTK_WIDGET(self->scale));

  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);

    if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
      gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(controller), GTK_PHASE_NONE);
  }
}

void
app_slider_align(AppSlider *self, GtkSizeGroup *group)
{
  gtk_size_group_add_widget(group, GTK_WIDGET(self->symbol));
}

void
app_slider_add_suffix(AppSlider *self, GtkWidget *suffix)
{
  gtk_box_append(self->row, suffix);
}

AppField *
app_slider_get_field(AppSlider *self)
{
  return self->field;
}

GtkScale *
app_slider_get_scale(AppSlider *self)
{
  return self->scale;
}
