#include "app/accuracy/app-plan-controls.h"

#include "app/widgets/app-choice.h"
#include "study/accuracy/study-plan.h"

static const struct {
  const char *id;
  const char *key;
} fields[] = {
    {"omega_list", DDE_OPTION_ACCURACY_OMEGA},
    {"steps_list", DDE_OPTION_ACCURACY_STEPS},
    {"micro_per_step", DDE_OPTION_ACCURACY_MICRO_PER_STEP},
};

#define N_FIELDS G_N_ELEMENTS(fields)

struct _AppPlanControls {
  GtkBox parent_instance;

  GtkWidget *entries[N_FIELDS];
  GtkLabel *plan_error;
  GtkWidget *variable_row;
  GtkDropDown *variable;

  AppSession *session;
  char *shown[N_FIELDS]; /* the options as they were last put in the entries */
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(AppPlanControls, app_plan_controls, GTK_TYPE_BOX)

static void
show_refusal(AppPlanControls *self, GtkWidget *entry, const char *reason)
{
  for (guint i = 0; i < N_FIELDS; i++)
    gtk_widget_remove_css_class(self->entries[i], "error");
  if (reason != NULL)
    gtk_widget_add_css_class(entry, "error");
  gtk_label_set_text(self->plan_error, reason != NULL ? reason : "");
  gtk_widget_set_visible(GTK_WIDGET(self->plan_error), reason != NULL);
}

static void
commit(AppPlanControls *self, guint index)
{
  const DdeSetup *setup = app_session_get_setup(self->session);
  const char *key = fields[index].key;
  g_autofree char *text = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->entries[index])));
  const char *value = *g_strstrip(text) != '\0' ? text : NULL;
  g_autoptr(GError) error = NULL;

  if (value != NULL && !study_plan_check(setup, key, value, &error)) {
    show_refusal(self, self->entries[index], error->message);
    return;
  }
  if (gtk_widget_has_css_class(self->entries[index], "error"))
    show_refusal(self, NULL, NULL);
  if (g_strcmp0(value, dde_setup_option(setup, key)) == 0)
    return;

  /* With other lists it is the user's table, and no longer the paper's. */
  g_autoptr(DdeSetup) next = dde_setup_with_option(setup, key, value);

  dde_setup_put_option(&next, DDE_OPTION_ACCURACY_TABLE, NULL);
  if (g_str_equal(key, DDE_OPTION_ACCURACY_MICRO_PER_STEP))
    dde_setup_put_option(&next, DDE_OPTION_ACCURACY_MICRO, NULL);
  app_session_set_setup(self->session, next);
}

static void
activate_cb(AppPlanControls *self, GtkWidget *entry)
{
  for (guint i = 0; i < N_FIELDS && self->session != NULL; i++)
    if (self->entries[i] == entry)
      commit(self, i);
}

static void
leave_cb(AppPlanControls *self, GtkEventController *focus)
{
  if (gtk_widget_get_mapped(GTK_WIDGET(self)))
    activate_cb(self, gtk_event_controller_get_widget(focus));
}

static void
variable_selected_cb(AppPlanControls *self)
{
  const guint selected = gtk_drop_down_get_selected(self->variable);

  if (self->session == NULL || self->updating)
    return;

  const DdeModel *model = app_session_get_setup(self->session)->model;
  if (selected < model->n_variables)
    app_session_set_option(self->session, DDE_OPTION_ACCURACY_VARIABLE,
                           selected > 0 ? model->variables[selected].name : NULL);
}

static void
show_variable(AppPlanControls *self, const DdeSetup *setup, AppChange changes)
{
  const DdeModel *model = setup->model;
  const char *name = dde_setup_option(setup, DDE_OPTION_ACCURACY_VARIABLE);
  const int chosen = name != NULL ? dde_model_find_variable(model, name) : 0;

  self->updating = TRUE;
  if (changes & APP_CHANGE_MODEL) {
    app_choice_list_names(self->variable, model, APP_NAMES_VARIABLES, NULL);
    gtk_widget_set_visible(self->variable_row, model->n_variables > 1);
    gtk_widget_set_visible(GTK_WIDGET(self), model->fast != DDE_NONE);
  }
  gtk_drop_down_set_selected(self->variable, MAX(chosen, 0));
  self->updating = FALSE;
}

static void
session_changed_cb(AppPlanControls *self, AppChange changes)
{
  const DdeSetup *setup = app_session_get_setup(self->session);

  for (guint i = 0; i < N_FIELDS; i++) {
    const char *text = dde_setup_option(setup, fields[i].key);

    if (g_strcmp0(text, self->shown[i]) == 0 && !(changes & APP_CHANGE_OPENED))
      continue;
    g_free(self->shown[i]);
    self->shown[i] = g_strdup(text);
    /* Setting the same text again would move the cursor. */
    if (g_strcmp0(text, gtk_editable_get_text(GTK_EDITABLE(self->entries[i]))) != 0)
      gtk_editable_set_text(GTK_EDITABLE(self->entries[i]), text != NULL ? text : "");
    if (gtk_widget_has_css_class(self->entries[i], "error"))
      show_refusal(self, NULL, NULL);
  }
  show_variable(self, setup, changes);
}

static void
app_plan_controls_dispose(GObject *object)
{
  AppPlanControls *self = APP_PLAN_CONTROLS(object);

  if (self->session != NULL)
    g_signal_handlers_disconnect_by_data(self->session, self);
  g_clear_object(&self->session);
  for (guint i = 0; i < N_FIELDS; i++)
    g_clear_pointer(&self->shown[i], g_free);
  G_OBJECT_CLASS(app_plan_controls_parent_class)->dispose(object);
}

static void
app_plan_controls_class_init(AppPlanControlsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_plan_controls_dispose;
  gtk_widget_class_set_template_from_resource(
      widget_class, "/app/samscope/SamScope/accuracy/app-plan-controls.ui");
  for (guint i = 0; i < N_FIELDS; i++)
    gtk_widget_class_bind_template_child_full(
        widget_class, fields[i].id, FALSE,
        (gssize) (offsetof(AppPlanControls, entries) + i * sizeof(GtkWidget *)));
  gtk_widget_class_bind_template_child(widget_class, AppPlanControls, plan_error);
  gtk_widget_class_bind_template_child(widget_class, AppPlanControls, variable_row);
  gtk_widget_class_bind_template_child(widget_class, AppPlanControls, variable);
  gtk_widget_class_bind_template_callback(widget_class, activate_cb);
  gtk_widget_class_bind_template_callback(widget_class, leave_cb);
  gtk_widget_class_bind_template_callback(widget_class, variable_selected_cb);
}

static void
app_plan_controls_init(AppPlanControls *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *
app_plan_controls_new(AppSession *session)
{
  AppPlanControls *self = g_object_new(APP_TYPE_PLAN_CONTROLS, NULL);

  self->session = g_object_ref(session);
  g_signal_connect_swapped(session, "changed", G_CALLBACK(session_changed_cb), self);
  session_changed_cb(self, APP_CHANGE_MODEL);
  return GTK_WIDGET(self);
}
