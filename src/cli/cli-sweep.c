#include "cli/cli-sweep.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/base-text.h"
#include "cli/cli-commands.h"
#include "cli/cli-progress.h"

#define MAX_THREADS 1024

typedef struct {
  GStrv assignments;
  GStrv axes;
  GStrv families;
  char *carry;
  gboolean theory;
  char *measure;
  char *per;
  char *until;
  char *transient;
  char *tol;
  char *threads;
  char *shard;
} Given;

static void
set_if_given(DdeSetup **setup, const char *key, const char *value)
{
  if (value)
    dde_setup_put_option(setup, key, value);
}

static gboolean
assign(DdeSetup **setup, const char *assignment, GError **error)
{
  DdeSetup *next = dde_setup_with_assignment(*setup, assignment, error);
  g_autofree char *name = g_strndup(assignment, strcspn(assignment, "="));

  if (next == NULL) {
    g_prefix_error(error, "--set: ");
    return FALSE;
  }
  dde_setup_replace(setup, next);
  dde_setup_replace(setup,
                    study_sweep_release(next, dde_model_find_param(next->model, g_strstrip(name))));
  return TRUE;
}

/* With --vary the command line is the whole sweep. Without, it amends the model's own. */
static StudySweep *
define_sweep(const DdeSetup *opened, const Given *given, GError **error)
{
  g_autoptr(DdeSetup) setup = given->axes ? study_sweep_forget(opened) : dde_setup_ref(opened);

  if (given->axes && g_strv_length(given->axes) > STUDY_MAX_AXES) {
    dde_refuse(error,
               _("--vary: one parameter makes a curve and two a map, and that is the most."));
    return NULL;
  }
  if (given->families && given->families[1]) {
    dde_refuse(error, _("--family: a sweep has one family. For one more parameter, use a second "
                        "--vary."));
    return NULL;
  }
  for (char **assignment = given->assignments; assignment && *assignment; assignment++)
    if (!assign(&setup, *assignment, error))
      return NULL;
  if (given->axes) {
    set_if_given(&setup, DDE_OPTION_SWEEP_X, given->axes[0]);
    set_if_given(&setup, DDE_OPTION_SWEEP_Y, given->axes[1]);
  } else {
    dde_setup_replace(&setup, study_sweep_suggest(setup));
  }
  if (given->until)
    dde_setup_put_option(&setup, DDE_OPTION_SWEEP_TRANSIENT, NULL);
  set_if_given(&setup, DDE_OPTION_SWEEP_MEASURE, given->measure);
  set_if_given(&setup, DDE_OPTION_SWEEP_PER, given->per);
  set_if_given(&setup, DDE_OPTION_SWEEP_UNTIL, given->until);
  set_if_given(&setup, DDE_OPTION_SWEEP_TRANSIENT, given->transient);
  set_if_given(&setup, DDE_OPTION_SWEEP_TOL, given->tol);
  set_if_given(&setup, DDE_OPTION_SWEEP_FAMILY, given->families ? given->families[0] : NULL);
  set_if_given(&setup, DDE_OPTION_SWEEP_CARRY, given->carry);
  set_if_given(&setup, DDE_OPTION_SWEEP_THEORY, given->theory ? "yes" : NULL);
  return study_sweep_new(setup, error);
}

/* A sweep passes over the options that do not suit its measure, but a flag is meant for this one.
 */
static gboolean
check_flags(const StudySweep *sweep, const Given *given, GError **error)
{
  if (given->carry && sweep->carry == STUDY_CARRY_NONE)
    return dde_refuse(error,
                      _("--carry: %s comes from the linearised equations, which start afresh at "
                        "each point. Carry a measure of the run, such as amplitude or orbit."),
                      sweep->measure->name);
  if (given->theory && !sweep->theory)
    return dde_refuse(error, _("--theory goes with the measure q, not with %s."),
                      sweep->measure->name);
  return given->shard == NULL || study_sweep_check_shards(sweep, error);
}

static gboolean
read_shard(const char *text, StudySweepOptions *options, GError **error)
{
  g_auto(GStrv) parts = g_strsplit(text, "/", -1);
  guint64 shard, count;

  if (g_strv_length(parts) != 2 ||
      !g_ascii_string_to_unsigned(parts[1], 10, 1, G_MAXINT, &count, NULL) ||
      !g_ascii_string_to_unsigned(parts[0], 10, 1, count, &shard, NULL))
    return dde_refuse(error, _("--shard takes K/N with K from 1 to N, such as 2/8, not “%s”."),
                      text);
  options->shard = shard - 1;
  options->n_shards = count;
  return TRUE;
}

