/* What theory and a stability chart cost, beside the simulations that they stand for. Times are of
 * the processor, on one thread. */
#include <math.h>
#include <stdio.h>
#include <time.h>

#include "model/dde-open.h"
#include "stability-test.h"

#define DUFFING "x=B=0:5:200 until=300 transient=150"
#define CHART "x=delta=-1:5:128 y=b=-1:1:128 "

static StudySweepResult *
time_sweep(const char *model, const char *settings, const char *options, guint repeats,
           double *seconds)
{
  g_autoptr(StudySweep) sweep = sweep_test_new(model, settings, options);
  StudySweepResult *result = NULL;

  *seconds = INFINITY;
  for (guint k = 0; k < repeats; k++) {
    const clock_t began = clock();

    g_clear_pointer(&result, study_sweep_result_unref);
    result = study_sweep_run(sweep, &(StudySweepOptions){.threads = 1}, NULL);
    *seconds = MIN(*seconds, (double) (clock() - began) / CLOCKS_PER_SEC);
  }
  g_assert_nonnull(result);
  return result;
}

/* On the model's own 200-point curve, which is @sweep. */
static gboolean
race_theory(const char *model, const char *settings, const char *sweep, const char *variable)
{
  g_autofree char *simulated = g_strconcat(sweep, " measure=q:", variable, NULL);
  g_autofree char *theory = g_strconcat(sweep, " measure=q-theory:", variable, NULL);
  g_autofree char *what = g_strdup_printf("%s %s: theory over simulation", model, settings);
  double slow = 0, quick = 0;
  g_autoptr(DdeModel) builtin = dde_model_open_builtin(model);
  g_autoptr(StudySweepResult) q = time_sweep(builtin->text, settings, simulated, 3, &slow);
  g_autoptr(StudySweepResult) limit = time_sweep(builtin->text, settings, theory, 5, &quick);

  g_assert_cmpuint(limit->counts[STUDY_POINT_DONE], ==, 200);
  printf("%.1f ms against %.0f ms\n", 1e3 * quick, 1e3 * slow);
  return support_goal(what, quick / slow, 0, 0.1);
}

static gboolean
race_chart(void)
{
  double slow = 0, quick = 0;
  g_autoptr(StudySweepResult) chart =
      time_sweep(DELAYED_MATHIEU, "", CHART "measure=growth", 1, &quick);
  g_autoptr(StudySweepResult) map =
      time_sweep(DELAYED_MATHIEU, "", CHART "measure=amplitude:x until=400*pi", 1, &slow);
  guint wrong = 0;

  for (gsize point = 0; point < chart->sweep->n_points; point++) {
    double values[STUDY_MAX_AXES];

    study_sweep_values(chart->sweep, point, values);
    wrong += !stability_test_is_mathieu_growth(values[0], values[1], chart->values[point], 1e-4);
  }
  printf("%.1f s against %.1f s\n", quick, slow);
  return support_goal("delayed Mathieu: chart over amplitude map", quick / slow, 0, 1) &
         support_goal("its points that are off by 1e-4", wrong, 0, 0);
}

/* With any argument it leaves out the chart. */
int
main(int argc, char **argv)
{
  gboolean met = race_theory("toggle", "", "x=B=0:24:200 until=300 transient=100", "x1");

  met &= race_theory("toggle-strong", "", "x=B=0:0.4:200 until=300 transient=100", "x1");
  met &= race_theory("duffing", "", DUFFING, "x");
  met &= race_theory("duffing-resonance", "", "x=g=0:12000:200 until=300 transient=150", "x");
  met &= race_theory("duffing", "Omega=1e5", DUFFING, "x");
  met &= argc > 1 || race_chart();
  return met ? 0 : 1;
}
