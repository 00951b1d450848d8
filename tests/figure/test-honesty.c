/* Pictures that could mislead, and do not. */
#include <math.h>
#include <string.h>

#include "figure-test.h"
#include "figure/step/figure-step.h"
#include "figure/sweep/figure-sweep.h"
#include "figure/trajectory/figure-thin.h"
#include "plot/plot-private.h"
#include "study/lessons/study-lesson.h"

#define LORENZ                                                                                     \
  "x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z\n"                                       \
  "history x = 1\nhistory y = 1\nhistory z = 1\n"
#define CORNERS                                                                                    \
  "x' = -x(t - 1) + B*sin(Omega*t)\nhistory x = c\nOmega = 60, B = 30, c = 0\nuntil 3.5\nsteps "   \
  "8\n"

static const PlotCanvas canvas = {.width = 800, .height = 500};

static Plot *
draw_time(const StudyRun *run, const char *hidden)
{
  g_autoptr(Figure) figure = test_figure(run, FIGURE_KIND_TIME);
  g_autoptr(PlotView) view = plot_view_from_text(NULL, hidden);

  return figure_plot(figure, view, &canvas);
}

/* The last such layer of the panel; with @ink at PLOT_N_INKS, of any colour. */
static const PlotLayer *
find_layer(const Plot *plot, guint panel, PlotLayerKind kind, PlotInk ink)
{
  const GArray *layers = plot_panel(plot, panel)->layers;

  for (guint i = layers->len; i-- > 0;) {
    const PlotLayer *layer = &g_array_index(layers, PlotLayer, i);

    if (layer->kind == kind && (ink == PLOT_N_INKS || layer->pen.ink == ink))
      return layer;
  }
  return NULL;
}

static PlotRange
range_between(const PlotPoint *points, gsize count, double from, double to)
{
  PlotRange range = plot_range_empty();

  for (gsize i = 0; i < count; i++)
    if (points[i].x >= from && points[i].x < to)
      plot_range_add(&range, points[i].y);
  return range;
}

static PlotPoint
wave(gconstpointer period, double index)
{
  return (PlotPoint){index, sin(2 * G_PI * index / *(const double *) period + 1)};
}

static PlotPoint
circle(gconstpointer period, double index)
{
  const double angle = 2 * G_PI * index / *(const double *) period;

  return (PlotPoint){cos(angle), sin(angle)};
}

static void
test_thinning(void)
{
  static const double periods[] = {500, 502.6, 250, 100.1, 499.0 / 24, 7, 1003};

  for (gsize i = 0; i < G_N_ELEMENTS(periods); i++) {
    gboolean turned = FALSE;
    g_autoptr(GArray) marks =
        figure_thin_series(&(FigureMarks){wave, &periods[i], 0, 20000, 500}, 24, 0, &turned);
    g_autoptr(GArray) cloud = figure_thin_cloud(&(FigureMarks){circle, &periods[i], 0, 40000, 500});

    g_assert_true(turned);
    g_assert_cmpuint(marks->len, <=, 82);
    for (int from = 0; from < 20000; from += 2000) {
      const PlotRange range =
          range_between((PlotPoint *) marks->data, marks->len, from, from + 2000);

      g_assert_cmpfloat(range.min, <, -0.9);
      g_assert_cmpfloat(range.max, >, 0.9);
    }
    for (int side = -1; side <= 0; side++) {
      const PlotRange range = range_between((PlotPoint *) cloud->data, cloud->len, side, side + 1);

      g_assert_true(range.min < -0.3 && range.max > 0.3);
    }
  }

  /* A slow curve keeps its even spacing. */
  gboolean turned = FALSE;
  g_autoptr(GArray) slow =
      figure_thin_series(&(FigureMarks){wave, &(double){3e4}, 0, 20000, 500}, 24, 0, &turned);
  g_assert_false(turned);
  g_assert_cmpuint(slow->len, ==, 41);
}

static void
test_crowded_sam(void)
{
  g_autoptr(StudyRun) run = test_run("toggle", "until=3000");
  g_autoptr(Plot) plot = draw_time(run, NULL);
  const PlotLayer *marks = find_layer(plot, 0, PLOT_LAYER_MARKERS, PLOT_INK_VERMILION);

  for (int from = 200; from < 3000; from += 200) {
    const PlotRange range = range_between(marks->points, marks->count, from, from + 200);
    double low, high;

    solve_curve_envelope(run->traces[STUDY_CURVE_SAM].curve, 0, from, from + 200, 1, &low, &high);
    g_assert_cmpfloat_with_epsilon(range.min, low, 0.02);
    g_assert_cmpfloat_with_epsilon(range.max, high, 0.02);
  }
}

