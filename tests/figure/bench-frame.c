/* The time to build and rasterise a frame, against that for Cairo to stroke one curve as it is. */
#include <math.h>
#include <stdlib.h>
#include <time.h>

#include "figure-test.h"

#define WIDTH 1000
#define HEIGHT 700
#define GOAL 0.3
#define FRAMES 15
#define PLAIN_POINTS 2000

static double
thread_ms(void)
{
  struct timespec now;

  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static int
compare(const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

static cairo_surface_t *
draw_plain(void)
{
  cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create(image);

  for (int i = 0; i < PLAIN_POINTS; i++)
    cairo_line_to(cr, (double) i * WIDTH / PLAIN_POINTS, HEIGHT * (0.5 + 0.4 * sin(0.4 * i)));
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
  cairo_destroy(cr);
  return image;
}

/* Of the plain curve without a @figure. */
static double
median_ms(const Figure *figure, const PlotView *view, const PlotCanvas *canvas)
{
  double times[FRAMES];

  for (int i = 0; i < FRAMES; i++) {
    const double start = thread_ms();
    g_autoptr(Plot) plot = figure ? figure_plot(figure, view, canvas) : NULL;
    cairo_surface_destroy(plot ? plot_draw_image(plot) : draw_plain());
    times[i] = thread_ms() - start;
  }
  qsort(times, FRAMES, sizeof *times, compare);
  return times[FRAMES / 2];
}

int
main(void)
{
  static const char *const cases[][3] = {
      {"toggle", "", NULL},
      {"toggle-strong", "", NULL},
      {"scalar", "", NULL},
      {"duffing", "", NULL},
      {"el-nino", "", NULL},
      {"kapitza", "", NULL},
      {"toggle", "Omega=480", NULL},
      {"toggle", "Omega=3200 until=300", NULL},
      {"toggle", "Omega=1e6 until=300", NULL},
      {"toggle", "Omega=1e6 until=300", "t 299 299.001"},
  };
  g_autoptr(PlotFonts) fonts = plot_fonts_new();
  const PlotCanvas canvas = {WIDTH, HEIGHT, .fonts = fonts};
  const PlotCanvas doubled = {WIDTH, HEIGHT, 2, .fonts = fonts};
  const double plain = median_ms(NULL, NULL, NULL);
  double worst = 0;

  g_print("Median ms for a frame of %dx%d\n%-44s", WIDTH, HEIGHT, "");
  for (FigureKind kind = 0; kind < FIGURE_N_KINDS; kind++)
    g_print(" %8s", figure_views[kind].name);
  g_print(" %8s\n", "time, 2x");
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(StudyRun) run = test_run(cases[i][0], cases[i][1]);
    g_autoptr(PlotView) view = plot_view_from_text(cases[i][2], NULL);
    g_autoptr(Figure) time = test_figure(run, FIGURE_KIND_TIME);
    g_autofree char *name = g_strjoin(" ", cases[i][0], cases[i][1], cases[i][2], NULL);

    g_print("%-44s", name);
    for (FigureKind kind = 0; kind < FIGURE_N_KINDS; kind++) {
      g_autoptr(Figure) figure = test_figure(run, kind);
      const double ms = median_ms(figure, view, &canvas);
      g_print(" %8.2f", ms);
      worst = fmax(worst, ms);
    }
    g_print(" %8.2f\n", median_ms(time, view, &doubled));
  }
  g_print("Cairo strokes one curve of %d points in %.2f ms. The slowest frame at 1x takes %.2f of "
          "that; the goal is below %.1f.\n",
          PLAIN_POINTS, plain, worst / plain, GOAL);
  return worst < GOAL * plain ? EXIT_SUCCESS : EXIT_FAILURE;
}
