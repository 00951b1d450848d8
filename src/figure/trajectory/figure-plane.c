#include "figure/trajectory/figure-plane.h"

#include <math.h>

FigurePlane
figure_plane(const FigureScene *scene, const SolveCurve *curve)
{
  const StudyStretch stretch =
      curve ? figure_stretch(&scene->trajectory, curve) : (StudyStretch){0, 0};

  return (FigurePlane){figure_stretch_is_empty(stretch) ? NULL : curve, scene->trajectory.phase_x,
                       scene->trajectory.phase_y, stretch};
}

FigurePlane
figure_ghost_plane(const FigureScene *scene, const SolveCurve *curve)
{
  const int x = figure_match_column(scene, curve, scene->trajectory.phase_x.variable);
  const int y = figure_match_column(scene, curve, scene->trajectory.phase_y.variable);
  FigurePlane plane = figure_plane(scene, x >= 0 && y >= 0 ? curve : NULL);

  plane.x.variable = MAX(x, 0);
  plane.y.variable = MAX(y, 0);
  return plane;
}

double
figure_coordinate_lag(const SolveCurve *curve, FigureCoordinate coordinate)
{
  return coordinate.delayed && curve->problem->n_delays > 0 ? curve->problem->tau : 0;
}

static double
coordinate_value(const SolveCurve *curve, FigureCoordinate coordinate, double t)
{
  const double time = t - figure_coordinate_lag(curve, coordinate);

  /* An output has no history. */
  if (time < 0 && coordinate.variable >= curve->problem->dimension)
    return NAN;
  return solve_curve_value(curve, coordinate.variable, time);
}

PlotPoint
figure_plane_point(const FigurePlane *plane, double t)
{
  return (PlotPoint){coordinate_value(plane->curve, plane->x, t),
                     coordinate_value(plane->curve, plane->y, t)};
}

static char *
coordinate_name(const FigureScene *scene, FigureCoordinate coordinate)
{
  return g_strconcat(coordinate.delayed ? "delayed." : "",
                     scene->model->variables[coordinate.variable].name, NULL);
}

static char *
coordinate_key(const FigureScene *scene, FigureCoordinate coordinate)
{
  return g_strconcat(coordinate.delayed ? "delayed." : "phase.",
                     scene->model->variables[coordinate.variable].name, NULL);
}

char *
figure_coordinate_label(const FigureScene *scene, FigureCoordinate coordinate)
{
  g_autofree char *name = plot_markup_name(scene->model->variables[coordinate.variable].label);
  const gboolean timed = scene->trajectory.phase_x.delayed || scene->trajectory.phase_y.delayed;

  if (coordinate.delayed)
    return g_strconcat(name, "<m>(<v>t</v> − <v>τ</v>)</m>", NULL);
  return g_strconcat(name, timed ? "<m>(<v>t</v>)</m>" : "", NULL);
}

gboolean
figure_plane_window(const FigureScene *scene, const Plot *plot, PlotRange window[static 2])
{
  const FigureCoordinate coordinates[] = {scene->trajectory.phase_x, scene->trajectory.phase_y};

  for (int i = 0; i < 2; i++) {
    g_autofree char *key = coordinate_key(scene, coordinates[i]);
    g_autofree char *name = coordinate_name(scene, coordinates[i]);

    if (!plot_get_chosen_range(plot, &(PlotAxisSpec){.key = key, .name = name}, &window[i]))
      return FALSE;
  }
  return TRUE;
}

static PlotAxis *
add_axis(const FigureScene *scene, Plot *plot, FigureCoordinate coordinate, PlotRange range)
{
  g_autofree char *key = coordinate_key(scene, coordinate);
  g_autofree char *name = coordinate_name(scene, coordinate);
  g_autofree char *label = figure_coordinate_label(scene, coordinate);
  const PlotRange times = {scene->trajectory.transient, scene->problem->until};

  return plot_add_axis(plot,
                       &(PlotAxisSpec){.key = key,
                                       .label = label,
                                       .range = range,
                                       .pad = 0.07,
                                       .name = name,
                                       .noise = figure_noise(scene, coordinate.variable, times)});
}

PlotPanel *
figure_add_plane(const FigureScene *scene, Plot *plot, PlotRange x, PlotRange y)
{
  PlotAxis *across = add_axis(scene, plot, scene->trajectory.phase_x, x);

  return plot_add_panel(plot, 0, 0, across, add_axis(scene, plot, scene->trajectory.phase_y, y));
}
