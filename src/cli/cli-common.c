#include "cli/cli-common.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "figure/warnings/figure-warnings.h"
#include "model/dde-open.h"
#include "plot/plot-export.h"

#define MAX_STEPS 100000000
#define MAX_COUNT 100000000

typedef struct {
  GStrv assignments;
  char *until;
  char *steps;
  char *micro;
  char *tol;
} Overrides;

CliExit
cli_fail(const GError *error)
{
  /* A fault in a file starts with its place, for editors to find. */
  if (g_error_matches(error, DDE_ERROR, DDE_ERROR_TEXT))
    g_printerr("%s\n", error->message);
  else
    g_printerr("samscope-cli: %s\n", error->message);
  return error->domain == G_FILE_ERROR || error->domain == G_IO_ERROR ||
                 g_error_matches(error, PLOT_ERROR, PLOT_ERROR_DRAW)
             ? CLI_EXIT_FAILED
             : CLI_EXIT_INPUT;
}

void
cli_note(const char *text)
{
  g_printerr(_("note: %s\n"), text);
}

void
cli_warn(const char *text)
{
  g_printerr(_("warning: %s\n"), text);
}

void
cli_print_warnings(const DdeSetup *setup, const char *file)
{
  g_autoptr(GPtrArray) warnings = figure_list_warnings(setup);

  for (guint i = 0; i < warnings->len; i++) {
    g_autofree char *line = dde_diagnostic_to_string(warnings->pdata[i], file);
    g_printerr("%s\n", line);
  }
}

gboolean
cli_read_number(const DdeSetup *setup, const char *option, const char *text, double *value,
                GError **error)
{
  if (dde_setup_read_number(setup, text, FALSE, value, error))
    return TRUE;
  g_prefix_error(error, "%s: ", option);
  return FALSE;
}

gboolean
cli_read_range(const DdeSetup *setup, const char *option, const char *text, gboolean open,
               PlotRange *range, GError **error)
{
  g_auto(GStrv) ends = g_strsplit(text, ":", -1);

  *range = (PlotRange){NAN, NAN};
  if (g_strv_length(ends) != 2)
    return dde_refuse(error, _("%s takes FROM:TO, not “%s”."), option, text);
  return ((open && !*ends[0]) || cli_read_number(setup, option, ends[0], &range->min, error)) &&
         ((open && !*ends[1]) || cli_read_number(setup, option, ends[1], &range->max, error));
}

gboolean
cli_read_count(const DdeSetup *setup, const char *option, const char *text, guint max, guint *count,
               GError **error)
{
  double value;

  if (!cli_read_number(setup, option, text, &value, error))
    return FALSE;
  if (value < 1 || value > max || value != floor(value))
    return dde_refuse(error, _("%s takes a whole number from 1 to %u, not “%s”."), option, max,
                      text);
  *count = (guint) value;
  return TRUE;
}

gboolean
cli_read_span(const DdeSetup *setup, const char *option, const char *text, double *from, double *to,
              guint *count, GError **error)
{
  g_auto(GStrv) parts = g_strsplit(text, ":", -1);

  if (g_strv_length(parts) != 3)
    return dde_refuse(error, _("%s: “%s” is not of the form FROM:TO:COUNT."), option, text);
  return cli_read_number(setup, option, parts[0], from, error) &&
         cli_read_number(setup, option, parts[1], to, error) &&
         cli_read_count(setup, option, parts[2], MAX_COUNT, count, error);
}

static gboolean
has_option(const GOptionEntry *entries, const char *name)
{
  for (; entries && entries->long_name; entries++)
    if (strcmp(entries->long_name, name) == 0)
      return TRUE;
  return FALSE;
}

static void
adopt_texts(CliRequest *request, const GOptionEntry *entries)
{
  for (; entries && entries->long_name; entries++) {
    char **list = entries->arg == G_OPTION_ARG_FILENAME_ARRAY ? *(GStrv *) entries->arg_data : NULL;

    if (entries->arg != G_OPTION_ARG_NONE)
      g_ptr_array_add(request->texts, *(gpointer *) entries->arg_data);
    for (; list && *list; list++)
      g_ptr_array_add(request->texts, *list);
  }
}

