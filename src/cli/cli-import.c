#include <glib/gi18n.h>

#include "cli/cli-commands.h"
#include "cli/cli-common.h"
#include "model/dde-open.h"
#include "model/dde-xpp.h"

static gboolean
import_file(const char *path, const char *fast, const char *output, GError **error)
{
  g_autofree char *shown = g_filename_display_name(path);

  if (output != NULL && dde_xpp_is_name(output))
    return dde_refuse(error,
                      _("The result is not an .ode file. Give -o a name that ends in .dde."));
  if (g_str_has_suffix(path, ".dde") || g_strv_contains(dde_model_builtins(), path))
    return dde_refuse(error, _("“%s” is a SamScope model already."), shown);

  g_autoptr(GBytes) bytes = dde_model_read(path, error);
  if (bytes == NULL)
    return FALSE;

  g_autoptr(DdeXppImport) import =
      dde_xpp_import(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), path, fast, error);
  if (import == NULL)
    return FALSE;

  g_autoptr(DdeSetup) setup = dde_setup_new(import->model);
  cli_print_warnings(setup, shown);
  return cli_write_text(output, import->model->text, error);
}

int
cli_import(int argc, char **argv)
{
  char *fast = NULL, *output = NULL;
  const GOptionEntry entries[] = {
      {"fast", 0, 0, G_OPTION_ARG_FILENAME, &fast, N_("The fast angular frequency, or “none”"),
       N_("EXPR")},
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_("Write to FILE"), N_("FILE")},
      G_OPTION_ENTRY_NULL,
  };
  const CliUsage usage = {N_("FILE.ode"), N_("Print an XPPAUT file as a SamScope model."), entries};
  g_auto(CliRequest) request = {0};
  g_autoptr(GError) error = NULL;

  if (!cli_parse_arguments(&request, &usage, argc, argv, &error))
    return cli_fail(error);
  if (g_strv_length(request.arguments) != 1) {
    dde_refuse(&error, _("Name one .ode file to import."));
    return cli_fail(error);
  }
  return import_file(request.arguments[0], fast, output, &error) ? CLI_EXIT_DONE : cli_fail(error);
}
