#include "study/accuracy/study-plan.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "base/base-text.h"
#include "solve/solve-method.h"

#define MAX_ITERATIONS 60

static gboolean
is_count(double value)
{
  return value >= 1 && value <= STUDY_PLAN_MAX_STEPS && value == floor(value);
}

static gboolean
read_number(const DdeSetup *setup, const char *text, gboolean whole, double *value, GError **error)
{
  if (!dde_setup_read_number(setup, text, FALSE, value, error))
    return FALSE;
  if (whole && !is_count(*value))
    return dde_refuse(error, _("“%s” is not a whole number from 1 to a million."), text);
  return *value > 0 || dde_refuse(error, _("“%s” is not above 0."), text);
}

static gboolean
read_count(const DdeSetup *setup, const char *text, guint *count, GError **error)
{
  double value;

  if (!read_number(setup, text, TRUE, &value, error))
    return FALSE;
  *count = (guint) value;
  return TRUE;
}

static gboolean
read_list(const DdeSetup *setup, const char *text, gboolean whole, double *values, guint *count,
          GError **error)
{
  g_auto(GStrv) items = base_split_list(text);

  for (*count = 0; items[*count] != NULL; (*count)++) {
    if (*count == STUDY_PLAN_MAX)
      return dde_refuse(error, _("A list takes at most %s values."), G_STRINGIFY(STUDY_PLAN_MAX));
    if (!read_number(setup, items[*count], whole, &values[*count], error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
read_steps(StudyPlan *plan, const DdeSetup *setup, const char *text, GError **error)
{
  double values[STUDY_PLAN_MAX] = {0};

  if (!read_list(setup, text, TRUE, values, &plan->n_steps, error))
    return FALSE;
  for (guint i = 0; i < plan->n_steps; i++)
    plan->steps[i] = (guint) values[i];
  return TRUE;
}

static gboolean
read_method(StudyPlan *plan, const char *text, GError **error)
{
  if (!solve_method_from_name(text, &plan->method) ||
      (plan->method != SOLVE_METHOD_SAM && plan->method != SOLVE_METHOD_SAM_FORWARD &&
       plan->method != SOLVE_METHOD_SAM4))
    return dde_refuse(error, _("The method is sam, sam-forward or sam4, not “%s”."), text);
  plan->oscillatory = plan->method == SOLVE_METHOD_SAM4;
  return TRUE;
}

gboolean
study_plan_read_table(const char *text, guint *table, GError **error)
{
  guint64 number;

  if (g_ascii_string_to_unsigned(text, 10, STUDY_PAPER_FIRST, STUDY_PAPER_LAST, &number, NULL)) {
    *table = (guint) number;
    return TRUE;
  }
  return dde_refuse(
      error, _("The paper’s error tables are numbered from 2 to 7, and “%s” is none of them."),
      text);
}

static gboolean
read_option(StudyPlan *plan, const DdeSetup *setup, const char *key, const char *text,
            GError **error)
{
  if (g_str_equal(key, DDE_OPTION_ACCURACY_METHOD))
    return read_method(plan, text, error);
  if (g_str_equal(key, DDE_OPTION_ACCURACY_OMEGA))
    return read_list(setup, text, FALSE, plan->omegas, &plan->n_omegas, error);
  if (g_str_equal(key, DDE_OPTION_ACCURACY_STEPS))
    return read_steps(plan, setup, text, error);
  if (g_str_equal(key, DDE_OPTION_ACCURACY_MICRO_PER_STEP))
    return read_count(setup, text, &plan->micro_per_step, error);
  if (g_str_equal(key, DDE_OPTION_ACCURACY_MICRO))
    return read_count(setup, text, &plan->micro, error);
  if (g_str_equal(key, DDE_OPTION_ACCURACY_TABLE))
    return study_plan_read_table(text, &plan->table, error);
  if (g_str_equal(key, DDE_OPTION_ACCURACY_AGAINST)) {
    plan->oscillatory = g_str_equal(text, "direct");
    return plan->oscillatory || g_str_equal(text, "averaged") ||
           dde_refuse(error, _("The reference is averaged or direct, not “%s”."), text);
  }
  if (g_str_equal(key, DDE_OPTION_ACCURACY_VIEW)) {
    plan->cost = g_str_equal(text, "cost");
    return plan->cost || g_str_equal(text, "steps") ||
           dde_refuse(error, _("The view is steps or cost, not “%s”."), text);
  }

  const int variable = dde_model_need_variable(setup->model, text, error);
  plan->variable = (guint) MAX(variable, 0);
  return variable >= 0;
}

gboolean
study_plan_check(const DdeSetup *setup, const char *key, const char *text, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  StudyPlan plan = {0};

  return read_option(&plan, setup, key, valid, error);
}

static double
omega_with(const DdeSetup *setup, guint param, double value)
{
  const DdeModel *model = setup->model;
  g_autofree double *values = g_memdup2(setup->values, model->n_params * sizeof(double));

  values[param] = value;
  return dde_graph_eval(model->graph, model->fast, &(DdePoint){.params = values});
}

static void
choose_omegas(StudyPlan *plan, const SolveProblem *problem)
{
  const DdeModel *model = problem->setup->model;
  const int param = model->fast_param;

  plan->n_omegas = 1;
  plan->omegas[0] = problem->omega;
  if (param < 0)
    return;

  /* Two periods to a delay at least, and not far below the frequency that the model is made for. */
  const double resonant = 2 * G_PI / problem->tau;
  const double usual = omega_with(problem->setup, param, model->params[param].value);
  const double least = 0.999 * fmax(2 * resonant, isfinite(usual) ? usual / 2 : 0);
  const double base = plan->oscillatory ? resonant : problem->omega;
  const double first = base * exp2(ceil(log2(least / base)));

  plan->n_omegas = problem->n_delays > 0 ? 7 : 5;
  for (guint i = 0; i < plan->n_omegas; i++)
    plan->omegas[i] = ldexp(first, (int) i);
}

static void
choose_steps(StudyPlan *plan, const SolveProblem *problem)
{
  double periods = 1;

  for (guint i = 0; i < plan->n_omegas; i++)
    periods = fmax(periods, problem->tau * plan->omegas[i] / (2 * G_PI) * (1 + 1e-12));

  /* Without a delay, N counts the steps of the whole run. */
  const int last = (int) fmin(log2(periods), problem->n_delays > 0 ? 7 : 10);
  /* Far below the N that a model is written for, SAM is unstable. */
  const int coarsest = (int) log2(MAX(problem->setup->model->steps / 4, 1));
  const int first = problem->n_delays > 0 ? MIN(coarsest, last - 3) : last - 5;

  for (int power = MAX(first, 0); power <= last; power++)
    plan->steps[plan->n_steps++] = 1U << power;
}

gboolean
study_plan_load(StudyPlan *plan, const DdeSetup *setup, GError **error)
{
  /* The method comes first, as it sets the default reference. */
  static const char *const keys[] = {
      DDE_OPTION_ACCURACY_METHOD, DDE_OPTION_ACCURACY_AGAINST, DDE_OPTION_ACCURACY_OMEGA,
      DDE_OPTION_ACCURACY_STEPS,  DDE_OPTION_ACCURACY_MICRO,   DDE_OPTION_ACCURACY_MICRO_PER_STEP,
      DDE_OPTION_ACCURACY_VIEW,   DDE_OPTION_ACCURACY_TABLE,
  };
  const char *variable = dde_setup_option(setup, DDE_OPTION_ACCURACY_VARIABLE);

  *plan = (StudyPlan){.method = SOLVE_METHOD_SAM, .micro_per_step = 2};
  /* An edit of the model may have removed the variable. */
  if (variable != NULL)
    read_option(plan, setup, DDE_OPTION_ACCURACY_VARIABLE, variable, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
    const char *text = dde_setup_option(setup, keys[i]);

    if (text != NULL && !read_option(plan, setup, keys[i], text, error)) {
      g_prefix_error(error, "%s: ", keys[i]);
      return FALSE;
    }
  }

  /* The setup's own Ω is no part of a table that lists its frequencies. */
  g_autoptr(DdeSetup) first =
      plan->n_omegas > 0 ? study_setup_at_omega(setup, plan->omegas[0], NULL) : NULL;
  g_autoptr(SolveProblem) problem = solve_problem_new(first ? first : setup, error);
  if (problem == NULL || !solve_problem_check_averageable(problem, error))
    return FALSE;
  if (plan->n_omegas == 0)
    choose_omegas(plan, problem);
  if (plan->n_steps == 0)
    choose_steps(plan, problem);
  return TRUE;
}

static DdeSetup *
with_list(const DdeSetup *setup, const char *key, const double *values, guint count)
{
  g_autoptr(GString) text = g_string_new(NULL);
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  if (dde_setup_option(setup, key) != NULL)
    return dde_setup_ref(setup);
  for (guint i = 0; i < count; i++)
    g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", base_format_number(buffer, values[i]));
  return dde_setup_with_option(setup, key, text->str);
}

DdeSetup *
study_plan_pin(const StudyPlan *plan, const DdeSetup *setup)
{
  g_autoptr(DdeSetup) columns =
      with_list(setup, DDE_OPTION_ACCURACY_OMEGA, plan->omegas, plan->n_omegas);
  double steps[STUDY_PLAN_MAX] = {0};

  for (guint i = 0; i < plan->n_steps; i++)
    steps[i] = plan->steps[i];
  return with_list(columns, DDE_OPTION_ACCURACY_STEPS, steps, plan->n_steps);
}

gboolean
study_plan_equal(const StudyPlan *a, const StudyPlan *b)
{
  if (a->method != b->method || a->oscillatory != b->oscillatory || a->cost != b->cost ||
      a->variable != b->variable || a->micro_per_step != b->micro_per_step ||
      a->micro != b->micro || a->table != b->table || a->n_omegas != b->n_omegas ||
      a->n_steps != b->n_steps)
    return FALSE;
  for (guint i = 0; i < a->n_omegas; i++)
    if (!(fabs(a->omegas[i] - b->omegas[i]) <= 1e-14 * a->omegas[i]))
      return FALSE;
  return memcmp(a->steps, b->steps, a->n_steps * sizeof *a->steps) == 0;
}

guint
study_plan_micro(const StudyPlan *plan, guint steps)
{
  return plan->micro > 0 ? plan->micro
                         : (guint) MIN((guint64) plan->micro_per_step * steps, G_MAXINT);
}

/* Secant steps on log Ω against the logarithm of the parameter's size: one is enough for a power,
 * such as 2πf or 1/ε. Gives NaN on failure. */
static double
find_value(const DdeSetup *setup, guint param, double omega)
{
  const double now = setup->values[param];
  double before = now != 0 ? now : 1, value = 2 * before;
  double miss_before = log(omega_with(setup, param, before) / omega);

  if (omega_with(setup, param, omega) == omega)
    return omega;
  if (!isfinite(miss_before)) {
    before = setup->model->params[param].value;
    value = 2 * before;
    miss_before = log(omega_with(setup, param, before) / omega);
  }
  for (int i = 0; i < MAX_ITERATIONS && isfinite(value); i++) {
    const double miss = log(omega_with(setup, param, value) / omega);
    const double step = -miss * log(value / before) / (miss - miss_before);

    if (fabs(miss) <= 4e-15)
      return value;
    if (!isfinite(miss)) {
      value = copysign(sqrt(value * before), before);
      continue;
    }
    before = value;
    miss_before = miss;
    value *= exp(step);
  }
  return NAN;
}

DdeSetup *
study_setup_at_omega(const DdeSetup *setup, double omega, GError **error)
{
  const DdeModel *model = setup->model;
  const int param = model->fast_param;

  if (param < 0) {
    const DdePoint point = {.params = setup->values};

    if (model->fast != DDE_NONE &&
        fabs(dde_graph_eval(model->graph, model->fast, &point) - omega) <= 1e-12 * omega)
      return dde_setup_ref(setup);
    g_set_error_literal(error, SOLVE_ERROR, SOLVE_ERROR_NOT_APPLICABLE,
                        _("No parameter sets the fast frequency, so Ω cannot be varied."));
    return NULL;
  }

  const double value = find_value(setup, param, omega);
  if (isfinite(value))
    return dde_setup_with_value(setup, param, value);
  g_set_error(error, SOLVE_ERROR, SOLVE_ERROR_VALUES,
              _("No value of %s was found that gives this frequency."), model->params[param].label);
  return NULL;
}

char *
study_format_omega(double omega)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  const double turns = round(64 * omega / G_PI) / 64;
  const gboolean of_pi = turns < 1e5 && fabs(omega - turns * G_PI) <= 1e-14 * omega;
  const double value = of_pi ? turns : omega;

  g_ascii_formatd(digits, sizeof digits, value >= 1e4 && value < 1e7 ? "%.0f" : "%.5g", value);

  g_auto(GStrv) parts = g_strsplit(digits, "e", 2);
  if (parts[1] != NULL)
    return g_strdup_printf("%se%d", parts[0], (int) g_ascii_strtoll(parts[1], NULL, 10));
  return g_strconcat(of_pi && turns == 1 ? "" : digits, of_pi ? "π" : "", NULL);
}
