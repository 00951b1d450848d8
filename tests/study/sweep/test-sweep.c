/* Measures against known values, failing points, and the definition of a sweep. */
#include <math.h>
#include <string.h>

#include "figure/sweep/figure-sweep.h"
#include "model/dde-open.h"
#include "sweep-test.h"

#define DELAYED_DECAY "x' = -x(t - tau)\nhistory x = 1\nparam tau = 1\nuntil 400\n"

static void
test_resonance(void)
{
  g_autoptr(GPtrArray) rows = support_read_csv("resonance.csv");

  for (guint first = 0, end = 0; first < rows->len; first = end) {
    char **head = rows->pdata[first];
    g_autoptr(GString) options = g_string_new(NULL);

    g_string_printf(options, "measure=q until=%s transient=%s x=B", head[2], head[3]);
    for (; end < rows->len && g_str_equal(((char **) rows->pdata[end])[0], head[0]); end++)
      g_string_append_printf(options, "%c%s", end == first ? '=' : ',',
                             ((char **) rows->pdata[end])[4]);

    g_autoptr(StudySweepResult) result = sweep_test_run(head[0], head[1], options->str);
    for (guint i = first; i < end; i++) {
      const double q = g_ascii_strtod(((char **) rows->pdata[i])[5], NULL);
      g_assert_cmpfloat_with_epsilon(result->values[i - first], q, 0.002 * q);
    }
  }
}

static void
test_stability(void)
{
  g_autoptr(StudySweepResult) late = sweep_test_run(
      DELAYED_DECAY, "", "x=tau=pi/2-0.002,pi/2,pi/2+0.002 measure=amplitude transient=390");
  g_autoptr(StudySweepResult) early = sweep_test_run(
      DELAYED_DECAY, "until=40", "x=tau=pi/2-0.002,pi/2,pi/2+0.002 measure=amplitude transient=30");

  g_assert_cmpfloat(late->values[0], <, 0.9 * early->values[0]);
  g_assert_cmpfloat_with_epsilon(late->values[1], early->values[1], 1e-3);
  g_assert_cmpfloat(late->values[2], >, 1.1 * early->values[2]);
}

static void
test_blow_up(void)
{
  g_autoptr(StudySweepResult) result = sweep_test_run(
      "x' = x^2\nhistory x = a\nparam a = 0\nuntil 2\n", "", "x=a=-1:1:40 measure=final");
  g_autofree char *csv = sweep_test_csv(result);
  g_auto(GStrv) warnings = study_sweep_list_warnings(result);

  for (gsize point = 0; point < 40; point++) {
    const double a = result->sweep->axes[0].values[point], exact = a / (1 - 2 * a);

    g_assert_cmpint(result->states[point], ==, a > 0.5 ? STUDY_POINT_FAILED : STUDY_POINT_DONE);
    if (a < 0.5)
      g_assert_cmpfloat_with_epsilon(result->values[point], exact, 3e-5 * fabs(exact));
  }
  g_assert_true(g_str_has_suffix(csv, "\n1,nan\n"));
  g_assert_cmpstr(warnings[0], ==, "At 10 points the solution blows up or becomes undefined.");
}

/* The second point's steps are far too long at first. */
static void
test_stiff_is_no_blow_up(void)
{
  g_autoptr(GString) options = g_string_new("measure=final x=k=1,3000");

  for (guint i = 0; i < 40; i++)
    g_string_append(options, ",1");

  g_autoptr(StudySweepResult) result = sweep_test_run(
      "x' = -k*(x - cos(t))\nhistory x = 0\nparam k = 1\nuntil 10\n", "", options->str);
  g_assert_cmpfloat_with_epsilon(result->values[1], cos(10) + sin(10) / 3000, 1e-4);
}

