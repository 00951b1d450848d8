/* The finish of an exported plot: what would otherwise be done to it in a drawing program. */
#pragma once

#include "plot/plot-style.h"

typedef enum {
  PLOT_SWITCH_GRID,
  PLOT_SWITCH_LEGEND,
  PLOT_SWITCH_PEAKS,
  PLOT_SWITCH_NOTES,   /* on the lines at the delays */
  PLOT_SWITCH_ENGLISH, /* whatever the user's language */
  PLOT_N_SWITCHES
} PlotSwitch;

typedef enum {
  PLOT_CHOICE_USUAL,
  PLOT_CHOICE_OFF,
  PLOT_CHOICE_ON,
} PlotChoice;

/* All zero changes nothing. It owns its texts, which are pairs as in base-pairs.h, by the names of
 * axes. */
typedef struct {
  char *titles; /* plain, with mathematics between dollar signs; one that is blank leaves none */
  char *limits; /* as plot_limits_read() takes them */
  PlotChoice choices[PLOT_N_SWITCHES];
} PlotFinish;

PlotFinish plot_finish_copy(const PlotFinish *finish);
void plot_finish_clear(PlotFinish *finish);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlotFinish, plot_finish_clear)

/* "0:2". An end that is left out, as in "0:", is NaN. FALSE for other text and for NULL, and then
 * both are. */
gboolean plot_limits_read(const char *text, PlotRange *limits);
/* NULL when both ends are NaN. */
char *plot_limits_write(PlotRange limits);
