/* The branches of steady states against a parameter, over their growth rates. */
#include <glib/gi18n.h>
#include <math.h>

#include "base/base-number.h"
#include "figure/stability/figure-stability-private.h"

#define MAX_LABELS 8
#define OUTLYING 4 /* times the spread of most of the points: a branch that is off to infinity */

enum {
  PANEL_MEAN,
  PANEL_GROWTH,
  N_PANELS
};

static const PlotMarker markers[SOLVE_N_BIFURCATIONS] = {
    [SOLVE_BIFURCATION_FOLD] = PLOT_MARKER_CIRCLE,
    [SOLVE_BIFURCATION_BRANCH] = PLOT_MARKER_SQUARE,
    [SOLVE_BIFURCATION_HOPF] = PLOT_MARKER_DIAMOND,
    [SOLVE_BIFURCATION_DOUBLING] = PLOT_MARKER_TRIANGLE,
};

static PlotPoint
place_of(const FigureSteady *self, const StudyState *state, guint panel)
{
  return (PlotPoint){state->value,
                     panel == PANEL_MEAN ? state->means[self->variable] : state->growth};
}

static PlotPen
line_pen(guint branch, double growth)
{
  /* Red means unstable in the other views. */
  static const PlotInk inks[] = {PLOT_INK_BLUE,  PLOT_INK_GREEN, PLOT_INK_PURPLE,
                                 PLOT_INK_OLIVE, PLOT_INK_SKY,   PLOT_INK_INDIGO};

  return (PlotPen){.ink = inks[branch % G_N_ELEMENTS(inks)],
                   .width = growth <= 0 ? 2.2 : 1.5,
                   .dash = growth <= 0  ? PLOT_DASH_SOLID
                           : growth > 0 ? PLOT_DASH_DASHED
                                        : PLOT_DASH_DOTTED};
}

/* Those that change the stability are filled. */
static PlotPen
marker_pen(SolveBifurcation bifurcation, gboolean hollow)
{
  return (PlotPen){.marker = markers[bifurcation], .size = hollow ? 7 : 9, .hollow = hollow};
}

/* Between two points: above 0 if either is, and NaN if either is not known. */
static double
growth_after(const GArray *branch, guint k)
{
  const double a = g_array_index(branch, StudyState, k).growth;
  const double b = g_array_index(branch, StudyState, MIN(k + 1, branch->len - 1)).growth;

  return isnan(a + b) ? NAN : MAX(a, b);
}

/* Always from left to right: mirror images then have their dashes in the same places, and do not
 * fill each other's gaps. */
static void
draw_stretch(PlotPanel *panel, const PlotPen *pen, const PlotPoint *points, guint count)
{
  const gboolean falling = points[count - 1].x < points[0].x;
  g_autofree PlotPoint *line = g_new(PlotPoint, count);

  for (guint k = 0; k < count; k++)
    line[k] = points[falling ? count - 1 - k : k];
  plot_add_line(panel, pen, line, count);
}

static gboolean
turns_back(const PlotPoint *at)
{
  return (at[0].x - at[-1].x) * (at[1].x - at[0].x) < 0;
}

static void
draw_branch(const FigureSteady *self, PlotPanel *panel, guint number)
{
  const GArray *branch = self->stability->branches->pdata[number];
  g_autofree PlotPoint *points = g_new(PlotPoint, branch->len);

  for (guint k = 0; k < branch->len; k++)
    points[k] = place_of(self, &g_array_index(branch, StudyState, k), plot_panel_index(panel));
  for (guint from = 0, to = 0; from + 1 < MAX(branch->len, 2); from = to) {
    const PlotPen pen = line_pen(number, growth_after(branch, from));

    for (to = from + 1; to + 1 < branch->len && !turns_back(points + to) &&
                        line_pen(number, growth_after(branch, to)).dash == pen.dash;)
      to++;
    if (branch->len == 1)
      plot_add_markers(panel, &(PlotPen){.ink = pen.ink, .hollow = pen.dash != PLOT_DASH_SOLID},
                       points, 1);
    else
      draw_stretch(panel, &pen, points + from, to - from + 1);
  }
}

