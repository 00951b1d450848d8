/* Events, outputs and large models in the views of a run. */
#include <math.h>
#include <string.h>

#include "figure-test.h"
#include "figure/figure-export.h"
#include "figure/trajectory/figure-orbit.h"
#include "figure/trajectory/figure-trace.h"
#include "plot-test.h"

/* x rises from 0 to 1 at the rate a, and falls back at once. */
#define SAW                                                                                        \
  "x' = a\ny' = 1\nwhen x > 1: x = 0\noutput twice = 2*x\nstart x = 0\nstart y = 0\n"              \
  "param a = 1\nuntil 3.5\n"

static const PlotCanvas canvas = {.width = 1000, .height = 600};

static Plot *
make_plot(const StudyRun *run, FigureKind kind, const char *hidden)
{
  g_autoptr(Figure) figure = test_figure(run, kind);
  g_autoptr(PlotView) view = plot_view_from_text(NULL, hidden);

  return figure_plot(figure, view, &canvas);
}

static const char *
find_entry(const Plot *plot, const char *start)
{
  for (guint i = 0; i < plot_n_legend_items(plot); i++)
    if (g_str_has_prefix(plot_legend_item(plot, i)->text, start))
      return plot_legend_item(plot, i)->text;
  return NULL;
}

static gboolean
is_marked(const Plot *plot, double t)
{
  g_autoptr(Image) image = plot_draw_image(plot);
  const PlotPanel *panel = plot_panel(plot, 0);
  const PlotPoint at = plot_panel_to_pixel(panel, (PlotPoint){t, 0});
  const PlotColor color = image_color(image, (int) at.x, (int) plot_panel_rect(panel).y + 3);

  return color_distance(color, plot_style_color(&(PlotStyle){0}, PLOT_INK_ORANGE)) < 0.1;
}

static void
test_marks(void)
{
  g_autoptr(StudyRun) run = test_run(SAW, "");
  g_autoptr(StudyRun) crowded = test_run(SAW, "a=1001");
  g_autoptr(Plot) plot = make_plot(run, FIGURE_KIND_TIME, NULL);
  g_autoptr(Plot) hidden = make_plot(run, FIGURE_KIND_TIME, "events");
  g_autoptr(Plot) dense = make_plot(crowded, FIGURE_KIND_TIME, NULL);

  g_assert_true(is_marked(plot, 2));
  g_assert_false(is_marked(plot, 2.5));
  g_assert_false(is_marked(hidden, 2));
  g_assert_true(g_str_has_suffix(find_entry(plot, "Events"), "3"));
  g_assert_true(g_str_has_suffix(find_entry(dense, "Events"), "3503, not all marked"));
  g_assert_null(find_entry(plot, "SAM"));
}

static void
test_jumps(void)
{
  g_autoptr(StudyRun) run = test_run(SAW, "");
  g_autoptr(Plot) plot = make_plot(run, FIGURE_KIND_TIME, NULL);
  const SolveCurve *curve = run->traces[STUDY_CURVE_OSCILLATORY].curve;
  FigureTrace *trace = figure_trace_new(plot, curve, 0, TRUE, (PlotRange){0, 3.5}, NULL);
  FigureOrbit *orbit =
      figure_orbit_new(&(FigurePlane){curve, {1, FALSE}, {0, FALSE}, {0, 3.5}}, TRUE, NULL);
  const PlotPoint *line = (const PlotPoint *) trace->line->data;
  const PlotPoint *loop = (const PlotPoint *) orbit->line->data;
  guint falls = 0;

  /* Against time, each fall is whole and upright. */
  for (guint i = 1; i < trace->line->len; i++) {
    if (line[i].y < line[i - 1].y - 1e-9) {
      g_assert_cmpfloat_with_epsilon(line[i - 1].y - line[i].y, 1, 1e-6);
      g_assert_cmpfloat_with_epsilon(line[i].x, line[i - 1].x, 1e-12);
      falls++;
    }
  }
  g_assert_cmpuint(falls, ==, 3);

  /* In the plane, the solid line never falls. Each chord is two points and a gap. */
  for (guint i = 1; i < orbit->line->len; i++)
    g_assert_false(loop[i].y < loop[i - 1].y - 1e-9);
  g_assert_cmpuint(orbit->jumps->len, ==, 3 * 3);
  figure_trace_free(trace);
  figure_orbit_free(orbit);
}

