/* What the three views of a run show. */
#include <math.h>
#include <string.h>

#include "figure-test.h"
#include "plot-test.h"
#include "support.h"

/* x = 1 − cos(Ωt), whatever Ω. */
#define WAVE                                                                                       \
  "x' = Omega*sin(Omega*t) + 0*x(t - tau)\nhistory x = 0\nparam Omega = 60\nparam tau = 0.5\n"     \
  "until 2\n"

static const PlotColor white = {1, 1, 1, 1};

static Plot *
make_plot(const StudyRun *run, FigureKind kind, const char *ranges, const char *hidden)
{
  g_autoptr(Figure) figure = test_figure(run, kind);
  g_autoptr(PlotView) view = plot_view_from_text(ranges, hidden);

  return figure_plot(figure, view, &(PlotCanvas){.width = 1000, .height = 500, .caption = TRUE});
}

static gboolean
legend_says(const Plot *plot, const char *start, const char *part)
{
  for (guint i = 0; i < plot_n_legend_items(plot); i++)
    if (g_str_has_prefix(plot_legend_item(plot, i)->text, start) &&
        strstr(plot_legend_item(plot, i)->text, part))
      return TRUE;
  return FALSE;
}

static gboolean
is_inked(Image *image, const Plot *plot, double x, double y)
{
  return color_distance(image_color_at(image, plot_panel(plot, 0), (PlotPoint){x, y}), white) > 0.1;
}

static void
test_first_figure(void)
{
  g_autoptr(StudyRun) run = test_run("toggle", "");
  g_autoptr(Plot) plot = make_plot(run, FIGURE_KIND_TIME, NULL, NULL);
  g_autoptr(Plot) without = make_plot(run, FIGURE_KIND_TIME, NULL, "sam");
  g_autoptr(Image) image = plot_draw_image(plot);
  g_autoptr(Image) other = plot_draw_image(without);
  const PlotColor marker = plot_style_color(&(PlotStyle){0}, PLOT_INK_VERMILION);

  g_assert_cmpuint(plot_n_panels(plot), ==, 2);
  g_assert_cmpfloat(plot_panel_x_range(plot_panel(plot, 1)).min, ==, -0.5);
  g_assert_false(legend_says(plot, "", "shown"));
  g_assert_cmpstr(plot_summary(plot), ==,
                  "Genetic toggle switch: x1, x2 against time, from t = 0 to 2.");
  for (guint n = 0; n <= 16; n++) {
    const PlotPoint at = {n / 8.0,
                          solve_curve_node_value(run->traces[STUDY_CURVE_SAM].curve, n, 1)};
    g_assert_cmpfloat(color_distance(image_color_at(image, plot_panel(plot, 1), at), marker), <,
                      0.01);
    g_assert_cmpfloat(color_distance(image_color_at(other, plot_panel(without, 1), at), marker), >,
                      0.2);
  }
}

/* However the period beats against the pixels, the band is even and reaches from 0 to 2. */
static void
test_never_aliased(void)
{
  static const char *const values[] = {"Omega=700", "Omega=1133", "Omega=2265", "Omega=1e6"};

  for (guint i = 0; i < G_N_ELEMENTS(values); i++) {
    g_autoptr(StudyRun) run = test_run(WAVE, values[i]);
    g_autoptr(Plot) plot = make_plot(run, FIGURE_KIND_TIME, NULL, NULL);
    g_autoptr(Image) image = plot_draw_image(plot);
    const PlotPanel *panel = plot_panel(plot, 0);
    const PlotColor tint = image_color_at(image, panel, (PlotPoint){1.5, 1});

    g_assert_true(legend_says(plot, "Oscillatory", "envelope"));
    g_assert_true(legend_says(plot, "Stroboscopic", "shown"));
    g_assert_cmpfloat(color_distance(tint, white), >, 0.1);
    for (int k = 0; k < 400; k++) {
      const double t = 1.1 + 0.89 * k / 400;
      g_assert_cmpfloat(color_distance(image_color_at(image, panel, (PlotPoint){t, 1.97}), tint),
                        ==, 0);
      g_assert_false(is_inked(image, plot, t, 2.03));
    }
  }
}

