/* Error tables: the paper's, the orders that they show, and models that are not the paper's. */
#include <math.h>
#include <string.h>

#include "study/accuracy/study-paper.h"
#include "study/accuracy/study-remarks.h"
#include "study/accuracy/study-table-text.h"
#include "support.h"

/* @options are "name=value" with spaces between. */
static StudyTable *
compute(const char *model, const char *settings, const char *options)
{
  g_autoptr(DdeSetup) setup = support_setup(model, settings);
  g_auto(GStrv) items = g_strsplit(options, " ", -1);
  g_autoptr(GError) error = NULL;

  for (char **item = items; *item; item++) {
    g_auto(GStrv) parts = g_strsplit(*item, "=", 2);
    g_autofree char *key = g_strconcat("accuracy.", parts[0], NULL);
    g_autoptr(DdeSetup) before = setup;

    setup = dde_setup_with_option(before, key, parts[1]);
  }

  StudyTable *table = study_table_compute(setup, NULL, &error);
  g_assert_no_error(error);
  return table;
}

static StudyTable *
compute_paper(guint number)
{
  g_autoptr(DdeSetup) setup = study_paper_setup(number);

  return study_table_compute(setup, NULL, NULL);
}

static const StudyCell *
cell_at(const StudyTable *table, guint row, guint column)
{
  return &table->columns[column].cells[STUDY_SERIES_MAIN][row];
}

static gboolean
says(const StudyTable *table, const char *text)
{
  g_autoptr(GArray) remarks = study_table_remarks(table);

  for (guint i = 0; i < remarks->len; i++)
    if (strstr(g_array_index(remarks, StudyRemark, i).text, text))
      return TRUE;
  return FALSE;
}

static void
test_paper_cells(void)
{
  g_autoptr(GPtrArray) rows = support_read_csv("paper-tables.csv");
  guint next = 0;

  for (guint number = STUDY_PAPER_FIRST; number <= STUDY_PAPER_LAST; number++) {
    g_autoptr(StudyTable) table = compute_paper(number);

    for (guint i = 0; i < table->plan.n_omegas * table->plan.n_steps; i++) {
      const guint column = i / table->plan.n_steps;
      const StudyCell *cell = cell_at(table, i % table->plan.n_steps, column);
      double omega;

      if (cell->state == STUDY_CELL_ABSENT)
        continue;

      char **row = rows->pdata[next++];
      const double recomputed = g_ascii_strtod(row[7], NULL);
      g_assert_true(dde_setup_read_number(NULL, row[3], FALSE, &omega, NULL));
      g_assert_cmpfloat(number, ==, g_ascii_strtod(row[0], NULL));
      g_assert_cmpfloat(table->columns[column].omega, ==, omega);
      g_assert_cmpfloat(cell->steps, ==, g_ascii_strtod(row[4], NULL));
      g_assert_cmpfloat(cell->micro, ==, g_ascii_strtod(row[5], NULL));
      g_assert_cmpfloat(cell->printed, ==, g_ascii_strtod(row[6], NULL));
      g_assert_true(study_cell_is_sound(cell));
      g_assert_cmpfloat_with_epsilon(cell->error, recomputed, 0.002 * recomputed + 2e-9);
    }
    g_assert_cmpint(says(table, "does not recompute"), ==, number == 5 || number == 6);
  }
  g_assert_cmpuint(next, ==, 200);
}

static void
test_diagonal(void)
{
  g_autoptr(StudyTable) with = compute_paper(5);
  g_autoptr(StudyTable) without = compute_paper(6);

  for (guint row = 3; row < with->plan.n_steps; row++) {
    g_assert_cmpint(with->diagonal[row].column, ==, row);
    g_assert_cmpfloat_with_epsilon(with->diagonal[row].order, 2, 0.1);
  }
  g_assert_true(with->columns[6].hypotheses.h2 && !without->columns[6].hypotheses.h2);
  g_assert_cmpfloat(without->diagonal_order, <, 1);
}

static void
test_forward_order(void)
{
  g_autoptr(StudyTable) in_h = compute("toggle", "", "method=sam-forward omega=1e8 steps=16,32,64");
  g_autoptr(StudyTable) in_omega =
      compute("toggle", "", "method=sam-forward omega=3200,6400,12800 steps=64,128,256");
  g_autoptr(StudyTable) central = compute("toggle", "", "omega=3200,6400,12800 steps=64,128,256");

  g_assert_cmpfloat_with_epsilon(in_h->columns[0].order, 2, 0.05);
  g_assert_cmpfloat_with_epsilon(in_omega->diagonal_order, 1, 0.1);
  g_assert_cmpfloat_with_epsilon(central->diagonal_order, 2, 0.15);
}

