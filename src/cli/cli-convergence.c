#include <glib/gi18n.h>
#include <string.h>

#include "base/base-number.h"
#include "cli/cli-commands.h"
#include "cli/cli-common.h"
#include "cli/cli-picture.h"
#include "cli/cli-progress.h"
#include "figure/accuracy/figure-accuracy.h"
#include "study/accuracy/study-paper.h"
#include "study/accuracy/study-remarks.h"
#include "study/accuracy/study-table-text.h"

#define MAX_THREADS 1024

/* The first of the command's flags, each of which sets an option of the setup. */
enum {
  OMEGA,
  STEPS,
  MICRO_PER_STEP,
  MICRO,
  AGAINST,
  METHOD,
  VARIABLE,
  VIEW,
  TABLE,
  N_PLANNED
};

static const char *const keys[N_PLANNED] = {
    [OMEGA] = DDE_OPTION_ACCURACY_OMEGA,
    [STEPS] = DDE_OPTION_ACCURACY_STEPS,
    [MICRO_PER_STEP] = DDE_OPTION_ACCURACY_MICRO_PER_STEP,
    [MICRO] = DDE_OPTION_ACCURACY_MICRO,
    [AGAINST] = DDE_OPTION_ACCURACY_AGAINST,
    [METHOD] = DDE_OPTION_ACCURACY_METHOD,
    [VARIABLE] = DDE_OPTION_ACCURACY_VARIABLE,
    [VIEW] = DDE_OPTION_ACCURACY_VIEW,
    [TABLE] = DDE_OPTION_ACCURACY_TABLE,
};

typedef struct {
  char *planned[N_PLANNED];
  char *format;
  char *threads;
  gboolean details;
  CliPicture picture;
} Choices;

typedef enum {
  FORMAT_CSV,
  FORMAT_LATEX,
  FORMAT_PICTURE,
} Format;

static gboolean
takes_value(const GOptionEntry *entries, const char *argument)
{
  for (; entries->long_name; entries++)
    if (g_str_has_prefix(argument, "--") && g_str_equal(argument + 2, entries->long_name))
      return entries->arg != G_OPTION_ARG_NONE;
  return strchr(argument, '=') == NULL && !g_str_equal(argument, "--");
}

/* --table stands for a MODEL and its values. They go before the user's arguments, so that those
 * win. Sets @paper for such a command line. */
static GStrv
expand_table(int argc, char **argv, const GOptionEntry *entries, DdeSetup **paper, GError **error)
{
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  const char *number = NULL, *model = NULL;
  guint table = 0;

  for (int i = 1; i < argc; i++) {
    if (g_str_has_prefix(argv[i], "--table="))
      number = strchr(argv[i], '=') + 1;
    else if (g_str_equal(argv[i], "--table"))
      number = argv[++i];
    else if (argv[i][0] != '-')
      model = argv[i];
    else if (takes_value(entries, argv[i]))
      i++;
  }
  if (number && !study_plan_read_table(number, &table, error))
    return NULL;

  g_autofree char *name = table > 0 ? study_paper_model(table) : NULL;
  *paper = table > 0 ? study_paper_setup(table) : NULL;
  g_strv_builder_add(builder, argv[0]);
  if (table > 0 && (model == NULL || g_str_equal(model, name))) {
    char value[G_ASCII_DTOSTR_BUF_SIZE];

    for (guint i = 0; i < (*paper)->model->n_params; i++) {
      g_autofree char *assignment =
          g_strconcat("--set=", (*paper)->model->params[i].name, "=",
                      base_format_number(value, (*paper)->values[i]), NULL);
      g_strv_builder_add(builder, assignment);
    }
    g_strv_builder_add_many(builder, "--until", base_format_number(value, (*paper)->until),
                            model ? NULL : name, NULL);
  }
  for (int i = 1; i < argc; i++)
    g_strv_builder_add(builder, argv[i]);
  return g_strv_builder_end(builder);
}

/* The command line comes first, then the paper's table, then the model's own options. */
static gboolean
apply_choices(DdeSetup **setup, const Choices *choices, const GOptionEntry *entries,
              const DdeSetup *paper, GError **error)
{
  if (choices->planned[MICRO] && choices->planned[MICRO_PER_STEP])
    return dde_refuse(error, _("Give either --micro or --micro-per-step."));
  if (choices->planned[MICRO_PER_STEP])
    dde_setup_put_option(setup, DDE_OPTION_ACCURACY_MICRO, NULL);
  /* The columns of the CSV depend on the command line alone. */
  dde_setup_put_option(setup, DDE_OPTION_ACCURACY_TABLE, NULL);

  for (guint i = 0; i < N_PLANNED; i++) {
    const char *key = keys[i], *given = choices->planned[i];

    if (given && !study_plan_check(*setup, key, given, error)) {
      g_prefix_error(error, "--%s: ", entries[i].long_name);
      return FALSE;
    }
    if (given || paper)
      dde_setup_put_option(setup, key, given ? given : dde_setup_option(paper, key));
  }
  if (paper && !choices->planned[AGAINST] && g_strcmp0(choices->planned[METHOD], "sam4") == 0)
    dde_setup_put_option(setup, DDE_OPTION_ACCURACY_AGAINST, NULL);
  return TRUE;
}

