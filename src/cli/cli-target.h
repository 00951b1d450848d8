/* Where a command's result goes: a picture if -o names one, and otherwise CSV. */
#pragma once

#include "cli/cli-common.h"
#include "cli/cli-plot.h"

/* Starts as all zero. */
typedef struct {
  const char *path;
  BaseFile *output; /* NULL for a picture */
  FigureExport picture;
} CliTarget;

void cli_target_clear(CliTarget *target);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CliTarget, cli_target_clear)

/* Call it before the work, so that a mistake costs no time. It borrows @path, which may be NULL. */
gboolean cli_target_open(CliTarget *target, const char *path, const CliPicture *picture,
                         GError **error);
gboolean cli_target_write(CliTarget *target, const Figure *figure, const PlotView *view,
                          GError **error);
