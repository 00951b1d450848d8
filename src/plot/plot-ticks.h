/* Round ticks and their labels for any range. */
#pragma once

#include "plot/plot-style.h"

typedef struct {
  double value;
  char *label; /* markup; NULL for a minor tick */
} PlotTick;

/* A label reads (value − offset) / 10^exponent. */
typedef struct {
  GArray *items; /* of PlotTick, ascending */
  double offset;
  int exponent;
} PlotTicks;

/* Ticks along @length pixels, with labelled ones at least @spacing apart where that leaves two. */
PlotTicks plot_ticks_choose(PlotRange range, gboolean log, double length, double spacing);
/* The same where 0 lies halfway along, between two even scales. */
PlotTicks plot_ticks_choose_split(PlotRange range, double length, double spacing);
/* An array of PlotTick that owns the labels. */
GArray *plot_ticks_array(void);
void plot_ticks_clear(PlotTicks *ticks);
/* The axis's @label, which may be NULL, with the offset and the power of ten written in. */
char *plot_ticks_title(const PlotTicks *ticks, const char *label);

char *plot_markup_fixed(double value, int decimals);
char *plot_markup_power(int exponent);
