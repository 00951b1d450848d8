#include "app/trajectory/app-axes.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/widgets/app-widget.h"

/* Of more columns than this, the others are found by searching. */
#define MOST_CHECKS 24

struct _AppAxes {
  GtkBox parent_instance;

  GtkWidget *variables_button;
  GtkEditable *search;
  GtkBox *checks;
  GtkLabel *others;

  DdeModel *model;
  FigureTrajectory trajectory;
  guint columns[MOST_CHECKS + FIGURE_MAX_PANELS]; /* by check */
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(AppAxes, app_axes, GTK_TYPE_BOX)

static guint chosen_signal;

static gboolean
has_panel(const FigureTrajectory *trajectory, guint variable)
{
  for (guint i = 0; i < trajectory->n_variables; i++)
    if (trajectory->variables[i] == variable)
      return TRUE;
  return FALSE;
}

static void
update_checks(AppAxes *self)
{
  const guint count = self->trajectory.n_variables;
  guint index = 0;

  self->updating = TRUE;
  for (GtkWidget *check = gtk_widget_get_first_child(GTK_WIDGET(self->checks)); check != NULL;
       check = gtk_widget_get_next_sibling(check)) {
    const gboolean shown = has_panel(&self->trajectory, self->columns[index++]);

    gtk_check_button_set_active(GTK_CHECK_BUTTON(check), shown);
    gtk_widget_set_sensitive(check, shown ? count > 1 : count < FIGURE_MAX_PANELS);
  }
  self->updating = FALSE;
}

/* The panels come in the order of their columns. */
static void
check_toggled_cb(AppAxes *self, GtkWidget *check)
{
  FigureTrajectory trajectory = self->trajectory;
  guint index = 0;

  if (self->updating)
    return;
  while ((check = gtk_widget_get_prev_sibling(check)) != NULL)
    index++;
  trajectory.n_variables = 0;
  for (guint i = 0; i < self->model->n_columns && trajectory.n_variables < FIGURE_MAX_PANELS; i++)
    if (has_panel(&self->trajectory, i) != (i == self->columns[index]))
      trajectory.variables[trajectory.n_variables++] = i;
  g_signal_emit(self, chosen_signal, 0, &trajectory);
}

/* Outputs have no errors. */
static guint
count_offered(const AppAxes *self)
{
  return figure_views[self->trajectory.kind].errors ? self->model->n_variables
                                                    : self->model->n_columns;
}

static void
list_checks(AppAxes *self)
{
  const char *text = gtk_editable_get_text(self->search);
  const guint offered = self->model != NULL ? count_offered(self) : 0;
  const int named = offered > 0 ? dde_model_find_column(self->model, text) : -1;
  guint count = 0, unshown = 0, left = 0;

  app_widget_empty(self->checks);
  for (guint i = 0; i < offered; i++) {
    const DdeVariable *column = &self->model->variables[i];

    if (offered > MOST_CHECKS && (int) i != named && strstr(column->name, text) == NULL &&
        strstr(column->label, text) == NULL)
      continue;
    if (!has_panel(&self->trajectory, i) && unshown++ >= MOST_CHECKS) {
      left++;
      continue;
    }

    GtkWidget *check = gtk_check_button_new_with_label(column->label);

    self->columns[count++] = i;
    g_signal_connect_swapped(check, "toggled", G_CALLBACK(check_toggled_cb), self);
    gtk_box_append(self->checks, check);
  }

  /* Translators: under a list of variables that is cut short. */
  g_autofree char *others = g_strdup_printf(ngettext("and %u more", "and %u more", left), left);

  gtk_label_set_text(self->others, count > 0 ? others : _("No such variable"));
  gtk_widget_set_visible(GTK_WIDGET(self->others), left > 0 || count == 0);
  gtk_widget_set_visible(GTK_WIDGET(self->search), offered > MOST_CHECKS);
  update_checks(self);
}

static void
app_axes_dispose(GObject *object)
{
  g_clear_pointer(&APP_AXES(object)->model, dde_model_unref);
  G_OBJECT_CLASS(app_axes_parent_class)->dispose(object);
}

static void
app_axes_class_init(AppAxesClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_axes_dispose;
  chosen_signal = g_signal_new("chosen", APP_TYPE_AXES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 1, G_TYPE_POINTER);

  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/trajectory/app-axes.ui");
  gtk_widget_class_bind_template_child(widget_class, AppAxes, variables_button);
  gtk_widget_class_bind_template_child(widget_class, AppAxes, search);
  gtk_widget_class_bind_template_child(widget_class, AppAxes, checks);
  gtk_widget_class_bind_template_child(widget_class, AppAxes, others);
  gtk_widget_class_bind_template_callback(widget_class, list_checks);
  gtk_widget_class_bind_template_callback(widget_class, gtk_menu_button_popdown);
}

static void
app_axes_init(AppAxes *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

void
app_axes_set(AppAxes *self, const DdeModel *model, const FigureTrajectory *trajectory)
{
  if (model != self->model) {
    g_clear_pointer(&self->model, dde_model_unref);
    self->model = dde_model_ref(model);
    app_widget_empty(self->checks);
  }
  self->trajectory = *trajectory;
  gtk_widget_set_visible(self->variables_button,
                         !figure_views[trajectory->kind].plane && count_offered(self) > 1);
  update_checks(self);
}
