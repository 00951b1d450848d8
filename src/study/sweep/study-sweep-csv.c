/* A sweep as CSV. */
#include "base/base-number.h"
#include "base/base-text.h"
#include "study/sweep/study-sweep-private.h"

void
study_csv_append_header(const StudySweep *sweep, GString *csv)
{
  const DdeParam *params = sweep->base->model->params;

  if (sweep->family.count > 0)
    g_string_append_printf(csv, "%s,", params[sweep->family.param].name);
  for (guint i = 0; i < sweep->n_axes; i++)
    g_string_append_printf(csv, "%s,", params[sweep->axes[i].param].name);
  g_string_append(csv, sweep->measure->name);
  if (sweep->theory)
    g_string_append_printf(csv, ",%s", study_measure_theory(sweep->measure)->name);
  if (sweep->carry != STUDY_CARRY_NONE)
    g_string_append(csv, ",direction");
}

/* A carried axis is in the order of its runs. */
guint *
study_csv_list_points(const StudySweep *sweep)
{
  const gsize columns = sweep->axes[0].count, rows = sweep->n_cells / columns;
  g_autofree guint *ascending =
      sweep->carry != STUDY_CARRY_NONE ? study_axis_order(&sweep->axes[0]) : NULL;
  guint *points = g_new(guint, sweep->n_points), *next = points;

  for (guint sheet = 0; sheet < sweep->n_sheets; sheet++) {
    const gboolean down = study_sweep_sheet(sweep, sheet).direction == STUDY_CARRY_DOWN;

    for (gsize k = 0; k < columns; k++) {
      const gsize column = ascending ? ascending[down ? columns - 1 - k : k] : k;

      for (gsize row = 0; row < rows; row++)
        *next++ = sheet * sweep->n_cells + column * rows + row;
    }
  }
  return points;
}

guint
study_csv_count_rows(const StudySweepResult *result, gsize point)
{
  guint count;

  study_sweep_samples(result, point, &count);
  return MAX(count, result->states[point] != STUDY_POINT_PENDING);
}

static void
append_value(const StudySweepResult *result, gsize point, guint row, GString *csv)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  guint count;
  const double *values = study_sweep_samples(result, point, &count);

  if (result->sweep->measure->classes)
    g_string_append_printf(csv, "%d", count > 0 ? (int) *values : -1);
  else
    g_string_append(csv, count > 0 ? base_format_number(number, values[row]) : "nan");
}

void
study_csv_append_row(const StudySweepResult *result, gsize point, guint row, GString *csv)
{
  const StudySweep *sweep = result->sweep;
  const StudyCarry direction = study_sweep_sheet(sweep, point / sweep->n_cells).direction;
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  double values[1 + STUDY_MAX_AXES] = {0};

  if (sweep->family.count > 0)
    values[0] = study_sweep_family_value(sweep, point);
  study_sweep_values(sweep, point, values + 1);
  for (guint i = sweep->family.count == 0; i <= sweep->n_axes; i++)
    g_string_append_c(g_string_append(csv, base_format_number(number, values[i])), ',');
  append_value(result, point, row, csv);
  if (result->limit)
    append_value(result->limit, point, 0, g_string_append_c(csv, ','));
  if (direction != STUDY_CARRY_NONE)
    g_string_append(g_string_append_c(csv, ','), study_carry_names[direction]);
}

void
study_sweep_write_csv(const StudySweepResult *result, GString *csv)
{
  g_autofree guint *points = study_csv_list_points(result->sweep);

  study_csv_append_header(result->sweep, csv);
  base_csv_end_header(csv);
  for (gsize k = 0; k < result->sweep->n_points; k++) {
    for (guint row = 0; row < study_csv_count_rows(result, points[k]); row++) {
      study_csv_append_row(result, points[k], row, csv);
      g_string_append_c(csv, '\n');
    }
  }
}
