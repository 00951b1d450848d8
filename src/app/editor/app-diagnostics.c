#include "app/editor/app-diagnostics.h"

#include <glib/gi18n.h>

#include "app/editor/app-preview.h"

struct _AppDiagnostics {
  GtkBox parent_instance;

  GtkButton *place;
  GtkLabel *consequence;
  GtkLabel *message;
  GtkWidget *fix;
  GtkLabel *preview;
  GtkLabel *summary;
  GtkButton *alternative;

  AppDraft *draft;
};

G_DEFINE_FINAL_TYPE(AppDiagnostics, app_diagnostics, GTK_TYPE_BOX)

static guint go_to_signal;

static char *
describe_alternative(const DdeRepair *repair)
{
  if (repair->doubtful == NULL)
    return NULL;
  return repair->respelt
             ? g_strdup_printf(_("Keep “%s”"), repair->doubtful)
             : g_strdup_printf(_("Write “%s” for “%s”"), repair->near, repair->doubtful);
}

static void
offer_fix(AppDiagnostics *self, const char *text, const DdeDiagnostic *fault)
{
  g_autoptr(DdeRepair) repair = dde_repair_new(text, fault, FALSE);

  gtk_widget_set_visible(self->fix, repair != NULL);
  if (repair == NULL)
    return;

  g_autoptr(DdeRepair) other = repair->doubtful ? dde_repair_new(text, fault, TRUE) : NULL;
  g_autofree char *label = other && other->reads ? describe_alternative(repair) : NULL;

  app_preview_show(self->preview, repair);
  gtk_label_set_text(self->summary, repair->summary);
  gtk_label_set_text(GTK_LABEL(gtk_button_get_child(self->alternative)), label ? label : "");
  gtk_widget_set_visible(GTK_WIDGET(self->alternative), label != NULL);
}

static void
draft_changed_cb(AppDiagnostics *self)
{
  const DdeDiagnostic *fault = app_draft_get_fault(self->draft);
  g_autofree char *place = NULL;

  gtk_widget_set_visible(GTK_WIDGET(self), fault != NULL);
  if (fault == NULL)
    return;
  place = g_strdup_printf(_("Line %u"), fault->line);
  gtk_button_set_label(self->place, place);
  gtk_label_set_text(self->message, fault->message);
  gtk_label_set_text(self->consequence, app_draft_is_detached(self->draft)
                                            ? _("The plot is of the model before")
                                            : _("The last good plot stays"));
  /* Neither a key nor a drag should wait for a fix to be worked out. */
  if (app_draft_is_read(self->draft) &&
      !app_session_get_dragging(app_draft_get_session(self->draft)))
    offer_fix(self, app_draft_get_text(self->draft), fault);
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
apply(AppDiagnostics *self, gboolean contrary)
{
  const DdeDiagnostic *fault = current_fault(self);
  g_autoptr(DdeRepair) repair =
      fault != NULL ? dde_repair_new(app_draft_get_text(self->draft), fault, contrary) : NULL;

  if (repair == NULL)
    return;
  app_draft_edit(self->draft, repair->text);

  /* The cursor goes to what is left to do, or else to the end of the first line that changed. */
  guint line = 1;

  for (guint i = 0;
       repair->changes->len > 0 && i < g_array_index(repair->changes, DdeSpan, 0).start; i++)
    line += repair->text[i] == '\n';
  fault = app_draft_get_fault(self->draft);
  g_signal_emit(self, go_to_signal, 0, fault ? fault->line : line,
                fault ? fault->column : G_MAXUINT);
}

static void
alternative_clicked_cb(AppDiagnostics *self)
{
  apply(self, TRUE);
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
  gtk_widget_class_bind_template_child(widget_class, AppDiagnostics, fix);
  gtk_widget_class_bind_template_child(widget_class, AppDiagnostics, preview);
  gtk_widget_class_bind_template_child(widget_class, AppDiagnostics, summary);
  gtk_widget_class_bind_template_child(widget_class, AppDiagnostics, alternative);
  gtk_widget_class_bind_template_callback(widget_class, place_clicked_cb);
  gtk_widget_class_bind_template_callback(widget_class, alternative_clicked_cb);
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
  apply(self, FALSE);
}
