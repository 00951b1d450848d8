/* Explorations: numbers from outside, saving, and figures that carry one. */
#include "test-support.h"

#include "base/base-number.h"
#include "model/dde-embed.h"

#include <float.h>
#include <locale.h>
#include <math.h>
#include <string.h>

static DdeSetup *
features(void)
{
  g_autoptr(DdeModel) model = test_open_sample("features.dde");
  return dde_setup_new(model);
}

static void
test_read_number(void)
{
  static const struct {
    const char *text;
    double value;
    const char *refusal;
  } cases[] = {
      {"16*pi", 16 * G_PI, NULL}, {" 16π ", 16 * G_PI, NULL}, {"1e4", 1e4, NULL},
      {"0,5", 0.5, NULL},         {"−0,125", -0.125, NULL},   {"2,5*τ", 0.625, NULL},
      {"max(1,2)", 2, NULL},      {"lag", 0.5, NULL},         {"sqrt(0,25)", 0.5, NULL},
      {"", 0, "missing"},         {"1,000", 0, "thousands"},  {"1/0", 0, "finite"},
      {"nan", 0, "“nan”"},        {"x", 0, "fixed number"},   {"2 3", 0, "operator"},
      {"tua", 0, "“tau”"},        {"1\n2", 0, "Cannot read"},
  };
  g_autoptr(DdeSetup) setup = features();
  double value = 0;

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    if (dde_setup_read_number(setup, cases[i].text, TRUE, &value, &error)) {
      g_assert_null(cases[i].refusal);
      g_assert_cmpfloat(value, ==, cases[i].value);
    } else {
      g_assert_error(error, DDE_ERROR, DDE_ERROR_VALUE);
      g_assert_nonnull(cases[i].refusal);
      test_assert_contains(error->message, cases[i].refusal);
    }
  }
  g_assert_false(dde_setup_read_number(setup, "0,5", FALSE, &value, NULL));
  g_assert_false(dde_setup_read_number(NULL, "tau", FALSE, &value, NULL));
  g_assert_true(dde_setup_read_number(NULL, "2^10", FALSE, &value, NULL) && value == 1024);
}

static void
test_assignment(void)
{
  static const char *const refusals[][2] = {
      {"tau", "NAME=VALUE"}, {"Tau=1", "mean “tau”"}, {"q=1", "f, a, tau"}, {"a=", "missing"}};
  g_autoptr(DdeSetup) original = features();
  g_autoptr(DdeSetup) setup = dde_setup_with_assignment(original, "τ = 3", NULL);

  dde_setup_replace(&setup, dde_setup_with_assignment(setup, "a=2*tau", NULL));
  g_assert_cmpfloat(setup->values[1], ==, 6);
  g_assert_cmpfloat(original->values[1], ==, 0.5);
  for (gsize i = 0; i < G_N_ELEMENTS(refusals); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(dde_setup_with_assignment(setup, refusals[i][0], &error));
    test_assert_contains(error->message, refusals[i][1]);
  }
}

static void
test_format_number(void)
{
  static const char *const texts[] = {"0",
                                      "0.1",
                                      "-2.5",
                                      "1000000",
                                      "1e-7",
                                      "1e22",
                                      "0.30000000000000004",
                                      "1.7976931348623157e308"};
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
    g_assert_cmpstr(base_format_number(buffer, g_ascii_strtod(texts[i], NULL)), ==, texts[i]);
}

