/* One variable against another, or against its own past. */
#include "figure/trajectory/figure-scene.h"

#include <glib/gi18n.h>
#include <math.h>

#include "figure/trajectory/figure-events.h"
#include "figure/trajectory/figure-orbit.h"
#include "figure/trajectory/figure-thin.h"

/* Pixels of the panel's width for each marker. */
#define SAM_ROOM 8.0
#define STROBE_ROOM 12.0
#define EVENT_ROOM 8.0
/* Of the points tried in search of those that a zoomed view shows. */
#define MOST_TRIED 10000

typedef struct {
  const FigureScene *scene;
  Plot *plot;
  PlotRange window[2];
  gboolean zoomed;
  GPtrArray *orbits;
  GArray *pens;
  PlotRange x, y;
  FigureLegend legend;
} PhaseView;

static const FigureOrbit *
keep_orbit(PhaseView *view, const FigurePlane *plane, StudyCurve which, PlotPen pen)
{
  FigureOrbit *orbit =
      figure_orbit_new(plane, which == STUDY_CURVE_OSCILLATORY, view->zoomed ? view->window : NULL);

  figure_orbit_fit(orbit, &view->x, &view->y);
  g_ptr_array_add(view->orbits, orbit);
  g_array_append_val(view->pens, pen);
  return orbit;
}

static void
collect_orbits(PhaseView *view)
{
  const FigureScene *scene = view->scene;

  for (guint ghost = 0; ghost < scene->ghosts->len; ghost++) {
    for (StudyCurve which = STUDY_CURVE_OSCILLATORY; which > STUDY_CURVE_SAM; which--) {
      guint column;
      const FigurePlane plane = figure_ghost_plane(
          scene, figure_ghost_curve(scene, view->plot, ghost, which,
                                    scene->trajectory.phase_x.variable, &column));
      if (plane.curve)
        keep_orbit(view, &plane, which, figure_ghost_pen(ghost, which));
    }
  }
  for (StudyCurve which = STUDY_CURVE_OSCILLATORY; which > STUDY_CURVE_SAM; which--) {
    const FigurePlane plane = figure_plane(scene, figure_shown_curve(scene, view->plot, which));
    if (!plane.curve)
      continue;

    const FigureOrbit *orbit = keep_orbit(view, &plane, which, figure_pen(which));
    view->legend.envelope |= orbit->area->len > 0;
    view->legend.from = fmax(view->legend.from, orbit->from);
  }

  const FigurePlane mean = figure_plane(scene, figure_mean_curve(scene));
  if (mean.curve)
    keep_orbit(view, &mean, STUDY_CURVE_AVERAGED, figure_mean_pen());
}

static gboolean
holds(const PlotRange bounds[static 2], PlotPoint point)
{
  return point.x >= bounds[0].min && point.x <= bounds[0].max && point.y >= bounds[1].min &&
         point.y <= bounds[1].max;
}

/* The multiples of a step in time, or with @events those. */
typedef struct {
  const FigurePlane *plane;
  double step;
  const double *events;
} Times;

/* An event is marked where the curve meets it, before any reset. */
static PlotPoint
point_at(gconstpointer source, double index)
{
  const Times *times = source;
  const SolveCurve *curve = times->plane->curve;

  return figure_plane_point(
      times->plane, times->events ? figure_event_sides(curve, times->events[(gsize) index]).min
                                  : fmin(index * times->step, curve->end));
}

/* The points of @curve at every @stride-th multiple of @step, with the stride chosen so that each
 * one in view has @room. */
static GArray *
thinned_points(const PhaseView *view, const SolveCurve *curve, double step, double room,
               double *stride)
{
  const FigurePlane plane = figure_plane(view->scene, curve);
  const double most = figure_panel_width(view->plot) / room;
  const double first = ceil(plane.stretch.from / step * (1 - 1e-15));
  const double last = plane.curve ? floor(plane.stretch.to / step * (1 + 1e-14)) - first : -1;
  *stride = figure_round_stride(last / most);
  for (;;) {
    GArray *points = figure_thin_cloud(
        &(FigureMarks){point_at, &(Times){&plane, step, NULL}, first, first + last, *stride});
    guint seen = 0;

    for (guint i = 0; i < points->len; i++)
      seen += !view->zoomed || holds(view->window, g_array_index(points, PlotPoint, i));
    if (*stride == 1 || 2.5 * seen > most || 2.5 * points->len > MOST_TRIED)
      return points;
    g_array_unref(points);
    *stride = figure_round_stride(*stride / 2.6);
  }
}

static GArray *
sam_points(PhaseView *view)
{
  const SolveCurve *sam = figure_shown_curve(view->scene, view->plot, STUDY_CURVE_SAM);
  const PlotRange bounds[] = {figure_sam_bounds(view->x), figure_sam_bounds(view->y)};

  if (!sam)
    return g_array_new(FALSE, FALSE, sizeof(PlotPoint));

  const double step = sam->problem->tau / MAX(sam->steps, 1);
  const double from = figure_stretch(&view->scene->trajectory, sam).from;
  const double until = figure_fit_until(sam, (PlotRange){from, 0}) - from;
  GArray *points = thinned_points(view, sam, step, SAM_ROOM, &view->legend.sam_stride);
  for (guint i = 0; i < points->len && i * view->legend.sam_stride * step <= until; i++) {
    const PlotPoint point = g_array_index(points, PlotPoint, i);
    if (holds(bounds, point)) {
      plot_range_add(&view->x, point.x);
      plot_range_add(&view->y, point.y);
    }
  }
  return points;
}

