/* What `sweep` and `merge` share: writing a result. */
#pragma once

#include "cli/cli-common.h"
#include "cli/cli-plot.h"
#include "study/sweep/study-sweep-run.h"

/* Starts as all zero. */
typedef struct {
  const char *path;
  BaseFile *output; /* NULL for a picture */
  FigureExport picture;
} CliSweepTarget;

void cli_sweep_target_clear(CliSweepTarget *target);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CliSweepTarget, cli_sweep_target_clear)

/* A picture if @path names one, and otherwise CSV. It borrows @path, which may be NULL. */
gboolean cli_sweep_target_open(CliSweepTarget *target, const char *path, const CliPicture *picture,
                               GError **error);
/* Writes @result, as a shard unless @n_shards is 0, and then says what there is to say of it. */
CliExit cli_sweep_target_write(CliSweepTarget *target, const StudySweepResult *result, guint shard,
                               guint n_shards);
