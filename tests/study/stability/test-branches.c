/* Branches of steady states, and where their stability changes. */
#include <math.h>

#include "stability-test.h"

#define FOLDS "x' = r + x - x^3\nhistory x = -1\nr = -1\n"
#define ISOLA "x' = 1 - x^2 - r^2\nhistory x = 1\nr = 0\n"
#define LORENZ                                                                                     \
  "x' = 10*(y - x)\ny' = r*x - y - x*z\nz' = x*y - 8/3*z\nhistory x = 5\nhistory y = 5\n"          \
  "history z = 10\nr = 15\n"
#define MATHIEU "x'' + (a - 2*cos(Omega*t))*x = 0\nhistory x = 0.1\na = 1, Omega = 2\n"

/* A bifurcation that must be found, and where the first variable is then, unless that is NaN. */
typedef struct {
  const char *name, *model, *settings, *range;
  SolveBifurcation kind;
  guint count; /* of that kind, on all branches */
  double value, tol, mean;
} Row;

static const Row rows[] = {
    {"hopf", "x' = -x(t - tau)\nhistory x = 1\ntau = 1\n", "", "tau=0.5:2:50",
     SOLVE_BIFURCATION_HOPF, 1, G_PI / 2, 1e-8, 0},
    {"second-pair", "x' = -x(t - tau)\nhistory x = 1\ntau = 1\n", "", "tau=10:0:3",
     SOLVE_BIFURCATION_HOPF, 2, 5 * G_PI / 2, 1e-8, 0},
    /* acos(0.8)/0.6 */
    {"toggle", "toggle", "B=0", "tau=0.5:1.2:40", SOLVE_BIFURCATION_HOPF, 2, 1.0725018480, 1e-8,
     NAN},
    {"wells", "duffing", "", "B=0:4:80", SOLVE_BIFURCATION_BRANCH, 1, 2.9439, 1e-3, 0},
    /* √(1.3/0.15) */
    {"wells-fast", "duffing", "Omega=1e6", "B=0:4:5", SOLVE_BIFURCATION_BRANCH, 1, 2.9439202888,
     1e-7, 0},
    /* 2/√27, at −1/√3 */
    {"folds", FOLDS, "", "r=-1:1:21", SOLVE_BIFURCATION_FOLD, 2, 0.3849001795, 1e-8, -0.5773503},
    {"isola", ISOLA, "", "r=-2:2:10", SOLVE_BIFURCATION_FOLD, 2, -1, 1e-8, 0},
    {"lorenz", LORENZ, "", "r=0:30:16", SOLVE_BIFURCATION_HOPF, 2, 470.0 / 19, 1e-7, NAN},
    /* The characteristic values b₁ and a₁ of Mathieu's equation at q = 1. */
    {"tongue-opens", MATHIEU, "", "a=-0.3:3:12", SOLVE_BIFURCATION_DOUBLING, 2, -0.11024882, 1e-7,
     0},
    {"tongue-closes", MATHIEU, "", "a=-0.3:3:12", SOLVE_BIFURCATION_DOUBLING, 2, 1.85910807, 1e-7,
     0},
};

static void
test_bifurcation(gconstpointer data)
{
  const Row *row = data;
  g_autoptr(StudyStability) stability = stability_test_run(row->model, row->settings, row->range);
  guint count = 0, near = 0;

  g_assert_cmpstr(stability->why, ==, NULL);
  for (guint b = 0; b < stability->branches->len; b++) {
    const GArray *branch = stability->branches->pdata[b];

    for (guint k = 0; k < branch->len; k++) {
      const StudyState *state = &g_array_index(branch, StudyState, k);

      count += state->bifurcation == row->kind;
      near += state->bifurcation == row->kind && fabs(state->value - row->value) < row->tol &&
              !(fabs(state->means[0] - row->mean) > 1e-4);
    }
  }
  g_assert_cmpuint(count, ==, row->count);
  g_assert_cmpuint(near, >, 0);
}

/* One branch goes round both folds, and meets each value that was asked for as often as it must. */
static void
test_round_folds(void)
{
  g_autoptr(StudyStability) stability = stability_test_run(FOLDS, "", "r=-1:1:21");
  g_autofree char *verdict = study_stability_verdict(stability);
  const GArray *branch = stability->branches->pdata[0];
  guint listed = 0;

  g_assert_cmpuint(stability->branches->len, ==, 1);
  for (guint k = 0; k < branch->len; k++) {
    const StudyState *state = &g_array_index(branch, StudyState, k);
    const double x = state->means[0];

    g_assert_cmpfloat_with_epsilon(state->value, x * x * x - x, 1e-9);
    g_assert_cmpfloat_with_epsilon(state->growth, 1 - 3 * x * x, 1e-6);
    g_assert_true(k == 0 || x > state[-1].means[0]);
    listed += state->listed;
  }
  g_assert_cmpuint(listed, ==, 21 + 2 * 7);
  g_assert_cmpstr(
      verdict, ==,
      "Stability changes at r\u00a0=\u00a00.3849 (fold) and r\u00a0=\u00a0−0.3849 (fold).");
}

/* A drag of the parameter on the axis needs no new numbers, and a click takes its value. */
static void
test_own_parameter(void)
{
  g_autoptr(StudyStability) stability = stability_test_run("duffing", "", "B=0:4:5");
  g_autoptr(DdeSetup) moved = dde_setup_with_value(stability->setup, stability->axis.param, 3);
  g_autoptr(DdeSetup) other =
      dde_setup_with_value(moved, dde_model_find_param(moved->model, "tau"), 3);
  const StudyState *end = &g_array_index((GArray *) stability->branches->pdata[0], StudyState, 0);
  g_autoptr(DdeSetup) beside = study_stability_run_beside(stability, end, moved);

  g_assert_true(study_stability_same(stability->setup, moved));
  g_assert_false(study_stability_same(stability->setup, other));
  g_assert_cmpfloat(beside->values[stability->axis.param], ==, 0);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  for (guint k = 0; k < G_N_ELEMENTS(rows); k++) {
    g_autofree char *path = g_strconcat("/branches/locate/", rows[k].name, NULL);

    g_test_add_data_func(path, &rows[k], test_bifurcation);
  }
  g_test_add_func("/branches/round-folds", test_round_folds);
  g_test_add_func("/branches/own-parameter", test_own_parameter);
  return g_test_run();
}
