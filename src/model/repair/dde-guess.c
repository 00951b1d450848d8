#include "model/repair/dde-guess.h"

#include "model/repair/dde-trial.h"

#include <math.h>
#include <string.h>

#define MAX_NODES 4000 /* of a model whose forcing is looked into */
#define MAX_STUDIED 8  /* waves, events or equations */
#define SLOW 1.0
#define APART 30 /* fast over slow; it also puts a whole period within SAM's first macro step */
#define UNTIL 50
#define UNTIL_FAST 20 /* with no slow forcing to wait for */
#define TRIALS 24
#define BUDGET 5e6
#define CHOICES 4

/* The first choice is the usual one. Trials draw on the others. */
static const struct {
  double choices[CHOICES];
  double min;
  double max;
} usual[DDE_N_PARTS] = {
    [DDE_PART_FAST_AMPLITUDE] = {{1}, 0, 5},
    [DDE_PART_SLOW_AMPLITUDE] = {{0.5}, 0, 2},
    [DDE_PART_PHASE] = {{0}, -3.2, 3.2},
    [DDE_PART_DELAY] = {{1, 2, 2, 3}, 0.1, 5},
    [DDE_PART_FEEDBACK] = {{0.2, 0.1, -0.2, 0.2}, -1, 1},
    [DDE_PART_DAMPING] = {{0.5, 0.2, 1, 0.5}, 0, 2},
    [DDE_PART_EXPONENT] = {{2, 4, 10, 10}, 1, 12},
    [DDE_PART_DIVISOR] = {{1, 0.5, 2, 3}, 0.1, 5},
    [DDE_PART_SMALL] = {{0.1, 0.1, 0.2, 0.5}, 0.01, 1},
    [DDE_PART_PLAIN] = {{1, 2, 0.5, 0.1}, 0, 4},
    [DDE_PART_THRESHOLD] = {{0.8, 0.8, 0.8, 0.8}, 0, 2},
    [DDE_PART_RESET] = {{0.2, 0.2, 0.2, 0.2}, -1, 1},
    [DDE_PART_HISTORY] = {{0.5, 0.3, 0.8, 0.1}, 0, 1},
};

typedef struct {
  const DdeModel *model;
  double *values;
  DdeGuess **guesses; /* by parameter; NULL for one that the text has */
  DdeId waves[MAX_STUDIED];
  guint n_waves;
  double fast; /* the frequency, or 0 */
} Guesser;

/* What a product is made of. */
typedef struct {
  DdeGuess *factor; /* the first that has no other part */
  DdeId wave;
  gboolean rate;
  gboolean past;
} Product;

/* To one significant digit, so that it reads well. */
static double
round_off(double value)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  return g_ascii_strtod(g_ascii_formatd(buffer, sizeof buffer, "%.0e", value), NULL);
}

static const DdeNode *
node_of(const Guesser *self, DdeId id)
{
  return dde_graph_node(self->model->graph, id);
}

/* The new parameter that node @id is, if it has no part yet. */
static DdeGuess *
free_guess(const Guesser *self, DdeId id)
{
  const DdeNode *node = node_of(self, id);
  DdeGuess *guess = node->op == DDE_OP_PARAM ? self->guesses[node->index] : NULL;

  return guess && guess->part == DDE_PART_PLAIN ? guess : NULL;
}

static void
cast_all(const Guesser *self, const DdeId *roots, guint count, DdePart part)
{
  g_autoptr(GArray) ids = dde_graph_reach(self->model->graph, roots, count);

  for (guint i = 0; i < ids->len; i++)
    if (free_guess(self, g_array_index(ids, DdeId, i)))
      free_guess(self, g_array_index(ids, DdeId, i))->part = part;
}

static double
frequency_of(const Guesser *self, DdeId wave)
{
  const DdeGraph *graph = self->model->graph;
  const DdeId phase = node_of(self, wave)->arg[0];

  return fabs(dde_graph_eval(graph, phase, &(DdePoint){.params = self->values, .t = 1}) -
              dde_graph_eval(graph, phase, &(DdePoint){.params = self->values}));
}

