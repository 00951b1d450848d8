/* Presets, type sizes, titles, limits and switches of an export, and how they are kept. */
#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

#include "base/base-pairs.h"
#include "cli-test.h"
#include "figure-test.h"
#include "figure/figure-export.h"
#include "plot/plot-private.h"

static char *folder;

/* The file that @command writes. Each @ in it stands for the folder. */
static char *export(const char *command, const char *name)
{
  g_autofree char *path = g_build_filename(folder, name, NULL);
  g_autoptr(GString) line = g_string_new(command);
  char *text = NULL;

  g_string_replace(line, "@", folder, 0);

  g_auto(CliResult) result = cli_test_run("%s -o %s", line->str, path);
  g_assert_cmpint(result.code, ==, 0);
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  return text;
}

static void
test_pairs(void)
{
  static const char *const values[] = {"a; b = c", " ", "50% #1 %3B", "τ\n<&>", " x "};
  g_autofree char *pairs = g_strdup("x1 = 5% typed");
  g_autofree char *typed = base_pairs_get(pairs, "x1");

  g_assert_cmpstr(typed, ==, "5% typed");
  for (gsize i = 0; i < G_N_ELEMENTS(values); i++) {
    base_pairs_put(&pairs, "x", values[i]);

    g_autofree char *back = base_pairs_get(pairs, "x");
    g_assert_cmpstr(back, ==, values[i]);
  }
  base_pairs_put(&pairs, "x1", NULL);
  base_pairs_put(&pairs, "x", "");
  g_assert_null(pairs);
}

static void
test_applied(void)
{
  g_autoptr(StudyRun) run = test_run("toggle", "");
  g_autoptr(Figure) figure = test_figure(run, FIGURE_KIND_TIME);
  g_autoptr(PlotView) view = plot_view_from_text("t 1 1.5", NULL);
  FigureExport options = figure_export_defaults();

  figure_export_use_preset(&options, &figure_presets[0]);
  *plot_view_edit_finish(view) = (PlotFinish){g_strdup("t = <b>$\\Omega\\tau_1$; x2 = %20"),
                                              g_strdup("t = 0:2; x1 = :3"),
                                              {[PLOT_SWITCH_GRID] = PLOT_CHOICE_ON,
                                               [PLOT_SWITCH_LEGEND] = PLOT_CHOICE_OFF,
                                               [PLOT_SWITCH_NOTES] = PLOT_CHOICE_OFF}};

  const PlotCanvas canvas = figure_export_canvas(&options);
  g_autoptr(Plot) plot = figure_plot(figure, view, &canvas);
  const PlotPanel *top = plot_panel(plot, 0);
  g_autofree char *title = plot_markup_to_text(top->x->label);

  g_assert_cmpfloat_with_epsilon(plot->metrics.tick * 72 / 96, 7, 1e-9);
  g_assert_true(top->x->range.min == 0 && top->x->range.max == 2);
  g_assert_true(top->y->range.min > 0.4 && top->y->range.max == 3);
  g_assert_cmpstr(title, ==, "<b>Ωτ1");
  g_assert_null(plot_panel(plot, 1)->y->label);
  g_assert_true(top->grid);
  g_assert_cmpuint(plot_n_legend_items(plot), ==, 0);
  g_assert_false(plot_panel_has_rule_labels(top));
  g_assert_cmpint(plot_switch_state(plot, PLOT_SWITCH_PEAKS), ==, PLOT_CHOICE_USUAL);
}

