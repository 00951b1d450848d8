/* The two formulas of a step with their numbers put in, and why they differ at n = 0 and n = N. */
#include "figure/step/figure-step-private.h"

#include <glib/gi18n.h>
#include <math.h>

#define DIGITS 4
#define MOST_DIGITS 15
#define NOISE 1e-15

/* Enough digits of @a and @b that their difference can be checked by hand. */
static int
digits_to_tell(double a, double b)
{
  const double lost = log10(fmax(fabs(a), fabs(b)) / fabs(a - b));

  return isfinite(lost) ? (int) CLAMP(DIGITS + floor(lost), DIGITS, MOST_DIGITS) : DIGITS;
}

/* @value, or 0 where it is only the rounding error of a micro-solution that swings far wider. */
static double
denoise(const FigureStep *self, double value)
{
  double size = 0;

  for (int k = 0; k <= (int) self->step->micro; k++)
    size = fmax(size, fabs(figure_step_node(self, self->step->u, k)));
  return fabs(value) < NOISE * size ? 0 : value;
}

static double
node_value(const FigureStep *self, int k)
{
  return denoise(self, figure_step_node(self, self->step->u, k));
}

/* @slope comes from a difference over a period. */
static double
slope_value(const FigureStep *self, double slope)
{
  return denoise(self, slope * self->problem->period) == 0 ? 0 : slope;
}

/* A number that follows an operator. */
static char *
operand(double value, int digits)
{
  g_autofree char *number = plot_markup_number(value, digits);

  return g_strdup_printf(value < 0 ? "(%s)" : "%s", number);
}

static char *
slope_formula(const FigureStep *self)
{
  const SolveSamStep *step = self->step;
  const int nu = (int) step->micro, first = step->central ? -nu : 0;
  const double to = node_value(self, nu);
  const double from = node_value(self, first);
  const int digits = digits_to_tell(from, to);
  g_autofree char *F = figure_step_symbol("F", step->n);
  g_autofree char *minuend = plot_markup_number(to, digits);
  g_autofree char *subtrahend = operand(from, digits);
  g_autofree char *width = plot_markup_number((1 + step->central) * self->problem->period, DIGITS);
  g_autofree char *slope =
      plot_markup_number(slope_value(self, step->slope[self->variable]), DIGITS);

  return g_strdup_printf("%s<m> = (<v>u</v><sub>%d</sub> − <v>u</v><sub>%s%d</sub>) / %s<v>T</v> = "
                         "(%s − %s) / %s = <b>%s</b></m>",
                         F, nu, first < 0 ? "−" : "", -first, step->central ? "2" : "", minuend,
                         subtrahend, width, slope);
}

static char *
macro_formula(const FigureStep *self)
{
  const SolveSamStep *step = self->step;
  const double now = node_value(self, 0), next = denoise(self, step->next[self->variable]);
  const int digits = MIN(digits_to_tell(now, next), DIGITS + 2);
  g_autofree char *X_next = figure_step_symbol("X", step->n + 1);
  g_autofree char *X = figure_step_symbol("X", step->n);
  g_autofree char *F = figure_step_symbol("F", step->n);
  g_autofree char *start = plot_markup_number(now, digits);
  g_autofree char *H = plot_markup_number(step->H, DIGITS);
  g_autofree char *slope = operand(slope_value(self, step->slope[self->variable]), DIGITS);
  g_autofree char *result = plot_markup_number(next, digits);

  if (step->euler)
    return g_strdup_printf("<m>%s = %s + <v>H</v> %s = %s + %s · %s = <b>%s</b></m>", X_next, X, F,
                           start, H, slope, result);

  g_autofree char *F_before = figure_step_symbol("F", step->n - 1);
  g_autofree char *before =
      operand(slope_value(self, step->previous_slope[self->variable]), DIGITS);
  return g_strdup_printf("<m>%s = %s + <v>H</v> (3%s − %s) / 2 = %s + %s (3 · %s − %s) / 2 = "
                         "<b>%s</b></m>",
                         X_next, X, F, F_before, start, H, slope, before, result);
}

/* Why this step does not follow the usual rule; NULL when it does. */
static char *
explain_rule(const FigureStep *self)
{
  const SolveSamStep *step = self->step;

  if (!step->euler)
    return NULL;
  if (step->n == 0 && self->problem->n_delays == 0)
    return g_strdup(_("Nothing comes before the first step: a forward difference, then Euler."));
  if (step->n == 0)
    return g_strdup(_("The history does not obey the equation, and there is no earlier slope: a "
                      "forward difference, then Euler."));
  if (!step->backward)
    /* Translators: keep the tags. */
    return g_strdup(_("The slope of <v>X</v> may jump at <v>τ</v>, so the one before it is of no "
                      "use: an Euler step."));

  const double change = node_value(self, 0) - node_value(self, -(int) step->micro);
  g_autofree char *left = plot_markup_number(slope_value(self, change / self->problem->period), 3);
  g_autofree char *right = plot_markup_number(slope_value(self, step->slope[self->variable]), 3);
  /* Translators: each %s is a number. Keep the tags. */
  return g_strdup_printf(_("The slope is %s before <v>τ</v> and %s after. They must not be mixed: "
                           "a forward difference, then Euler."),
                         left, right);
}

static void
set_summary(const FigureStep *self, Plot *plot, const char *reason)
{
  const SolveSamStep *step = self->step;
  const DdeModel *model = self->problem->setup->model;
  g_autofree char *name = plot_markup_name(model->variables[self->variable].label);
  g_autofree char *n = g_strdup_printf("%" G_GSIZE_FORMAT, step->n);
  g_autofree char *t = plot_markup_number(step->t, 6);
  g_autofree char *now = plot_markup_number(node_value(self, 0), DIGITS);
  g_autofree char *slope =
      plot_markup_number(slope_value(self, step->slope[self->variable]), DIGITS);
  g_autofree char *next = plot_markup_number(denoise(self, step->next[self->variable]), DIGITS);
  /* Translators: for a screen reader. The step's number, its time, a variable's name, and three
   * numbers. */
  g_autofree char *sentence = g_strdup_printf(
      _("Step %s of SAM, at t = %s: %s is %s, the micro-solution gives the slope %s, and the macro "
        "step leads to %s."),
      n, t, name, now, slope, next);
  g_autofree char *markup = g_strjoin(" ", sentence, reason, NULL);
  g_autofree char *summary = plot_markup_to_text(markup);

  plot_set_summary(plot, summary);
}

void
figure_step_add_formulas(const FigureStep *self, Plot *plot)
{
  g_autofree char *slope = slope_formula(self);
  g_autofree char *macro = macro_formula(self);
  g_autofree char *reason = explain_rule(self);

  plot_add_footer(plot, &(PlotPen){.ink = FIGURE_STEP_INK_SLOPE}, slope);
  plot_add_footer(plot, &(PlotPen){.ink = FIGURE_STEP_INK_MACRO}, macro);
  if (reason)
    plot_add_footer(plot, &(PlotPen){.ink = PLOT_INK_TEXT}, reason);
  set_summary(self, plot, reason);
}
