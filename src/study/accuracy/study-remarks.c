#include "study/accuracy/study-remarks.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "study/accuracy/study-paper.h"

#define MAX_FAILURES 2
#define NEGLIGIBLE 1e-9
#define PAPER_TOL 1e-8

const char *
study_method_title(SolveMethod method)
{
  if (method == SOLVE_METHOD_SAM)
    return "SAM";
  if (method == SOLVE_METHOD_SAM_FORWARD)
    return _("forward SAM");
  return method == SOLVE_METHOD_DIRECT ? _("direct solver") : solve_method_name(method);
}

const char *
study_cell_mark(const StudyCell *cell)
{
  if (cell->doubt == STUDY_DOUBT_OFF_STROBE)
    return "†";
  if (cell->doubt == STUDY_DOUBT_UNRESOLVED)
    return "‡";
  if (cell->doubt == STUDY_DOUBT_LOST)
    return "§";
  return cell->plain ? "*" : "";
}

char *
study_format_error(double error)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  if (!isfinite(error) || error == 0)
    return g_strdup(error == 0 ? "0" : "");

  char *mark = strchr(g_ascii_formatd(digits, sizeof digits, "%.2e", error), 'e');
  *mark = '\0';
  return g_strdup_printf("%se%d", digits, (int) g_ascii_strtoll(mark + 1, NULL, 10));
}

char *
study_format_order(double order)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  if (!isfinite(order))
    return g_strdup("");
  return g_strdup(g_ascii_formatd(digits, sizeof digits, "%.2f", fabs(order) < 0.005 ? 0 : order));
}

char *
study_table_describe(const StudyTable *table)
{
  const StudyPlan *plan = &table->plan;
  char until[G_ASCII_DTOSTR_BUF_SIZE];
  g_autofree char *micro = plan->micro > 0 ? g_strdup_printf("%u", plan->micro)
                                           : g_strdup_printf("%uN", plan->micro_per_step);

  return g_strdup_printf(
      plan->oscillatory
          /* Translators: a variable, a method, the end time, and a number such as "2N". */
          ? _("Largest error in %s of %s against the oscillatory solution, for t ≤ %s and ν = %s.")
          : _("Largest error in %s of %s against the averaged solution, for t ≤ %s and ν = %s."),
      table->setup->model->variables[plan->variable].label, study_method_title(plan->method),
      g_ascii_formatd(until, sizeof until, "%.6g", table->setup->until), micro);
}

static void add(GArray *remarks, StudyRemarkKind kind, const char *format, ...) G_GNUC_PRINTF(3, 4);

static void
add(GArray *remarks, StudyRemarkKind kind, const char *format, ...)
{
  StudyRemark remark = {kind, NULL};
  guint place = 0;
  va_list args;

  va_start(args, format);
  remark.text = g_strdup_vprintf(format, args);
  va_end(args);
  for (guint i = 0; i < remarks->len; i++) {
    const StudyRemark *other = &g_array_index(remarks, StudyRemark, i);

    if (g_str_equal(other->text, remark.text)) {
      g_free(remark.text);
      return;
    }
    place += other->kind <= kind;
  }
  g_array_insert_val(remarks, place, remark);
}

static void
remark_on_paper(GArray *remarks, const StudyTable *table)
{
  const guint number = table->plan.table;
  double largest = 0;
  char share[G_ASCII_DTOSTR_BUF_SIZE];

  if (!table->printed) {
    if (number > 0)
      add(remarks, STUDY_REMARK_NOTE,
          _("These settings differ from those of the paper’s Table %u, so its printed figures are "
            "left out."),
          number);
    return;
  }
  if (table->progress < 1)
    return;

  for (guint c = 0; c < table->plan.n_omegas; c++) {
    for (guint row = 0; row < table->plan.n_steps; row++) {
      const StudyCell *cell = &table->columns[c].cells[STUDY_SERIES_MAIN][row];

      largest = fmax(largest, (fabs(cell->error - cell->printed) - PAPER_TOL) / cell->printed);
    }
  }
  g_ascii_formatd(share, sizeof share, "%.3g", ceil(1000 * largest) / 10);
  if (study_paper_is_reproducible(number))
    add(remarks, STUDY_REMARK_NOTE,
        _("The errors are within %s%% + 1e-8 of those printed in Table %u of Sanz-Serna and Zhu, "
          "whose "
          "reference solution had a tolerance of 1e-8."),
        share, number);
  else
    add(remarks, STUDY_REMARK_WARNING,
        _("Table %u of Sanz-Serna and Zhu does not recompute: the algorithm as printed gives "
          "errors "
          "up to %s%% smaller than those printed. The cause is unknown. The conclusion stands: "
          "second order under (H2), lost without it."),
        number, share);
}

