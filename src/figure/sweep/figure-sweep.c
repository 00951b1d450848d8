#include "figure/sweep/figure-sweep-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "study/trajectory/study-pins.h"

/* A run cannot tell from 0 an exponent that makes fewer e-folds than these while it is measured. */
#define LEAST_FOLDS 0.25

typedef struct {
  StudySweepResult *result;
  GPtrArray *ghosts; /* of StudySweepResult */
  DdeSetup *current; /* or NULL */
} Data;

gboolean
figure_sweep_is_map(const StudySweep *sweep)
{
  return sweep->n_axes == 2 || sweep->measure->classes;
}

double
figure_sweep_place(const StudySweep *sweep, guint axis, guint index)
{
  const StudyAxis *own = &sweep->axes[axis];
  return own->listed && figure_sweep_is_map(sweep) ? index : own->values[index];
}

gboolean
figure_sweep_wants_log(const StudySweep *sweep, PlotRange range)
{
  return !sweep->measure->classes && !sweep->measure->exponent && range.min > 0 &&
         range.max > MAX(1e4 * range.min, 1e3);
}

char *
figure_sweep_param_markup(const StudySweep *sweep, guint axis)
{
  return plot_markup_name(sweep->base->model->params[sweep->axes[axis].param].label);
}

char *
figure_sweep_measure_markup(const StudySweep *sweep)
{
  g_autofree char *name = plot_markup_name(sweep->base->model->variables[sweep->variable].label);
  g_autofree char *until = plot_markup_number(sweep->base->until, 6);

  return g_strdup_printf(_(sweep->measure->label), name, until);
}

const char *
figure_sweep_param_name(const StudySweep *sweep, guint axis)
{
  return sweep->base->model->params[sweep->axes[axis].param].name;
}

char *
figure_sweep_measure_name(const StudySweep *sweep)
{
  return g_strjoin(
      ".", sweep->measure->name,
      sweep->measure->overall ? NULL : sweep->base->model->variables[sweep->variable].name, NULL);
}

gboolean
figure_sweep_settles(const StudySweep *sweep)
{
  return sweep->measure->exponent && !sweep->measure->timeless;
}

void
figure_sweep_add_missed_legend(const StudySweepResult *result, PlotLegendSpec spec, Plot *plot)
{
  spec.label = figure_sweep_settles(result->sweep) ? _("Not settled") : _("Tolerance not met");
  if (result->counts[STUDY_POINT_MISSED] > 0)
    plot_add_legend(plot, &spec);
}

static void
describe(const StudySweep *sweep, Plot *plot)
{
  const DdeModel *model = sweep->base->model;
  const DdeParam *first = &model->params[sweep->axes[0].param];
  const DdeParam *last = &model->params[sweep->axes[sweep->n_axes - 1].param];
  const DdeParam *member = sweep->family.count > 0 ? &model->params[sweep->family.param] : NULL;
  g_autofree char *values =
      figure_caption(sweep->base, (const char *const[]){first->name, last->name,
                                                        member ? member->name : NULL, NULL});
  g_autofree char *from = plot_markup_number(sweep->transient, 6);
  g_autofree char *to = plot_markup_number(sweep->base->until, 6);
  g_autofree char *caption =
      sweep->measure->instant || sweep->measure->timeless
          ? g_strdup(values)
          : g_strdup_printf("%s\u2003<m>%s\u00a0≤\u00a0<v>t</v>\u00a0≤\u00a0%s</m>", values, from,
                            to);
  g_autofree char *markup = figure_sweep_measure_markup(sweep);
  g_autofree char *measure = plot_markup_to_text(markup);
  /* Translators: a measure and the varied parameters, as in "Mean of x against B and τ." */
  g_autofree char *summary =
      sweep->n_axes == 1
          ? g_strdup_printf(_("%s against %s."), measure, first->label)
          : g_strdup_printf(_("%s against %s and %s."), measure, first->label, last->label);
  /* Translators: the first %s is a sentence such as "Mean of x against B.", and the second a
   * parameter. */
  g_autofree char *family =
      member ? g_strdup_printf(_("%s One for each value of %s."), summary, member->label) : NULL;

  plot_set_caption(plot, caption);
  plot_set_summary(plot, family ? family : summary);
}

