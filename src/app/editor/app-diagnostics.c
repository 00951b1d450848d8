#include "app/editor/app-diagnostics.h"

#include <glib/gi18n.h>

#include "app/editor/app-text.h"

struct _AppDiagnostics {
  GtkBox parent_instance;

  GtkButton *place;
  GtkLabel *consequence;
  GtkLabel *message;
  GtkWidget *fixes;
  GtkButton *replace;
  GtkButton *define;

  AppDraft *draft;
};

G_DEFINE_FINAL_TYPE(AppDiagnostics, app_diagnostics, GTK_TYPE_BOX)

static guint go_to_signal;

/* Hides the button without a @label. */
static void
offer(GtkButton *button, const char *label)
{
  gtk_label_set_text(GTK_LABEL(gtk_button_get_child(button)), label != NULL ? label : "");
  gtk_widget_set_visible(GTK_WIDGET(button), label != NULL);
}

static char *
describe_definition(const DdeDiagnostic *fault)
{
  if (fault->name != NULL && fault->kind == DDE_DIAGNOSTIC_UNKNOWN_NAME)
    return g_strdup_printf(_("Make “%s” a Parameter"), fault->name);
  if (fault->name != NULL && fault->kind == DDE_DIAGNOSTIC_MISSING_HISTORY)
    return g_strdup_printf(_("Add a History for “%s”"), fault->name);
  return NULL;
}

static void
draft_changed_cb(AppDiagnostics *self)
{
  const DdeDiagnostic *fault = app_draft_get_fault(self->draft);
  g_autofree char *place = NULL;
  g_autofree char *replace = NULL;
  g_autofree char *define = NULL;

  gtk_widget_set_visible(GTK_WIDGET(self), fault != NULL);
  if (fault == NULL)
    return;
  place = g_strdup_printf(_("Line %u"), fault->line);
  define = describe_definition(fault);
  if (fault->suggestion != NULL)
    replace = g_strdup_printf(_("Write “%s”"), fault->suggestion);

  gtk_button_set_label(self->place, place);
  gtk_label_set_text(self->message, fault->message);
  gtk_label_set_text(self->consequence, app_draft_is_detached(self->draft)
                                            ? _("The plot is of the model before")
                                            : _("The last good plot stays"));
  offer(self->replace, replace);
  offer(self->define, define);
  gtk_widget_set_visible(self->fixes, replace != NULL || define != NULL);
}

/* The fault of the text as it is now, which keys pressed just before may have changed. */
static const DdeDiagnostic *
current_fault(const AppDiagnostics *self)
{
  app_draft_flush(self->draft);
  return app_draft_get_fault(self->draft);
}

static void
place_clicked_cb(AppDiagnostics *self)
{
  const DdeDiagnostic *fault = current_fault(self);

  if (fault != NULL)
    g_signal_emit(self, go_to_signal, 0, fault->line, fault->column);
}

static void
replace_clicked_cb(AppDiagnostics *self)
{
  const DdeDiagnostic *fault = current_fault(self);

  if (fault == NULL || fault->suggestion == NULL)
    return;

  const char *text = app_draft_get_text(self->draft);
  const char *start = app_text_locate(text, fault->line, fault->column);
  const guint line = fault->line;
  const guint after = fault->column + g_utf8_strlen(fault->suggestion, -1);
  g_autofree char *fixed =
      g_strdup_printf("%.*s%s%s", (int) (start - text), text, fault->suggestion,
                      app_text_locate(start, 1, fault->length + 1));

  app_draft_edit(self->draft, fixed);
  g_signal_emit(self, go_to_signal, 0, line, after);
}

static void
define_clicked_cb(AppDiagnostics *self)
{
  const DdeDiagnostic *fault = current_fault(self);
  const char *text = app_draft_get_text(self->draft);
  g_autofree char *fixed = NULL;

  if (fault == NULL || !gtk_widget_get_visible(GTK_WIDGET(self->define)))
    return;
  fixed = fault->kind == DDE_DIAGNOSTIC_UNKNOWN_NAME ? dde_text_add_param(text, fault->name)
                                                     : dde_text_add_history(text, fault->name);
  app_draft_edit(self->draft, fixed);
  if (app_draft_get_fault(self->draft) == NULL)
    gtk_widget_activate_action(GTK_WIDGET(self), "editor.focus", NULL);
}

static void
app_diagnostics_finalize(GObject *object)
{
  g_clear_object(&APP_DIAGNOSTICS(object)->draft);
  G_OBJECT_CLASS(app_diagnostics_parent_class)->finalize(object);
}

static void
app_diagnostics_class_init(AppDiagnosticsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->finalize = app_diagnostics_finalize;
  go_to_signal = g_signal_new("go-to", APP_TYPE_DIAGNOSTICS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                              G_TYPE_NONE, 2, G_TYPE_UINT, G_TYPE_UINT);

  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/editor/app-diagnostics.ui");
  gtk_widget_class_bind_template_child(widget_class, AppDiagnostics, place);
  gtk_widget_class_bind_template_child(widget_class, AppDiagnostics, consequence);
  gtk_widget_class_bind_template_child(widget_class, AppDiagnostics, message);
  gtk_widget_class_bind_template_child(widget_class, AppDiagnostics, fixes);
  gtk_widget_class_bind_template_child(widget_class, AppDiagnostics, replace);
  gtk_widget_class_bind_template_child(widget_class, AppDiagnostics, define);
  gtk_widget_class_bind_template_callback(widget_class, place_clicked_cb);
  gtk_widget_class_bind_template_callback(widget_class, replace_clicked_cb);
  gtk_widget_class_bind_template_callback(widget_class, define_clicked_cb);
}

static void
app_diagnostics_init(AppDiagnostics *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

void
app_diagnostics_set_draft(AppDiagnostics *self, AppDraft *draft)
{
  self->draft = g_object_ref(draft);
  g_signal_connect_object(draft, "changed", G_CALLBACK(draft_changed_cb), self, G_CONNECT_SWAPPED);
  draft_changed_cb(self);
}

void
app_diagnostics_fix(AppDiagnostics *self)
{
  if (current_fault(self) == NULL)
    return;
  if (gtk_widget_get_visible(GTK_WIDGET(self->define)))
    define_clicked_cb(self);
  else
    replace_clicked_cb(self);
}
