/* The figure of one SAM step, and `samscope-cli plot --view step`. */
#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

#include "cli-test.h"
#include "figure-test.h"
#include "figure/step/figure-step.h"
#include "plot-test.h"
#include "study/trajectory/study-pins.h"
#include "support.h"

static const SolveCurve *
sam_of(const StudyRun *run)
{
  return run->traces[STUDY_CURVE_SAM].curve;
}

static GPtrArray *
read_nodes(const StudyRun *run, gsize n)
{
  g_autoptr(Figure) figure = figure_step_new(run, n, 0, NULL, NULL);
  g_autoptr(GBytes) csv = figure_csv(figure, NULL);
  g_autofree char *text = g_strndup(g_bytes_get_data(csv, NULL), g_bytes_get_size(csv));

  g_assert_true(g_str_has_prefix(text, "k,t,x1,x2,x1(t-tau),x2(t-tau)\n"));
  return support_parse_csv(text);
}

/* The nodes that are drawn give SAM's own values by the paper's formulas. */
static void
test_nodes(void)
{
  g_autoptr(StudyRun) run = test_run("toggle", "");
  const SolveCurve *sam = sam_of(run);
  const guint N = sam->steps, nu = sam->micro;
  const double T = run->problem->period, H = run->problem->tau / N;
  double previous = 0;

  g_assert_cmpuint(figure_step_count(sam), ==, 16);
  for (gsize n = 0; n < figure_step_count(sam); n++) {
    g_autoptr(GPtrArray) rows = read_nodes(run, n);
    g_autoptr(GPtrArray) earlier = n > N ? read_nodes(run, n - N) : NULL;
    const gboolean euler = n == 0 || n == N;
    const double X = cli_test_number(rows, nu, 2), last = cli_test_number(rows, 2 * nu, 2);
    const double F = euler ? (last - X) / T : (last - cli_test_number(rows, 0, 2)) / (2 * T);

    g_assert_cmpfloat_with_epsilon(X + H * (euler ? F : 1.5 * F - 0.5 * previous),
                                   solve_curve_node_value(sam, n + 1, 0), 1e-14);
    for (guint k = 0; earlier && k <= 2 * nu; k++)
      g_assert_cmpfloat(cli_test_number(rows, k, 4), ==, cli_test_number(earlier, k, 2));
    previous = F;
  }
}

static Plot *
plot_step(const StudyRun *run, gsize n, const PlotCanvas *canvas)
{
  g_autoptr(Figure) figure = figure_step_new(run, n, 0, NULL, NULL);

  return figure_plot(figure, NULL, canvas);
}

static void
test_picture(void)
{
  const PlotCanvas canvas = {.width = 900, .height = 600};
  g_autoptr(StudyRun) run = test_run("toggle", "");

  for (gsize n = 0; n < 7; n += 2) {
    g_autoptr(Plot) plot = plot_step(run, n, &canvas);
    g_autoptr(Image) image = plot_draw_image(plot);
    const PlotRect macro = plot_panel_rect(plot_panel(plot, 0));
    const PlotRect ends = plot_panel_rect(plot_panel(plot, 3));
    const PlotPoint X = {0.125 * (double) n, solve_curve_node_value(sam_of(run), n, 0)};

    g_assert_cmpfloat(macro.x + macro.width, ==, ends.x + ends.width);
    g_assert_cmpfloat(color_distance(image_color_at(image, plot_panel(plot, 2), X),
                                     plot_style_color(&canvas.style, PLOT_INK_VERMILION)),
                      <, 0.05);
    g_assert_cmpint(strstr(plot_summary(plot), "forward difference") != NULL, ==, n == 0 || n == 4);
  }
}

static void
test_any_model(void)
{
  static const char *const cases[][2] = {
      {"kapitza", "until=0.1"},
      {"duffing", "until=2"},
      {"toggle", "Omega=1e9"},
      {"toggle", "Omega=20"},
      {"toggle", "until=0.01"},
      {"x' = x^2 + sin(Omega*t)\nhistory x = 1\nparam Omega = 500\nuntil 2", ""},
      {"x' = 0*sin(Omega*t)*x(t-1)\nhistory x = 0\nparam Omega = 500\nuntil 2\nmicro 1\n"
       "option method.sam = sam-forward",
       ""},
  };
  g_autoptr(PlotFonts) fonts = plot_fonts_new();

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(StudyRun) run = test_run(cases[i][0], cases[i][1]);
    const gsize last = figure_step_count(sam_of(run)) - 1;
    const gsize steps[] = {0, MIN(sam_of(run)->steps, last), last};

    for (guint j = 0; j < G_N_ELEMENTS(steps); j++) {
      const PlotCanvas canvas = {.width = 200 + 300 * j, .height = 150 + 200 * j, .fonts = fonts};
      g_autoptr(Plot) plot = plot_step(run, steps[j], &canvas);
      g_autoptr(Image) image = plot_draw_image(plot);

      g_assert_cmpuint(plot_n_panels(plot), ==, 3 + (j > 1 ? run->problem->n_delays : 0));
      g_assert_cmpint(cairo_surface_status(image), ==, CAIRO_STATUS_SUCCESS);
    }
  }
}

static GBytes *
plot_by_cli(const char *model, const char *options, const char *path)
{
  g_auto(CliResult) result = cli_test_run("plot %s %s -o %s", model, options, path);
  char *contents = NULL;
  gsize length = 0;

  g_assert_cmpint(result.code, ==, 0);
  g_assert_true(g_file_get_contents(path, &contents, &length, NULL));
  return g_bytes_new_take(contents, length);
}

static void
test_command(void)
{
  g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
  g_autofree char *path = g_build_filename(folder, "step.svg", NULL);
  g_autoptr(GBytes) first = plot_by_cli("toggle", "--step 4 --variables x2 --set B=9", path);
  g_autoptr(GBytes) again = plot_by_cli(path, "", path);

  g_assert_true(g_bytes_equal(first, again));
  g_assert_cmpint(g_remove(path), ==, 0);
  g_assert_cmpint(g_rmdir(folder), ==, 0);
  cli_test_fails("plot toggle --step 16 -o no.png", 2, "from 0 to 15");
  cli_test_fails("plot toggle --view step --steps 9 -o no.png", 2, "largest valid N is 4");
  cli_test_fails("plot toggle --view phase --step 1 -o no.png", 2, "step view only");
}

static void
test_ghosts_reopen(void)
{
  g_autoptr(StudyRun) run = test_run("toggle", "");
  g_autoptr(StudyRun) ghost = test_run("toggle", "B=9");
  g_autoptr(Figure) figure =
      figure_trajectory_new(run, &(FigureTrajectory){0}, (const StudyRun *const[]){ghost}, 1);
  g_autoptr(DdeSetup) saved = figure_save(figure, NULL);
  g_autoptr(DdeSetup) pinned = study_pins_load(saved, 0);

  g_assert_cmpuint(study_pins_count(saved), ==, 1);
  g_assert_cmpfloat(pinned->values[dde_model_find_param(pinned->model, "B")], ==, 9);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/step/nodes", test_nodes);
  g_test_add_func("/step/picture", test_picture);
  g_test_add_func("/step/any-model", test_any_model);
  g_test_add_func("/step/command", test_command);
  g_test_add_func("/pins/reopen", test_ghosts_reopen);
  return g_test_run();
}
