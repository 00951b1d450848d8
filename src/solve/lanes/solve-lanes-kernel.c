/* Compiled once for each instruction set, with KERNEL naming the result. All give the same bits. */
#include "model/eval/dde-vector.h"
#include "solve/curve/solve-curve-private.h"
#include "solve/lanes/solve-lanes-private.h"

#define ALWAYS_INLINE inline __attribute__((always_inline))

static inline DdeVector *
vectors(const DdeMachine *machine, guint index)
{
  return (DdeVector *) dde_machine_lanes(machine, index);
}

static void
tabulate(SolveLanes *self, guint64 start)
{
  DdeMachine *table = self->table;
  double *t = dde_machine_lanes(table, table->program->layout.time);

  for (guint i = 0; i < SOLVE_TABLE_LANES; i++) {
    const double steps = (double) (gint64) (start + i) / 2;
    t[i] = steps * self->h[0];
  }
  dde_machine_run_from(table, DDE_STAGE_TIME);
  self->table_start = start;
}

/* Sets the forcing to that of half step number @j. */
static ALWAYS_INLINE void
load_forcing(SolveLanes *self, const gsize count, guint64 j)
{
  DdeMachine *machine = self->machine;
  const DdeProgram *program = machine->program;
  const double steps = (double) (gint64) j / 2;

  if (self->table) {
    const DdeProgram *shared = self->table->program;
    DdeVector *to = vectors(machine, program->layout.inputs);

    if (j == 0 || j - self->table_start >= SOLVE_TABLE_LANES)
      tabulate(self, j);

    const double *from =
        dde_machine_lanes(self->table, shared->layout.outputs) + (j - self->table_start);
    for (guint i = shared->n_outputs; i > 0; i--, to += count, from += SOLVE_TABLE_LANES) {
      const DdeVector value = *from - (DdeVector){0};
      DDE_UNROLL
      for (gsize v = 0; v < count; v++)
        to[v] = value;
    }
  }
  if (program->length[DDE_STAGE_TIME] > 0) {
    DdeVector *t = vectors(machine, program->layout.time);

    for (gsize v = 0; v < count; v++)
      t[v] = steps * ((DdeVector *) self->h)[v];
    dde_machine_run(machine, DDE_STAGE_TIME);
  }
}

/* Trades the state for that of one delay earlier, and calls f. */
static ALWAYS_INLINE void
call(SolveLanes *self, const gsize count)
{
  const SolveFamily *family = self->family;
  DdeMachine *machine = self->machine;
  const DdeLayout *layout = &machine->program->layout;
  DdeVector *slot = (DdeVector *) self->slots;

  for (guint r = 0; r < family->n_reads; r++) {
    const SolveRead read = family->reads[r];
    const DdeVector *x = vectors(machine, layout->states + read.variable);
    DdeVector *y = vectors(machine, layout->delayed + r);

    if (self->past == SOLVE_PAST_PRESENT) {
      for (gsize v = 0; v < count; v++)
        y[v] = x[v];
      continue;
    }
    DDE_UNROLL
    for (gsize v = 0; v < count; v++) {
      y[v] = slot[v];
      slot[v] = x[v];
    }
    slot += count;
  }
  self->slots = (double *) slot;
  dde_machine_run(machine, DDE_STAGE_STATE);
}

/* Adds the start of the last step to the tally, and turns that by a step of the slow wave. */
static ALWAYS_INLINE void
tally(SolveLanes *self, const gsize count)
{
  const DdeVector *const x = (DdeVector *) self->x0 + self->family->watch.variable * count;
  const DdeVector *const cosine = (DdeVector *) self->turn, *const sine = cosine + count;
  DdeVector *const re = (DdeVector *) self->tally, *const im = re + count;

  DDE_UNROLL
  for (gsize v = 0; v < count; v++) {
    const DdeVector a = re[v] + x[v], b = im[v];

    re[v] = a * cosine[v] + b * sine[v];
    im[v] = b * cosine[v] - a * sine[v];
  }
}

#define EACH(n_rows)                                                                               \
  for (gsize row = 0; row < (n_rows); row++)                                                       \
  DDE_UNROLL for (gsize v = 0, i = row * count; v < count; v++, i++)

