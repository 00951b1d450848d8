/* The files that a figure makes, from the library and from the command line. */
#include <glib/gstdio.h>
#include <math.h>
#include <string.h>
#include <sys/wait.h>

#include "figure-test.h"
#include "figure/figure-export.h"
#include "plot-test.h"

static GBytes *
encode(const Figure *figure, const PlotView *view, PlotFormat format)
{
  FigureExport options = figure_export_defaults();
  g_autoptr(GError) error = NULL;

  options.format = format;
  options.caption = TRUE;

  GBytes *bytes = figure_encode(figure, view, &options, &error);
  g_assert_no_error(error);
  return bytes;
}

static DdeModel *
reopen(GBytes *bytes)
{
  return dde_model_parse(g_bytes_get_data(bytes, NULL), (gssize) g_bytes_get_size(bytes), "figure",
                         NULL);
}

static void
test_long_svg(void)
{
  g_autoptr(StudyRun) run = test_run("toggle", "Omega=3200 until=300");

  for (FigureKind kind = 0; kind < FIGURE_N_KINDS; kind++) {
    g_autoptr(Figure) figure = test_figure(run, kind);
    g_autoptr(GBytes) svg = encode(figure, NULL, PLOT_FORMAT_SVG);
    gsize size;
    const char *text = g_bytes_get_data(svg, &size);

    g_assert_cmpuint(size, <, 1000000);
    g_assert_null(g_strstr_len(text, (gssize) size, "<image"));
  }
}

static void
test_reopen(void)
{
  g_autoptr(StudyRun) run = test_run("toggle", "B=7.5");
  g_autoptr(PlotView) view = plot_view_from_text("phase.x2 1.9 1.95", "strobe");
  FigureTrajectory trajectory = {.kind = FIGURE_KIND_PHASE};

  g_assert_true(
      figure_trajectory_set_phase(&trajectory, run->problem->setup->model, "x₂, x1(t − τ)", NULL));

  g_autoptr(Figure) figure = figure_trajectory_new(run, &trajectory, NULL, 0);
  for (PlotFormat format = PLOT_FORMAT_PNG; format <= PLOT_FORMAT_SVG; format++) {
    g_autoptr(GBytes) first = encode(figure, view, format);
    g_autoptr(DdeModel) model = reopen(first);
    g_autoptr(DdeSetup) setup = dde_setup_new(model);
    g_autoptr(StudyRun) again = study_run_solve(setup, NULL, NULL);
    g_autoptr(PlotView) loaded_view = figure_view_load(setup, FIGURE_TRAJECTORY_OPTIONS);
    const FigureTrajectory loaded = figure_trajectory_load(setup);
    g_autoptr(Figure) reopened = figure_trajectory_new(again, &loaded, NULL, 0);
    g_autoptr(GBytes) second = encode(reopened, loaded_view, format);

    g_assert_cmpstr(dde_setup_option(setup, "view.phase"), ==, "x2, x1(t-tau)");
    g_assert_true(g_bytes_equal(first, second));
  }

  g_autoptr(GBytes) bare =
      figure_encode(figure, view, &(FigureExport){.width = 300, .height = 200, .dpi = 96}, NULL);
  g_assert_null(reopen(bare));
}

static void
test_title_stays_text(void)
{
  g_autoptr(DdeSetup) setup =
      test_setup("title: <b>& <m>\nx' = a\nhistory x = 0\nparam a = 16*pi\n", "");
  g_autofree char *caption = figure_caption(setup, NULL);
  g_autofree char *text = plot_markup_to_text(caption);

  g_assert_cmpstr(text, ==, "<b>& <m>\u2003a\u00a0=\u00a016π");
}

/* Counts the rows of @curve, and checks each against x = @scale (1 − cos Ωt) + @shift. */
static guint
check_rows(const Figure *figure, const PlotView *view, const char *curve, double scale,
           double shift)
{
  g_autoptr(GBytes) csv = figure_csv(figure, view);
  g_autofree char *text = g_strndup(g_bytes_get_data(csv, NULL), g_bytes_get_size(csv));
  const gsize length = strlen(curve);
  char *rest = NULL;
  guint count = 0;

  g_assert_cmpstr(strtok_r(text, "\n", &rest), ==, "curve,t,x");
  for (char *line; (line = strtok_r(NULL, "\n", &rest));) {
    if (strncmp(line, curve, length) != 0 || line[length] != ',')
      continue;

    const double t = g_ascii_strtod(line + length + 1, &line);
    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(line + 1, NULL),
                                   scale * (1 - cos(1e5 * t)) + shift, 1e-3);
    count++;
  }
  return count;
}

