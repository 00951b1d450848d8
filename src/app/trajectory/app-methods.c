#include "app/trajectory/app-methods.h"

#include "app/core/app-averaging.h"

/* Each drop-down has the default first, and one other choice. */
enum {
  CHOICE_DEFAULT,
  CHOICE_OTHER
};

struct _AppMethods {
  GtkBox parent_instance;

  GtkDropDown *sam;
  GtkDropDown *oscillatory;

  AppSession *session; /* borrowed */
};

G_DEFINE_FINAL_TYPE(AppMethods, app_methods, GTK_TYPE_BOX)

static guint
saved_choice(const AppMethods *self, const char *option, SolveMethod other)
{
  return app_session_option_is(self->session, option, solve_method_name(other)) ? CHOICE_OTHER
                                                                                : CHOICE_DEFAULT;
}

static void
save_choice(const AppMethods *self, GtkDropDown *choice, const char *option, SolveMethod other)
{
  const guint selected = gtk_drop_down_get_selected(choice);

  if (self->session != NULL && selected != saved_choice(self, option, other))
    app_session_set_option(self->session, option,
                           selected == CHOICE_OTHER ? solve_method_name(other) : NULL);
}

static void
sam_selected_cb(AppMethods *self)
{
  save_choice(self, self->sam, DDE_OPTION_METHOD_SAM, SOLVE_METHOD_SAM_FORWARD);
}

static void
oscillatory_selected_cb(AppMethods *self)
{
  save_choice(self, self->oscillatory, DDE_OPTION_METHOD_OSCILLATORY, SOLVE_METHOD_DIRECT);
}

static void
session_changed_cb(AppMethods *self)
{
  gtk_drop_down_set_selected(self->sam,
                             saved_choice(self, DDE_OPTION_METHOD_SAM, SOLVE_METHOD_SAM_FORWARD));
  gtk_drop_down_set_selected(
      self->oscillatory, saved_choice(self, DDE_OPTION_METHOD_OSCILLATORY, SOLVE_METHOD_DIRECT));
  gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(self->sam)),
                         app_averaging_has_sam(self->session));
  /* With nothing to average there is nothing to choose: the direct solver runs. */
  gtk_widget_set_visible(GTK_WIDGET(self), app_averaging_applies(self->session));
}

static void
app_methods_class_init(AppMethodsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/trajectory/app-methods.ui");
  gtk_widget_class_bind_template_child(widget_class, AppMethods, sam);
  gtk_widget_class_bind_template_child(widget_class, AppMethods, oscillatory);
  gtk_widget_class_bind_template_callback(widget_class, sam_selected_cb);
  gtk_widget_class_bind_template_callback(widget_class, oscillatory_selected_cb);
}

static void
app_methods_init(AppMethods *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *
app_methods_new(AppSession *session)
{
  AppMethods *self = g_object_new(APP_TYPE_METHODS, NULL);

  self->session = session;
  g_signal_connect_object(session, "changed", G_CALLBACK(session_changed_cb), self,
                          G_CONNECT_SWAPPED);
  session_changed_cb(self);
  return GTK_WIDGET(self);
}
