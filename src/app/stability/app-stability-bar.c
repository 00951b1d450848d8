#include "app/stability/app-stability-bar.h"

#include "app/widgets/app-choice.h"
#include "app/widgets/app-field.h"
#include "figure/stability/figure-stability.h"

struct _AppStabilityBar {
  GtkBox parent_instance;

  GtkWidget *views;
  GtkWidget *range_box;
  GtkDropDown *variables;
  GtkDropDown *params;
  AppField *from;
  AppField *to;
  GtkLabel *error_label;

  AppSession *session; /* borrowed */
  DdeModel *listed;
  gboolean showing;
};

G_DEFINE_FINAL_TYPE(AppStabilityBar, app_stability_bar, GTK_TYPE_BOX)

static void
view_toggled_cb(AppStabilityBar *self, GtkToggleButton *button)
{
  StudyStabilityView view = 0;

  for (GtkWidget *other = GTK_WIDGET(button); (other = gtk_widget_get_prev_sibling(other));)
    view++;
  if (!self->showing && self->session && gtk_toggle_button_get_active(button))
    app_session_set_option(self->session, DDE_OPTION_STABILITY_VIEW, study_stability_views[view]);
}

static void
variable_chosen_cb(AppStabilityBar *self)
{
  const guint chosen = gtk_drop_down_get_selected(self->variables);

  if (!self->showing && self->listed && chosen < self->listed->n_variables)
    app_session_set_option(self->session, DDE_OPTION_STABILITY_VARIABLE,
                           self->listed->variables[chosen].name);
}

/* The zoom belonged to the range before. */
static void
set_axis(AppStabilityBar *self, const char *text)
{
  g_autoptr(DdeSetup) setup =
      dde_setup_with_option(app_session_get_setup(self->session), DDE_OPTION_STABILITY_X, text);

  dde_setup_put_option(&setup, DDE_OPTION_STABILITY_RANGES, NULL);
  app_session_set_setup(self->session, setup);
}

static void
param_chosen_cb(AppStabilityBar *self)
{
  const guint chosen = gtk_drop_down_get_selected(self->params);

  if (!self->showing && self->listed && chosen < self->listed->n_params)
    set_axis(self, self->listed->params[chosen].name);
}

static void
range_committed_cb(AppStabilityBar *self)
{
  const DdeParam *param = &self->listed->params[gtk_drop_down_get_selected(self->params)];
  const double from = app_field_get_value(self->from), to = app_field_get_value(self->to);
  g_autofree char *text =
      study_axis_format(param, from, to, STUDY_STABILITY_POINTS, param->log && from > 0 && to > 0);

  set_axis(self, text);
}

void
app_stability_bar_show(AppStabilityBar *self, AppSession *session)
{
  const DdeSetup *setup = app_session_get_setup(session);
  const DdeModel *model = setup->model;
  const StudyStabilityView view = study_stability_view(setup);
  GtkWidget *button = gtk_widget_get_first_child(self->views);
  StudyAxis axis;

  self->showing = TRUE;
  if (self->session == NULL) {
    self->session = session;
    app_field_set_session(self->from, session);
    app_field_set_session(self->to, session);
  }
  if (self->listed != model) {
    g_clear_pointer(&self->listed, dde_model_unref);
    self->listed = dde_model_ref(model);
    app_choice_list_names(self->variables, model, APP_NAMES_VARIABLES, NULL);
    app_choice_list_names(self->params, model, APP_NAMES_PARAMS, NULL);
  }
  for (StudyStabilityView before = 0; before < view; before++)
    button = gtk_widget_get_next_sibling(button);
  gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), TRUE);
  gtk_widget_set_visible(self->range_box, view == STUDY_STABILITY_BRANCHES && model->n_params > 0);
  gtk_drop_down_set_selected(self->variables, figure_stability_variable(setup));
  if (study_stability_axis(setup, &axis, NULL)) {
    app_field_set_value(self->from, axis.values[0]);
    app_field_set_value(self->to, axis.values[axis.count - 1]);
  }
  gtk_drop_down_set_selected(self->params, axis.param);
  g_free(axis.values);
  self->showing = FALSE;
}

static void
app_stability_bar_dispose(GObject *object)
{
  AppStabilityBar *self = APP_STABILITY_BAR(object);

  self->showing = TRUE;
  G_OBJECT_CLASS(app_stability_bar_parent_class)->dispose(object);
  g_clear_pointer(&self->listed, dde_model_unref);
}

static void
app_stability_bar_class_init(AppStabilityBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_stability_bar_dispose;
  g_type_ensure(APP_TYPE_FIELD);
  gtk_widget_class_set_template_from_resource(
      widget_class, "/app/samscope/SamScope/stability/app-stability-bar.ui");
  gtk_widget_class_bind_template_child(widget_class, AppStabilityBar, views);
  gtk_widget_class_bind_template_child(widget_class, AppStabilityBar, range_box);
  gtk_widget_class_bind_template_child(widget_class, AppStabilityBar, variables);
  gtk_widget_class_bind_template_child(widget_class, AppStabilityBar, params);
  gtk_widget_class_bind_template_child(widget_class, AppStabilityBar, from);
  gtk_widget_class_bind_template_child(widget_class, AppStabilityBar, to);
  gtk_widget_class_bind_template_child(widget_class, AppStabilityBar, error_label);
  gtk_widget_class_bind_template_callback(widget_class, view_toggled_cb);
  gtk_widget_class_bind_template_callback(widget_class, variable_chosen_cb);
  gtk_widget_class_bind_template_callback(widget_class, param_chosen_cb);
  gtk_widget_class_bind_template_callback(widget_class, range_committed_cb);
}

static void
app_stability_bar_init(AppStabilityBar *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  app_choice_shorten(self->variables);
  app_choice_shorten(self->params);
  app_field_set_error_label(self->from, self->error_label);
  app_field_set_error_label(self->to, self->error_label);
}