/* The new parameter that sets the frequency of @wave, or -1. Those that do not are phases. */
static int
find_dial(const Guesser *self, DdeId wave, gboolean *period)
{
  g_autoptr(GArray) ids = dde_graph_reach(self->model->graph, &wave, 1);
  const double before = frequency_of(self, wave);
  int dial = -1;

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const guint index = node_of(self, id)->index;

    if (free_guess(self, id) == NULL)
      continue;
    self->values[index] = 2;

    const double ratio = frequency_of(self, wave) / before;

    self->values[index] = 1;
    if (fabs(ratio - 1) < 1e-9) {
      self->guesses[index]->part = DDE_PART_PHASE;
    } else if (dial < 0 && isfinite(ratio)) {
      dial = (int) index;
      *period = ratio < 1;
      self->guesses[index]->part = DDE_PART_SLOW;
    }
  }
  return dial;
}

static void
tune(const Guesser *self, DdeId wave, guint dial, gboolean period, double frequency)
{
  DdeGuess *guess = self->guesses[dial];
  const double ratio = frequency / frequency_of(self, wave);
  const double value = round_off(period ? 1 / ratio : ratio);

  guess->value = self->values[dial] = isfinite(value) && value > 0 ? value : 1;
  guess->min = round_off(guess->value / (guess->part == DDE_PART_FAST && period ? 100 : 10));
  guess->max = round_off(guess->value * (guess->part == DDE_PART_FAST && !period ? 100 : 10));
  guess->log = TRUE;
}

/* The fast one is Ω, or else a capital, or else the later of two. */
static void
tune_waves(Guesser *self)
{
  int dials[MAX_STUDIED], fast = -1;
  gboolean periods[MAX_STUDIED] = {0};
  double given = 0, slow = SLOW;
  guint count = 0, merit = 0;

  for (guint i = 0; i < self->n_waves; i++) {
    g_autoptr(GArray) ids = dde_graph_reach(self->model->graph, &self->waves[i], 1);
    gboolean settled = TRUE;

    dials[i] = find_dial(self, self->waves[i], &periods[i]);
    for (guint k = 0; k < ids->len; k++) {
      const DdeNode *node = node_of(self, g_array_index(ids, DdeId, k));
      const DdeGuess *guess = node->op == DDE_OP_PARAM ? self->guesses[node->index] : NULL;

      settled &= guess == NULL || guess->part != DDE_PART_SLOW;
    }
    given = settled ? fmax(given, frequency_of(self, self->waves[i])) : given;
    count += dials[i] >= 0;
  }

  const gboolean given_fast = given >= APART * SLOW / 3;

  for (guint i = 0; i < self->n_waves && !given_fast; i++) {
    const char *name = dials[i] < 0 ? "" : self->model->params[dials[i]].name;
    const guint own = g_str_equal(name, "Omega")                    ? 3
                      : g_ascii_isupper(*name) && !periods[i]       ? 2
                      : *name == '\0' || g_str_equal(name, "omega") ? 0
                                                                    : count > 1 || given > 0;

    fast = own > 0 && own >= merit ? (int) i : fast;
    merit = MAX(merit, own);
  }
  self->fast = given_fast ? given : fast >= 0 ? APART * fmax(given, SLOW) : 0;
  for (guint i = 0; i < self->n_waves; i++) {
    if (dials[i] < 0)
      continue;
    self->guesses[dials[i]]->part = (int) i == fast ? DDE_PART_FAST : DDE_PART_SLOW;
    tune(self, self->waves[i], dials[i], periods[i], (int) i == fast ? self->fast : slow);
    slow *= (int) i == fast ? 1 : 0.7;
  }
}

static gboolean
is_wave(const DdeNode *node)
{
  return (node->op == DDE_OP_SIN || node->op == DDE_OP_COS) &&
         (node->uses & ~DDE_USES_PARAM) == DDE_USES_TIME;
}

/* The variable whose slope is variable @index, as x is to x′ or to v in x′ = v; or -1. */
static int
integral_of(const DdeModel *model, guint index)
{
  for (guint i = 0; i < model->n_variables; i++) {
    const DdeNode *node = dde_graph_node(model->graph, model->variables[i].rhs);

    if (node->op == DDE_OP_STATE && node->index == index && i != index)
      return (int) i;
  }
  return -1;
}

