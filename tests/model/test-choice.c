/* Choosing the fast and the slow frequency. */
#include "test-support.h"

#include "model/dde-choice.h"
#include "model/dde-options.h"

#define TWO_TONES "x' = -x + cos(w*t) + cos(2*pi*f*t)\nstart x = 0\nw = 1, f = 20"

static void
assert_paces(const DdeSetup *setup, const char *fast, const char *slow)
{
  g_auto(DdePaces) paces = dde_paces_list(setup->model);

  g_assert_cmpstr(paces.formulas[paces.chosen[DDE_PACE_FAST]], ==, fast);
  g_assert_cmpstr(paces.formulas[paces.chosen[DDE_PACE_SLOW]], ==, slow);
}

static void
test_only_a_real_choice_shows(void)
{
  static const struct {
    const char *text;
    gboolean obvious;
  } cases[] = {
      {"x' = -x\nstart x = 1", TRUE},
      {"x' = sin(Omega*t) + sin(omega*t)\nstart x = 1\nOmega = 50, omega = 1", TRUE},
      {"x' = sin(Omega*t)\nstart x = 1\nOmega = 50\nfast none", FALSE},
      {"x' = sin(t)\nstart x = 1", FALSE},
      {TWO_TONES, FALSE},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(DdeModel) model = test_parse(cases[i].text);
    g_auto(DdePaces) paces = dde_paces_list(model);

    g_assert_cmpint(paces.obvious, ==, cases[i].obvious);
  }
}

static void
test_choice_is_written(void)
{
  g_autoptr(DdeModel) model = dde_model_parse(TWO_TONES, -1, "two.tones.dde", NULL);
  g_autoptr(DdeSetup) setup = dde_setup_new(model);

  dde_setup_replace(&setup, dde_setup_with_value(setup, 0, 1.5));
  dde_setup_put_option(&setup, DDE_OPTION_VIEW_KIND, "error");
  assert_paces(setup, "2*pi*f", "w");

  /* The slow one stays, though it would no longer be found. */
  g_assert_true(dde_setup_replace(&setup, dde_setup_with_pace(setup, DDE_PACE_FAST, 0, NULL)));
  assert_paces(setup, "none", "w");
  g_assert_true(dde_setup_replace(&setup, dde_setup_with_pace(setup, DDE_PACE_FAST, 1, NULL)));
  g_assert_true(dde_setup_replace(&setup, dde_setup_with_pace(setup, DDE_PACE_SLOW, 1, NULL)));
  assert_paces(setup, "w", "2*pi*f");

  g_assert_true(g_str_has_suffix(setup->model->text, "w = 1.5, f = 20\nfast w\nslow 2*pi*f\n"));
  g_assert_cmpstr(dde_setup_option(setup, DDE_OPTION_VIEW_KIND), ==, "error");
  g_assert_cmpstr(setup->model->title, ==, "two.tones");
}

static void
test_labels(void)
{
  static const char *const cases[][2] = {
      {"2*pi*f1", "2πf₁"}, {"a*Omega/2", "a·Ω/2"}, {"2*3 - 1e-07", "2·3 − 1e-07"}};

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *label = dde_formula_label(cases[i][0]);

    g_assert_cmpstr(label, ==, cases[i][1]);
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/choice/only-a-real-choice-shows", test_only_a_real_choice_shows);
  g_test_add_func("/choice/is-written", test_choice_is_written);
  g_test_add_func("/choice/labels", test_labels);
  return g_test_run();
}
