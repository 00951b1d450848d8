#include "cli/cli-progress.h"

#include <unistd.h>

#define INTERVAL (G_USEC_PER_SEC / 4)

static void
show(double fraction, gpointer data)
{
  CliProgress *progress = data;
  const gint64 now = g_get_monotonic_time();

  if (now >= progress->next_time) {
    progress->next_time = now + INTERVAL;
    progress->shown = TRUE;
    g_printerr("\r%3.0f%%", 100 * fraction);
  }
}

SolveMonitor
cli_progress_start(CliProgress *progress)
{
  *progress = (CliProgress){.next_time = g_get_monotonic_time() + 2 * INTERVAL};
  return (SolveMonitor){.progress = isatty(STDERR_FILENO) ? show : NULL, .data = progress};
}

void
cli_progress_end(CliProgress *progress)
{
  if (progress->shown)
    g_printerr("\r    \r");
  progress->shown = FALSE;
}
