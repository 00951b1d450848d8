#include "app/trajectory/app-notes.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/widgets/app-prose.h"
#include "app/window/app-page.h"

struct _AppNotes {
  GtkBox parent_instance;

  GtkWidget *start_box;
  GtkWidget *warning_box;
  GtkLabel *warning;
  GtkWidget *note_box;
  GtkLabel *note;

  gboolean steady;
};

G_DEFINE_FINAL_TYPE(AppNotes, app_notes, GTK_TYPE_BOX)

static void
show_text(AppNotes *self, GtkWidget *box, GtkLabel *label, const char *text)
{
  if (g_str_equal(gtk_label_get_text(label), text))
    return;
  if (self->steady)
    gtk_widget_set_size_request(GTK_WIDGET(self), -1, gtk_widget_get_height(GTK_WIDGET(self)));
  gtk_label_set_text(label, text);
  gtk_widget_set_tooltip_text(box, text);
  gtk_widget_set_visible(box, *text != '\0');
}

/* Curves that stop early do so at different times, so their notes must say which is which. */
static char *
describe_trace(const StudyRun *run, StudyCurve which)
{
  static const char *const formats[STUDY_N_CURVES] = {
      /* Translators: in these three, %s is a sentence on why the curve ends early. */
      [STUDY_CURVE_SAM] = N_("SAM: %s"),
      [STUDY_CURVE_AVERAGED] = N_("Averaged curve: %s"),
      [STUDY_CURVE_OSCILLATORY] = N_("Oscillatory curve: %s"),
  };
  const StudyTrace *trace = &run->traces[which];

  /* The warning has said it, and more. */
  if (trace->warning != NULL && trace->curve->stop != SOLVE_STOP_DONE)
    return NULL;
  if (trace->note != NULL && trace->curve != NULL && trace->curve->stop != SOLVE_STOP_DONE &&
      !trace->curve->stroboscopic && run->problem->not_averageable == NULL)
    return g_strdup_printf(_(formats[which]), trace->note);
  return g_strdup(trace->note);
}

static void
use_history_cb(GtkWidget *self)
{
  AppPage *page = APP_PAGE(gtk_widget_get_ancestor(self, APP_TYPE_PAGE));

  app_session_set_option(app_page_get_session(page), DDE_OPTION_RUN_START, NULL);
}

static void
app_notes_class_init(AppNotesClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/trajectory/app-notes.ui");
  gtk_widget_class_bind_template_child(widget_class, AppNotes, warning_box);
  gtk_widget_class_bind_template_child(widget_class, AppNotes, warning);
  gtk_widget_class_bind_template_child(widget_class, AppNotes, note_box);
  gtk_widget_class_bind_template_child(widget_class, AppNotes, note);
  gtk_widget_class_bind_template_child(widget_class, AppNotes, start_box);
  gtk_widget_class_bind_template_callback(widget_class, use_history_cb);
}

static void
app_notes_init(AppNotes *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  app_prose_keep_relations(self->warning);
  app_prose_keep_relations(self->note);
}

void
app_notes_set_run(AppNotes *self, const StudyRun *run, const FigureTrajectory *trajectory,
                  const PlotView *view)
{
  g_autoptr(GString) notes = g_string_new(NULL);
  const char *warning = NULL;

  for (StudyCurve which = 0; run != NULL && which < STUDY_N_CURVES; which++) {
    /* Without fast forcing there is nothing to average, and so nothing is missing. */
    if (!figure_trajectory_shows(trajectory, view, which) ||
        plot_view_is_omitted(view, STUDY_STAGE_WARNINGS) ||
        (which != STUDY_CURVE_OSCILLATORY && run->problem->setup->model->fast == DDE_NONE))
      continue;

    g_autofree char *note = describe_trace(run, which);
    warning = warning ? warning : run->traces[which].warning;
    /* Two curves are often missing for one reason. */
    if (note != NULL && strstr(notes->str, note) == NULL)
      g_string_append_printf(notes, "%s%s", notes->len > 0 ? "\n" : "", note);
  }
  show_text(self, self->note_box, self->note, notes->str);
  app_notes_set_warning(self, warning ? warning : "");
  gtk_widget_set_visible(self->start_box, run != NULL && run->problem->levels != NULL);
}

void
app_notes_set_warning(AppNotes *self, const char *warning)
{
  show_text(self, self->warning_box, self->warning, warning);
}

void
app_notes_set_steady(AppNotes *self, gboolean steady)
{
  self->steady = steady;
  if (!steady)
    gtk_widget_set_size_request(GTK_WIDGET(self), -1, -1);
}