static void
label_bifurcation(const FigureSteady *self, PlotPanel *panel, const StudyState *state,
                  GPtrArray *labels)
{
  g_autofree char *word = g_markup_escape_text(study_bifurcation_word(state->bifurcation), -1);
  g_autofree char *number = plot_markup_number(state->value, 5);
  char *label = g_strdup_printf("%s <m>%s</m>", word, number);

  if (labels->len < MAX_LABELS &&
      !g_ptr_array_find_with_equal_func(labels, label, g_str_equal, NULL)) {
    plot_add_text(panel, &(PlotPen){.ink = state->growth > 0 ? PLOT_INK_MUTED : PLOT_INK_TEXT},
                  place_of(self, state, PANEL_MEAN), PLOT_SIDE_ABOVE_RIGHT, label);
    g_ptr_array_add(labels, g_steal_pointer(&label));
  }
  g_free(label);
}

/* Those that change the stability come first, and so are the first to get a label. */
static void
draw_bifurcations(const FigureSteady *self, Plot *plot, PlotPanel *const *panels)
{
  const GPtrArray *branches = self->stability->branches;
  g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
  gboolean met[SOLVE_N_BIFURCATIONS] = {0};

  for (guint turn = 0; turn < 2 * branches->len; turn++) {
    const gboolean later = turn >= branches->len;
    const GArray *branch = branches->pdata[later ? turn - branches->len : turn];

    for (guint k = 0; k < branch->len; k++) {
      const StudyState *state = &g_array_index(branch, StudyState, k);
      const PlotPen pen = marker_pen(state->bifurcation, later);

      if (state->bifurcation == SOLVE_BIFURCATION_NONE || (state->growth > 0) != later)
        continue;
      for (guint p = 0; p < (later ? 1 : N_PANELS); p++) {
        const PlotPoint at = place_of(self, state, p);

        plot_add_markers(panels[p], &pen, &at, 1);
      }
      label_bifurcation(self, panels[PANEL_MEAN], state, labels);
      met[state->bifurcation] = TRUE;
    }
  }
  for (SolveBifurcation kind = 1; kind < SOLVE_N_BIFURCATIONS; kind++)
    if (met[kind])
      plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_MARKER, marker_pen(kind, FALSE),
                                              .label = study_bifurcation_word(kind)});
}

/* By the points at the values that were asked for, which are evenly spread, and the bifurcations.
 */
static PlotRange
find_range(const FigureSteady *self, guint panel)
{
  g_autoptr(GArray) heights = g_array_new(FALSE, FALSE, sizeof(double));
  PlotRange range = panel == PANEL_GROWTH ? (PlotRange){0, 0} : plot_range_empty(), all = range;

  for (guint b = 0; b < self->stability->branches->len; b++) {
    const GArray *branch = self->stability->branches->pdata[b];

    for (guint k = 0; k < branch->len; k++) {
      const StudyState *state = &g_array_index(branch, StudyState, k);
      const double height = place_of(self, state, panel).y;

      plot_range_add(&all, height);
      if (state->bifurcation != SOLVE_BIFURCATION_NONE)
        plot_range_add(&range, height);
      g_array_append_vals(heights, &height, state->listed && isfinite(height));
    }
  }
  if (heights->len < 10)
    return all;
  g_array_sort(heights, base_compare_doubles);
  plot_range_add(&range, g_array_index(heights, double, heights->len / 10));
  plot_range_add(&range, g_array_index(heights, double, heights->len - 1 - heights->len / 10));

  const double spread = range.max - range.min;
  return spread > 0 && all.max - all.min > OUTLYING * spread
             ? (PlotRange){MAX(all.min, range.min - spread), MIN(all.max, range.max + spread)}
             : all;
}

