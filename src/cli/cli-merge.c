#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <string.h>

#include "cli/cli-commands.h"
#include "cli/cli-sweep.h"

static gboolean
add_file(StudyMerge *merge, const char *path, GError **error)
{
  const gboolean piped = g_str_equal(path, "-");
  g_autofree char *name = piped ? g_strdup(_("standard input")) : g_filename_display_name(path);
  g_autoptr(GString) text = g_string_new(NULL);
  FILE *file = piped ? stdin : fopen(path, "rb");
  char buffer[BUFSIZ];

  for (gsize count; file && (count = fread(buffer, 1, sizeof buffer, file)) > 0;) {
    g_string_append_len(text, buffer, (gssize) count);
    if (memchr(buffer, '\0', count))
      break;
  }

  const int fault = file == NULL || ferror(file) ? errno : 0;
  if (file && !piped)
    fclose(file);
  /* Its job may have failed, and the list of missing shards then says which to run again. */
  if (fault == ENOENT) {
    g_autofree char *warning = g_strdup_printf(_("There is no file %s."), name);
    cli_warn(warning);
    return TRUE;
  }
  if (fault != 0)
    return dde_refuse(error, _("Cannot read %s: %s."), name, g_strerror(fault));
  return study_merge_add(merge, text->str, name, error);
}

int
cli_merge(int argc, char **argv)
{
  char *output = NULL;
  const GOptionEntry own[] = {
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_("Write to this file"), N_("FILE")},
      G_OPTION_ENTRY_NULL,
  };
  CliPicture picture = {0};
  g_autofree GOptionEntry *entries = cli_picture_entries(&picture, own);
  const CliUsage usage = {N_("SHARD…"),
                          N_("Join the files that “sweep --shard” wrote, as CSV or as a picture.\n"
                             "A SHARD of - is standard input."),
                          entries};
  g_autoptr(GError) error = NULL;
  g_auto(CliRequest) request = {0};
  char **paths =
      cli_parse_arguments(&request, &usage, argc, argv, &error) ? request.arguments : NULL;
  g_autoptr(StudyMerge) merge = study_merge_new();
  g_auto(CliTarget) target = {0};

  if (paths && paths[0] == NULL)
    dde_refuse(&error, _("Name the shards to join: the files that “sweep --shard K/N” wrote."));
  for (char **path = paths; error == NULL && path && *path; path++)
    add_file(merge, *path, &error);

  g_autoptr(StudySweepResult) result = error ? NULL : study_merge_finish(merge, &error);
  if (result == NULL || !cli_target_open(&target, output, &picture, result->sweep->setup, &error))
    return cli_fail(error);
  return cli_sweep_target_write(&target, result, 0, 0);
}
