/* The compiled programs and the derivatives, against the plain meaning of the graph. */
#include <math.h>

#include "model/eval/dde-calculus.h"
#include "model/eval/dde-machine.h"

#define N_STATES 3

static DdeId
random_expression(DdeGraph *graph, GRand *rand, guint size)
{
  g_autofree DdeId *ids = g_new(DdeId, size + 8);
  guint count = 0;

  ids[count++] = dde_graph_leaf(graph, DDE_OP_TIME, 0);
  ids[count++] = dde_graph_leaf(graph, DDE_OP_PHASE, 0);
  ids[count++] = dde_graph_leaf(graph, DDE_OP_PARAM, 0);
  ids[count++] = dde_graph_const(graph, 2);
  ids[count++] = dde_graph_delayed(graph, 1, 0, 1);
  for (guint i = 0; i < N_STATES; i++)
    ids[count++] = dde_graph_leaf(graph, DDE_OP_STATE, i);

  for (guint k = 0; k < size; k++) {
    const DdeOp op = g_rand_boolean(rand) ? g_rand_int_range(rand, DDE_OP_ADD, DDE_OP_DIV + 1)
                                          : g_rand_int_range(rand, DDE_OP_NEG, DDE_N_OPS);
    DdeId args[3];

    for (guint a = 0; a < 3; a++)
      args[a] = ids[g_rand_int_range(rand, 0, 3) == 0
                        ? count - 1
                        : (guint) g_rand_int_range(rand, 0, (gint32) count)];
    ids[count] = dde_graph_apply(graph, dde_op_is_lookup(op) ? DDE_OP_ADD : op, args);
    count++;
  }
  return ids[count - 1];
}

static void
check_machine(const DdeGraph *graph, const DdeId *roots, guint n_roots, gsize lanes, GRand *rand)
{
  g_autoptr(DdeProgram) program =
      dde_program_new(graph, roots, n_roots, (DdeShape){1, N_STATES, N_STATES, 0});
  g_autoptr(DdeMachine) machine = dde_machine_new(program, lanes);
  g_autofree double *expected = g_new(double, lanes *n_roots);
  const DdeLayout *layout = &program->layout;

  for (gsize lane = 0; lane < lanes; lane++) {
    double leaves[3 + 2 * N_STATES];

    for (gsize k = 0; k < G_N_ELEMENTS(leaves); k++) {
      leaves[k] = g_rand_double_range(rand, -0.5, 1.5);
      dde_machine_lanes(machine, k < 3 ? layout->time + k : layout->states + k - 3)[lane] =
          leaves[k];
    }
    dde_graph_eval_many(
        graph, roots, n_roots,
        &(DdePoint){leaves + 2, leaves[0], leaves[1], leaves + 3, leaves + 3 + N_STATES},
        expected + lane * n_roots);
  }

  dde_machine_run_from(machine, DDE_STAGE_PARAM);
  for (gsize lane = 0; lane < lanes; lane++) {
    for (guint i = 0; i < n_roots; i++) {
      const double want = expected[lane * n_roots + i],
                   got = dde_machine_lanes(machine, layout->outputs + i)[lane];

      g_assert_cmpint(!isnan(want), ==, !isnan(got));
      if (!isnan(want) && got != want)
        g_assert_cmpfloat_with_epsilon(got, want, 1e-9 * MAX(fabs(want), 1));
    }
  }
}

static void
test_machines(void)
{
  static const char *const isas[] = {"baseline", "avx2", "avx512"};
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);

  for (guint trial = 0; trial < 600; trial++) {
    g_autoptr(DdeGraph) graph = dde_graph_new();
    DdeId roots[4];

    for (guint i = 0; i < 3; i++)
      roots[i] = random_expression(graph, rand, trial % 7);
    roots[3] = roots[0];
    g_setenv("SAMSCOPE_ISA", isas[trial % 3], TRUE);
    check_machine(graph, roots, 4, DDE_NARROW, rand);
    check_machine(graph, roots, 4, 2 * DDE_WIDE, rand);
  }
  g_unsetenv("SAMSCOPE_ISA");
}

