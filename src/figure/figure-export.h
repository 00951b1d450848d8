/* A figure as a file: its size and type, and the finish that an exploration keeps for it. */
#pragma once

#include "figure/figure.h"

/* An export is drawn in the light style, whatever the window's. */
typedef struct {
  PlotFormat format;
  double width; /* in logical pixels, 96 to the inch */
  double height;
  double points; /* the size of the numbers on the axes; 0 follows the size of the figure */
  double dpi;    /* a PNG has width × dpi / 96 pixels across; the other formats pass it over */
  gboolean transparent;
  gboolean caption;
  gboolean embed; /* a PNG or an SVG carries figure_save() as text */
  gboolean dark;  /* for dark slides */
} FigureExport;

/* A PNG of 1200×700 at 96 dpi, on white, that carries its exploration. */
FigureExport figure_export_defaults(void);
/* Takes "1200x700" in pixels, or with a unit as in "85x60mm". */
gboolean figure_export_read_size(FigureExport *options, const char *text);

typedef struct {
  const char *name;  /* for --preset */
  const char *title; /* marked with N_() */
  const char *size;
  double points;
  double dpi;
} FigurePreset;

/* The last row has no name. */
extern const FigurePreset figure_presets[];
void figure_export_use_preset(FigureExport *options, const FigurePreset *preset);
/* The one whose size and type @options have, or the last row. */
const FigurePreset *figure_export_find_preset(const FigureExport *options);

typedef struct {
  const char *flag;
  const char *option;
  const char *title; /* these two are marked with N_() */
  const char *help;
} FigureSwitch;

extern const FigureSwitch figure_switches[PLOT_N_SWITCHES];

/* From the options figure.*, which an exploration keeps for all its figures. */
PlotFinish figure_finish_load(const DdeSetup *setup);
void figure_finish_save(const PlotFinish *finish, DdeSetup **setup);
/* The same for the size, the resolution and the type, which are kept only once the type has a size
 * of its own. */
void figure_export_load(FigureExport *options, const DdeSetup *setup);
void figure_export_save(const FigureExport *options, DdeSetup **setup);

/* The canvas of an export. For a preview, set its scale and fonts and call figure_plot(). */
PlotCanvas figure_export_canvas(const FigureExport *options);
/* Refuses a size or a resolution that cannot be drawn, naming the limit. */
gboolean figure_export_check(const FigureExport *options, GError **error);
/* With the finish of @view. */
GBytes *figure_encode(const Figure *figure, const PlotView *view, const FigureExport *options,
                      GError **error);
/* figure_encode(), then base_file_write(). */
gboolean figure_export(const Figure *figure, const PlotView *view, const FigureExport *options,
                       const char *path, GError **error);
