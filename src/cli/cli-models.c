#include <glib/gi18n.h>

#include "cli/cli-commands.h"
#include "cli/cli-common.h"
#include "model/dde-open.h"

int
cli_models(int argc, char **argv)
{
  const CliUsage usage = {N_("[NAME]"), N_("List the built-in models, or print the text of one."),
                          NULL};
  g_auto(CliRequest) request = {0};
  g_autoptr(GError) error = NULL;
  g_autoptr(GString) text = g_string_new(NULL);

  if (!cli_parse_arguments(&request, &usage, argc, argv, &error))
    return cli_fail(error);

  char **arguments = request.arguments;
  if (arguments[0] && arguments[1]) {
    dde_refuse(&error, _("One MODEL at a time: “%s” is one argument too many."), arguments[1]);
    return cli_fail(error);
  }

  const char *const *names = arguments[0] ? (const char *const *) arguments : dde_model_builtins();
  for (; *names; names++) {
    g_autoptr(DdeModel) model = dde_model_open(*names, &error);

    if (model == NULL)
      return cli_fail(error);
    if (arguments[0])
      g_string_append(text, model->text);
    else
      g_string_append_printf(text, "%-15s %s\n", *names, model->title);
  }
  return cli_write_text(NULL, text->str, &error) ? CLI_EXIT_DONE : cli_fail(error);
}
