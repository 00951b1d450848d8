#include "figure/accuracy/figure-lines.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "study/accuracy/study-remarks.h"

#define MAX_LINES 8 /* there are as many colours */
#define MAX_COMPARED 4
#define PICK_RADIUS 12.0
#define READ_RADIUS 40.0
#define MARKUP_N "<m><v>N</v></m>"

typedef struct {
  StudySeries series;
  guint row, column;
} Place;

const char *
figure_lines_series_key(StudySeries series)
{
  static const char *const keys[STUDY_N_SERIES] = {"main", "beside", "direct"};

  return keys[series];
}

gboolean
figure_lines_compare(const StudyTable *table)
{
  return table->lengths[STUDY_SERIES_BESIDE] > 0 || table->lengths[STUDY_SERIES_DIRECT] > 0;
}

/* Only every so many columns are drawn, counted from the last, where all would be a thicket. */
static guint
column_stride(const StudyTable *table)
{
  guint most = figure_lines_compare(table) ? MAX_COMPARED : MAX_LINES;

  if (table->lengths[STUDY_SERIES_BESIDE] > 0 && table->lengths[STUDY_SERIES_DIRECT] > 0)
    most--;
  return (table->plan.n_omegas + most - 1) / most;
}

gboolean
figure_lines_has_column(const StudyTable *table, guint column)
{
  return (table->plan.n_omegas - 1 - column) % column_stride(table) == 0;
}

static guint
colour_index(const StudyTable *table, guint column)
{
  return table->plan.n_omegas <= MAX_LINES ? column : column / column_stride(table);
}

FigureLinesKey
figure_lines_column_key(guint column)
{
  FigureLinesKey key;

  g_snprintf(key.text, sizeof key.text, "omega.%u", column);
  return key;
}

gboolean
figure_lines_is_shown(const StudyTable *table, const Plot *plot, StudySeries series, guint column)
{
  const FigureLinesKey key = figure_lines_column_key(column);

  return figure_lines_has_column(table, column) && !plot_is_hidden(plot, key.text) &&
         !(figure_lines_compare(table) && plot_is_hidden(plot, figure_lines_series_key(series)));
}

PlotPen
figure_lines_pen(const StudyTable *table, StudySeries series, guint column)
{
  static const PlotDash dashes[] = {PLOT_DASH_SOLID, PLOT_DASH_DASHED, PLOT_DASH_DOTTED};

  return (PlotPen){.ink = plot_series_ink(colour_index(table, column)),
                   .width = series == STUDY_SERIES_MAIN ? 1.6 : 1.3,
                   .dash = dashes[series],
                   .marker = colour_index(table, column) % PLOT_N_MARKERS,
                   .size = series == STUDY_SERIES_MAIN ? 7 : 5};
}

PlotPoint
figure_lines_point(const StudyTable *table, const StudyCell *cell)
{
  return (PlotPoint){table->plan.cost ? (double) cell->calls : cell->steps, cell->error};
}

char *
figure_lines_omega(double omega)
{
  g_autofree char *text = study_format_omega(omega);
  g_autofree char *number = strchr(text, 'e') ? plot_markup_number(omega, 5) : g_strdup(text);

  return g_strdup_printf("<m>%s</m>", number);
}

static gboolean
find_nearest(const StudyTable *table, const PlotPanel *panel, PlotPoint pixel, double radius,
             guint n_series, Place *place)
{
  gboolean found = FALSE;

  for (StudySeries series = 0; series < n_series; series++) {
    for (guint c = 0; c < table->plan.n_omegas; c++) {
      if (!figure_lines_is_shown(table, plot_panel_plot(panel), series, c))
        continue;
      for (guint row = 0; row < table->lengths[series]; row++) {
        const StudyCell *cell = &table->columns[c].cells[series][row];
        const PlotPoint at = plot_panel_to_pixel(panel, figure_lines_point(table, cell));
        const double distance = hypot(at.x - pixel.x, at.y - pixel.y);

        if (cell->error > 0 && distance <= radius) {
          radius = distance;
          *place = (Place){series, row, c};
          found = TRUE;
        }
      }
    }
  }
  return found;
}

gboolean
figure_lines_pick(const StudyTable *table, const Plot *plot, PlotPoint pixel, guint *row,
                  guint *column)
{
  const PlotPanel *panel = plot_panel_at(plot, pixel);
  Place place;

  if (panel == NULL || !find_nearest(table, panel, pixel, PICK_RADIUS, 1, &place))
    return FALSE;
  *row = place.row;
  *column = place.column;
  return TRUE;
}

static void
read_out(PlotReadout *readout, const PlotPen *pen, const char *label, double value, int digits)
{
  g_autofree char *number = plot_markup_number(value, digits);

  if (isfinite(value))
    plot_readout_add(readout, pen, label, number);
}

void
figure_lines_probe(const PlotPanel *panel, PlotPoint at, PlotReadout *readout, gconstpointer data)
{
  const StudyTable *table = data;
  Place place;

  if (!find_nearest(table, panel, plot_panel_to_pixel(panel, at), READ_RADIUS, STUDY_N_SERIES,
                    &place)) {
    read_out(readout, NULL, table->plan.cost ? _("calls") : MARKUP_N, at.x, 3);
    read_out(readout, NULL, _("error"), at.y, 3);
    return;
  }

  const StudyCell *cell = &table->columns[place.column].cells[place.series][place.row];
  const PlotPen pen = figure_lines_pen(table, place.series, place.column);
  g_autofree char *omega = figure_lines_omega(table->columns[place.column].omega);

  read_out(readout, &pen, study_method_title(study_table_method(table, place.series)), cell->error,
           3);
  read_out(readout, NULL, _("printed"), cell->printed, 3);
  plot_readout_add(readout, NULL, "<m>Ω</m>", omega);
  read_out(readout, NULL, MARKUP_N, cell->steps > 0 ? (double) cell->steps : NAN, 7);
  read_out(readout, NULL, _("calls"), (double) cell->calls, 5);
  read_out(readout, NULL, _("order"), cell->order, 3);
  plot_readout_mark(readout, &pen, figure_lines_point(table, cell));
}