static void
test_save_keeps_layout(void)
{
  static const char *const edits[][2] = {
      {"16π in 1 .. 1e3 log", "-2 in -2 .. 1e3"},
      {"-1 .. 2*tau", "-1 .. 0.5"},
      {"tau = 0.25", "tau = 2*pi"},
      {"until 8*tau", "until 2"},
      {"steps 8\nmicro 32    #", "#"},
      {"tol 1e-8", "tol 0.001"},
      {"= phase  #", "= time  #"},
      {"option note = \"two\\u000alines\"\n", "option a.b = \" #\\\"\"\n"},
  };
  g_autoptr(DdeSetup) setup = features();
  g_autofree char *unchanged = dde_setup_to_text(setup);
  g_autoptr(GString) expected = g_string_new(setup->model->text);

  g_assert_cmpstr(unchanged, ==, setup->model->text);
  g_assert_cmpstr(dde_setup_option(setup, "note"), ==, "two\nlines");
  dde_setup_replace(&setup, dde_setup_with_value(setup, 0, -2));
  dde_setup_replace(&setup, dde_setup_with_value(setup, 2, 2 * G_PI));
  dde_setup_replace(&setup, dde_setup_with_steps(setup, 0, 0));
  dde_setup_replace(&setup, dde_setup_with_tol(setup, 1e-3));
  dde_setup_replace(&setup, dde_setup_with_option(setup, "view.kind", "time"));
  dde_setup_replace(&setup, dde_setup_with_option(setup, "note", NULL));
  dde_setup_replace(&setup, dde_setup_with_option(setup, "a.b", " #\""));
  for (gsize i = 0; i < G_N_ELEMENTS(edits); i++)
    g_assert_cmpuint(g_string_replace(expected, edits[i][0], edits[i][1], 0), ==, 1);

  g_autofree char *text = dde_setup_to_text(setup);
  g_assert_cmpstr(text, ==, expected->str);
}

static double
random_number(GRand *random)
{
  return ldexp(g_rand_double_range(random, -1, 1), g_rand_int_range(random, -1060, 1024));
}

static char *
random_text(GRand *random)
{
  static const char *const pieces[] = {"a",      " ",    "#", "\"",  "\\",     "\n",
                                       "\r",     "\t",   "Ω", "=",   "\u00a0", "\ufeff",
                                       "\u2028", "\x1a", "𝑥", "<&>", "u0041"};
  GString *text = g_string_new(NULL);

  for (int i = g_rand_int_range(random, 0, 6); i > 0; i--)
    g_string_append(text, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
  return g_string_free(text, FALSE);
}

/* Each round saves over the text of the one before. */
static void
test_round_trips(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(6);
  g_autoptr(DdeSetup) setup = features();

  for (guint round = 0; round < 500; round++) {
    g_autofree char *note = random_text(random);

    dde_setup_replace(&setup, dde_setup_with_value(setup, round % 3, random_number(random)));
    dde_setup_replace(&setup, dde_setup_with_until(setup, fabs(random_number(random)) + DBL_MIN));
    dde_setup_replace(&setup,
                      dde_setup_with_steps(setup, round % 2 * g_rand_int(random), round % 3));
    dde_setup_replace(&setup, dde_setup_with_tol(setup, round % 5 * g_rand_double(random)));
    dde_setup_replace(&setup,
                      dde_setup_with_option(setup, "view.kind", round % 7 == 6 ? NULL : note));

    g_autofree char *text = dde_setup_to_text(setup);
    g_autoptr(DdeModel) model = test_parse(text);
    DdeSetup *restored = dde_setup_new(model);

    g_assert_cmpmem(restored->values, 3 * sizeof(double), setup->values, 3 * sizeof(double));
    g_assert_true(restored->until == setup->until && restored->tol == setup->tol);
    g_assert_true(restored->steps == setup->steps && restored->micro == setup->micro);
    g_assert_cmpstr(dde_setup_option(restored, "view.kind"), ==,
                    dde_setup_option(setup, "view.kind"));
    g_assert_cmpuint(model->n_warnings, ==, 0);
    dde_setup_replace(&setup, restored);
  }
}

static char *
save_with_fractions(void)
{
  g_autoptr(DdeSetup) setup = features();

  dde_setup_replace(&setup, dde_setup_with_assignment(setup, "a=1.25e-7", NULL));
  dde_setup_replace(&setup, dde_setup_with_until(setup, 1234.5));
  return dde_setup_to_text(setup);
}

/* Few systems have such a locale installed, so this builds one. */
static gboolean
use_decimal_comma(void)
{
  const char *folder = g_test_get_dir(G_TEST_BUILT);
  g_autofree char *path = g_build_filename(folder, "decimal-comma", NULL);
  const char *command[] = {"localedef", "-i", "de_DE", "-f", "ISO-8859-1", path, NULL};

  if (!g_file_test(path, G_FILE_TEST_EXISTS))
    g_spawn_sync(NULL, (char **) command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, NULL,
                 NULL);
  g_setenv("LOCPATH", folder, TRUE);
  return setlocale(LC_NUMERIC, "decimal-comma") != NULL && *localeconv()->decimal_point == ',';
}

static void
test_decimal_comma_locale(void)
{
  g_autofree char *expected = save_with_fractions();

  if (!use_decimal_comma()) {
    g_test_skip("localedef cannot build the locale de_DE");
    return;
  }

  g_autofree char *text = save_with_fractions();
  setlocale(LC_NUMERIC, "C");
  g_assert_cmpstr(text, ==, expected);
}

/* These files stand for every file that a user has saved: never regenerate them. */
static void
test_saved_files_open(void)
{
  static const char *const names[] = {"saved.dde", "saved.png", "saved.svg", "recompressed.png"};
  g_autoptr(GBytes) text = test_read_sample(names[0]);

  for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autoptr(DdeModel) model = test_open_sample(names[i]);
    g_autoptr(DdeSetup) setup = dde_setup_new(model);

    g_assert_cmpmem(model->text, strlen(model->text), g_bytes_get_data(text, NULL),
                    g_bytes_get_size(text));
    g_assert_cmpint(model->origin, ==, i == 0 ? DDE_ORIGIN_TEXT : DDE_ORIGIN_FIGURE);
    g_assert_cmpfloat(setup->values[model->fast_param], ==, 32 * G_PI);
    g_assert_cmpfloat(setup->values[model->amplitude_param], ==, 0.1 + 7.2);
    g_assert_true(setup->until == 3 && setup->steps == 8 && setup->micro == 20 &&
                  setup->tol == 1e-7);
    g_assert_cmpstr(dde_setup_option(setup, "view.kind"), ==, "phase");
  }
}

