#include "study/accuracy/study-paper.h"

#include "model/dde-open.h"
#include "study-tables-resource.h"

#include <math.h>

typedef struct {
  GKeyFile *file;
  char group[4];
} Entry;

static void
entry_clear(Entry *entry)
{
  g_key_file_unref(entry->file);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Entry, entry_clear)

static Entry
entry_open(guint table)
{
  g_autoptr(GBytes) bytes =
      g_resource_lookup_data(study_tables_get_resource(), "/app/samscope/SamScope/tables/paper.ini",
                             G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  Entry entry = {.file = g_key_file_new()};

  g_key_file_load_from_bytes(entry.file, bytes, G_KEY_FILE_NONE, NULL);
  g_snprintf(entry.group, sizeof entry.group, "%u", table);
  return entry;
}

char *
study_paper_model(guint table)
{
  g_auto(Entry) entry = entry_open(table);

  return g_key_file_get_string(entry.file, entry.group, "model", NULL);
}

gboolean
study_paper_is_reproducible(guint table)
{
  g_auto(Entry) entry = entry_open(table);
  g_autofree char *text = g_key_file_get_string(entry.file, entry.group, "reproducible", NULL);

  return g_strcmp0(text, "false") != 0;
}

DdeSetup *
study_paper_setup(guint table)
{
  static const char *const keys[][2] = {{"against", DDE_OPTION_ACCURACY_AGAINST},
                                        {"micro-per-step", DDE_OPTION_ACCURACY_MICRO_PER_STEP},
                                        {"omega", DDE_OPTION_ACCURACY_OMEGA},
                                        {"steps", DDE_OPTION_ACCURACY_STEPS}};
  g_auto(Entry) entry = entry_open(table);
  g_auto(GStrv) values = g_key_file_get_string_list(entry.file, entry.group, "values", NULL, NULL);
  g_autofree char *name = study_paper_model(table);
  /* Not dde_model_open(), for which a file of the same name would come first. */
  g_autoptr(DdeModel) model = dde_model_open_builtin(name);
  DdeSetup *setup = dde_setup_new(model);

  for (char **value = values; *value != NULL; value++)
    dde_setup_replace(&setup, dde_setup_with_assignment(setup, *value, NULL));
  dde_setup_replace(
      &setup,
      dde_setup_with_until(setup, g_key_file_get_double(entry.file, entry.group, "until", NULL)));
  dde_setup_put_option(&setup, DDE_OPTION_ACCURACY_TABLE, entry.group);
  for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
    g_autofree char *text = g_key_file_get_string(entry.file, entry.group, keys[i][0], NULL);

    dde_setup_put_option(&setup, keys[i][1], text);
  }
  return setup;
}

static gboolean
same_variable(const DdeSetup *a, const DdeSetup *paper, guint i)
{
  const DdeVariable *variable = &a->model->variables[i];
  const DdePoint point = {.params = a->values}, paper_point = {.params = paper->values};

  /* The paper's histories are constant. */
  return dde_model_same_line(a->model, paper->model, i) && variable->start == DDE_NONE &&
         !(dde_graph_node(a->model->graph, variable->history)->uses & DDE_USES_TIME) &&
         dde_graph_eval(a->model->graph, variable->history, &point) ==
             dde_graph_eval(paper->model->graph, paper->model->variables[i].history, &paper_point);
}

/* By meaning and not by text, which saving rewrites. */
static gboolean
same_problem(const DdeSetup *a, const DdeSetup *paper)
{
  const DdeModel *model = paper->model;

  if (a->until != paper->until || a->model->n_variables != model->n_variables ||
      a->model->n_lines < model->n_variables || a->model->n_events > 0)
    return FALSE;
  for (guint i = 0; i < model->n_params; i++) {
    const int own = dde_model_find_param(a->model, model->params[i].name);

    if (own < 0 || ((int) i == model->fast_param ? own != a->model->fast_param
                                                 : a->values[own] != paper->values[i]))
      return FALSE;
  }
  for (guint i = 0; i < model->n_variables; i++)
    if (!same_variable(a, paper, i))
      return FALSE;
  return TRUE;
}

double *
study_paper_printed(const DdeSetup *setup, const StudyPlan *plan)
{
  g_autoptr(DdeSetup) paper = plan->table > 0 ? study_paper_setup(plan->table) : NULL;
  StudyPlan paper_plan;

  if (paper == NULL || !study_plan_load(&paper_plan, paper, NULL))
    return NULL;
  paper_plan.cost = plan->cost;
  if (!study_plan_equal(plan, &paper_plan) || !same_problem(setup, paper))
    return NULL;

  g_auto(Entry) entry = entry_open(plan->table);
  double *printed = g_new(double, (gsize) plan->n_steps * plan->n_omegas);
  for (guint row = 0; row < plan->n_steps; row++) {
    g_autofree char *key = g_strdup_printf("row%u", plan->steps[row]);
    gsize count = 0;
    g_autofree double *values =
        g_key_file_get_double_list(entry.file, entry.group, key, &count, NULL);
    const gsize first = plan->n_omegas - count;

    for (guint column = 0; column < plan->n_omegas; column++)
      printed[row * plan->n_omegas + column] = column < first ? NAN : values[column - first];
  }
  return printed;
}
