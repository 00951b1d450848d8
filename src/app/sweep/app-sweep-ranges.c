#include "app/sweep/app-sweep-ranges.h"

#include <glib/gi18n.h>

#include "app/sweep/app-sweep-edit.h"
#include "app/sweep/app-sweep-family.h"
#include "app/widgets/app-choice.h"
#include "app/widgets/app-field.h"
#include "base/base-number.h"
#include "model/dde-choice.h"
#include "model/dde-frequencies.h"

typedef struct {
  GtkLabel *name;
  AppField *from;
  AppField *to;
  AppField *count;
  GtkCheckButton *log;
} Row;

struct _AppSweepRanges {
  GtkBox parent_instance;

  Row rows[STUDY_MAX_AXES];
  AppSweepFamily *family;
  GtkSwitch *theory;
  GtkWidget *theory_row;
  AppField *sweep_until;
  GtkWidget *until_row;
  AppField *transient;
  GtkWidget *transient_row;
  GtkDropDown *per;
  GtkWidget *per_row;
  GtkDropDown *carry;
  GtkWidget *carry_row;
  GtkLabel *error_label;

  AppSession *session; /* borrowed */

  DdeModel *model;
  guint usual_per; /* the item that holds without the option */
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(AppSweepRanges, app_sweep_ranges, GTK_TYPE_BOX)

static void
change_range(AppSweepRanges *self, gconstpointer control)
{
  const Row *second = &self->rows[1];
  const guint axis = control == second->from || control == second->to || control == second->count ||
                     control == second->log;
  const Row *row = &self->rows[axis];

  if (self->updating)
    return;

  g_autoptr(DdeSetup) setup = app_sweep_get_setup(self->session);
  AppSweepRange range = {app_sweep_get_range(setup, axis).param, app_field_get_value(row->from),
                         app_field_get_value(row->to), (guint) app_field_get_value(row->count),
                         gtk_check_button_get_active(row->log)};

  /* A range that cannot be read could not be put right in these fields. */
  if (control == row->log && range.log && MIN(range.from, range.to) <= 0 &&
      MAX(range.from, range.to) > 0) {
    range.to = MAX(range.from, range.to);
    range.from = range.to / 100;
  }
  range.log &= MIN(range.from, range.to) > 0;
  if (range.param >= 0 && range.from != range.to)
    app_sweep_set_range(self->session, axis, &range);
}

static void
range_committed_cb(AppSweepRanges *self, double value, AppField *field)
{
  change_range(self, field);
}

static void
log_toggled_cb(AppSweepRanges *self, GtkCheckButton *button)
{
  change_range(self, button);
}

static void
time_committed_cb(AppSweepRanges *self, double value, AppField *field)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  app_sweep_set_option(
      self->session, field == self->transient ? DDE_OPTION_SWEEP_TRANSIENT : DDE_OPTION_SWEEP_UNTIL,
      base_format_number(text, value));
  if (field == self->sweep_until && app_field_get_value(self->transient) >= value)
    app_sweep_set_option(self->session, DDE_OPTION_SWEEP_TRANSIENT, NULL);
}

/* The list holds 1, the parameters, and then the slow amplitude if that is none of these. */
static void
per_selected_cb(AppSweepRanges *self)
{
  const guint index = gtk_drop_down_get_selected(self->per);

  if (self->updating || self->model == NULL)
    return;
  app_sweep_set_option(self->session, DDE_OPTION_SWEEP_PER,
                       index == self->usual_per ? NULL
                       : index == 0             ? "1"
                                                : self->model->params[index - 1].name);
}

static void
theory_toggled_cb(AppSweepRanges *self)
{
  if (!self->updating)
    app_sweep_set_option(self->session, DDE_OPTION_SWEEP_THEORY,
                         gtk_switch_get_active(self->theory) ? "yes" : NULL);
}

/* The list is in the order of StudyCarry. */
static void
carry_selected_cb(AppSweepRanges *self)
{
  if (!self->updating && self->model != NULL)
    app_sweep_set_option(self->session, DDE_OPTION_SWEEP_CARRY,
                         study_carry_names[gtk_drop_down_get_selected(self->carry)]);
}

