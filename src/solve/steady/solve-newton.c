#include "solve/steady/solve-newton.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "solve/steady/solve-algebra.h"
#include "solve/steady/solve-corner.h"
#include "solve/steady/solve-linear.h"

#define MAX_STEPS 120 /* a triple root is approached by only a third in each */
#define CRAWL 8       /* such steps on end mark a multiple root */
#define MAX_HALVINGS 10
#define ROUNDING 1e-7 /* steps below this that no longer shrink are noise */
#define LOOSEST 1e-6  /* for the last step, so that a crawl has time to show */
#define SINGULAR 1e-13
/* Added to a singular Δ, relative to its mean mode. A step then keeps what the equations conserve.
 */
#define SHIFT 1e-6
/* Series converge slowly at a corner, so less is asked there; and the most that is let pass. */
#define CORNER_TOL 1e-6
#define WORST_ERROR 1e-3

typedef struct {
  SolveSite *site;
  SolveState *state;
  SolveBorder *border;
  guint size;  /* of the series */
  guint order; /* with the border */
  double *matrix;
  double *rows; /* their scales */
  int *pivots;
  guint held; /* the first numbers of the series, which stay as they are */
} Newton;

/* f − ΩU′ on the modes of @state. */
static void
project_residual(const SolveSite *site, SolveSampling sampling, const SolveState *state,
                 double *residual)
{
  const gsize n = site->n, modes = solve_level_modes(state->level);
  double *part = g_newa(double, modes);

  memset(residual, 0, n * modes * sizeof *residual);
  for (guint row = 0; row < 2 * n; row++) {
    solve_rule_project(sampling.rule, solve_sampling_output(sampling, row), modes, part);
    for (gsize m = 0; m < modes; m++)
      residual[m * n + row % n] += part[m];
  }
  for (gsize k = 1; 2 * k < modes; k++) {
    for (gsize cosine = (2 * k - 1) * n; cosine < 2 * k * n; cosine++) {
      residual[cosine] -= (double) k * site->omega * state->series[cosine + n];
      residual[cosine + n] += (double) k * site->omega * state->series[cosine];
    }
  }
}

/* FALSE where the equations have no value. */
static gboolean
evaluate(Newton *self, double ahead, double *residual, SolveSampling *sampling)
{
  const SolveBorder *border = self->border;

  if (border && border->nudge > 0 && solve_site_move(self->site, &(double){border->value + ahead}))
    return FALSE;
  *sampling = solve_state_sample(self->site, self->state, 0);
  project_residual(self->site, *sampling, self->state, residual);
  if (border) {
    residual[self->size] = 0;
    residual[border->row] -= border->nudge > 0 ? 0 : border->value + ahead;
  }
  return solve_all_finite(residual, self->size);
}

static gboolean
fill_border(Newton *self, const double *residual)
{
  const SolveBorder *border = self->border;
  double *column = self->matrix + (gsize) self->size * self->order;
  SolveSampling unused;

  memset(column, 0, self->order * sizeof *column);
  column[border->row] = 1;
  if (border->nudge > 0) {
    const double step = evaluate(self, border->nudge, column, &unused)    ? border->nudge
                        : evaluate(self, -border->nudge, column, &unused) ? -border->nudge
                                                                          : NAN;

    for (guint k = 0; k < self->size; k++)
      column[k] = (residual[k] - column[k]) / step;
  }
  for (gsize k = 0; k < self->size; k++)
    self->matrix[k * self->order + self->size] = k < border->length ? border->normal[k] : 0;
  column[self->size] = border->along;
  return solve_all_finite(column, self->order);
}

