/* The delayed states of a step, where they are not simply those of an earlier call. */
#include <string.h>

#include "solve/lanes/solve-lanes-private.h"

/* x and its slope, at both ends of a step. */
#define PARTS 4
#define SPARE_SEGMENTS 3

/* The middle stages share their time. */
static const double stage_place[SOLVE_RK_STAGES] = {0, 0.5, 0.5, 1};

double
solve_past_size(const SolveFamily *family, SolvePast past, double steps)
{
  const gboolean kept = past == SOLVE_PAST_REPLAYED || past == SOLVE_PAST_INTERPOLATED;
  return (kept ? steps + SPARE_SEGMENTS : 1) * SOLVE_RK_STAGES * family->n_reads;
}

void
solve_past_init(SolveLanes *self, gsize steps)
{
  const SolveFamily *family = self->family;
  const gsize per_step = SOLVE_RK_STAGES * family->n_reads;
  g_autofree double *delays = g_new(double, family->n_delays + 1);

  self->ring = self->slots =
      solve_lanes_alloc(self, (self->past == SOLVE_PAST_REPLAYED ? steps : 1) * per_step);
  self->delays = solve_lanes_alloc(self, family->n_delays);
  for (gsize lane = 0; lane < self->width; lane++) {
    const SolveMember *member = self->members[lane];
    const double reach = MIN(member->longest, member->edges[family->watch.n_windows]);

    solve_family_delays(family, member, delays);
    for (guint k = 0; k < family->n_delays; k++)
      self->delays[k * self->width + lane] = delays[k];
    if (self->past == SOLVE_PAST_INTERPOLATED)
      self->n_segments = MAX(self->n_segments, (gsize) (reach / self->h[lane]) + SPARE_SEGMENTS);
  }
  self->segments = solve_lanes_alloc(self, self->n_segments * family->n_reads * PARTS);
}

/* φ at @steps steps, less delay number @delay, by variable. */
static const double *
history_at(SolveLanes *self, double steps, guint delay)
{
  DdeMachine *machine = self->history;
  const DdeProgram *program = machine->program;
  double *t = dde_machine_lanes(machine, program->layout.time);

  if (program->length[DDE_STAGE_TIME] > 0) {
    for (gsize lane = 0; lane < self->width; lane++)
      t[lane] = MIN(steps * self->h[lane] - self->delays[delay * self->width + lane], 0);
    dde_machine_run_from(machine, DDE_STAGE_TIME);
  }
  return dde_machine_lanes(machine, program->layout.outputs);
}

void
solve_past_read_history(SolveLanes *self, guint64 k)
{
  const SolveFamily *family = self->family;
  const gsize width = self->width;

  if (self->past != SOLVE_PAST_REPLAYED)
    self->slots = self->ring;
  for (guint stage = 0; stage < SOLVE_RK_STAGES; stage++) {
    const double *phi = NULL;

    for (guint r = 0; r < family->n_reads; r++) {
      const SolveRead read = family->reads[r];

      if (r == 0 || read.delay != family->reads[r - 1].delay)
        phi = history_at(self, (double) k + stage_place[stage], read.delay);
      memcpy(self->slots + (stage * family->n_reads + r) * width, phi + read.variable * width,
             width * sizeof(double));
    }
  }
}

/* Overwrites @slot in the lanes where step @k of read @r, at @place in it, looks back past t = 0.
 */
static void
interpolate(const SolveLanes *self, guint r, guint64 k, double place, guint64 known, double *slot)
{
  const SolveFamily *family = self->family;
  const gsize width = self->width, stride = family->n_reads * PARTS * width;
  const double *delays = self->delays + family->reads[r].delay * width;
  const gint64 newest = (gint64) known - 1, size = (gint64) self->n_segments;
  const gint64 newest_slot = known > 0 ? newest % size : 0;
  /* On a jump, a step's start takes the later side and its end the earlier. */
  const double lean = place == 1 ? -1e-9 : 1e-9;

  for (gsize lane = 0; lane < width; lane++) {
    const double h = self->h[lane], at = (double) (gint64) k + place - delays[lane] / h;

    if (at + lean < 0)
      continue;
    if (known == 0) {
      slot[lane] = self->x[family->reads[r].variable * width + lane];
      continue;
    }

    /* A lane that runs on for the others' sake may look further back than is kept. */
    const gint64 segment = CLAMP((gint64) (at + lean), newest - size + 1, newest);
    const gint64 index = newest_slot - (newest - segment);
    const double *piece =
        self->segments + (index < 0 ? index + size : index) * stride + r * PARTS * width + lane;
    slot[lane] = solve_cubic(piece[0], h * piece[width], piece[2 * width], h * piece[3 * width],
                             at - (double) segment);
  }
}

void
solve_past_interpolate(SolveLanes *self, guint64 k, guint64 known)
{
  const gsize n_reads = self->family->n_reads, width = self->width;
  gboolean early = FALSE;

  for (gsize lane = 0; lane < width; lane++)
    early |= (double) (gint64) k * self->h[lane] < self->members[lane]->longest + self->h[lane];
  self->slots = self->ring;
  if (early)
    solve_past_read_history(self, k);

  for (guint stage = 0; stage < SOLVE_RK_STAGES; stage++) {
    double *slots = self->slots + stage * n_reads * width;

    if (stage > 0 && stage_place[stage] == stage_place[stage - 1])
      memcpy(slots, slots - n_reads * width, n_reads * width * sizeof(double));
    else
      for (guint r = 0; r < n_reads; r++)
        interpolate(self, r, k, stage_place[stage], known, slots + r * width);
  }
}

void
solve_past_keep(SolveLanes *self, guint64 k)
{
  const SolveFamily *family = self->family;
  const gsize width = self->width;
  const double *parts[PARTS] = {self->x0, self->k1, self->x, self->k4};
  double *to = self->segments + k % self->n_segments * family->n_reads * PARTS * width;

  for (guint r = 0; r < family->n_reads; r++)
    for (guint part = 0; part < PARTS; part++, to += width)
      memcpy(to, parts[part] + family->reads[r].variable * width, width * sizeof(double));
}
