#include <glib/gi18n.h>

#include "base/base-text.h"
#include "study/sweep/study-sweep-private.h"

/* The values of an orbit: in the whole sweep, unless that puts a point outside these bounds. */
#define ALL_SAMPLES 4194304
#define FEWEST_SAMPLES 8
#define MOST_SAMPLES 1000

const char *const study_carry_names[STUDY_N_CARRIES] = {NULL, "up", "down", "both"};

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
    self->held[self->n_held++] = MAX(study_find_assigned(self->base->model, *item, NULL), 0);
  }
  return TRUE;
}

static gboolean
read_axes(StudySweep *self, GError **error)
{
  static const char *const keys[STUDY_MAX_AXES] = {DDE_OPTION_SWEEP_X, DDE_OPTION_SWEEP_Y};
  const DdeModel *model = self->setup->model;

  self->n_cells = 1;
  for (guint i = 0; i < STUDY_MAX_AXES && dde_setup_option(self->setup, keys[i]); i++) {
    if (!study_axis_parse(self->base, dde_setup_option(self->setup, keys[i]), &self->axes[i],
                          error))
      return FALSE;
    self->n_axes++;
    self->n_cells *= self->axes[i].count;
  }
  if (self->n_axes == 0)
    return dde_refuse(error, _("A sweep needs a parameter to vary."));
  if (self->n_axes == 2 && self->axes[0].param == self->axes[1].param)
    return dde_refuse(error, _("%s is varied twice. A map needs two different parameters."),
                      model->params[self->axes[0].param].label);
  return TRUE;
}

static gboolean
read_family(StudySweep *self, GError **error)
{
  const char *text = dde_setup_option(self->setup, DDE_OPTION_SWEEP_FAMILY);

  if (text == NULL)
    return TRUE;
  if (!study_axis_parse(self->base, text, &self->family, error))
    return FALSE;
  for (guint i = 0; i < self->n_axes; i++)
    if (self->axes[i].param == self->family.param)
      return dde_refuse(error, _("%s is varied already. A family needs another parameter."),
                        self->base->model->params[self->family.param].label);
  return self->family.count <= STUDY_MAX_FAMILY ||
         dde_refuse(error, _("A family has at most %u values, not %u. For more, make a map."),
                    STUDY_MAX_FAMILY, self->family.count);
}

/* The options that do not suit the measure are kept for the next that they do. */
static gboolean
read_modes(StudySweep *self, GError **error)
{
  const char *carry = dde_setup_option(self->setup, DDE_OPTION_SWEEP_CARRY);
  const char *theory = dde_setup_option(self->setup, DDE_OPTION_SWEEP_THEORY);

  while (self->carry < STUDY_N_CARRIES && g_strcmp0(carry, study_carry_names[self->carry]) != 0)
    self->carry++;
  if (self->carry == STUDY_N_CARRIES)
    return dde_refuse(error, _("A sweep is carried “up”, “down” or “both”, not “%s”."), carry);
  if (self->measure->analysis)
    self->carry = STUDY_CARRY_NONE;
  self->theory = g_strcmp0(theory, "yes") == 0 && study_measure_theory(self->measure);
  return TRUE;
}

static gboolean
count_points(StudySweep *self, GError **error)
{
  guint kept = 0;

  self->n_sheets = MAX(self->family.count, 1) * (self->carry == STUDY_CARRY_BOTH ? 2 : 1);
  self->n_points = self->n_cells * self->n_sheets;
  if (self->n_points > STUDY_MAX_POINTS)
    return dde_refuse(error, _("That would be %.0f points, and the limit is %u."),
                      (double) self->n_points, STUDY_MAX_POINTS);

  if (self->measure->orbit)
    self->n_samples = CLAMP(ALL_SAMPLES / self->n_points, FEWEST_SAMPLES, MOST_SAMPLES);

  for (guint i = 0; i < self->n_held; i++)
    if (!study_sweep_varies(self, self->held[i]))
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
  if ((self->measure->instant || self->measure->timeless) && self->transient >= until)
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
  self->base = dde_setup_with_option(setup, DDE_OPTION_RUN_START, NULL);
  if (!read_held(self, error) || !read_axes(self, error) || !read_family(self, error) ||
      !read_measure(self, error) || !read_modes(self, error) || !count_points(self, error) ||
      !read_times(self, error))
    return NULL;
  self->strobe = study_forcing_strobe(study_forcing_find(self));
  return g_steal_pointer(&self);
}

