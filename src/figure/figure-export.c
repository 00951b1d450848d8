#include "figure/figure-export.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-file.h"
#include "base/base-number.h"
#include "model/dde-embed.h"

const FigurePreset figure_presets[] = {
    {"one-column", N_("One Column"), "85x60mm", 7, 600},
    {"two-columns", N_("Two Columns"), "175x100mm", 8, 600},
    {"slide", N_("Slide"), "10x5.625in", 14, 192},
    {NULL, .title = N_("Custom")},
};

const FigureSwitch figure_switches[PLOT_N_SWITCHES] = {
    [PLOT_SWITCH_GRID] = {"grid", DDE_OPTION_FIGURE_GRID, N_("Grid"),
                          N_("Draw a grid; --no-grid leaves it out")},
    [PLOT_SWITCH_LEGEND] = {"legend", DDE_OPTION_FIGURE_LEGEND, N_("Legend"),
                            N_("Draw the legend; --no-legend leaves it out")},
    [PLOT_SWITCH_PEAKS] = {"peaks", DDE_OPTION_FIGURE_PEAKS, N_("Peak marks"),
                           N_("Mark the peaks; --no-peaks leaves that out")},
    [PLOT_SWITCH_NOTES] = {"tau-notes", DDE_OPTION_FIGURE_NOTES, N_("Marks and notes at τ"),
                           N_("Mark the delays; --no-tau-notes leaves that out")},
    [PLOT_SWITCH_ENGLISH] = {"english", DDE_OPTION_FIGURE_ENGLISH, N_("Labels in English"),
                             N_("Write the labels in English, whatever your language")},
};

static const char *const choice_words[] = {[PLOT_CHOICE_OFF] = "no", [PLOT_CHOICE_ON] = "yes"};

gboolean
figure_export_read_size(FigureExport *options, const char *text)
{
  static const struct {
    const char *name;
    double pixels;
  } units[] = {{"", 1},
               {"px", 1},
               {"in", PLOT_PIXELS_PER_INCH},
               {"cm", PLOT_PIXELS_PER_INCH / 2.54},
               {"mm", PLOT_PIXELS_PER_MM}};
  g_autoptr(GString) size = g_string_new(text);
  char *cross, *unit = NULL;

  /* With an x left in, "0x10" would be read as one hexadecimal number. */
  g_string_replace(g_string_ascii_down(size), "×", "*", 1);
  if (!strchr(size->str, '*'))
    g_string_replace(size, "x", "*", 1);

  const double width = g_ascii_strtod(size->str, &cross);
  const double height = *cross == '*' ? g_ascii_strtod(cross + 1, &unit) : NAN;
  for (guint i = 0; i < G_N_ELEMENTS(units) && width > 0 && height > 0; i++) {
    if (g_strcmp0(unit, units[i].name) == 0) {
      options->width = width * units[i].pixels;
      options->height = height * units[i].pixels;
      return TRUE;
    }
  }
  return FALSE;
}

void
figure_export_use_preset(FigureExport *options, const FigurePreset *preset)
{
  figure_export_read_size(options, preset->size);
  options->points = preset->points;
  options->dpi = preset->dpi;
}

const FigurePreset *
figure_export_find_preset(const FigureExport *options)
{
  const FigurePreset *preset = figure_presets;

  for (FigureExport own = *options; preset->name; preset++) {
    figure_export_use_preset(&own, preset);
    if (own.points == options->points &&
        hypot(own.width - options->width, own.height - options->height) < 0.01)
      break;
  }
  return preset;
}

PlotFinish
figure_finish_load(const DdeSetup *setup)
{
  PlotFinish finish = {.titles = g_strdup(dde_setup_option(setup, DDE_OPTION_FIGURE_TITLES)),
                       .limits = g_strdup(dde_setup_option(setup, DDE_OPTION_FIGURE_LIMITS))};

  for (PlotSwitch which = 0; which < PLOT_N_SWITCHES; which++)
    for (PlotChoice choice = 0; choice < G_N_ELEMENTS(choice_words); choice++)
      if (g_strcmp0(dde_setup_option(setup, figure_switches[which].option), choice_words[choice]) ==
          0)
        finish.choices[which] = choice;
  return finish;
}

