/* The values that a parameter takes in a sweep, from and to text. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "base/base-text.h"
#include "study/sweep/study-sweep-private.h"

int
study_find_assigned(const DdeModel *model, const char *text, GError **error)
{
  g_autofree char *name = g_strndup(text, strcspn(text, "="));
  return dde_model_need_param(model, name, error);
}

/* 0.30000000000000004 is a step of rounding from the value that the range stands for. */
static double
tidy(double value, double size)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  const double near = g_ascii_strtod(g_ascii_formatd(text, sizeof text, "%.12g", value), NULL);

  if (fabs(value) <= 4e-16 * size)
    return 0;
  return fabs(near - value) <= 4e-16 * size ? near : value;
}

static gboolean
read_range(const DdeSetup *setup, const char *text, StudyAxis *axis, GError **error)
{
  g_auto(GStrv) parts = g_strsplit(text, ":", -1);
  const guint n_parts = g_strv_length(parts);
  double from, to, count;

  axis->log = n_parts == 4 && g_str_equal(g_strstrip(parts[3]), "log");
  if (n_parts != 3 && !axis->log)
    return dde_refuse(error, _("“%s” is not of the form FROM:TO:COUNT or FROM:TO:COUNT:log."),
                      text);
  if (!dde_setup_read_number(setup, parts[0], FALSE, &from, error) ||
      !dde_setup_read_number(setup, parts[1], FALSE, &to, error) ||
      !dde_setup_read_number(setup, parts[2], FALSE, &count, error))
    return FALSE;
  if (count < 1 || count > STUDY_MAX_POINTS || count != floor(count))
    return dde_refuse(error,
                      _("The number of points must be a whole number from 1 to %u, not “%s”."),
                      STUDY_MAX_POINTS, parts[2]);
  if (axis->log && (from <= 0 || to <= 0))
    return dde_refuse(error, _("A logarithmic range must lie above 0."));
  if (count > 1 && (from == to || !isfinite(to - from)))
    return dde_refuse(error, _("The range “%s” needs two different ends, a finite way apart."),
                      text);

  axis->count = (guint) count;
  axis->values = g_new(double, axis->count);
  axis->values[axis->count - 1] = to;
  axis->values[0] = from;
  for (guint i = 1; i + 1 < axis->count; i++) {
    const double u = i / (count - 1), rest = (count - 1 - i) / (count - 1);
    const double value = axis->log ? pow(from, rest) * pow(to, u) : from * rest + to * u;

    axis->values[i] = tidy(value, axis->log ? 8 * value : MAX(fabs(from), fabs(to)));
  }
  return TRUE;
}

gboolean
study_axis_parse(const DdeSetup *setup, const char *text, StudyAxis *axis, GError **error)
{
  const char *equals = strchr(text, '=');

  *axis = (StudyAxis){0};
  if (equals == NULL)
    return dde_refuse(error, _("“%s” is not of the form NAME=FROM:TO:COUNT or NAME=LIST."), text);

  const int param = study_find_assigned(setup->model, text, error);
  if (param < 0)
    return FALSE;
  axis->param = param;
  if (strchr(equals, ':'))
    return read_range(setup, equals + 1, axis, error);

  g_auto(GStrv) items = base_split_list(equals + 1);
  axis->listed = TRUE;
  axis->count = g_strv_length(items);
  axis->values = g_new0(double, axis->count);
  for (guint i = 0; i < axis->count; i++)
    if (!dde_setup_read_number(setup, items[i], FALSE, &axis->values[i], error))
      return FALSE;
  return TRUE;
}

char *
study_axis_format(const DdeParam *param, double from, double to, guint count, gboolean log)
{
  char first[G_ASCII_DTOSTR_BUF_SIZE], last[G_ASCII_DTOSTR_BUF_SIZE];

  return g_strdup_printf("%s=%s:%s:%u%s", param->name, base_format_number(first, from),
                         base_format_number(last, to), count, log ? ":log" : "");
}

static int
compare_values(gconstpointer a, gconstpointer b, gpointer values)
{
  return base_compare_doubles((double *) values + *(const guint *) a,
                              (double *) values + *(const guint *) b);
}

guint *
study_axis_order(const StudyAxis *axis)
{
  GArray *order = g_array_sized_new(FALSE, FALSE, sizeof(guint), axis->count);

  for (guint i = 0; i < axis->count; i++)
    g_array_append_val(order, i);
  g_array_sort_with_data(order, compare_values, axis->values);
  return (guint *) g_array_free(order, FALSE);
}
