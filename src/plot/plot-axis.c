#include "plot/plot-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/base-markup.h"
#include "base/base-pairs.h"

/* Beyond these, differences overflow or lose their digits. */
#define LARGEST 1e300
#define SMALLEST 1e-290
#define FINEST 1e-13

PlotRange
plot_range_empty(void)
{
  return (PlotRange){INFINITY, -INFINITY};
}

void
plot_range_add(PlotRange *range, double value)
{
  if (!isfinite(value))
    return;
  range->min = MIN(range->min, value);
  range->max = MAX(range->max, value);
}

double
plot_axis_forward(const PlotAxis *axis, double value)
{
  if (axis->split)
    return value / (value < 0 ? -axis->range.min : axis->range.max);
  if (!axis->log)
    return value;
  return value > 0 ? log10(value) : NAN;
}

double
plot_axis_inverse(const PlotAxis *axis, double even)
{
  if (axis->split)
    return even * (even < 0 ? -axis->range.min : axis->range.max);
  return axis->log ? pow(10, even) : even;
}

double
plot_axis_fraction(const PlotAxis *axis, double value)
{
  const double min = plot_axis_forward(axis, axis->range.min);

  return (plot_axis_forward(axis, value) - min) / (plot_axis_forward(axis, axis->range.max) - min);
}

double
plot_axis_value(const PlotAxis *axis, double fraction)
{
  const double min = plot_axis_forward(axis, axis->range.min);

  return plot_axis_inverse(axis, min + fraction * (plot_axis_forward(axis, axis->range.max) - min));
}

gboolean
plot_axis_can_show(const PlotAxis *axis, PlotRange range)
{
  const double size = fmax(fabs(range.min), fabs(range.max));

  if (axis->log)
    return range.min >= SMALLEST && size <= LARGEST && range.max > range.min * (1 + 1e3 * FINEST);
  return size <= LARGEST && range.max - range.min >= fmax(size * FINEST, SMALLEST);
}

static PlotRange
fit_range(const PlotAxis *axis, PlotRange range, double pad, double noise)
{
  if (!(range.min <= range.max) || (axis->log && range.max <= 0))
    return axis->log ? (PlotRange){1, 10} : (PlotRange){0, 1};
  if (axis->log && range.min <= 0)
    range.min = range.max * 1e-6;

  const double floor = axis->log ? SMALLEST * 10 : -LARGEST / 4;
  range.min = CLAMP(range.min, floor, LARGEST / 4);
  range.max = CLAMP(range.max, floor, LARGEST / 4);
  if (!plot_axis_can_show(axis, range) || (!axis->log && range.max - range.min <= noise)) {
    const double size = fabs(range.min);
    const double room =
        size > fmax(noise, 100 * SMALLEST) ? fmax(size / 10, 10 * noise) : fmax(1, 10 * noise);
    /* Noise that is never negative may be that of a size. */
    if (!axis->log && noise > 0 && range.min >= 0 && range.max <= noise)
      return (PlotRange){-room / 20, room};
    return axis->log ? (PlotRange){range.min / 3, range.max * 3}
                     : (PlotRange){range.min - room, range.max + room};
  }
  if (pad == 0)
    return range;

  const double min = plot_axis_forward(axis, range.min), max = plot_axis_forward(axis, range.max);
  const PlotRange padded = {plot_axis_inverse(axis, min - pad * (max - min)),
                            plot_axis_inverse(axis, max + pad * (max - min))};
  return plot_axis_can_show(axis, padded) ? padded : range;
}

/* A zoom that was made for other data may lie where there now is none. */
static gboolean
is_usable(const PlotAxis *axis, PlotRange range)
{
  const gboolean limited = axis->limits.min < axis->limits.max;

  return plot_axis_can_show(axis, range) &&
         (!limited || (range.min < axis->limits.max && range.max > axis->limits.min));
}

static PlotRange
read_limits(const char *pairs, const PlotAxisSpec *spec)
{
  g_autofree char *text =
      spec->counts ? NULL : base_pairs_get(pairs, spec->name ? spec->name : spec->key);
  PlotRange limits;

  plot_limits_read(text, &limits);
  return limits;
}

gboolean
plot_get_chosen_range(const Plot *plot, const PlotAxisSpec *spec, PlotRange *range)
{
  *range = read_limits(plot_view_get_finish(plot->view)->limits, spec);
  return range->min < range->max || plot_view_get_range(plot->view, spec->key, range);
}