static void
remark_on_mark(GArray *remarks, const StudyCell *cell, StudyRemarkKind kind)
{

  if (cell->doubt == STUDY_DOUBT_OFF_STROBE)
    add(remarks, kind, "† %s",
        _("Not meaningful: SAM’s step points are not stroboscopic times, so its distance from the "
          "oscillatory solution includes the oscillation itself. Make H a whole number of periods, "
          "or compare with the averaged solution."));
  else if (cell->doubt == STUDY_DOUBT_UNRESOLVED)
    add(remarks, cell->error < NEGLIGIBLE ? STUDY_REMARK_NOTE : kind, "‡ %s",
        _("Not resolved: the reference solution is hardly more accurate than this. The error is "
          "near rounding, or the solution is too sensitive or rough for a run of this length."));
  else if (cell->doubt == STUDY_DOUBT_LOST)
    add(remarks, kind, "§ %s",
        _("Not converging: the error is about as large as the solution. H is too long, Ω is too "
          "low, or the "
          "solution is too sensitive, as in chaos, for a run of this length."));
  else if (cell->plain)
    add(remarks, STUDY_REMARK_NOTE, "* %s",
        _("With fewer than 16N periods in a delay, sam4 steps through every period, so only ν "
          "counts."));
}

static gboolean
may_converge(const StudyTable *table)
{
  for (guint c = 0; c < table->plan.n_omegas; c++)
    for (guint row = 0; row < table->plan.n_steps; row++)
      if (study_cell_is_sound(&table->columns[c].cells[STUDY_SERIES_MAIN][row]))
        return TRUE;
  return table->progress < 1;
}

static void
remark_on_cells(GArray *remarks, const StudyTable *table)
{
  g_autoptr(GHashTable) causes = g_hash_table_new(g_str_hash, g_str_equal);
  /* The coarse corner of a table is often lost, and that is no alarm. */
  const StudyRemarkKind lost = may_converge(table) ? STUDY_REMARK_NOTE : STUDY_REMARK_WARNING;
  guint missing = 0;

  for (guint c = 0; c < table->plan.n_omegas; c++) {
    const StudyColumn *column = &table->columns[c];
    g_autofree char *omega = study_format_omega(column->omega);

    for (guint row = 0; row < table->plan.n_steps; row++) {
      const StudyCell *cell = &column->cells[STUDY_SERIES_MAIN][row];

      remark_on_mark(remarks, cell, cell->doubt == STUDY_DOUBT_LOST ? lost : STUDY_REMARK_WARNING);
      missing += cell->why != NULL;
      if (cell->why && g_hash_table_size(causes) < MAX_FAILURES &&
          g_hash_table_add(causes, (gpointer) cell->why))
        /* Translators: the last %s is a sentence that gives the cause. */
        add(remarks, STUDY_REMARK_WARNING, _("At Ω = %s, N = %u: %s"), omega, cell->steps,
            cell->why);
    }
    if (column->note)
      add(remarks, STUDY_REMARK_WARNING, "%s", column->note);
  }
  if (missing > g_hash_table_size(causes))
    add(remarks, STUDY_REMARK_WARNING,
        ngettext("In all, %u cell has no result.", "In all, %u cells have no result.", missing),
        missing);

  for (guint c = 0; c < table->plan.n_omegas; c++) {
    const StudyColumn *column = &table->columns[c];

    for (guint row = 0; row < table->lengths[STUDY_SERIES_BESIDE]; row++)
      remark_on_mark(remarks, &column->cells[STUDY_SERIES_BESIDE][row], STUDY_REMARK_NOTE);
    for (guint run = 0; run < table->lengths[STUDY_SERIES_DIRECT]; run++)
      if (column->cells[STUDY_SERIES_DIRECT][run].why)
        add(remarks, STUDY_REMARK_NOTE, "%s",
            _("Runs of the direct solver that take too much work, or stop early, are left out."));
  }
}