static void
test_csv(void)
{
  g_autoptr(StudyRun) run = test_run("x' = Omega*sin(Omega*t) + 0*x(t - 0.5)\nhistory x = 0\n"
                                     "param Omega = 1e5\nsteps 4\nuntil 1\n",
                                     "");
  g_autoptr(Figure) figure = test_figure(run, FIGURE_KIND_TIME);
  g_autoptr(PlotView) whole = plot_view_from_text(NULL, "strobe");
  g_autoptr(PlotView) zoomed = plot_view_from_text("t 0.7 0.7002", "averaged");

  g_assert_cmpuint(check_rows(figure, whole, "sam", 0, 0), ==, 9);
  g_assert_cmpuint(check_rows(figure, whole, "oscillatory-max", 0, 2), ==, 2000);
  g_assert_cmpuint(check_rows(figure, zoomed, "oscillatory", 1, 0), ==, 1001);
  g_assert_cmpuint(check_rows(figure, zoomed, "stroboscopic", 0, 0), ==, 4);
  g_assert_cmpuint(check_rows(figure, zoomed, "averaged", 0, 0), ==, 0);
}

/* Runs `samscope-cli plot` in @folder, and checks its exit code and what it says. */
static void
assert_command(const char *folder, const char *arguments, int code, const char *says)
{
  g_autofree char *program =
      g_test_build_filename(G_TEST_BUILT, "..", "src", "cli", "samscope-cli", NULL);
  g_autofree char *line = g_strconcat(program, "\nplot\n", arguments, NULL);
  g_autofree char *errors = NULL;
  int status;

  g_strdelimit(line + strlen(program), " ", '\n');
  g_auto(GStrv) argv = g_strsplit(line, "\n", -1);
  g_assert_true(g_spawn_sync(folder, argv, NULL, 0, NULL, NULL, NULL, &errors, &status, NULL));
  g_test_message("%s: %s", arguments, g_strchomp(errors));
  g_assert_true(WIFEXITED(status));
  g_assert_cmpint(WEXITSTATUS(status), ==, code);
  g_assert_nonnull(strstr(errors, says));
}

static void
test_command(void)
{
  g_autofree char *folder = g_dir_make_tmp("samscope-XXXXXX", NULL);
  g_autofree char *path = g_build_filename(folder, "a.png", NULL);
  g_autofree char *model = g_build_filename(folder, "m.dde", NULL);

  assert_command(folder, "toggle", 2, "-o FILE");
  assert_command(folder, "toggle -o a.jpg", 2, ".png");
  assert_command(folder, "toggle -o a.png --size 0x700", 2, "--size");
  assert_command(folder, "toggle -o a.png --size 99999x700", 2, "at most");
  assert_command(folder, "toggle -o a.png --dpi 0", 2, "resolution");
  assert_command(folder, "toggle -o a.png --view side", 2, "side");
  assert_command(folder, "toggle -o a.png --variables x3", 2, "x3");
  assert_command(folder, "toggle -o a.png --time 5:6", 2, "--until");
  assert_command(folder, "toggle -o a.png --steps 8", 2, "--hide sam");
  g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
  assert_command(folder, "toggle -o nowhere/a.png", 1, "No such file");

  g_assert_true(g_file_set_contents(model, "x' = x^2\nhistory x = 1\nuntil 2\n", -1, NULL));
  assert_command(folder, "m.dde -o a.png --size 4x3in --dpi 150", 1, "t = ");
  g_autoptr(Image) image = cairo_image_surface_create_from_png(path);
  g_assert_cmpint(cairo_image_surface_get_width(image), ==, 600);
  assert_command(folder, "toggle -o a.png --set Omega=10 --hide sam", 0, "");

  g_unlink(model);
  g_unlink(path);
  g_assert_cmpint(g_rmdir(folder), ==, 0);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/figure/export/long-svg", test_long_svg);
  g_test_add_func("/figure/export/reopen", test_reopen);
  g_test_add_func("/figure/export/title-stays-text", test_title_stays_text);
  g_test_add_func("/figure/export/csv", test_csv);
  g_test_add_func("/figure/export/command", test_command);
  return g_test_run();
}
