#include "figure/trajectory/figure-scene.h"

#include <glib/gi18n.h>
#include <math.h>

#define LEAST_PANEL_HEIGHT 62.0

/* Errors are known for the variables only. */
static void
drop_outputs(FigureTrajectory *trajectory, const DdeModel *model)
{
  guint count = 0;

  for (guint i = 0; i < trajectory->n_variables; i++)
    if (trajectory->variables[i] < model->n_variables)
      trajectory->variables[count++] = trajectory->variables[i];
  if (count == 0)
    trajectory->variables[count++] = 0;
  trajectory->n_variables = count;
}

FigureScene *
figure_scene_new(const StudyRun *run, const FigureTrajectory *trajectory,
                 const StudyRun *const *ghosts, guint n_ghosts)
{
  FigureScene *scene = g_atomic_rc_box_new(FigureScene);

  scene->run = study_run_ref(run);
  scene->problem = run->problem;
  scene->model = run->problem->setup->model;
  scene->trajectory = scene->chosen = figure_trajectory_settle(trajectory, scene->model);
  if (figure_views[trajectory->kind].errors)
    drop_outputs(&scene->trajectory, scene->model);
  scene->ghosts = g_ptr_array_new_with_free_func((GDestroyNotify) study_run_unref);
  for (guint i = 0; i < n_ghosts; i++)
    g_ptr_array_add(scene->ghosts, study_run_ref(ghosts[i]));
  scene->results = g_ptr_array_new();
  return scene;
}

static void
scene_clear(gpointer data)
{
  FigureScene *scene = data;

  g_ptr_array_unref(scene->results);
  g_ptr_array_unref(scene->ghosts);
  study_run_unref(scene->run);
}

BASE_DEFINE_SHARED(FigureScene, figure_scene, scene_clear)

PlotPen
figure_pen(StudyCurve which)
{
  static const PlotPen pens[STUDY_N_CURVES] = {
      [STUDY_CURVE_SAM] = {.key = FIGURE_KEY_SAM,
                           .ink = PLOT_INK_VERMILION,
                           .marker = PLOT_MARKER_DIAMOND,
                           .size = 8},
      [STUDY_CURVE_AVERAGED] = {.key = FIGURE_KEY_AVERAGED, .ink = PLOT_INK_TEXT, .width = 1.8},
      [STUDY_CURVE_OSCILLATORY] = {.key = FIGURE_KEY_OSCILLATORY,
                                   .ink = PLOT_INK_BLUE,
                                   .width = 1,
                                   .fill = 0.3},
  };

  return pens[which];
}

PlotPen
figure_strobe_pen(void)
{
  return (PlotPen){.key = FIGURE_KEY_STROBE, .ink = PLOT_INK_BLUE, .width = 1, .size = 4.8};
}

PlotPen
figure_mean_pen(void)
{
  return (PlotPen){.ink = PLOT_INK_GREEN, .width = 1.8, .dash = PLOT_DASH_DASH_DOT};
}

const SolveCurve *
figure_mean_curve(const FigureScene *scene)
{
  return scene->trajectory.mean ? scene->run->mean : NULL;
}

PlotPen
figure_ghost_pen(guint ghost, StudyCurve which)
{
  static const PlotInk inks[] = {PLOT_INK_PURPLE, PLOT_INK_GREEN, PLOT_INK_ORANGE, PLOT_INK_INDIGO};
  PlotPen pen = figure_pen(which);

  pen.key = FIGURE_KEY_GHOSTS;
  pen.ink = inks[ghost % G_N_ELEMENTS(inks)];
  pen.opacity = which == STUDY_CURVE_AVERAGED ? 0.9 : 0.45;
  pen.dash = which == STUDY_CURVE_AVERAGED ? PLOT_DASH_DASHED : PLOT_DASH_SOLID;
  pen.width = fmin(pen.width, 1.5);
  return pen;
}

const char *
figure_curve_name(const FigureScene *scene, StudyCurve which)
{
  if (which == STUDY_CURVE_SAM)
    return _("SAM");
  if (which == STUDY_CURVE_AVERAGED)
    return _("Averaged");
  return scene->problem->period > 0 ? _("Oscillatory") : _("Solution");
}

const SolveCurve *
figure_shown_curve(const FigureScene *scene, const Plot *plot, StudyCurve which)
{
  if (figure_views[scene->trajectory.kind].analyse && which != STUDY_CURVE_OSCILLATORY)
    return NULL;
  return plot_is_hidden(plot, figure_pen(which).key) ? NULL : scene->run->traces[which].curve;
}

