/* Draws a plot: the ground, each panel's layers, and what surrounds them. */
#include "plot/plot-private.h"

#include <math.h>

static void
draw_uprights(PlotPainter *painter, const PlotPen *pen, PlotRect rect, const PlotPoint *pixels,
              gsize count, double height)
{
  const double bottom = rect.y + rect.height;

  for (gsize i = 0; i < count; i++)
    if (pixels[i].x >= rect.x && pixels[i].x <= rect.x + rect.width)
      plot_paint_rule(painter, pen, (PlotPoint){pixels[i].x, bottom - height},
                      (PlotPoint){pixels[i].x, bottom});
}

static void
draw_layer(PlotPainter *painter, const PlotPanel *panel, const PlotLayer *layer)
{
  const gboolean bold = layer->kind == PLOT_LAYER_LINE || layer->kind == PLOT_LAYER_ARROW;
  const PlotPen pen = plot_pen_complete(painter->canvas, &layer->pen, bold ? 1.5 : 1);
  const PlotRect rect = panel->rect;
  g_autofree PlotPoint *pixels = plot_layer_pixels(panel, layer);

  switch (layer->kind) {
  case PLOT_LAYER_LINE:
    plot_paint_line(painter, &pen, pixels, layer->count);
    break;
  case PLOT_LAYER_BAND:
    plot_paint_band(painter, &pen, pixels, pixels + layer->count, layer->count);
    break;
  case PLOT_LAYER_AREA:
    plot_paint_area(painter, &pen, pixels, layer->count);
    break;
  case PLOT_LAYER_MARKERS:
    plot_paint_markers(painter, &pen, pixels, layer->count);
    break;
  case PLOT_LAYER_DOTS:
    plot_paint_dots(painter, &pen, pixels, layer->count);
    break;
  case PLOT_LAYER_RUG:
    draw_uprights(painter, &pen, rect, pixels, layer->count,
                  PLOT_RUG_HEIGHT * panel->plot->metrics.unit);
    break;
  case PLOT_LAYER_VERTICAL_RULE:
    draw_uprights(painter, &pen, rect, pixels, 1, rect.height);
    break;
  case PLOT_LAYER_HORIZONTAL_RULE:
    if (pixels[0].y >= rect.y && pixels[0].y <= rect.y + rect.height)
      plot_paint_rule(painter, &pen, (PlotPoint){rect.x, pixels[0].y},
                      (PlotPoint){rect.x + rect.width, pixels[0].y});
    break;
  case PLOT_LAYER_SPAN:
    plot_paint_rect(painter,
                    (PlotRect){pixels[0].x, rect.y, pixels[1].x - pixels[0].x, rect.height},
                    plot_painter_color(painter, pen.ink,
                                       pen.opacity * (layer->pen.fill > 0 ? pen.fill : 0.08)));
    break;
  case PLOT_LAYER_ARROW:
    plot_paint_arrow(painter, &pen, pixels[0], pixels[1]);
    break;
  case PLOT_LAYER_HEAT_MAP:
    plot_heat_draw(painter, panel);
    if (panel->grid)
      plot_draw_grid(painter, panel);
    break;
  case PLOT_LAYER_TEXT:
  case PLOT_LAYER_NOTE:
    /* Texts go over all the other layers. */
    break;
  }
}

static void
draw_funnel(PlotPainter *painter, const PlotPanel *detail)
{
  const PlotRect above = detail->overview->rect, below = detail->rect;
  const double least = 1.5 * detail->plot->metrics.unit;
  const double from = plot_panel_to_pixel(detail->overview, (PlotPoint){detail->x->range.min, 0}).x;
  const double to = plot_panel_to_pixel(detail->overview, (PlotPoint){detail->x->range.max, 0}).x;
  const double left = fmax(fmin(from, (from + to) / 2 - least), above.x);
  const double right = fmin(fmax(to, (from + to) / 2 + least), above.x + above.width);
  const double knee = above.y + above.height;
  const PlotPoint corners[] = {{left, above.y},    {right, above.y},
                               {right, knee},      {below.x + below.width, below.y},
                               {below.x, below.y}, {left, knee}};

  if (!(left < right))
    return;
  cairo_new_path(painter->cr);
  for (guint i = 0; i < G_N_ELEMENTS(corners); i++)
    cairo_line_to(painter->cr, corners[i].x, corners[i].y);
  plot_painter_set_color(painter, plot_painter_color(painter, detail->funnel_ink, 0.1));
  cairo_fill(painter->cr);
}

static void
draw_panel(PlotPainter *painter, const PlotPanel *panel)
{
  plot_painter_clip(painter, panel->rect);
  if (panel->grid && !panel->heat)
    plot_draw_grid(painter, panel);
  for (guint i = 0; i < panel->layers->len; i++)
    draw_layer(painter, panel, &g_array_index(panel->layers, PlotLayer, i));
  plot_draw_texts(painter, panel);
  plot_painter_unclip(painter);

  plot_draw_frame(painter, panel);
  plot_draw_rule_labels(painter, panel);
  plot_heat_draw_bar(painter, panel);
}

void
plot_draw(const Plot *plot, cairo_t *cr)
{
  const PlotCanvas *canvas = &plot->canvas;
  PlotPainter painter;

  plot_painter_begin(&painter, cr, canvas);
  if (!canvas->style.transparent) {
    /* Up to whole pixels, or an image would keep a clear edge. */
    const double scale = painter.document ? 1 : painter.scale;
    plot_paint_rect(
        &painter,
        (PlotRect){0, 0, ceil(canvas->width * scale) / scale, ceil(canvas->height * scale) / scale},
        plot_painter_color(&painter, PLOT_INK_GROUND, 1));
  }
  for (guint i = 0; i < plot->panels->len; i++)
    if (plot_panel(plot, i)->overview)
      draw_funnel(&painter, plot_panel(plot, i));
  for (guint i = 0; i < plot->panels->len; i++)
    draw_panel(&painter, plot_panel(plot, i));
  for (guint i = 0; i < plot->footers->len; i++) {
    const PlotFooter *footer = &g_array_index(plot->footers, PlotFooter, i);
    plot_paint_text(&painter, &footer->text, footer->at, 0,
                    plot_painter_color(&painter, footer->ink, 1));
  }
  plot_legend_draw(&painter, plot);
  if (plot->caption) {
    const PlotRect rect = plot->caption_rect;
    const PlotText text = {plot->caption, plot->metrics.tick, rect.width, 4};
    plot_paint_text(&painter, &text,
                    (PlotPoint){rect.x, rect.y + text.size * PLOT_TEXT_LEADING / 2}, 0,
                    plot_painter_color(&painter, PLOT_INK_TEXT, 0.85));
  }
  plot_painter_end(&painter);
}

cairo_surface_t *
plot_draw_image(const Plot *plot)
{
  const PlotCanvas *canvas = &plot->canvas;
  cairo_surface_t *image = cairo_image_surface_create(
      CAIRO_FORMAT_ARGB32, (int) fmax(round(canvas->width * canvas->scale), 1),
      (int) fmax(round(canvas->height * canvas->scale), 1));

  if (cairo_surface_status(image) != CAIRO_STATUS_SUCCESS)
    return image;
  cairo_surface_set_device_scale(image, canvas->scale, canvas->scale);
  cairo_t *cr = cairo_create(image);
  plot_draw(plot, cr);
  cairo_destroy(cr);
  cairo_surface_flush(image);
  return image;
}
