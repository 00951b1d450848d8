/* The spectrum and the section as figures, the transient, and their command line. */
#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

#include "cli-test.h"
#include "figure-test.h"
#include "plot-test.h"
#include "support.h"

/* Lines of 1 at ω and at Ω, and of 0.1 at Ω ± ω. */
#define BEAT                                                                                       \
  "x' = A*cos(omega*t) + Omega*(1 + 0.2*cos(omega*t))*cos(Omega*t)\nstart x = 0\n"                 \
  "param A = 1\nparam omega = 1\nparam Omega = 1e7\nuntil 100\n"
#define SPIRAL "x' = y - x\ny' = -x - y\nstart x = 1\nstart y = 0\nuntil 12\n"

static const PlotCanvas canvas = {.width = 1000, .height = 600};

static Plot *
make_plot(const StudyRun *run, FigureTrajectory trajectory)
{
  g_autoptr(Figure) figure = figure_trajectory_new(run, &trajectory, NULL, 0);

  return figure_plot(figure, NULL, &canvas);
}

static char *
make_csv(const StudyRun *run, FigureTrajectory trajectory)
{
  g_autoptr(Figure) figure = figure_trajectory_new(run, &trajectory, NULL, 0);
  g_autoptr(GBytes) csv = figure_csv(figure, NULL);

  return g_strndup(g_bytes_get_data(csv, NULL), g_bytes_get_size(csv));
}

static GPtrArray *
make_rows(const StudyRun *run, FigureTrajectory trajectory)
{
  g_autofree char *text = make_csv(run, trajectory);

  return support_parse_csv(text);
}

static void
assert_reads(const Plot *plot, guint panel, PlotPoint at, const char *pattern)
{
  g_autofree char *text = plot_readout_text(plot, plot_panel_to_pixel(plot_panel(plot, panel), at));

  if (!text || !g_pattern_match_simple(pattern, text))
    g_error("“%s” is not “%s”", text, pattern);
}

static void
test_sidebands(void)
{
  g_autoptr(StudyRun) run = test_run(BEAT, ""), pinned = test_run(BEAT, "A=0.5");
  g_autoptr(Figure) figure = figure_trajectory_new(
      run, &(FigureTrajectory){.kind = FIGURE_KIND_SPECTRUM}, (const StudyRun *[]){pinned}, 1);
  g_autoptr(Plot) plot = figure_plot(figure, NULL, &canvas);
  g_autoptr(Image) image = plot_draw_image(plot);
  const PlotPanel *panel = plot_panel(plot, 1);

  g_assert_cmpuint(plot_n_panels(plot), ==, 2);
  g_assert_cmpfloat(plot_panel_to_pixel(panel, (PlotPoint){1, 1}).x -
                        plot_panel_to_pixel(panel, (PlotPoint){0, 1}).x,
                    >, 40);
  g_assert_cmpfloat(color_distance(image_color_at(image, panel, (PlotPoint){-1, 0.1}),
                                   plot_style_color(&(PlotStyle){0}, PLOT_INK_VERMILION)),
                    <, 0.1);
  assert_reads(plot, 0, (PlotPoint){1.01, 0.01}, "Line = ω;*Amplitude = 1; Pinned = 0.5");
  assert_reads(plot, 1, (PlotPoint){-1.02, 0.01}, "Line = Ω − ω;*Amplitude = 0.1;*");
}

static void
test_return_map(void)
{
  g_autoptr(StudyRun) run = test_run(BEAT, "");
  const FigureTrajectory mean = {.kind = FIGURE_KIND_SECTION, .mean = TRUE, .transient = 10};
  g_autoptr(GPtrArray) rows = make_rows(run, mean);
  g_autoptr(Plot) plot = make_plot(run, mean);

  g_assert_cmpuint(rows->len, ==, 14);
  for (guint i = 0; i < rows->len; i++) {
    g_assert_cmpfloat_with_epsilon(cli_test_number(rows, i, 1), 2 * G_PI * (i + 2), 1e-9);
    g_assert_cmpfloat_with_epsilon(cli_test_number(rows, i, 2), 0, 1e-5);
  }
  assert_reads(plot, 0, (PlotPoint){0, 0}, "t = *");
  /* The mean swings by 1, and the solution by 2.2. */
  g_assert_cmpfloat_with_epsilon(plot_panel_x_range(plot_panel(plot, 0)).max, 1.1, 0.1);
}

static void
test_transient(void)
{
  static const struct {
    double transient;
    PlotRange zoom, shown;
  } cases[] = {{0, {0, 0}, {0, 12}},
               {5, {0, 0}, {5, 12}},
               {5, {2, 8}, {5, 8}},
               {5, {2, 4}, {2, 4}},
               {0, {20, 30}, {0, 12}}};
  g_autoptr(StudyRun) run = test_run(SPIRAL, "");

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    const FigureTrajectory trajectory = {FIGURE_KIND_PHASE, .transient = cases[i].transient,
                                         .zoom = cases[i].zoom};
    g_autoptr(Plot) plot = make_plot(run, trajectory);
    g_autoptr(GPtrArray) rows = make_rows(run, trajectory);
    const PlotRange x = plot_panel_x_range(plot_panel(plot, 0));

    g_assert_cmpfloat(x.max - x.min, <, 1.5 * exp(-cases[i].shown.min));
    g_assert_cmpfloat(x.max - x.min, >, 0.1 * exp(-cases[i].shown.min));
    g_assert_cmpfloat_with_epsilon(cli_test_number(rows, 0, 1), cases[i].shown.min, 0.02);
    g_assert_cmpfloat_with_epsilon(cli_test_number(rows, rows->len - 1, 1), cases[i].shown.max,
                                   0.02);
  }
}

