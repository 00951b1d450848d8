/* A percentage on standard error, when that is a terminal and the work is slow. */
#pragma once

#include "solve/solve-method.h"

typedef struct {
  gint64 next_time;
  gboolean shown;
} CliProgress;

/* @progress must outlive the monitor, and be called from one thread at a time. */
SolveMonitor cli_progress_start(CliProgress *progress);
/* Wipes the line. */
void cli_progress_end(CliProgress *progress);
