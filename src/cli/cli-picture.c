#include "cli/cli-picture.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-pairs.h"
#include "base/base-text.h"
#include "cli/cli-common.h"

static const struct {
  const char *title, *limits;
  const char *title_help, *limits_help;
} roles[PLOT_N_ROLES] = {
    {"x-title", "x-limits", N_("The title of the horizontal axis, with mathematics in $…$"),
     N_("Its ends; one may be left out")},
    {"y-title", "y-limits", N_("The same for the vertical axis; repeat it for each panel"),
     N_("Its ends, likewise")},
    {"color-title", "color-limits", N_("The same for a colour bar"), N_("Its ends, likewise")},
};

static void
add_entry(GArray *entries, const char *name, GOptionArg kind, gpointer data, const char *help,
          const char *argument)
{
  const GOptionEntry entry = {name, 0, help ? 0 : G_OPTION_FLAG_HIDDEN, kind, data, help, argument};

  g_array_append_val(entries, entry);
}

GOptionEntry *
cli_picture_entries(CliPicture *picture, const GOptionEntry *own)
{
  const GOptionEntry shared[] = {
      {"preset", 0, 0, G_OPTION_ARG_FILENAME, &picture->preset,
       N_("The size, type and resolution for one-column, two-columns or slide"), N_("NAME")},
      {"size", 0, 0, G_OPTION_ARG_FILENAME, &picture->size,
       N_("The picture's size in pixels at 96 dpi (1200x700), or as in 17x10cm, 85x60mm, 7x4in"),
       N_("SIZE")},
      {"type-size", 0, 0, G_OPTION_ARG_FILENAME, &picture->points,
       N_("The size of the numbers on the axes (default: to suit the picture)"), N_("POINTS")},
      {"dpi", 0, 0, G_OPTION_ARG_FILENAME, &picture->dpi, N_("The resolution of a PNG (96)"),
       N_("DPI")},
      {"transparent", 0, 0, G_OPTION_ARG_NONE, &picture->transparent,
       N_("Leave the ground unpainted"), NULL},
      {"dark", 0, 0, G_OPTION_ARG_NONE, &picture->dark, N_("Draw for a dark ground"), NULL},
      {"caption", 0, 0, G_OPTION_ARG_NONE, &picture->caption,
       N_("Add a caption with the parameters"), NULL},
      {"no-embed", 0, 0, G_OPTION_ARG_NONE, &picture->no_embed,
       N_("Leave the model and its settings out of a PNG or an SVG"), NULL},
  };
  GArray *entries = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));

  for (; own->long_name; own++)
    g_array_append_vals(entries, own, 1);
  g_array_append_vals(entries, shared, G_N_ELEMENTS(shared));
  for (PlotRole role = 0; role < PLOT_N_ROLES; role++) {
    add_entry(entries, roles[role].title, G_OPTION_ARG_FILENAME_ARRAY, &picture->titles[role],
              roles[role].title_help, N_("TEXT"));
    add_entry(entries, roles[role].limits, G_OPTION_ARG_FILENAME_ARRAY, &picture->limits[role],
              roles[role].limits_help, N_("FROM:TO"));
  }
  for (PlotSwitch which = 0; which < PLOT_N_SWITCHES; which++) {
    g_autofree char *opposite = g_strconcat("no-", figure_switches[which].flag, NULL);

    add_entry(entries, figure_switches[which].flag, G_OPTION_ARG_NONE, &picture->on[which],
              figure_switches[which].help, NULL);
    add_entry(entries, g_intern_string(opposite), G_OPTION_ARG_NONE, &picture->off[which], NULL,
              NULL);
  }
  return (GOptionEntry *) g_array_free(entries, FALSE);
}

gboolean
cli_picture_is_asked(const CliPicture *picture)
{
  g_autofree GOptionEntry *entries =
      cli_picture_entries((CliPicture *) picture, (const GOptionEntry[]){G_OPTION_ENTRY_NULL});

  for (const GOptionEntry *entry = entries; entry->long_name; entry++)
    if (entry->arg == G_OPTION_ARG_NONE ? *(gboolean *) entry->arg_data
                                        : *(gpointer *) entry->arg_data != NULL)
      return TRUE;
  return FALSE;
}

static gboolean
read_preset(const char *name, FigureExport *options, GError **error)
{
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

  for (const FigurePreset *preset = figure_presets; preset->name; preset++) {
    if (g_str_equal(name, preset->name)) {
      figure_export_use_preset(options, preset);
      return TRUE;
    }
    g_strv_builder_add(builder, preset->name);
  }

  g_auto(GStrv) names = g_strv_builder_end(builder);
  g_autofree char *list = base_join_words((const char *const *) names, FALSE);
  return dde_refuse(error, _("--preset takes %s, not “%s”."), list, name);
}

