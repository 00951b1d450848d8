#include "cli/cli-target.h"

void
cli_target_clear(CliTarget *target)
{
  g_clear_pointer(&target->output, base_file_free);
}

gboolean
cli_target_open(CliTarget *target, const char *path, const CliPicture *picture,
                const DdeSetup *setup, GError **error)
{
  PlotFormat format;

  *target = (CliTarget){path, NULL, picture, setup};
  if (path && plot_format_from_path(path, &format, NULL))
    return cli_picture_check(picture, setup, path, error);
  target->output = cli_output_open(path, error);
  return target->output != NULL;
}

gboolean
cli_target_write(CliTarget *target, const Figure *figure, const PlotView *view, GError **error)
{
  if (!target->output)
    return cli_picture_write(target->picture, target->setup, figure, view, target->path, error);

  g_autoptr(GBytes) csv = figure_csv(figure, view);
  base_file_append(target->output, g_bytes_get_data(csv, NULL), (gssize) g_bytes_get_size(csv));
  return base_file_finish(target->output, error);
}
