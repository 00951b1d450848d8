#include <glib/gi18n.h>

#include "cli/cli-commands.h"
#include "cli/cli-common.h"
#include "model/dde-open.h"

static gboolean
list_models(int argc, char **argv, GError **error)
{
  const CliUsage usage = {N_("[NAME]"), N_("List the built-in models, or print the text of one."),
                          NULL};
  g_auto(GStrv) arguments = cli_parse_arguments(&usage, argc, argv, error);
  g_autoptr(GString) text = g_string_new(NULL);

  if (arguments == NULL)
    return FALSE;
  if (arguments[0] && arguments[1])
    return dde_refuse(error, _("One MODEL at a time: “%s” is one argument too many."),
                      arguments[1]);

  const char *const *names = arguments[0] ? (const char *const *) arguments : dde_model_builtins();
  for (; *names; names++) {
    g_autoptr(DdeModel) model = dde_model_open(*names, error);

    if (model == NULL)
      return FALSE;
    if (arguments[0])
      g_string_append(text, model->text);
    else
      g_string_append_printf(text, "%-15s %s\n", *names, model->title);
  }
  return cli_write_text(NULL, text->str, error);
}

int
cli_models(int argc, char **argv)
{
  g_autoptr(GError) error = NULL;
  return list_models(argc, argv, &error) ? CLI_EXIT_DONE : cli_fail(error);
}