static gboolean
parse(CliRequest *request, const CliUsage *usage, const GOptionEntry *common, int argc, char **argv,
      GError **error)
{
  g_autofree char *name = g_strconcat("samscope-cli ", argv[0], NULL);
  g_autoptr(GOptionContext) context = g_option_context_new(usage->arguments);
  const GOptionEntry rest[] = {
      {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &request->arguments, NULL, NULL},
      G_OPTION_ENTRY_NULL};

  g_set_prgname(name);
  g_option_context_set_translation_domain(context, GETTEXT_PACKAGE);
  g_option_context_set_summary(context, usage->summary);
  if (usage->entries)
    g_option_context_add_main_entries(context, usage->entries, GETTEXT_PACKAGE);
  for (const GOptionEntry *entry = common; entry && entry->long_name; entry++)
    if (!has_option(usage->entries, entry->long_name))
      g_option_context_add_main_entries(
          context, (const GOptionEntry[]){*entry, G_OPTION_ENTRY_NULL}, GETTEXT_PACKAGE);
  g_option_context_add_main_entries(context, rest, NULL);

  if (!g_option_context_parse(context, &argc, &argv, error))
    return FALSE;

  request->arguments = request->arguments ? request->arguments : g_new0(char *, 1);
  request->texts = g_ptr_array_new_with_free_func(g_free);
  adopt_texts(request, usage->entries);
  adopt_texts(request, common);
  adopt_texts(request, rest);
  return TRUE;
}

gboolean
cli_parse_arguments(CliRequest *request, const CliUsage *usage, int argc, char **argv,
                    GError **error)
{
  return parse(request, usage, NULL, argc, argv, error);
}

static gboolean
read_positive(const DdeSetup *setup, const char *option, const char *text, double *value,
              GError **error)
{
  return cli_read_number(setup, option, text, value, error) &&
         (*value > 0 || dde_refuse(error, _("%s takes a number above 0, not “%s”."), option, text));
}

static gboolean
apply_overrides(DdeSetup **setup, const Overrides *given, GError **error)
{
  for (char **assignment = given->assignments; assignment && *assignment; assignment++) {
    if (!dde_setup_replace(setup, dde_setup_with_assignment(*setup, *assignment, error))) {
      g_prefix_error(error, "--set: ");
      return FALSE;
    }
  }

  double until = (*setup)->until, tol = (*setup)->tol;
  guint steps = (*setup)->steps, micro = (*setup)->micro;
  if ((given->until && !read_positive(*setup, "--until", given->until, &until, error)) ||
      (given->tol && !read_positive(*setup, "--tol", given->tol, &tol, error)) ||
      (given->steps &&
       !cli_read_count(*setup, "--steps", given->steps, MAX_STEPS, &steps, error)) ||
      (given->micro && !cli_read_count(*setup, "--micro", given->micro, MAX_STEPS, &micro, error)))
    return FALSE;
  if (tol >= 1)
    return dde_refuse(error, _("--tol takes a number below 1, not “%s”."), given->tol);

  dde_setup_replace(setup, dde_setup_with_until(*setup, until));
  dde_setup_replace(setup, dde_setup_with_tol(*setup, tol));
  dde_setup_replace(setup, dde_setup_with_steps(*setup, steps, micro));
  return TRUE;
}

gboolean
cli_request_parse(CliRequest *request, const CliUsage *usage, int argc, char **argv, GError **error)
{
  Overrides given = {0};
  const GOptionEntry common[] = {
      {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given.assignments,
       N_("Give a parameter a value; may be repeated"), N_("NAME=EXPR")},
      {"until", 0, 0, G_OPTION_ARG_FILENAME, &given.until, N_("End the run at this time"), "T"},
      {"steps", 0, 0, G_OPTION_ARG_FILENAME, &given.steps, N_("Macro steps in one delay"), "N"},
      {"micro", 0, 0, G_OPTION_ARG_FILENAME, &given.micro,
       N_("Micro steps in one period (default: 2N)"), "NU"},
      {"tol", 0, 0, G_OPTION_ARG_FILENAME, &given.tol, N_("Tolerance of the adaptive methods"),
       "X"},
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &request->output, N_("Write to this file"),
       N_("FILE")},
      G_OPTION_ENTRY_NULL,
  };

  if (!parse(request, usage, common, argc, argv, error))
    return FALSE;

  char **arguments = request->arguments;
  if (arguments[0] == NULL)
    return dde_refuse(error,
                      _("Name a MODEL: a file, or one of those that “samscope-cli models” lists."));
  if (arguments[1] != NULL)
    return dde_refuse(error, _("One MODEL at a time: “%s” is one argument too many."),
                      arguments[1]);

  g_autoptr(DdeModel) model = dde_model_open(arguments[0], error);
  if (model == NULL)
    return FALSE;
  request->setup = dde_setup_new(model);
  cli_print_warnings(request->setup, arguments[0]);
  return apply_overrides(&request->setup, &given, error);
}

void
cli_request_clear(CliRequest *request)
{
  g_clear_pointer(&request->texts, g_ptr_array_unref);
  g_clear_pointer(&request->setup, dde_setup_unref);
}

BaseFile *
cli_output_open(const char *path, GError **error)
{
  return base_file_open(g_strcmp0(path, "-") == 0 ? NULL : path, BASE_FILE_ORDINARY, error);
}

gboolean
cli_write_text(const char *path, const char *text, GError **error)
{
  return base_file_write(g_strcmp0(path, "-") == 0 ? NULL : path, text, -1, error);
}
