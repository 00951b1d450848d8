/* Compiled once for each instruction set, with KERNEL naming the result. All give the same bits. */
#include "solve/curve/solve-curve-private.h"
#include "solve/lanes/solve-lanes-private.h"

#if defined(__AVX512F__)
#define WIDTH 8
#elif defined(__AVX2__)
#define WIDTH 4
#else
#define WIDTH 2
#endif

#define ALWAYS_INLINE inline __attribute__((always_inline))

typedef double Vector __attribute__((vector_size(WIDTH * sizeof(double)), may_alias));
typedef gint64 Mask __attribute__((vector_size(WIDTH * sizeof(double)), may_alias));

static inline Vector
pick(Mask mask, Vector yes, Vector no)
{
  return (Vector) ((mask & (Mask) yes) | (~mask & (Mask) no));
}

static inline Vector *
vectors(const DdeMachine *machine, guint index)
{
  return (Vector *) dde_machine_lanes(machine, index);
}

static void
tabulate(SolveLanes *self, guint64 start)
{
  DdeMachine *table = self->table;
  double *t = dde_machine_lanes(table, table->program->layout.time);
  double *theta = dde_machine_lanes(table, table->program->layout.phase);

  for (guint i = 0; i < SOLVE_TABLE_LANES; i++) {
    const double steps = (double) (gint64) (start + i) / 2;
    t[i] = self->t0[0] + steps * self->h[0];
    theta[i] = self->theta0[0] + steps * self->turn[0];
  }
  dde_machine_run_from(table, DDE_STAGE_PHASE);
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
    Vector *to = vectors(machine, program->layout.inputs);

    if (j == 0 || j - self->table_start >= SOLVE_TABLE_LANES)
      tabulate(self, j);

    const double *from =
        dde_machine_lanes(self->table, shared->layout.outputs) + (j - self->table_start);
    for (guint i = shared->n_outputs; i > 0; i--, to += count, from += SOLVE_TABLE_LANES) {
      const Vector value = *from - (Vector){0};
      DDE_UNROLL
      for (gsize v = 0; v < count; v++)
        to[v] = value;
    }
  }
  if (program->length[DDE_STAGE_PHASE] + program->length[DDE_STAGE_TIME] > 0) {
    Vector *t = vectors(machine, program->layout.time);
    Vector *theta = vectors(machine, program->layout.phase);

    for (gsize v = 0; v < count; v++) {
      t[v] = ((Vector *) self->t0)[v] + steps * ((Vector *) self->h)[v];
      theta[v] = ((Vector *) self->theta0)[v] + steps * ((Vector *) self->turn)[v];
    }
    dde_machine_run(machine, DDE_STAGE_PHASE);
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
  Vector *slot = (Vector *) self->slots;

  for (guint r = 0; r < family->n_reads; r++) {
    const SolveRead read = family->reads[r];
    const Vector *x = vectors(machine, layout->states + read.variable);
    Vector *y = vectors(machine, layout->delayed + read.delay * family->dimension + read.variable);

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

#define EACH(first, end)                                                                           \
  for (gsize row = (first); row < (end); row++)                                                    \
  DDE_UNROLL for (gsize v = 0, i = row * count; v < count; v++, i++)

static ALWAYS_INLINE void
step_vectors(SolveLanes *self, const gsize count, guint64 k)
{
  const gsize n = self->family->dimension, m = self->family->n_outputs;
  const Vector *const h = (Vector *) self->h, *const t0 = (Vector *) self->t0;
  const Vector *const W = (Vector *) self->W, *const f = (Vector *) self->k4;
  Vector *const x = vectors(self->machine, self->machine->program->layout.states);
  Vector *const d = (Vector *) self->d, *const x0 = (Vector *) self->x0;
  Vector *const k1 = (Vector *) self->k1, *const sum = (Vector *) self->sum;
  Vector *const t = (Vector *) self->t;

  if (k == 0)
    load_forcing(self, count, 0);
  for (gsize v = 0; v < count; v++)
    t[v] = t0[v] + (double) (gint64) k * h[v];
  EACH(0, n)
  {
    const Vector start = W[i] + d[i];
    x0[i] = start;
    x[i] = start;
  }
  call(self, count);

  load_forcing(self, count, 2 * k + 1);
  EACH(0, n)
  {
    const Vector slope = f[i];
    k1[i] = slope;
    x[i] = x0[i] + 0.5 * h[v] * slope;
  }
  EACH(n, m)
  {
    k1[i] = f[i];
    x0[i] = d[i];
  }
  call(self, count);

  EACH(0, n)
  {
    const Vector slope = f[i];
    sum[i] = slope;
    x[i] = x0[i] + 0.5 * h[v] * slope;
  }
  EACH(n, m)
  sum[i] = f[i];
  call(self, count);

  load_forcing(self, count, 2 * k + 2);
  EACH(0, n)
  {
    const Vector slope = f[i];
    sum[i] += slope;
    x[i] = x0[i] + h[v] * slope;
  }
  EACH(n, m)
  sum[i] += f[i];
  call(self, count);

  EACH(0, m)
  d[i] += h[v] * (1.0 / 6) * (k1[i] + 2 * sum[i] + f[i]);
}

static void
step(SolveLanes *self, guint64 k)
{
  /* The loops are too short to leave their length open: a full batch, the spot checks, and the few
   * that are solved again. */
  if (self->width == SOLVE_MAX_LANES)
    step_vectors(self, SOLVE_MAX_LANES / WIDTH, k);
  else if (self->width == 2 * DDE_WIDE)
    step_vectors(self, 2 * DDE_WIDE / WIDTH, k);
  else if (self->width == DDE_WIDE)
    step_vectors(self, DDE_WIDE / WIDTH, k);
  else
    step_vectors(self, self->width / WIDTH, k);
}

static void
survive(SolveLanes *self, const double *x, const double *h)
{
  const gsize count = self->width / WIDTH, n = self->family->dimension;
  const Vector *const t = (Vector *) self->t;
  Vector *const life = (Vector *) self->life;
  Mask *const failed = (Mask *) self->failed;

  for (gsize v = 0; v < count; v++) {
    Vector size = {0};

    for (gsize row = 0; row < n; row++)
      size += (Vector) (((const Mask *) x)[row * count + v] & G_MAXINT64);
    failed[v] |= ~(size <= SOLVE_HUGE);
    life[v] = pick(failed[v], life[v], t[v] + ((const Vector *) h)[v]);
  }
}

static void
widen(const SolvePiece *piece, const double *from, const double *to, double *low, double *high,
      gsize width)
{
  for (gsize i = 0; i < width; i += WIDTH) {
#define AT(array) (*(Vector *) ((array) + i))
    const Vector h = AT(piece->h), x0 = AT(piece->x0), x1 = AT(piece->x1), rise = x1 - x0;
    const Vector m0 = h * AT(piece->f0), m1 = h * AT(piece->f1);
    /* Where the slope would vanish if it were linear, and then one step of Newton's method. */
    const Vector a = 3 * (m0 + m1) - 6 * rise, b = m1 - m0 - a, guess = m0 / (m0 - m1);
    const Vector better = guess - (m0 + guess * (b + guess * a)) / (b + 2 * a * guess);
    const Vector u = pick((better > 0) & (better < 1), better, guess);
    const Vector turn = x0 + u * (rise + (1 - u) * ((1 - u) * (m0 - rise) - u * (m1 - rise)));
    const Vector t1 = AT(piece->t0) + h, when = AT(piece->t0) + u * h;
    const Mask ends = (t1 >= AT(from)) & (t1 <= AT(to));
    const Mask turns = (m0 * m1 < 0) & (when >= AT(from)) & (when <= AT(to));

    AT(low) = pick(ends & (x1 < AT(low)), x1, AT(low));
    AT(low) = pick(turns & (turn < AT(low)), turn, AT(low));
    AT(high) = pick(ends & (x1 > AT(high)), x1, AT(high));
    AT(high) = pick(turns & (turn > AT(high)), turn, AT(high));
#undef AT
  }
}

const SolveLanesKernel *
KERNEL(void)
{
  static const SolveLanesKernel kernel = {step, survive, widen};
  return &kernel;
}