static void
note_held(const StudySweep *sweep)
{
  for (guint i = 0; i < sweep->n_held; i++) {
    g_autofree char *text = g_strdup_printf(_("the model's sweep holds %s at %g"),
                                            sweep->base->model->params[sweep->held[i]].name,
                                            sweep->base->values[sweep->held[i]]);
    cli_note(text);
  }
}

static CliExit
run(const CliRequest *request, const Given *given, const CliPicture *picture)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(StudySweep) sweep = define_sweep(request->setup, given, &error);
  g_auto(CliTarget) target = {0};
  StudySweepOptions options = {0};
  CliProgress progress;

  if (sweep == NULL || !check_flags(sweep, given, &error) ||
      (given->threads &&
       !cli_read_count(NULL, "--threads", given->threads, MAX_THREADS, &options.threads, &error)) ||
      (given->shard && !read_shard(given->shard, &options, &error)) ||
      !cli_target_open(&target, request->output, picture, request->setup, &error))
    return cli_fail(error);
  if (given->shard && target.output == NULL) {
    dde_refuse(&error, _("A shard is written as CSV. “merge -o” draws the picture of them all."));
    return cli_fail(error);
  }
  if (request->setup->steps != request->setup->model->steps ||
      request->setup->micro != request->setup->model->micro)
    cli_note(_("a sweep chooses its own steps, to meet --tol"));
  note_held(sweep);

  options.monitor = cli_progress_start(&progress);
  g_autoptr(StudySweepResult) result = study_sweep_run(sweep, &options, &error);
  cli_progress_end(&progress);
  return result ? cli_sweep_target_write(&target, result, options.shard, options.n_shards)
                : cli_fail(error);
}

int
cli_sweep(int argc, char **argv)
{
  Given given = {0};
  g_autofree const char **names = study_measure_names();
  g_autofree char *measures = base_join_words(names, FALSE);
  /* Translators: %s is a list of measures. */
  g_autofree char *help = g_strdup_printf(_("%s, of a variable"), measures);
  const GOptionEntry own[] = {
      {"vary", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given.axes,
       N_("Vary a parameter over FROM:TO:COUNT, FROM:TO:COUNT:log or a LIST; twice for a map"),
       N_("NAME=VALUES")},
      {"measure", 0, 0, G_OPTION_ARG_FILENAME, &given.measure, help, N_("KIND:VARIABLE")},
      {"family", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given.families,
       N_("Repeat the sweep for each of a few values of another parameter"), N_("NAME=LIST")},
      {"theory", 0, 0, G_OPTION_ARG_NONE, &given.theory, N_("Add the limit of Q for a weak signal"),
       NULL},
      {"carry", 0, 0, G_OPTION_ARG_FILENAME, &given.carry,
       N_("Start each point from the end of the one before"), "up|down|both"},
      {"per", 0, 0, G_OPTION_ARG_FILENAME, &given.per,
       N_("The parameter that divides Q (default: the slow amplitude), or 1 for none"), N_("NAME")},
      {"transient", 0, 0, G_OPTION_ARG_FILENAME, &given.transient,
       N_("Measure from this time on (default: half the run)"), "T"},
      {"threads", 0, 0, G_OPTION_ARG_FILENAME, &given.threads,
       N_("Use this many threads (default: one for each core)"), "N"},
      {"shard", 0, 0, G_OPTION_ARG_FILENAME, &given.shard,
       N_("Compute slice K of N, for “merge” to join"), "K/N"},
      {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given.assignments,
       N_("Give a parameter a value; may be repeated"), N_("NAME=EXPR")},
      {"until", 0, 0, G_OPTION_ARG_FILENAME, &given.until, N_("End the run at this time"), "T"},
      {"tol", 0, 0, G_OPTION_ARG_FILENAME, &given.tol,
       N_("The relative error that each point may have"), "X"},
      G_OPTION_ENTRY_NULL,
  };
  CliPicture picture = {0};
  g_autofree GOptionEntry *entries = cli_picture_entries(&picture, own);
  const CliUsage usage = {N_("MODEL"),
                          N_("Measure the true solution over one or two parameters, as CSV or as a "
                             "picture.\nWithout --vary, run the model's own sweep."),
                          entries};
  g_auto(CliRequest) request = {0};
  g_autoptr(GError) error = NULL;

  if (!cli_request_parse(&request, &usage, argc, argv, &error))
    return cli_fail(error);
  return run(&request, &given, &picture);
}
