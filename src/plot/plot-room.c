#include "plot/plot-room.h"

#include <math.h>

#include "plot/plot-path.h"

/* The side of a cell in units of the metrics, and the most cells along a panel. */
#define CELL 2.0
#define MOST_CELLS 480
/* What a cell weighs. No text is large enough for its rules to add up to one of data. */
#define RULE 1
#define DATA 4096
#define TEXT 50

struct PlotRoom {
  PlotRect rect;
  double cell;
  int columns, rows;
  guint16 *cells;
  guint32 *sums; /* of the cells above and to the left of each corner */
  GArray *texts; /* of PlotRect */
};

typedef struct {
  int left, top, right, bottom;
} Block;

static Block
find_block(const PlotRoom *room, PlotRect box)
{
  const double x = (box.x - room->rect.x) / room->cell, y = (box.y - room->rect.y) / room->cell;

  return (Block){(int) CLAMP(x, 0, room->columns), (int) CLAMP(y, 0, room->rows),
                 (int) CLAMP(x + box.width / room->cell + 1, 0, room->columns),
                 (int) CLAMP(y + box.height / room->cell + 1, 0, room->rows)};
}

static void
cover(PlotRoom *room, PlotRect box, guint16 weight)
{
  if (isnan(box.x + box.y + box.width + box.height))
    return;

  const Block block = find_block(room, box);
  for (int row = block.top; row < block.bottom; row++)
    for (int column = block.left; column < block.right; column++)
      room->cells[row * room->columns + column] |= weight;
}

static PlotRect
box_between(PlotPoint a, PlotPoint b)
{
  return (PlotRect){MIN(a.x, b.x), MIN(a.y, b.y), fabs(b.x - a.x), fabs(b.y - a.y)};
}

/* In pieces that are at most a cell wide. */
static void
cover_segment(PlotRoom *room, PlotPoint a, PlotPoint b, double width)
{
  if (isnan(a.x + b.x) || !plot_path_clip_segment(&a, &b, room->rect))
    return;

  const int count = 1 + (int) (fabs(b.x - a.x) / room->cell);
  const PlotPoint step = {(b.x - a.x) / count, (b.y - a.y) / count};
  for (int i = 0; i < count; i++) {
    const PlotPoint from = {a.x + i * step.x, a.y + i * step.y};

    cover(
        room,
        plot_rect_grow(box_between(from, (PlotPoint){from.x + step.x, from.y + step.y}), width / 2),
        DATA);
  }
}

static void
cover_layer(PlotRoom *room, const PlotPanel *panel, const PlotLayer *layer)
{
  const PlotPen pen = plot_pen_complete(&panel->plot->canvas, &layer->pen, 1.5);
  const PlotRect rect = room->rect;
  const double rug = PLOT_RUG_HEIGHT * panel->plot->metrics.unit;
  g_autofree PlotPoint *p = plot_layer_pixels(panel, layer);

  for (gsize i = 0; i < layer->count; i++) {
    const gsize next = MIN(i + 1, layer->count - 1);

    switch (layer->kind) {
    case PLOT_LAYER_BAND:
      cover(room, box_between(p[i], p[layer->count + next]), DATA);
      break;
    case PLOT_LAYER_LINE:
    case PLOT_LAYER_AREA:
      cover_segment(room, p[i], p[next], pen.width);
      break;
    case PLOT_LAYER_ARROW:
      cover_segment(room, p[i], p[next], i == next ? 2 * pen.width + 4 : pen.width);
      break;
    case PLOT_LAYER_MARKERS:
      cover(room, plot_rect_grow(box_between(p[i], p[i]), 0.62 * pen.size), DATA);
      break;
    case PLOT_LAYER_DOTS:
      cover(room, plot_rect_grow(box_between(p[i], p[i]), pen.width / 2), DATA);
      break;
    case PLOT_LAYER_RUG:
      cover(room, (PlotRect){p[i].x, rect.y + rect.height - rug, 0, rug}, RULE);
      break;
    case PLOT_LAYER_VERTICAL_RULE:
      cover(room, (PlotRect){p[i].x, rect.y, 0, rect.height}, RULE);
      break;
    case PLOT_LAYER_HORIZONTAL_RULE:
      cover(room, (PlotRect){rect.x, p[i].y, rect.width, 0}, RULE);
      break;
    default:
      break;
    }
  }
}

PlotRoom *
plot_room_new(const PlotPanel *panel)
{
  const PlotRect rect = panel->rect;
  const double cell =
      fmax(CELL * panel->plot->metrics.unit, fmax(rect.width, rect.height) / MOST_CELLS);
  const int columns = 1 + (int) (rect.width / cell), rows = 1 + (int) (rect.height / cell);
  PlotRoom *room = g_new(PlotRoom, 1);

  *room = (PlotRoom){rect,
                     cell,
                     columns,
                     rows,
                     g_new0(guint16, (gsize) columns * rows),
                     g_new0(guint32, (gsize) (columns + 1) * (rows + 1)),
                     g_array_new(FALSE, FALSE, sizeof(PlotRect))};
  for (guint i = 0; i < panel->layers->len; i++)
    cover_layer(room, panel, &g_array_index(panel->layers, PlotLayer, i));

  for (int row = 0; row < rows; row++) {
    guint32 *above = room->sums + (gsize) row * (columns + 1), *own = above + columns + 1, sum = 0;

    for (int column = 0; column < columns; column++) {
      sum += room->cells[row * columns + column];
      own[column + 1] = above[column + 1] + sum;
    }
  }
  return room;
}

void
plot_room_free(PlotRoom *room)
{
  g_free(room->cells);
  g_free(room->sums);
  g_array_unref(room->texts);
  g_free(room);
}

void
plot_room_take(PlotRoom *room, PlotRect box)
{
  g_array_append_val(room->texts, box);
}

double
plot_room_cost(const PlotRoom *room, PlotRect box)
{
  const Block block = find_block(room, box);
  const guint32 *top = room->sums + (gsize) block.top * (room->columns + 1);
  const guint32 *bottom = room->sums + (gsize) block.bottom * (room->columns + 1);
  double cost =
      (double) (bottom[block.right] - bottom[block.left] - top[block.right] + top[block.left]) /
      DATA;

  for (guint i = 0; i < room->texts->len; i++) {
    const PlotRect other = g_array_index(room->texts, PlotRect, i);
    const double width = MIN(box.x + box.width, other.x + other.width) - MAX(box.x, other.x);
    const double height = MIN(box.y + box.height, other.y + other.height) - MAX(box.y, other.y);

    if (width > 0 && height > 0)
      cost += 1 + TEXT * width * height / (room->cell * room->cell);
  }
  return cost;
}
