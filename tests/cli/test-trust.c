/* Ordinary models that defeat fixed steps and absolute tolerances, and the verdicts on them.
 * Unless a case says otherwise, its value is from classical RK4 on two grids, by another program.
 */
#include <glib/gstdio.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "cli-test.h"

#define NEURON                                                                                     \
  "v' = (v - v^3/3 - w)/0.01\nw' = v + 1.05 + A*cos(omega*t) + B*cos(Omega*t)\nhistory v = "       \
  "-1.05\n"                                                                                        \
  "history w = -0.66\nparam A = 0.01\nparam omega = 0.1\nparam B = 0.06\nparam Omega = 5\nuntil "  \
  "400"
#define THRESHOLD                                                                                  \
  "x' = 5*heav(A*sin(Omega*t) - 1) - x - 0.2*x(t - 1)\nhistory x = 0\nparam A = 1.001\nparam "     \
  "Omega = 1e3\nuntil 10"
#define OPTICAL_LOOP                                                                               \
  "x' = 100*(2*sin(x(t - 1) - 0.785 + sin(Omega*t)/2)^2 - x)\nhistory x = 0.3\nparam Omega = "     \
  "1e4\nuntil 20"
#define SHAKEN_WELL                                                                                \
  "x' = v\nv' = x - x^3 - v/2 + x(t - 1)/10 + cos(t/2)/10 + B*Omega^2*cos(Omega*t)\nhistory x = "  \
  "1\n"                                                                                            \
  "history v = 0\nparam B = 0.3\nparam Omega = 1e5\nuntil 30"
#define VAN_DER_POL                                                                                \
  "x' = v\nv' = (1 - x^2)*v/10 - 6.25*x*(1 + cos(Omega*t)/2) + x(t - 1)/100\nhistory x = 1e-7\n"   \
  "history v = 0\nparam Omega = 1000\nuntil 400"
#define GENE(wave)                                                                                 \
  "x' = 4e-9/(1 + (1e9*x(t - tau))^4) - x*(1 + " wave                                              \
  "/2)\nhistory x = 1e-9\nparam tau = 10\nparam Omega = 1000\nuntil 100"
#define TWO_DELAYS                                                                                 \
  "x' = x - x^3 - 0.3*x(t - 1) + 0.2*x(t - 1.7) + cos(t)/10 + Omega*cos(Omega*t)/2\nhistory x = "  \
  "1\n"                                                                                            \
  "param Omega = 1e6\nuntil 50"
/* Spreading depression after a pump fails, following ModelDB 167715. */
#define FAILING_PUMP                                                                               \
  "let Ni = 157.98993 - Ki\nlet opening = (v + 30)/10/(1 - exp(-(v + 30)/10))\n"                   \
  "let m = opening/(opening + 4*exp(-(v + 55)/18))\n"                                              \
  "let health = if(t < 10, 1 - 0.08*t, if(t < 23.6, 0.2, min(0.2 + 0.16*(t - 23.6), 1)))\n"        \
  "let pump = 5.2471672*health/(1 + exp((25 - Ni)/3))/(1 + exp(5.5 - Ko))\n"                       \
  "let sodium = (0.0175 + 100*m^3*h)*(v - 26.64*log((201 - 3*Ni)/Ni)) + 3*pump\n"                  \
  "let potassium = (0.05 + 40*n^4)*(v - 26.64*log(Ko/Ki)) - 2*pump\n"                              \
  "v' = -1000*(sodium + potassium)\n"                                                              \
  "n' = 30*(v + 34)/(1 - exp(-(v + 34)/10))*(1 - n) - 375*exp(-(v + 44)/80)*n\n"                   \
  "h' = 210*exp(-(v + 44)/20)*(1 - h) - 3000*h/(1 + exp(-(v + 14)/10))\n"                          \
  "Ki' = -0.0955589*potassium/2.16\nKo' = 0.0955589*potassium/0.72 + (4 - Ko)/15\n"                \
  "start v = -67.971672\nstart n = 0.065193631\nstart h = 0.69483376\nstart Ki = 131.07088\n"      \
  "start Ko = 4.0102115\nuntil 100"

typedef struct {
  const char *name;
  const char *model;
  const char *command; /* %s is the model's file */
  guint row;
  guint column;
  double value;
  double margin;
  gboolean sensitive; /* so that a warning is in order */
} Case;