static void
test_little_to_show(void)
{
  static const struct {
    const char *model;
    FigureKind kind;
    double transient;
    const char *reason;
  } cases[] = {
      {"toggle", FIGURE_KIND_SPECTRUM, 0, "Too short to resolve ω*"},
      {"toggle", FIGURE_KIND_SPECTRUM, 1.9, "Too short to resolve Ω*"},
      {"toggle", FIGURE_KIND_SECTION, 1.9, "Too short for a section*"},
      {"toggle", FIGURE_KIND_PHASE, 3, "The run ends at t = 2,*"},
      {"x' = x^2\nstart x = 1\nuntil 2\n", FIGURE_KIND_SPECTRUM, 1.5, "The run ends at t = *"},
      {"x' = 1\nwhen x > 1: stop\nstart x = 0\nuntil 2\n", FIGURE_KIND_SECTION, 1.5,
       "The run ends at t = 1,*"},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    const FigureTrajectory trajectory = {cases[i].kind, .transient = cases[i].transient};
    g_autoptr(StudyRun) run = test_run(cases[i].model, "");
    g_autoptr(Plot) plot = make_plot(run, trajectory);
    g_autofree char *csv = make_csv(run, trajectory);
    g_autofree char *reason = figure_trajectory_shortfall(&trajectory, run);

    g_assert_true(g_pattern_match_simple(cases[i].reason, reason));
    if (g_str_has_prefix(reason, "The run ends"))
      g_assert_cmpstr(strchr(csv, '\n'), ==, "\n");
  }
}

static void
test_caveats(void)
{
  static const struct {
    const char *model;
    FigureKind kind;
    const char *caveat;
  } cases[] = {
      {"x' = -x\nstart x = 1\n", FIGURE_KIND_SECTION, "There is no section*"},
      {"x' = -x\nstart x = 1\n", FIGURE_KIND_SPECTRUM, "The slowest motion*"},
      {"x' = -1\nstart x = 1\noutput r = sqrt(x)\n", FIGURE_KIND_SPECTRUM,
       "r has no value at t = 1.0*"},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(StudyRun) run = test_run(cases[i].model, "");
    g_autofree char *caveat = NULL;
    g_autoptr(Figure) figure = figure_trajectory_analyse(
        run, &(FigureTrajectory){.kind = cases[i].kind}, NULL, 0, &(SolveMonitor){0}, &caveat);
    g_autoptr(Plot) plot = figure_plot(figure, NULL, &canvas);

    g_assert_true(g_pattern_match_simple(cases[i].caveat, caveat));
  }
}

static void
test_command_line(void)
{
  g_autofree char *folder = g_dir_make_tmp("samscope-XXXXXX", NULL);
  g_autofree char *path = g_build_filename(folder, "figure.svg", NULL);
  static const char *const choices[][2] = {
      {"--view spectrum --variables v --transient 20", "\nv,199,0.0003*,Omega-omega\n"},
      {"--section slow --transient 20 --time 0:70", "curve,t,x,v\nsection,25.13*section,69.11"},
  };

  for (guint i = 0; i < G_N_ELEMENTS(choices); i++) {
    g_auto(CliResult) drawn = cli_test_run("plot duffing --until 90 %s -o %s", choices[i][0], path);
    g_auto(CliResult) first = cli_test_run("plot duffing --until 90 %s -o -", choices[i][0]);
    g_auto(CliResult) again = cli_test_run("plot %s -o -", path);
    g_autofree char *pattern = g_strdup_printf("*%s*", choices[i][1]);

    g_assert_cmpint(drawn.code, ==, 0);
    g_assert_cmpstr(drawn.err, ==, "");
    g_assert_true(g_pattern_match_simple(pattern, first.out));
    g_assert_cmpstr(again.out, ==, first.out);
  }
  g_remove(path);
  g_rmdir(folder);

  cli_test_fails("plot toggle --view spectrum --transient 2 -o -", 2, "less than the end time");
  cli_test_fails("plot toggle --transient 1 -o -", 2, "Use --time");
  cli_test_fails("plot toggle --section often -o -", 2, "not “often”");
  cli_test_fails("plot kapitza --section slow -o -", 2, "no slow period");
  cli_test_fails("plot toggle --view spectrum --section slow -o -", 2, "section only");
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/spectra/sidebands", test_sidebands);
  g_test_add_func("/spectra/return-map", test_return_map);
  g_test_add_func("/spectra/transient", test_transient);
  g_test_add_func("/spectra/little-to-show", test_little_to_show);
  g_test_add_func("/spectra/caveats", test_caveats);
  g_test_add_func("/spectra/command-line", test_command_line);
  return g_test_run();
}