const StudyRun *
figure_run(const FigureScene *scene, guint run)
{
  return run == 0 ? scene->run : g_ptr_array_index(scene->ghosts, run - 1);
}

const SolveCurve *
figure_solution(const FigureScene *scene, guint run)
{
  return figure_run(scene, run)->traces[STUDY_CURVE_OSCILLATORY].curve;
}

int
figure_match_column(const FigureScene *scene, const SolveCurve *curve, guint column)
{
  return curve ? dde_model_find_column(curve->problem->setup->model,
                                       scene->model->variables[column].name)
               : -1;
}

const SolveCurve *
figure_ghost_curve(const FigureScene *scene, const Plot *plot, guint ghost, StudyCurve which,
                   guint variable, guint *ghost_variable)
{
  const StudyRun *run = g_ptr_array_index(scene->ghosts, ghost);
  const int found = figure_match_column(scene, run->traces[which].curve, variable);

  if (found < 0 || plot_is_hidden(plot, FIGURE_KEY_GHOSTS) ||
      plot_is_hidden(plot, figure_pen(which).key))
    return NULL;
  *ghost_variable = (guint) found;
  return run->traces[which].curve;
}

double
figure_history_value(const SolveProblem *problem, guint column, double t)
{
  const DdeModel *model = problem->setup->model;
  const DdePoint point = {.params = problem->setup->values, .t = t};

  if (column >= model->n_variables)
    return NAN;

  if (problem->levels)
    return problem->levels[column];

  /* An evaluation passes over the whole graph, which is large for a network. */
  const DdeVariable *variable = &model->variables[column];
  if (variable->start == DDE_NONE &&
      !(dde_graph_node(model->graph, variable->history)->uses & DDE_USES_TIME))
    return problem->start[column];
  return dde_graph_eval(model->graph, variable->history, &point);
}

double
figure_fit_until(const SolveCurve *curve, PlotRange times)
{
  const double from = fmax(times.min, 0);

  if (curve->stop != SOLVE_STOP_BLOW_UP && curve->stop != SOLVE_STOP_STALLED)
    return INFINITY;
  return from + 0.94 * (curve->end - from);
}

PlotRange
figure_sam_bounds(PlotRange range)
{
  const double room = 2 * (range.max - range.min);

  return room > 0 ? (PlotRange){range.min - room, range.max + room}
                  : (PlotRange){-INFINITY, INFINITY};
}

PlotPen
figure_off_scale_pen(gboolean above)
{
  PlotPen pen = figure_pen(STUDY_CURVE_SAM);

  pen.marker = above ? PLOT_MARKER_TRIANGLE : PLOT_MARKER_TRIANGLE_DOWN;
  pen.hollow = TRUE;
  pen.size = 6.5;
  return pen;
}

double
figure_noise(const FigureScene *scene, guint column, PlotRange times)
{
  const SolveCurve *curve = figure_solution(scene, 0);
  double low = NAN, high = NAN;

  if (curve && fmax(times.min, 0) < fmin(times.max, figure_fit_until(curve, times)))
    solve_curve_envelope(curve, column, fmax(times.min, 0),
                         fmin(times.max, figure_fit_until(curve, times)), 1, &low, &high);
  /* By its swing, so that a deep zoom on a slow curve still shows all its digits. */
  return isfinite(high - low) ? FIGURE_NOISE * (high - low) : 0;
}