void
figure_finish_save(const PlotFinish *finish, DdeSetup **setup)
{
  dde_setup_put_option(setup, DDE_OPTION_FIGURE_TITLES, finish->titles);
  dde_setup_put_option(setup, DDE_OPTION_FIGURE_LIMITS, finish->limits);
  for (PlotSwitch which = 0; which < PLOT_N_SWITCHES; which++)
    dde_setup_put_option(setup, figure_switches[which].option,
                         choice_words[finish->choices[which]]);
}

void
figure_export_load(FigureExport *options, const DdeSetup *setup)
{
  const char *size = dde_setup_option(setup, DDE_OPTION_FIGURE_SIZE);

  if (size)
    figure_export_read_size(options, size);
  options->points = dde_setup_option_number(setup, DDE_OPTION_FIGURE_TYPE_SIZE, options->points);
  options->dpi = dde_setup_option_number(setup, DDE_OPTION_FIGURE_DPI, options->dpi);
}

static const char *
format_millimetres(char buffer[static G_ASCII_DTOSTR_BUF_SIZE], double pixels)
{
  return g_ascii_formatd(buffer, G_ASCII_DTOSTR_BUF_SIZE, "%.12g", pixels / PLOT_PIXELS_PER_MM);
}

void
figure_export_save(const FigureExport *options, DdeSetup **setup)
{
  char width[G_ASCII_DTOSTR_BUF_SIZE], height[G_ASCII_DTOSTR_BUF_SIZE];
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  g_autofree char *size = g_strconcat(format_millimetres(width, options->width), "x",
                                      format_millimetres(height, options->height), "mm", NULL);

  dde_setup_put_option(setup, DDE_OPTION_FIGURE_SIZE, options->points > 0 ? size : NULL);
  dde_setup_put_option(setup, DDE_OPTION_FIGURE_TYPE_SIZE,
                       options->points > 0 ? base_format_number(number, options->points) : NULL);
  dde_setup_put_option(setup, DDE_OPTION_FIGURE_DPI,
                       options->points > 0 ? base_format_number(number, options->dpi) : NULL);
}

FigureExport
figure_export_defaults(void)
{
  return (FigureExport){.width = 1200, .height = 700, .dpi = PLOT_PIXELS_PER_INCH, .embed = TRUE};
}

PlotCanvas
figure_export_canvas(const FigureExport *options)
{
  /* Vector art holds the detail of an image at twice the screen's resolution. */
  const double scale = options->format == PLOT_FORMAT_PNG ? options->dpi / PLOT_PIXELS_PER_INCH : 2;

  return (PlotCanvas){
      .width = options->width,
      .height = options->height,
      .scale = scale,
      .style = {.dark = options->dark, .transparent = options->transparent},
      .points = options->points,
      .caption = options->caption,
      .still = TRUE,
  };
}

gboolean
figure_export_check(const FigureExport *options, GError **error)
{
  PlotCanvas canvas = figure_export_canvas(options);

  /* A canvas would take a scale of 0 for its default. */
  if (canvas.scale == 0)
    canvas.scale = -1;
  return plot_check_canvas(&canvas, options->format, error);
}

GBytes *
figure_encode(const Figure *figure, const PlotView *view, const FigureExport *options,
              GError **error)
{
  const PlotCanvas canvas = figure_export_canvas(options);

  if (!figure_export_check(options, error))
    return NULL;

  g_autoptr(Plot) plot = figure_plot(figure, view, &canvas);
  g_autoptr(GBytes) bytes = plot_encode(plot, options->format, error);
  const gboolean embeds = bytes && options->embed && options->format != PLOT_FORMAT_PDF;
  g_autoptr(DdeSetup) setup = embeds ? figure_save(figure, view) : NULL;
  if (!setup)
    return g_steal_pointer(&bytes);

  figure_finish_save(plot_view_get_finish(plot_view(plot)), &setup);
  figure_export_save(options, &setup);

  g_autofree char *text = dde_setup_to_text(setup);
  return dde_embed_add(bytes, text, error);
}

gboolean
figure_export(const Figure *figure, const PlotView *view, const FigureExport *options,
              const char *path, GError **error)
{
  g_autoptr(GBytes) bytes = figure_encode(figure, view, options, error);

  return bytes &&
         base_file_write(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}
