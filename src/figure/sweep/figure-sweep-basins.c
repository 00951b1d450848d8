/* The words on a map of basins. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "figure/sweep/figure-sweep-private.h"

#define MAX_LEGEND 8
#define MAX_HISTORIES 4
#define DESCRIBED_VARIABLES 3

/* With the digits that tell the attractors apart, wherever they lie. */
static char *
format_bound(const StudySweepResult *result, guint variable, double value)
{
  PlotRange all = plot_range_empty();

  for (guint i = 0; i < result->n_attractors; i++) {
    plot_range_add(&all, result->attractors[i].low[variable]);
    plot_range_add(&all, result->attractors[i].high[variable]);
  }

  const double span = all.max > all.min ? all.max - all.min : fabs(value);
  const double more = value != 0 ? floor(log10(fabs(value))) - floor(log10(span)) : 0;
  return plot_markup_number(value, 3 + (int) CLAMP(more, -1, 9));
}

char *
figure_sweep_attractor_markup(const StudySweepResult *result, guint label)
{
  const DdeModel *model = result->sweep->base->model;
  const StudyAttractor *attractor = &result->attractors[label];
  const guint count = model->n_variables <= DESCRIBED_VARIABLES ? model->n_variables : 1;
  /* An attractor has no bounds for an output. */
  const guint first = result->sweep->variable < model->n_variables ? result->sweep->variable : 0;
  GString *text = g_string_new(NULL);

  for (guint k = 0; k < count; k++) {
    const guint i = (first + k) % model->n_variables;
    g_autofree char *name = plot_markup_name(model->variables[i].label);
    g_autofree char *low = format_bound(result, i, attractor->low[i]);
    g_autofree char *high = format_bound(result, i, attractor->high[i]);

    g_string_append_printf(text, "%s%s", k > 0 ? ", " : "", name);
    if (g_str_equal(low, high))
      g_string_append_printf(text, "<m> = %s</m>", low);
    else
      g_string_append_printf(text, "<m> ∈ [%s, %s]</m>", low, high);
  }
  return g_string_free(text, FALSE);
}

static gboolean
uses_axes(const StudySweep *sweep, DdeId root)
{
  const DdeGraph *graph = sweep->base->model->graph;
  g_autoptr(GArray) ids = dde_graph_reach(graph, &root, root != DDE_NONE);

  for (guint i = 0; i < ids->len; i++) {
    const DdeNode *node = dde_graph_node(graph, g_array_index(ids, DdeId, i));

    if (node->op == DDE_OP_PARAM && (node->index == sweep->axes[0].param ||
                                     node->index == sweep->axes[sweep->n_axes - 1].param))
      return TRUE;
  }
  return FALSE;
}

char *
figure_sweep_basins_title(const StudySweep *sweep)
{
  const DdeModel *model = sweep->base->model;
  g_autoptr(GString) list = g_string_new(NULL);
  guint count = 0;

  for (guint i = 0; i < 2 * model->n_variables && count <= MAX_HISTORIES; i++) {
    const DdeVariable *variable = &model->variables[i / 2];
    const gboolean start = i % 2 == 1;
    g_autofree char *line = dde_model_history_markup(model, i / 2, start);

    /* One line may serve a whole array. */
    if (line == NULL || strstr(list->str, line) != NULL ||
        !uses_axes(sweep, start ? variable->start : variable->history))
      continue;
    g_string_append(list, count > 0 ? ",\u2002" : "");
    g_string_append_printf(list, "<m>%s</m>", count++ < MAX_HISTORIES ? line : "…");
  }
  if (count == 0)
    return g_strdup(_("Attractors reached from one history"));
  /* Translators: %s is a formula, such as "x(t) = a + bt". */
  return g_strdup_printf(model->reads_past ? _("Basins of the histories %s")
                                           : _("Basins of the starts %s"),
                         list->str);
}

void
figure_sweep_add_attractor_legend(const StudySweepResult *result, Plot *plot)
{
  guint shown = 0;

  for (guint label = 0; label < result->n_attractors; label++) {
    guint larger = 0;

    for (guint other = 0; other < result->n_attractors; other++)
      larger +=
          result->attractors[other].n_points + (other < label) > result->attractors[label].n_points;
    if (larger < MAX_LEGEND) {
      g_autofree char *text = figure_sweep_attractor_markup(result, label);
      plot_add_class_legend(plot, label, text);
      shown++;
    }
  }
  if (shown < result->n_attractors) {
    const guint rest = result->n_attractors - shown;
    g_autofree char *text = g_strdup_printf(ngettext("and %u more", "and %u more", rest), rest);

    plot_add_legend(plot, &(PlotLegendSpec){.label = text});
  }
}