static StudyCarry
read_carry(const DdeSetup *setup)
{
  for (StudyCarry carry = STUDY_CARRY_NONE; carry < STUDY_N_CARRIES; carry++)
    if (g_strcmp0(study_carry_names[carry], dde_setup_option(setup, DDE_OPTION_SWEEP_CARRY)) == 0)
      return carry;
  return STUDY_CARRY_NONE;
}

static void
show_row(const Row *row, const DdeModel *model, const AppSweepRange *range)
{
  const gpointer parts[] = {row->name, row->from, row->to, row->count, row->log};

  for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
    gtk_widget_set_visible(parts[i], range->param >= 0);
  if (range->param < 0)
    return;
  gtk_label_set_text(row->name, model->params[range->param].label);
  app_field_set_value(row->from, range->from);
  app_field_set_value(row->to, range->to);
  app_field_set_value(row->count, range->count);
  gtk_check_button_set_active(row->log, range->log);
  gtk_widget_set_sensitive(GTK_WIDGET(row->log), MAX(range->from, range->to) > 0);
}

static void
list_divisors(AppSweepRanges *self, const DdeModel *model)
{
  const DdeId id = model->slow_amplitude;

  app_choice_list_names(self->per, model, APP_NAMES_PARAMS, "1");
  if (id != DDE_NONE && dde_graph_is_const(model->graph, id, 1)) {
    self->usual_per = 0;
  } else if (study_sweep_usual_per(model) >= 0) {
    self->usual_per = study_sweep_usual_per(model) + 1;
  } else {
    g_autofree char *formula = dde_model_print_node(model, id);
    /* Translators: what Q is divided by, where the model's slow forcing has no clear amplitude. */
    const char *other = id == DDE_NONE ? _("Not found") : _("Slow amplitude");

    gtk_string_list_take(GTK_STRING_LIST(gtk_drop_down_get_model(self->per)),
                         formula ? dde_formula_label(formula) : g_strdup(other));
    self->usual_per = model->n_params + 1;
  }
  g_clear_pointer(&self->model, dde_model_unref);
  self->model = dde_model_ref(model);
}

void
app_sweep_ranges_show(AppSweepRanges *self, const DdeSetup *setup)
{
  const char *per = dde_setup_option(setup, DDE_OPTION_SWEEP_PER);
  const double until = dde_setup_option_number(setup, DDE_OPTION_SWEEP_UNTIL, setup->until);
  guint variable = 0;
  const StudyMeasure *measure = app_sweep_get_measure(setup, &variable);

  self->updating = TRUE;
  if (setup->model != self->model)
    list_divisors(self, setup->model);
  for (guint axis = 0; axis < STUDY_MAX_AXES; axis++) {
    const AppSweepRange range = app_sweep_get_range(setup, axis);
    show_row(&self->rows[axis], setup->model, &range);
  }
  app_field_set_value(self->sweep_until, until);
  app_field_set_value(self->transient,
                      dde_setup_option_number(setup, DDE_OPTION_SWEEP_TRANSIENT, until / 2));
  gtk_drop_down_set_selected(self->per, per ? (guint) (dde_model_find_param(setup->model, per) + 1)
                                            : self->usual_per);
  gtk_drop_down_set_selected(self->carry, read_carry(setup));
  app_sweep_family_show(self->family, self->session, setup);
  gtk_switch_set_active(self->theory,
                        app_session_option_is(self->session, DDE_OPTION_SWEEP_THEORY, "yes"));
  gtk_widget_set_visible(self->theory_row,
                         study_measure_theory(measure) && app_sweep_get_range(setup, 1).param < 0);
  /* The theory is taken about the state on which a run settles, so it needs the run's length. */
  gtk_widget_set_visible(self->until_row, !measure->timeless || measure->response);
  gtk_widget_set_visible(self->transient_row, !measure->instant && !measure->timeless);
  gtk_widget_set_visible(self->carry_row, measure->analysis == NULL && !measure->classes);
  gtk_widget_set_visible(self->per_row, measure->response);
  gtk_widget_set_visible(GTK_WIDGET(self), setup->model->n_params > 0);
  self->updating = FALSE;
}

