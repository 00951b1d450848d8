/* The values that an orbit diagram takes from a run as it goes by: one in each period of a strobe,
 * or one at each maximum. Their number is bounded. */
#pragma once

#include <glib.h>

/* A part of a record, and so all doubles. It starts as zeros. */
typedef struct {
  double count;     /* taken so far */
  double seen;      /* 1 once the next three are set */
  double low, high; /* of all that has gone by */
  double turn;      /* the greatest value of the present rise, or the least of the present fall */
  double rising;
  double values[]; /* a ring */
} SolveSamples;

/* The doubles that @room values take. */
gsize solve_samples_size(guint room);
void solve_samples_add(SolveSamples *self, guint room, double value);
/* Fills in the latest @values in the order of time, and gives their number. */
guint solve_samples_read(const SolveSamples *self, guint room, double *values);

/* Takes the next of a run's values, which must include those at which it turns. */
void solve_samples_follow(SolveSamples *self, guint room, double value);

/* How many multiples of @period lie between the two @edges. */
double solve_strobe_count(double period, const double *edges);
/* The time of sample @index, or infinity after the last. Where the multiples are more than @room,
 * they are picked from all over, at uneven gaps that no subharmonic can hide in. */
double solve_strobe_time(double period, const double *edges, guint room, guint index);