static ALWAYS_INLINE void
step_lanes(SolveLanes *self, guint64 k, const gsize width)
{
  const gsize count = width / DDE_WIDTH;
  const gsize n = self->family->dimension;
  const DdeVector *const h = (DdeVector *) self->h;
  const DdeVector *const f = (DdeVector *) self->k4;
  DdeVector *const x = vectors(self->machine, self->machine->program->layout.states);
  DdeVector *const state = (DdeVector *) self->x, *const x0 = (DdeVector *) self->x0;
  DdeVector *const k1 = (DdeVector *) self->k1, *const sum = (DdeVector *) self->sum;
  DdeVector *const t = (DdeVector *) self->t;

  if (k == 0)
    load_forcing(self, count, 0);
  else if (self->family->watch.integral != SOLVE_INTEGRAL_NONE)
    tally(self, count);
  for (gsize v = 0; v < count; v++)
    t[v] = (double) (gint64) k * h[v];
  EACH(n)
  {
    const DdeVector start = state[i];
    x0[i] = start;
    x[i] = start;
  }
  call(self, count);

  load_forcing(self, count, 2 * k + 1);
  EACH(n)
  {
    const DdeVector slope = f[i];
    k1[i] = slope;
    x[i] = x0[i] + 0.5 * h[v] * slope;
  }
  call(self, count);

  EACH(n)
  {
    const DdeVector slope = f[i];
    sum[i] = slope;
    x[i] = x0[i] + 0.5 * h[v] * slope;
  }
  call(self, count);

  load_forcing(self, count, 2 * k + 2);
  EACH(n)
  {
    const DdeVector slope = f[i];
    sum[i] += slope;
    x[i] = x0[i] + h[v] * slope;
  }
  call(self, count);

  EACH(n)
  state[i] += h[v] * (1.0 / 6) * (k1[i] + 2 * sum[i] + f[i]);
}

static void
step(SolveLanes *self, guint64 k)
{
  DDE_BY_LANES(self->width, step_lanes, self, k);
}

static void
survive(SolveLanes *self)
{
  const gsize count = self->width / DDE_WIDTH, n = self->family->dimension;
  const DdeVector *const t = (DdeVector *) self->t;
  DdeVector *const life = (DdeVector *) self->life;
  DdeMask *const failed = (DdeMask *) self->failed;

  for (gsize v = 0; v < count; v++) {
    DdeVector size = {0};

    for (gsize row = 0; row < n; row++)
      size += (DdeVector) (((const DdeMask *) self->x)[row * count + v] & G_MAXINT64);
    failed[v] |= ~(size <= SOLVE_HUGE);
    life[v] = dde_pick(failed[v], life[v], t[v] + ((const DdeVector *) self->h)[v]);
  }
}

static void
widen(const SolvePiece *piece, const double *from, const double *to, double *low, double *high,
      gsize width)
{
  for (gsize i = 0; i < width; i += DDE_WIDTH) {
#define AT(array) (*(DdeVector *) ((array) + i))
    const DdeVector h = AT(piece->h), x0 = AT(piece->x0), x1 = AT(piece->x1), rise = x1 - x0;
    const DdeVector m0 = h * AT(piece->f0), m1 = h * AT(piece->f1);
    /* Where the slope would vanish if it were linear, and then one step of Newton's method. */
    const DdeVector a = 3 * (m0 + m1) - 6 * rise, b = m1 - m0 - a, guess = m0 / (m0 - m1);
    const DdeVector better = guess - (m0 + guess * (b + guess * a)) / (b + 2 * a * guess);
    const DdeVector u = dde_pick((better > 0) & (better < 1), better, guess);
    const DdeVector turn = x0 + u * (rise + (1 - u) * ((1 - u) * (m0 - rise) - u * (m1 - rise)));
    const DdeVector t1 = AT(piece->t0) + h, when = AT(piece->t0) + u * h;
    const DdeMask ends = (t1 >= AT(from)) & (t1 <= AT(to));
    const DdeMask turns = (m0 * m1 < 0) & (when >= AT(from)) & (when <= AT(to));

    AT(low) = dde_pick(ends & (x1 < AT(low)), x1, AT(low));
    AT(low) = dde_pick(turns & (turn < AT(low)), turn, AT(low));
    AT(high) = dde_pick(ends & (x1 > AT(high)), x1, AT(high));
    AT(high) = dde_pick(turns & (turn > AT(high)), turn, AT(high));
#undef AT
  }
}

const SolveLanesKernel *
KERNEL(void)
{
  static const SolveLanesKernel kernel = {step, survive, widen};
  return &kernel;
}