static void
test_band_only_beyond_pixels(void)
{
  g_autoptr(StudyRun) clear = test_run(LORENZ, "until=100");
  g_autoptr(StudyRun) dense = test_run(LORENZ, "until=600");
  g_autoptr(Plot) line = draw_time(clear, NULL);
  g_autoptr(Plot) band = draw_time(dense, NULL);

  for (guint panel = 0; panel < 3; panel++) {
    g_assert_null(find_layer(line, panel, PLOT_LAYER_BAND, PLOT_N_INKS));
    g_assert_nonnull(find_layer(band, panel, PLOT_LAYER_BAND, PLOT_N_INKS));
  }
}

static void
test_no_band_without_swing(void)
{
  for (int B = 0; B < 2; B++) {
    g_autoptr(StudyRun) run = test_run(
        "x'' = -25*x + B*Omega^2*cos(Omega*t)/50\nhistory x = 1\nOmega = 400, B = 0\nuntil 5",
        B ? "B=1" : "");
    g_autoptr(Plot) plot = draw_time(run, NULL);

    g_assert_cmpint(find_layer(plot, 0, PLOT_LAYER_BAND, PLOT_N_INKS) != NULL, ==, B);
  }
}

static double
span(const Plot *plot, guint panel)
{
  return plot_panel_y_range(plot_panel(plot, panel)).max -
         plot_panel_y_range(plot_panel(plot, panel)).min;
}

static void
test_rounding_is_flat(void)
{
  g_autoptr(StudyRun) run = test_run(CORNERS, "");
  g_autoptr(StudyRun) brief = test_run(CORNERS, "until=0.9");
  g_autoptr(Plot) alone = draw_time(brief, "oscillatory");

  g_assert_cmpfloat(span(alone, 0), >, 1e-3);
  for (gsize n = 0; n <= 8; n++) {
    g_autoptr(Figure) figure = figure_step_new(run, n, 0, NULL, NULL);
    g_autoptr(Plot) plot = figure_plot(figure, NULL, &canvas);

    for (guint panel = 0; panel < plot_n_panels(plot); panel++)
      g_assert_cmpfloat(span(plot, panel), >, 1e-3);
  }
}

static void
test_steps_are_readable(void)
{
  g_autoptr(StudyRun) run = test_run("toggle", "Omega=200 B=8");
  g_autoptr(Figure) figure = figure_step_new(run, 6, 0, NULL, NULL);
  const PlotCanvas canvases[] = {canvas, {.width = 1024, .height = 440, .style.type_scale = 1.4}};

  for (gsize i = 0; i < G_N_ELEMENTS(canvases); i++) {
    g_autoptr(Plot) plot = figure_plot(figure, NULL, &canvases[i]);
    const PlotLayer *ends = find_layer(plot, 3, PLOT_LAYER_MARKERS, PLOT_INK_GREEN);

    g_assert_null(find_layer(plot, 0, PLOT_LAYER_LINE, PLOT_INK_BLUE));
    g_assert_cmpfloat(fabs(ends->points[1].y - ends->points[0].y), >, 0.5 * span(plot, 3));
    g_assert_cmpuint(plot_n_legend_items(plot), ==, 5);
    g_assert_nonnull(plot_panel(plot, 2)->title);
  }
}

static void
test_notes_are_true(void)
{
  static const char *const cases[][2] = {
      {"", "slope of"}, {"Omega=1e5", "slope of"}, {"B=0 c=1", "second derivative"}, {"B=0", NULL}};

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *changes = g_strconcat("until=1.5", *cases[i][0] ? " " : "", cases[i][0], NULL);
    g_autoptr(StudyRun) run = test_run(CORNERS, changes);
    g_autoptr(Plot) plot = draw_time(run, NULL);
    const char *label = find_layer(plot, 0, PLOT_LAYER_VERTICAL_RULE, PLOT_INK_MUTED)->label;

    g_assert_true(cases[i][1] ? strstr(label, cases[i][1]) != NULL : !strstr(label, "jumps"));
  }
}

static StudySweepResult *
sweep(const char *text)
{
  g_autoptr(DdeSetup) setup = test_setup(text, "");
  g_autoptr(StudySweep) plan = study_sweep_new(setup, NULL);

  return study_sweep_run(plan, NULL, NULL);
}

static Plot *
draw_sweep(const StudySweepResult *result)
{
  g_autoptr(Figure) figure = figure_sweep_new(result, NULL);

  return figure_plot(figure, NULL, &canvas);
}

#define FINAL "a = 1\nuntil 1\noption sweep.x = a=0:30:200\noption sweep.measure = final:x\n"

