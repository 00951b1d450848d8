/* The texts inside a panel, each at the nearest place where it hides nothing. */

#include <math.h>

#include "plot/plot-room.h"

/* In units of the metrics. A text that is further from its point than NEAR gets a line to it. */
#define MARGIN 2.0
#define PAD 2.0
#define GAP 3.0
#define NEAR 13.0
#define FAR 70.0
/* What counts as so many units of distance: crossing a rule, and the side opposite to the one that
 * was asked for. */
#define CROSSING 12.0
#define TURNING 7.0
/* Of a line's height, which has room to spare above and below the letters. */
#define TRIM 0.14
#define MOST_WIDENINGS 5

typedef struct {
  const PlotLayer *layer;
  PlotText text;
  PlotPoint at; /* what it belongs to */
  PlotRect box;
  double cost;
} Annotation;

/* Each coordinate is -1, 0 or 1. */
static const PlotPoint directions[] = {
    [PLOT_SIDE_ABOVE] = {0, -1},       [PLOT_SIDE_BELOW] = {0, 1},
    [PLOT_SIDE_LEFT] = {-1, 0},        [PLOT_SIDE_RIGHT] = {1, 0},
    [PLOT_SIDE_ABOVE_LEFT] = {-1, -1}, [PLOT_SIDE_ABOVE_RIGHT] = {1, -1},
    [PLOT_SIDE_BELOW_LEFT] = {-1, 1},  [PLOT_SIDE_BELOW_RIGHT] = {1, 1},
};

typedef struct {
  const PlotRoom *room;
  PlotRect bounds;
  double unit;
  Annotation *best;
  double score;
} Search;

static PlotPoint
nearest_point(PlotRect box, PlotPoint at)
{
  return (PlotPoint){CLAMP(at.x, box.x, box.x + box.width), CLAMP(at.y, box.y, box.y + box.height)};
}

static double
distance_to(PlotRect box, PlotPoint at)
{
  const PlotPoint nearest = nearest_point(box, at);

  return hypot(nearest.x - at.x, nearest.y - at.y);
}

/* Tries the box on one @side of @at. Any clear place beats one that hides something. */
static void
try_place(Search *search, PlotPoint at, PlotPoint side, double penalty)
{
  const PlotRect bounds = search->bounds;
  PlotRect box = search->best->box;

  box.x =
      MAX(MIN(at.x + (side.x - 1) * box.width / 2, bounds.x + bounds.width - box.width), bounds.x);
  box.y = MAX(MIN(at.y + (side.y - 1) * box.height / 2, bounds.y + bounds.height - box.height),
              bounds.y);

  const double cost = plot_room_cost(search->room, box);
  const double score = penalty + (cost >= 1 ? 1e4 * cost : cost > 0 ? CROSSING : 0);
  if (score < search->score) {
    search->score = score;
    search->best->box = box;
    search->best->cost = cost;
  }
}

static void
search_around(Search *search, PlotPoint wanted)
{
  const PlotPoint at = search->best->at;

  for (int away = (int) GAP; away <= FAR && away < search->score; away++) {
    for (gsize i = 1; i < G_N_ELEMENTS(directions); i++) {
      const PlotPoint side = directions[i];
      const double reach = away * search->unit / hypot(side.x, side.y);
      const double turn = hypot(side.x - wanted.x, side.y - wanted.y) / 2;

      try_place(search, (PlotPoint){at.x + side.x * reach, at.y + side.y * reach}, side,
                away + TURNING * turn);
    }
  }
}

/* Anywhere in the bounds, but best in their @corner. */
static void
search_everywhere(Search *search, PlotPoint corner)
{
  const PlotRect bounds = plot_rect_grow(search->bounds, -search->unit);
  const PlotPoint home = {bounds.x + bounds.width * (1 + corner.x) / 2,
                          bounds.y + bounds.height * (1 + corner.y) / 2};
  const PlotPoint inwards = {-corner.x, -corner.y};
  const double step = 3 * search->unit;
  const int columns = (int) (bounds.width / step), rows = (int) (bounds.height / step);

  try_place(search, home, inwards, 0);
  for (int row = 0; row <= rows && search->score > 0; row++) {
    for (int column = 0; column <= columns; column++) {
      const PlotPoint at = {bounds.x + column * step, bounds.y + row * step};
      /* A text belongs at an edge, so it rather slides along that. */
      const double penalty = (fabs(at.x - home.x) / 16 + fabs(at.y - home.y)) / search->unit;

      if (penalty < search->score)
        try_place(search, at, inwards, penalty);
    }
  }
}

