#include "app/sidebar/app-sidebar.h"

#include "app/core/app-averaging.h"
#include "app/core/app-periods.h"
#include "app/sidebar/app-equations.h"
#include "app/sidebar/app-paces.h"
#include "app/widgets/app-field.h"
#include "app/widgets/app-row.h"
#include "figure/warnings/figure-warnings.h"

#define MAX_WARNINGS 3
/* Round the contents, as the style has it. */
#define PADDING 14

struct _AppSidebar {
  AdwBin parent_instance;

  AppEquations *equations;
  GtkLabel *warnings;
  GtkWidget *head;
  AppPaces *paces;
  AppSliders *main_sliders;
  GtkWidget *lock_row;
  GtkSwitch *lock;
  AppSliders *other_sliders;
  GtkWidget *run_section;
  GtkWidget *until_row;
  AppField *until;
  GtkWidget *micro_row;
  AppField *micro;
  GtkLabel *until_error;
  GtkLabel *micro_error;

  GtkWidget *controls_box;
  GtkWidget *controls; /* the page's, or NULL */
  AppSession *session;
  AppSharedControls ignored;
};

G_DEFINE_FINAL_TYPE(AppSidebar, app_sidebar, ADW_TYPE_BIN)

static void
show_warnings(AppSidebar *self, const DdeSetup *setup)
{
  g_autoptr(GPtrArray) warnings = figure_list_warnings(setup);
  g_autoptr(GString) text = g_string_new(NULL);

  for (guint i = 0; i < MIN(warnings->len, MAX_WARNINGS); i++)
    g_string_append_printf(text, "%s%s", i > 0 ? "\n" : "",
                           ((DdeDiagnostic *) warnings->pdata[i])->message);
  if (warnings->len > MAX_WARNINGS)
    g_string_append(text, "\n…");
  gtk_label_set_text(self->warnings, text->str);
  gtk_widget_set_visible(GTK_WIDGET(self->warnings), text->len > 0);
}

static void
show_rows(AppSidebar *self)
{
  const DdeModel *model = app_session_get_setup(self->session)->model;
  const StudyStage *stage = app_session_get_stage(self->session);
  const gboolean settings = !study_stage_hides(stage, STUDY_STAGE_SETTINGS);
  const gboolean until = !(self->ignored & APP_SHARED_UNTIL);
  const gboolean micro =
      settings && !(self->ignored & APP_SHARED_STEPS) && app_averaging_has_sam(self->session);

  gtk_widget_set_visible(self->lock_row, app_periods_can_lock(model) &&
                                             !study_stage_hides(stage, STUDY_STAGE_LOCK) &&
                                             (app_averaging_has_sam(self->session) ||
                                              gtk_switch_get_active(self->lock)));
  gtk_widget_set_visible(self->controls_box, settings && self->controls != NULL);
  gtk_widget_set_visible(self->until_row, until);
  gtk_widget_set_visible(self->micro_row, micro);
  gtk_widget_set_visible(self->run_section,
                         until || micro || gtk_widget_get_visible(GTK_WIDGET(self->other_sliders)));
}

static void
session_changed_cb(AppSidebar *self, AppChange changes)
{
  const DdeSetup *setup = app_session_get_setup(self->session);

  if (changes & APP_CHANGE_MODEL)
    app_equations_set_model(self->equations, setup->model);
  if (changes & (APP_CHANGE_VALUES | APP_CHANGE_STAGE))
    show_rows(self);
  if (changes & APP_CHANGE_VALUES) {
    app_field_set_value(self->until, setup->until);
    app_field_set_value(self->micro, setup->micro);
  }
  if (changes & APP_CHANGE_SETUP && !app_session_get_dragging(self->session))
    show_warnings(self, setup);
  if (changes & APP_CHANGE_SETUP)
    gtk_switch_set_active(self->lock,
                          app_session_option_is(self->session, DDE_OPTION_LOCK_PERIODS, "yes"));
  if (changes & APP_CHANGE_OPENED)
    app_sidebar_revert(self);
}

static void
lock_changed_cb(AppSidebar *self)
{
  app_session_set_option(self->session, DDE_OPTION_LOCK_PERIODS,
                         gtk_switch_get_active(self->lock) ? "yes" : NULL);
}

static void
until_committed_cb(AppSidebar *self, double until)
{
  g_autoptr(DdeSetup) setup = dde_setup_with_until(app_session_get_setup(self->session), until);

  app_session_set_setup(self->session, setup);
}

