#include "study/sweep/study-sweep.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "base/base-text.h"

const char *const study_carry_names[STUDY_N_CARRIES] = {NULL, "up", "down", "both"};

/* The parameter before the = of @text. */
static int
find_assigned(const DdeModel *model, const char *text, GError **error)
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

  const int param = find_assigned(setup->model, text, error);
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

static gboolean
read_held(StudySweep *self, GError **error)
{
  const char *text = dde_setup_option(self->setup, DDE_OPTION_SWEEP_SET);
  g_auto(GStrv) items = text ? base_split_list(text) : g_new0(char *, 1);

  self->held = g_new(guint, g_strv_length(items) + 1);
  for (char **item = items; *item; item++) {
    if (!dde_setup_replace((DdeSetup **) &self->base,
                           dde_setup_with_assignment(self->base, *item, error)))
      return FALSE;
    self->held[self->n_held++] = MAX(find_assigned(self->base->model, *item, NULL), 0);
  }
  return TRUE;
}

static gboolean
read_axes(StudySweep *self, GError **error)
{
  static const char *const keys[STUDY_MAX_AXES] = {DDE_OPTION_SWEEP_X, DDE_OPTION_SWEEP_Y};
  const DdeModel *model = self->setup->model;
  guint kept = 0;

  self->n_points = 1;
  for (guint i = 0; i < STUDY_MAX_AXES && dde_setup_option(self->setup, keys[i]); i++) {
    if (!study_axis_parse(self->base, dde_setup_option(self->setup, keys[i]), &self->axes[i],
                          error))
      return FALSE;
    self->n_axes++;
    self->n_points *= self->axes[i].count;
  }
  if (self->n_axes == 0)
    return dde_refuse(error, _("A sweep needs a parameter to vary."));
  if (self->n_axes == 2 && self->axes[0].param == self->axes[1].param)
    return dde_refuse(error, _("%s is varied twice. A map needs two different parameters."),
                      model->params[self->axes[0].param].label);
  self->n_cells = self->n_points;
  self->n_sheets = 1;
  if (self->n_points > STUDY_MAX_POINTS)
    return dde_refuse(error, _("That would be %.0f points, and the limit is %u."),
                      (double) self->n_points, STUDY_MAX_POINTS);

  for (guint i = 0; i < self->n_held; i++)
    if (self->held[i] != self->axes[0].param && self->held[i] != self->axes[self->n_axes - 1].param)
      self->held[kept++] = self->held[i];
  self->n_held = kept;
  return TRUE;
}

static gboolean
read_measure(StudySweep *self, GError **error)
{
  const DdeModel *model = self->setup->model;
  const char *text = dde_setup_option(self->setup, DDE_OPTION_SWEEP_MEASURE);
  const char *per = dde_setup_option(self->setup, DDE_OPTION_SWEEP_PER);

  self->per = -1;
  self->divisor = DDE_NONE;
  if (text == NULL)
    return dde_refuse(error, _("A sweep needs a measure, such as amplitude:%s."),
                      model->variables[0].name);
  if (!study_measure_parse(model, text, &self->measure, &self->variable, error))
    return FALSE;
  if (!self->measure->response)
    return TRUE;

  if (model->slow == DDE_NONE)
    return dde_refuse(error,
                      _("Q is the response at the slow frequency, and the model has none. Call "
                        "it omega, or name it on a “slow” line."));
  if (per == NULL && model->slow_amplitude == DDE_NONE)
    return dde_refuse(error,
                      _("Q is divided by the amplitude of the slow forcing, and none was found. "
                        "Name the parameter to divide by, or 1 for none."));
  if (g_strcmp0(per, "1") == 0)
    return TRUE;
  if (per != NULL) {
    self->per = dde_model_need_param(model, per, error);
    return self->per >= 0;
  }
  self->per = study_sweep_usual_per(model);
  self->divisor = self->per < 0 ? model->slow_amplitude : DDE_NONE;
  return TRUE;
}

/* Leaves @value alone when the option is absent. */
static gboolean
read_number(const StudySweep *self, const char *key, double *value, GError **error)
{
  const char *text = dde_setup_option(self->setup, key);
  return text == NULL || dde_setup_read_number(self->base, text, FALSE, value, error);
}