static void
cast_factors(const Guesser *self)
{
  const guint size = dde_graph_size(self->model->graph);
  g_autofree Product *products = g_new0(Product, size);
  gboolean oscillator = FALSE;

  for (guint i = 0; i < self->model->n_variables; i++)
    oscillator |= node_of(self, self->model->variables[i].rhs)->op == DDE_OP_STATE;
  for (DdeId id = 0; id < size; id++) {
    const DdeNode *node = node_of(self, id);
    Product *product = &products[id];

    *product = (Product){free_guess(self, id), is_wave(node) ? id : DDE_NONE,
                         node->op == DDE_OP_STATE && integral_of(self->model, node->index) >= 0,
                         node->op == DDE_OP_DELAYED};
    if (node->op == DDE_OP_NEG || node->op == DDE_OP_DIV || node->op == DDE_OP_MUL)
      *product = products[node->arg[0]];
    if (node->op == DDE_OP_MUL) {
      const Product *other = &products[node->arg[1]];

      *product = (Product){product->factor ? product->factor : other->factor,
                           MIN(product->wave, other->wave), product->rate || other->rate,
                           product->past || other->past};
    }
    if (product->factor == NULL || product->factor->part != DDE_PART_PLAIN)
      continue;
    if (product->wave != DDE_NONE)
      product->factor->part = self->fast > 0 && frequency_of(self, product->wave) > self->fast / 2
                                  ? DDE_PART_FAST_AMPLITUDE
                                  : DDE_PART_SLOW_AMPLITUDE;
    else if (product->rate || (product->past && oscillator))
      product->factor->part = product->rate ? DDE_PART_DAMPING : DDE_PART_FEEDBACK;
  }
}

static void
cast(Guesser *self)
{
  const DdeModel *model = self->model;
  const guint size = dde_graph_size(model->graph);

  cast_all(self, model->delays, model->n_delays, DDE_PART_DELAY);
  if (size > MAX_NODES)
    return;
  for (DdeId id = 0; id < size && self->n_waves < MAX_STUDIED; id++)
    if (is_wave(node_of(self, id)))
      self->waves[self->n_waves++] = id;
  tune_waves(self);
  for (DdeId id = 0; id < size; id++) {
    const DdeNode *node = node_of(self, id);

    if ((node->op == DDE_OP_POW || node->op == DDE_OP_DIV) && free_guess(self, node->arg[1]))
      free_guess(self, node->arg[1])->part =
          node->op == DDE_OP_POW ? DDE_PART_EXPONENT : DDE_PART_DIVISOR;
  }
  cast_factors(self);
  for (guint i = 0; i < MIN(model->n_events, MAX_STUDIED); i++) {
    cast_all(self, &model->events[i].side, 1, DDE_PART_THRESHOLD);
    for (guint k = 0; k < MIN(model->events[i].n_resets, MAX_STUDIED); k++)
      cast_all(self, &model->events[i].resets[k].value, 1, DDE_PART_RESET);
  }
}

/* How hard parameter @index drives the slope of @variable, with all variables at @state. */
static double
drive_of(const Guesser *self, guint index, guint variable, double state)
{
  const DdeModel *model = self->model;
  g_autofree double *x = g_new(double, model->n_variables);
  double drive = 0, slopes[2];

  for (guint i = 0; i < model->n_variables; i++)
    x[i] = state;
  for (guint quarter = 0; quarter < 2; quarter++) {
    const DdePoint point = {self->values, quarter * G_PI_2 / self->fast, 0, x, x};

    for (guint k = 0; k < 2; k++) {
      self->values[index] = k;
      slopes[k] = dde_graph_eval(model->graph, model->variables[variable].rhs, &point);
    }
    drive = hypot(drive, slopes[1] - slopes[0]);
  }
  return drive;
}

/* Fast forcing tells once it swings a variable by about 1, and each integration divides it by the
 * frequency. Forcing that depends on the state tells once it swings the velocity so. */