static void
test_one_period_in_millions(void)
{
  g_autoptr(StudyRun) run = test_run(WAVE, "Omega=1e6 until=30");
  g_autoptr(Plot) plot =
      make_plot(run, FIGURE_KIND_TIME, "t 29.1 29.100007", "sam, averaged, strobe");
  g_autoptr(Image) image = plot_draw_image(plot);

  g_assert_false(legend_says(plot, "Oscillatory", "envelope"));
  g_assert_true(legend_says(plot, "Oscillatory", "twoscale"));
  for (int k = 1; k < 50; k++) {
    const double t = 29.1 + 7e-6 * k / 50, x = 1 - cos(1e6 * t);
    g_assert_true(is_inked(image, plot, t, x));
    g_assert_false(is_inked(image, plot, t, x + 0.05));
  }
}

/* A solution can outrun the pixels without any forcing. */
static void
test_own_oscillation(void)
{
  g_autoptr(StudyRun) run =
      test_run("x' = y\ny' = -x\nhistory x = 1\nhistory y = 0\nuntil 2500\n", "");
  g_autoptr(Plot) plot = make_plot(run, FIGURE_KIND_TIME, NULL, NULL);
  g_autoptr(Plot) closer = make_plot(run, FIGURE_KIND_TIME, "t 0 400", NULL);
  g_autoptr(Image) image = plot_draw_image(plot);

  g_assert_true(legend_says(plot, "Solution", "envelope"));
  g_assert_false(legend_says(closer, "Solution", "envelope"));
  for (int t = 100; t < 2400; t += 2)
    g_assert_true(is_inked(image, plot, t, 0.5) && is_inked(image, plot, t, -0.9));
}

static void
test_readout(void)
{
  g_autoptr(StudyRun) run = test_run(WAVE, "Omega=16*pi");
  g_autoptr(Plot) plot = make_plot(run, FIGURE_KIND_TIME, NULL, "averaged, sam");
  const PlotPanel *panel = plot_panel(plot, 0);
  g_autofree char *now =
      plot_readout_text(plot, plot_panel_to_pixel(panel, (PlotPoint){1.0625, 1}));
  g_autofree char *past =
      plot_readout_text(plot, plot_panel_to_pixel(panel, (PlotPoint){-0.25, 1}));

  g_assert_cmpstr(past, ==, "t = −0.250; History = 0");
  g_assert_true(g_str_has_suffix(now, "; Oscillatory = 2.000"));
}

static void
test_absent_curves(void)
{
  g_autoptr(DdeSetup) setup = test_setup("toggle", "Omega=10");
  g_autoptr(StudyRun) empty = study_run_new(setup, NULL);
  g_autoptr(StudyRun) run = study_run_solve(setup, NULL, NULL);

  for (FigureKind kind = 0; kind < FIGURE_N_KINDS; kind++) {
    g_autoptr(Plot) pending = make_plot(empty, kind, NULL, NULL);
    g_autoptr(Plot) plot = make_plot(run, kind, NULL, NULL);
    g_autoptr(Image) image = plot_draw_image(pending);

    if (figure_views[kind].analyse) {
      g_assert_true(legend_says(pending, "", "computing"));
      continue;
    }
    g_assert_true(legend_says(pending, "Averaged", "computing"));
    g_assert_true(legend_says(plot, "SAM", "not available"));
    g_assert_false(legend_says(plot, "Averaged", "not available"));
  }
}

static void
test_blow_up(void)
{
  g_autoptr(StudyRun) run = test_run("x' = x^2\nhistory x = 1\nuntil 2\n", "");
  g_autoptr(Plot) plot = make_plot(run, FIGURE_KIND_TIME, NULL, NULL);
  g_autoptr(Image) image = plot_draw_image(plot);

  g_assert_cmpfloat(plot_panel_y_range(plot_panel(plot, 0)).max, <, 30);
  g_assert_true(is_inked(image, plot, 0.5, 2));
  g_assert_false(is_inked(image, plot, 1.5, 2));
}