static void
test_sweeps(void)
{
  g_autoptr(StudySweepResult) map =
      sweep("x' = -a*x(t - tau)\nhistory x = 1\na = 1, tau = 1\nuntil 2\noption sweep.x = a=0:1:3\n"
            "option sweep.y = tau=0.05:1:3\noption sweep.measure = final:x\n");
  g_autoptr(StudySweepResult) jagged = sweep("x' = 0\nhistory x = sin(1e4*a^2)\n" FINAL);
  g_autoptr(StudySweepResult) tiny = sweep("x' = -40*(x - 1e-13*sin(a))\nhistory x = 1\n" FINAL);
  g_autoptr(StudySweepResult) smooth = sweep("x' = 0\nhistory x = sin(a)\n" FINAL);
  const StudySweepResult *const curves[] = {jagged, tiny, smooth};
  g_autoptr(Plot) cells = draw_sweep(map);
  g_autoptr(Plot) flat = draw_sweep(tiny);
  g_autoptr(Plot) peaked = draw_sweep(smooth);

  g_assert_cmpfloat(plot_panel_y_range(plot_panel(cells, 0)).min, ==, 0.05);
  g_assert_cmpfloat(span(flat, 0), >, 1e-6);
  g_assert_null(find_layer(peaked, 0, PLOT_LAYER_MARKERS, PLOT_INK_VERMILION));
  for (gsize i = 0; i < G_N_ELEMENTS(curves); i++) {
    g_autoptr(GArray) peaks = figure_sweep_find_peaks(curves[i]);

    g_assert_cmpuint(peaks->len, ==, curves[i] == smooth ? 5 : 0);
  }
}

static void
test_direct_calls(void)
{
  guint64 last = 0;

  for (int i = 0; i < 14; i++) {
    g_autofree char *change = g_strdup_printf("Omega=%d", (int) (60 * pow(1.4, i)));
    g_autoptr(DdeSetup) setup = test_setup("toggle", change);
    g_autoptr(StudyRun) empty = study_run_new(setup, NULL);
    g_autoptr(StudyRun) draft =
        study_run_add(empty, STUDY_CURVE_OSCILLATORY, STUDY_QUALITY_DRAFT, NULL);
    g_autoptr(StudyRun) final =
        study_run_add(draft, STUDY_CURVE_OSCILLATORY, STUDY_QUALITY_FINAL, NULL);
    g_autoptr(SolveCurve) direct =
        solve_run(empty->problem, SOLVE_METHOD_DIRECT, &(SolveOptions){.tol = 1e-8}, NULL);

    g_assert_cmpuint(draft->direct_calls, >, last);
    g_assert_cmpuint(final->direct_calls, ==, draft->direct_calls);
    g_assert_cmpfloat_with_epsilon((double) final->direct_calls / (double) direct->calls, 1, 0.1);
    last = draft->direct_calls;
  }
}

/* The scene's axis does not move while the slider that it names goes from end to end. */
static void
test_held_axes(void)
{
  static const struct {
    const char *lesson;
    guint scene, panel;
    const char *param;
  } cases[] = {{"0-delay", 0, 0, "tau"},     {"0-delay", 1, 0, "a"},     {"0-delay", 3, 0, "tau"},
               {"1-stroboscope", 1, 0, "B"}, {"2-one-step", 0, 2, "B"},  {"3-corners", 0, 0, "tau"},
               {"3-corners", 1, 0, "B"},     {"6-resonance", 3, 0, "B"}, {"6-resonance", 4, 0, "B"},
               {"7-kapitza", 0, 0, "B"}};

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(StudyLesson) lesson = study_lesson_open(cases[i].lesson, NULL);
    const StudyLessonStep *scene = &lesson->steps[cases[i].scene];
    const int index = dde_model_find_param(scene->setup->model, cases[i].param);
    const DdeParam *param = &scene->setup->model->params[index];
    g_autoptr(PlotView) view = plot_view_new();
    double first = 0;

    plot_view_set_stage(view, scene->stage.spans, (const char *const *) scene->stage.hidden);
    for (int k = 0; k <= 3; k++) {
      g_autoptr(DdeSetup) setup =
          dde_setup_with_value(scene->setup, index, param->min + k * (param->max - param->min) / 3);
      g_autoptr(StudyRun) run = study_run_solve(setup, NULL, NULL);
      const FigureTrajectory shown = figure_trajectory_load(setup);
      g_autoptr(Figure) figure = cases[i].panel > 0 ? figure_step_new(run, 6, 0, NULL, NULL)
                                                    : figure_trajectory_new(run, &shown, NULL, 0);
      g_autoptr(Plot) plot = figure_plot(figure, view, &canvas);

      first = k == 0 ? span(plot, cases[i].panel) : first;
      if (span(plot, cases[i].panel) != first)
        g_error("The axis of “%s” moves at %g", scene->heading, setup->values[index]);
    }
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/honesty/thinning", test_thinning);
  g_test_add_func("/honesty/crowded-sam", test_crowded_sam);
  g_test_add_func("/honesty/band-only-beyond-pixels", test_band_only_beyond_pixels);
  g_test_add_func("/honesty/no-band-without-swing", test_no_band_without_swing);
  g_test_add_func("/honesty/rounding-is-flat", test_rounding_is_flat);
  g_test_add_func("/honesty/steps-are-readable", test_steps_are_readable);
  g_test_add_func("/honesty/notes-are-true", test_notes_are_true);
  g_test_add_func("/honesty/sweeps", test_sweeps);
  g_test_add_func("/honesty/direct-calls", test_direct_calls);
  g_test_add_func("/honesty/held-axes", test_held_axes);
  return g_test_run();
}
