#include "app/export/app-export-options.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/core/app-settings.h"
#include "app/widgets/app-field.h"

#define MM_PER_INCH 25.4
#define DEFAULT_WIDTH_MM 240
#define DEFAULT_HEIGHT_MM 140
#define DEFAULT_DPI 300

/* In the order of the drop-downs. */
enum {
  UNIT_MM,
  UNIT_INCH,
  UNIT_PIXEL
};
enum {
  GROUND_WHITE,
  GROUND_TRANSPARENT,
  GROUND_DARK,
  GROUND_DARK_TRANSPARENT
};

struct _AppExportOptions {
  GtkBox parent_instance;

  GtkDropDown *preset;
  GtkDropDown *unit;
  AppField *width;
  AppField *height;
  GtkWidget *dpi_row;
  AppField *dpi;
  AppField *points;
  GtkLabel *error_label;
  GtkDropDown *ground;
  GtkSwitch *caption;
  GtkWidget *embed_row;
  GtkSwitch *embed;

  FigureExport options;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(AppExportOptions, app_export_options, GTK_TYPE_BOX)

static guint changed_signal;

/* Logical pixels to one of the chosen unit. A pixel is one of the file. */
static double
unit_length(const AppExportOptions *self)
{
  switch (gtk_drop_down_get_selected(self->unit)) {
  case UNIT_INCH:
    return PLOT_PIXELS_PER_INCH;
  case UNIT_PIXEL:
    return self->options.format == PLOT_FORMAT_PNG ? PLOT_PIXELS_PER_INCH / self->options.dpi : 1;
  default:
    return PLOT_PIXELS_PER_MM;
  }
}

static void
show_length(const AppExportOptions *self, AppField *field, double length)
{
  const double precision = gtk_drop_down_get_selected(self->unit) == UNIT_PIXEL ? 1 : 100;

  app_field_set_value(field, round(length / unit_length(self) * precision) / precision);
}

static double
find_usual_points(FigureExport options)
{
  options.points = 0;

  const PlotCanvas canvas = figure_export_canvas(&options);
  return plot_canvas_points(&canvas);
}

static void
update(AppExportOptions *self)
{
  const FigureExport *options = &self->options;
  g_autofree char *usual = app_format_number(find_usual_points(*options), 2);

  self->updating = TRUE;
  show_length(self, self->width, options->width);
  show_length(self, self->height, options->height);
  app_field_set_value(self->dpi, options->dpi);
  app_field_set_value(self->points, options->points);
  gtk_entry_set_placeholder_text(GTK_ENTRY(self->points), usual);
  gtk_drop_down_set_selected(self->preset, figure_export_find_preset(options) - figure_presets);
  gtk_drop_down_set_selected(self->ground, (options->dark ? GROUND_DARK : GROUND_WHITE) +
                                               (options->transparent ? 1 : 0));
  gtk_switch_set_active(self->caption, options->caption);
  gtk_switch_set_active(self->embed, options->embed);
  gtk_widget_set_sensitive(self->dpi_row, options->format == PLOT_FORMAT_PNG);
  gtk_widget_set_sensitive(self->embed_row, options->format != PLOT_FORMAT_PDF);
  self->updating = FALSE;
  g_signal_emit(self, changed_signal, 0);
}

static void
field_committed_cb(AppExportOptions *self, double value, AppField *field)
{
  if (field == self->width)
    self->options.width = value * unit_length(self);
  else if (field == self->height)
    self->options.height = value * unit_length(self);
  else if (field == self->dpi)
    self->options.dpi = value;
  else
    self->options.points = value;
  update(self);
}

static void
preset_chosen_cb(AppExportOptions *self)
{
  if (self->updating)
    return;

  const FigurePreset *preset = &figure_presets[gtk_drop_down_get_selected(self->preset)];
  if (preset->name == NULL)
    return;
  figure_export_use_preset(&self->options, preset);
  update(self);
}

static void
choice_changed_cb(AppExportOptions *self)
{
  guint ground;

  if (self->updating)
    return;
  ground = gtk_drop_down_get_selected(self->ground);
  self->options.dark = ground == GROUND_DARK || ground == GROUND_DARK_TRANSPARENT;
  self->options.transparent = ground == GROUND_TRANSPARENT || ground == GROUND_DARK_TRANSPARENT;
  self->options.caption = gtk_switch_get_active(self->caption);
  self->options.embed = gtk_switch_get_active(self->embed);
  update(self);
}

static void
app_export_options_class_init(AppExportOptionsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  changed_signal = g_signal_new("changed", APP_TYPE_EXPORT_OPTIONS, G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 0);

  g_type_ensure(APP_TYPE_FIELD);
  gtk_widget_class_set_template_from_resource(
      widget_class, "/app/samscope/SamScope/export/app-export-options.ui");
  gtk_widget_class_bind_template_child(widget_class, AppExportOptions, preset);
  gtk_widget_class_bind_template_child(widget_class, AppExportOptions, unit);
  gtk_widget_class_bind_template_child(widget_class, AppExportOptions, width);
  gtk_widget_class_bind_template_child(widget_class, AppExportOptions, height);
  gtk_widget_class_bind_template_child(widget_class, AppExportOptions, dpi_row);
  gtk_widget_class_bind_template_child(widget_class, AppExportOptions, dpi);
  gtk_widget_class_bind_template_child(widget_class, AppExportOptions, points);
  gtk_widget_class_bind_template_child(widget_class, AppExportOptions, error_label);
  gtk_widget_class_bind_template_child(widget_class, AppExportOptions, ground);
  gtk_widget_class_bind_template_child(widget_class, AppExportOptions, caption);
  gtk_widget_class_bind_template_child(widget_class, AppExportOptions, embed_row);
  gtk_widget_class_bind_template_child(widget_class, AppExportOptions, embed);
  gtk_widget_class_bind_template_callback(widget_class, field_committed_cb);
  gtk_widget_class_bind_template_callback(widget_class, preset_chosen_cb);
  gtk_widget_class_bind_template_callback(widget_class, choice_changed_cb);
}

static void
set_up_field(const AppExportOptions *self, AppField *field)
{
  app_field_set_kind(field, APP_FIELD_POSITIVE);
  app_field_set_error_label(field, self->error_label);
}

static void
app_export_options_init(AppExportOptions *self)
{
  g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);