static gboolean
read_options(const CliPicture *picture, const DdeSetup *setup, const char *path,
             FigureExport *options, GError **error)
{
  *options = figure_export_defaults();
  options->transparent = picture->transparent;
  options->dark = picture->dark;
  options->caption = picture->caption;
  options->embed = !picture->no_embed;
  figure_export_load(options, setup);
  if (!plot_format_from_path(path, &options->format, error) ||
      (picture->preset && !read_preset(picture->preset, options, error)))
    return FALSE;
  if (picture->size && !figure_export_read_size(options, picture->size))
    return dde_refuse(error, _("--size takes WIDTHxHEIGHT, as in 1200x700 or 17x10cm, not “%s”."),
                      picture->size);
  return (!picture->points ||
          cli_read_number(NULL, "--type-size", picture->points, &options->points, error)) &&
         (!picture->dpi || cli_read_number(NULL, "--dpi", picture->dpi, &options->dpi, error)) &&
         figure_export_check(options, error);
}

static gboolean
read_limits(const DdeSetup *setup, PlotRole role, const char *text, PlotRange *limits,
            GError **error)
{
  g_autofree char *flag = g_strconcat("--", roles[role].limits, NULL);

  return cli_read_range(setup, flag, text, TRUE, limits, error) &&
         (!(limits->min >= limits->max) ||
          dde_refuse(error, _("%s: FROM must be below TO."), flag));
}

gboolean
cli_picture_check(const CliPicture *picture, const DdeSetup *setup, const char *path,
                  GError **error)
{
  FigureExport options;
  PlotRange limits;

  for (PlotRole role = 0; role < PLOT_N_ROLES; role++) {
    for (char **text = picture->limits[role]; text && *text; text++)
      if (!read_limits(setup, role, *text, &limits, error))
        return FALSE;
    for (char **text = picture->titles[role]; text && *text; text++)
      if (!g_utf8_validate(*text, -1, NULL))
        return dde_refuse(error, _("--%s: the text is not valid UTF-8."), roles[role].title);
  }
  for (PlotSwitch which = 0; which < PLOT_N_SWITCHES; which++)
    if (picture->on[which] && picture->off[which])
      return dde_refuse(error, _("Give --%s or --no-%s, not both."), figure_switches[which].flag,
                        figure_switches[which].flag);
  return read_options(picture, setup, path, &options, error);
}

/* The axis that use number @index of the option @flag is for. */
static const PlotAxisInfo *
find_axis(const GArray *axes, PlotRole role, guint index, const char *flag, GError **error)
{
  guint count = 0;

  for (guint i = 0; i < axes->len; i++)
    if (g_array_index(axes, PlotAxisInfo, i).role == role && count++ == index)
      return &g_array_index(axes, PlotAxisInfo, i);
  if (count == 0)
    dde_refuse(error, _("--%s: this figure has no such axis."), flag);
  else
    dde_refuse(error,
               ngettext("--%s is given too often: this figure has %u such axis.",
                        "--%s is given too often: this figure has %u such axes.", count),
               flag, count);
  return NULL;
}

static gboolean
finish_role(const CliPicture *picture, const DdeSetup *setup, const GArray *axes, PlotRole role,
            PlotFinish *finish, GError **error)
{
  char **titles = picture->titles[role], **limits = picture->limits[role];

  for (guint i = 0; titles && titles[i]; i++) {
    const PlotAxisInfo *axis = find_axis(axes, role, i, roles[role].title, error);

    if (!axis)
      return FALSE;
    base_pairs_put(&finish->titles, axis->name, titles[i]);
  }
  for (guint i = 0; limits && limits[i]; i++) {
    const PlotAxisInfo *axis = find_axis(axes, role, i, roles[role].limits, error);
    PlotRange range;

    if (!axis || !read_limits(setup, role, limits[i], &range, error))
      return FALSE;

    g_autofree char *text = plot_limits_write(range);
    if (text && axis->counts)
      return dde_refuse(error, _("--%s: that axis shows a list of values, and takes no limits."),
                        roles[role].limits);
    base_pairs_put(&finish->limits, axis->name, text);
  }
  return TRUE;
}

gboolean
cli_picture_write(const CliPicture *picture, const DdeSetup *setup, const Figure *figure,
                  const PlotView *view, const char *path, GError **error)
{
  g_autoptr(PlotView) finished = plot_view_copy(view);
  PlotFinish *finish = plot_view_edit_finish(finished);
  g_autoptr(Plot) draft = NULL;
  FigureExport options;

  if (!read_options(picture, setup, path, &options, error))
    return FALSE;
  *finish = figure_finish_load(setup);
  for (PlotSwitch which = 0; which < PLOT_N_SWITCHES; which++)
    if (picture->on[which] || picture->off[which])
      finish->choices[which] = picture->on[which] ? PLOT_CHOICE_ON : PLOT_CHOICE_OFF;

  const PlotCanvas canvas = figure_export_canvas(&options);
  for (PlotRole role = 0; role < PLOT_N_ROLES; role++) {
    if (!picture->titles[role] && !picture->limits[role])
      continue;
    draft = draft ? draft : figure_plot(figure, finished, &canvas);

    g_autoptr(GArray) axes = plot_list_axes(draft);
    if (!finish_role(picture, setup, axes, role, finish, error))
      return FALSE;
  }
  return figure_export(figure, finished, &options, path, error);
}
