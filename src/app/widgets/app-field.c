#include "app/widgets/app-field.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "app/widgets/app-widget.h"

#define SHOWN_DIGITS 6
#define LEAST_DIGITS 3
#define WIDTH 8
#define MAX_COUNT 1e6

struct _AppField {
  GtkEntry parent_instance;

  AppSession *session;
  GtkLabel *error_label;
  AppFieldKind kind;
  gboolean optional;
  double value;
  char *accepted; /* the text that stands for the value, which has more digits than it shows */
};

G_DEFINE_FINAL_TYPE(AppField, app_field, GTK_TYPE_ENTRY)

static guint committed_signal;

char *
app_format_number(double value, int digits)
{
  char format[16];
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  const char *exponent;

  g_snprintf(format, sizeof format, "%%.%dg", digits);
  g_ascii_formatd(text, sizeof text, format, value == 0 ? 0 : value);
  exponent = strchr(text, 'e');
  if (exponent == NULL)
    return g_strdup(text);
  return g_strdup_printf("%.*se%d", (int) (exponent - text), text,
                         (int) g_ascii_strtoll(exponent + 1, NULL, 10));
}

static char *
format_to_fit(double value)
{
  for (int digits = SHOWN_DIGITS;; digits--) {
    g_autofree char *text = app_format_number(value, digits);

    if (strlen(text) <= WIDTH || digits == LEAST_DIGITS)
      return g_steal_pointer(&text);
  }
}

static void
show_refusal(AppField *self, const char *reason)
{
  GtkWidget *widget = GTK_WIDGET(self);

  if (reason == NULL && !gtk_widget_has_css_class(widget, "error"))
    return;
  app_widget_set_invalid(widget, reason != NULL);
  gtk_widget_set_tooltip_text(widget, reason);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 reason ? reason : "", -1);
  if (self->error_label != NULL) {
    gtk_label_set_text(self->error_label, reason);
    gtk_widget_set_visible(GTK_WIDGET(self->error_label), reason != NULL);
  }
}

static gboolean
read_number(AppField *self, const char *text, double *value, GError **error)
{
  const DdeSetup *setup = self->session ? app_session_get_setup(self->session) : NULL;
  const char *reason = NULL;

  if (!dde_setup_read_number(setup, text, TRUE, value, error))
    return FALSE;
  if (self->kind == APP_FIELD_FROM_ZERO && *value < 0)
    reason = _("Enter 0 or more.");
  else if (self->kind == APP_FIELD_POSITIVE && *value <= 0)
    reason = _("Enter a number above 0.");
  else if (self->kind == APP_FIELD_COUNT &&
           (*value < 1 || *value > MAX_COUNT || *value != floor(*value)))
    reason = _("Enter a whole number from 1 to a million.");
  if (reason != NULL)
    dde_refuse(error, "%s", reason);
  return reason == NULL;
}

/* What an optional box holds when it is empty. */
static double
blank(const AppField *self)
{
  return self->kind == APP_FIELD_ANY ? NAN : 0;
}

gboolean
app_field_commit(AppField *self)
{
  const char *typed = gtk_editable_get_text(GTK_EDITABLE(self));
  g_autofree char *text = g_strstrip(g_strdup(typed));
  g_autoptr(GError) error = NULL;
  double value = blank(self);

  if (g_str_equal(typed, self->accepted)) {
    show_refusal(self, NULL);
    return TRUE;
  }
  if (!(self->optional && *text == '\0') && !read_number(self, text, &value, &error)) {
    show_refusal(self, error->message);
    return FALSE;
  }
  show_refusal(self, NULL);
  g_free(self->accepted);
  self->accepted = g_strdup(typed);
  self->value = value;
  g_signal_emit(self, committed_signal, 0, value);
  return TRUE;
}

static gboolean
escape_cb(GtkWidget *widget, GVariant *arguments, gpointer data)
{
  AppField *self = APP_FIELD(widget);

  if (g_str_equal(gtk_editable_get_text(GTK_EDITABLE(self)), self->accepted))
    return FALSE;
  app_field_revert(self);
  return TRUE;
}

static void
commit_cb(AppField *self)
{
  if (self->accepted != NULL && gtk_widget_get_mapped(GTK_WIDGET(self)))
    app_field_commit(self);
}

static void
app_field_dispose(GObject *object)
{
  AppField *self = APP_FIELD(object);

  g_clear_object(&self->session);
  g_clear_object(&self->error_label);
  g_clear_pointer(&self->accepted, g_free);
  G_OBJECT_CLASS(app_field_parent_class)->dispose(object);
}

static void
app_field_class_init(AppFieldClass *klass)
{
  G_OBJECT_CLASS(klass)->dispose = app_field_dispose;
  gtk_widget_class_add_binding(GTK_WIDGET_CLASS(klass), GDK_KEY_Escape, 0, escape_cb, NULL);

  committed_signal = g_signal_new("committed", APP_TYPE_FIELD, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 1, G_TYPE_DOUBLE);
}

static void
app_field_init(AppField *self)
{
  GtkEventController *focus = gtk_event_controller_focus_new();

  self->value = NAN;
  self->accepted = g_strdup("");
  gtk_editable_set_width_chars(GTK_EDITABLE(self), WIDTH);
  gtk_editable_set_max_width_chars(GTK_EDITABLE(self), WIDTH);
  gtk_editable_set_alignment(GTK_EDITABLE(self), 1);
  gtk_widget_set_valign(GTK_WIDGET(self), GTK_ALIGN_CENTER);
  gtk_widget_add_css_class(GTK_WIDGET(self), "field");
  gtk_widget_add_css_class(GTK_WIDGET(self), "numeric");

  g_signal_connect(self, "activate", G_CALLBACK(commit_cb), NULL);
  g_signal_connect_swapped(focus, "leave", G_CALLBACK(commit_cb), self);
  gtk_widget_add_controller(GTK_WIDGET(self), focus);
}

void
app_field_set_session(AppField *self, AppSession *session)
{
  g_set_object(&self->session, session);
}

void
app_field_set_kind(AppField *self, AppFieldKind kind)
{
  self->kind = kind;
}

void
app_field_set_error_label(AppField *self, GtkLabel *label)
{
  g_set_object(&self->error_label, label);
}

void
app_field_set_optional(AppField *self, gboolean optional)
{
  self->optional = optional;
}

double
app_field_get_value(AppField *self)
{
  return self->value;
}

void
app_field_set_value(AppField *self, double value)
{
  if (value == self->value || (isnan(value) && isnan(self->value)))
    return;
  self->value = value;
  app_field_revert(self);
}

void
app_field_revert(AppField *self)
{
  const gboolean empty = isnan(self->value) || (self->optional && self->value == blank(self));

  g_free(self->accepted);
  self->accepted = empty ? g_strdup("") : format_to_fit(self->value);
  gtk_editable_set_text(GTK_EDITABLE(self), self->accepted);
  show_refusal(self, NULL);
}