/* A zoom comes before a lesson's span, that before the hold of a drag, and that before the fit. */
static void
choose_range(const Plot *plot, PlotAxis *axis, const PlotAxisSpec *spec, PlotRange fitted)
{
  const PlotRange span = read_limits(plot_view_get_spans(plot->view), spec);

  axis->chosen =
      plot_view_get_range(plot->view, axis->key, &axis->range) && is_usable(axis, axis->range);
  if (axis->chosen)
    return;
  if (plot_axis_can_show(axis, span))
    axis->range = (PlotRange){spec->range.min < span.min ? fitted.min : span.min,
                              spec->range.max > span.max ? fitted.max : span.max};
  else if (!plot_view_get_held(plot->view, axis->key, &axis->range) ||
           !is_usable(axis, axis->range))
    axis->range = fitted;
}

static void
apply_limits(Plot *plot, PlotAxis *axis, const PlotAxisSpec *spec)
{
  const PlotRange limits = read_limits(plot_view_get_finish(plot->view)->limits, spec);
  const PlotRange range = {isnan(limits.min) ? axis->range.min : limits.min,
                           isnan(limits.max) ? axis->range.max : limits.max};

  if (isnan(limits.min) && isnan(limits.max))
    return;
  if (is_usable(axis, range)) {
    axis->range = range;
    axis->chosen |= !isnan(limits.max);
    return;
  }

  g_autofree char *name = plot_markup_to_text(axis->own_label ? axis->own_label : axis->name);
  const char *why = axis->log && range.min <= 0 ? _("It is logarithmic, so both must be above 0.")
                    : range.min >= range.max    ? _("The first must be below the second.")
                                                : _("There is nothing to show there.");
  /* Translators: the title of an axis, two numbers, and a sentence on them. */
  g_autofree char *fault = g_strdup_printf(_("The axis “%s” cannot run from %g to %g. %s"), name,
                                           range.min, range.max, why);
  plot->fault = plot_keep(plot, fault);
}

static void
apply_title(Plot *plot, PlotAxis *axis)
{
  g_autofree char *title = base_pairs_get(plot_view_get_finish(plot->view)->titles, axis->name);
  g_autofree char *markup = title ? base_markup_with_math(g_strstrip(title), "<m>", "</m>") : NULL;

  if (markup && axis->own_label)
    axis->label = *markup ? plot_keep(plot, markup) : NULL;
}

PlotAxis *
plot_add_axis(Plot *plot, const PlotAxisSpec *spec)
{
  PlotAxis *axis = g_new0(PlotAxis, 1);

  axis->key = plot_keep(plot, spec->key);
  axis->label = plot_keep(plot, spec->label);
  axis->symbol = plot_keep(plot, spec->symbol);
  axis->own_label = axis->label ? axis->label : axis->symbol;
  axis->name = spec->name ? plot_keep(plot, spec->name) : axis->key;
  axis->counts = spec->counts;
  axis->log = spec->log;
  axis->follows = spec->follows;
  axis->limits = spec->limits;
  axis->data = spec->range;
  axis->empty = !(spec->range.min <= spec->range.max);

  const PlotRange fitted = fit_range(axis, spec->range, spec->pad, spec->noise);
  axis->fills_limits = fitted.min <= spec->limits.min && fitted.max >= spec->limits.max;
  choose_range(plot, axis, spec, fitted);
  apply_limits(plot, axis, spec);
  apply_title(plot, axis);

  if (spec->n_ticks > 0)
    axis->fixed = plot_ticks_array();
  for (guint i = 0; i < spec->n_ticks; i++) {
    const PlotTick tick = {spec->ticks[i], spec->tick_labels
                                               ? g_strdup(spec->tick_labels[i])
                                               : plot_markup_number(spec->ticks[i], 6)};
    g_array_append_val(axis->fixed, tick);
  }
  g_ptr_array_add(plot->axes, axis);
  return axis;
}

void
plot_axis_free(PlotAxis *axis)
{
  g_clear_pointer(&axis->fixed, g_array_unref);
  plot_ticks_clear(&axis->ticks);
  g_free(axis->title);
  g_free(axis);
}

