#include "app/sidebar/app-sliders.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/core/app-averaging.h"

/* H reaches the paper's finest step, and a quarter of the model's own. */
#define SLIDER_MAX_STEPS 128
/* What stands in for the main sliders in a model that has none of them. */
#define FIRST_FEW 4
/* So many parameters that edits have added join the main sliders, where they are in view. */
#define MOST_ADDED 3
/* Sliders made in one turn of the main loop, so that hundreds of them do not stall it. */
#define BATCH 6

typedef struct {
  guint param;
  AppSlider *slider; /* NULL until made */
} Row;

struct _AppSliders {
  GtkBox parent_instance;

  AppSession *session;
  AppSlidersKind kind;
  DdeModel *model; /* the one that the rows were made for */
  GArray *rows;
  guint n_made;
  guint batch_source;
  AppSlider *step; /* H, or NULL */
  gboolean step_hidden;
  guint max_steps;
  GtkSizeGroup *symbols;
};

G_DEFINE_FINAL_TYPE(AppSliders, app_sliders, GTK_TYPE_BOX)

static guint slider_added_signal;

static gboolean
has_param(const GArray *rows, guint param)
{
  for (guint i = 0; i < rows->len; i++)
    if (g_array_index(rows, Row, i).param == param)
      return TRUE;
  return FALSE;
}

static void
list_added(const DdeModel *model, const DdeModel *opened, GArray *rows)
{
  const guint before = rows->len;

  for (guint i = 0; model != opened && i < model->n_params && rows->len <= before + MOST_ADDED; i++)
    if (!has_param(rows, i) && dde_model_find_param(opened, model->params[i].name) < 0)
      g_array_append_vals(rows, &(Row){i, NULL}, 1);
  /* That is another model, and no addition. */
  if (rows->len > before + MOST_ADDED)
    g_array_set_size(rows, before);
}

static GArray *
list_rows(const DdeModel *model, const DdeModel *opened, AppSlidersKind kind)
{
  const int parts[] = {model->fast_param, model->amplitude_param, model->delay_param};
  g_autoptr(GArray) main_rows = g_array_new(FALSE, FALSE, sizeof(Row));
  GArray *others;

  for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
    if (parts[i] >= 0 && !has_param(main_rows, parts[i]))
      g_array_append_vals(main_rows, &(Row){parts[i], NULL}, 1);
  for (guint i = 0; model->fast == DDE_NONE && main_rows->len < FIRST_FEW && i < model->n_params;
       i++)
    if (!has_param(main_rows, i))
      g_array_append_vals(main_rows, &(Row){i, NULL}, 1);
  list_added(model, opened, main_rows);
  if (kind == APP_SLIDERS_MAIN)
    return g_steal_pointer(&main_rows);

  others = g_array_new(FALSE, FALSE, sizeof(Row));
  for (guint i = 0; i < model->n_params; i++)
    if (!has_param(main_rows, i))
      g_array_append_vals(others, &(Row){i, NULL}, 1);
  return others;
}

static char *
describe_param(const DdeModel *model, guint param)
{
  const char *label = model->params[param].label;

  /* Translators: in each of these, %s is a symbol such as Ω. */
  if ((int) param == model->fast_param)
    return g_strdup_printf(_("Fast frequency %s"), label);
  if ((int) param == model->amplitude_param)
    return g_strdup_printf(_("Amplitude of the fast forcing %s"), label);
  if ((int) param == model->delay_param)
    return g_strdup_printf(_("Delay %s"), label);
  return g_strdup_printf(_("Parameter %s"), label);
}

static void
param_moved_cb(AppSliders *self, double value, AppSlider *slider)
{
  for (guint i = 0; i < self->n_made; i++)
    if (g_array_index(self->rows, Row, i).slider == slider)
      app_session_set_value(self->session, g_array_index(self->rows, Row, i).param, value);
}

static void
step_moved_cb(AppSliders *self, double step)
{
  const SolveProblem *problem = app_session_get_problem(self->session);
  const DdeSetup *current = app_session_get_setup(self->session);
  g_autoptr(DdeSetup) setup = NULL;

  if (problem == NULL)
    return;
  setup = dde_setup_with_steps(current, (guint) round(problem->tau / step), current->micro);
  app_session_set_setup(self->session, setup);
}

