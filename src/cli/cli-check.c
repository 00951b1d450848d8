#include <glib/gi18n.h>

#include "base/base-number.h"
#include "cli/cli-commands.h"
#include "cli/cli-common.h"
#include "solve/problem/solve-hypotheses.h"

static void add_line(GString *text, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void
add_line(GString *text, const char *format, ...)
{
  va_list args;

  va_start(args, format);
  g_string_append_vprintf(text, format, args);
  va_end(args);
  g_string_append_c(text, '\n');
}

static void
add_item(GString *list, const char *name, const double *value)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append_printf(list, "%s%s%s%s", list->len > 0 ? ", " : "", name ? name : "",
                         name && value ? " = " : "",
                         value ? base_format_number(buffer, *value) : "");
}

static void
describe_model(GString *text, const SolveProblem *problem)
{
  const DdeModel *model = problem->setup->model;
  g_autoptr(GString) variables = g_string_new(NULL);
  g_autoptr(GString) params = g_string_new(NULL);
  g_autoptr(GString) delays = g_string_new(NULL);

  g_autoptr(GString) outputs = g_string_new(NULL);

  for (guint i = 0; i < model->n_columns; i++)
    add_item(i < model->n_variables ? variables : outputs, model->variables[i].name, NULL);
  for (guint i = 0; i < model->n_params; i++)
    add_item(params, model->params[i].name, &problem->setup->values[i]);
  for (guint k = 0; k < problem->n_delays; k++)
    add_item(delays, NULL, &problem->delays[k]);
  for (guint i = 0, uses = 0; i < model->n_variables && !(uses & DDE_USES_LOOKUP); i++) {
    uses = dde_graph_node(model->graph, model->variables[i].rhs)->uses;
    if (uses & DDE_USES_LOOKUP)
      add_item(delays, _("varying, distributed or of a derivative"), NULL);
  }

  add_line(text, "%s", model->title);
  if (model->about)
    add_line(text, "%s", model->about);
  g_string_append_c(text, '\n');
  add_line(text, _("Variables: %s"), variables->str);
  if (outputs->len > 0)
    add_line(text, _("Outputs: %s"), outputs->str);
  add_line(text, _("Parameters: %s"), params->len > 0 ? params->str : _("none"));
  add_line(text, _("Delays: %s"), delays->len > 0 ? delays->str : _("none"));
  if (model->n_events > 0)
    add_line(text, _("Events: %u"), model->n_events);
  add_line(text, _("End time: %g"), problem->until);
}

static void
describe_averaging(GString *text, const SolveProblem *problem)
{
  static const char *const forcings[] = {
      [SOLVE_FORCING_WEAK] = N_("The forcing does not grow with Ω."),
      [SOLVE_FORCING_STRONG] = N_("The forcing is strong: an added term grows with Ω."),
      [SOLVE_FORCING_COUPLED] =
          N_("The forcing is strong: it grows with Ω, and is not just an added term."),
      [SOLVE_FORCING_STRONGER] = N_("The forcing is very strong: it grows faster than Ω."),
  };
  const SolveHypotheses hypotheses = solve_hypotheses(problem, FALSE);
  const double H = problem->tau / problem->steps;

  add_line(text, _("Fast forcing: Ω = %g, T = %g, τ/T = %.10g"), problem->omega, problem->period,
           problem->tau / problem->period);
  add_line(text, "SAM: N = %u, ν = %u, H = %g, H/T = %.4g\n", problem->steps,
           solve_problem_micro(problem, problem->steps), H, H / problem->period);

  add_line(text, "%s", _(forcings[problem->forcing]));
  add_line(text, hypotheses.h1 ? _("(H1) holds. %s") : _("(H1) fails. %s"), hypotheses.h1_text);
  add_line(text, hypotheses.h2 ? _("(H2) holds. %s") : _("(H2) fails. %s"), hypotheses.h2_text);
  add_line(text, _("Expected error: %s. %s"), hypotheses.order, hypotheses.order_text);
  if (!solve_theorem_applies(problem))
    add_line(text, "%s",
             _("Theorem 1 does not apply, so the averaged curve is drawn through the stroboscopic "
               "values of the true solution."));
  if (problem->max_steps == 0)
    add_line(text, "%s", _("SAM does not apply: it needs H ≥ T, and no N gives that."));
  else if (problem->steps > problem->max_steps)
    add_line(text, _("SAM needs H ≥ T. The largest valid N is %u."), problem->max_steps);
  if (hypotheses.warning)
    add_line(text, _("Warning: %s"), hypotheses.warning);
}

int
cli_check(int argc, char **argv)
{
  const CliUsage usage = {
      N_("MODEL"), N_("Read a model, and say which methods and hypotheses apply to it."), NULL};
  g_auto(CliRequest) request = {0};
  g_autoptr(GError) error = NULL;

  if (!cli_request_parse(&request, &usage, argc, argv, &error))
    return cli_fail(error);

  g_autoptr(SolveProblem) problem = solve_problem_new(request.setup, &error);
  if (problem == NULL)
    return cli_fail(error);

  g_autoptr(GString) text = g_string_new(NULL);
  describe_model(text, problem);
  if (problem->not_periodic)
    add_line(text, _("\nOnly the methods direct and auto apply. %s"), problem->not_periodic);
  else if (problem->not_averageable)
    add_line(text, _("\nOnly the methods direct, twoscale, auto and mean apply. %s"),
             problem->not_averageable);
  else
    describe_averaging(text, problem);
  return cli_write_text(request.output, text->str, &error) ? CLI_EXIT_DONE : cli_fail(error);
}