static void
micro_committed_cb(AppSidebar *self, double micro)
{
  const DdeSetup *current = app_session_get_setup(self->session);
  g_autoptr(DdeSetup) setup = dde_setup_with_steps(current, current->steps, (guint) micro);

  app_session_set_setup(self->session, setup);
}

static void
app_sidebar_dispose(GObject *object)
{
  AppSidebar *self = APP_SIDEBAR(object);

  if (self->session != NULL)
    g_signal_handlers_disconnect_by_data(self->session, self);
  G_OBJECT_CLASS(app_sidebar_parent_class)->dispose(object);
  g_clear_object(&self->session);
}

static void
app_sidebar_class_init(AppSidebarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_sidebar_dispose;

  g_type_ensure(APP_TYPE_EQUATIONS);
  g_type_ensure(APP_TYPE_FIELD);
  g_type_ensure(APP_TYPE_PACES);
  g_type_ensure(APP_TYPE_ROW);
  g_type_ensure(APP_TYPE_SLIDERS);
  gtk_widget_class_set_css_name(widget_class, "sidebar");
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/app-sidebar.ui");
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, equations);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, warnings);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, head);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, controls_box);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, paces);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, main_sliders);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, lock_row);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, lock);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, other_sliders);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, run_section);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, until_row);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, until);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, micro_row);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, micro);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, until_error);
  gtk_widget_class_bind_template_child(widget_class, AppSidebar, micro_error);
  gtk_widget_class_bind_template_callback(widget_class, lock_changed_cb);
  gtk_widget_class_bind_template_callback(widget_class, until_committed_cb);
  gtk_widget_class_bind_template_callback(widget_class, micro_committed_cb);
}

static void
app_sidebar_init(AppSidebar *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  app_field_set_kind(self->until, APP_FIELD_POSITIVE);
  app_field_set_error_label(self->until, self->until_error);
  app_field_set_kind(self->micro, APP_FIELD_COUNT);
  app_field_set_optional(self->micro, TRUE);
  app_field_set_error_label(self->micro, self->micro_error);
}

void
app_sidebar_set_session(AppSidebar *self, AppSession *session)
{
  self->session = g_object_ref(session);
  app_field_set_session(self->until, session);
  app_field_set_session(self->micro, session);
  app_paces_set_session(self->paces, session);
  app_sliders_set_session(self->main_sliders, session, APP_SLIDERS_MAIN);
  app_sliders_set_session(self->other_sliders, session, APP_SLIDERS_OTHERS);
  g_signal_connect_swapped(session, "changed", G_CALLBACK(session_changed_cb), self);
  session_changed_cb(self, APP_CHANGE_MODEL | APP_CHANGE_VALUES | APP_CHANGE_SETUP);
}

/* In a box: a bin that was once empty goes on measuring wrapped text too tall. */
void
app_sidebar_set_page_controls(AppSidebar *self, GtkWidget *controls)
{
  GtkBox *column = GTK_BOX(self->controls_box);

  if (self->controls == controls)
    return;
  if (self->controls != NULL)
    gtk_box_remove(column, self->controls);
  self->controls = controls;
  if (controls != NULL)
    gtk_box_append(column, controls);
  show_rows(self);
}

int
app_sidebar_measure_head(AppSidebar *self, int width)
{
  int least, height;

  gtk_widget_measure(self->head, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
  gtk_widget_measure(self->head, GTK_ORIENTATION_VERTICAL, MAX(width - 2 * PADDING, least), &height,
                     NULL, NULL, NULL);
  return height + PADDING + PADDING / 2;
}

void
app_sidebar_set_ignored(AppSidebar *self, AppSharedControls ignored)
{
  self->ignored = ignored;
  /* The message of a refused edit would outlast its field. */
  if (ignored & APP_SHARED_UNTIL)
    app_field_revert(self->until);
  if (ignored & APP_SHARED_STEPS)
    app_field_revert(self->micro);
  app_sliders_set_step_hidden(self->main_sliders, (ignored & APP_SHARED_STEPS) != 0);
  show_rows(self);
}

AppSliders *
app_sidebar_get_sliders(AppSidebar *self, AppSlidersKind kind)
{
  return kind == APP_SLIDERS_MAIN ? self->main_sliders : self->other_sliders;
}

void
app_sidebar_revert(AppSidebar *self)
{
  app_field_revert(self->until);
  app_field_revert(self->micro);
  app_sliders_revert(self->main_sliders);
  app_sliders_revert(self->other_sliders);
}
