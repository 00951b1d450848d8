#include "app/trajectory/app-status.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/trajectory/app-hypotheses.h"
#include "app/widgets/app-row.h"
#include "app/widgets/app-widget.h"
#include "plot/plot-build.h"

#define MISSING "–"
#define PENDING "…"

/* Superscript characters rather than markup, which would move the baseline. NULL for NaN. */
static char *
format_number(double value, int digits)
{
  static const char *const superscripts[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};

  if (isnan(value))
    return NULL;

  g_autofree char *markup = plot_markup_number(value, digits);
  g_auto(GStrv) parts = g_strsplit(markup, "<sup>", 2);
  GString *text = g_string_new(parts[0]);

  for (const char *c = parts[1]; c != NULL && *c != '<'; c = g_utf8_next_char(c))
    g_string_append(text, g_ascii_isdigit(*c) ? superscripts[*c - '0'] : "⁻");
  return g_string_free(text, FALSE);
}

static char *
format_calls(guint64 calls, gboolean estimated)
{
  if (calls == 0)
    return NULL;
  if (calls < 100000 && !estimated)
    return g_strdup_printf("%" G_GUINT64_FORMAT, calls);

  g_autofree char *number = format_number((double) calls, 2);
  return g_strconcat(estimated ? "≈ " : "", number, NULL);
}

static const SolveCurve *
get_curve(const StudyRun *run, StudyCurve which)
{
  return run->traces[which].curve;
}

/* Each of these gives a new text, or NULL while there is none. */

static char *
read_period(const StudyRun *run)
{
  return format_number(run->problem->period, 3);
}

/* With the N that SAM ran with, which is below the slider's when that makes H < T. */
static char *
read_ratio(const StudyRun *run)
{
  const SolveCurve *sam = get_curve(run, STUDY_CURVE_SAM);
  const double ratio = sam != NULL ? run->problem->tau / sam->steps / run->problem->period : NAN;

  return format_number(ratio, ratio < 1e5 ? 3 : 2);
}

static char *
read_delay(const StudyRun *run)
{
  const double periods = run->problem->tau / run->problem->period;

  return format_number(periods, periods < 1e5 ? 3 + (int) log10(fmax(periods, 1)) : 2);
}

static char *
read_mismatch(const StudyRun *run)
{
  const double periods = run->problem->tau / run->problem->period;

  return g_strdup_printf("%.0f°", 360 * fabs(periods - round(periods)));
}

static char *
read_sam_error(const StudyRun *run)
{
  return format_number(run->sam_error.count > 0 ? run->sam_error.largest : NAN, 2);
}

static char *
read_averaging_error(const StudyRun *run)
{
  return format_number(run->averaging_error.count > 0 ? run->averaging_error.largest : NAN, 2);
}

static char *
read_sam_calls(const StudyRun *run)
{
  const SolveCurve *sam = get_curve(run, STUDY_CURVE_SAM);

  return format_calls(sam != NULL ? sam->calls : 0, FALSE);
}

static char *
read_direct_calls(const StudyRun *run)
{
  return format_calls(run->direct_calls, run->direct_calls_estimated);
}

static char *
read_stepper(const StudyRun *run)
{
  const SolveCurve *curve = get_curve(run, STUDY_CURVE_OSCILLATORY);

  /* Translators: these two are kinds of steps; the first is for stiff models. */
  return g_strdup(curve == NULL ? NULL : curve->stiff ? _("Implicit") : _("Explicit"));
}

static char *
read_events(const StudyRun *run)
{
  const SolveCurve *curve = get_curve(run, STUDY_CURVE_OSCILLATORY);

  return curve != NULL ? g_strdup_printf("%" G_GSIZE_FORMAT, curve->n_events) : NULL;
}

static char *
read_response(const StudyRun *run)
{
  return format_number(run->response, 3);
}

/* When a reading applies. What cannot is put away, and leaves room for how the run was solved. */
typedef enum {
  ALWAYS,
  FORCED,
  AVERAGED,
  ASKED, /* by a lesson, where SAM applies */
  STIFF, /* or not periodic */
  EVENTFUL,
  RESPONSIVE,
} Condition;

static const struct {
  const char *name; /* for a lesson to hide or show */
  const char *title;
  const char *about;
  guint characters;
  Condition condition;
  char *(*read)(const StudyRun *run);
} readings[] = {
    {"response", N_("Response Q"), N_("The swing at the slow frequency, over the signal’s"), 8,
     RESPONSIVE, read_response},
    {"period", N_("Period T"), N_("The period of the fast forcing, 2π/Ω"), 9, FORCED, read_period},
    {"periods-per-step", "H/T", N_("Periods in one macro step"), 7, AVERAGED, read_ratio},
    {"periods-per-delay", "τ/T", N_("Periods in one delay"), 8, ASKED, read_delay},
    {"mismatch", N_("Phase mismatch"), N_("How far τ is from a whole number of periods"), 5, ASKED,
     read_mismatch},
    {"sam-error", N_("SAM error"), N_("SAM’s largest error against the averaged solution"), 8,
     AVERAGED, read_sam_error},
    {"averaging-error", N_("Averaging error"),
     N_("The largest error of Theorem 1’s curve against the oscillatory one, at stroboscopic "
        "times"),
     8, AVERAGED, read_averaging_error},
    {"sam-calls", N_("SAM calls"), N_("The calls to f that SAM took"), 7, AVERAGED, read_sam_calls},
    {"direct-calls", N_("Direct calls"),
     N_("The calls to f that the direct solver took; ≈ marks an estimate from a short run"), 8,
     ALWAYS, read_direct_calls},
    {"stepper", N_("Stepper"),
     N_("The direct solver takes implicit steps where it finds the model stiff"), 8, STIFF,
     read_stepper},
    {"events", N_("Events"), N_("How many events fired in the run"), 7, EVENTFUL, read_events},
};

