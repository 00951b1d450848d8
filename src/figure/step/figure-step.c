#include "figure/step/figure-step-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/base-number.h"
#include "base/base-text.h"

gsize
figure_step_count(const SolveCurve *sam)
{
  if (!sam)
    return 0;
  /* A run shorter than H still takes its one step. */
  return MAX(solve_curve_n_nodes(sam), sam->stop == SOLVE_STOP_DONE ? 2 : 1) - 1;
}

gsize
figure_step_load_n(const DdeSetup *setup, const SolveCurve *sam)
{
  const char *text = dde_setup_option(setup, DDE_OPTION_STEP_N);
  const gsize count = figure_step_count(sam);
  guint64 n = 0;

  if (count == 0)
    return 0;
  if (!text || !g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT64, &n, NULL))
    n = 2 + (sam->problem->n_delays > 0 ? sam->steps : 0);
  return MIN(n, count - 1);
}

guint
figure_step_load_variable(const DdeSetup *setup)
{
  const char *name = dde_setup_option(setup, DDE_OPTION_STEP_VARIABLE);
  const int found = name ? dde_model_find_variable(setup->model, name) : 0;

  return MAX(found, 0);
}

double
figure_step_node(const FigureStep *self, const double *window, int k)
{
  return window[(gsize) ((int) self->step->micro + k) * self->problem->dimension + self->variable];
}

char *
figure_step_symbol(const char *letter, gsize index)
{
  return g_strdup_printf("<m><v>%s</v><sub>%" G_GSIZE_FORMAT "</sub></m>", letter, index);
}

static void
build(gconstpointer data, Plot *plot)
{
  const FigureStep *self = data;
  g_autofree char *values = figure_caption(self->problem->setup, NULL);
  g_autofree char *steps = figure_markup_assignment("N", self->step->steps);
  g_autofree char *micro = figure_markup_assignment("ν", self->step->micro);
  g_autofree char *caption = g_strjoin(", ", values, steps, micro, NULL);

  plot_set_caption(plot, caption);
  figure_step_add_panels(self, plot);
  figure_step_add_formulas(self, plot);
  plot_lay_out(plot);
}

static void
append_cells(GString *csv, const double *values, guint count)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  for (guint i = 0; i < count; i++)
    g_string_append_printf(csv, ",%s", isnan(values[i]) ? "" : base_format_number(text, values[i]));
}

/* A row for each node of the micro-solution, with the delayed values that fed it. */
static void
write_csv(gconstpointer data, const PlotView *view, GString *csv)
{
  const FigureStep *self = data;
  const SolveSamStep *step = self->step;
  const DdeModel *model = self->problem->setup->model;
  const guint dimension = model->n_variables;
  const guint delayed = self->problem->n_delays > 0 ? dimension : 0;
  const int nu = (int) step->micro;

  g_string_append(csv, "k,t");
  for (guint i = 0; i < dimension; i++)
    g_string_append_printf(csv, ",%s", model->variables[i].name);
  for (guint i = 0; i < delayed; i++)
    g_string_append_printf(csv, ",%s(t-tau)", model->variables[i].name);
  base_csv_end_header(csv);

  for (int k = -nu; k <= nu; k++) {
    const double t = step->t + k * self->problem->period / nu;
    const gsize row = (gsize) (nu + k) * dimension;

    g_string_append_printf(csv, "%d", k);
    append_cells(csv, &t, 1);
    append_cells(csv, step->u + row, dimension);
    append_cells(csv, step->v + row, delayed);
    g_string_append_c(csv, '\n');
  }
}

static DdeSetup *
save(gconstpointer data, const PlotView *view)
{
  const FigureStep *self = data;
  const DdeSetup *setup = self->problem->setup;
  const char *name = self->variable > 0 ? setup->model->variables[self->variable].name : NULL;
  g_autofree char *n = g_strdup_printf("%" G_GSIZE_FORMAT, self->step->n);
  g_autoptr(DdeSetup) paged = dde_setup_with_option(setup, DDE_OPTION_VIEW_PAGE, FIGURE_STEP_PAGE);
  g_autoptr(DdeSetup) stepped = dde_setup_with_option(paged, DDE_OPTION_STEP_N, n);

  return dde_setup_with_option(stepped, DDE_OPTION_STEP_VARIABLE, name);
}

static void
step_free(gpointer data)
{
  FigureStep *self = data;

  solve_sam_step_free(self->step);
  study_run_unref(self->run);
  g_free(self);
}

static const char *
explain_absence(const StudyRun *run)
{
  if (run->problem->not_averageable)
    return run->problem->not_averageable;
  return run->traces[STUDY_CURVE_SAM].note ? run->traces[STUDY_CURVE_SAM].note
                                           : _("SAM has taken no step.");
}

Figure *
figure_step_new(const StudyRun *run, gsize n, guint variable, const SolveMonitor *monitor,
                GError **error)
{
  static const FigureClass klass = {build, write_csv, save, step_free};
  const SolveCurve *sam = run->traces[STUDY_CURVE_SAM].curve;

  if (figure_step_count(sam) == 0) {
    g_set_error_literal(error, SOLVE_ERROR, SOLVE_ERROR_NOT_APPLICABLE, explain_absence(run));
    return NULL;
  }
  g_return_val_if_fail(n < figure_step_count(sam) && variable < run->problem->dimension, NULL);

  const SolveOptions options = {
      .steps = sam->steps, .micro = sam->micro, .monitor = monitor ? *monitor : (SolveMonitor){0}};
  SolveSamStep *step = solve_sam_step(run->problem, sam->method, &options, n, error);
  if (!step)
    return NULL;

  const FigureStep self = {study_run_ref(run), run->problem, sam, step, variable};
  return figure_new(&klass, g_memdup2(&self, sizeof self));
}