static void
test_derivatives(void)
{
  for (DdeOp op = DDE_OP_NEG; op < DDE_N_OPS; op++) {
    if (dde_op_is_lookup(op))
      continue;

    g_autoptr(DdeGraph) graph = dde_graph_new();
    const DdeId t = dde_graph_leaf(graph, DDE_OP_TIME, 0),
                square = dde_graph_binary(graph, DDE_OP_MUL, t, t);
    const DdeId root = dde_graph_apply(
        graph, op, (const DdeId[]){dde_graph_unary(graph, DDE_OP_SINH, t), square, t});
    const double at = op == DDE_OP_ACOSH ? 1.3 : 0.6, h = 1e-6;
    DdeId slope;

    dde_graph_derive_by_time(graph, &root, 1, &slope);
    const double rise = dde_graph_eval(graph, root, &(DdePoint){.t = at + h}) -
                        dde_graph_eval(graph, root, &(DdePoint){.t = at - h});
    g_assert_cmpfloat_with_epsilon(dde_graph_eval(graph, slope, &(DdePoint){.t = at}),
                                   rise / (2 * h), 1e-8);
  }
}

static DdeId
set_param(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  return leaf->op == DDE_OP_PARAM ? dde_graph_const(graph, *(const double *) data) : DDE_NONE;
}

static void
test_powers_become_products(void)
{
  for (int halves = -8; halves <= 12; halves++) {
    const double exponent = halves / 2.0, x = 1.7;
    g_autoptr(DdeGraph) graph = dde_graph_new();
    DdeId root = dde_graph_binary(graph, DDE_OP_POW, dde_graph_leaf(graph, DDE_OP_STATE, 0),
                                  dde_graph_leaf(graph, DDE_OP_PARAM, 0));

    dde_graph_rewrite(graph, graph, &root, 1, set_param, &exponent, &root);
    g_assert_cmpint(dde_graph_node(graph, root)->op, !=, DDE_OP_POW);
    g_assert_cmpfloat_with_epsilon(dde_graph_eval(graph, root, &(DdePoint){.state = &x}),
                                   pow(x, exponent), 1e-13);
  }
}

static void
test_hoisting(void)
{
  g_autoptr(DdeGraph) graph = dde_graph_new();
  const DdeId gain = dde_graph_unary(graph, DDE_OP_EXP, dde_graph_leaf(graph, DDE_OP_PARAM, 0));
  const DdeId fast = dde_graph_unary(graph, DDE_OP_SIN, dde_graph_leaf(graph, DDE_OP_PHASE, 0));
  const DdeId slow = dde_graph_unary(graph, DDE_OP_COS, dde_graph_leaf(graph, DDE_OP_TIME, 0));
  const DdeId forcing =
      dde_graph_binary(graph, DDE_OP_ADD, dde_graph_binary(graph, DDE_OP_MUL, gain, fast), slow);
  const DdeId root =
      dde_graph_binary(graph, DDE_OP_SUB, forcing, dde_graph_leaf(graph, DDE_OP_STATE, 0));
  g_autoptr(DdeProgram) program = dde_program_new(graph, &root, 1, (DdeShape){1, 1, 0, 0});

  g_assert_cmpuint(dde_graph_binary(graph, DDE_OP_MUL, fast, gain), ==,
                   dde_graph_binary(graph, DDE_OP_MUL, gain, fast));
  g_assert_cmpuint(program->length[DDE_STAGE_PARAM], ==, 1);
  g_assert_cmpuint(program->length[DDE_STAGE_PHASE], ==, 2);
  g_assert_cmpuint(program->length[DDE_STAGE_TIME], ==, 2);
  g_assert_cmpuint(program->length[DDE_STAGE_STATE], ==, 1);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/evaluator/machines", test_machines);
  g_test_add_func("/evaluator/derivatives", test_derivatives);
  g_test_add_func("/evaluator/powers-become-products", test_powers_become_products);
  g_test_add_func("/evaluator/hoisting", test_hoisting);
  return g_test_run();
}
