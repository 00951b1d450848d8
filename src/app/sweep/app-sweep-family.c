#include "app/sweep/app-sweep-family.h"

#include "app/sweep/app-sweep-edit.h"
#include "app/widgets/app-widget.h"

struct _AppSweepFamily {
  GtkBox parent_instance;

  GtkLabel *family_name;
  GtkEditable *family_values;
  GtkLabel *family_error;

  AppSession *session; /* borrowed */

  char *shown; /* the option that the box was last filled from */
};

G_DEFINE_FINAL_TYPE(AppSweepFamily, app_sweep_family, GTK_TYPE_BOX)

static void
show_refusal(AppSweepFamily *self, const char *reason)
{
  app_widget_set_invalid(self->family_values, reason != NULL);
  gtk_label_set_text(self->family_error, reason);
  gtk_widget_set_visible(GTK_WIDGET(self->family_error), reason != NULL);
}

static const char *
accepted_text(const AppSweepFamily *self)
{
  const char *values;

  app_sweep_get_family(app_session_get_setup(self->session), &values);
  return values;
}

static void
commit_cb(AppSweepFamily *self)
{
  g_autoptr(GError) error = NULL;

  if (self->session == NULL || !gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;
  if (!g_str_equal(gtk_editable_get_text(self->family_values), accepted_text(self)))
    app_sweep_set_family(self->session, gtk_editable_get_text(self->family_values), &error);
  show_refusal(self, error ? error->message : NULL);
}

static gboolean
revert(GtkWidget *widget, GVariant *arguments, gpointer data)
{
  AppSweepFamily *self = APP_SWEEP_FAMILY(widget);

  show_refusal(self, NULL);
  if (g_str_equal(gtk_editable_get_text(self->family_values), accepted_text(self)))
    return FALSE;
  gtk_editable_set_text(self->family_values, accepted_text(self));
  return TRUE;
}

void
app_sweep_family_show(AppSweepFamily *self, AppSession *session, const DdeSetup *setup)
{
  const char *option = dde_setup_option(setup, DDE_OPTION_SWEEP_FAMILY);
  const int param = app_sweep_get_family(setup, NULL);

  self->session = session;
  if (g_strcmp0(option, self->shown) != 0) {
    g_free(self->shown);
    self->shown = g_strdup(option);
    revert(GTK_WIDGET(self), NULL, NULL);
  }
  if (param >= 0)
    gtk_label_set_text(self->family_name, setup->model->params[param].label);
  gtk_widget_set_visible(GTK_WIDGET(self), param >= 0);
}

static void
app_sweep_family_dispose(GObject *object)
{
  APP_SWEEP_FAMILY(object)->session = NULL;
  g_clear_pointer(&APP_SWEEP_FAMILY(object)->shown, g_free);
  G_OBJECT_CLASS(app_sweep_family_parent_class)->dispose(object);
}

static void
app_sweep_family_class_init(AppSweepFamilyClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_sweep_family_dispose;
  gtk_widget_class_add_binding(widget_class, GDK_KEY_Escape, 0, revert, NULL);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/sweep/app-sweep-family.ui");
  gtk_widget_class_bind_template_child(widget_class, AppSweepFamily, family_name);
  gtk_widget_class_bind_template_child(widget_class, AppSweepFamily, family_values);
  gtk_widget_class_bind_template_child(widget_class, AppSweepFamily, family_error);
  gtk_widget_class_bind_template_callback(widget_class, commit_cb);
}

static void
app_sweep_family_init(AppSweepFamily *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}
