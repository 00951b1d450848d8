#include "cli/cli-output.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/dde-setup.h"

struct CliOutput {
  FILE *file;
  char *name;      /* for messages */
  char *target;    /* the file to replace, with links followed */
  char *temporary; /* NULL when writing in place */
  int failure;     /* errno */
};

static gboolean
report(const CliOutput *output, int code, GError **error)
{
  g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(code), _("Could not write %s: %s."),
              output->name, g_strerror(code));
  return FALSE;
}

static FILE *
open_beside(CliOutput *output, const char *path, const GStatBuf *existing)
{
  char *resolved = realpath(path, NULL);

  output->target = g_strdup(resolved ? resolved : path);
  free(resolved);
  if (existing && g_access(output->target, W_OK) != 0)
    return NULL;

  g_autofree char *temporary = g_strconcat(output->target, ".XXXXXX", NULL);
  const int fd =
      g_mkstemp_full(temporary, O_WRONLY, existing ? (int) (existing->st_mode & 0777) : 0666);
  if (fd < 0)
    return NULL;
  output->temporary = g_steal_pointer(&temporary);
  return fdopen(fd, "w");
}

CliOutput *
cli_output_open(const char *path, GError **error)
{
  g_autoptr(CliOutput) output = g_new0(CliOutput, 1);
  GStatBuf info;

  if (path == NULL || strcmp(path, "-") == 0) {
    output->name = g_strdup(_("standard output"));
    output->file = stdout;
    return g_steal_pointer(&output);
  }

  const gboolean exists = g_stat(path, &info) == 0;
  output->name = g_filename_display_name(path);
  /* A device or a pipe is written to, not replaced. */
  output->file = exists && !S_ISREG(info.st_mode)
                     ? g_fopen(path, "w")
                     : open_beside(output, path, exists ? &info : NULL);
  if (output->file == NULL) {
    report(output, errno, error);
    return NULL;
  }
  return g_steal_pointer(&output);
}

void
cli_output_free(CliOutput *output)
{
  if (output->file && output->file != stdout)
    fclose(output->file);
  if (output->temporary)
    g_unlink(output->temporary);
  g_free(output->name);
  g_free(output->target);
  g_free(output->temporary);
  g_free(output);
}

static gboolean
check(CliOutput *output, gboolean succeeded)
{
  if (!succeeded && output->failure == 0)
    output->failure = errno;
  return output->failure == 0;
}

gboolean
cli_output_text(CliOutput *output, const char *text)
{
  return check(output, fputs(text, output->file) >= 0);
}

gboolean
cli_output_row(CliOutput *output, const double *values, gsize count)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  for (gsize i = 0; i < count; i++) {
    cli_output_text(output, dde_format_number(buffer, values[i]));
    cli_output_text(output, i + 1 < count ? "," : "\n");
  }
  return output->failure == 0;
}

gboolean
cli_output_finish(CliOutput *output, GError **error)
{
  FILE *file = g_steal_pointer(&output->file);

  check(output, (file == stdout ? fflush(file) : fclose(file)) == 0);
  if (output->failure == 0 && output->temporary &&
      check(output, g_rename(output->temporary, output->target) == 0))
    g_clear_pointer(&output->temporary, g_free);
  return output->failure == 0 || report(output, output->failure, error);
}

gboolean
cli_write_text(const char *path, const char *text, GError **error)
{
  g_autoptr(CliOutput) output = cli_output_open(path, error);

  if (output == NULL)
    return FALSE;
  cli_output_text(output, text);
  return cli_output_finish(output, error);
}
