/* The state once in each period, or at each maximum, over the faint orbit that it cuts. */
#include "figure/trajectory/figure-orbit.h"

#include <glib/gi18n.h>
#include <math.h>

/* In pixels: the pointer is on a point within the first, and of points in a cell one is drawn. */
#define REACH 12.0
#define CELL 0.5

/* Without a second coordinate, each point is set against the one before. */
static gboolean
is_return_map(const FigureScene *scene)
{
  return figure_phase_obstacle(scene->model) != NULL;
}

static FigurePlane
get_plane(const FigureScene *scene, guint run)
{
  const StudyRun *found = figure_run(scene, run);
  const SolveCurve *curve =
      scene->trajectory.mean && found->mean ? found->mean : figure_solution(scene, run);

  return run == 0 ? figure_plane(scene, curve) : figure_ghost_plane(scene, curve);
}

static StudySectionKind
get_kind(const FigureScene *scene)
{
  return study_section_choose(scene->problem, scene->trajectory.section);
}

static void
cut_free(gpointer data)
{
  FigureCut *cut = data;

  study_section_free(cut->section);
  g_free(cut->points);
  g_free(cut);
}

char *
figure_section_caveat(const FigureScene *scene)
{
  const FigureCut *cut = g_ptr_array_index(scene->results, 0);

  if (!cut->section || cut->count > 0 || get_kind(scene) != STUDY_SECTION_MAXIMA)
    return NULL;
  return g_strdup(_("There is no section: the model has no period, and its first "
                    "variable has no maximum in these times."));
}

gboolean
figure_analyse_section(FigureScene *scene, const SolveMonitor *monitor)
{
  g_ptr_array_set_free_func(scene->results, cut_free);
  for (guint run = 0; run <= scene->ghosts->len; run++) {
    const FigurePlane plane = get_plane(scene, run);
    FigureCut *cut = g_new0(FigureCut, 1);

    g_ptr_array_add(scene->results, cut);
    if (!plane.curve)
      continue;
    cut->curve = plane.curve;
    cut->section =
        study_section_new(plane.curve, study_section_choose(plane.curve->problem, get_kind(scene)),
                          plane.stretch, monitor);
    if (!cut->section)
      return FALSE;

    cut->count = cut->section->crossings->len;
    cut->points = g_new(PlotPoint, cut->count);
    for (guint i = 0; i < cut->count; i++) {
      const StudyCrossing crossing = g_array_index(cut->section->crossings, StudyCrossing, i);

      if (!solve_monitor_step(monitor, (double) i / cut->count))
        return FALSE;
      cut->points[i] = figure_plane_point(&plane, crossing.time);
      if (is_return_map(scene))
        cut->points[i].x = solve_curve_value(plane.curve, plane.y.variable, crossing.before);
    }
  }
  return TRUE;
}

static double
time_of(const FigureCut *cut, guint index)
{
  return g_array_index(cut->section->crossings, StudyCrossing, index).time;
}

static PlotPen
point_pen(guint run, guint count)
{
  PlotPen pen = run == 0 ? (PlotPen){.ink = PLOT_INK_VERMILION}
                         : figure_ghost_pen(run - 1, STUDY_CURVE_AVERAGED);

  pen.marker = run == 0 ? PLOT_MARKER_CIRCLE : (PlotMarker) (PLOT_MARKER_SQUARE + (run - 1) % 4);
  pen.size = CLAMP(12 - 3 * log10(count + 1), 2.2, 7);
  return pen;
}

/* Of a cloud, one point for each spot of the picture. A few spots are drawn large. */
static void
add_points(PlotPanel *panel, const FigureCut *cut, guint run)
{
  const PlotRect rect = plot_panel_rect(panel);
  g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
  g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(PlotPoint));

  for (guint i = 0; i < cut->count; i++) {
    const PlotPoint pixel = plot_panel_to_pixel(panel, cut->points[i]);
    const double x = pixel.x - rect.x, y = pixel.y - rect.y;

    if (x >= 0 && x <= rect.width && y >= 0 && y <= rect.height &&
        g_hash_table_add(taken, GUINT_TO_POINTER((guint) (x / CELL) << 16 | (guint) (y / CELL))))
      g_array_append_val(points, cut->points[i]);
  }

  const PlotPen pen = point_pen(run, points->len);
  plot_add_markers(panel, &pen, (const PlotPoint *) points->data, points->len);
}