PlotRange
plot_axis_range(const PlotAxis *axis)
{
  return axis->range;
}

static void
list_axis(GArray *list, const PlotAxis *axis, PlotRole role)
{
  for (guint i = 0; axis && i < list->len; i++)
    if (g_strcmp0(g_array_index(list, PlotAxisInfo, i).name, axis->name) == 0)
      return;
  if (axis && axis->name && axis->own_label)
    g_array_append_vals(
        list, &(PlotAxisInfo){axis->name, axis->own_label, role, axis->range, axis->counts}, 1);
}

GArray *
plot_list_axes(const Plot *plot)
{
  GArray *list = g_array_new(FALSE, FALSE, sizeof(PlotAxisInfo));

  for (PlotRole role = 0; role < PLOT_N_ROLES; role++) {
    for (guint i = 0; i < plot->panels->len; i++) {
      const PlotPanel *panel = plot_panel(plot, i);
      const PlotAxis *axes[PLOT_N_ROLES] = {panel->x, panel->y,
                                            panel->heat ? panel->heat->bar : NULL};

      list_axis(list, axes[role], role);
    }
  }
  return list;
}

double
plot_axis_widest_label(const PlotAxis *axis, const Plot *plot)
{
  double widest = 0;

  for (guint i = 0; i < axis->ticks.items->len; i++) {
    const char *label = g_array_index(axis->ticks.items, PlotTick, i).label;
    if (label)
      widest = fmax(widest, plot_measure(plot, label, plot->metrics.tick).width);
  }
  return widest;
}

/* The given ticks that are in view, without the labels that would touch the one before. */
static PlotTicks
visible_fixed_ticks(const PlotAxis *axis, const Plot *plot, double length, gboolean vertical)
{
  const PlotTicks ticks = {.items = plot_ticks_array()};
  double last = INFINITY, last_extent = 0;

  for (guint i = 0; i < axis->fixed->len; i++) {
    PlotTick tick = g_array_index(axis->fixed, PlotTick, i);
    const double fraction = plot_axis_fraction(axis, tick.value);
    if (!(fraction > -1e-9 && fraction < 1 + 1e-9))
      continue;

    const double size = plot->metrics.tick;
    const double extent = vertical ? size : plot_measure(plot, tick.label, size).width;
    if (fabs(fraction * length - last) >= (extent + last_extent + size) / 2) {
      tick.label = g_strdup(tick.label);
      last = fraction * length;
      last_extent = extent;
    } else {
      tick.label = NULL;
    }
    g_array_append_val(ticks.items, tick);
  }
  return ticks;
}

void
plot_axis_choose_ticks(PlotAxis *axis, const Plot *plot, double length, gboolean vertical)
{
  const double size = plot->metrics.tick;
  /* A short axis wants its labels closer, or it would have too few. */
  const double spacing = vertical ? CLAMP(length / 7, 1.7 * size, 4 * size)
                                  : CLAMP(length / 10, 3.6 * size, 6.5 * size);

  plot_ticks_clear(&axis->ticks);
  if (axis->fixed)
    axis->ticks = visible_fixed_ticks(axis, plot, length, vertical);
  else if (axis->split)
    axis->ticks = plot_ticks_choose_split(axis->range, length, spacing);
  if (!axis->ticks.items || axis->ticks.items->len == 0) {
    plot_ticks_clear(&axis->ticks);
    axis->ticks = plot_ticks_choose(axis->range, axis->log, length, spacing);

    const double needed = vertical ? 0 : plot_axis_widest_label(axis, plot) + 1.5 * size;
    if (needed > spacing) {
      plot_ticks_clear(&axis->ticks);
      axis->ticks = plot_ticks_choose(axis->range, axis->log, length, needed);
    }
  }
  g_free(axis->title);
  axis->title = plot_ticks_title(
      &axis->ticks, !axis->label && axis->ticks.offset != 0 ? axis->symbol : axis->label);
}

double
plot_axis_title_width(const PlotAxis *axis, const Plot *plot, gboolean *turned)
{
  const double size = plot->metrics.label;
  const double width = axis->title ? plot_measure(plot, axis->title, size).width : 0;

  if (turned)
    *turned = width > 1.7 * size;
  /* One width for both keeps the panel in place when a zoom lengthens the title. */
  return axis->title ? 1.7 * size : 0;
}
