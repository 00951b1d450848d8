/* Text that belongs to layers: the labels of rules and spans, and annotations. */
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
      count--;

  for (guint i = 0; i < count; i++) {
    const RuleLabel *label = &labels[i];
    PlotPen pen = plot_painter_pen(painter, &label->layer->pen, 1);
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

/* Each coordinate is -1, 0 or 1. */
static PlotPoint
side_direction(PlotSide side)
{
  static const PlotPoint directions[] = {
      [PLOT_SIDE_ABOVE] = {0, -1},       [PLOT_SIDE_BELOW] = {0, 1},
      [PLOT_SIDE_LEFT] = {-1, 0},        [PLOT_SIDE_RIGHT] = {1, 0},
      [PLOT_SIDE_ABOVE_LEFT] = {-1, -1}, [PLOT_SIDE_ABOVE_RIGHT] = {1, -1},
      [PLOT_SIDE_BELOW_LEFT] = {-1, 1},  [PLOT_SIDE_BELOW_RIGHT] = {1, 1},
  };

  return directions[side];
}

static gboolean
is_clear(const GArray *taken, PlotRect box)
{
  for (guint i = 0; i < taken->len; i++) {
    const PlotRect other = g_array_index(taken, PlotRect, i);
    if (box.x < other.x + other.width && other.x < box.x + box.width &&
        box.y < other.y + other.height && other.y < box.y + box.height)
      return FALSE;
  }
  return TRUE;
}

/* Tries the place asked for, then places ever further from the point, and last those across it. */
static PlotRect
find_place(const GArray *taken, PlotRect box, PlotRect bounds, gboolean upwards)
{
  box.x = fmax(fmin(box.x, bounds.x + bounds.width - box.width), bounds.x);
  box.y = fmax(fmin(box.y, bounds.y + bounds.height - box.height), bounds.y);
  for (int attempt = 0; attempt < 15; attempt++) {
    const int steps = (attempt < 9 ? attempt : 6 - attempt) * (upwards ? -1 : 1);
    PlotRect moved = box;
    moved.y += steps * (box.height / 2 + 1);
    if (moved.y >= bounds.y && moved.y + box.height <= bounds.y + bounds.height &&
        is_clear(taken, moved))
      return moved;
  }
  return box;
}

static void
draw_annotation(PlotPainter *painter, const PlotPanel *panel, const PlotLayer *layer, PlotPoint at,
                PlotPoint direction, GArray *taken)
{
  const PlotMetrics *m = &panel->plot->metrics;
  const PlotRect bounds = plot_rect_grow(panel->rect, -4 * m->unit);
  const double pad = 3 * m->unit, away = (direction.x * direction.y != 0 ? 5 : 7) * m->unit;
  PlotText text = {.markup = layer->label, .size = m->tick};

  if (plot_measure(panel->plot, text.markup, text.size).width > bounds.width - 2 * pad)
    text = (PlotText){layer->label, m->small, fmax(bounds.width - 2 * pad, 1), 4};

  const PlotTextSize size = plot_text_measure(painter->canvas->fonts, &text);
  PlotRect box = {.width = size.width + 2 * pad, .height = size.height};
  box.x = at.x + direction.x * away + (direction.x - 1) * box.width / 2;
  box.y = at.y + direction.y * away + (direction.y - 1) * box.height / 2;
  box = find_place(taken, box, bounds, direction.y <= 0);
  g_array_append_val(taken, box);

  plot_paint_round_path(painter, box, pad);
  plot_painter_set_color(painter, plot_painter_color(painter, PLOT_INK_GROUND, 0.82));
  cairo_fill(painter->cr);
  plot_paint_text(painter, &text,
                  (PlotPoint){box.x + pad, box.y + text.size * PLOT_TEXT_LEADING / 2}, 0,
                  plot_painter_color(painter, layer->pen.ink, layer->pen.opacity));
}

static void
draw_span_label(PlotPainter *painter, const PlotPanel *panel, const PlotLayer *layer, GArray *taken)
{
  const PlotMetrics *m = &panel->plot->metrics;
  const double from = plot_panel_to_pixel(panel, layer->points[0]).x;
  const double to = plot_panel_to_pixel(panel, layer->points[1]).x;
  const PlotTextSize size = plot_measure(panel->plot, layer->label, m->small);
  const PlotRect box = {(from + to - size.width) / 2, panel->rect.y + 3 * m->unit, size.width,
                        size.height};

  if (size.width + 6 * m->unit > to - from)
    return;
  g_array_append_val(taken, box);
  plot_paint_text(painter, &(PlotText){.markup = layer->label, .size = m->small},
                  (PlotPoint){box.x, box.y + box.height / 2}, 0,
                  plot_painter_color(painter, layer->pen.ink, 1));
}

static void
draw_message(PlotPainter *painter, const PlotPanel *panel)
{
  const PlotRect rect = panel->rect;
  const double size = panel->plot->metrics.label;
  const PlotText text = {panel->message, size, fmin(0.86 * rect.width, 36 * size), 6};
  const double extra =
      plot_text_measure(painter->canvas->fonts, &text).height - size * PLOT_TEXT_LEADING;

  plot_paint_text(painter, &text,
                  (PlotPoint){rect.x + rect.width / 2, rect.y + (rect.height - extra) / 2}, 0.5,
                  plot_painter_color(painter, PLOT_INK_MUTED, 1));
}

void
plot_draw_texts(PlotPainter *painter, const PlotPanel *panel)
{
  const PlotRect rect = panel->rect;
  g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(PlotRect));

  for (guint i = 0; i < panel->layers->len; i++) {
    const PlotLayer *layer = &g_array_index(panel->layers, PlotLayer, i);
    PlotPoint at = plot_panel_to_pixel(panel, layer->points[0]);
    PlotPoint direction = side_direction(layer->side);

    if (!layer->label || layer->kind == PLOT_LAYER_VERTICAL_RULE)
      continue;
    if (layer->kind == PLOT_LAYER_SPAN) {
      draw_span_label(painter, panel, layer, taken);
      continue;
    }
    if (layer->kind == PLOT_LAYER_NOTE) {
      at = (PlotPoint){rect.x + rect.width * (1 + direction.x) / 2,
                       rect.y + rect.height * (1 + direction.y) / 2};
      direction = (PlotPoint){-direction.x, -direction.y};
    }
    if (plot_rect_holds(plot_rect_grow(rect, 0.5), at))
      draw_annotation(painter, panel, layer, at, direction, taken);
  }
  if (panel->message)
    draw_message(painter, panel);
}