static StudySweep *
copy_sweep(const StudySweep *sweep)
{
  StudySweep *self = g_atomic_rc_box_new(StudySweep);

  *self = *sweep;
  self->setup = dde_setup_ref(sweep->setup);
  self->base = dde_setup_ref(sweep->base);
  for (guint i = 0; i < STUDY_MAX_AXES; i++)
    self->axes[i].values = g_memdup2(sweep->axes[i].values, sweep->axes[i].count * sizeof(double));
  self->family.values = g_memdup2(sweep->family.values, sweep->family.count * sizeof(double));
  self->held = g_memdup2(sweep->held, sweep->n_held * sizeof(guint));
  return self;
}

StudySweep *
study_sweep_member(const StudySweep *sweep, guint member)
{
  if (sweep->family.count == 0)
    return study_sweep_ref(sweep);

  StudySweep *self = copy_sweep(sweep);

  dde_setup_replace((DdeSetup **) &self->base, dde_setup_with_value(self->base, self->family.param,
                                                                    self->family.values[member]));
  self->n_sheets /= self->family.count;
  self->n_points /= self->family.count;
  self->family.count = 0;
  return self;
}

StudySweep *
study_sweep_limit(const StudySweep *sweep)
{
  StudySweep *self = copy_sweep(sweep);

  self->measure = study_measure_theory(sweep->measure);
  self->tol = MIN(sweep->tol, self->measure->tol);
  self->theory = FALSE;
  return self;
}

static void
sweep_clear(gpointer data)
{
  StudySweep *self = data;

  dde_setup_unref((DdeSetup *) self->setup);
  dde_setup_unref((DdeSetup *) self->base);
  for (guint i = 0; i < STUDY_MAX_AXES; i++)
    g_free(self->axes[i].values);
  g_free(self->family.values);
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

double
study_sweep_family_value(const StudySweep *sweep, gsize point)
{
  return sweep->family.values[study_sweep_sheet(sweep, point / sweep->n_cells).member];
}

DdeSetup *
study_sweep_point_setup(const StudySweep *sweep, gsize point)
{
  DdeSetup *setup = dde_setup_ref(sweep->base);
  double values[STUDY_MAX_AXES] = {0};

  if (sweep->family.count > 0)
    dde_setup_replace(&setup, dde_setup_with_value(setup, sweep->family.param,
                                                   study_sweep_family_value(sweep, point)));
  study_sweep_values(sweep, point, values);
  for (guint i = 0; i < sweep->n_axes; i++)
    dde_setup_replace(&setup, dde_setup_with_value(setup, sweep->axes[i].param, values[i]));
  return setup;
}

static gboolean
axes_equal(const StudyAxis *a, const StudyAxis *b)
{
  if (a->param != b->param || a->count != b->count || a->log != b->log)
    return FALSE;
  for (guint k = 0; k < a->count; k++)
    if (a->values[k] != b->values[k])
      return FALSE;
  return TRUE;
}

gboolean
study_sweep_equal(const StudySweep *a, const StudySweep *b)
{
  const DdeModel *model = a->base->model;

  if (!g_str_equal(model->text, b->base->model->text) || a->n_axes != b->n_axes ||
      a->measure != b->measure || a->variable != b->variable || a->per != b->per ||
      a->divisor != b->divisor || a->base->until != b->base->until ||
      a->transient != b->transient || a->tol != b->tol || a->carry != b->carry ||
      a->theory != b->theory || !axes_equal(&a->family, &b->family))
    return FALSE;
  for (guint i = 0; i < a->n_axes; i++)
    if (!axes_equal(&a->axes[i], &b->axes[i]))
      return FALSE;
  for (guint i = 0; i < model->n_params; i++)
    if (a->base->values[i] != b->base->values[i] && !study_sweep_varies(a, i))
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
    if (study_find_assigned(setup->model, *item, NULL) != (int) param)
      g_string_append_printf(kept, "%s%s", kept->len > 0 ? ", " : "", *item);
  return dde_setup_with_option(setup, DDE_OPTION_SWEEP_SET, kept->len > 0 ? kept->str : NULL);
}
