/* The potential over its force, averaged and unforced, with the steady states on them. */
#include <glib/gi18n.h>
#include <math.h>

#include "figure/stability/figure-stability-private.h"

enum {
  PANEL_POTENTIAL,
  PANEL_FORCE,
  N_PANELS
};

static const PlotPen pens[STUDY_N_FORCES] = {
    [STUDY_FORCE_AVERAGED] = {"averaged", PLOT_INK_BLUE, .width = 2.2},
    [STUDY_FORCE_UNFORCED] = {"unforced", PLOT_INK_MUTED, .dash = PLOT_DASH_DASHED},
};

static const char *
name_of(StudyForce which)
{
  return which == STUDY_FORCE_AVERAGED ? _("averaged") : _("unforced");
}

static const double *
heights_of(const StudyPotential *potential, guint panel, StudyForce which)
{
  return (panel == PANEL_POTENTIAL ? potential->potential : potential->force)[which];
}

static double
height_at(const StudyPotential *potential, const double *heights, double x)
{
  const double place = (x - potential->x[0]) / (potential->x[1] - potential->x[0]);

  if (!(place >= 0 && place < potential->count - 1))
    return NAN;

  const guint k = (guint) place;
  return heights[k] + (place - k) * (heights[k + 1] - heights[k]);
}

static PlotPen
state_pen(double growth)
{
  return (PlotPen){.ink = growth <= 0 ? FIGURE_STABLE_INK : FIGURE_UNSTABLE_INK,
                   .size = 10,
                   .hollow = !(growth <= 0)};
}

static void
draw_curves(const FigureSteady *self, PlotPanel *panel)
{
  const StudyPotential *potential = &self->stability->potential;
  const guint index = plot_panel_index(panel);
  g_autofree PlotPoint *points = g_new(PlotPoint, potential->count);

  for (StudyForce which = STUDY_N_FORCES; which-- > 0;) {
    const double *heights = heights_of(potential, index, which);

    for (guint k = 0; heights && k < potential->count; k++)
      points[k] = (PlotPoint){potential->x[k], heights[k]};
    if (heights)
      plot_add_line(panel, &pens[which], points, potential->count);
  }
  for (guint s = 0; s < self->stability->states->len; s++) {
    const StudyState *state = &g_array_index(self->stability->states, StudyState, s);
    const double x = state->means[potential->variable];
    const PlotPen pen = state_pen(state->growth);

    plot_add_markers(
        panel, &pen,
        &(PlotPoint){x,
                     height_at(potential, heights_of(potential, index, STUDY_FORCE_AVERAGED), x)},
        1);
  }
}

static PlotRange
find_range(const StudyPotential *potential, guint panel, PlotRange across)
{
  PlotRange range = panel == PANEL_FORCE ? (PlotRange){0, 0} : plot_range_empty();

  for (StudyForce which = 0; which < STUDY_N_FORCES; which++)
    for (guint k = 0; potential->force[which] && k < potential->count; k++)
      if (potential->x[k] >= across.min && potential->x[k] <= across.max)
        plot_range_add(&range, heights_of(potential, panel, which)[k]);
  return range;
}

static void
build(const FigureSteady *self, Plot *plot)
{
  const StudyPotential *potential = &self->stability->potential;
  g_autofree char *name =
      plot_markup_name(self->setup->model->variables[potential->variable].label);
  PlotAxis *x = plot_add_axis(
      plot, &(PlotAxisSpec){"position", name, .range = {potential->from, potential->to},
                            .limits = {potential->x[0], potential->x[potential->count - 1]}});

  for (guint p = 0; p < N_PANELS; p++) {
    const PlotAxisSpec spec = {
        p == PANEL_FORCE ? "force" : "potential", p == PANEL_FORCE ? _("force") : _("potential"),
        .range = find_range(potential, p, plot_axis_range(x)), .pad = 0.1, .follows = TRUE};
    PlotPanel *panel = plot_add_panel(plot, p, 0, x, plot_add_axis(plot, &spec));

    plot_panel_set_weight(panel, 1, p == PANEL_FORCE ? 1 : 1.7);
    if (p == PANEL_FORCE)
      plot_add_horizontal_rule(panel, &(PlotPen){.ink = PLOT_INK_MUTED}, 0);
    draw_curves(self, panel);
  }
  for (StudyForce which = 0; potential->force[STUDY_FORCE_UNFORCED] && which < STUDY_N_FORCES;
       which++)
    plot_add_legend(plot,
                    &(PlotLegendSpec){PLOT_SWATCH_LINE, pens[which], .label = name_of(which)});
  for (int growth = -1; growth <= 1; growth += 2)
    plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_MARKER, state_pen(growth),
                                            .label = study_growth_word(growth)});
  plot_lay_out(plot);
}

static const StudyState *
pick(const FigureSteady *self, const PlotPanel *panel, PlotPoint at)
{
  const guint variable = self->stability->potential.variable;
  const StudyState *nearest = NULL;

  for (guint s = 0; s < self->stability->states->len; s++) {
    const StudyState *state = &g_array_index(self->stability->states, StudyState, s);

    if (!nearest || fabs(state->means[variable] - at.x) < fabs(nearest->means[variable] - at.x))
      nearest = state;
  }
  return nearest;
}

static void
probe(const FigureSteady *self, const PlotPanel *panel, PlotPoint at, PlotReadout *readout)
{
  const StudyPotential *potential = &self->stability->potential;
  const double place = round((at.x - potential->x[0]) / (potential->x[1] - potential->x[0]));
  const guint k = (guint) CLAMP(place, 0, potential->count - 1);
  const gboolean compared = potential->force[STUDY_FORCE_UNFORCED] != NULL;
  g_autofree char *name =
      plot_markup_name(self->setup->model->variables[potential->variable].label);

  figure_steady_read(readout, NULL, name, potential->x[k]);
  for (StudyForce which = 0; which < STUDY_N_FORCES; which++) {
    const double *heights = heights_of(potential, plot_panel_index(panel), which);

    if (heights && isfinite(heights[k]) &&
        !plot_is_hidden(plot_panel_plot(panel), pens[which].key)) {
      figure_steady_read(readout, &pens[which],
                         compared                                 ? name_of(which)
                         : plot_panel_index(panel) == PANEL_FORCE ? _("force")
                                                                  : _("potential"),
                         heights[k]);
      plot_readout_mark(readout, &pens[which], (PlotPoint){potential->x[k], heights[k]});
    }
  }
}

const FigureSteadyView figure_potential_view = {build, pick, probe};