static void
show_step(AppSliders *self)
{
  const SolveProblem *problem = app_session_get_problem(self->session);
  const gboolean usable = problem != NULL && problem->steps > 0 && problem->tau > 0;
  g_autofree char *detail = NULL;

  gtk_widget_set_visible(
      GTK_WIDGET(self->step),
      !self->step_hidden &&
          !study_stage_hides(app_session_get_stage(self->session), STUDY_STAGE_STEP) &&
          app_averaging_has_sam(self->session));
  gtk_widget_set_sensitive(GTK_WIDGET(self->step), usable && problem->not_averageable == NULL);
  if (!usable)
    return;
  detail = g_strdup_printf("N = %u", problem->steps);
  self->max_steps = MAX(self->max_steps, problem->steps);
  app_slider_set_divisions(self->step, problem->tau, self->max_steps);
  app_slider_set_value(self->step, problem->tau / problem->steps);
  app_slider_set_detail(self->step, detail);
}

static AppSlider *
add_slider(AppSliders *self, const char *id, const char *symbol, const char *name, GCallback moved)
{
  AppSlider *slider = app_slider_new(self->session, symbol, name);

  gtk_widget_set_name(GTK_WIDGET(slider), id);
  if (self->kind == APP_SLIDERS_OTHERS)
    app_slider_ignore_wheel(slider);
  app_slider_align(slider, self->symbols);
  g_signal_connect_swapped(slider, "moved", moved, self);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(slider));
  g_signal_emit(self, slider_added_signal, 0, slider);
  return slider;
}

static void
show_range(const AppSliders *self, const Row *row)
{
  const DdeParam *param = &self->model->params[row->param];

  app_slider_set_value(row->slider, app_session_get_setup(self->session)->values[row->param]);
  app_slider_set_range(row->slider, param->min, param->max, param->log);
}

static gboolean
make_batch(gpointer data)
{
  AppSliders *self = data;

  for (guint i = 0; i < BATCH && self->n_made < self->rows->len; i++) {
    Row *row = &g_array_index(self->rows, Row, self->n_made++);
    const DdeParam *param = &self->model->params[row->param];
    g_autofree char *name = describe_param(self->model, row->param);

    row->slider = add_slider(self, param->name, param->label, name, G_CALLBACK(param_moved_cb));
    show_range(self, row);
  }
  if (self->n_made < self->rows->len)
    return G_SOURCE_CONTINUE;
  self->batch_source = 0;
  return G_SOURCE_REMOVE;
}

static void
make_sliders(AppSliders *self)
{
  if (self->rows != NULL && self->batch_source == 0 && make_batch(self))
    self->batch_source = g_idle_add(make_batch, self);
}

static gboolean
wants_step(const AppSliders *self, const DdeModel *model)
{
  return self->kind == APP_SLIDERS_MAIN && model->fast != DDE_NONE;
}

/* Whether the sliders can stay for @model, as they must when its text changes during a drag. */
static gboolean
rows_fit(const AppSliders *self, const DdeModel *model, const GArray *rows)
{
  if (self->model == NULL || rows->len != self->rows->len ||
      wants_step(self, model) != (self->step != NULL))
    return FALSE;
  for (guint i = 0; i < rows->len; i++) {
    const guint param = g_array_index(rows, Row, i).param;

    if (param != g_array_index(self->rows, Row, i).param ||
        !g_str_equal(model->params[param].name, self->model->params[param].name))
      return FALSE;
  }
  return TRUE;
}