static void
remark_on_theory(GArray *remarks, const StudyTable *table)
{
  const StudyPlan *plan = &table->plan;
  const StudyColumn *first = NULL;
  gboolean alike = TRUE;

  for (guint c = 0; c < plan->n_omegas; c++) {
    const StudyColumn *column = &table->columns[c];

    if (column->problem == NULL)
      continue;
    first = first ? first : column;
    alike &= g_str_equal(column->hypotheses.order, first->hypotheses.order);
    if (column->hypotheses.warning && plan->method != SOLVE_METHOD_SAM4)
      add(remarks, STUDY_REMARK_WARNING, "%s", column->hypotheses.warning);
    if (!plan->oscillatory && !solve_theorem_applies(column->problem))
      add(remarks, STUDY_REMARK_NOTE, "%s",
          _("Theorem 1 does not apply, so the reference is the smooth curve through the "
            "stroboscopic values of the oscillatory solution."));
  }
  if (first == NULL)
    return;

  if (first->problem->n_delays == 0)
    add(remarks, STUDY_REMARK_READING, "%s",
        _("There is no delay, so N counts the steps of the whole run."));
  if (plan->micro > 0)
    add(remarks, STUDY_REMARK_READING, "%s",
        _("With ν fixed, the error of the micro steps does not fall as N grows."));
  if (plan->method == SOLVE_METHOD_SAM4 && !plan->oscillatory)
    add(remarks, STUDY_REMARK_WARNING, "%s",
        _("sam4 approximates the oscillatory solution. Against the averaged one it is compared at "
          "stroboscopic times, and the distance levels off at the error of averaging."));
  else if (plan->method == SOLVE_METHOD_SAM4)
    add(remarks, STUDY_REMARK_READING, "%s",
        _("Expect fourth order in N and in ν: sam4 needs neither (H1) nor (H2)."));
  else if (alike)
    /* Translators: a formula such as "H² + 1/Ω", and a sentence that explains it. */
    add(remarks, STUDY_REMARK_READING, _("Expect an error of order %s. %s"),
        first->hypotheses.order, first->hypotheses.order_text);
  else
    add(remarks, STUDY_REMARK_NOTE, "%s",
        _("(H2) holds in some columns and not in others, so the order to expect differs between "
          "them."));
}

static void
remark_clear(gpointer data)
{
  g_free(((StudyRemark *) data)->text);
}

GArray *
study_table_remarks(const StudyTable *table)
{
  GArray *remarks = g_array_new(FALSE, FALSE, sizeof(StudyRemark));

  g_array_set_clear_func(remarks, remark_clear);
  if (study_table_count(table, STUDY_CELL_ABSENT) == table->plan.n_omegas * table->plan.n_steps) {
    guint largest = 0;

    for (guint c = 0; c < table->plan.n_omegas; c++)
      largest = MAX(largest, table->columns[c].problem->max_steps);
    if (largest > 0)
      add(remarks, STUDY_REMARK_WARNING,
          _("H is shorter than the period T in every cell. The largest valid N is %u."), largest);
    else
      add(remarks, STUDY_REMARK_WARNING, "%s",
          _("The delay is shorter than the period T in every column, so no N is valid. Raise Ω."));
    return remarks;
  }
  remark_on_paper(remarks, table);
  remark_on_cells(remarks, table);
  remark_on_theory(remarks, table);
  return remarks;
}