static void
test_sam4_beside(void)
{
  g_autoptr(StudyTable) table =
      compute("toggle", "", "method=sam4 omega=64*pi,1024*pi steps=2,4,8 view=cost");
  const StudyColumn *low = &table->columns[0], *high = &table->columns[1];

  g_assert_cmpfloat_with_epsilon(high->order, 4, 0.3);
  g_assert_cmpfloat_with_epsilon(high->cells[STUDY_SERIES_BESIDE][1].error, 1.8808e-4, 1e-8);
  g_assert_true(cell_at(table, 1, 0)->plain && !cell_at(table, 1, 1)->plain);
  /* The direct solver pays for every period, and SAM for none. */
  g_assert_cmpuint(high->cells[STUDY_SERIES_BESIDE][1].calls, ==,
                   low->cells[STUDY_SERIES_BESIDE][1].calls);
  g_assert_cmpuint(high->cells[STUDY_SERIES_DIRECT][0].calls, >,
                   10 * low->cells[STUDY_SERIES_DIRECT][0].calls);
  g_assert_cmpfloat(low->cells[STUDY_SERIES_DIRECT][STUDY_DIRECT_RUNS - 1].error, <, 1e-7);
}

static void
test_any_order_and_name(void)
{
  static const char *const models[] = {
      "x' = -x(t - 1) + x*sin(Omega*t)\nhistory x = 1\nparam Omega = 9\nuntil 3\n",
      "x' = -x(t - 1) + x*sin(2*pi*f*t)\nhistory x = 1\nparam f = 9\nfast 2*pi*f\nuntil 3\n",
      "x' = -x(t - 1) + x*sin(t/eps)\nhistory x = 1\nparam eps = 0.1\nfast 1/eps\nuntil 3\n",
      "x' = -x(t - 1) + x*sin((7 + d)*t)\nhistory x = 1\nparam d = 0\nfast 7 + d\nuntil 3\n",
  };
  g_autoptr(StudyTable) sorted = compute(models[0], "", "omega=100,200 steps=2,4");

  for (gsize i = 0; i < G_N_ELEMENTS(models); i++) {
    g_autoptr(StudyTable) table = compute(models[i], "", "omega=200,100 steps=4,2");

    g_assert_cmpfloat_with_epsilon(cell_at(table, 0, 0)->error, cell_at(sorted, 1, 1)->error, 1e-9);
    g_assert_cmpfloat_with_epsilon(table->diagonal_order, sorted->diagonal_order, 1e-6);
  }
}

static void
test_default_plans(void)
{
  g_autoptr(StudyTable) toggle = compute("toggle", "", "");
  g_autoptr(StudyTable) direct = compute("toggle", "", "against=direct");
  g_autoptr(StudyTable) kapitza = compute("kapitza", "until=0.05", "steps=4,8");
  g_autoptr(DdeSetup) opened = study_table_cell_setup(toggle, toggle->setup, 3, 4);

  g_assert_cmpfloat(toggle->columns[1].omega, ==, 60);
  g_assert_cmpuint(opened->steps, ==, 8);
  g_assert_true(study_table_same_inputs(opened, toggle->setup));
  g_assert_false(says(direct, "Not meaningful"));
  g_assert_true(says(kapitza, "Theorem 1 does not apply"));
  g_assert_cmpuint(study_table_count(kapitza, STUDY_CELL_DONE), >, 0);
}

static void
test_doubts(void)
{
  g_autoptr(StudyTable) off = compute("toggle", "", "against=direct omega=48*pi steps=4,8");
  g_autoptr(StudyTable) exact =
      compute("x' = 1 + sin(Omega*t)\nhistory x = 1\nparam Omega = 99\nuntil 1\n", "", "steps=2,4");
  g_autoptr(StudyTable) strong = compute("product", "", "omega=801 steps=32");

  g_autoptr(StudyTable) chaos =
      compute("x' = 2*x(t - 2)/(1 + x(t - 2)^10) - x + sin(Omega*t)\nhistory x = 0.5\nparam Omega "
              "= 99\nuntil 500\n",
              "", "omega=100 steps=8,16");

  g_assert_true(isnan(chaos->columns[0].order) && says(chaos, "Not converging"));
  /* There are twelve periods in the delay. */
  g_assert_cmpint(cell_at(off, 0, 0)->doubt, ==, STUDY_DOUBT_NONE);
  g_assert_cmpint(cell_at(off, 1, 0)->doubt, ==, STUDY_DOUBT_OFF_STROBE);
  g_assert_true(isnan(cell_at(off, 1, 0)->order) && says(off, "Not meaningful"));
  g_assert_true(isnan(exact->columns[0].order) && says(exact, "Not resolved"));
  g_assert_true(says(strong, "unreliable"));
}

