/* The lines of an error table's plot: which are drawn, how they look, and what a pointer finds. */
#pragma once

#include "plot/plot-build.h"
#include "study/accuracy/study-table.h"

typedef struct {
  char text[24];
} FigureLinesKey;

/* Whether the table has more than its main series. */
gboolean figure_lines_compare(const StudyTable *table);
/* Whether the plot has lines for @column, and whether the view leaves one of them on show. */
gboolean figure_lines_has_column(const StudyTable *table, guint column);
gboolean figure_lines_is_shown(const StudyTable *table, const Plot *plot, StudySeries series,
                               guint column);
/* The keys by which a view hides lines. */
FigureLinesKey figure_lines_column_key(guint column);
const char *figure_lines_series_key(StudySeries series);

PlotPen figure_lines_pen(const StudyTable *table, StudySeries series, guint column);
PlotPoint figure_lines_point(const StudyTable *table, const StudyCell *cell);
/* A frequency as markup, which the caller frees. */
char *figure_lines_omega(double omega);
/* A PlotProbe whose @data is the table. */
void figure_lines_probe(const PlotPanel *panel, PlotPoint at, PlotReadout *readout,
                        gconstpointer data);
/* Finds the cell of the main series whose marker is at @pixel in a plot of @table. */
gboolean figure_lines_pick(const StudyTable *table, const Plot *plot, PlotPoint pixel, guint *row,
                           guint *column);
