/* What `sweep` and `merge` share: writing a result. */
#pragma once

#include "cli/cli-target.h"
#include "study/sweep/study-sweep-run.h"

/* Writes @result, as a shard unless @n_shards is 0, and then says what there is to say of it. */
CliExit cli_sweep_target_write(CliTarget *target, const StudySweepResult *result, guint shard,
                               guint n_shards);
