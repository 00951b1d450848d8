/* The labels of vertical rules, above their panel. */
#include "plot/plot-private.h"

#include <math.h>

typedef struct {
  const PlotLayer *layer;
  PlotText text;
  double x; /* of the rule */
  double left, width;
} RuleLabel;

static gboolean
has_rule_label(const PlotLayer *layer)
{
  return layer->kind == PLOT_LAYER_VERTICAL_RULE && layer->label;
}

/* In view or not, so that the panels stay put during a zoom. */
gboolean
plot_panel_has_rule_labels(const PlotPanel *panel)
{
  for (guint i = 0; i < panel->layers->len; i++)
    if (has_rule_label(&g_array_index(panel->layers, PlotLayer, i)))
      return TRUE;
  return FALSE;
}

double
plot_rule_labels_height(const Plot *plot)
{
  return 25 * plot->metrics.unit;
}

static int
compare_rules(gconstpointer a, gconstpointer b)
{
  const double x = ((const RuleLabel *) a)->x, y = ((const RuleLabel *) b)->x;

  return (x > y) - (x < y);
}

/* Starts each label over its rule where it can. FALSE when they overflow the panel. */
static gboolean
place_rule_labels(const PlotPanel *panel, RuleLabel *labels, guint count, gboolean brief)
{
  const PlotMetrics *m = &panel->plot->metrics;
  const double gap = 14 * m->unit, start = panel->rect.x - 4 * m->unit;
  double edge = start;

  for (guint i = 0; i < count; i++) {
    RuleLabel *label = &labels[i];
    label->text =
        (PlotText){.markup = brief ? label->layer->brief : label->layer->label, .size = m->small};
    label->width = plot_measure(panel->plot, label->text.markup, m->small).width;
    label->left = fmax(label->x - 3 * m->unit, edge);
    edge = label->left + label->width + gap;
  }
  edge = panel->rect.x + panel->rect.width + 4 * m->unit;
  for (guint i = count; i-- > 0;) {
    labels[i].left = fmin(labels[i].left, edge - labels[i].width);
    edge = labels[i].left - gap;
  }
  return labels[0].left >= start;
}

static guint
drop_last_added(RuleLabel *labels, guint count)
{
  guint last = 0;

  for (guint i = 1; i < count; i++)
    last = labels[i].layer > labels[last].layer ? i : last;
  for (guint i = last + 1; i < count; i++)
    labels[i - 1] = labels[i];
  return count - 1;
}

void
plot_draw_rule_labels(PlotPainter *painter, const PlotPanel *panel)
{
  const double unit = panel->plot->metrics.unit, top = panel->rect.y;
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(RuleLabel));

  for (guint i = 0; i < panel->layers->len; i++) {
    const PlotLayer *layer = &g_array_index(panel->layers, PlotLayer, i);
    const RuleLabel label = {.layer = layer, .x = plot_panel_to_pixel(panel, layer->points[0]).x};
    if (has_rule_label(layer) && plot_rect_holds(panel->rect, (PlotPoint){label.x, top}))
      g_array_append_val(found, label);
  }
  if (found->len == 0)
    return;
  g_array_sort(found, compare_rules);

  RuleLabel *labels = &g_array_index(found, RuleLabel, 0);
  guint count = found->len;
  if (!place_rule_labels(panel, labels, count, FALSE))
    while (!place_rule_labels(panel, labels, count, TRUE) && count > 1)
      count = drop_last_added(labels, count);

  for (guint i = 0; i < count; i++) {
    const RuleLabel *label = &labels[i];
    PlotPen pen = plot_pen_complete(painter->canvas, &label->layer->pen, 1);
    const double foot =
        CLAMP(label->x, label->left + 3 * unit, label->left + label->width - 3 * unit);
    const double knee = top - 4 * unit;

    pen.dash = PLOT_DASH_SOLID;
    plot_paint_rule(painter, &pen, (PlotPoint){label->x, top}, (PlotPoint){label->x, knee});
    plot_paint_rule(painter, &pen, (PlotPoint){label->x, knee}, (PlotPoint){foot, knee});
    plot_paint_rule(painter, &pen, (PlotPoint){foot, knee}, (PlotPoint){foot, top - 7 * unit});
    plot_paint_text(painter, &label->text, (PlotPoint){label->left, top - 15 * unit}, 0,
                    plot_painter_color(painter, pen.ink, 1));
  }
}
