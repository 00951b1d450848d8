#include "solve/lanes/solve-samples.h"

#include <math.h>

#include "base/base-number.h"

/* A wiggle is no maximum while it is below these shares of the run's range and of its size. */
#define WIGGLE 1e-4
#define ROUNDING 1e-10
/* An edge may miss a multiple that it is meant to be by this share of itself. */
#define SLACK 1e-12

gsize
solve_samples_size(guint room)
{
  return room > 0 ? sizeof(SolveSamples) / sizeof(double) + room : 0;
}

void
solve_samples_add(SolveSamples *self, guint room, double value)
{
  self->values[(guint64) self->count++ % room] = value;
}

guint
solve_samples_read(const SolveSamples *self, guint room, double *values)
{
  const guint64 total = (guint64) self->count;
  const guint count = (guint) MIN(total, room);

  for (guint k = 0; k < count; k++)
    values[k] = self->values[(total - count + k) % room];
  return count;
}

void
solve_samples_follow(SolveSamples *self, guint room, double value)
{
  if (self->seen == 0) {
    self->seen = 1;
    self->low = self->high = self->turn = value;
  }
  self->low = MIN(self->low, value);
  self->high = MAX(self->high, value);

  const double back = self->rising != 0 ? self->turn - value : value - self->turn;
  const gboolean turned = back > WIGGLE * (self->high - self->low) + ROUNDING * fabs(value);

  if (turned && self->rising != 0)
    solve_samples_add(self, room, self->turn);
  if (turned)
    self->rising = 1 - self->rising;
  if (turned || back < 0)
    self->turn = value;
}

static double
first_multiple(double period, const double *edges)
{
  return ceil(edges[0] / period * (1 - SLACK));
}

double
solve_strobe_count(double period, const double *edges)
{
  return floor(edges[1] / period * (1 + SLACK)) - first_multiple(period, edges) + 1;
}

double
solve_strobe_time(double period, const double *edges, guint room, guint index)
{
  const double count = solve_strobe_count(period, edges), stride = MAX(count / room, 1);
  const double from = floor(index * stride), to = floor((index + 1) * stride);
  const double multiple = from + floor(base_spread(index) * (to - from));

  if (index >= MIN(count, room))
    return INFINITY;
  return MIN((first_multiple(period, edges) + multiple) * period, edges[1]);
}
