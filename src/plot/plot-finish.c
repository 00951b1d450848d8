#include "plot/plot-finish.h"

#include <math.h>

#include "base/base-number.h"

PlotFinish
plot_finish_copy(const PlotFinish *finish)
{
  PlotFinish copy = *finish;

  copy.titles = g_strdup(finish->titles);
  copy.limits = g_strdup(finish->limits);
  return copy;
}

void
plot_finish_clear(PlotFinish *finish)
{
  g_clear_pointer(&finish->titles, g_free);
  g_clear_pointer(&finish->limits, g_free);
}

static gboolean
read_end(char *text, double *value)
{
  char *end = g_strstrip(text);

  *value = *text ? g_ascii_strtod(text, &end) : NAN;
  return !*text || (!*end && isfinite(*value));
}

gboolean
plot_limits_read(const char *text, PlotRange *limits)
{
  g_auto(GStrv) ends = g_strsplit(text ? text : "", ":", -1);

  if (g_strv_length(ends) == 2 && read_end(ends[0], &limits->min) &&
      read_end(ends[1], &limits->max))
    return TRUE;
  *limits = (PlotRange){NAN, NAN};
  return FALSE;
}

char *
plot_limits_write(PlotRange limits)
{
  char min[G_ASCII_DTOSTR_BUF_SIZE], max[G_ASCII_DTOSTR_BUF_SIZE];

  if (isnan(limits.min) && isnan(limits.max))
    return NULL;
  return g_strconcat(isnan(limits.min) ? "" : base_format_number(min, limits.min), ":",
                     isnan(limits.max) ? "" : base_format_number(max, limits.max), NULL);
}
