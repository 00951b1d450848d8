/* Each steady state's rightmost exponents, in a complex plane of its own. */
#include <glib/gi18n.h>
#include <math.h>

#include "figure/stability/figure-stability-private.h"

#define FRAMED 4     /* the exponents of each state that the axes hold, with all unstable ones, */
#define MAX_RATIO 40 /* unless they are this many times larger than the rightmost */
#define MAX_NAMED 3  /* variables in a title */
#define PANEL_ASPECT 0.8

static const StudyState *
state_of(const FigureSteady *self, guint index)
{
  return index < self->stability->states->len
             ? &g_array_index(self->stability->states, StudyState, index)
             : NULL;
}

/* There is always room to the right of the axis, for a pair to cross it under a drag. */
static void
find_ranges(const FigureSteady *self, PlotRange *re, PlotRange *im)
{
  const StudyState *state;
  double largest = 0, height = 0;

  *re = (PlotRange){0, 0};
  for (guint s = 0; (state = state_of(self, s)); s++)
    largest = fmax(largest, hypot(state->growth, state->frequency));
  for (guint s = 0; (state = state_of(self, s)); s++) {
    for (guint k = 0; state->exponents && k < state->exponents->count; k++) {
      const double complex value = state->exponents->values[k];

      if (creal(value) >= 0 ||
          (k < FRAMED && (largest == 0 || cabs(value) <= MAX_RATIO * largest))) {
        plot_range_add(re, creal(value));
        height = MAX(height, cimag(value));
      }
    }
  }

  const double width = re->max > re->min ? re->max - re->min : height > 0 ? height : 1;
  *re = (PlotRange){MIN(re->min, -0.3 * width), MAX(re->max, 0.3 * width)};
  height = height > 0 ? height : (re->max - re->min) / 2;
  *im = (PlotRange){-height, height};
}

static char *
describe_state(const FigureSteady *self, guint index, guint named)
{
  const DdeModel *model = self->setup->model;
  const StudyState *state = state_of(self, index);
  GString *title = g_string_new(NULL);

  for (guint v = 0; v < MIN(model->n_variables, named); v++) {
    g_autofree char *name = plot_markup_name(model->variables[v].label);
    g_autofree char *number = plot_markup_number(state->means[v], 4);

    g_string_append_printf(title, "%s%s<m>\u00a0=\u00a0%s</m>", v > 0 ? ", " : "", name, number);
  }
  return g_string_free(g_string_append(title, model->n_variables > named ? ", …" : ""), FALSE);
}

static PlotPen
pen_of(double re)
{
  return (PlotPen){
      .ink = re > 0 ? FIGURE_UNSTABLE_INK : FIGURE_STABLE_INK, .size = 9, .hollow = re == 0};
}

static void
draw_state(const FigureSteady *self, PlotPanel *panel, const StudyState *state)
{
  const SolveExponents *exponents = state->exponents;
  const PlotPen axis = {.ink = PLOT_INK_MUTED},
                edge = {.ink = PLOT_INK_MUTED, .dash = PLOT_DASH_DOTTED};
  const double omega = self->stability->omega;

  if (!exponents) {
    g_autofree char *why = g_markup_escape_text(state->why, -1);

    plot_panel_set_message(panel, why);
    return;
  }
  plot_add_span(panel, &(PlotPen){.ink = FIGURE_UNSTABLE_INK, .fill = 0.06}, 0, INFINITY, NULL);
  if (isfinite(exponents->floor))
    plot_add_span(panel, &(PlotPen){.ink = PLOT_INK_MUTED}, -INFINITY, exponents->floor, NULL);
  plot_add_horizontal_rule(panel, &(PlotPen){.ink = PLOT_INK_FAINT}, 0);
  plot_add_vertical_rule(panel, &axis, 0, NULL, NULL);
  for (int side = -1; omega > 0 && side <= 1; side += 2)
    plot_add_horizontal_rule(panel, &edge, side * omega / 2);
  for (guint k = exponents->count; k-- > 0;) {
    const double re = creal(exponents->values[k]), im = cimag(exponents->values[k]);
    const PlotPen pen = pen_of(re);

    plot_add_markers(panel, &pen, (PlotPoint[]){{re, im}, {re, -im}}, im > 0 ? 2 : 1);
  }
}

