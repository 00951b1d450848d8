#include "app/trajectory/app-stretch.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/app-field.h"
#include "app/widgets/app-widget.h"
#include "figure/trajectory/figure-trajectory.h"
#include "plot/plot-build.h"

struct _AppStretch {
  GtkBox parent_instance;

  AppField *transient;
  GtkLabel *transient_error;
  GtkDropDown *section;
  GtkWidget *unzoom_button;
  GtkLabel *zoom_label;
  GtkWidget *lengthen_button;

  AppSession *session;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(AppStretch, app_stretch, GTK_TYPE_BOX)

static FigureTrajectory
get_trajectory(AppStretch *self)
{
  return figure_trajectory_load(app_session_get_setup(self->session));
}

static void
choose(AppStretch *self, const DdeSetup *setup, const FigureTrajectory *trajectory, gboolean unzoom)
{
  g_autoptr(PlotView) view = figure_view_load(setup, FIGURE_TRAJECTORY_OPTIONS);

  if (unzoom)
    plot_view_set_range(view, FIGURE_AXIS_TIME, NULL);

  g_autoptr(DdeSetup) chosen = figure_trajectory_save(trajectory, view, setup);
  app_session_set_setup(self->session, chosen);
}

static void
transient_committed_cb(AppStretch *self, double value)
{
  FigureTrajectory trajectory = get_trajectory(self);

  trajectory.transient = value;
  choose(self, app_session_get_setup(self->session), &trajectory, FALSE);
}

static void
section_selected_cb(AppStretch *self)
{
  if (self->updating || self->session == NULL)
    return;

  FigureTrajectory trajectory = get_trajectory(self);
  trajectory.section = STUDY_SECTION_SLOW + gtk_drop_down_get_selected(self->section);
  choose(self, app_session_get_setup(self->session), &trajectory, FALSE);
}

static void
unzoom_cb(AppStretch *self)
{
  const FigureTrajectory trajectory = get_trajectory(self);

  choose(self, app_session_get_setup(self->session), &trajectory, TRUE);
}

static void
lengthen_cb(AppStretch *self)
{
  const SolveProblem *problem = app_session_get_problem(self->session);
  FigureTrajectory trajectory = get_trajectory(self);

  if (problem == NULL)
    return;

  const StudyStretch longer = study_stretch_lengthen(problem, trajectory.transient);
  g_autoptr(DdeSetup) setup = dde_setup_with_until(app_session_get_setup(self->session), longer.to);
  trajectory.transient = longer.from;
  choose(self, setup, &trajectory, TRUE);
}

static void
show_zoom(AppStretch *self, const FigureTrajectory *trajectory, double until)
{
  const gboolean zoomed = figure_trajectory_is_zoomed(trajectory, until);

  gtk_widget_set_visible(self->unzoom_button, zoomed);
  gtk_widget_set_visible(self->lengthen_button, !zoomed);
  if (!zoomed)
    return;

  g_autofree char *markup = figure_markup_stretch(
      (StudyStretch){fmax(trajectory->zoom.min, 0), fmin(trajectory->zoom.max, until)});
  g_autofree char *times = plot_markup_to_text(markup);
  /* Translators: %s is a range of times, such as "20 ≤ t ≤ 30". */
  g_autofree char *label = g_strdup_printf(_("Zoomed to %s"), times);
  gtk_label_set_text(self->zoom_label, label);
}

/* A run that ends by itself would be no longer. */
static void
show_lengthen(AppStretch *self, const FigureTrajectory *trajectory, const SolveProblem *problem)
{
  const StudyRun *run = app_session_get_run(self->session);
  const SolveCurve *curve = run != NULL ? run->traces[STUDY_CURVE_OSCILLATORY].curve : NULL;
  const gboolean possible = curve == NULL || curve->end >= curve->problem->until;
  const StudyStretch longer = study_stretch_lengthen(problem, trajectory->transient);
  g_autofree char *from = app_format_number(longer.from, 6), *to = app_format_number(longer.to, 6);
  g_autofree char *tooltip =
      g_strdup_printf(_("Solve until t = %s, and leave out the times before %s"), to, from);
  g_autofree char *shortfall = run != NULL && run->problem->setup->model == problem->setup->model
                                   ? figure_trajectory_shortfall(trajectory, run)
                                   : NULL;

  gtk_widget_set_sensitive(self->lengthen_button, possible);
  gtk_widget_set_tooltip_text(self->lengthen_button, tooltip);
  app_widget_set_class(self->lengthen_button, "suggested-action", possible && shortfall != NULL);
}

static void
update(AppStretch *self)
{
  const FigureTrajectory trajectory = get_trajectory(self);
  const SolveProblem *problem = app_session_get_problem(self->session);

  app_field_set_value(self->transient, trajectory.transient);
  if (!figure_views[trajectory.kind].stretch || problem == NULL)
    return;

  const gboolean both = problem->omega > 0 && study_slow_frequency(problem) > 0;
  gtk_widget_set_visible(GTK_WIDGET(self->section), both && trajectory.kind == FIGURE_KIND_SECTION);
  self->updating = TRUE;
  gtk_drop_down_set_selected(self->section, study_section_choose(problem, trajectory.section) ==
                                                STUDY_SECTION_FAST);
  self->updating = FALSE;
  show_zoom(self, &trajectory, problem->until);
  show_lengthen(self, &trajectory, problem);
}

static void
app_stretch_dispose(GObject *object)
{
  AppStretch *self = APP_STRETCH(object);

  if (self->session != NULL)
    g_signal_handlers_disconnect_by_data(self->session, self);
  G_OBJECT_CLASS(app_stretch_parent_class)->dispose(object);
  g_clear_object(&self->session);
}

static void
app_stretch_class_init(AppStretchClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_stretch_dispose;

  g_type_ensure(APP_TYPE_FIELD);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/trajectory/app-stretch.ui");
  gtk_widget_class_bind_template_child(widget_class, AppStretch, transient);
  gtk_widget_class_bind_template_child(widget_class, AppStretch, transient_error);
  gtk_widget_class_bind_template_child(widget_class, AppStretch, section);
  gtk_widget_class_bind_template_child(widget_class, AppStretch, unzoom_button);
  gtk_widget_class_bind_template_child(widget_class, AppStretch, zoom_label);
  gtk_widget_class_bind_template_child(widget_class, AppStretch, lengthen_button);
  gtk_widget_class_bind_template_callback(widget_class, transient_committed_cb);
  gtk_widget_class_bind_template_callback(widget_class, section_selected_cb);
  gtk_widget_class_bind_template_callback(widget_class, unzoom_cb);
  gtk_widget_class_bind_template_callback(widget_class, lengthen_cb);
}

static void
app_stretch_init(AppStretch *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  app_field_set_kind(self->transient, APP_FIELD_FROM_ZERO);
  app_field_set_optional(self->transient, TRUE);
  app_field_set_error_label(self->transient, self->transient_error);
}

void
app_stretch_set_session(AppStretch *self, AppSession *session)
{
  self->session = g_object_ref(session);
  app_field_set_session(self->transient, session);
  g_signal_connect_swapped(session, "changed", G_CALLBACK(update), self);
  g_signal_connect_swapped(session, "run-changed", G_CALLBACK(update), self);
  update(self);
}