static void
fit_points(const FigureScene *scene, guint run, PlotRange *x, PlotRange *y)
{
  const FigureCut *cut = g_ptr_array_index(scene->results, run);

  for (guint i = 0; i < cut->count; i++) {
    if (time_of(cut, i) > figure_fit_until(figure_solution(scene, run), (PlotRange){0, 0}))
      break;
    plot_range_add(x, cut->points[i].x);
    plot_range_add(y, cut->points[i].y);
  }
}

static char *
axis_label(const FigureScene *scene, gboolean vertical)
{
  if (!is_return_map(scene))
    return figure_coordinate_label(scene, vertical ? scene->trajectory.phase_y
                                                   : scene->trajectory.phase_x);

  g_autofree char *name = plot_markup_name(scene->model->variables[0].label);
  return g_strdup_printf("%s<m>(<v>t</v><sub><v>k</v>%s</sub>)</m>", name, vertical ? "" : "−1");
}

/* Both axes cover all that the variable does, and the diagonal holds the fixed points. */
static PlotPanel *
add_return_map(const FigureScene *scene, Plot *plot, PlotRange range)
{
  const FigurePlane plane = get_plane(scene, 0);
  PlotAxis *axes[2];

  if (plane.curve) {
    const StudyStretch stretch = figure_steady_stretch(&scene->trajectory, plane.curve);
    double low, high;

    solve_curve_envelope(plane.curve, 0, stretch.from, stretch.to, 1, &low, &high);
    plot_range_add(&range, low);
    plot_range_add(&range, high);
  }
  for (int vertical = 0; vertical < 2; vertical++) {
    g_autofree char *label = axis_label(scene, vertical);

    axes[vertical] = plot_add_axis(plot, &(PlotAxisSpec){.key = vertical ? "return.y" : "return.x",
                                                         .label = label,
                                                         .range = range,
                                                         .pad = 0.07});
  }

  PlotPanel *panel = plot_add_panel(plot, 0, 0, axes[0], axes[1]);
  const PlotRange x = plot_axis_range(axes[0]);
  if (plane.curve)
    plot_add_line(panel, &(PlotPen){.ink = PLOT_INK_MUTED, .width = 1, .dash = PLOT_DASH_DASHED},
                  (PlotPoint[]){{x.min, x.min}, {x.max, x.max}}, 2);
  return panel;
}

static PlotPanel *
add_orbit(const FigureScene *scene, Plot *plot, PlotRange x, PlotRange y)
{
  PlotPen pen = figure_pen(STUDY_CURVE_OSCILLATORY);
  const FigurePlane plane =
      plot_is_hidden(plot, pen.key) ? figure_plane(scene, NULL) : get_plane(scene, 0);
  PlotRange window[2];
  const gboolean zoomed = figure_plane_window(scene, plot, window);
  FigureOrbit *orbit = figure_orbit_new(&plane, !figure_mean_curve(scene), zoomed ? window : NULL);

  figure_orbit_fit(orbit, &x, &y);

  PlotPanel *panel = figure_add_plane(scene, plot, x, y);
  pen.opacity = 0.35;
  figure_orbit_add(orbit, panel, &pen);

  g_autofree char *time = plot_markup_number(orbit->from, 4);
  g_autofree char *from = g_strdup_printf("%s<m> ≥ %s</m>", FIGURE_MARKUP_T, time);
  plot_add_legend(plot, &(PlotLegendSpec){
                            orbit->area->len > 0 ? PLOT_SWATCH_BAND : PLOT_SWATCH_LINE, pen,
                            _("Orbit"), orbit->from > 0 ? from : NULL, !figure_solution(scene, 0)});
  figure_orbit_free(orbit);
  return panel;
}

static char *
describe_kind(const FigureScene *scene)
{
  g_autofree char *name = plot_markup_name(scene->model->variables[0].label);
  const gboolean slow = get_kind(scene) == STUDY_SECTION_SLOW;

  if (get_kind(scene) == STUDY_SECTION_MAXIMA)
    /* Translators: of the points of a section; %s is a variable. */
    return g_strdup_printf(_("At the maxima of %s"), name);
  if (figure_mean_curve(scene))
    return g_strdup(slow ? _("The mean, once in each slow period")
                         : _("The mean, once in each fast period"));
  return g_strdup(slow ? _("Once in each slow period") : _("Once in each fast period"));
}