/* The tolerance is relative, so the scale comes from the values and from the model's own time. */
static double
find_neutral(const StudySweepResult *result)
{
  const StudySweep *sweep = result->sweep;
  double top = 0;

  if (!sweep->measure->exponent)
    return 0;
  for (gsize point = 0; point < sweep->n_points; point++)
    top = fmax(top, result->values[point]);
  return fmax(sweep->tol * top / 10, sweep->measure->timeless
                                         ? sweep->tol / sweep->base->until
                                         : LEAST_FOLDS / (sweep->base->until - sweep->transient));
}

static void
build(gconstpointer data, Plot *plot)
{
  const Data *self = data;
  const StudySweep *sweep = self->result->sweep;
  double current[STUDY_MAX_AXES] = {0};
  FigureSweepScene scene = {self->result, self->ghosts, NULL, find_neutral(self->result)};

  if (self->current && !plot_canvas(plot)->still) {
    for (guint i = 0; i < sweep->n_axes; i++)
      current[i] = self->current->values[sweep->axes[i].param];
    scene.current = current;
  }
  describe(sweep, plot);
  plot_set_probe(plot, figure_sweep_probe, study_sweep_result_ref(self->result),
                 (GDestroyNotify) study_sweep_result_unref);
  (figure_sweep_is_map(sweep) ? figure_sweep_build_map : figure_sweep_build_curves)(&scene, plot);
}

static void
write_csv(gconstpointer data, const PlotView *view, GString *csv)
{
  study_sweep_write_csv(((const Data *) data)->result, csv);
}

/* The pins and the view may have changed since the sweep was computed. */
static DdeSetup *
save(gconstpointer data, const PlotView *view)
{
  const Data *self = data;
  const DdeSetup *computed = self->result->sweep->setup;
  const DdeSetup *pins = self->current ? self->current : computed;
  g_autoptr(DdeSetup) setup = study_pins_clear(computed);

  for (guint i = 0; i < study_pins_count(pins); i++) {
    g_autoptr(DdeSetup) pinned = study_pins_load(pins, i);
    dde_setup_replace(&setup, study_pins_add(setup, pinned));
  }
  dde_setup_put_option(&setup, DDE_OPTION_VIEW_PAGE, "sweep");
  return figure_view_save(view, setup, FIGURE_SWEEP_OPTIONS);
}

static void
data_free(gpointer data)
{
  Data *self = data;

  study_sweep_result_unref(self->result);
  g_ptr_array_unref(self->ghosts);
  g_clear_pointer(&self->current, dde_setup_unref);
  g_free(self);
}

Figure *
figure_sweep_new_pinned(const StudySweepResult *result, const DdeSetup *current,
                        const GPtrArray *ghosts)
{
  static const FigureClass klass = {build, write_csv, save, data_free};
  const StudySweep *sweep = result->sweep;
  Data *self = g_new0(Data, 1);

  self->result = study_sweep_result_ref(result);
  self->ghosts = g_ptr_array_new_with_free_func((GDestroyNotify) study_sweep_result_unref);
  for (guint i = 0; ghosts && i < ghosts->len; i++)
    if (figure_sweep_ghost_fits(sweep, ((const StudySweepResult *) ghosts->pdata[i])->sweep))
      g_ptr_array_add(self->ghosts, study_sweep_result_ref(ghosts->pdata[i]));
  if (current && g_str_equal(current->model->text, sweep->base->model->text))
    self->current = dde_setup_ref(current);
  return figure_new(&klass, self);
}

Figure *
figure_sweep_new(const StudySweepResult *result, const DdeSetup *current)
{
  return figure_sweep_new_pinned(result, current, NULL);
}