static char *
extract(GBytes *figure, gsize length, GError **error)
{
  return dde_embed_extract(g_bytes_get_data(figure, NULL), MIN(length, g_bytes_get_size(figure)),
                           error);
}

static void
test_embedding(gconstpointer name)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(7);
  g_autoptr(GBytes) original = test_read_sample(name);
  g_autofree char *first = extract(original, G_MAXSIZE, NULL);
  g_autoptr(GError) error = NULL;

  for (guint round = 0; round < 20; round++) {
    g_autofree char *text = random_text(random);
    g_autoptr(GBytes) figure = dde_embed_add(original, text, NULL);
    g_autofree char *back = extract(figure, G_MAXSIZE, NULL);
    g_autoptr(GBytes) restored = dde_embed_add(figure, first, NULL);

    g_assert_cmpstr(back, ==, text);
    g_assert_true(g_bytes_equal(restored, original));
  }
  g_assert_null(extract(original, 600, &error));
  test_assert_contains(error->message, "damaged");
}

static void
test_plain_figures(void)
{
  const char *svg = "<?xml version='1.0'?><!-- <svg> --><svg id='>'/>";
  g_autoptr(GBytes) plain = g_bytes_new_static(svg, strlen(svg));
  g_autoptr(GBytes) figure = dde_embed_add(plain, "x", NULL);
  g_autofree char *text = extract(figure, G_MAXSIZE, NULL);
  g_autoptr(GBytes) pdf = g_bytes_new_static("%PDF-1.5", 8);
  g_autoptr(GError) error = NULL;

  g_assert_cmpstr(text, ==, "x");
  g_assert_null(dde_embed_add(pdf, "x", NULL));
  g_assert_null(dde_model_parse(svg, -1, "a.svg", &error));
  test_assert_contains(error->message, "carries no exploration");
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/setup/read-number", test_read_number);
  g_test_add_func("/setup/assignment", test_assignment);
  g_test_add_func("/setup/format-number", test_format_number);
  g_test_add_func("/setup/save-keeps-layout", test_save_keeps_layout);
  g_test_add_func("/setup/round-trips", test_round_trips);
  g_test_add_func("/setup/decimal-comma-locale", test_decimal_comma_locale);
  g_test_add_func("/setup/saved-files-open", test_saved_files_open);
  g_test_add_data_func("/setup/embedding/png", "saved.png", test_embedding);
  g_test_add_data_func("/setup/embedding/svg", "saved.svg", test_embedding);
  g_test_add_func("/setup/embedding/plain-figures", test_plain_figures);
  return g_test_run();
}
