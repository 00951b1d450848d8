#include "app/sweep/app-sweep-choice.h"

#include <glib/gi18n.h>

#include "app/sweep/app-sweep-edit.h"
#include "app/widgets/app-choice.h"

/* The items of the list that joins the two parameters. */
enum {
  LINK_AND,
  LINK_FOR_EACH
};

struct _AppSweepChoice {
  GtkBox parent_instance;

  GtkDropDown *measure;
  GtkWidget *variable_box;
  GtkDropDown *variable;
  GtkDropDown *across;
  GtkWidget *second_box;
  GtkDropDown *link;
  GtkDropDown *up;

  AppSession *session; /* borrowed */

  DdeModel *model;
  AppSweepParams shown;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(AppSweepChoice, app_sweep_choice, GTK_TYPE_BOX)

static void
measure_selected_cb(AppSweepChoice *self)
{
  if (!self->updating && self->session)
    app_sweep_set_measure(self->session, &study_measures[gtk_drop_down_get_selected(self->measure)],
                          gtk_drop_down_get_selected(self->variable));
}

static void
param_selected_cb(AppSweepChoice *self, GParamSpec *pspec, GtkDropDown *choice)
{
  if (self->updating || self->session == NULL)
    return;

  const StudyMeasure *measure = &study_measures[gtk_drop_down_get_selected(self->measure)];
  /* The second list starts with "nothing else". */
  AppSweepParams params = {
      (int) gtk_drop_down_get_selected(self->across),
      (int) gtk_drop_down_get_selected(self->up) - 1,
      gtk_drop_down_get_selected(self->link) == LINK_FOR_EACH ||
          (measure->orbit && choice != self->link),
  };

  /* A parameter that is chosen twice trades places. */
  if (params.across == params.second && choice == self->across)
    params.second = self->shown.across;
  else if (params.across == params.second && self->shown.second >= 0)
    params.across = self->shown.second;
  else if (params.across == params.second)
    params.second = -1;
  if (choice == self->link && params.second < 0)
    params.second = app_sweep_suggest_second(self->model, params.across);
  app_sweep_set_params(self->session, params);
}

static void
list_names(AppSweepChoice *self, const DdeModel *model)
{
  app_choice_list_names(self->variable, model, APP_NAMES_COLUMNS, NULL);
  app_choice_list_names(self->across, model, APP_NAMES_PARAMS, NULL);
  /* Translators: completes "against B and …" for a curve, which has no second parameter. */
  app_choice_list_names(self->up, model, APP_NAMES_PARAMS, _("nothing else"));
  gtk_widget_set_visible(GTK_WIDGET(self), model->n_params > 0);
  g_clear_pointer(&self->model, dde_model_unref);
  self->model = dde_model_ref(model);
}

void
app_sweep_choice_show(AppSweepChoice *self, AppSession *session, const DdeSetup *setup)
{
  guint variable = 0;
  const StudyMeasure *measure = app_sweep_get_measure(setup, &variable);

  self->session = session;
  self->updating = TRUE;
  if (setup->model != self->model)
    list_names(self, setup->model);
  gtk_drop_down_set_selected(self->measure, measure - study_measures);
  if (!measure->overall)
    gtk_drop_down_set_selected(self->variable, variable);
  self->shown = app_sweep_get_params(setup);
  gtk_drop_down_set_selected(self->across, MAX(self->shown.across, 0));
  gtk_drop_down_set_selected(self->link, self->shown.family ? LINK_FOR_EACH : LINK_AND);
  gtk_drop_down_set_selected(self->up, self->shown.second + 1);
  gtk_widget_set_visible(self->variable_box, setup->model->n_columns > 1 && !measure->overall);
  gtk_widget_set_visible(self->second_box, setup->model->n_params > 1);
  self->updating = FALSE;
}

static void
app_sweep_choice_dispose(GObject *object)
{
  APP_SWEEP_CHOICE(object)->session = NULL;
  g_clear_pointer(&APP_SWEEP_CHOICE(object)->model, dde_model_unref);
  G_OBJECT_CLASS(app_sweep_choice_parent_class)->dispose(object);
}

static void
app_sweep_choice_class_init(AppSweepChoiceClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_sweep_choice_dispose;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/sweep/app-sweep-choice.ui");
  gtk_widget_class_bind_template_child(widget_class, AppSweepChoice, measure);
  gtk_widget_class_bind_template_child(widget_class, AppSweepChoice, variable_box);
  gtk_widget_class_bind_template_child(widget_class, AppSweepChoice, variable);
  gtk_widget_class_bind_template_child(widget_class, AppSweepChoice, across);
  gtk_widget_class_bind_template_child(widget_class, AppSweepChoice, second_box);
  gtk_widget_class_bind_template_child(widget_class, AppSweepChoice, link);
  gtk_widget_class_bind_template_child(widget_class, AppSweepChoice, up);
  gtk_widget_class_bind_template_callback(widget_class, measure_selected_cb);
  gtk_widget_class_bind_template_callback(widget_class, param_selected_cb);
}

static void
app_sweep_choice_init(AppSweepChoice *self)
{
  g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);

  gtk_widget_init_template(GTK_WIDGET(self));
  app_choice_shorten(self->variable);
  app_choice_shorten(self->across);
  app_choice_shorten(self->up);
  for (const StudyMeasure *measure = study_measures; measure->name; measure++)
    gtk_string_list_append(titles, _(measure->title));
  gtk_drop_down_set_model(self->measure, G_LIST_MODEL(titles));
}
