/* Orders a sweep's points coarse to fine, and deals them out in batches. */
#include "model/eval/dde-machine.h"
#include "study/sweep/study-sweep-private.h"

/* Points are sorted by their steps within passes, each four times the size of all before it. */
#define FIRST_PASS 256

typedef struct {
  guint point;
  guint member;
  guint pass;
  gboolean single;
  SolveSteps steps; /* of its first run in a lane; otherwise only the calls */
} Entry;

/* For one member. */
typedef struct {
  const StudySweep *sweep;
  const StudySweepOptions *options;
  const StudyScheme *scheme;
  guint member;
  guint8 *states; /* of the whole sweep */
  GArray *entries;
  guint first; /* its first entry */
} Dealer;

static void
add_entry(Dealer *self, gsize point)
{
  const StudyScheme *scheme = self->scheme;
  const gsize place = self->member * scheme->sweep->n_points + point;
  const guint n_shards = self->options->n_shards;
  Entry entry = {point, self->member, .steps.calls = 1};
  SolveMember member;

  if (n_shards > 0 && study_sweep_unit(self->sweep, place) % n_shards != self->options->shard)
    return;
  entry.pass = (g_bit_storage((self->entries->len - self->first) / FIRST_PASS * 2 + 1)) / 2;
  if (!self->sweep->measure->analysis) {
    if (scheme->refusal || !study_measure_member(scheme, point, &member, NULL)) {
      self->states[place] = STUDY_POINT_UNDEFINED;
      return;
    }
    entry.single = self->sweep->carry != STUDY_CARRY_NONE ||
                   solve_family_prefers_single(scheme->family, &member, &scheme->grain);
    if (entry.single)
      entry.steps.calls = study_scheme_calls(scheme, &member);
    else
      entry.steps = solve_family_steps(scheme->family, &member, &scheme->grain, 0);
  }
  g_array_append_val(self->entries, entry);
}

/* Grids of halving stride. */
static void
add_grids(Dealer *self)
{
  const StudySweep *sweep = self->scheme->sweep;
  const gsize columns = sweep->axes[0].count, rows = sweep->n_cells / columns;
  const gsize widest = (gsize) 1 << g_bit_storage(MAX(columns, rows));

  for (gsize stride = widest; stride > 0; stride /= 2)
    for (gsize column = 0; column < columns; column += stride)
      for (gsize row = 0; row < rows; row += stride)
        for (guint sheet = 0; sheet < sweep->n_sheets; sheet++)
          if (stride == widest || ((column | row) & stride))
            add_entry(self, sheet * sweep->n_cells + column * rows + row);
}

/* The entries from @start on, up to @end. */
static void
add_batch(StudyBatches *self, const GArray *entries, guint start, guint end)
{
  StudyBatch batch = {.start = self->points->len, .count = end - start};

  for (guint i = start; i < end; i++) {
    const Entry *entry = &g_array_index(entries, Entry, i);

    batch.member = entry->member;
    batch.calls += entry->steps.calls;
    g_array_append_val(self->points, entry->point);
  }
  self->calls += batch.calls;
  g_array_append_vals(self->batches, &batch, end > start);
}

static void
add_chains(Dealer *self, StudyBatches *batches)
{
  const StudySweep *sweep = self->scheme->sweep;
  const gsize rows = sweep->n_cells / sweep->axes[0].count;
  g_autofree guint *points = study_csv_list_points(sweep);

  for (gsize row = 0; row < rows; row++) {
    for (gsize k = row; k < sweep->n_points; k += rows)
      add_entry(self, points[k]);
    add_batch(batches, self->entries, 0, self->entries->len);
    g_array_set_size(self->entries, 0);
  }
}

static int
compare_entries(gconstpointer a, gconstpointer b)
{
  const Entry *x = a, *y = b;
  const int by_steps = solve_steps_compare(&x->steps, &y->steps);

  if (x->pass != y->pass)
    return x->pass < y->pass ? -1 : 1;
  if (x->member != y->member)
    return x->member < y->member ? -1 : 1;
  return by_steps ? by_steps
                  : (x->steps.calls > y->steps.calls) - (x->steps.calls < y->steps.calls);
}

static void
cut_batches(StudyBatches *self, const GArray *sorted, guint threads, const StudyMeasure *measure)
{
  const guint largest = measure->analysis ? measure->at_once : STUDY_MAX_BATCH;
  const gsize grain = measure->analysis ? 1 : DDE_WIDE;
  const guint count = sorted->len;
  const Entry *entries = (const Entry *) sorted->data;
  /* A small sweep is cut finely enough to give every thread an equal share. */
  const guint rounds = MAX((count + threads * largest - 1) / (threads * largest), 1);
  guint start = 0;
  gsize most = 0;

  for (guint i = 0; i < count; i++) {
    const SolveSteps *first = &entries[start].steps, *own = &entries[i].steps;

    /* A batch lasts as long as its dearest member. */
    if (i == 0 || entries[i].single || entries[start].single ||
        entries[i].member != entries[start].member ||
        i - start >= MIN(most, STUDY_MAX_BATCH / SOLVE_MAX_LANES * study_steps_batch(own)) ||
        solve_steps_compare(first, own) != 0 || own->calls > 2 * first->calls ||
        first->calls > 2 * own->calls) {
      add_batch(self, sorted, start, i);

      const guint left = MAX(threads * rounds, self->batches->len + 1) - self->batches->len;
      const gsize grains = (count - i + grain - 1) / grain;

      most = MIN((grains + left - 1) / left * grain, largest);
      start = i;
    }
  }
  add_batch(self, sorted, start, count);
}

StudyBatches
study_batches_new(const StudySweep *sweep, const StudyScheme *schemes,
                  const StudySweepOptions *options, guint threads, guint8 *states)
{
  StudyBatches self = {g_array_new(FALSE, FALSE, sizeof(guint)),
                       g_array_new(FALSE, FALSE, sizeof(StudyBatch)), 0};
  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(Entry));

  for (guint member = 0; member < MAX(sweep->family.count, 1); member++) {
    Dealer dealer = {sweep, options, &schemes[member], member, states, entries, entries->len};

    if (sweep->carry == STUDY_CARRY_NONE || sweep->measure->analysis)
      add_grids(&dealer);
    else
      add_chains(&dealer, &self);
  }
  /* The sort is stable, so points with equal steps stay coarse to fine. */
  g_array_sort(entries, compare_entries);
  cut_batches(&self, entries, threads, sweep->measure);
  return self;
}

void
study_batches_clear(StudyBatches *batches)
{
  g_clear_pointer(&batches->points, g_array_unref);
  g_clear_pointer(&batches->batches, g_array_unref);
}
