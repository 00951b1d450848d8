#include "cli-test.h"

#include <string.h>
#include <sys/wait.h>

#include "support.h"

CliResult
cli_test_run(const char *format, ...)
{
  va_list args;

  va_start(args, format);
  g_autofree char *arguments = g_strdup_vprintf(format, args);
  va_end(args);

  g_autofree char *program = g_shell_quote(g_getenv("SAMSCOPE_CLI"));
  g_autofree char *line = g_strconcat(program, " ", arguments, NULL);
  g_autofree char *folder = g_build_filename(g_getenv("G_TEST_SRCDIR"), "data", "models", NULL);
  g_auto(GStrv) argv = NULL;
  CliResult result = {0};
  int status;

  g_test_message("samscope-cli %s", arguments);
  g_assert_true(g_shell_parse_argv(line, NULL, &argv, NULL));
  g_assert_true(g_spawn_sync(folder, argv, NULL, G_SPAWN_DEFAULT, NULL, NULL, &result.out,
                             &result.err, &status, NULL));
  g_assert_true(WIFEXITED(status));
  g_assert_null(strstr(result.err, "Sanitizer"));
  result.code = WEXITSTATUS(status);
  return result;
}

void
cli_result_clear(CliResult *result)
{
  g_clear_pointer(&result->out, g_free);
  g_clear_pointer(&result->err, g_free);
}

void
cli_test_fails(const char *arguments, int code, const char *message)
{
  g_auto(CliResult) result = cli_test_run("%s", arguments);

  if (strstr(result.err, message) == NULL)
    g_assert_cmpstr(result.err, ==, message);
  g_assert_cmpint(result.code, ==, code);
}

GPtrArray *
cli_result_rows(const CliResult *result)
{
  return support_parse_csv(result->out);
}

double
cli_test_number(const GPtrArray *rows, guint row, guint column)
{
  g_assert_cmpuint(row, <, rows->len);
  g_assert_cmpuint(column, <, g_strv_length(rows->pdata[row]));
  return g_ascii_strtod(((GStrv) rows->pdata[row])[column], NULL);
}
