#include "app/export/app-export-axes.h"

#include <glib/gi18n.h>

#include "app/widgets/app-field.h"
#include "app/widgets/app-widget.h"
#include "base/base-pairs.h"
#include "plot/plot-build.h"

typedef struct {
  char *name;
  GtkEditable *title;
  AppField *ends[2];
} Row;

struct _AppExportAxes {
  GtkBox parent_instance;

  AppSession *session; /* borrowed */
  GArray *rows;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(AppExportAxes, app_export_axes, GTK_TYPE_BOX)

static void
put(AppExportAxes *self, const char *option, const char *name, const char *value)
{
  g_autofree char *pairs = g_strdup(dde_setup_option(app_session_get_setup(self->session), option));

  base_pairs_put(&pairs, name, value);
  app_session_set_option(self->session, option, pairs);
}

static char *
get(AppExportAxes *self, const char *option, const char *name)
{
  return base_pairs_get(dde_setup_option(app_session_get_setup(self->session), option), name);
}

static void
edited(AppExportAxes *self, gconstpointer control)
{
  for (guint i = 0; !self->updating && i < self->rows->len; i++) {
    const Row *row = &g_array_index(self->rows, Row, i);
    g_autofree char *limits = plot_limits_write(
        (PlotRange){app_field_get_value(row->ends[0]), app_field_get_value(row->ends[1])});

    if (control == row->title)
      put(self, DDE_OPTION_FIGURE_TITLES, row->name, gtk_editable_get_text(row->title));
    else if (control == row->ends[0] || control == row->ends[1])
      put(self, DDE_OPTION_FIGURE_LIMITS, row->name, limits);
  }
}

static void
committed_cb(AppExportAxes *self, double value, AppField *field)
{
  edited(self, field);
}

static gpointer
name_control(gpointer control, const char *prefix, const PlotAxisInfo *axis, const char *format)
{
  g_autofree char *name = g_strconcat(prefix, ".", axis->name, NULL);
  g_autofree char *plain = plot_markup_to_text(axis->label);
  g_autofree char *label = g_strdup_printf(format, plain);

  gtk_widget_set_name(control, name);
  gtk_widget_set_hexpand(control, TRUE);
  gtk_accessible_update_property(control, GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
  return control;
}

static void
add_row(AppExportAxes *self, const PlotAxisInfo *axis)
{
  const char *const headings[PLOT_N_ROLES] = {_("Horizontal axis"), _("Vertical axis"),
                                              _("Colour bar")};
  GtkWidget *heading = g_object_new(GTK_TYPE_LABEL, "label", headings[axis->role], "xalign", 0.0,
                                    "margin-top", self->rows->len > 0 ? 8 : 0, NULL);
  GtkBox *limits = g_object_new(GTK_TYPE_BOX, "spacing", 6, "visible", !axis->counts, NULL);
  GtkLabel *refusal =
      g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "max-width-chars", 1, "visible",
                   FALSE, "css-classes", (const char *[]){"error", "caption", NULL}, NULL);
  /* Translators: in these three, %s is the title of an axis. */
  const Row row = {
      g_strdup(axis->name),
      name_control(gtk_entry_new(), "title", axis, _("Title of the axis %s")),
      {name_control(g_object_new(APP_TYPE_FIELD, NULL), "from", axis, _("Start of the axis %s")),
       name_control(g_object_new(APP_TYPE_FIELD, NULL), "to", axis, _("End of the axis %s"))}};

  gtk_widget_add_css_class(heading, "aside");
  gtk_widget_add_css_class(GTK_WIDGET(row.title), "field");
  gtk_widget_set_tooltip_text(GTK_WIDGET(row.title), _("Put mathematics between dollar signs"));
  g_signal_connect_swapped(row.title, "changed", G_CALLBACK(edited), self);
  for (int i = 0; i < 2; i++) {
    app_field_set_optional(row.ends[i], TRUE);
    app_field_set_session(row.ends[i], self->session);
    app_field_set_error_label(row.ends[i], refusal);
    g_signal_connect_swapped(row.ends[i], "committed", G_CALLBACK(committed_cb), self);
  }
  gtk_box_append(limits, GTK_WIDGET(row.ends[0]));
  gtk_box_append(limits, gtk_label_new("–"));
  gtk_box_append(limits, GTK_WIDGET(row.ends[1]));

  gpointer const parts[] = {heading, row.title, limits, refusal};
  for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
    gtk_box_append(GTK_BOX(self), parts[i]);
  g_array_append_val(self->rows, row);
}

/* What the plot does unasked stands in the boxes that are empty. TRUE if it has limits. */
static gboolean
show_row(AppExportAxes *self, const Row *row, const PlotAxisInfo *axis)
{
  g_autofree char *title = get(self, DDE_OPTION_FIGURE_TITLES, row->name);
  g_autofree char *text = get(self, DDE_OPTION_FIGURE_LIMITS, row->name);
  g_autofree char *own = plot_markup_to_text(axis->label);
  PlotRange limits;

  plot_limits_read(text, &limits);
  if (!g_str_equal(gtk_editable_get_text(row->title), title ? title : ""))
    gtk_editable_set_text(row->title, title ? title : "");
  gtk_entry_set_placeholder_text(GTK_ENTRY(row->title), own);
  for (int i = 0; i < 2; i++) {
    g_autofree char *end = app_format_number(i == 0 ? axis->range.min : axis->range.max, 4);

    app_field_set_value(row->ends[i], i == 0 ? limits.min : limits.max);
    gtk_entry_set_placeholder_text(GTK_ENTRY(row->ends[i]), end);
  }
  return text != NULL;
}

static void
row_clear(gpointer row)
{
  g_free(((Row *) row)->name);
}

static void
app_export_axes_dispose(GObject *object)
{
  APP_EXPORT_AXES(object)->updating = TRUE;
  G_OBJECT_CLASS(app_export_axes_parent_class)->dispose(object);
  g_clear_pointer(&APP_EXPORT_AXES(object)->rows, g_array_unref);
}

static void
app_export_axes_class_init(AppExportAxesClass *klass)
{
  G_OBJECT_CLASS(klass)->dispose = app_export_axes_dispose;
}

static void
app_export_axes_init(AppExportAxes *self)
{
  self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
  g_array_set_clear_func(self->rows, row_clear);
  g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);
}

gboolean
app_export_axes_show(AppExportAxes *self, AppSession *session, const Plot *plot)
{
  g_autoptr(GArray) axes = plot_list_axes(plot);
  const PlotAxisInfo *axis = (const PlotAxisInfo *) axes->data;
  gboolean same = axes->len == self->rows->len, limited = FALSE;

  self->session = session;
  self->updating = TRUE;
  for (guint i = 0; same && i < axes->len; i++)
    same = g_str_equal(axis[i].name, g_array_index(self->rows, Row, i).name);
  if (!same) {
    app_widget_empty(self);
    g_array_set_size(self->rows, 0);
  }
  for (guint i = 0; i < axes->len; i++) {
    if (!same)
      add_row(self, &axis[i]);
    limited |= show_row(self, &g_array_index(self->rows, Row, i), &axis[i]);
  }
  self->updating = FALSE;
  return limited;
}

gboolean
app_export_axes_commit(AppExportAxes *self)
{
  for (guint i = 0; i < 2 * self->rows->len; i++)
    if (!app_field_commit(g_array_index(self->rows, Row, i / 2).ends[i % 2]))
      return FALSE;
  return TRUE;
}