static void
test_many_variables(void)
{
  g_autoptr(GString) text = g_string_new("until 1\n");

  for (int i = 1; i <= 200; i++)
    g_string_append_printf(text, "x%d' = -x%d\nhistory x%d = %d\n", i, i, i, i);

  g_autoptr(StudyRun) run = test_run(text->str, "");
  g_autoptr(Plot) usual = make_plot(run, FIGURE_KIND_TIME, NULL, NULL);
  FigureTrajectory trajectory = {0};
  g_assert_true(legend_says(usual, "4 of 200 variables", ""));
  g_assert_true(
      figure_trajectory_set_variables(&trajectory, run->problem->setup->model, "x200", NULL));

  g_autoptr(Figure) figure = figure_trajectory_new(run, &trajectory, NULL, 0);
  g_autoptr(Plot) plot = figure_plot(figure, NULL, &(PlotCanvas){.width = 600, .height = 400});
  g_assert_cmpuint(plot_n_panels(plot), ==, 1);
  g_assert_cmpfloat(plot_panel_y_range(plot_panel(plot, 0)).max, >, 200);
}

/* With Ωτ a quarter turn past a whole number, x(t) against x(t − τ) is a circle about (1, 1). */
static void
test_phase(void)
{
  g_autoptr(StudyRun) slow = test_run(WAVE, "Omega=17*pi");
  g_autoptr(StudyRun) fast = test_run(WAVE, "Omega=100001*pi");
  g_autoptr(Plot) loops = make_plot(slow, FIGURE_KIND_PHASE, NULL, NULL);
  g_autoptr(Plot) swept = make_plot(fast, FIGURE_KIND_PHASE, NULL, NULL);
  g_autoptr(Image) line = plot_draw_image(loops);
  g_autoptr(Image) area = plot_draw_image(swept);

  g_assert_true(legend_says(swept, "Oscillatory", "envelope"));
  for (int k = 0; k < 12; k++) {
    const double c = cos(0.3 + 0.2 * k), s = sin(0.3 + 0.2 * k);
    g_assert_true(is_inked(line, loops, 1 + s, 1 + c));
    g_assert_false(is_inked(line, loops, 1 + 0.9 * s, 1 + 0.9 * c));
    g_assert_true(is_inked(area, swept, 1 + 0.9 * s, 1 + 0.9 * c));
    g_assert_false(is_inked(area, swept, 1 + 1.05 * s, 1 + 1.05 * c));
  }
}

static void
test_errors(void)
{
  g_autoptr(StudyRun) run = test_run("toggle", "");
  g_autoptr(Plot) plot = make_plot(run, FIGURE_KIND_ERROR, NULL, NULL);
  g_autoptr(Image) image = plot_draw_image(plot);
  const PlotColor marker = plot_style_color(&(PlotStyle){0}, PLOT_INK_VERMILION);

  for (gsize n = 1; n < run->sam_error.count; n++) {
    const PlotPoint at = {run->sam_error.times[n], run->sam_error.values[2 * n + 1]};
    g_assert_cmpfloat(color_distance(image_color_at(image, plot_panel(plot, 1), at), marker), <,
                      0.01);
  }
}

static void
test_ghost(void)
{
  g_autoptr(StudyRun) run = test_run("toggle", "");
  g_autoptr(StudyRun) ghost = test_run("toggle", "B=20");
  g_autoptr(StudyRun) stranger = test_run(WAVE, "");
  const StudyRun *ghosts[] = {ghost, stranger};

  for (FigureKind kind = FIGURE_KIND_TIME; kind <= FIGURE_KIND_PHASE; kind++) {
    g_autoptr(Figure) figure =
        figure_trajectory_new(run, &(FigureTrajectory){.kind = kind}, ghosts, 2);
    g_autoptr(Plot) plot = figure_plot(figure, NULL, &(PlotCanvas){.width = 900, .height = 600});
    const PlotPanel *panel = plot_panel(plot, 0);

    g_assert_true(legend_says(plot, "Pinned", "B\u00a0=\u00a020"));
    g_assert_cmpfloat(
        (kind == FIGURE_KIND_TIME ? plot_panel_y_range : plot_panel_x_range)(panel).max, >, 1.1);
  }
}