static void
test_outputs(void)
{
  g_autoptr(StudyRun) run = test_run(SAW, "");
  g_autoptr(Plot) plot = make_plot(run, FIGURE_KIND_TIME, NULL);
  g_autoptr(Plot) errors = make_plot(run, FIGURE_KIND_ERROR, NULL);
  g_autoptr(Figure) figure = test_figure(run, FIGURE_KIND_TIME);
  g_autoptr(GBytes) bytes = figure_csv(figure, NULL);
  g_autofree char *csv = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));

  g_assert_cmpuint(plot_n_panels(plot), ==, 3);
  g_assert_cmpuint(plot_n_panels(errors), ==, 2);
  g_assert_cmpfloat_with_epsilon(plot_panel_y_range(plot_panel(plot, 2)).max, 2.2, 0.01);
  g_assert_true(g_str_has_prefix(csv, "curve,t,x,y,twice\n"));

  g_auto(GStrv) before = g_strsplit_set(strstr(csv, "before-event"), ",\n", 11);
  g_assert_cmpfloat_with_epsilon(g_ascii_strtod(before[4], NULL), 2, 1e-6);
  g_assert_cmpstr(before[5], ==, "after-event");
  g_assert_cmpfloat_with_epsilon(g_ascii_strtod(before[9], NULL), 0, 1e-6);
}

static void
test_figure_reopens(void)
{
  static const char text[] = "x[i]'' = -k[i]*x[i](t - 1 - sin(t)^2) for i in 1 .. 2\n"
                             "when x[1] = 0: x[1]' = x[1]'/2\noutput e = x[1]'^2\n"
                             "history x[i] = 1 for i in 1 .. 2\nparam k[i] = 1 for i in 1 .. 2\n"
                             "until 3\n";
  g_autoptr(StudyRun) run = test_run(text, "k2=0.5");
  g_autoptr(StudyRun) pinned = test_run(text, "k1=2");
  FigureTrajectory chosen = {0};

  g_assert_true(
      figure_trajectory_set_variables(&chosen, run->problem->setup->model, "e, x[2]′", NULL));

  g_autoptr(Figure) figure = figure_trajectory_new(run, &chosen, (const StudyRun *[]){pinned}, 1);
  g_autoptr(Plot) plot = figure_plot(figure, NULL, &canvas);
  const FigureExport options = figure_export_defaults();
  g_autoptr(GBytes) png = figure_encode(figure, NULL, &options, NULL);
  g_autoptr(DdeModel) model =
      dde_model_parse(g_bytes_get_data(png, NULL), (gssize) g_bytes_get_size(png), "a.png", NULL);
  g_autoptr(DdeSetup) setup = dde_setup_new(model);

  g_assert_nonnull(strstr(plot_summary(plot), "e, x2′ against time"));
  g_assert_cmpfloat(plot_panel_x_range(plot_panel(plot, 0)).min, <=, -1);
  g_assert_cmpstr(dde_setup_option(setup, DDE_OPTION_VIEW_VARIABLES), ==, "e, x2'");
  g_assert_true(g_str_has_prefix(dde_setup_option(setup, DDE_OPTION_PIN_1), "k1 = 2; k2 = 1;"));
  g_assert_cmpfloat(setup->values[1], ==, 0.5);
  g_assert_cmpuint(model->n_events, ==, 1);
}

static void
test_large_model(void)
{
  g_autoptr(StudyRun) run = test_run("x[i]' = -x[i] for i in 1 .. 1000\noutput m = x[1] + x[2]\n"
                                     "start x[i] = i for i in 1 .. 1000\nuntil 1\n",
                                     "");
  g_autoptr(Plot) plot = make_plot(run, FIGURE_KIND_TIME, NULL);

  g_assert_nonnull(strstr(plot_summary(plot), "x1, x2, x3, m against time"));
  g_assert_nonnull(find_entry(plot, "4 of 1001 variables"));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/events/marks", test_marks);
  g_test_add_func("/events/jumps", test_jumps);
  g_test_add_func("/events/outputs", test_outputs);
  g_test_add_func("/events/figure-reopens", test_figure_reopens);
  g_test_add_func("/events/large-model", test_large_model);
  return g_test_run();
}