static void
set_model(AppSliders *self, const DdeModel *model)
{
  g_autoptr(GArray) rows =
      list_rows(model, app_session_get_defaults(self->session)->model, self->kind);
  const gboolean fit = rows_fit(self, model, rows);
  GtkWidget *child;

  g_clear_pointer(&self->model, dde_model_unref);
  self->model = dde_model_ref(model);
  self->max_steps = MAX(SLIDER_MAX_STEPS, 4 * model->steps);
  if (fit) {
    for (guint i = 0; i < self->n_made; i++)
      show_range(self, &g_array_index(self->rows, Row, i));
    return;
  }

  self->n_made = 0;
  self->step = NULL;
  while ((child = gtk_widget_get_first_child(GTK_WIDGET(self))) != NULL) {
    g_signal_handlers_disconnect_by_data(child, self);
    gtk_box_remove(GTK_BOX(self), child);
  }
  g_clear_handle_id(&self->batch_source, g_source_remove);
  g_clear_pointer(&self->rows, g_array_unref);
  self->rows = g_steal_pointer(&rows);

  if (self->kind == APP_SLIDERS_MAIN || gtk_widget_get_mapped(GTK_WIDGET(self)))
    make_sliders(self);
  if (wants_step(self, model))
    self->step = add_slider(self, APP_SLIDER_NAME_STEP, "H", _("SAM’s macro step H"),
                            G_CALLBACK(step_moved_cb));
  gtk_widget_set_visible(GTK_WIDGET(self), self->rows->len > 0 || self->step != NULL);
}

static void
session_changed_cb(AppSliders *self, AppChange changes)
{
  const DdeSetup *setup = app_session_get_setup(self->session);

  if (!(changes & (APP_CHANGE_VALUES | APP_CHANGE_STAGE)))
    return;
  if (changes & APP_CHANGE_OPENED || setup->model != self->model)
    set_model(self, setup->model);
  for (guint i = 0; i < self->n_made; i++) {
    const Row *row = &g_array_index(self->rows, Row, i);

    app_slider_set_value(row->slider, setup->values[row->param]);
  }
  if (self->step != NULL)
    show_step(self);
}

static void
app_sliders_map(GtkWidget *widget)
{
  GTK_WIDGET_CLASS(app_sliders_parent_class)->map(widget);
  make_sliders(APP_SLIDERS(widget));
}

static void
app_sliders_dispose(GObject *object)
{
  AppSliders *self = APP_SLIDERS(object);

  if (self->session != NULL)
    g_signal_handlers_disconnect_by_data(self->session, self);
  self->n_made = 0;
  g_clear_handle_id(&self->batch_source, g_source_remove);
  G_OBJECT_CLASS(app_sliders_parent_class)->dispose(object);
  g_clear_object(&self->session);
  g_clear_object(&self->symbols);
  g_clear_pointer(&self->rows, g_array_unref);
  g_clear_pointer(&self->model, dde_model_unref);
}

static void
app_sliders_class_init(AppSlidersClass *klass)
{
  G_OBJECT_CLASS(klass)->dispose = app_sliders_dispose;
  GTK_WIDGET_CLASS(klass)->map = app_sliders_map;

  slider_added_signal = g_signal_new("slider-added", APP_TYPE_SLIDERS, G_SIGNAL_RUN_LAST, 0, NULL,
                                     NULL, NULL, G_TYPE_NONE, 1, APP_TYPE_SLIDER);
}

static void
app_sliders_init(AppSliders *self)
{
  self->symbols = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
  gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
  gtk_widget_add_css_class(GTK_WIDGET(self), "sliders");
}

void
app_sliders_set_session(AppSliders *self, AppSession *session, AppSlidersKind kind)
{
  self->session = g_object_ref(session);
  self->kind = kind;
  g_signal_connect_swapped(session, "changed", G_CALLBACK(session_changed_cb), self);
  session_changed_cb(self, APP_CHANGE_VALUES);
}

void
app_sliders_set_step_hidden(AppSliders *self, gboolean hidden)
{
  self->step_hidden = hidden;
  if (self->step != NULL)
    show_step(self);
}

void
app_sliders_revert(AppSliders *self)
{
  for (guint i = 0; i < self->n_made; i++) {
    const Row *row = &g_array_index(self->rows, Row, i);

    show_range(self, row);
    app_field_revert(app_slider_get_field(row->slider));
  }
  if (self->step != NULL)
    app_field_revert(app_slider_get_field(self->step));
}