static PlotPoint
random_pixel(GRand *random, const PlotCanvas *canvas)
{
  const double x = g_rand_double_range(random, 0, canvas->width);

  return (PlotPoint){x, g_rand_double_range(random, 0, canvas->height)};
}

static void
make_gesture(GRand *random, const Plot *plot, PlotView *view)
{
  const PlotPoint from = random_pixel(random, plot_canvas(plot));
  const PlotPoint to = random_pixel(random, plot_canvas(plot));
  const int choice = g_rand_int_range(random, 0, 4);

  if (choice == 0)
    plot_zoom_box(plot, view, from, to);
  else if (choice == 1)
    plot_pan(plot, view, from, to);
  else
    plot_zoom(plot, view, from, pow(10, g_rand_double_range(random, -3, 4)), PLOT_ZOOM_AUTO);
}

/* Wherever gestures lead, the axes stay finite and the picture is drawn. */
static void
test_any_gesture(void)
{
  static const char *const runs[][2] = {
      {"toggle", "Omega=1e9 until=20"},
      {"el-nino", "until=12"},
      {"x' = x^2 + x(t - 0.2) + 3*sin(Omega*t)\nhistory x = 1\nparam Omega = 200\nuntil 2\n", ""},
      {"x' = sqrt(-x)\ny' = 0\nhistory x = 1\nhistory y = 1e300\n", ""},
  };
  g_autoptr(GRand) random = g_rand_new_with_seed(5);
  g_autoptr(PlotFonts) fonts = plot_fonts_new();

  for (guint i = 0; i < G_N_ELEMENTS(runs); i++) {
    g_autoptr(StudyRun) run = test_run(runs[i][0], runs[i][1]);
    for (FigureKind kind = 0; kind < FIGURE_N_KINDS; kind++) {
      g_autoptr(Figure) figure = test_figure(run, kind);
      g_autoptr(PlotView) view = plot_view_new();

      for (int step = 0; step < (g_test_thorough() ? 400 : 12); step++) {
        const PlotCanvas canvas = {g_rand_int_range(random, 100, 900), 300, .fonts = fonts};
        g_autoptr(Plot) plot = figure_plot(figure, view, &canvas);
        g_autoptr(Image) image = plot_draw_image(plot);
        const PlotRange x = plot_panel_x_range(plot_panel(plot, 0));
        const PlotRange y = plot_panel_y_range(plot_panel(plot, 0));
        cairo_t *cr = cairo_create(image);

        plot_draw_crosshair(plot, cr, random_pixel(random, &canvas));
        g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
        cairo_destroy(cr);
        g_assert_true(x.min < x.max && y.min < y.max && isfinite(x.max - x.min + y.max - y.min));
        make_gesture(random, plot, view);
      }
    }
  }
}