static void
app_sweep_ranges_dispose(GObject *object)
{
  g_clear_pointer(&APP_SWEEP_RANGES(object)->model, dde_model_unref);
  G_OBJECT_CLASS(app_sweep_ranges_parent_class)->dispose(object);
}

static void
app_sweep_ranges_class_init(AppSweepRangesClass *klass)
{
  static const struct {
    const char *id;
    gsize offset;
  } parts[] = {{"name", offsetof(Row, name)},
               {"from", offsetof(Row, from)},
               {"to", offsetof(Row, to)},
               {"count", offsetof(Row, count)},
               {"log", offsetof(Row, log)}};
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_sweep_ranges_dispose;
  g_type_ensure(APP_TYPE_FIELD);
  g_type_ensure(APP_TYPE_SWEEP_FAMILY);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/sweep/app-sweep-ranges.ui");
  for (guint axis = 0; axis < STUDY_MAX_AXES; axis++) {
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
      g_autofree char *id = g_strconcat(axis == 0 ? "x_" : "y_", parts[i].id, NULL);
      gtk_widget_class_bind_template_child_full(
          widget_class, id, FALSE,
          (gssize) (offsetof(AppSweepRanges, rows) + axis * sizeof(Row) + parts[i].offset));
    }
  }
  gtk_widget_class_bind_template_child(widget_class, AppSweepRanges, family);
  gtk_widget_class_bind_template_child(widget_class, AppSweepRanges, theory);
  gtk_widget_class_bind_template_child(widget_class, AppSweepRanges, theory_row);
  gtk_widget_class_bind_template_child(widget_class, AppSweepRanges, sweep_until);
  gtk_widget_class_bind_template_child(widget_class, AppSweepRanges, until_row);
  gtk_widget_class_bind_template_child(widget_class, AppSweepRanges, transient);
  gtk_widget_class_bind_template_child(widget_class, AppSweepRanges, transient_row);
  gtk_widget_class_bind_template_child(widget_class, AppSweepRanges, per);
  gtk_widget_class_bind_template_child(widget_class, AppSweepRanges, per_row);
  gtk_widget_class_bind_template_child(widget_class, AppSweepRanges, carry);
  gtk_widget_class_bind_template_child(widget_class, AppSweepRanges, carry_row);
  gtk_widget_class_bind_template_child(widget_class, AppSweepRanges, error_label);
  gtk_widget_class_bind_template_callback(widget_class, range_committed_cb);
  gtk_widget_class_bind_template_callback(widget_class, log_toggled_cb);
  gtk_widget_class_bind_template_callback(widget_class, time_committed_cb);
  gtk_widget_class_bind_template_callback(widget_class, per_selected_cb);
  gtk_widget_class_bind_template_callback(widget_class, carry_selected_cb);
  gtk_widget_class_bind_template_callback(widget_class, theory_toggled_cb);
}

static void
app_sweep_ranges_init(AppSweepRanges *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  app_choice_shorten(self->per);
}

static void
set_up_field(AppSweepRanges *self, AppField *field, AppFieldKind kind)
{
  app_field_set_session(field, self->session);
  app_field_set_kind(field, kind);
  app_field_set_error_label(field, self->error_label);
}

AppSweepRanges *
app_sweep_ranges_new(AppSession *session)
{
  AppSweepRanges *self = g_object_new(APP_TYPE_SWEEP_RANGES, NULL);

  self->session = session;
  for (guint axis = 0; axis < STUDY_MAX_AXES; axis++) {
    set_up_field(self, self->rows[axis].from, APP_FIELD_ANY);
    set_up_field(self, self->rows[axis].to, APP_FIELD_ANY);
    set_up_field(self, self->rows[axis].count, APP_FIELD_COUNT);
  }
  set_up_field(self, self->sweep_until, APP_FIELD_POSITIVE);
  set_up_field(self, self->transient, APP_FIELD_ANY);
  return self;
}