/* With its rows scaled, a pivot far below its column is rounding. */
static gboolean
factor(Newton *self)
{
  const gsize order = self->order;
  double *columns = g_newa(double, order);

  memset(self->rows, 0, order * sizeof *self->rows);
  for (gsize j = 0; j < order; j++) {
    const double unit = j < self->size ? self->site->typical[j % self->site->n] : 0;

    for (gsize i = 0; i < order; i++)
      self->rows[i] = MAX(self->rows[i], unit * fabs(self->matrix[j * order + i]));
  }
  for (gsize i = 0; i < order; i++)
    self->rows[i] = self->rows[i] > 1e-300 ? 1 / self->rows[i] : 1;
  for (gsize j = 0; j < order; j++) {
    columns[j] = 0;
    for (gsize i = 0; i < order; i++) {
      self->matrix[j * order + i] *= self->rows[i];
      columns[j] = MAX(columns[j], fabs(self->matrix[j * order + i]));
    }
  }
  if (!solve_factor(self->matrix, order, self->pivots))
    return FALSE;
  for (gsize j = 0; j < order; j++)
    if (!(fabs(self->matrix[j * order + j]) > SINGULAR * columns[j]))
      return FALSE;
  return TRUE;
}

static gboolean
linearise(Newton *self, SolveSampling sampling, const double *residual)
{
  const gsize n = self->site->n, order = self->order;
  g_autoptr(SolveLinear) linear = solve_linear_new(self->site, sampling, self->state->level);

  for (guint attempt = 0; attempt < 2; attempt++) {
    double rate = 0;

    self->state->singular = attempt > 0;
    solve_linear_fill(linear, TRUE, self->matrix, order);
    for (gsize k = 0; k < self->held * order; k++)
      self->matrix[k / n * order + k % n] = k / n == k % n;
    if (self->border && !fill_border(self, residual))
      return FALSE;
    for (gsize k = 0; attempt > 0 && k < n * n; k++)
      rate = MAX(rate, fabs(self->matrix[k / n * order + k % n]));
    for (gsize k = 0; attempt > 0 && k < self->size; k++)
      self->matrix[k * order + k] += SHIFT * (rate > 0 ? rate : 1);
    if (factor(self))
      return TRUE;
  }
  return FALSE;
}

/* Turns @residual into a step, and gives its length relative to @sizes. */
static double
find_step(const Newton *self, const double *residual, const double *sizes, double *step)
{
  double length = 0;

  for (guint k = 0; k < self->order; k++)
    step[k] = k < self->held ? 0 : residual[k] * self->rows[k];
  solve_factored(self->matrix, self->order, self->pivots, step, 1);
  for (guint k = 0; k < self->size; k++)
    length = MAX(length, fabs(step[k]) / sizes[k % self->site->n]);
  if (self->border && self->border->nudge > 0)
    length = MAX(length, 1e-7 * fabs(step[self->size]) / self->border->nudge);
  return solve_all_finite(step, self->order) ? length : NAN;
}

static void
advance(Newton *self, const double *step, double share)
{
  for (guint k = 0; k < self->size; k++)
    self->state->series[k] += share * step[k];
  if (self->border)
    self->border->value += share * step[self->size];
}

static double
size_of(const SolveSite *site, const SolveState *state, guint i)
{
  return fabs(state->series[i]) + solve_state_swing(site, state, i) + 1e-3 * site->typical[i];
}

gboolean
solve_newton(SolveSite *site, SolveState *state, const SolveNewton *how)
{
  const guint size = site->n * solve_level_modes(state->level);
  const gsize order = size + (how->border != NULL);

  if (size > SOLVE_MAX_ORDER)
    return FALSE;

  g_autofree double *matrix = g_new(double, (order + 5) * order);
  g_autofree int *pivots = g_new(int, order);
  double *rows = matrix + order * order, *residual = rows + order, *step = residual + order;
  double *next = step + order, *sizes = next + order, least = INFINITY, last = INFINITY;
  Newton self = {site, state,  how->border,
                 size, order,  matrix,
                 rows, pivots, how->ripple_first && state->level > 0 ? site->n : 0};
  const double tol = MIN(site->tol / 10, LOOSEST);
  SolveSampling sampling;
  guint setbacks = 0, crawl = 0;

  if (!evaluate(&self, 0, residual, &sampling))
    return FALSE;
  for (guint count = 0; count < MAX_STEPS; count++) {
    if (g_cancellable_is_cancelled(site->cancellable) || !linearise(&self, sampling, residual))
      return FALSE;
    for (guint i = 0; i < site->n; i++)
      sizes[i] = size_of(site, state, i);

    const double length = find_step(&self, residual, sizes, step);
    if (self.held > 0) {
      self.held = 0;
      advance(&self, step, 1);
      if (!evaluate(&self, 0, residual, &sampling))
        return FALSE;
      continue;
    }

    const gboolean done = length < tol || (length < ROUNDING && length > 0.9 * last) ||
                          (isfinite(last) && length < 1e-3 * last && length * length < tol * last);
    guint halvings = 0;

    if (isnan(length) || (!done && length > 0.9 * least && ++setbacks > how->patience))
      return FALSE;
    crawl = length < ROUNDING ? crawl : length > 0.4 * last && length < 0.9 * last ? crawl + 1 : 0;
    state->singular |= done && crawl >= CRAWL;
    least = MIN(least, length);
    last = length;
    advance(&self, step, 1);
    if (done)
      return !how->border || evaluate(&self, 0, residual, &sampling);
    while (
        !evaluate(&self, 0, residual, &sampling) ||
        (how->damped && length > ROUNDING && !(find_step(&self, residual, sizes, next) < length))) {
      if (++halvings > MAX_HALVINGS)
        return FALSE;
      advance(&self, step, -ldexp(1, -(int) halvings));
    }
  }
  return FALSE;
}