/* Where Theorem 1's curve is off or does not apply, the averaged curve is the true one. */
static void
test_to_all_orders(void)
{
  static const char *const cases[][3] = {
      {"toggle", "B=40", "Theorem 1's curve is off"},
      {"x' = sin(Omega*t)*x(t - 1) - x(t - 0.3)\nhistory x = 1\nparam Omega = 900\nuntil 3", "",
       "several delays"},
      /* SAM does not apply to this one, whose period is longer than its delay. */
      {"x' = v\nv' = x(t - 0.01) - x^3 - v/2 + 49.4*cos(Omega*t)\nhistory x = 1\nhistory v = "
       "0\nparam Omega = 10\nuntil 60",
       "", "Theorem 1's curve is off"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(StudyRun) run = test_run(cases[i][0], cases[i][1]);
    g_autoptr(Plot) plot = make_plot(run, FIGURE_KIND_TIME, NULL, NULL);
    const StudyTrace *averaged = &run->traces[STUDY_CURVE_AVERAGED];
    const double t = floor(run->problem->until / run->problem->period) * run->problem->period;

    g_assert_true(legend_says(plot, "Averaged", "to all orders"));
    g_assert_nonnull(strstr(averaged->note, cases[i][2]));
    g_assert_null(run->traces[STUDY_CURVE_SAM].warning);
    g_assert_cmpfloat_with_epsilon(
        solve_curve_value(averaged->curve, 0, t),
        solve_curve_value(run->traces[STUDY_CURVE_OSCILLATORY].curve, 0, t), 1e-9);
  }
}

/* In the draft of a long run the curve to all orders stands in, until the run is refined. */
static void
test_theorem_deferred(void)
{
  g_autoptr(DdeSetup) setup = support_setup("toggle", "Omega=1e6 until=300");
  g_autoptr(StudyRun) run = study_run_new(setup, NULL);
  double at_end[2];

  for (StudyQuality quality = STUDY_QUALITY_DRAFT; quality <= STUDY_QUALITY_FINAL; quality++) {
    for (StudyCurve which = 0; which < STUDY_N_CURVES; which++) {
      g_autoptr(StudyRun) before = run;
      run = study_run_add(before, which, quality, NULL);
    }

    const StudyTrace *averaged = &run->traces[STUDY_CURVE_AVERAGED];
    g_assert_cmpint(averaged->quality, ==, quality);
    g_assert_cmpint(averaged->curve->stroboscopic, ==, quality == STUDY_QUALITY_DRAFT);
    g_assert_cmpint(run->theorem.pending, ==, quality == STUDY_QUALITY_DRAFT);
    g_assert_null(averaged->note);
    at_end[quality] = solve_curve_value(averaged->curve, 0, 300);
  }
  g_assert_cmpfloat_with_epsilon(at_end[0], at_end[1], 1e-4);
}

static void
test_mean(void)
{
  g_autoptr(StudyRun) run = test_run(WAVE, "");
  g_autoptr(DdeSetup) saved =
      figure_trajectory_save(&(FigureTrajectory){.mean = TRUE}, NULL, run->problem->setup);
  const FigureTrajectory trajectory = figure_trajectory_load(saved);
  g_autoptr(Figure) figure = figure_trajectory_new(run, &trajectory, NULL, 0);
  g_autoptr(Plot) with = figure_plot(figure, NULL, &(PlotCanvas){.width = 1000, .height = 500});
  g_autoptr(Plot) without = make_plot(run, FIGURE_KIND_TIME, NULL, NULL);

  g_assert_true(legend_says(with, "Mean", ""));
  g_assert_false(legend_says(without, "Mean", ""));
  g_assert_cmpfloat_with_epsilon(solve_curve_value(run->mean, 0, 1.234), 1, 1e-6);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/figure/time/first-figure", test_first_figure);
  g_test_add_func("/figure/time/never-aliased", test_never_aliased);
  g_test_add_func("/figure/time/one-period-in-millions", test_one_period_in_millions);
  g_test_add_func("/figure/time/own-oscillation", test_own_oscillation);
  g_test_add_func("/figure/time/readout", test_readout);
  g_test_add_func("/figure/time/blow-up", test_blow_up);
  g_test_add_func("/figure/time/many-variables", test_many_variables);
  g_test_add_func("/figure/time/to-all-orders", test_to_all_orders);
  g_test_add_func("/figure/time/theorem-deferred", test_theorem_deferred);
  g_test_add_func("/figure/time/mean", test_mean);
  g_test_add_func("/figure/absent-curves", test_absent_curves);
  g_test_add_func("/figure/phase", test_phase);
  g_test_add_func("/figure/errors", test_errors);
  g_test_add_func("/figure/ghost", test_ghost);
  g_test_add_func("/figure/any-gesture", test_any_gesture);
  return g_test_run();
}
