/* Observed orders: the p for which errors fall like N to the power -p. */
#include "study/accuracy/study-table-private.h"

#include <math.h>

/* Table 6 of the paper and a list typed to three digits both count as proportional. */
#define PROPORTION_SLACK 0.01

static double
order_between(const StudyCell *coarse, const StudyCell *fine)
{
  if (!study_cell_is_sound(coarse) || !study_cell_is_sound(fine) || coarse->plain != fine->plain)
    return NAN;
  return log(coarse->error / fine->error) / log((double) fine->steps / coarse->steps);
}

/* The row with the next smaller N, or -1. The lists may come in any order. */
static int
coarser_row(const StudyPlan *plan, guint row)
{
  int found = -1;

  for (guint r = 0; r < plan->n_steps; r++)
    if (plan->steps[r] < plan->steps[row] && (found < 0 || plan->steps[r] > plan->steps[found]))
      found = (int) r;
  return found;
}

/* By least squares, through the sound cells that are @plain or those that are not. */
static double
fit_order(const StudyCell *cells, guint count, gboolean plain)
{
  double n = 0, sum_x = 0, sum_y = 0, sum_xx = 0, sum_xy = 0;

  for (guint row = 0; row < count; row++) {
    if (!study_cell_is_sound(&cells[row]) || cells[row].plain != plain)
      continue;

    const double x = log(cells[row].steps), y = log(cells[row].error);
    n++;
    sum_x += x;
    sum_y += y;
    sum_xx += x * x;
    sum_xy += x * y;
  }

  const double spread = n * sum_xx - sum_x * sum_x;
  return spread > 1e-9 ? (sum_x * sum_y - n * sum_xy) / spread : NAN;
}

static const StudyCell *
main_cell(const StudyTable *table, int row, int column)
{
  return &table->columns[column].cells[STUDY_SERIES_MAIN][row];
}

static int
find_column(const StudyPlan *plan, double omega)
{
  for (guint c = 0; c < plan->n_omegas; c++)
    if (fabs(plan->omegas[c] / omega - 1) <= PROPORTION_SLACK)
      return (int) c;
  return -1;
}

/* From the finest cell of the highest frequency, back through cells with the same H/T. */
static void
find_diagonal(StudyTable *table)
{
  const StudyPlan *plan = &table->plan;
  int row = -1, column = 0;

  for (guint c = 0; c < plan->n_omegas; c++)
    column = plan->omegas[c] > plan->omegas[column] ? (int) c : column;
  for (guint r = 0; r < plan->n_steps; r++)
    if (main_cell(table, (int) r, column)->state != STUDY_CELL_ABSENT &&
        (row < 0 || plan->steps[r] > plan->steps[row]))
      row = (int) r;

  const int finest = row;
  while (row >= 0) {
    const int above = coarser_row(plan, row);
    const int left =
        above < 0 ? -1
                  : find_column(plan, plan->omegas[column] * plan->steps[above] / plan->steps[row]);

    if (left < 0 || left == column || main_cell(table, above, left)->state == STUDY_CELL_ABSENT)
      break;
    table->diagonal[row] = (StudyDiagonal){
        column, order_between(main_cell(table, above, left), main_cell(table, row, column))};
    table->diagonal[above].column = left;
    row = above;
    column = left;
  }
  if (finest >= 0)
    table->diagonal_order = table->diagonal[finest].order;
}

void
study_orders_find(StudyTable *table)
{
  const StudyPlan *plan = &table->plan;

  table->diagonal_order = NAN;
  for (guint row = 0; row < plan->n_steps; row++) {
    const int above = coarser_row(plan, row);

    table->diagonal[row] = (StudyDiagonal){-1, NAN};
    for (guint c = 0; c < plan->n_omegas && above >= 0; c++) {
      for (StudySeries series = 0; series < STUDY_SERIES_DIRECT; series++) {
        StudyCell *cells = table->columns[c].cells[series];

        if (table->lengths[series] > 0)
          cells[row].order = order_between(&cells[above], &cells[row]);
      }
    }
  }
  for (guint c = 0; c < plan->n_omegas; c++) {
    StudyColumn *column = &table->columns[c];

    column->order = fit_order(column->cells[STUDY_SERIES_MAIN], plan->n_steps, FALSE);
    if (isnan(column->order))
      column->order = fit_order(column->cells[STUDY_SERIES_MAIN], plan->n_steps, TRUE);
  }
  /* The diagonal tests a bound in H and 1/Ω together. That of sam4 does not depend on Ω. */
  if (plan->method != SOLVE_METHOD_SAM4)
    find_diagonal(table);
}
