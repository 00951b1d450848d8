/* The same sweep at pinned values, drawn as a ghost. */
#include <glib/gi18n.h>

#include "figure/sweep/figure-sweep-private.h"
#include "study/trajectory/study-pins.h"

#define MOST_DIFFERENCES 3

gboolean
figure_sweep_takes_pins(const StudySweep *sweep)
{
  return !figure_sweep_is_map(sweep) || sweep->measure->exponent;
}

GPtrArray *
figure_sweep_list_pins(const StudySweep *sweep)
{
  GPtrArray *sweeps = g_ptr_array_new_with_free_func((GDestroyNotify) study_sweep_unref);

  for (guint i = 0; i < study_pins_count(sweep->setup) && figure_sweep_takes_pins(sweep); i++) {
    g_autoptr(DdeSetup) pinned = study_pins_load(sweep->setup, i);

    /* A pin has its own value of every parameter. */
    dde_setup_put_option(&pinned, DDE_OPTION_SWEEP_SET, NULL);

    StudySweep *ghost = study_sweep_new(pinned, NULL);
    if (ghost)
      g_ptr_array_add(sweeps, ghost);
  }
  return sweeps;
}

GPtrArray *
figure_sweep_solve_pins(const StudySweep *sweep, const StudySweepOptions *options)
{
  g_autoptr(GPtrArray) sweeps = figure_sweep_list_pins(sweep);
  GPtrArray *results = g_ptr_array_new_with_free_func((GDestroyNotify) study_sweep_result_unref);

  for (guint i = 0; i < sweeps->len; i++) {
    StudySweepResult *result = study_sweep_run(sweeps->pdata[i], options, NULL);

    if (result)
      g_ptr_array_add(results, result);
  }
  return results;
}

gboolean
figure_sweep_ghost_fits(const StudySweep *sweep, const StudySweep *ghost)
{
  return g_str_equal(sweep->base->model->text, ghost->base->model->text) &&
         sweep->measure == ghost->measure && sweep->variable == ghost->variable &&
         sweep->n_sheets == ghost->n_sheets && sweep->n_axes == ghost->n_axes &&
         sweep->axes[0].param == ghost->axes[0].param &&
         sweep->axes[sweep->n_axes - 1].param == ghost->axes[sweep->n_axes - 1].param;
}

/* A ghost has the colour that it has on the trajectory page. In a family the colours are taken, so
 * there the ghosts differ in strength. */
PlotPen
figure_sweep_ghost_pen(const StudySweep *sweep, guint ghost, guint sheet)
{
  static const PlotInk inks[] = {PLOT_INK_PURPLE, PLOT_INK_GREEN, PLOT_INK_ORANGE, PLOT_INK_INDIGO};
  static const double strengths[] = {0.35, 0.2, 0.5, 0.12};
  PlotPen pen = figure_sweep_pen(sweep, sheet);

  pen.key = FIGURE_SWEEP_KEY_GHOSTS;
  pen.width = 1.5;
  if (figure_sweep_is_map(sweep)) {
    pen.ink = inks[ghost % G_N_ELEMENTS(inks)];
    pen.dash = PLOT_DASH_DASHED;
  } else if (sweep->family.count > 0) {
    pen.opacity = strengths[ghost % G_N_ELEMENTS(strengths)];
  } else {
    pen.ink = inks[ghost % G_N_ELEMENTS(inks)];
    pen.opacity = 0.6;
  }
  return pen;
}

/* The values in which a ghost differs from the sweep; NULL if there are none. */
static char *
describe_ghost(const StudySweep *sweep, const StudySweep *ghost)
{
  const DdeModel *model = sweep->base->model;
  GString *text = g_string_new(NULL);
  guint found = 0;

  for (guint i = 0; i < model->n_params && found <= MOST_DIFFERENCES; i++) {
    if (study_sweep_varies(sweep, i) || sweep->base->values[i] == ghost->base->values[i])
      continue;

    g_autofree char *item =
        figure_markup_assignment(model->params[i].label, ghost->base->values[i]);
    g_string_append(text, found > 0 ? ", " : "");
    g_string_append(text, found++ < MOST_DIFFERENCES ? item : "…");
  }
  return g_string_free(text, found == 0);
}

void
figure_sweep_add_ghost_legend(const FigureSweepScene *scene, Plot *plot)
{
  const StudySweep *sweep = scene->result->sweep;

  for (guint i = 0; i < scene->ghosts->len; i++) {
    const StudySweepResult *ghost = scene->ghosts->pdata[i];
    g_autofree char *detail = describe_ghost(sweep, ghost->sweep);
    PlotPen pen = figure_sweep_ghost_pen(sweep, i, 0);

    if (sweep->family.count > 0 && !figure_sweep_is_map(sweep))
      pen.ink = PLOT_INK_TEXT;
    plot_add_legend(plot,
                    &(PlotLegendSpec){sweep->measure->orbit ? PLOT_SWATCH_MARKER : PLOT_SWATCH_LINE,
                                      pen, _("Pinned"), detail, FALSE});
  }
}
