#include <glib/gi18n.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "cli/cli-commands.h"
#include "cli/cli-common.h"

static const struct {
  const char *name;
  int (*run)(int argc, char **argv);
  const char *summary;
} commands[] = {
    {"models", cli_models, N_("List the built-in models")},
    {"check", cli_check, N_("Read a model, and say what applies to it")},
    {"run", cli_run, N_("Solve a model, as CSV")},
    {"plot", cli_plot, N_("Draw a model's trajectories, as PNG, SVG or PDF")},
    {"convergence", cli_convergence, N_("Tabulate the error over N and Ω")},
    {"sweep", cli_sweep, N_("Measure the solution over one or two parameters")},
    {"merge", cli_merge, N_("Join the shards of a sweep")},
    {"stability", cli_stability, N_("Find the steady states, their exponents and their branches")},
    {"import", cli_import, N_("Print an XPPAUT file as a model")},
};

/* GLib would turn Ω into a question mark in the C locale. */
static void
print_out(const char *text)
{
  fputs(text, stdout);
}

static void
print_err(const char *text)
{
  fputs(text, stderr);
}

static void
print_usage(GPrintFunc print)
{
  g_autoptr(GString) text = g_string_new(_("Usage: samscope-cli COMMAND [OPTION…] [MODEL]"));

  g_string_append(text, "\n\n");
  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
    g_string_append_printf(text, "  %-13s %s\n", commands[i].name, _(commands[i].summary));
  g_string_append_printf(
      text, "\n%s\n",
      _("MODEL is a file or a built-in's name. “samscope-cli COMMAND --help” lists the options."));
  print(text->str);
}

int
main(int argc, char **argv)
{
  const char *translations = g_getenv("SAMSCOPE_LOCALEDIR");

  setlocale(LC_ALL, "");
  /* Numbers in messages are as they would be typed. */
  setlocale(LC_NUMERIC, "C");
  bindtextdomain(GETTEXT_PACKAGE, translations ? translations : LOCALEDIR);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
  g_set_print_handler(print_out);
  g_set_printerr_handler(print_err);
  /* A limit on file size is then an error to report, like a full disk. */
  signal(SIGXFSZ, SIG_IGN);

  if (argc < 2) {
    print_usage(print_err);
    return CLI_EXIT_INPUT;
  }
  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
    if (strcmp(argv[1], commands[i].name) == 0)
      return commands[i].run(argc - 1, argv + 1);

  if (g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, argv[1])) {
    print_usage(print_out);
    return CLI_EXIT_DONE;
  }
  if (strcmp(argv[1], "--version") == 0) {
    g_print("samscope-cli %s\n", PACKAGE_VERSION);
    return CLI_EXIT_DONE;
  }
  g_printerr(_("samscope-cli: there is no command “%s”.\n\n"), argv[1]);
  print_usage(print_err);
  return CLI_EXIT_INPUT;
}
