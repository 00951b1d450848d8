#include "figure/trajectory/figure-events.h"

#include <glib/gi18n.h>

#define MOST_DIFFERENCES 3
/* The width of the panels from which the full labels fit on one row. */
#define ROOMY 780

/* Takes @part, which may be NULL. */
static void
append_part(GString *text, char *part)
{
  if (part)
    g_string_append_printf(text, "%s%s", text->len ? ", " : "", part);
  g_free(part);
}

static char *
describe_stride(double stride, gboolean turned)
{
  if (stride <= 1)
    return NULL;

  g_autofree char *number = plot_markup_number(stride, 3);
  /* Translators: of markers that are too crowded to draw them all. */
  return g_strdup_printf(turned ? _("1 in %s and extremes") : _("1 in %s shown"), number);
}

const char *
figure_absence(const StudyTrace *trace)
{
  if (trace->curve)
    return NULL;
  return trace->pending ? _("computing…") : _("not available");
}

static void
describe_curve(const SolveCurve *curve, StudyCurve which, const FigureLegend *legend,
               GString *detail)
{
  if (which == STUDY_CURVE_OSCILLATORY) {
    append_part(detail, g_strdup(solve_method_name(curve->method)));
    /* Translators: of the steps that are taken where a model is stiff. */
    append_part(detail, curve->stiff ? g_strdup(_("implicit")) : NULL);
    append_part(detail, legend->envelope ? g_strdup(_("envelope")) : NULL);
  } else if (which == STUDY_CURVE_AVERAGED && curve->stroboscopic) {
    /* Translators: of the averaged curve, when it is exact in 1/Ω. */
    append_part(detail, g_strdup(_("to all orders")));
  } else if (which == STUDY_CURVE_SAM) {
    /* Translators: the variant of SAM with forward differences only. */
    append_part(detail, curve->method == SOLVE_METHOD_SAM_FORWARD ? g_strdup(_("forward")) : NULL);
    append_part(detail, figure_markup_assignment("N", curve->steps));
    append_part(detail, describe_stride(legend->sam_stride, legend->sam_turned));
  }
}

static void
add_curve(const FigureScene *scene, Plot *plot, StudyCurve which, const FigureLegend *legend)
{
  const StudyTrace *trace = &scene->run->traces[which];
  g_autoptr(GString) detail = g_string_new(figure_absence(trace));
  PlotSwatch swatch = which == STUDY_CURVE_SAM ? PLOT_SWATCH_MARKER : PLOT_SWATCH_LINE;

  if (which == STUDY_CURVE_OSCILLATORY && legend->envelope)
    swatch = PLOT_SWATCH_BAND;
  if (trace->curve)
    describe_curve(trace->curve, which, legend, detail);
  plot_add_legend(plot,
                  &(PlotLegendSpec){swatch, figure_pen(which), figure_curve_name(scene, which),
                                    detail->len ? detail->str : NULL, !trace->curve});
}

static void
add_events(const FigureScene *scene, Plot *plot, const FigureLegend *legend)
{
  const SolveCurve *curve = scene->run->traces[STUDY_CURVE_OSCILLATORY].curve;
  const gsize count = curve ? curve->n_events : 0;
  /* Translators: of events; %lu is how many there are in the whole run. */
  const char *format = legend->crowded ? _("%lu, not all marked") : "%lu";
  g_autofree char *detail = curve ? g_strdup_printf(format, (gulong) count) : NULL;

  plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_MARKER, figure_event_pen(), _("Events"),
                                          detail, count == 0});
}