static void
test_damped_away(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run("x' = w*y\ny' = -w*x\nhistory x = 1\nhistory y = 0\nparam w = 1\nuntil 100\n",
                     "", "x=w=20,25 measure=amplitude");

  g_assert_cmpfloat_with_epsilon(result->values[0], 1, 3e-4);
  g_assert_cmpfloat_with_epsilon(result->values[1], 1, 3e-4);
}

static void
test_chaos_is_reported(void)
{
  g_autoptr(StudySweepResult) result = sweep_test_run(
      "x' = 10*(y - x)\ny' = x*(r - z) - y\nz' = x*y - 8/3*z\nhistory x = 1\nhistory y = 1\n"
      "history z = 1\nparam r = 28\nuntil 100\n",
      "", "x=r=10,28 measure=final:z");
  g_auto(GStrv) warnings = study_sweep_list_warnings(result);

  g_assert_cmpfloat_with_epsilon(result->values[0], 9, 1e-4);
  g_assert_cmpuint(result->counts[STUDY_POINT_MISSED], ==, 1);
  g_assert_nonnull(strstr(warnings[0], "1 point misses the tolerance 1e-05, at r = 28."));

  /* The mark is in the picture, and lasts through a shard. */
  g_autoptr(GString) shard = g_string_new(NULL);
  g_autoptr(StudyMerge) merge = study_merge_new();
  study_sweep_write_shard(result, 0, 1, shard);
  g_assert_true(study_merge_add(merge, shard->str, "shard", NULL));

  g_autoptr(StudySweepResult) merged = study_merge_finish(merge, NULL);
  g_autoptr(Figure) figure = figure_sweep_new(merged, NULL);
  g_autoptr(Plot) plot = figure_plot(figure, NULL, &(PlotCanvas){.width = 800, .height = 500});
  g_assert_cmpint(merged->states[1], ==, STUDY_POINT_MISSED);
  g_assert_cmpfloat(merged->values[1], ==, result->values[1]);
  g_assert_cmpstr(plot_legend_item(plot, 0)->text, ==, "Tolerance not met");
}

/* These means scatter by some fifty tolerances from run to run, so among the many pairs of runs
 * some fall together. No run follows the true solution to the end, and hardly any may pass. */
static void
test_chaos_does_not_agree_by_chance(void)
{
  g_autoptr(StudySweepResult) result = sweep_test_run(
      "x' = 10*(y - x)\ny' = x*(r - z) - y\nz' = x*y - 8/3*z\nhistory x = 1\nhistory y = 1\n"
      "history z = 1\nparam r = 28\nuntil 80\n",
      "", "x=r=27:32:200 measure=mean:z");

  g_assert_cmpuint(result->counts[STUDY_POINT_MISSED], >=, 198);
}

static void
test_undefined_points(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run("toggle", "omega=7", "x=A=0,1 y=tau=-1,0.5 measure=q");

  g_assert_cmpuint(result->counts[STUDY_POINT_UNDEFINED], ==, 3);
  g_assert_cmpint(result->states[3], ==, STUDY_POINT_DONE);
}

static void
test_divisor(void)
{
  g_autoptr(StudySweepResult) by_A = sweep_test_run("toggle", "omega=7", "x=B=2,4 measure=q");
  g_autoptr(StudySweepResult) by_B = sweep_test_run("toggle", "omega=7", "x=B=2,4 measure=q per=B");

  g_assert_cmpfloat_with_epsilon(by_B->values[1] * 4, by_A->values[1] * 0.1, 1e-12);
}

static void
test_axes(void)
{
  g_autoptr(StudySweep) sweep = sweep_test_new(
      "toggle", "", "x=B=-0.3:0.7:11 y=Ω=1:1000:4:log measure=mean set=tau=0.25,B=9");

  for (int i = 0; i < 11; i++)
    g_assert_cmpfloat(sweep->axes[0].values[i], ==, (i - 3) / 10.0);
  g_assert_cmpfloat(sweep->axes[1].values[1], ==, 10);
  g_assert_cmpfloat(sweep->axes[1].values[2], ==, 100);
  g_assert_cmpuint(sweep->n_held, ==, 1);
  g_assert_cmpfloat(sweep->base->values[sweep->held[0]], ==, 0.25);
}