static void
add_strobe(PhaseView *view, PlotPanel *panel)
{
  const SolveCurve *curve = figure_shown_curve(view->scene, view->plot, STUDY_CURVE_OSCILLATORY);
  const double period = view->scene->problem->period;
  const PlotPen pen = figure_strobe_pen();

  if (!curve || view->scene->problem->not_periodic)
    return;

  g_autoptr(GArray) dots =
      thinned_points(view, curve, period, STROBE_ROOM, &view->legend.strobe_stride);
  plot_add_markers(panel, &pen, (const PlotPoint *) dots->data, dots->len);
}

static void
add_events(PhaseView *view, PlotPanel *panel)
{
  const FigurePlane plane = figure_plane(
      view->scene, figure_shown_curve(view->scene, view->plot, STUDY_CURVE_OSCILLATORY));
  const FigureEvents events = figure_shown_events(
      view->scene, view->plot,
      (PlotRange){fmax(view->legend.from, plane.stretch.from), plane.stretch.to});
  const gsize stride = 1 + (gsize) (events.count * EVENT_ROOM / figure_panel_width(view->plot));
  const PlotPen pen = figure_event_pen();
  g_autoptr(GArray) points = figure_thin_cloud(
      &(FigureMarks){point_at, &(Times){&plane, 0, events.times}, 0,
                     plane.curve ? (double) events.count - 1 : -1, (double) stride});

  plot_add_markers(panel, &pen, (const PlotPoint *) points->data, points->len);
  view->legend.crowded = stride > 1;
}

/* Time has no axis here, so the start, τ and 2τ are named on the curve. */
static void
add_landmarks(const PhaseView *view, PlotPanel *panel)
{
  static const char *const labels[] = {"<m><v>t</v> = 0</m>", "<v>τ</v>", "<m>2<v>τ</v></m>"};
  const FigureScene *scene = view->scene;
  const SolveCurve *curve = figure_shown_curve(scene, view->plot, STUDY_CURVE_AVERAGED);
  const FigurePlane plane = figure_plane(
      scene, curve ? curve : figure_shown_curve(scene, view->plot, STUDY_CURVE_OSCILLATORY));
  const guint count = !plot_wants(view->plot, PLOT_SWITCH_NOTES, TRUE) ? 0
                      : scene->problem->n_delays == 1                  ? G_N_ELEMENTS(labels)
                                                                       : 1;

  for (guint i = 0; plane.curve && i < count; i++) {
    const double t = i * scene->problem->tau;

    if (t < fmax(view->legend.from, plane.stretch.from) || t > plane.stretch.to)
      continue;

    const PlotPoint at = figure_plane_point(&plane, t);
    plot_add_markers(panel, &(PlotPen){.size = 13, .hollow = TRUE}, &at, 1);
    plot_add_text(panel, &(PlotPen){0}, at, PLOT_SIDE_ABOVE_RIGHT, labels[i]);
  }
  figure_note_stop(scene, panel, PLOT_SIDE_ABOVE_LEFT);
}

static void
set_summary(const FigureScene *scene, Plot *plot)
{
  g_autofree char *title = g_markup_escape_text(scene->model->title, -1);
  g_autofree char *x = figure_coordinate_label(scene, scene->trajectory.phase_x);
  g_autofree char *y = figure_coordinate_label(scene, scene->trajectory.phase_y);
  /* Translators: for a screen reader. The model's title and two variables. */
  g_autofree char *markup = g_strdup_printf(_("%s: phase view of %s against %s."), title, y, x);
  g_autofree char *summary = plot_markup_to_text(markup);

  plot_set_summary(plot, summary);
}

static void
add_curves(PhaseView *view)
{
  const SolveCurve *solution = figure_solution(view->scene, 0);

  view->zoomed = figure_plane_window(view->scene, view->plot, view->window);
  collect_orbits(view);

  g_autoptr(GArray) markers = sam_points(view);
  PlotPanel *panel = figure_add_plane(view->scene, view->plot, view->x, view->y);
  PlotPen pen = figure_pen(STUDY_CURVE_SAM);

  add_landmarks(view, panel);
  for (guint i = 0; i < view->orbits->len; i++)
    figure_orbit_add(g_ptr_array_index(view->orbits, i), panel,
                     &g_array_index(view->pens, PlotPen, i));
  add_strobe(view, panel);
  add_events(view, panel);
  pen.size = markers->len > 40 ? 6.5 : pen.size;
  plot_add_markers(panel, &pen, (const PlotPoint *) markers->data, markers->len);
  figure_add_curve_legend(view->scene, view->plot, &view->legend);
  if (solution && figure_is_cut(view->scene))
    figure_add_stretch(view->scene, view->plot, panel,
                       figure_stretch(&view->scene->trajectory, solution));
}

void
figure_build_phase(const FigureScene *scene, Plot *plot)
{
  g_autoptr(GPtrArray) orbits = g_ptr_array_new_with_free_func((GDestroyNotify) figure_orbit_free);
  g_autoptr(GArray) pens = g_array_new(FALSE, FALSE, sizeof(PlotPen));
  PhaseView view = {.scene = scene,
                    .plot = plot,
                    .orbits = orbits,
                    .pens = pens,
                    .x = plot_range_empty(),
                    .y = plot_range_empty()};

  if (figure_phase_obstacle(scene->model)) {
    PlotAxis *x = plot_add_axis(plot, &(PlotAxisSpec){.range = view.x});
    PlotAxis *y = plot_add_axis(plot, &(PlotAxisSpec){.range = view.y});
    plot_panel_set_message(plot_add_panel(plot, 0, 0, x, y), figure_phase_obstacle(scene->model));
  } else {
    add_curves(&view);
  }
  set_summary(scene, plot);
  plot_lay_out(plot);
}
