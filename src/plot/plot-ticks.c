#include "plot/plot-ticks.h"

#include <float.h>
#include <math.h>

#include "plot/plot-build.h"

#define MOST_LABELS 40
#define MINOR_SPACING 5.0
/* Keeps a tick that rounding has put just outside the range. */
#define SLACK 1e-9

static void
clear_tick(gpointer tick)
{
  g_free(((PlotTick *) tick)->label);
}

GArray *
plot_ticks_array(void)
{
  GArray *items = g_array_new(FALSE, FALSE, sizeof(PlotTick));

  g_array_set_clear_func(items, clear_tick);
  return items;
}

void
plot_ticks_clear(PlotTicks *ticks)
{
  g_clear_pointer(&ticks->items, g_array_unref);
}

static void
add_tick(PlotTicks *ticks, double value, char *label)
{
  const PlotTick tick = {value, label};

  g_array_append_val(ticks->items, tick);
}

/* Steps run 1, 2, 5, 10, … as @rank counts up from 0. */
static int
step_exponent(int rank)
{
  return (int) floor(rank / 3.0);
}

static int
step_digit(int rank)
{
  static const int digits[] = {1, 2, 5};

  return digits[rank - 3 * step_exponent(rank)];
}

static double
step_size(int rank)
{
  return step_digit(rank) * pow(10, step_exponent(rank));
}

static void
choose_linear(PlotTicks *ticks, PlotRange range, double length, double spacing)
{
  const double span = range.max - range.min;
  const double least = span / CLAMP(length / spacing, 1, MOST_LABELS);
  int rank = 3 * (int) floor(log10(least));

  while (step_size(rank) < least * (1 - SLACK))
    rank++;
  while (floor(range.max / step_size(rank) + SLACK) <= ceil(range.min / step_size(rank) - SLACK))
    rank--;

  const double step = step_size(rank);
  if (fmax(fabs(range.min), fabs(range.max)) >= 1e5 * pow(10, step_exponent(rank)) * 3) {
    const double unit = pow(10, ceil(log10(span)));
    ticks->offset = floor(range.max / unit) * unit;
  }

  const double low = range.min - ticks->offset, high = range.max - ticks->offset;
  const int magnitude = (int) floor(log10(fmax(fabs(low), fabs(high))) + SLACK);
  if (magnitude >= 5 || magnitude < -3 || (magnitude < -1 && step_exponent(rank) < -4))
    ticks->exponent = magnitude;

  int parts = step_digit(rank) == 2 ? 4 : 5;
  if (length * step / span / parts < 2 * MINOR_SPACING)
    parts = step_digit(rank) == 5 ? 1 : 2;

  const double fine = step / parts;
  const double slack = SLACK + DBL_EPSILON * fabs(ticks->offset) / fine;
  const gint64 last = (gint64) floor(high / fine + slack);
  for (gint64 i = (gint64) ceil(low / fine - slack); i <= last; i++) {
    char *label = NULL;
    if (i % parts == 0)
      label = plot_markup_fixed(i * fine / pow(10, ticks->exponent),
                                i == 0 ? 0 : ticks->exponent - step_exponent(rank));
    add_tick(ticks, ticks->offset + i * fine, label);
  }
}

static char *
log_label(int digit, int exponent, gboolean plain)
{
  if (plain)
    return plot_markup_fixed(digit * pow(10, exponent), -exponent);

  g_autofree char *power = plot_markup_power(exponent);
  return digit == 1 ? g_steal_pointer(&power) : g_strdup_printf("%d×%s", digit, power);
}

static void
choose_log(PlotTicks *ticks, PlotRange range, double length, double spacing)
{
  const double low = log10(range.min), high = log10(range.max);
  const double decade = length / (high - low);
  const gboolean plain = low > -3.3 && high < 4.7;
  const gboolean one_decade = floor(high + SLACK) <= ceil(low - SLACK);
  const gboolean between =
      one_decade || (high - low < (plain ? 2.5 : 1.8) && decade * log10(2) >= 0.7 * spacing);
  const int stride = (int) fmax(1, fmin(ceil(0.8 * spacing / decade), floor((high - low) / 2)));

  for (int exponent = (int) floor(low); exponent <= (int) ceil(high); exponent++) {
    for (int digit = 1; digit <= 9; digit++) {
      const double place = exponent + log10(digit), value = digit * pow(10, exponent);
      if (place < low - SLACK || place > high + SLACK)
        continue;
      if (digit == 1 ? exponent % stride == 0 : between && (digit == 2 || digit == 5))
        add_tick(ticks, value, log_label(digit, exponent, plain));
      else if (digit == 1 ? decade >= MINOR_SPACING : stride == 1 && decade >= 8 * MINOR_SPACING)
        add_tick(ticks, value, NULL);
    }
  }
}

PlotTicks
plot_ticks_choose(PlotRange range, gboolean log, double length, double spacing)
{
  PlotTicks ticks = {.items = plot_ticks_array()};

  length = fmax(length, 1);
  /* Less than a factor of ten may hold only one of 1, 2 and 5. */
  if (log && range.max / range.min >= 10)
    choose_log(&ticks, range, length, spacing);
  else
    choose_linear(&ticks, range, length, log ? 1.5 * spacing : spacing);
  return ticks;
}

PlotTicks
plot_ticks_choose_split(PlotRange range, double length, double spacing)
{
  PlotTicks ticks = {.items = plot_ticks_array()};

  for (int above = 0; above < 2; above++) {
    PlotTicks half = plot_ticks_choose(
        above ? (PlotRange){0, range.max} : (PlotRange){range.min, 0}, FALSE, length / 2, spacing);

    /* The halves can share no power of ten, so each label is written in full. */
    for (guint i = above; i < half.items->len; i++) {
      const PlotTick *tick = &g_array_index(half.items, PlotTick, i);
      add_tick(&ticks, tick->value, tick->label ? plot_markup_number(tick->value, 6) : NULL);
    }
    plot_ticks_clear(&half);
  }
  return ticks;
}

char *
plot_ticks_title(const PlotTicks *ticks, const char *label)
{
  GString *title = g_string_new(label);

  if (ticks->offset != 0) {
    g_autofree char *offset = plot_markup_number(fabs(ticks->offset), 15);
    g_string_append_printf(title, "<m> %s %s</m>", ticks->offset > 0 ? "−" : "+", offset);
  }
  if (ticks->exponent != 0) {
    g_autofree char *power = plot_markup_power(ticks->exponent);
    if (ticks->offset != 0) {
      g_string_prepend(title, "<m>(</m>");
      g_string_append(title, "<m>)</m>");
    }
    g_string_append_printf(title, "<m> / %s</m>", power);
  }
  return g_string_free(title, title->len == 0);
}