static void
test_suggested(void)
{
  static const char *const expected[][2] = {
      {"toggle", "q:x1"}, {"kapitza", "amplitude:q"}, {DELAYED_DECAY, "amplitude:x"}};

  for (gsize i = 0; i < G_N_ELEMENTS(expected); i++) {
    g_autoptr(DdeSetup) setup = support_setup(expected[i][0], "");
    g_autoptr(DdeSetup) suggested = study_sweep_suggest(setup);
    g_autoptr(StudySweep) sweep = study_sweep_new(suggested, NULL);

    g_assert_nonnull(sweep);
    g_assert_cmpstr(dde_setup_option(suggested, DDE_OPTION_SWEEP_MEASURE), ==, expected[i][1]);
  }
  for (const char *const *name = dde_model_builtins(); *name; name++) {
    g_autoptr(DdeModel) model = dde_model_open(*name, NULL);
    g_autoptr(DdeSetup) setup = dde_setup_new(model);
    g_autoptr(StudySweep) sweep = study_sweep_new(setup, NULL);

    g_assert_nonnull(sweep);
  }
}

static void
test_peaks(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run("x' = 0\nhistory x = a*sin(a) + 0.05*sin(40*a)\nparam a = 0\nuntil 1\n", "",
                     "x=a=0:13:500 measure=final");
  g_autoptr(GArray) peaks = figure_sweep_find_peaks(result);
  const double *a = result->sweep->axes[0].values;

  g_assert_cmpuint(peaks->len, ==, 2);
  g_assert_cmpfloat_with_epsilon(a[g_array_index(peaks, guint, 0)], 7.98, 0.1);
  g_assert_cmpfloat_with_epsilon(a[g_array_index(peaks, guint, 1)], 2.03, 0.1);
}

static void
cancel_cb(const StudySweepResult *result, gpointer cancellable)
{
  if (result->counts[STUDY_POINT_DONE] == 0)
    return;
  /* The first points span the map. */
  g_assert_cmpint(result->states[256 * 512 + 256], ==, STUDY_POINT_DONE);
  g_assert_cmpint(result->states[511 * 512 + 511], ==, STUDY_POINT_PENDING);
  g_cancellable_cancel(cancellable);
}

static void
test_coarse_to_fine(void)
{
  g_autoptr(StudySweep) sweep =
      sweep_test_new("toggle", "until=30", "x=B=0:9:512 y=A=0:1:512 measure=mean tol=1e-2");
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  const StudySweepOptions options = {.threads = 1,
                                     .monitor = {.cancellable = cancellable, .data = cancellable},
                                     .partial = cancel_cb};
  g_autoptr(GError) error = NULL;

  g_assert_null(study_sweep_run(sweep, &options, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/sweep/resonance", test_resonance);
  g_test_add_func("/sweep/stability", test_stability);
  g_test_add_func("/sweep/blow-up", test_blow_up);
  g_test_add_func("/sweep/stiff-is-no-blow-up", test_stiff_is_no_blow_up);
  g_test_add_func("/sweep/damped-away", test_damped_away);
  g_test_add_func("/sweep/chaos-is-reported", test_chaos_is_reported);
  g_test_add_func("/sweep/chaos-by-chance", test_chaos_does_not_agree_by_chance);
  g_test_add_func("/sweep/undefined-points", test_undefined_points);
  g_test_add_func("/sweep/divisor", test_divisor);
  g_test_add_func("/sweep/axes", test_axes);
  g_test_add_func("/sweep/suggested", test_suggested);
  g_test_add_func("/sweep/peaks", test_peaks);
  g_test_add_func("/sweep/coarse-to-fine", test_coarse_to_fine);
  return g_test_run();
}
