#include "figure/stability/figure-stability-private.h"

#include <math.h>

static const FigureSteadyView *const views[STUDY_N_STABILITY_VIEWS] = {
    [STUDY_STABILITY_STATES] = &figure_states_view,
    [STUDY_STABILITY_BRANCHES] = &figure_branches_view,
    [STUDY_STABILITY_POTENTIAL] = &figure_potential_view,
};

guint
figure_stability_variable(const DdeSetup *setup)
{
  const char *name = dde_setup_option(setup, DDE_OPTION_STABILITY_VARIABLE);

  return name ? (guint) MAX(dde_model_find_variable(setup->model, name), 0) : 0;
}

static FigureSteady *
steady_new(const StudyStability *stability, const DdeSetup *current)
{
  const DdeSetup *setup =
      current && study_stability_same(current, stability->setup) ? current : stability->setup;
  const FigureSteady self = {study_stability_ref(stability), dde_setup_ref(setup),
                             figure_stability_variable(setup)};

  return g_memdup2(&self, sizeof self);
}

static void
steady_free(gpointer data)
{
  FigureSteady *self = data;

  study_stability_unref((StudyStability *) self->stability);
  dde_setup_unref((DdeSetup *) self->setup);
  g_free(self);
}

double
figure_steady_distance(const PlotPanel *panel, PlotPoint a, PlotPoint b)
{
  const PlotPoint p = plot_panel_to_pixel(panel, a), q = plot_panel_to_pixel(panel, b);

  return fmin(hypot(p.x - q.x, p.y - q.y), INFINITY);
}

void
figure_steady_read(PlotReadout *readout, const PlotPen *pen, const char *label, double value)
{
  g_autofree char *number = plot_markup_number(value, 7);

  plot_readout_add(readout, pen, label, number);
}

static void
probe(const PlotPanel *panel, PlotPoint at, PlotReadout *readout, gconstpointer data)
{
  const FigureSteady *self = data;

  views[self->stability->view]->probe(self, panel, at, readout);
}

static void
build(gconstpointer data, Plot *plot)
{
  const FigureSteady *self = data;
  const StudyStability *stability = self->stability;
  const char *skip[] = {
      stability->axis.values ? self->setup->model->params[stability->axis.param].name : NULL, NULL};
  g_autofree char *caption = figure_caption(self->setup, skip);
  g_autofree char *verdict = study_stability_verdict(stability);

  plot_set_caption(plot, caption);
  plot_set_summary(plot, verdict);
  plot_set_probe(plot, probe, steady_new(stability, self->setup), steady_free);
  if (stability->states->len + stability->branches->len + stability->potential.count > 0) {
    views[stability->view]->build(self, plot);
    return;
  }

  g_autofree char *message = g_markup_escape_text(verdict, -1);
  const PlotAxisSpec bare = {
      .range = {0, 1}, .n_ticks = 1, .ticks = &(double){0}, .tick_labels = (const char *[]){""}};
  plot_panel_set_message(
      plot_add_panel(plot, 0, 0, plot_add_axis(plot, &bare), plot_add_axis(plot, &bare)), message);
  plot_lay_out(plot);
}

static void
write_csv(gconstpointer data, const PlotView *view, GString *csv)
{
  study_stability_write_csv(((const FigureSteady *) data)->stability, csv);
}

static DdeSetup *
save(gconstpointer data, const PlotView *view)
{
  const FigureSteady *self = data;
  g_autoptr(DdeSetup) setup =
      dde_setup_with_option(self->setup, DDE_OPTION_VIEW_PAGE, FIGURE_STABILITY_PAGE);

  return figure_view_save(view, setup, FIGURE_STABILITY_OPTIONS);
}

Figure *
figure_stability_new(const StudyStability *stability, const DdeSetup *current)
{
  static const FigureClass klass = {build, write_csv, save, steady_free};

  return figure_new(&klass, steady_new(stability, current));
}

const StudyState *
figure_stability_state_at(const StudyStability *stability, const DdeSetup *current,
                          const Plot *plot, PlotPoint pixel)
{
  const FigureSteady self = {stability, current, figure_stability_variable(current)};
  const PlotPanel *panel = plot_panel_at(plot, pixel);

  return panel ? views[stability->view]->pick(&self, panel, plot_panel_to_data(panel, pixel))
               : NULL;
}