  self->updating = TRUE;
  gtk_widget_init_template(GTK_WIDGET(self));
  for (const FigurePreset *preset = figure_presets;
       preset == figure_presets || preset[-1].name != NULL; preset++)
    gtk_string_list_append(titles, _(preset->title));
  gtk_drop_down_set_model(self->preset, G_LIST_MODEL(titles));
  app_field_set_optional(self->points, TRUE);
  set_up_field(self, self->width);
  set_up_field(self, self->height);
  set_up_field(self, self->dpi);
  set_up_field(self, self->points);

  self->options = figure_export_defaults();
  self->options.width = DEFAULT_WIDTH_MM * unit_length(self);
  self->options.height = DEFAULT_HEIGHT_MM * unit_length(self);
  self->options.dpi = DEFAULT_DPI;
  update(self);
}

FigureExport
app_export_options_get(AppExportOptions *self)
{
  return self->options;
}

void
app_export_options_set(AppExportOptions *self, const FigureExport *options)
{
  self->options = *options;
  update(self);
}

static const char *const unit_names[] = {"mm", "inch", "pixel"};

static void
store_cb(GSettings *settings, AppExportOptions *self)
{
  const FigureExport *options = &self->options;

  g_settings_set_string(settings, "export-format", plot_format_extension(options->format));
  g_settings_set_string(settings, "export-unit",
                        unit_names[gtk_drop_down_get_selected(self->unit)]);
  app_settings_set_double(settings, "export-width", options->width / PLOT_PIXELS_PER_MM);
  app_settings_set_double(settings, "export-height", options->height / PLOT_PIXELS_PER_MM);
  app_settings_set_double(settings, "export-dpi", options->dpi);
  app_settings_set_double(settings, "export-type-size", options->points);
  g_settings_reset(settings, "export-emphasis");
  g_settings_set_boolean(settings, "export-dark", options->dark);
  g_settings_set_boolean(settings, "export-transparent", options->transparent);
  g_settings_set_boolean(settings, "export-caption", options->caption);
  g_settings_set_boolean(settings, "export-embed", options->embed);
}

void
app_export_options_remember(AppExportOptions *self, GSettings *settings)
{
  g_autofree char *format = g_settings_get_string(settings, "export-format");
  g_autofree char *unit = g_settings_get_string(settings, "export-unit");
  FigureExport options = self->options;

  for (PlotFormat i = 0; i < PLOT_N_FORMATS; i++)
    if (g_str_equal(format, plot_format_extension(i)))
      options.format = i;
  for (guint i = 0; i < G_N_ELEMENTS(unit_names); i++)
    if (g_str_equal(unit, unit_names[i]))
      gtk_drop_down_set_selected(self->unit, i);
  options.width = g_settings_get_double(settings, "export-width") * PLOT_PIXELS_PER_MM;
  options.height = g_settings_get_double(settings, "export-height") * PLOT_PIXELS_PER_MM;
  options.dpi = g_settings_get_double(settings, "export-dpi");
  options.points = g_settings_get_double(settings, "export-type-size");
  if (g_settings_get_double(settings, "export-emphasis") != 1)
    options.points = round(10 * find_usual_points(options) *
                           g_settings_get_double(settings, "export-emphasis")) /
                     10;
  options.dark = g_settings_get_boolean(settings, "export-dark");
  options.transparent = g_settings_get_boolean(settings, "export-transparent");
  options.caption = g_settings_get_boolean(settings, "export-caption");
  options.embed = g_settings_get_boolean(settings, "export-embed");
  app_export_options_set(self, &options);
  g_signal_connect_object(self, "changed", G_CALLBACK(store_cb), settings, G_CONNECT_SWAPPED);
}

gboolean
app_export_options_commit(AppExportOptions *self)
{
  return app_field_commit(self->width) && app_field_commit(self->height) &&
         app_field_commit(self->dpi) && app_field_commit(self->points);
}

char *
app_export_options_describe(AppExportOptions *self)
{
  const double width = self->options.width / PLOT_PIXELS_PER_INCH;
  const double height = self->options.height / PLOT_PIXELS_PER_INCH;

  if (self->options.format != PLOT_FORMAT_PNG)
    return g_strdup_printf(_("Vector art, %.0f × %.0f mm"), width * MM_PER_INCH,
                           height * MM_PER_INCH);
  return g_strdup_printf(_("%.0f × %.0f pixels, %.0f × %.0f mm"), width * self->options.dpi,
                         height * self->options.dpi, width * MM_PER_INCH, height * MM_PER_INCH);
}
