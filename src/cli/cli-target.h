/* Where a command's result goes: a picture if -o names one, and otherwise CSV. */
#pragma once

#include "cli/cli-common.h"
#include "cli/cli-picture.h"

/* Starts as all zero. */
typedef struct {
  const char *path;
  BaseFile *output; /* NULL for a picture */
  const CliPicture *picture;
  const DdeSetup *setup;
} CliTarget;

void cli_target_clear(CliTarget *target);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CliTarget, cli_target_clear)

/* Call it before the work, so that a mistake costs no time. It borrows the arguments, of which
 * @path may be NULL. */
gboolean cli_target_open(CliTarget *target, const char *path, const CliPicture *picture,
                         const DdeSetup *setup, GError **error);
gboolean cli_target_write(CliTarget *target, const Figure *figure, const PlotView *view,
                          GError **error);
