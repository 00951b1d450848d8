/* Runs the real samscope-cli, which SAMSCOPE_CLI names, in the folder of the test models. */
#pragma once

#include <glib.h>

typedef struct {
  int code;
  char *out;
  char *err;
} CliResult;

/* The arguments are split as a shell would. */
CliResult cli_test_run(const char *format, ...) G_GNUC_PRINTF(1, 2);
void cli_result_clear(CliResult *result);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CliResult, cli_result_clear)

/* Asserts exit code @code, with @message on standard error. */
void cli_test_fails(const char *arguments, int code, const char *message);

/* The rows of the output without its header, each a GStrv. */
GPtrArray *cli_result_rows(const CliResult *result);
double cli_test_number(const GPtrArray *rows, guint row, guint column);