/* The values are inscriptions, whose size does not follow their text: a drag then lays nothing out
 * again, and the line stands still. */
struct _AppStatus {
  AdwBin parent_instance;

  GtkInscription *values[G_N_ELEMENTS(readings)];
  AppHypotheses *hypotheses;
  gboolean stiff; /* at the last run that could tell */
};

G_DEFINE_FINAL_TYPE(AppStatus, app_status, ADW_TYPE_BIN)

static gboolean
applies(const AppStatus *self, const StudyRun *run, Condition condition)
{
  const SolveProblem *problem = run->problem;

  switch (condition) {
  case FORCED:
    return problem->period > 0;
  case AVERAGED:
  case ASKED:
    return problem->not_averageable == NULL;
  case STIFF:
    return problem->not_periodic != NULL || self->stiff;
  case EVENTFUL:
    return problem->setup->model->n_events > 0;
  case RESPONSIVE:
    return dde_setup_option(problem->setup, DDE_OPTION_RUN_RESPONSE) != NULL;
  default:
    return TRUE;
  }
}

static gboolean
is_doubted(const StudyTrace *sam)
{
  return sam->warning != NULL || (sam->curve == NULL && !sam->pending);
}

static gboolean
is_staged(const StudyStage *stage, const char *name, gboolean usual)
{
  return study_stage_shows(stage, name) || (usual && !study_stage_hides(stage, name) &&
                                            !study_stage_hides(stage, STUDY_STAGE_READINGS));
}

static void
choose_items(AppStatus *self, const StudyRun *run, const StudyStage *stage)
{
  const gboolean judged =
      run->problem->not_averageable == NULL && is_staged(stage, "hypotheses", TRUE);
  gboolean any = judged;

  for (gsize i = 0; i < G_N_ELEMENTS(readings); i++) {
    GtkWidget *item = gtk_widget_get_parent(GTK_WIDGET(self->values[i]));
    const Condition condition = readings[i].condition;
    const gboolean shown =
        applies(self, run, condition) &&
        (condition == RESPONSIVE || is_staged(stage, readings[i].name, condition != ASKED));

    /* A few items stay together, rather than spread over the line. */
    gtk_widget_set_hexpand(item, judged);
    gtk_widget_set_visible(item, shown);
    any |= shown;
  }
  gtk_widget_set_visible(GTK_WIDGET(self->hypotheses), judged);
  gtk_widget_set_visible(GTK_WIDGET(self), any);
  app_widget_set_class(self, "brief", !judged);
}

static void
app_status_class_init(AppStatusClass *klass)
{
}

static void
app_status_init(AppStatus *self)
{
  GtkWidget *row = g_object_new(APP_TYPE_ROW, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS(readings); i++) {
    GtkBox *item = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                                GTK_ALIGN_CENTER, "tooltip-text", _(readings[i].about), "visible",
                                readings[i].condition == ALWAYS, "accessible-role",
                                GTK_ACCESSIBLE_ROLE_GROUP, NULL);

    self->values[i] = g_object_new(GTK_TYPE_INSCRIPTION, "name", readings[i].name, "min-chars",
                                   readings[i].characters, "nat-chars", readings[i].characters,
                                   "text-overflow", GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END,
                                   "css-classes", (const char *[]){"numeric", NULL}, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(item), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _(readings[i].about), -1);
    gtk_box_append(item, g_object_new(GTK_TYPE_LABEL, "label", _(readings[i].title), "xalign", 0.0,
                                      "css-classes", (const char *[]){"aside", NULL}, NULL));
    gtk_box_append(item, GTK_WIDGET(self->values[i]));
    gtk_widget_set_parent(GTK_WIDGET(item), row);
  }
  self->hypotheses = g_object_new(APP_TYPE_HYPOTHESES, NULL);
  gtk_widget_set_parent(GTK_WIDGET(self->hypotheses), row);
  adw_bin_set_child(ADW_BIN(self), row);
  gtk_widget_add_css_class(GTK_WIDGET(self), "status-line");
}

void
app_status_set_run(AppStatus *self, const StudyRun *run, const StudyStage *stage)
{
  const StudyTrace *solution = run != NULL ? &run->traces[STUDY_CURVE_OSCILLATORY] : NULL;
  gboolean pending = run != NULL && run->theorem.pending;

  for (StudyCurve which = 0; run != NULL && which < STUDY_N_CURVES; which++)
    pending |= run->traces[which].pending || run->traces[which].quality == STUDY_QUALITY_DRAFT;
  for (gsize i = 0; i < G_N_ELEMENTS(readings); i++) {
    g_autofree char *text =
        run != NULL &&
                applies(self, run, readings[i].condition == STIFF ? ALWAYS : readings[i].condition)
            ? readings[i].read(run)
            : NULL;

    gtk_inscription_set_text(self->values[i], text != NULL ? text : pending ? PENDING : MISSING);
  }
  app_hypotheses_show(self->hypotheses,
                      run != NULL && !run->problem->not_averageable ? &run->hypotheses : NULL,
                      run != NULL && is_doubted(&run->traces[STUDY_CURVE_SAM]));
  if (run == NULL)
    return;
  if (!solution->pending)
    self->stiff = solution->curve != NULL && solution->curve->stiff;
  choose_items(self, run, stage);
}