/* The size of the harmonics that @state lacks, relative to those that it has. */
static double
measure_spill(const SolveSite *site, SolveSampling sampling, const SolveState *state)
{
  const SolveRule *rule = sampling.rule;
  const guint modes = solve_level_modes(state->level);
  g_autofree double *held = g_new(double, rule->count + modes);
  double *series = held + rule->count, spill = 0;

  for (guint row = 0; row < 2 * site->n; row++) {
    const guint i = row % site->n;
    const double *values = solve_sampling_output(sampling, row);
    const double size = size_of(site, state, i);
    const double scale =
        sqrt(size * solve_state_swing(site, state, i)) + 1e-6 * (size + site->typical[i]);

    solve_rule_project(rule, values, modes, series);
    solve_rule_read(rule, series, 1, modes, site->turns[0], held);
    for (guint q = 0; q < rule->count; q++)
      spill = fmax(spill, 2 * fabs(values[q] - held[q]) / (site->omega * (modes + 1) * scale));
  }
  return spill;
}

const char *
solve_newton_fails(void)
{
  return _("No steady state is found with these values.");
}

const char *
solve_newton_resolve(SolveSite *site, SolveState *state, const SolveNewton *how)
{
  g_autoptr(SolveState) coarser = NULL;
  SolveNewton next = *how;

  if (site->n * solve_level_modes(state->level) > SOLVE_MAX_ORDER)
    return _("The model has too many variables for its steady states to be found.");
  for (;;) {
    gboolean moved = TRUE;

    for (guint round = 0; moved && round < 4; round++) {
      if (!solve_newton(site, state, &next))
        return solve_newton_fails();

      const char *why = solve_corners_find(site, state, &moved);
      if (why)
        return why;
      next.patience = MAX(next.patience, 2);
      next.ripple_first = FALSE;
    }
    state->error = 0;
    if (state->level == 0 ||
        measure_spill(site, solve_state_sample(site, state, 0), state) < 0.1 * sqrt(site->tol))
      return NULL;

    state->error = coarser ? 0 : INFINITY;
    for (guint i = 0; coarser && i < site->n; i++)
      state->error =
          fmax(state->error, fabs(state->series[i] - coarser->series[i]) / size_of(site, state, i));
    if ((site->sharp || state->corners) && state->error < MAX(site->tol, CORNER_TOL)) {
      /* The next state of a branch starts from here, and must not climb a level each time. */
      solve_state_set_level(site, state, state->level - 1);
      return NULL;
    }
    if (state->level + 1 == SOLVE_N_LEVELS ||
        site->n * solve_level_modes(state->level + 1) > SOLVE_MAX_ORDER)
      return state->error < WORST_ERROR
                 ? NULL
                 : _("The steady state has too much detail within one period to be resolved.");
    g_clear_pointer(&coarser, solve_state_free);
    coarser = solve_state_copy(site, state);
    solve_state_set_level(site, state, state->level + 1);
  }
}
