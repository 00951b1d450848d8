#include "app/sidebar/app-paces.h"

#include <glib/gi18n.h>

#include "app/widgets/app-choice.h"
#include "model/dde-choice.h"

struct _AppPaces {
  GtkBox parent_instance;

  GtkDropDown *fast;
  GtkDropDown *slow;

  AppSession *session; /* borrowed */

  DdePaces paces;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(AppPaces, app_paces, GTK_TYPE_BOX)

static void
list_formulas(AppPaces *self)
{
  /* Translators: in the lists of frequencies, for a model without a fast or a slow one. */
  g_autoptr(GtkStringList) list = gtk_string_list_new((const char *[]){_("None"), NULL});

  for (char **formula = self->paces.formulas + 1; *formula != NULL; formula++)
    gtk_string_list_take(list, dde_formula_label(*formula));
  gtk_drop_down_set_model(self->fast, G_LIST_MODEL(list));
  gtk_drop_down_set_model(self->slow, G_LIST_MODEL(list));
}

static void
show_model(AppPaces *self)
{
  g_auto(DdePaces) before = self->paces;

  self->paces = dde_paces_list(app_session_get_setup(self->session)->model);
  self->updating = TRUE;
  if (before.formulas == NULL || !g_strv_equal((const char *const *) before.formulas,
                                               (const char *const *) self->paces.formulas))
    list_formulas(self);
  gtk_drop_down_set_selected(self->fast, self->paces.chosen[DDE_PACE_FAST]);
  gtk_drop_down_set_selected(self->slow, self->paces.chosen[DDE_PACE_SLOW]);
  self->updating = FALSE;
  gtk_widget_set_visible(GTK_WIDGET(self), !self->paces.obvious);
}

static void
session_changed_cb(AppPaces *self, AppChange changes)
{
  if (changes & APP_CHANGE_MODEL)
    show_model(self);
}

static void
selected_cb(AppPaces *self, GParamSpec *pspec, GtkDropDown *choice)
{
  const DdePace pace = choice == self->fast ? DDE_PACE_FAST : DDE_PACE_SLOW;
  const guint index = gtk_drop_down_get_selected(choice);

  if (self->updating || self->session == NULL || index == GTK_INVALID_LIST_POSITION ||
      index == self->paces.chosen[pace])
    return;

  g_autoptr(DdeSetup) setup =
      dde_setup_with_pace(app_session_get_setup(self->session), pace, index, NULL);

  if (setup != NULL)
    app_session_set_setup(self->session, setup);
  else
    show_model(self);
}

static void
app_paces_dispose(GObject *object)
{
  AppPaces *self = APP_PACES(object);

  self->session = NULL;
  dde_paces_clear(&self->paces);
  G_OBJECT_CLASS(app_paces_parent_class)->dispose(object);
}

static void
app_paces_class_init(AppPacesClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_paces_dispose;
  gtk_widget_class_set_template_from_resource(widget_class, "/app/samscope/SamScope/app-paces.ui");
  gtk_widget_class_bind_template_child(widget_class, AppPaces, fast);
  gtk_widget_class_bind_template_child(widget_class, AppPaces, slow);
  gtk_widget_class_bind_template_callback(widget_class, selected_cb);
}

static void
app_paces_init(AppPaces *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  app_choice_shorten(self->fast);
  app_choice_shorten(self->slow);
}

void
app_paces_set_session(AppPaces *self, AppSession *session)
{
  self->session = session;
  g_signal_connect_object(session, "changed", G_CALLBACK(session_changed_cb), self,
                          G_CONNECT_SWAPPED);
  show_model(self);
}
