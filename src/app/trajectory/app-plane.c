#include "app/trajectory/app-plane.h"

#include "app/widgets/app-choice.h"

struct _AppPlane {
  GtkBox parent_instance;

  GtkDropDown *phase_x;
  GtkDropDown *phase_y;

  DdeModel *model; /* the one that is listed */
  FigureTrajectory trajectory;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(AppPlane, app_plane, GTK_TYPE_BOX)

static guint chosen_signal;

/* The list holds every x(t), and then every x(t − τ). */
static void
list_coordinates(AppPlane *self)
{
  const DdeModel *model = self->model;
  g_autoptr(GtkStringList) list = gtk_string_list_new(NULL);

  for (guint i = 0; i < model->n_columns; i++)
    gtk_string_list_take(list, g_strdup_printf("%s(t)", model->variables[i].label));
  for (guint i = 0; model->n_delays > 0 && i < model->n_columns; i++)
    gtk_string_list_take(list, g_strdup_printf("%s(t − τ)", model->variables[i].label));
  app_choice_set_list(self->phase_x, list);
  app_choice_set_list(self->phase_y, list);
}

static void
select_coordinate(const AppPlane *self, GtkDropDown *choice, FigureCoordinate coordinate)
{
  gtk_drop_down_set_selected(choice, coordinate.variable +
                                         (coordinate.delayed ? self->model->n_columns : 0));
}

static FigureCoordinate
selected_coordinate(const AppPlane *self, GtkDropDown *choice)
{
  const guint index = gtk_drop_down_get_selected(choice);

  return (FigureCoordinate){index % self->model->n_columns, index >= self->model->n_columns};
}

static void
phase_selected_cb(AppPlane *self)
{
  FigureTrajectory trajectory = self->trajectory;

  if (self->updating || self->model == NULL)
    return;
  trajectory.phase_x = selected_coordinate(self, self->phase_x);
  trajectory.phase_y = selected_coordinate(self, self->phase_y);
  g_signal_emit(self, chosen_signal, 0, &trajectory);
}

static void
app_plane_dispose(GObject *object)
{
  g_clear_pointer(&APP_PLANE(object)->model, dde_model_unref);
  G_OBJECT_CLASS(app_plane_parent_class)->dispose(object);
}

static void
app_plane_class_init(AppPlaneClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_plane_dispose;
  chosen_signal = g_signal_new("chosen", APP_TYPE_PLANE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 1, G_TYPE_POINTER);

  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/trajectory/app-plane.ui");
  gtk_widget_class_bind_template_child(widget_class, AppPlane, phase_x);
  gtk_widget_class_bind_template_child(widget_class, AppPlane, phase_y);
  gtk_widget_class_bind_template_callback(widget_class, phase_selected_cb);
}

static void
app_plane_init(AppPlane *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

void
app_plane_set(AppPlane *self, const DdeModel *model, const FigureTrajectory *trajectory)
{
  const gboolean shown = figure_views[trajectory->kind].plane && !figure_phase_obstacle(model);

  gtk_widget_set_visible(GTK_WIDGET(self), shown);
  if (!shown)
    return;

  self->updating = TRUE;
  self->trajectory = *trajectory;
  if (model != self->model) {
    g_clear_pointer(&self->model, dde_model_unref);
    self->model = dde_model_ref(model);
    list_coordinates(self);
  }
  select_coordinate(self, self->phase_x, trajectory->phase_x);
  select_coordinate(self, self->phase_y, trajectory->phase_y);
  self->updating = FALSE;
}