static char *
describe_count(const FigureScene *scene, const FigureCut *cut)
{
  if (!cut->section)
    return g_strdup(figure_absence(&scene->run->traces[STUDY_CURVE_OSCILLATORY]));
  if (cut->section->total == cut->count)
    return g_strdup_printf(ngettext("%u point", "%u points", cut->count), cut->count);

  g_autofree char *total = plot_markup_number(cut->section->total, 3);
  /* Translators: a sample of the points, as in "20000 of 3×10⁶ points". */
  return g_strdup_printf(_("%u of %s points"), cut->count, total);
}

/* Reads the point nearest to the pointer, or else the axes. */
static void
probe(const PlotPanel *panel, PlotPoint at, PlotReadout *readout, gconstpointer data)
{
  const FigureScene *scene = data;
  const FigureCut *cut = g_ptr_array_index(scene->results, 0);
  const PlotPoint pointer = plot_panel_to_pixel(panel, at);
  const PlotPen pen = point_pen(0, 1);
  double nearest = REACH * REACH, t = NAN;

  for (guint i = 0; i < cut->count; i++) {
    const PlotPoint pixel = plot_panel_to_pixel(panel, cut->points[i]);
    const double dx = pixel.x - pointer.x, dy = pixel.y - pointer.y;

    if (dx * dx + dy * dy <= nearest) {
      nearest = dx * dx + dy * dy;
      at = cut->points[i];
      t = time_of(cut, i);
    }
  }
  if (!isnan(t)) {
    g_autofree char *time = plot_markup_number(t, 9);

    plot_readout_add(readout, &pen, FIGURE_MARKUP_T, time);
    plot_readout_mark(readout, &pen, at);
  }
  for (int vertical = 0; vertical < 2; vertical++) {
    g_autofree char *label = axis_label(scene, vertical);
    g_autofree char *value = vertical ? plot_markup_reading(at.y, plot_panel_y_range(panel))
                                      : plot_markup_reading(at.x, plot_panel_x_range(panel));

    plot_readout_add(readout, NULL, label, value);
  }
}

static void
set_summary(const FigureScene *scene, Plot *plot, const char *kind)
{
  g_autofree char *title = g_markup_escape_text(scene->model->title, -1);
  g_autofree char *x = axis_label(scene, FALSE), *y = axis_label(scene, TRUE);
  /* Translators: for a screen reader. The model's title, two variables, and when they are read. */
  g_autofree char *markup =
      g_strdup_printf(_("%s: section of %s against %s. %s."), title, y, x, kind);
  g_autofree char *summary = plot_markup_to_text(markup);

  plot_set_summary(plot, summary);
}

void
figure_build_section(const FigureScene *scene, Plot *plot)
{
  const FigureCut *own = g_ptr_array_index(scene->results, 0);
  const guint n_runs = plot_is_hidden(plot, FIGURE_KEY_GHOSTS) ? 1 : scene->results->len;
  g_autofree char *kind = describe_kind(scene), *count = describe_count(scene, own);
  PlotRange x = plot_range_empty(), y = plot_range_empty();

  for (guint run = 0; run < n_runs; run++)
    fit_points(scene, run, &x, &y);
  plot_add_legend(
      plot, &(PlotLegendSpec){PLOT_SWATCH_MARKER, point_pen(0, 1), kind, count, !own->section});

  PlotPanel *panel =
      is_return_map(scene) ? add_return_map(scene, plot, y) : add_orbit(scene, plot, x, y);
  for (guint i = 0; i < scene->ghosts->len; i++)
    figure_add_ghost_legend(scene, plot, i, PLOT_SWATCH_MARKER, point_pen(i + 1, 1));
  if (figure_solution(scene, 0))
    figure_add_stretch(scene, plot, panel,
                       figure_stretch(&scene->trajectory, figure_solution(scene, 0)));
  figure_note_stop(scene, panel, PLOT_SIDE_ABOVE_LEFT);
  set_summary(scene, plot, kind);
  plot_set_probe(plot, probe, figure_scene_ref(scene), (GDestroyNotify) figure_scene_unref);
  plot_lay_out(plot);
  for (guint run = n_runs; run-- > 0;)
    add_points(panel, g_ptr_array_index(scene->results, run), run);
}