static void
test_failures(void)
{
  g_autoptr(StudyTable) blown = compute(
      "x' = x^2 + sin(Omega*t)\nhistory x = 1\nparam Omega = 999\nuntil 2\n", "", "steps=8");
  g_autoptr(StudyTable) large = compute("toggle", "", "omega=1e9 steps=4,1e6");
  g_autoptr(StudyTable) fixed =
      compute("x' = -x + sin(99*t)\nhistory x = 1\nfast 99\nuntil 1\n", "", "omega=99,200 steps=2");
  g_autoptr(DdeSetup) unforced = support_setup("x' = -x\nhistory x = 1\n", "");
  g_autoptr(GError) error = NULL;

  g_assert_cmpuint(study_table_count(blown, STUDY_CELL_FAILED), ==, blown->plan.n_omegas);
  g_assert_true(says(blown, "t = 0.99") || says(blown, "t = 1"));
  g_assert_cmpint(cell_at(large, 0, 0)->state, ==, STUDY_CELL_DONE);
  g_assert_cmpint(cell_at(large, 1, 0)->state, ==, STUDY_CELL_REFUSED);
  g_assert_true(says(fixed, "cannot be varied"));
  g_assert_null(study_table_compute(unforced, NULL, &error));
  g_assert_error(error, SOLVE_ERROR, SOLVE_ERROR_NOT_APPLICABLE);
}

static void
cancel_cb(const StudyTable *table, gpointer cancellable)
{
  g_assert_cmpuint(study_table_count(table, STUDY_CELL_PENDING), >, 0);
  g_cancellable_cancel(cancellable);
}

static void
test_cancel(void)
{
  g_autoptr(DdeSetup) model = support_setup("toggle", "until=300");
  g_autoptr(DdeSetup) fast = dde_setup_with_option(model, DDE_OPTION_ACCURACY_OMEGA, "1e6");
  g_autoptr(DdeSetup) setup = dde_setup_with_option(fast, DDE_OPTION_ACCURACY_STEPS, "1, 1000");
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  const StudyTableOptions options = {
      .cancellable = cancellable, .update = cancel_cb, .data = cancellable};
  g_autoptr(GError) error = NULL;

  g_assert_null(study_table_compute(setup, &options, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void
test_printed_follows_meaning(void)
{
  g_autoptr(DdeSetup) paper = study_paper_setup(5);
  g_autofree char *saved = dde_setup_to_text(paper);
  g_autoptr(GString) edited = g_string_new(saved);
  g_autoptr(StudyTable) reopened = compute(saved, "", "");

  g_assert_cmpuint(g_string_replace(edited, "cos(2*", "cos(3*", 1), ==, 1);

  g_autoptr(StudyTable) other = compute(edited->str, "", "");
  g_assert_true(reopened->printed);
  g_assert_false(other->printed);
}

static void
test_latex_escapes(void)
{
  g_autoptr(StudyTable) table = compute("title: Niño <b>& 5% \\input{x} 中\n"
                                        "theta_a' = -theta_a + sin(Omega*t)\nhistory theta_a = 1\n"
                                        "param Omega = 99\nuntil 1\n",
                                        "", "steps=2,4");
  g_autoptr(GString) tex = g_string_new(NULL);

  study_table_write_latex(table, tex);
  g_assert_true(g_str_is_ascii(tex->str));
  g_assert_nonnull(strstr(tex->str, "Ni\\~{n}o \\ensuremath{<}b\\ensuremath{>}\\& 5\\% "
                                    "\\textbackslash{}input\\{x\\} ?"));
  g_assert_nonnull(strstr(tex->str, "\\_a}"));

  g_autoptr(StudyTable) foreign =
      compute("title: 开关\nx' = -x + sin(Omega*t)\nhistory x = 1\nparam Omega = 99\nuntil 1\n", "",
              "steps=2,4");
  study_table_write_latex(foreign, g_string_truncate(tex, 0));
  g_assert_null(strchr(tex->str, '?'));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/table/paper-cells", test_paper_cells);
  g_test_add_func("/table/diagonal", test_diagonal);
  g_test_add_func("/table/forward-order", test_forward_order);
  g_test_add_func("/table/sam4-beside", test_sam4_beside);
  g_test_add_func("/table/any-order-and-name", test_any_order_and_name);
  g_test_add_func("/table/default-plans", test_default_plans);
  g_test_add_func("/table/doubts", test_doubts);
  g_test_add_func("/table/failures", test_failures);
  g_test_add_func("/table/cancel", test_cancel);
  g_test_add_func("/table/printed-follows-meaning", test_printed_follows_meaning);
  g_test_add_func("/table/latex-escapes", test_latex_escapes);
  return g_test_run();
}