/* For panels of about PANEL_ASPECT, with few gaps among them. */
static guint
count_columns(const PlotCanvas *canvas, guint count)
{
  double least = INFINITY;
  guint best = 1;

  for (guint rows = 1; rows <= count; rows++) {
    const guint columns = (count + rows - 1) / rows;
    const double aspect = canvas->width * rows / (canvas->height * columns);
    const double cost = fabs(log(aspect / PANEL_ASPECT)) + 2.0 * (rows * columns - count) / count;

    best = cost < least ? columns : best;
    least = MIN(least, cost);
  }
  return best;
}

static void
build(const FigureSteady *self, Plot *plot)
{
  const PlotCanvas *canvas = plot_canvas(plot);
  const guint count = self->stability->states->len;
  const guint columns = count_columns(canvas, count);
  PlotAxisSpec re = {"re", "<m>Re <v>λ</v></m>", .pad = 0.08},
               im = {"im", "<m>Im <v>λ</v></m>", .pad = 0.08};

  find_ranges(self, &re.range, &im.range);

  PlotAxis *x = plot_add_axis(plot, &re), *y = plot_add_axis(plot, &im);
  double floor = -INFINITY;
  for (guint s = 0; s < count; s++) {
    const StudyState *state = state_of(self, s);
    const double room = canvas->width / columns / MAX(canvas->style.type_scale, 1);
    PlotPanel *panel = plot_add_panel(plot, s / columns, s % columns, x, y);
    g_autofree char *means = describe_state(self, s, (guint) CLAMP(room / 125, 1, MAX_NAMED));
    /* Translators: the number of a steady state, and such as "stable". */
    g_autofree char *word = g_strdup_printf(_("State %u: %s"), s, study_growth_word(state->growth));
    g_autofree char *escaped = g_markup_escape_text(word, -1);
    g_autofree char *note = g_strdup_printf("<span weight='600'>%s</span>", escaped);

    floor = MAX(floor, state->exponents ? state->exponents->floor : floor);
    plot_panel_set_title(panel, means);
    draw_state(self, panel, state);
    plot_add_note(
        panel, &(PlotPen){.ink = isnan(state->growth) ? PLOT_INK_MUTED : pen_of(state->growth).ink},
        PLOT_SIDE_ABOVE_RIGHT, note);
  }
  plot_add_legend(
      plot, &(PlotLegendSpec){PLOT_SWATCH_MARKER, pen_of(-1), .label = _("decaying exponent")});
  plot_add_legend(plot,
                  &(PlotLegendSpec){PLOT_SWATCH_MARKER, pen_of(1), .label = _("growing exponent")});
  if (isfinite(floor))
    plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_SPAN,
                                            {.ink = PLOT_INK_MUTED},
                                            _("not searched"),
                                            .absent = !(floor > plot_axis_range(x).min)});
  plot_lay_out(plot);
}

static const StudyState *
pick(const FigureSteady *self, const PlotPanel *panel, PlotPoint at)
{
  return state_of(self, plot_panel_index(panel));
}

static void
probe(const FigureSteady *self, const PlotPanel *panel, PlotPoint at, PlotReadout *readout)
{
  const StudyState *state = pick(self, panel, at);
  PlotPoint nearest = {NAN, NAN};

  for (guint k = 0; state && state->exponents && k < state->exponents->count; k++) {
    const double complex value = state->exponents->values[k];
    const PlotPoint point = {creal(value), copysign(cimag(value), at.y) + 0.0};

    if (figure_steady_distance(panel, point, at) < figure_steady_distance(panel, nearest, at))
      nearest = point;
  }
  if (isnan(nearest.x))
    return;

  const PlotPen pen = pen_of(nearest.x);
  figure_steady_read(readout, NULL, "<m>Re <v>λ</v></m>", nearest.x);
  figure_steady_read(readout, NULL, "<m>Im <v>λ</v></m>", nearest.y);
  plot_readout_mark(readout, &pen, nearest);
}

const FigureSteadyView figure_states_view = {build, pick, probe};