/* The values in which a ghost differs from the run. */
static char *
describe_ghost(const FigureScene *scene, const StudyRun *ghost)
{
  const DdeSetup *setup = ghost->problem->setup;
  const DdeModel *model = setup->model;
  GString *text = g_string_new(NULL);
  guint found = 0;

  if (!g_str_equal(model->title, scene->model->title))
    append_part(text, g_markup_escape_text(dde_model_get_title(model), -1));
  for (guint i = 0; i < model->n_params && found <= MOST_DIFFERENCES; i++) {
    const int own = dde_model_find_param(scene->model, model->params[i].name);
    if (own < 0 || scene->problem->setup->values[own] == setup->values[i])
      continue;
    append_part(text, found++ < MOST_DIFFERENCES
                          ? figure_markup_assignment(model->params[i].label, setup->values[i])
                          : g_strdup("…"));
  }
  return g_string_free(text, text->len == 0);
}

void
figure_add_ghost_legend(const FigureScene *scene, Plot *plot, guint ghost, PlotSwatch swatch,
                        PlotPen pen)
{
  g_autofree char *detail = describe_ghost(scene, g_ptr_array_index(scene->ghosts, ghost));

  plot_add_legend(plot, &(PlotLegendSpec){swatch, pen, _("Pinned"), detail, FALSE});
}

void
figure_add_curve_legend(const FigureScene *scene, Plot *plot, const FigureLegend *legend)
{
  add_curve(scene, plot, STUDY_CURVE_OSCILLATORY, legend);
  /* Where there is nothing to average, nothing is missing. */
  if (!scene->problem->not_periodic) {
    add_curve(scene, plot, STUDY_CURVE_AVERAGED, legend);
    add_curve(scene, plot, STUDY_CURVE_SAM, legend);
  }
  if (scene->model->n_events > 0)
    add_events(scene, plot, legend);
  if (figure_mean_curve(scene))
    plot_add_legend(plot,
                    &(PlotLegendSpec){PLOT_SWATCH_LINE, figure_mean_pen(), _("Mean"), NULL, FALSE});
  if (legend->off_scale)
    plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_MARKER, figure_off_scale_pen(TRUE),
                                            /* Translators: of a value outside the axis's range. */
                                            _("SAM off scale"), NULL, FALSE});
  if (legend->strobe_stride > 0) {
    g_autofree char *detail = describe_stride(legend->strobe_stride, legend->strobe_turned);
    const gboolean roomy = figure_panel_width(plot) > ROOMY * plot_canvas(plot)->style.type_scale;
    /* Translators: keep the tags. */
    const char *label = roomy ? _("Stroboscopic times <v>kT</v>") : "<m><v>t</v> = <v>kT</v></m>";
    plot_add_legend(
        plot, &(PlotLegendSpec){PLOT_SWATCH_MARKER, figure_strobe_pen(), label, detail, FALSE});
  }
  for (guint i = 0; i < scene->ghosts->len; i++) {
    const StudyRun *ghost = g_ptr_array_index(scene->ghosts, i);
    const StudyCurve which =
        ghost->traces[STUDY_CURVE_AVERAGED].curve ? STUDY_CURVE_AVERAGED : STUDY_CURVE_OSCILLATORY;
    figure_add_ghost_legend(scene, plot, i, PLOT_SWATCH_LINE, figure_ghost_pen(i, which));
  }
  if (legend->from > 0) {
    g_autofree char *when = figure_markup_assignment("t", legend->from);
    /* Translators: %s is a time, such as "t = 250". */
    g_autofree char *label = g_strdup_printf(_("Shown from %s"), when);
    plot_add_legend(plot, &(PlotLegendSpec){.label = label, .absent = TRUE});
  }
}

void
figure_add_panel_legend(const FigureScene *scene, Plot *plot, guint n_panels)
{
  const guint all = figure_views[scene->trajectory.kind].errors ? scene->model->n_variables
                                                                : scene->model->n_columns;

  if (n_panels == all)
    return;

  g_autofree char *label =
      g_strdup_printf(ngettext("%u of %u variable", "%u of %u variables", all), n_panels, all);
  plot_add_legend(plot, &(PlotLegendSpec){.label = label, .absent = TRUE});
}
