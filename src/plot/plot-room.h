/* Where a panel has room for text: a coarse map of what its layers cover. */
#pragma once

#include "plot/plot-private.h"

typedef struct PlotRoom PlotRoom;

PlotRoom *plot_room_new(const PlotPanel *panel);
void plot_room_free(PlotRoom *room);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlotRoom, plot_room_free)

/* Marks the place of a text. */
void plot_room_take(PlotRoom *room, PlotRect box);
/* 0 where @box is clear, below 1 where it only crosses rules, and otherwise more the more it would
 * hide. */
double plot_room_cost(const PlotRoom *room, PlotRect box);
