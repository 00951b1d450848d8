/* How the sheets of a sweep are told apart, named and hidden.
 *
 * A member of a family has its colour, its marker and its dashes. Going down has hollow markers,
 * and takes the dashes for itself.
 */
#include <glib/gi18n.h>

#include "base/base-number.h"
#include "figure/sweep/figure-sweep-private.h"

#define KEY_SIMULATION "simulation"

static PlotPen
member_pen(guint member)
{
  /* Five of these against four dashes and eight inks, so that forty members differ. */
  static const PlotMarker markers[] = {PLOT_MARKER_CIRCLE, PLOT_MARKER_SQUARE, PLOT_MARKER_TRIANGLE,
                                       PLOT_MARKER_DIAMOND, PLOT_MARKER_TRIANGLE_DOWN};
  static const PlotDash dashes[] = {PLOT_DASH_SOLID, PLOT_DASH_DASHED, PLOT_DASH_DASH_DOT,
                                    PLOT_DASH_DOTTED};

  return (PlotPen){.ink = plot_series_ink(member),
                   .width = 2,
                   .dash = dashes[member % G_N_ELEMENTS(dashes)],
                   .marker = markers[member % G_N_ELEMENTS(markers)],
                   .size = 6};
}

PlotPen
figure_sweep_pen(const StudySweep *sweep, guint sheet)
{
  const StudySheet which = study_sweep_sheet(sweep, sheet);
  PlotPen pen = member_pen(which.member);

  if (sweep->carry == STUDY_CARRY_BOTH) {
    pen.hollow = which.direction == STUDY_CARRY_DOWN;
    pen.dash = pen.hollow ? PLOT_DASH_DASHED : PLOT_DASH_SOLID;
    if (pen.hollow && sweep->family.count == 0)
      pen.ink = PLOT_INK_VERMILION;
  }
  return pen;
}

PlotPen
figure_sweep_theory_pen(const StudySweep *sweep, guint sheet)
{
  PlotPen pen = member_pen(study_sweep_sheet(sweep, sheet).member);

  pen.key = FIGURE_SWEEP_KEY_THEORY;
  pen.width = 1.5;
  if (sweep->family.count == 0)
    pen.ink = PLOT_INK_TEXT;
  return pen;
}

PlotPen
figure_sweep_missed_pen(void)
{
  return (PlotPen){.ink = PLOT_INK_WARNING, .marker = PLOT_MARKER_CROSS, .size = 7};
}

static char *
member_markup(const StudySweep *sweep, guint member)
{
  return figure_markup_assignment(sweep->base->model->params[sweep->family.param].label,
                                  sweep->family.values[member]);
}

static char *
direction_markup(const StudySweep *sweep, StudyCarry direction)
{
  g_autofree char *name = figure_sweep_param_markup(sweep, 0);

  /* Translators: %s is the parameter along which a sweep is carried. */
  return g_strdup_printf(direction == STUDY_CARRY_UP ? _("%s rising") : _("%s falling"), name);
}

char *
figure_sweep_sheet_markup(const StudySweep *sweep, guint sheet)
{
  const StudySheet which = study_sweep_sheet(sweep, sheet);
  g_autofree char *member = sweep->family.count > 0 ? member_markup(sweep, which.member) : NULL;
  g_autofree char *direction =
      which.direction != STUDY_CARRY_NONE ? direction_markup(sweep, which.direction) : NULL;

  return member && direction ? g_strjoin(", ", member, direction, NULL)
                             : g_strdup(member ? member : direction);
}

/* By its value, so that a curve stays hidden while others come and go. */
static char *
member_key(const StudySweep *sweep, guint member)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  return g_strconcat(sweep->base->model->params[sweep->family.param].name, "=",
                     base_format_number(number, sweep->family.values[member]), NULL);
}

gboolean
figure_sweep_shows(const StudySweep *sweep, guint sheet, const Plot *plot)
{
  const StudySheet which = study_sweep_sheet(sweep, sheet);
  g_autofree char *key = sweep->family.count > 0 ? member_key(sweep, which.member) : NULL;

  return !plot_is_hidden(plot, key) && !plot_is_hidden(plot, study_carry_names[which.direction]);
}

gboolean
figure_sweep_shows_values(const StudySweep *sweep, const Plot *plot)
{
  return !sweep->theory || !plot_is_hidden(plot, KEY_SIMULATION);
}

static void
add_members(const StudySweep *sweep, Plot *plot)
{
  for (guint member = 0; member < sweep->family.count; member++) {
    g_autofree char *key = member_key(sweep, member);
    g_autofree char *label = member_markup(sweep, member);
    PlotLegendSpec spec = {PLOT_SWATCH_DASH_MARKER, member_pen(member), .label = label};

    if (sweep->theory)
      spec.pen = figure_sweep_theory_pen(sweep, member * (sweep->n_sheets / sweep->family.count));
    else if (sweep->carry == STUDY_CARRY_BOTH || sweep->measure->orbit)
      spec.swatch = PLOT_SWATCH_MARKER;
    if (sweep->measure->orbit)
      spec.pen.marker = PLOT_MARKER_CIRCLE;
    spec.pen.key = key;
    plot_add_legend(plot, &spec);
  }
}

/* An entry that holds for every member has no member's colour. */
static PlotPen
common_pen(const StudySweep *sweep, guint sheet, const char *key)
{
  PlotPen pen = figure_sweep_pen(sweep, sheet);

  pen.key = key;
  if (sweep->family.count > 0)
    pen.ink = PLOT_INK_MUTED;
  return pen;
}

static void
add_directions(const StudySweep *sweep, Plot *plot)
{
  const gboolean lines = !sweep->theory && !sweep->measure->orbit;

  for (guint sheet = 0; sheet < sweep->n_sheets / MAX(sweep->family.count, 1); sheet++) {
    const StudyCarry direction = study_sweep_sheet(sweep, sheet).direction;
    g_autofree char *label = direction_markup(sweep, direction);
    PlotPen pen = common_pen(sweep, sheet, study_carry_names[direction]);

    /* An orbit's dots are too small to be hollow. */
    if (sweep->measure->orbit && pen.hollow)
      pen = (PlotPen){.key = pen.key, .ink = pen.ink, .size = 3.5};
    plot_add_legend(plot, &(PlotLegendSpec){lines ? PLOT_SWATCH_LINE : PLOT_SWATCH_MARKER, pen,
                                            .label = label});
  }
}

void
figure_sweep_add_sheet_legend(const StudySweep *sweep, Plot *plot)
{
  static const char *const strobes[] = {
      [STUDY_STROBE_SLOW] = N_("Once in each slow period"),
      [STUDY_STROBE_FAST] = N_("Once in each fast period"),
      [STUDY_STROBE_MAXIMA] = N_("At each maximum"),
  };

  add_members(sweep, plot);
  if (sweep->carry != STUDY_CARRY_NONE)
    add_directions(sweep, plot);
  if (sweep->measure->orbit)
    plot_add_legend(plot, &(PlotLegendSpec){.label = _(strobes[sweep->strobe]), .absent = TRUE});
  if (sweep->theory) {
    PlotPen line = figure_sweep_theory_pen(sweep, 0);

    if (sweep->family.count > 0)
      line.ink = PLOT_INK_MUTED;
    plot_add_legend(plot,
                    &(PlotLegendSpec){PLOT_SWATCH_MARKER, common_pen(sweep, 0, KEY_SIMULATION),
                                      .label = _("Simulation")});
    plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_LINE, line, .label = _("Theory"),
                                            .detail = _("limit of a weak signal")});
  }
}
