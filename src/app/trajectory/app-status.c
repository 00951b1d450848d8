#include "app/trajectory/app-status.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/app-prose.h"
#include "app/widgets/app-widget.h"
#include "plot/plot-build.h"

#define MISSING "–"
#define PENDING "…"

/* The values are inscriptions, whose size does not follow their text: a drag then lays nothing out
 * again, and the line stands still. */
struct _AppStatus {
  GtkBox parent_instance;

  GtkInscription *period;
  GtkInscription *ratio;
  GtkInscription *sam_error;
  GtkInscription *averaging_error;
  GtkInscription *sam_calls;
  GtkInscription *direct_calls;
  GtkInscription *stepper;
  GtkInscription *events;
  GtkWidget *hypotheses_button;
  GtkLabel *verdicts;
  GtkLabel *order;
  GtkLabel *h1_title;
  GtkLabel *h1_text;
  GtkLabel *h2_title;
  GtkLabel *h2_text;
  GtkLabel *order_title;
  GtkLabel *order_text;
};

G_DEFINE_FINAL_TYPE(AppStatus, app_status, GTK_TYPE_BOX)

/* Superscript characters rather than markup, which would move the baseline. */
static char *
format_number(double value, int digits)
{
  static const char *const superscripts[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  g_autofree char *markup = plot_markup_number(value, digits);
  g_auto(GStrv) parts = g_strsplit(markup, "<sup>", 2);
  GString *text = g_string_new(parts[0]);

  for (const char *c = parts[1]; c != NULL && *c != '<'; c = g_utf8_next_char(c))
    g_string_append(text, g_ascii_isdigit(*c) ? superscripts[*c - '0'] : "⁻");
  return g_string_free(text, FALSE);
}

static void
show_number(GtkInscription *field, double value, int digits, const char *prefix, gboolean pending)
{
  g_autofree char *number = isnan(value) ? NULL : format_number(value, digits);
  g_autofree char *text = number != NULL ? g_strconcat(prefix, number, NULL) : NULL;

  gtk_inscription_set_text(field, text != NULL ? text : pending ? PENDING : MISSING);
}

static void
show_calls(GtkInscription *field, guint64 calls, gboolean estimated, gboolean pending)
{
  if (calls > 0 && calls < 100000 && !estimated) {
    g_autofree char *text = g_strdup_printf("%" G_GUINT64_FORMAT, calls);

    gtk_inscription_set_text(field, text);
  } else {
    show_number(field, calls > 0 ? (double) calls : NAN, 2, estimated ? "≈ " : "", pending);
  }
}

static void
show_text(GtkLabel *label, const char *text)
{
  if (g_strcmp0(gtk_label_get_text(label), text) != 0)
    gtk_label_set_text(label, text);
}

static void
show_hypotheses(AppStatus *self, const SolveHypotheses *hypotheses)
{
  const char *h1 = hypotheses->h1 ? _("(H1) holds") : _("(H1) fails");
  const char *h2 = hypotheses->h2 ? _("(H2) holds") : _("(H2) fails");
  g_autofree char *verdicts = g_strdup_printf("%s · %s", h1, h2);
  /* Translators: %s is a formula such as H² + 1/Ω. */
  g_autofree char *title = g_strdup_printf(_("Expect an error of order %s"), hypotheses->order);
  g_autofree char *order = g_strdup_printf(
      g_str_has_prefix(hypotheses->order, "O(") ? "%s" : "O(%s)", hypotheses->order);

  show_text(self->verdicts, verdicts);
  show_text(self->order, order);
  show_text(self->h1_title, h1);
  show_text(self->h1_text, hypotheses->h1_text);
  show_text(self->h2_title, h2);
  show_text(self->h2_text, hypotheses->h2_text);
  show_text(self->order_title, title);
  show_text(self->order_text, hypotheses->order_text);
}

static void
show_item(GtkInscription *field, gboolean shown)
{
  gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(field)), shown);
}