double
figure_round_stride(double least)
{
  if (!(least > 1))
    return 1;

  const double power = pow(10, floor(log10(least))), digit = least / power;
  return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

gsize
figure_node_from(const SolveCurve *curve, double t)
{
  gsize low = 0, high = solve_curve_n_nodes(curve);

  while (low < high) {
    const gsize middle = low + (high - low) / 2;
    if (solve_curve_node_time(curve, middle) < t)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

GArray *
figure_strobe_times(const SolveProblem *problem, PlotRange times, double stride)
{
  GArray *found = g_array_new(FALSE, FALSE, sizeof(double));
  const double step = stride * problem->period;

  if (!(step > 0))
    return found;

  const double first = ceil(fmax(times.min, 0) / step);
  const double count = floor(fmin(times.max, problem->until) / step * (1 + 1e-15)) - first + 1;
  for (guint i = 0; i < count; i++) {
    const double t = fmin((first + i) * stride * problem->period, problem->until);
    g_array_append_val(found, t);
  }
  return found;
}

double
figure_panel_width(const Plot *plot)
{
  const PlotCanvas *canvas = plot_canvas(plot);

  return fmax(canvas->width - 88 * canvas->style.type_scale, 32);
}

PlotRange
figure_whole_time(const SolveProblem *problem)
{
  /* A history much longer than the run would squeeze it. The margin clears the last marker. */
  const double history = fmin(problem->lookback, problem->until);
  const double margin = 0.012 * (problem->until + history);

  return (PlotRange){-fmax(history, margin), problem->until + margin};
}

PlotAxis *
figure_add_time_axis(const FigureScene *scene, Plot *plot)
{
  PlotAxisSpec spec = {.key = FIGURE_AXIS_TIME, .label = FIGURE_MARKUP_T};

  spec.range = spec.limits = figure_whole_time(scene->problem);
  /* Errors have no history. */
  if (figure_views[scene->trajectory.kind].errors)
    spec.range.min = spec.limits.min = 0;
  return plot_add_axis(plot, &spec);
}

guint
figure_count_panels(const FigureScene *scene, const Plot *plot)
{
  const PlotCanvas *canvas = plot_canvas(plot);
  const double room = (canvas->height / canvas->style.type_scale - 110) / LEAST_PANEL_HEIGHT;

  return (guint) CLAMP(room, 1, scene->trajectory.n_variables);
}

StudyCurve
figure_find_stop(const FigureScene *scene, const Plot *plot)
{
  for (int which = STUDY_N_CURVES - 1; which >= 0; which--) {
    const SolveCurve *curve = figure_shown_curve(scene, plot, (StudyCurve) which);

    if (curve && (curve->stop != SOLVE_STOP_DONE || curve->halted))
      return (StudyCurve) which;
  }
  return STUDY_N_CURVES;
}

static char *
describe_stop(const FigureScene *scene, StudyCurve which, gboolean brief)
{
  const SolveCurve *curve = scene->run->traces[which].curve;
  g_autofree char *end = plot_markup_number(curve->end, brief ? 3 : 6);
  g_autofree char *when = g_strdup_printf("<m><v>t</v>\u00a0=\u00a0%s</m>", end);

  if (curve->halted)
    /* Translators: %s is a time, such as "t = 1". */
    return g_strdup_printf(brief ? "%s" : _("An event ends the run at %s"), when);
  /* Translators: a curve's name, such as "Averaged", and a time, such as "t = 1". */
  const char *format = curve->stop == SOLVE_STOP_BLOW_UP     ? _("%s: blows up at %s")
                       : curve->stop == SOLVE_STOP_UNDEFINED ? _("%s: undefined from %s")
                                                             : _("%s: stopped at %s");
  return g_strdup_printf(format, figure_curve_name(scene, which), when);
}

/* A stop by an event is no fault. */
static PlotPen
stop_pen(const FigureScene *scene, StudyCurve which)
{
  return (PlotPen){.ink =
                       scene->run->traces[which].curve->halted ? PLOT_INK_MUTED : PLOT_INK_WARNING};
}

void
figure_add_stop_rule(const FigureScene *scene, PlotPanel *panel, gboolean labelled)
{
  const StudyCurve which = figure_find_stop(scene, plot_panel_plot(panel));

  if (which == STUDY_N_CURVES)
    return;

  const double end = scene->run->traces[which].curve->end;
  const PlotPen pen = stop_pen(scene, which);
  g_autofree char *label = labelled ? describe_stop(scene, which, FALSE) : NULL;
  g_autofree char *brief = labelled ? describe_stop(scene, which, TRUE) : NULL;

  if (end >= plot_panel_x_range(panel).min)
    plot_add_vertical_rule(panel, &pen, end, label, brief);
  else if (labelled)
    plot_add_note(panel, &pen, PLOT_SIDE_ABOVE_LEFT, label);
}

void
figure_note_stop(const FigureScene *scene, PlotPanel *panel, PlotSide corner)
{
  const StudyCurve which = figure_find_stop(scene, plot_panel_plot(panel));

  if (which == STUDY_N_CURVES)
    return;

  const PlotPen pen = stop_pen(scene, which);
  g_autofree char *label = describe_stop(scene, which, FALSE);
  plot_add_note(panel, &pen, corner, label);
}
