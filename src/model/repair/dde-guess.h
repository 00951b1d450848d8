/* First values and ranges for new parameters, from the part that each plays in the equations. */
#pragma once

#include "model/dde-model.h"

/* In the order of their lines. */
typedef enum {
  DDE_PART_FAST,
  DDE_PART_FAST_AMPLITUDE,
  DDE_PART_SLOW,
  DDE_PART_SLOW_AMPLITUDE,
  DDE_PART_PHASE,
  DDE_PART_DELAY,
  DDE_PART_FEEDBACK, /* the factor of a past value in an oscillator */
  DDE_PART_DAMPING,
  DDE_PART_EXPONENT,
  DDE_PART_DIVISOR,
  DDE_PART_SMALL,
  DDE_PART_PLAIN,
  DDE_PART_THRESHOLD, /* of an event */
  DDE_PART_RESET,
  DDE_PART_HISTORY, /* stands in for the value of a new history */
  DDE_N_PARTS
} DdePart;

typedef struct {
  const char *written;
  DdePart part; /* given as plain or as a history */
  double value;
  double min;
  double max;
  gboolean log;
  gboolean strong; /* an amplitude that is of the order of its frequency squared */
} DdeGuess;

/* Fills in the @guesses, each of which is a parameter of @model with the value 1. With @open_end,
 * gives an end time that suits them; otherwise the model's own. */
double dde_guess_values(const DdeModel *model, DdeGuess *guesses, guint count, gboolean open_end);
