#include "cli/cli-sweep.h"

#include <glib/gi18n.h>

#include "figure/sweep/figure-sweep.h"
#include "plot/plot-build.h"

#define MAX_LISTED 12

void
cli_sweep_target_clear(CliSweepTarget *target)
{
  g_clear_pointer(&target->output, base_file_free);
}

gboolean
cli_sweep_target_open(CliSweepTarget *target, const char *path, const CliPicture *picture,
                      GError **error)
{
  PlotFormat format;

  target->path = path;
  if (path && plot_format_from_path(path, &format, NULL))
    return cli_picture_read(picture, path, &target->picture, error);
  target->output = cli_output_open(path, error);
  return target->output != NULL;
}

static void
list_attractors(const StudySweepResult *result)
{
  for (guint label = 0; label < MIN(result->n_attractors, MAX_LISTED); label++) {
    const guint count = result->attractors[label].n_points;
    g_autofree char *markup = figure_sweep_attractor_markup(result, label);
    g_autofree char *ranges = plot_markup_to_text(markup);
    g_autofree char *text = g_strdup_printf(
        ngettext("attractor %u, at %u point: %s", "attractor %u, at %u points: %s", count), label,
        count, ranges);

    cli_note(text);
  }
}

CliExit
cli_sweep_target_write(CliSweepTarget *target, const StudySweepResult *result, guint shard,
                       guint n_shards)
{
  g_autoptr(GError) error = NULL;
  g_autofree char *steps = study_sweep_describe_steps(result);
  g_auto(GStrv) warnings = study_sweep_list_warnings(result);

  if (target->output) {
    g_autoptr(GString) csv = g_string_new(NULL);

    if (n_shards > 0)
      study_sweep_write_shard(result, shard, n_shards, csv);
    else
      study_sweep_write_csv(result, csv);
    base_file_append(target->output, csv->str, -1);
    base_file_finish(target->output, &error);
  } else {
    g_autoptr(Figure) figure = figure_sweep_new(result, NULL);
    figure_export(figure, NULL, &target->picture, target->path, &error);
  }
  if (error)
    return cli_fail(error);

  if (steps)
    cli_note(steps);
  if (n_shards == 0)
    list_attractors(result);
  for (char **warning = warnings; *warning; warning++)
    cli_warn(*warning);
  return CLI_EXIT_DONE;
}