static const Case cases[] = {
    {"every-point", NEURON, "sweep %s --vary B=0:0.12:100 --measure q:v --transient 100", 48, 1,
     3.433425, 0.007, TRUE},
    {"threshold", THRESHOLD, "run %s --method direct --at 0:3.225:2", 1, 1, 0.059621, 3e-5, FALSE},
    {"wider-threshold", THRESHOLD, "run %s --method direct --set A=1.02 --at 0:3:2", 1, 1, 0.26405,
     1e-4, FALSE},
    {"loose-threshold", THRESHOLD, "run %s --method auto --tol 1e-3 --at 0:3.225:2", 1, 1, 0.059621,
     2e-4, FALSE},
    /* These two values are from another program's two-scale collocation. */
    {"stiff", OPTICAL_LOOP, "run %s --method auto --at 0:20:2", 1, 1, 0.3305507, 3e-6, FALSE},
    {"no-false-alarm", OPTICAL_LOOP, "run %s --method averaged --at 0:20:2", 1, 1, 0.3305507, 1e-3,
     FALSE},
    {"omega-squared", SHAKEN_WELL, "run %s --method auto --at 0:30:2", 1, 1, 0.801973, 5e-6, FALSE},
    {"loose-omega-squared", SHAKEN_WELL, "run %s --method auto --tol 1e-3 --at 0:30:2", 1, 1,
     0.801973, 2e-3, FALSE},
    {"growth", VAN_DER_POL, "run %s --method auto --at 0:390:2", 1, 2, -4.9125639, 1e-4, FALSE},
    {"loose-growth", VAN_DER_POL, "run %s --method auto --tol 1e-3 --at 0:390:2", 1, 2, -4.9125639,
     0.02, FALSE},
    /* LSODA gives -78.37. */
    {"best-run", FAILING_PUMP, "run %s --method auto --tol 1e-3 --at 0:100:2", 1, 1, -78.3, 0.5,
     TRUE},
    {"nanomoles", GENE("sin(Omega*t)"), "run %s --method auto --at 0:85.75:2", 1, 1, 4.5921837e-11,
     1e-14, FALSE},
    {"nanomoles-swept", GENE("sign(sin(Omega*t))"),
     "sweep %s --set Omega=256*pi --vary tau=0.5:10:20 --measure amplitude", 10, 1, 1.9726733e-9,
     4e-13, FALSE},
    {"corners",
     "x' = 100*B*(mod(8*t, 1) < 0.01) - x - tanh(x(t - 2))/2 + cos(t)/100\nhistory x = 0.3\nparam "
     "B = 1\nfast 16*pi\nuntil 200",
     "sweep %s --vary B=1:20:8 --measure amplitude", 0, 1, 0.07079048, 1.5e-5, FALSE},
    {"short-delay",
     "x' = x - x^3 - x(t - 1e-4)/2 + 0.3*Omega*cos(Omega*t) + cos(t)/10\nhistory x = 1\nparam "
     "Omega = 1e6\nuntil 20",
     "run %s --method auto --at 0:20:2", 1, 1, 0.4450476, 3e-6, FALSE},
    /* The limit of large Ω. */
    {"square-wave",
     "x' = x - x^3 - x(t - 1)/2 + 0.3*Omega*sign(sin(Omega*t))\nhistory x = 1\nparam Omega = "
     "1e6\nuntil 20",
     "run %s --method auto --tol 1e-4 --at 0:20:2", 1, 1, 0.316385, 3e-4, FALSE},
    {"synapse",
     "v' = v - v^3/3 - w + if(t > 61.3, 40*exp((61.3 - t)/0.03), 0) + 2*sin(Omega*t) + (v(t - 5) - "
     "v)/20\n"
     "w' = 0.08*(v + 0.7 - 0.8*w)\nhistory v = -1.199408\nhistory w = -0.62426\nparam Omega = "
     "1e6\nuntil 100",
     "run %s --method auto --at 0:63:2", 1, 1, 1.427218, 2e-5, FALSE},
    {"two-delays", TWO_DELAYS, "run %s --method auto --at 0:50:2", 1, 1, 1.1736866, 4e-6, FALSE},
    {"two-delays-slower", TWO_DELAYS, "run %s --method twoscale --set Omega=3000 --at 0:50:2", 1, 1,
     1.2601528, 4e-6, FALSE},
};

static CliResult
run_model(const char *model, const char *command)
{
  g_autofree char *path = NULL;

  close(g_file_open_tmp("trust-XXXXXX.dde", &path, NULL));
  g_assert_true(g_file_set_contents(path, model, -1, NULL));

  const CliResult result = cli_test_run(command, path);
  g_test_message("%s: %s", command, result.err);
  g_unlink(path);
  return result;
}

static void
test_case(gconstpointer data)
{
  const Case *self = data;
  g_auto(CliResult) result = run_model(self->model, self->command);
  g_autoptr(GPtrArray) rows = cli_result_rows(&result);

  g_assert_cmpint(result.code, ==, 0);
  g_assert_cmpfloat_with_epsilon(cli_test_number(rows, self->row, self->column), self->value,
                                 self->margin);
  g_assert_true(self->sensitive || strstr(result.err, "warning") == NULL);
}

static void
test_verdicts(void)
{
  static const struct {
    const char *model;
    const char *command;
    const char *said;
    const char *not_said;
  } verdicts[] = {
      {"", "run toggle --set B=40", "", "warning"},
      {"", "run toggle --set B=40 --method averaged", "Theorem 1's curve is off", "SAM"},
      {"", "run duffing --until 3000 --method auto --at 0:3000:2", "twoscale", "warning"},
      {"x' = v\nv' = x - x^3 - v/2 + 49.4*cos(Omega*t)\nhistory x = 1\nhistory v = 0\nparam Omega "
       "= 10\nuntil 60",
       "run %s --method averaged", "Theorem 1's curve is off", "SAM"},
      {"x' = sign(sin(Omega*t) - x)\nhistory x = 0.5\nparam Omega = 1e7\nuntil 3",
       "run %s --method auto", "twoscale", "warning"},
      {"x' = -60*x + x(t - 1) + sin(Omega*t)\nhistory x = 1\nparam Omega = 1e4\nuntil 40", "run %s",
       "although the true solution goes on. Try a smaller H", "The solution blows up"},
      {"x' = -9*x + x(t - 1) + sin(Omega*t)\nhistory x = 1\nparam Omega = 26\nuntil 9", "run %s",
       "H cannot be shorter", "smaller H"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(verdicts); i++) {
    g_auto(CliResult) result = run_model(verdicts[i].model, verdicts[i].command);

    g_assert_nonnull(strstr(result.err, verdicts[i].said));
    g_assert_null(strstr(result.err, verdicts[i].not_said));
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = g_strconcat("/trust/", cases[i].name, NULL);
    g_test_add_data_func(path, &cases[i], test_case);
  }
  g_test_add_func("/trust/verdicts", test_verdicts);
  return g_test_run();
}
