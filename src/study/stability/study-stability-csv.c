/* The steady states as CSV. */
#include <math.h>

#include "base/base-number.h"
#include "base/base-text.h"
#include "study/stability/study-stability.h"

static void
append_number(GString *csv, double value, char end)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append(csv, isnan(value) ? "nan" : base_format_number(number, value + 0.0));
  g_string_append_c(csv, end);
}

static void
end_header(const DdeModel *model, GString *csv)
{
  for (guint v = 0; v < model->n_variables; v++)
    g_string_append_printf(csv, ",%s", model->variables[v].name);
  base_csv_end_header(csv);
}

static void
append_means(const DdeModel *model, const StudyState *state, GString *csv)
{
  for (guint v = 0; v < model->n_variables; v++)
    append_number(csv, state->means[v], v + 1 < model->n_variables ? ',' : '\n');
}

static void
write_states(const StudyStability *stability, GString *csv)
{
  g_string_append(csv, "state,re,im");
  end_header(stability->setup->model, csv);
  for (guint s = 0; s < stability->states->len; s++) {
    const StudyState *state = &g_array_index(stability->states, StudyState, s);

    for (guint k = 0; k < (state->exponents ? state->exponents->count : 1); k++) {
      g_string_append_printf(csv, "%u,", s);
      append_number(csv, state->exponents ? creal(state->exponents->values[k]) : NAN, ',');
      append_number(csv, state->exponents ? cimag(state->exponents->values[k]) : NAN, ',');
      append_means(stability->setup->model, state, csv);
    }
  }
}

static void
write_branches(const StudyStability *stability, GString *csv)
{
  static const char *const events[SOLVE_N_BIFURCATIONS] = {"", "fold", "branch", "hopf",
                                                           "doubling"};
  const DdeModel *model = stability->setup->model;
  const StudyAxis *axis = &stability->axis;
  const gboolean falling = axis->values[0] > axis->values[axis->count - 1];

  g_string_append_printf(csv, "%s,state,growth,event", model->params[axis->param].name);
  end_header(model, csv);
  for (guint b = 0; b < stability->branches->len; b++) {
    const GArray *branch = stability->branches->pdata[b];

    for (guint k = 0; k < branch->len; k++) {
      const StudyState *state =
          &g_array_index(branch, StudyState, falling ? branch->len - 1 - k : k);

      if (!state->listed && state->bifurcation == SOLVE_BIFURCATION_NONE)
        continue;
      append_number(csv, state->value, ',');
      g_string_append_printf(csv, "%u,", b);
      append_number(csv, state->growth, ',');
      g_string_append_printf(csv, "%s,", events[state->bifurcation]);
      append_means(model, state, csv);
    }
  }
}

static void
write_potential(const StudyStability *stability, GString *csv)
{
  const StudyPotential *potential = &stability->potential;
  const StudyForce other =
      potential->force[STUDY_FORCE_UNFORCED] ? STUDY_FORCE_UNFORCED : STUDY_FORCE_AVERAGED;
  const gboolean known = other == STUDY_FORCE_UNFORCED || stability->omega == 0;

  g_string_append_printf(csv, "%s,force,potential,unforced-force,unforced-potential",
                         stability->setup->model->variables[potential->variable].name);
  base_csv_end_header(csv);
  for (guint k = 0; k < potential->count; k++) {
    append_number(csv, potential->x[k], ',');
    append_number(csv, potential->force[STUDY_FORCE_AVERAGED][k], ',');
    append_number(csv, potential->potential[STUDY_FORCE_AVERAGED][k], ',');
    append_number(csv, known ? potential->force[other][k] : NAN, ',');
    append_number(csv, known ? potential->potential[other][k] : NAN, '\n');
  }
}

void
study_stability_write_csv(const StudyStability *stability, GString *csv)
{
  static void (*const writers[STUDY_N_STABILITY_VIEWS])(const StudyStability *, GString *) = {
      write_states, write_branches, write_potential};

  writers[stability->view](stability, csv);
}