static gboolean
read_times(StudySweep *self, GError **error)
{
  double until = self->setup->until;

  if (!read_number(self, DDE_OPTION_SWEEP_UNTIL, &until, error))
    return FALSE;
  if (until <= 0)
    return dde_refuse(error, _("The end time must be above 0, not %g."), until);
  dde_setup_replace((DdeSetup **) &self->base, dde_setup_with_until(self->base, until));

  self->transient = until / 2;
  self->tol = self->measure->tol;
  if (!read_number(self, DDE_OPTION_SWEEP_TRANSIENT, &self->transient, error) ||
      !read_number(self, DDE_OPTION_SWEEP_TOL, &self->tol, error))
    return FALSE;
  if (self->measure->instant && self->transient >= until)
    self->transient = until / 2;
  if (self->transient < 0 || self->transient >= until)
    return dde_refuse(error,
                      _("The transient, %g, must be 0 or more and end before the run does, at "
                        "t = %g."),
                      self->transient, until);
  return (self->tol >= 1e-12 && self->tol < 1) ||
         dde_refuse(error, _("A sweep's tolerance must be below 1 and at least 1e-12, not %g."),
                    self->tol);
}

StudySweep *
study_sweep_new(const DdeSetup *setup, GError **error)
{
  g_autoptr(StudySweep) self = g_atomic_rc_box_new0(StudySweep);

  self->setup = dde_setup_ref(setup);
  self->base = dde_setup_ref(setup);
  if (!read_held(self, error) || !read_axes(self, error) || !read_measure(self, error) ||
      !read_times(self, error))
    return NULL;
  return g_steal_pointer(&self);
}

static void
sweep_clear(gpointer data)
{
  StudySweep *self = data;

  dde_setup_unref((DdeSetup *) self->setup);
  dde_setup_unref((DdeSetup *) self->base);
  for (guint i = 0; i < STUDY_MAX_AXES; i++)
    g_free(self->axes[i].values);
  g_free(self->held);
}

BASE_DEFINE_SHARED(StudySweep, study_sweep, sweep_clear)

StudySheet
study_sweep_sheet(const StudySweep *sweep, guint sheet)
{
  if (sweep->carry != STUDY_CARRY_BOTH)
    return (StudySheet){sheet, sweep->carry};
  return (StudySheet){sheet / 2, sheet % 2 ? STUDY_CARRY_DOWN : STUDY_CARRY_UP};
}

gboolean
study_sweep_varies(const StudySweep *sweep, guint param)
{
  for (guint i = 0; i < sweep->n_axes; i++)
    if (sweep->axes[i].param == param)
      return TRUE;
  return sweep->family.count > 0 && sweep->family.param == param;
}

void
study_sweep_values(const StudySweep *sweep, gsize point, double *values)
{
  for (guint i = sweep->n_axes; i-- > 0; point /= sweep->axes[i].count)
    values[i] = sweep->axes[i].values[point % sweep->axes[i].count];
}

DdeSetup *
study_sweep_point_setup(const StudySweep *sweep, gsize point)
{
  DdeSetup *setup = dde_setup_ref(sweep->base);
  double values[STUDY_MAX_AXES] = {0};

  study_sweep_values(sweep, point, values);
  for (guint i = 0; i < sweep->n_axes; i++)
    dde_setup_replace(&setup, dde_setup_with_value(setup, sweep->axes[i].param, values[i]));
  return setup;
}

gboolean
study_sweep_equal(const StudySweep *a, const StudySweep *b)
{
  const DdeModel *model = a->base->model;

  if (!g_str_equal(model->text, b->base->model->text) || a->n_axes != b->n_axes ||
      a->measure != b->measure || a->variable != b->variable || a->per != b->per ||
      a->divisor != b->divisor || a->base->until != b->base->until ||
      a->transient != b->transient || a->tol != b->tol)
    return FALSE;
  for (guint i = 0; i < a->n_axes; i++) {
    const StudyAxis *x = &a->axes[i], *y = &b->axes[i];

    if (x->param != y->param || x->count != y->count || x->log != y->log)
      return FALSE;
    for (guint k = 0; k < x->count; k++)
      if (x->values[k] != y->values[k])
        return FALSE;
  }
  for (guint i = 0; i < model->n_params; i++)
    if (a->base->values[i] != b->base->values[i] && i != a->axes[0].param &&
        i != a->axes[a->n_axes - 1].param)
      return FALSE;
  return TRUE;
}

DdeSetup *
study_sweep_release(const DdeSetup *setup, guint param)
{
  const char *text = dde_setup_option(setup, DDE_OPTION_SWEEP_SET);
  g_auto(GStrv) items = text ? base_split_list(text) : g_new0(char *, 1);
  g_autoptr(GString) kept = g_string_new(NULL);

  for (char **item = items; *item; item++)
    if (find_assigned(setup->model, *item, NULL) != (int) param)
      g_string_append_printf(kept, "%s%s", kept->len > 0 ? ", " : "", *item);
  return dde_setup_with_option(setup, DDE_OPTION_SWEEP_SET, kept->len > 0 ? kept->str : NULL);
}