/* FALSE for a text that is not to be shown. */
static gboolean
place(const PlotPanel *panel, const PlotRoom *room, Annotation *self)
{
  const PlotMetrics *m = &panel->plot->metrics;
  const PlotLayer *layer = self->layer;
  const gboolean span = layer->kind == PLOT_LAYER_SPAN;
  Search search = {room, plot_rect_grow(panel->rect, -MARGIN * m->unit), m->unit, self, INFINITY};

  self->at = plot_panel_to_pixel(panel, layer->points[0]);
  self->text = (PlotText){.markup = layer->label, .size = span ? m->small : m->tick};
  if (span) {
    search.bounds.x = self->at.x;
    search.bounds.width = plot_panel_to_pixel(panel, layer->points[1]).x - self->at.x;
  }

  const double widest = search.bounds.width - 2 * PAD * m->unit;
  if (plot_measure(panel->plot, layer->label, self->text.size).width > widest)
    self->text = (PlotText){layer->label, m->small, fmax(widest, 1), 4};
  if (span ? self->text.width > 0
           : layer->kind == PLOT_LAYER_TEXT &&
                 !plot_rect_holds(plot_rect_grow(panel->rect, 0.5), self->at))
    return FALSE;

  const PlotTextSize size = plot_text_measure(panel->plot->canvas.fonts, &self->text);
  self->box = (PlotRect){.width = size.width + 2 * PAD * m->unit,
                         .height = size.height - 2 * TRIM * self->text.size};
  if (layer->kind == PLOT_LAYER_TEXT)
    search_around(&search, directions[layer->side]);
  else
    search_everywhere(&search, directions[span ? PLOT_SIDE_ABOVE : layer->side]);
  return TRUE;
}

/* A new array of Annotation. */
static GArray *
place_all(const PlotPanel *panel)
{
  GArray *all = g_array_new(FALSE, FALSE, sizeof(Annotation));
  g_autoptr(PlotRoom) room = NULL;

  for (guint i = 0; i < panel->layers->len; i++) {
    Annotation one = {.layer = &g_array_index(panel->layers, PlotLayer, i)};

    if (!one.layer->label || one.layer->kind == PLOT_LAYER_VERTICAL_RULE)
      continue;
    room = room ? room : plot_room_new(panel);
    if (place(panel, room, &one)) {
      plot_room_take(room, plot_rect_grow(one.box, panel->plot->metrics.unit));
      g_array_append_val(all, one);
    }
  }
  return all;
}

/* The height of the tallest text that hides something, or that has had to leave the top; or 0. */
static double
find_want(const PlotPanel *panel)
{
  g_autoptr(GArray) all = place_all(panel);
  double height = 0;

  for (guint i = 0; i < all->len; i++) {
    const Annotation *one = &g_array_index(all, Annotation, i);
    const gboolean on_top =
        one->layer->kind == PLOT_LAYER_SPAN ||
        (one->layer->kind == PLOT_LAYER_NOTE && directions[one->layer->side].y < 0);

    if (one->cost >= 1 || (on_top && one->box.y > panel->rect.y + panel->rect.height / 4 &&
                           one->box.y > panel->rect.y + one->box.height))
      height = fmax(height, one->box.height);
  }
  return height;
}

void
plot_make_room(Plot *plot)
{
  for (guint i = 0; i < plot->panels->len; i++) {
    const PlotPanel *panel = plot_panel(plot, i);
    PlotAxis *axis = panel->y;

    for (int round = 0; round < MOST_WIDENINGS && !axis->chosen && !panel->heat; round++) {
      const double want = find_want(panel), more = fmin(0.6 * want / panel->rect.height, 0.3);
      const double top = plot_axis_value(axis, 1 / (1 - more));
      /* An axis that is even about 0 stays so, or a pair of values might show as one. */
      const PlotRange wider = {axis->range.min == -axis->range.max ? -top : axis->range.min, top};

      if (want == 0 || !plot_axis_can_show(axis, wider))
        break;
      axis->range = wider;
      plot_lay_out(plot);
    }
  }
}

static void
draw_annotation(PlotPainter *painter, const PlotPanel *panel, const Annotation *self)
{
  const double unit = panel->plot->metrics.unit, away = distance_to(self->box, self->at);
  const PlotPen *pen = &self->layer->pen;

  if (self->layer->kind == PLOT_LAYER_TEXT && away > NEAR * unit) {
    const PlotPoint end = nearest_point(self->box, self->at);
    const double part = 6 * unit / away;
    const PlotPoint start = {self->at.x + part * (end.x - self->at.x),
                             self->at.y + part * (end.y - self->at.y)};
    const PlotPen leader =
        plot_pen_complete(painter->canvas, &(PlotPen){.ink = pen->ink, .opacity = 0.6}, 0.7);

    plot_paint_line(painter, &leader, (const PlotPoint[]){start, end}, 2);
  }
  if (self->cost > 0 || (panel->grid && self->layer->kind != PLOT_LAYER_SPAN)) {
    plot_paint_round_path(painter, self->box, PAD * unit);
    plot_painter_set_color(painter, plot_painter_color(painter, PLOT_INK_GROUND, 0.82));
    cairo_fill(painter->cr);
  }
  plot_paint_text(painter, &self->text,
                  (PlotPoint){self->box.x + PAD * unit,
                              self->box.y + self->text.size * (PLOT_TEXT_LEADING / 2 - TRIM)},
                  0, plot_painter_color(painter, pen->ink, pen->opacity));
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
  g_autoptr(GArray) all = place_all(panel);

  for (guint i = 0; i < all->len; i++)
    draw_annotation(painter, panel, &g_array_index(all, Annotation, i));
  if (panel->message)
    draw_message(painter, panel);
}
