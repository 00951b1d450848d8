#include "app/sweep/app-sweep-ghosts.h"

#include "figure/sweep/figure-sweep.h"
#include "study/trajectory/study-pins.h"

typedef struct {
  StudySweep *sweep;
  StudySweepResult *result; /* or NULL */
  gboolean taken;
} Ghost;

struct AppSweepGhosts {
  guint count;
  Ghost ghosts[STUDY_MAX_PINS];
};

AppSweepGhosts *
app_sweep_ghosts_new(void)
{
  return g_new0(AppSweepGhosts, 1);
}

static void
clear(AppSweepGhosts *self)
{
  for (guint i = 0; i < self->count; i++) {
    study_sweep_unref(self->ghosts[i].sweep);
    g_clear_pointer(&self->ghosts[i].result, study_sweep_result_unref);
  }
}

void
app_sweep_ghosts_free(AppSweepGhosts *self)
{
  clear(self);
  g_free(self);
}

void
app_sweep_ghosts_offer(AppSweepGhosts *self, const StudySweepResult *result)
{
  for (guint i = 0; i < self->count && result && result->counts[STUDY_POINT_PENDING] == 0; i++)
    if (self->ghosts[i].result == NULL && study_sweep_equal(self->ghosts[i].sweep, result->sweep))
      self->ghosts[i].result = study_sweep_result_ref(result);
}

void
app_sweep_ghosts_follow(AppSweepGhosts *self, const StudySweep *sweep,
                        const StudySweepResult *shown)
{
  g_autoptr(GPtrArray) pins = sweep ? figure_sweep_list_pins(sweep) : g_ptr_array_new();
  AppSweepGhosts old = *self;

  self->count = pins->len;
  for (guint i = 0; i < self->count; i++) {
    self->ghosts[i] = (Ghost){.sweep = study_sweep_ref(pins->pdata[i])};
    for (guint k = 0; k < old.count; k++)
      self->ghosts[i].taken |=
          old.ghosts[k].taken && study_sweep_equal(old.ghosts[k].sweep, pins->pdata[i]);
  }
  for (guint k = 0; k < old.count; k++)
    app_sweep_ghosts_offer(self, old.ghosts[k].result);
  app_sweep_ghosts_offer(self, shown);
  clear(&old);
}

const StudySweep *
app_sweep_ghosts_take_missing(AppSweepGhosts *self)
{
  for (Ghost *ghost = self->ghosts; ghost < self->ghosts + self->count; ghost++) {
    if (ghost->result == NULL && !ghost->taken) {
      ghost->taken = TRUE;
      return ghost->sweep;
    }
  }
  return NULL;
}

void
app_sweep_ghosts_retry(AppSweepGhosts *self)
{
  for (guint i = 0; i < self->count; i++)
    self->ghosts[i].taken = FALSE;
}

GPtrArray *
app_sweep_ghosts_list(const AppSweepGhosts *self)
{
  GPtrArray *results = g_ptr_array_new();

  for (guint i = 0; i < self->count; i++)
    if (self->ghosts[i].result)
      g_ptr_array_add(results, self->ghosts[i].result);
  return results;
}
