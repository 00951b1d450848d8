#include "plot/plot-style.h"

#include <math.h>

static PlotColor
from_hex(guint32 rgb)
{
  return (PlotColor){(rgb >> 16) / 255.0, (rgb >> 8 & 0xff) / 255.0, (rgb & 0xff) / 255.0, 1};
}

PlotColor
plot_style_color(const PlotStyle *style, PlotInk ink)
{
  /* Light, then dark. The series follow the hues of Okabe and Ito, set for contrast with each
   * ground. */
  static const guint32 inks[PLOT_N_INKS][2] = {
      [PLOT_INK_TEXT] = {0x1d2025, 0xeceef1},      [PLOT_INK_MUTED] = {0x5b616a, 0xa3a9b2},
      [PLOT_INK_FAINT] = {0xe4e6ea, 0x36383c},     [PLOT_INK_GROUND] = {0xffffff, 0x1e1e1e},
      [PLOT_INK_WARNING] = {0xa85a00, 0xf2b84b},   [PLOT_INK_BLUE] = {0x1878c2, 0x5aaef0},
      [PLOT_INK_VERMILION] = {0xdb4f12, 0xff8a4c}, [PLOT_INK_GREEN] = {0x00946c, 0x35c79c},
      [PLOT_INK_PURPLE] = {0xb85a96, 0xe394c4},    [PLOT_INK_ORANGE] = {0xd99400, 0xf5c242},
      [PLOT_INK_SKY] = {0x4aaee6, 0xa5dcf7},       [PLOT_INK_INDIGO] = {0x43349a, 0x9c8ff0},
      [PLOT_INK_OLIVE] = {0x7d7d24, 0xb9bd5c},
  };

  return from_hex(inks[MIN(ink, PLOT_N_INKS - 1)][style->dark ? 1 : 0]);
}

PlotInk
plot_series_ink(guint index)
{
  return (PlotInk) (PLOT_INK_BLUE + index % (PLOT_N_INKS - PLOT_INK_BLUE));
}

static PlotColor
blend_stops(const guint32 stops[PLOT_MAP_SPANS + 1], double fraction)
{
  const double place = fmin(fmax(fraction, 0), 1) * PLOT_MAP_SPANS;
  const guint index = MIN((guint) place, PLOT_MAP_SPANS - 1);
  const double part = place - index;
  const PlotColor a = from_hex(stops[index]), b = from_hex(stops[index + 1]);

  return (PlotColor){a.red + part * (b.red - a.red), a.green + part * (b.green - a.green),
                     a.blue + part * (b.blue - a.blue), 1};
}

PlotColor
plot_map_color(double fraction)
{
  static const guint32 viridis[] = {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                    0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};

  return blend_stops(viridis, fraction);
}

PlotColor
plot_diverging_color(const PlotStyle *style, double place)
{
  /* Light, then dark. Lightness moves away from the ground's at one pace on both sides. */
  static const guint32 stops[2][PLOT_MAP_SPANS + 1] = {
      {0x2a66a8, 0x5590c4, 0x8bb9db, 0xc3dbec, 0xf5f4f1, 0xf8cfb4, 0xefa07a, 0xd9694a, 0xb02f26},
      {0x8cc4f2, 0x5c9bd1, 0x3c70a0, 0x2e4b68, 0x2a2a2d, 0x683c2c, 0xa3553a, 0xd67c52, 0xf9ad7e},
  };

  return blend_stops(stops[style->dark ? 1 : 0], (place + 1) / 2);
}

PlotColor
plot_class_color(guint index)
{
  static const guint32 first[] = {0x2b7bba, 0xeda13a, 0x2fa583, 0xc96fa5, 0x8ccbee, 0xc9501c,
                                  0x4b3c96, 0xece06a, 0x7a4a2b, 0xa6dba0, 0x8e1b4f, 0xf7c6d4,
                                  0x12404f, 0x8a8f2a, 0xa58be0, 0xffdcb0};

  if (index < G_N_ELEMENTS(first))
    return from_hex(first[index]);

  /* Steps of the golden angle never repeat a hue. */
  const double hue = index * G_PI * (3 - sqrt(5)), level = 0.38 + 0.15 * (index % 3);
  return (PlotColor){level + 0.28 * cos(hue), level + 0.28 * cos(hue - 2 * G_PI / 3),
                     level + 0.28 * cos(hue + 2 * G_PI / 3), 1};
}
