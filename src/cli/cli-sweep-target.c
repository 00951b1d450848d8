#include "cli/cli-sweep.h"

#include <glib/gi18n.h>

#include "figure/sweep/figure-sweep.h"
#include "plot/plot-build.h"

#define MAX_LISTED 12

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
cli_sweep_target_write(CliTarget *target, const StudySweepResult *result, guint shard,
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
    g_autoptr(GPtrArray) ghosts = figure_sweep_solve_pins(result->sweep, NULL);
    g_autoptr(Figure) figure = figure_sweep_new_pinned(result, NULL, ghosts);
    g_autoptr(PlotView) view = figure_view_load(result->sweep->setup, FIGURE_SWEEP_OPTIONS);

    cli_target_write(target, figure, view, &error);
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