static void
test_kept(void)
{
  static const char *const commands[][2] = {
      {"plot", "toggle"},
      {"plot", "toggle --view step"},
      {"sweep", "toggle --vary B=0:24:9 --measure mean:x1 --until 5 --no-peaks"},
      {"stability", "duffing --vary B=0:3:9"},
      {"convergence", "toggle --steps 2,4 --omega 100,200"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
    g_autofree char *plain = g_strdup_printf("%s %s --no-embed", commands[i][0], commands[i][1]);
    g_autofree char *full = g_strdup_printf(
        "%s %s --preset two-columns --type-size 9 --y-title 'a; <b> & $c_1$ #5%%' --y-limits :7 "
        "--no-legend --grid --no-tau-notes",
        commands[i][0], commands[i][1]);
    g_autofree char *again = g_strdup_printf("%s @/a.svg%s", commands[i][0],
                                             strstr(plain, "stability") ? " --vary B=0:3:9" : "");
    g_autofree char *usual = export(plain, "b.svg");
    g_autofree char *first = export(full, "a.svg");
    g_autofree char *second = export(again, "b.svg");

    g_assert_nonnull(strstr(first, "width=\"496.06"));
    g_assert_cmpstr(first, !=, usual);
    g_assert_true(g_str_equal(first, second));
  }
}

static void
test_time_replaces_limits(void)
{
  g_autofree char *limited = export("plot toggle --x-limits 0:1", "a.svg");
  g_autofree char *again = export("plot @/a.svg --time 1:2 --no-embed", "b.svg");
  g_autofree char *fresh = export("plot toggle --time 1:2 --no-embed", "b.svg");

  g_assert_true(g_str_equal(again, fresh) && !g_str_equal(again, limited));
}

static void
test_refusals(void)
{
  static const char *const cases[][2] = {
      {"--preset poster", "one-column, two-columns or slide"},
      {"--type-size 500", "the type can be from 3 to"},
      {"--type-size -1", "the type can be from 3 to"},
      {"--x-limits 2:1", "FROM must be below TO"},
      {"--x-limits 1", "takes FROM:TO"},
      {"--x-limits 50:60", "nothing to show"},
      {"--y-limits 9:", "The first must be below the second"},
      {"--view error --y-limits 0:1", "logarithmic"},
      {"--y-title a --y-title b --y-title c", "has 2 such axes"},
      {"--color-title a", "no such axis"},
      {"--grid --no-grid", "not both"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *command = g_strdup_printf("plot toggle %s -o %s/c.png", cases[i][0], folder);

    cli_test_fails(command, 2, cases[i][1]);
  }
}

static void
test_english(void)
{
  static const char *const commands[] = {
      "plot toggle",
      "plot toggle --view error",
      "plot toggle --view step",
      "plot toggle --view spectrum",
      "plot mackey-glass --view section",
      "plot neuron",
      "sweep toggle --vary B=0:24:9 --measure mean:x1 --until 5",
      "stability duffing",
      "stability duffing --vary B=0:3:9",
      "convergence toggle --steps 2,4 --omega 100,200",
  };
  g_autofree char *catalogues = g_test_build_filename(G_TEST_BUILT, "..", "po", NULL);

  g_setenv("SAMSCOPE_LOCALEDIR", catalogues, TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
    g_autofree char *usual = g_strconcat(commands[i], " --caption --no-embed", NULL);
    g_autofree char *asked = g_strconcat(usual, " --english", NULL);
    g_autofree char *english = export(usual, "a.svg");

    g_setenv("LANGUAGE", "es", TRUE);

    g_autofree char *spanish = export(usual, "a.svg");
    g_autofree char *forced = export(asked, "a.svg");
    g_setenv("LANGUAGE", "", TRUE);
    if (i == 0 && g_str_equal(spanish, english)) {
      g_test_skip("This C library translates nothing in the locale C.UTF-8");
      return;
    }
    if (!g_str_equal(forced, english) || g_str_equal(spanish, english))
      g_error("“%s” is in the wrong language", commands[i]);
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  folder = g_dir_make_tmp("finish-XXXXXX", NULL);
  g_test_add_func("/finish/pairs", test_pairs);
  g_test_add_func("/finish/applied", test_applied);
  g_test_add_func("/finish/kept", test_kept);
  g_test_add_func("/finish/time-replaces-limits", test_time_replaces_limits);
  g_test_add_func("/finish/refusals", test_refusals);
  g_test_add_func("/finish/english", test_english);

  const int status = g_test_run();
  for (const char *const *name = (const char *const[]){"a.svg", "b.svg", NULL}; *name; name++) {
    g_autofree char *path = g_build_filename(folder, *name, NULL);

    g_remove(path);
  }
  g_rmdir(folder);
  g_free(folder);
  return status;
}