/* What cannot apply to a problem is put away, and leaves room for how it was solved. */
static void
choose_items(AppStatus *self, const StudyRun *run)
{
  const SolveProblem *problem = run->problem;
  const SolveCurve *curve = run->traces[STUDY_CURVE_OSCILLATORY].curve;
  const gboolean averaged = problem->not_averageable == NULL;

  show_item(self->period, problem->period > 0);
  show_item(self->ratio, averaged);
  show_item(self->sam_error, averaged);
  show_item(self->averaging_error, averaged);
  show_item(self->sam_calls, averaged);
  show_item(self->events, problem->setup->model->n_events > 0);
  gtk_widget_set_visible(self->hypotheses_button, averaged);
  if (!run->traces[STUDY_CURVE_OSCILLATORY].pending || problem->not_periodic)
    show_item(self->stepper, problem->not_periodic || (curve != NULL && curve->stiff));
  /* A few items stay together, rather than spread over the line. */
  for (GtkWidget *item = gtk_widget_get_first_child(GTK_WIDGET(self));
       item != self->hypotheses_button; item = gtk_widget_get_next_sibling(item))
    gtk_widget_set_hexpand(item, averaged);
  app_widget_set_class(self, "brief", !averaged);
}

static void
show_solver(AppStatus *self, const StudyTrace *trace)
{
  const SolveCurve *curve = trace->curve;
  const char *absent = trace->pending ? PENDING : MISSING;
  g_autofree char *events = curve ? g_strdup_printf("%" G_GSIZE_FORMAT, curve->n_events) : NULL;

  /* Translators: these two are kinds of steps; the first is for stiff models. */
  gtk_inscription_set_text(self->stepper, !curve         ? absent
                                          : curve->stiff ? _("Implicit")
                                                         : _("Explicit"));
  gtk_inscription_set_text(self->events, curve ? events : absent);
}

static void
app_status_class_init(AppStatusClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/trajectory/app-status.ui");
  gtk_widget_class_bind_template_child(widget_class, AppStatus, period);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, ratio);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, sam_error);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, averaging_error);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, sam_calls);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, direct_calls);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, stepper);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, events);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, hypotheses_button);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, verdicts);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, order);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, h1_title);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, h1_text);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, h2_title);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, h2_text);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, order_title);
  gtk_widget_class_bind_template_child(widget_class, AppStatus, order_text);
}

static void
app_status_init(AppStatus *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  show_item(self->stepper, FALSE);
  show_item(self->events, FALSE);
  app_prose_keep_relations(self->h1_text);
  app_prose_keep_relations(self->h2_text);
  app_prose_keep_relations(self->order_text);
}

void
app_status_set_run(AppStatus *self, const StudyRun *run)
{
  static const SolveProblem no_problem = {.not_averageable = ""};
  static const StudyRun no_run = {.problem = &no_problem};
  const StudyRun *shown = run != NULL ? run : &no_run;
  const SolveProblem *problem = shown->problem;
  const SolveCurve *sam = shown->traces[STUDY_CURVE_SAM].curve;
  /* With the N that SAM ran with, which is below the slider's when that makes H < T. */
  const double ratio = sam != NULL ? problem->tau / sam->steps / problem->period : NAN;
  const gboolean sam_pending = shown->traces[STUDY_CURVE_SAM].pending;
  const gboolean averaged_pending = shown->traces[STUDY_CURVE_AVERAGED].pending;
  const gboolean oscillatory_pending = shown->traces[STUDY_CURVE_OSCILLATORY].pending;

  show_number(self->period, problem->period > 0 ? problem->period : NAN, 3, "", FALSE);
  show_number(self->ratio, ratio, ratio < 1e5 ? 3 : 2, "", sam_pending);
  show_number(self->sam_error, shown->sam_error.count > 0 ? shown->sam_error.largest : NAN, 2, "",
              sam_pending || (sam != NULL && averaged_pending));
  show_number(self->averaging_error,
              shown->averaging_error.count > 0 ? shown->averaging_error.largest : NAN, 2, "",
              shown->theorem.pending || oscillatory_pending);
  show_calls(self->sam_calls, sam != NULL ? sam->calls : 0, FALSE, sam_pending);
  show_calls(self->direct_calls, shown->direct_calls, shown->direct_calls_estimated,
             oscillatory_pending);
  show_solver(self, &shown->traces[STUDY_CURVE_OSCILLATORY]);
  if (run != NULL)
    choose_items(self, run);

  gtk_widget_set_sensitive(self->hypotheses_button, problem->not_averageable == NULL);
  if (problem->not_averageable == NULL) {
    show_hypotheses(self, &shown->hypotheses);
  } else {
    show_text(self->verdicts, _("Hypotheses"));
    show_text(self->order, MISSING);
  }
}