static void
scale_amplitude(const Guesser *self, guint index)
{
  DdeGuess *guess = self->guesses[index];

  for (guint i = 0; i < MIN(self->model->n_variables, MAX_STUDIED); i++) {
    const double drive = drive_of(self, index, i, 1);
    const gboolean additive = fabs(drive_of(self, index, i, 0.5) - drive) < 1e-6 * drive;
    const gboolean strong = additive && integral_of(self->model, i) >= 0;
    const double scale = pow(self->fast, strong ? 2 : 1) / drive;

    if (isfinite(scale) && scale > 0) {
      guess->strong = strong;
      guess->value = round_off(scale / 8);
      guess->max = round_off(2 * scale);
      return;
    }
  }
}

static gboolean
is_drawn(const DdeGuess *guess)
{
  return guess != NULL && guess->part >= DDE_PART_DELAY;
}

/* Keeps the first values that do best. One new parameter in a model that has its values is only
 * kept from spoiling it. */
static void
try_values(const Guesser *self, double until, DdeOutlook enough)
{
  const DdeModel *model = self->model;
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  double budget = BUDGET;
  DdeOutlook best = dde_trial_run(model, self->values, self->fast, until, &budget);

  for (guint trial = 1; trial < TRIALS && best < enough; trial++) {
    for (guint i = 0; i < model->n_params; i++)
      if (is_drawn(self->guesses[i]))
        self->values[i] = usual[self->guesses[i]->part].choices[g_rand_int(random) % CHOICES];

    const DdeOutlook outlook = dde_trial_run(model, self->values, self->fast, until, &budget);

    if (outlook == DDE_OUTLOOK_UNKNOWN)
      return;
    for (guint i = 0; i < model->n_params && outlook > best; i++)
      if (is_drawn(self->guesses[i]))
        self->guesses[i]->value = self->values[i];
    best = MAX(best, outlook);
  }
}

double
dde_guess_values(const DdeModel *model, DdeGuess *guesses, guint count, gboolean open_end)
{
  g_autofree double *values = g_new0(double, model->n_params + 1);
  g_autofree DdeGuess **by_param = g_new0(DdeGuess *, model->n_params + 1);
  Guesser self = {.model = model, .values = values, .guesses = by_param};
  guint given[DDE_N_PARTS] = {0};

  for (guint i = 0; i < model->n_params; i++)
    values[i] = model->params[i].value;
  for (guint i = 0; i < count; i++) {
    const int index = dde_model_find_param(model, guesses[i].written);

    guesses[i] = (DdeGuess){guesses[i].written, guesses[i].part, .value = 1, .max = 4};
    by_param[index < 0 ? model->n_params : (guint) index] = &guesses[i];
  }
  cast(&self);

  for (guint i = 0; i < model->n_params; i++) {
    DdeGuess *guess = by_param[i];

    if (guess == NULL || guess->log)
      continue;
    if (g_str_has_prefix(model->params[i].name, "eps") && guess->part >= DDE_PART_DIVISOR)
      guess->part = DDE_PART_SMALL;

    /* Equal histories or delays could hide half of what a symmetric model does. */
    const gboolean distinct = guess->part == DDE_PART_HISTORY || guess->part == DDE_PART_DELAY;
    /* Q is the response to a weak signal. */
    const double weak = guess->part == DDE_PART_SLOW_AMPLITUDE && self.fast > 0 ? 5 : 1;

    guess->value = values[i] =
        usual[guess->part].choices[distinct ? given[guess->part] % CHOICES : 0] / weak;
    guess->min = usual[guess->part].min;
    guess->max = usual[guess->part].max;
    given[guess->part]++;
  }
  for (guint i = 0, scaled = 0; i < model->n_params && scaled < MAX_STUDIED; i++) {
    if (by_param[i] && by_param[i]->part == DDE_PART_FAST_AMPLITUDE) {
      scale_amplitude(&self, i);
      values[i] = by_param[i]->value;
      scaled++;
    }
  }

  const double until = !open_end                            ? model->until
                       : self.fast > 0 && self.n_waves == 1 ? UNTIL_FAST
                                                            : UNTIL;

  try_values(&self, until, count > 1 ? DDE_OUTLOOK_LIVELY : DDE_OUTLOOK_SETTLES);
  return until;
}