static void
build(const FigureSteady *self, Plot *plot)
{
  const StudyStability *stability = self->stability;
  const DdeModel *model = self->setup->model;
  const DdeParam *param = &model->params[stability->axis.param];
  g_autofree char *across = plot_markup_name(param->label);
  g_autofree char *name = plot_markup_name(model->variables[self->variable].label);
  /* Translators: %s is a variable, whose mean over a period is meant. */
  g_autofree char *mean = g_strdup_printf(stability->omega > 0 ? _("mean of %s") : "%s", name);
  g_autofree char *x_key = g_strconcat("p.", param->name, NULL);
  g_autofree char *y_key = g_strconcat("y.", model->variables[self->variable].name, NULL);
  const PlotAxisSpec heights[N_PANELS] = {
      {y_key, mean, .range = find_range(self, PANEL_MEAN), .pad = 0.1},
      {"growth", _("growth rate"), .range = find_range(self, PANEL_GROWTH), .pad = 0.1}};
  PlotAxisSpec spec = {x_key, across, .log = stability->axis.log, .range = plot_range_empty(),
                       .name = param->name};
  PlotPanel *panels[N_PANELS];

  for (guint k = 0; k < stability->axis.count; k++)
    plot_range_add(&spec.range, stability->axis.values[k]);

  PlotAxis *x = plot_add_axis(plot, &spec);
  for (guint p = 0; p < N_PANELS; p++) {
    panels[p] = plot_add_panel(plot, p, 0, x, plot_add_axis(plot, &heights[p]));
    plot_panel_set_weight(panels[p], 1, p == PANEL_MEAN ? 2.2 : 1);
    if (p == PANEL_GROWTH)
      plot_add_horizontal_rule(panels[p], &(PlotPen){.ink = PLOT_INK_MUTED}, 0);
    if (!plot_canvas(plot)->still)
      plot_add_vertical_rule(panels[p], &(PlotPen){.ink = PLOT_INK_MUTED, .dash = PLOT_DASH_DOTTED},
                             self->setup->values[stability->axis.param], NULL, NULL);
    for (guint b = stability->branches->len; b-- > 0;)
      draw_branch(self, panels[p], b);
  }
  for (int growth = -1; growth <= 1; growth += 2) {
    PlotPen pen = line_pen(0, growth);

    pen.ink = stability->branches->len > 1 ? PLOT_INK_TEXT : pen.ink;
    plot_add_legend(plot,
                    &(PlotLegendSpec){PLOT_SWATCH_LINE, pen, .label = study_growth_word(growth)});
  }
  draw_bifurcations(self, plot, panels);
  plot_lay_out(plot);
}

static const StudyState *
find_nearest(const FigureSteady *self, const PlotPanel *panel, PlotPoint at, guint *number)
{
  const StudyState *nearest = NULL;
  double least = INFINITY;

  for (guint b = 0; b < self->stability->branches->len; b++) {
    const GArray *branch = self->stability->branches->pdata[b];

    for (guint k = 0; k < branch->len; k++) {
      const StudyState *state = &g_array_index(branch, StudyState, k);
      const double distance =
          figure_steady_distance(panel, place_of(self, state, plot_panel_index(panel)), at) -
          (state->bifurcation != SOLVE_BIFURCATION_NONE ? 4 : 0);

      if (distance < least) {
        least = distance;
        nearest = state;
        *number = b;
      }
    }
  }
  return nearest;
}

static const StudyState *
pick(const FigureSteady *self, const PlotPanel *panel, PlotPoint at)
{
  return find_nearest(self, panel, at, &(guint){0});
}

static void
probe(const FigureSteady *self, const PlotPanel *panel, PlotPoint at, PlotReadout *readout)
{
  const DdeModel *model = self->setup->model;
  guint number = 0;
  const StudyState *state = find_nearest(self, panel, at, &number);

  if (!state)
    return;

  const PlotPen pen = line_pen(number, state->growth);
  g_autofree char *param = plot_markup_name(model->params[self->stability->axis.param].label);
  g_autofree char *variable = plot_markup_name(model->variables[self->variable].label);
  g_autofree char *name = g_strdup_printf(_("state %u"), number);

  plot_readout_add(readout, &pen, name,
                   state->bifurcation ? study_bifurcation_word(state->bifurcation)
                                      : study_growth_word(state->growth));
  figure_steady_read(readout, NULL, param, state->value);
  figure_steady_read(readout, NULL, variable, state->means[self->variable]);
  if (state->bifurcation == SOLVE_BIFURCATION_HOPF)
    figure_steady_read(readout, NULL, "<m>Im <v>λ</v></m>", state->frequency);
  else if (!isnan(state->growth))
    figure_steady_read(readout, NULL, _("growth rate"), state->growth);
  plot_readout_mark(readout, &pen, place_of(self, state, plot_panel_index(panel)));
}

const FigureSteadyView figure_branches_view = {build, pick, probe};
