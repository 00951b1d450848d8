/* The stretch of a run that the phase view, the section and the spectrum show. */
#include "figure/trajectory/figure-scene.h"

#include <glib/gi18n.h>
#include <math.h>

gboolean
figure_trajectory_is_zoomed(const FigureTrajectory *trajectory, double until)
{
  const PlotRange zoom = trajectory->zoom;

  /* A zoom that was made for a longer run may lie beyond this one. */
  return fmax(zoom.min, 0) < fmin(zoom.max, until) && (zoom.min > 0 || zoom.max < until);
}

StudyStretch
figure_stretch(const FigureTrajectory *trajectory, const SolveCurve *curve)
{
  const PlotRange zoom = figure_trajectory_is_zoomed(trajectory, curve->problem->until)
                             ? trajectory->zoom
                             : (PlotRange){0, INFINITY};
  /* Whoever zooms into the transient wants to see it. */
  const double transient = trajectory->transient < zoom.max ? trajectory->transient : 0;

  return (StudyStretch){fmax(zoom.min, transient), fmin(zoom.max, curve->end)};
}

StudyStretch
figure_steady_stretch(const FigureTrajectory *trajectory, const SolveCurve *curve)
{
  StudyStretch stretch = figure_stretch(trajectory, curve);

  stretch.to = fmin(stretch.to, figure_fit_until(curve, (PlotRange){stretch.from, stretch.to}));
  return stretch;
}

gboolean
figure_is_cut(const FigureScene *scene)
{
  return scene->trajectory.transient > 0 ||
         figure_trajectory_is_zoomed(&scene->trajectory, scene->problem->until);
}

gboolean
figure_stretch_is_empty(StudyStretch stretch)
{
  return !(stretch.to - stretch.from > 1e-13 * stretch.to);
}

static char *
explain_empty(StudyStretch stretch)
{
  return g_strdup_printf(_("The run ends at t = %.6g, so nothing is left from t = %.6g on."),
                         stretch.to, stretch.from);
}

char *
figure_spectrum_shortfall(const FigureTrajectory *trajectory, const SolveProblem *problem,
                          StudyStretch stretch)
{
  const double frequencies[] = {problem->omega, study_slow_frequency(problem)};
  const char *const formats[] = {
      _("Too short to resolve Ω: these times hold %.2g fast periods, and it takes %d."),
      _("Too short to resolve ω and the sidebands: these times hold %.2g slow periods, and it "
        "takes %d."),
  };

  for (guint i = 0; i < G_N_ELEMENTS(frequencies); i++) {
    const double periods = study_stretch_periods(stretch, frequencies[i]);

    if (periods > 0 && periods < STUDY_LEAST_PERIODS)
      return g_strdup_printf(formats[i], fmin(periods, STUDY_LEAST_PERIODS - 0.1),
                             STUDY_LEAST_PERIODS);
  }
  return NULL;
}

char *
figure_section_shortfall(const FigureTrajectory *trajectory, const SolveProblem *problem,
                         StudyStretch stretch)
{
  const StudySectionKind kind = study_section_choose(problem, trajectory->section);
  const double periods = study_stretch_periods(stretch, study_section_frequency(problem, kind));

  if (periods == 0 || periods >= STUDY_LEAST_PERIODS)
    return NULL;
  return g_strdup_printf(kind == STUDY_SECTION_SLOW
                             ? _("Too short for a section: these times hold %.2g slow periods.")
                             : _("Too short for a section: these times hold %.2g fast periods."),
                         periods);
}

char *
figure_trajectory_shortfall(const FigureTrajectory *trajectory, const StudyRun *run)
{
  const FigureView *view = &figure_views[trajectory->kind];
  const SolveCurve *curve = run->traces[STUDY_CURVE_OSCILLATORY].curve;

  if (!view->stretch || !curve)
    return NULL;

  const StudyStretch stretch = figure_stretch(trajectory, curve);
  if (figure_stretch_is_empty(stretch))
    return stretch.from > 0 ? explain_empty(stretch) : NULL;
  return view->shortfall
             ? view->shortfall(trajectory, run->problem, figure_steady_stretch(trajectory, curve))
             : NULL;
}

char *
figure_markup_stretch(StudyStretch stretch)
{
  /* Enough digits to tell the ends apart. */
  const int digits = 3 + (int) CLAMP(ceil(log10(stretch.to / (stretch.to - stretch.from))), 1, 12);
  g_autofree char *from = plot_markup_number(stretch.from, digits);
  g_autofree char *to = plot_markup_number(stretch.to, digits);

  return g_strdup_printf("<m>%s ≤ <v>t</v> ≤ %s</m>", from, to);
}

static void
add_warning(Plot *plot, const char *text)
{
  g_autofree char *markup = text ? g_markup_escape_text(text, -1) : NULL;

  if (markup)
    plot_add_footer(plot, &(PlotPen){.ink = PLOT_INK_WARNING}, markup);
}

void
figure_add_stretch(const FigureScene *scene, Plot *plot, PlotPanel *panel, StudyStretch stretch)
{
  g_autofree char *shortfall = figure_trajectory_shortfall(&scene->trajectory, scene->run);

  if (figure_stretch_is_empty(stretch)) {
    g_autofree char *markup = shortfall ? g_markup_escape_text(shortfall, -1) : NULL;

    plot_panel_set_message(panel, markup);
    return;
  }

  const FigureView *view = &figure_views[scene->trajectory.kind];
  g_autofree char *caveat = view->caveat ? view->caveat(scene) : NULL;
  g_autofree char *label = figure_markup_stretch(stretch);
  plot_add_legend(plot, &(PlotLegendSpec){.label = label});
  add_warning(plot, shortfall);
  add_warning(plot, caveat);
}
