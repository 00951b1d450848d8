#include "app/export/app-export-marks.h"

#include <glib/gi18n.h>

#include "figure/figure-export.h"

#define ENGLISH_KEY "export-english"

struct _AppExportMarks {
  GtkBox parent_instance;

  GtkSwitch *switches[PLOT_N_SWITCHES];
  AppSession *session; /* borrowed, as is the next */
  GSettings *settings;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(AppExportMarks, app_export_marks, GTK_TYPE_BOX)

static void
toggled_cb(AppExportMarks *self, GParamSpec *spec, GtkSwitch *control)
{
  const gboolean on = gtk_switch_get_active(control);

  if (self->updating || self->session == NULL)
    return;
  if (control == self->switches[PLOT_SWITCH_ENGLISH] && self->settings != NULL)
    g_settings_set_boolean(self->settings, ENGLISH_KEY, on);
  for (PlotSwitch which = 0; which < PLOT_N_SWITCHES; which++)
    if (control == self->switches[which])
      app_session_set_option(self->session, figure_switches[which].option, on ? "yes" : "no");
}

static void
app_export_marks_class_init(AppExportMarksClass *klass)
{
}

static void
app_export_marks_init(AppExportMarks *self)
{
  g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2, NULL);
  for (PlotSwitch which = 0; which < PLOT_N_SWITCHES; which++) {
    const char *title = _(figure_switches[which].title);
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    gpointer control = g_object_new(GTK_TYPE_SWITCH, "name", figure_switches[which].flag, "valign",
                                    GTK_ALIGN_CENTER, NULL);

    gtk_accessible_update_property(control, GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
    g_signal_connect_swapped(control, "notify::active", G_CALLBACK(toggled_cb), self);
    gtk_widget_add_css_class(row, "setting");
    gtk_box_append(GTK_BOX(row), g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "wrap",
                                              TRUE, "max-width-chars", 1, "hexpand", TRUE, NULL));
    gtk_box_append(GTK_BOX(row), control);
    gtk_box_append(GTK_BOX(self), row);
    self->switches[which] = control;
  }
}

void
app_export_marks_show(AppExportMarks *self, AppSession *session, const Plot *plot)
{
  self->session = session;
  self->updating = TRUE;
  for (PlotSwitch which = 0; which < PLOT_N_SWITCHES; which++) {
    const PlotChoice state = plot_switch_state(plot, which);

    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(self->switches[which])),
                           state != PLOT_CHOICE_USUAL);
    gtk_switch_set_active(self->switches[which], state == PLOT_CHOICE_ON);
  }
  self->updating = FALSE;
}

void
app_export_marks_remember(AppExportMarks *self, GSettings *settings)
{
  self->settings = settings;
}

PlotFinish
app_export_marks_get_finish(AppExportMarks *self, const DdeSetup *setup)
{
  PlotFinish finish = figure_finish_load(setup);

  if (finish.choices[PLOT_SWITCH_ENGLISH] == PLOT_CHOICE_USUAL && self->settings != NULL &&
      g_settings_get_boolean(self->settings, ENGLISH_KEY))
    finish.choices[PLOT_SWITCH_ENGLISH] = PLOT_CHOICE_ON;
  return finish;
}