/* Formats that cannot be drawn count too, so that they are refused and not filled with CSV. */
static gboolean
names_picture(const char *path)
{
  return g_regex_match_simple("\\.(png|svgz?|pdf|jpe?g|gif|e?ps|tiff?|webp|bmp)$", path,
                              G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

static gboolean
choose_format(const Choices *choices, const DdeSetup *setup, const char *path, Format *format,
              GError **error)
{
  const char *name = choices->format;
  const CliPicture *asked = &choices->picture;

  if (path && names_picture(path)) {
    *format = FORMAT_PICTURE;
    return name ? dde_refuse(error, _("--format is for a table, and -o names a picture."))
                : cli_picture_check(asked, setup, path, error);
  }
  if (cli_picture_is_asked(asked))
    return dde_refuse(error, _("The options of a picture need -o with a PNG, SVG or PDF file."));
  if (name == NULL)
    name = path && g_str_has_suffix(path, ".tex") ? "latex" : "csv";
  *format = g_str_equal(name, "latex") ? FORMAT_LATEX : FORMAT_CSV;
  return *format == FORMAT_LATEX || g_str_equal(name, "csv") ||
         dde_refuse(error, _("--format takes csv or latex, not “%s”."), name);
}

static void
update_cb(const StudyTable *table, gpointer data)
{
  const SolveMonitor *monitor = data;

  if (monitor->progress)
    monitor->progress(table->progress, monitor->data);
}

static StudyTable *
compute(const DdeSetup *setup, guint threads, GError **error)
{
  CliProgress progress;
  SolveMonitor monitor = cli_progress_start(&progress);
  const StudyTableOptions options = {.threads = threads, .update = update_cb, .data = &monitor};
  StudyTable *table = study_table_compute(setup, &options, error);

  cli_progress_end(&progress);
  return table;
}

/* Sets the best of sam4 beside the best of the paper's method, at the highest frequency. */
static void
report_beside(const StudyTable *table)
{
  const StudyColumn *column = table->columns;

  for (guint c = 0; c < table->plan.n_omegas; c++)
    column = table->columns[c].omega > column->omega ? &table->columns[c] : column;
  for (StudySeries series = 0; series < STUDY_SERIES_DIRECT; series++) {
    const StudyCell *best = NULL;

    for (guint row = 0; row < table->lengths[series]; row++) {
      const StudyCell *cell = &column->cells[series][row];

      if (study_cell_is_sound(cell) && (best == NULL || cell->error < best->error))
        best = cell;
    }
    if (best == NULL)
      continue;

    g_autofree char *omega = study_format_omega(column->omega);
    g_autofree char *error = study_format_error(best->error);
    g_autofree char *text = g_strdup_printf(
        /* Translators: a frequency, a method, an error, N, and a count. */
        _("At Ω = %s, %s reaches %s with N = %u, in %.0f calls to f."), omega,
        study_method_title(study_table_method(table, series)), error, best->steps,
        (double) best->calls);
    cli_note(text);
  }
}

static void
report(const StudyTable *table)
{
  g_autoptr(GArray) remarks = study_table_remarks(table);

  for (guint i = 0; i < remarks->len; i++) {
    const StudyRemark *remark = &g_array_index(remarks, StudyRemark, i);

    if (remark->kind == STUDY_REMARK_WARNING)
      cli_warn(remark->text);
    else if (remark->kind == STUDY_REMARK_NOTE)
      cli_note(remark->text);
  }
  if (table->lengths[STUDY_SERIES_BESIDE] > 0)
    report_beside(table);
}

static gboolean
write_text(const StudyTable *table, Format format, gboolean details, BaseFile *output,
           GError **error)
{
  g_autoptr(GString) text = g_string_new(NULL);

  if (format == FORMAT_LATEX)
    study_table_write_latex(table, text);
  else
    study_table_write_csv(table, details, text);
  base_file_append(output, text->str, -1);
  return base_file_finish(output, error);
}

static CliExit
run(const CliRequest *request, const Choices *choices)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(BaseFile) output = NULL;
  Format format = FORMAT_CSV;
  guint threads = 0;

  if (!choose_format(choices, request->setup, request->output, &format, &error) ||
      (choices->threads &&
       !cli_read_count(NULL, "--threads", choices->threads, MAX_THREADS, &threads, &error)))
    return cli_fail(error);
  if (format != FORMAT_PICTURE)
    output = cli_output_open(request->output, &error);

  g_autoptr(StudyTable) table = error ? NULL : compute(request->setup, threads, &error);
  if (table == NULL)
    return cli_fail(error);

  const guint failed = study_table_count(table, STUDY_CELL_FAILED);
  report(table);
  if (study_table_count(table, STUDY_CELL_DONE) == 0)
    return failed > 0 ? CLI_EXIT_FAILED : CLI_EXIT_INPUT;

  g_autoptr(Figure) figure = figure_accuracy_new(table);
  g_autoptr(PlotView) view = figure_view_load(request->setup, FIGURE_ACCURACY_OPTIONS);
  const gboolean details = choices->details || g_strcmp0(choices->planned[VIEW], "cost") == 0;
  if (output ? !write_text(table, format, details, output, &error)
             : !cli_picture_write(&choices->picture, request->setup, figure, view, request->output,
                                  &error))
    return cli_fail(error);
  return failed + study_table_count(table, STUDY_CELL_REFUSED) > 0 ? CLI_EXIT_FAILED
                                                                   : CLI_EXIT_DONE;
}

int
cli_convergence(int argc, char **argv)
{
  Choices choices = {0};
  char **planned = choices.planned;
  const GOptionEntry own[] = {
      [OMEGA] = {"omega", 0, 0, G_OPTION_ARG_FILENAME, &planned[OMEGA],
                 N_("The fast angular frequencies, one for each column"), N_("LIST")},
      [STEPS] = {"steps", 0, 0, G_OPTION_ARG_FILENAME, &planned[STEPS],
                 N_("The values of N, one for each row"), N_("LIST")},
      [MICRO_PER_STEP] = {"micro-per-step", 0, 0, G_OPTION_ARG_FILENAME, &planned[MICRO_PER_STEP],
                          N_("Take K times N micro steps in a period (2)"), "K"},
      [MICRO] = {"micro", 0, 0, G_OPTION_ARG_FILENAME, &planned[MICRO],
                 N_("Take this many in every row instead"), "NU"},
      [AGAINST] = {"against", 0, 0, G_OPTION_ARG_FILENAME, &planned[AGAINST],
                   N_("averaged (the default), or direct (the default for sam4)"), N_("REFERENCE")},
      [METHOD] = {"method", 0, 0, G_OPTION_ARG_FILENAME, &planned[METHOD],
                  N_("sam (the default), sam-forward or sam4"), N_("METHOD")},
      [VARIABLE] = {"variable", 0, 0, G_OPTION_ARG_FILENAME, &planned[VARIABLE],
                    N_("Measure this variable, not the first"), N_("NAME")},
      [VIEW] = {"view", 0, 0, G_OPTION_ARG_FILENAME, &planned[VIEW],
                N_("steps (the default), or cost beside the direct solver"), N_("VIEW")},
      [TABLE] = {"table", 0, 0, G_OPTION_ARG_FILENAME, &planned[TABLE],
                 N_("Recompute one of the paper's Tables 2 to 7; needs no MODEL"), N_("NUMBER")},
      {"details", 0, 0, G_OPTION_ARG_NONE, &choices.details,
       N_("Add calls, observed orders and the methods compared with to the CSV"), NULL},
      {"format", 0, 0, G_OPTION_ARG_FILENAME, &choices.format, N_("csv (the default) or latex"),
       N_("FORMAT")},
      {"threads", 0, 0, G_OPTION_ARG_FILENAME, &choices.threads,
       N_("Use at most this many threads"), "N"},
      G_OPTION_ENTRY_NULL,
  };
  g_autofree GOptionEntry *entries = cli_picture_entries(&choices.picture, own);
  const CliUsage usage = {
      N_("MODEL"),
      N_("Tabulate the error over N and Ω, as CSV or LaTeX. With -o naming a PNG, SVG "
         "or PDF, draw it."),
      entries};
  g_auto(CliRequest) request = {0};
  g_autoptr(GError) error = NULL;
  g_autoptr(DdeSetup) paper = NULL;
  g_auto(GStrv) arguments = expand_table(argc, argv, entries, &paper, &error);

  if (arguments == NULL)
    return cli_fail(error);

  /* The parser drops pointers from the vector that it is given. */
  const guint count = g_strv_length(arguments);
  g_autofree char **vector = g_memdup2(arguments, (count + 1) * sizeof(char *));
  if (!cli_request_parse(&request, &usage, (int) count, vector, &error) ||
      !apply_choices(&request.setup, &choices, own, paper, &error))
    return cli_fail(error);
  return run(&request, &choices);
}
