/* Holds every point to the tolerance. In its lane a point takes ever shorter steps until two runs
 * agree. Where fixed steps cannot settle it, or averaging pays, it goes to `auto` on its own.
 * Each choice depends on the point alone, and so does its value. */
#include <math.h>
#include <string.h>

#include "study/sweep/study-sweep-private.h"

/* Beyond these, a run is no longer worth a lane. */
#define MAX_CALLS 4e7
#define MAX_BYTES (32.0 * 1024 * 1024)
/* Counts of steps are rounded, and a run checks the last only if its steps are this much shorter.
 */
#define SHORTER 0.8
/* The order of RK4. A run is taken to gain on the last as if it were one less, and up to a limit.
 */
#define ORDER 4
#define MAX_GAIN 4
#define MAX_LEAP 3
/* The levels without a fall in the error, after which refining is in vain. */
#define PATIENCE 4
/* Steps that are too long blow up by themselves, at a time that moves with them. The time of a true
 * blow-up stays within this share, and `auto` then has the last word, as it does after so many
 * that take more than AT_ONCE steps. */
#define SAME_LIFE 0.05
#define MAX_FAILURES 4
#define AT_ONCE 16

typedef enum {
  STAGE_LANE,
  STAGE_SINGLE,
  STAGE_DONE,
} Stage;

typedef struct {
  Stage stage;
  guint level; /* of the next run */
  guint last_level;
  double last_h;     /* 0 before the first run */
  double last_error; /* in tolerances, or infinity */
  guint failures;
  double least; /* the error to beat */
  guint gained; /* the level of the coarser run that had it */
} Climber;

typedef struct {
  const StudyScheme *scheme;
  StudyVotes *votes;
} Single;

typedef struct {
  const SolveMonitor *monitor;
  guint passes;
} Progress;

/* Each pass takes a share of what is left of the bar. */
static void
report_progress(double fraction, gpointer data)
{
  const Progress *progress = data;
  solve_monitor_step(progress->monitor, 1 - pow(0.7, progress->passes) * (1 - 0.3 * fraction));
}

static SolveSteps
next_steps(const StudyScheme *scheme, const SolveMember *member, Climber *climber)
{
  for (;; climber->level++) {
    const SolveSteps steps =
        solve_family_steps(scheme->family, member, &scheme->grain, climber->level);

    if (!(steps.calls <= MAX_CALLS && steps.bytes <= MAX_BYTES))
      climber->stage = STAGE_SINGLE;
    if (climber->stage == STAGE_SINGLE || climber->last_h == 0 ||
        steps.h <= SHORTER * climber->last_h)
      return steps;
  }
}

/* Decides what follows a run that reached its end, as the last one did. Its steps were @shorter
 * times shorter. */
static void
judge(const StudyComparison *comparison, double shorter, gboolean patient, Climber *climber,
      StudyVerdict *verdict)
{
  const guint coarse = climber->last_level, fine = climber->level;

  const double gain = CLAMP(pow(shorter, ORDER - 1) - 1, 1, MAX_GAIN);
  /* What the pair before leads one to expect. */
  const double expected = climber->last_error / pow(shorter, ORDER);
  verdict->error = fmax(comparison->error / gain, fmin(comparison->doubt / gain, expected));
  climber->last_error = comparison->error / gain;
  if (!comparison->resolved || isinf(climber->least))
    verdict->level = coarse;
  if (!comparison->resolved || comparison->error < climber->least / 4) {
    climber->least = comparison->resolved ? comparison->error : INFINITY;
    climber->gained = coarse;
  }

  const gboolean in_vain = (comparison->resolved && comparison->parted && !patient) ||
                           coarse >= climber->gained + PATIENCE;
  if (verdict->error <= 1)
    climber->stage = STAGE_DONE;
  else if (!comparison->pending && in_vain)
    climber->stage = comparison->parted ? STAGE_DONE : STAGE_SINGLE;

  /* The level that should pass as the coarser of a pair. */
  const double wanted = coarse + ceil(log(comparison->error / 2) / (ORDER * log(SOLVE_LEVEL)));
  climber->level = (guint) CLAMP(wanted, fine + 1, fine + MAX_LEAP);
}

static void
take_record(const StudyScheme *scheme, const SolveMember *member, gboolean patient, double h,
            double *last, double *record, Climber *climber, StudyVerdict *verdict)
{
  const double until = study_measure_until(scheme->sweep, member);
  const guint level = climber->level;

  if (*record < until) {
    const gboolean again =
        climber->last_h > 0 && *last < until && fabs(*last - *record) <= SAME_LIFE * *record;

    if (again || (*record > AT_ONCE * h && ++climber->failures == MAX_FAILURES))
      climber->stage = STAGE_SINGLE;
    climber->level += MAX_LEAP;
    climber->last_error = INFINITY;
  } else if (climber->last_h > 0 && *last >= until) {
    const StudyComparison comparison =
        study_compare_records(scheme, member, last, record, &verdict->votes);
    judge(&comparison, climber->last_h / h, patient, climber, verdict);
  }
  climber->last_level = level;
  climber->last_h = h;
  memcpy(last, record, solve_family_record_size(scheme->family) * sizeof(double));
}

/* Runs those at the lowest level, so that the others may be joined. FALSE when none is left. */
static gboolean
take_pass(const StudyScheme *scheme, const SolveMember *members, gsize count, gboolean patient,
          const SolveMonitor *monitor, Climber *climbers, double *records, StudyVerdict *verdicts)
{
  const gsize size = solve_family_record_size(scheme->family);
  g_autofree double *fresh = g_new0(double, count *size);
  SolveMember chosen[STUDY_MAX_BATCH];
  SolveSteps steps[STUDY_MAX_BATCH];
  guint index[STUDY_MAX_BATCH], n = 0, lowest = G_MAXUINT;

  for (guint i = 0; i < count; i++) {
    if (climbers[i].stage != STAGE_LANE)
      continue;

    const SolveSteps own = next_steps(scheme, &members[i], &climbers[i]);
    if (climbers[i].stage != STAGE_LANE || climbers[i].level > lowest)
      continue;
    n = climbers[i].level < lowest ? 0 : n;
    lowest = climbers[i].level;
    chosen[n] = members[i];
    steps[n] = own;
    index[n++] = i;
  }

  study_lanes_run(scheme, chosen, steps, n, monitor, fresh);
  for (guint k = 0; k < n; k++) {
    const guint i = index[k];

    take_record(scheme, &members[i], patient, steps[k].h, records + i * size, fresh + k * size,
                &climbers[i], &verdicts[i]);
  }
  return n > 0 && !g_cancellable_is_cancelled(monitor->cancellable);
}

static double
distance(const SolveMember *member, double *coarse, double *fine, gconstpointer data)
{
  const Single *single = data;

  return study_compare_records(single->scheme, member, coarse, fine, single->votes).error *
         single->scheme->sweep->tol;
}

static void
run_single(const StudyScheme *scheme, const SolveMember *member, const SolveMonitor *monitor,
           double *record, StudyVerdict *verdict)
{
  const double until = study_measure_until(scheme->sweep, member);
  StudyBaton *baton = scheme->baton;
  const SolveDemand demand = {scheme->sweep->tol, distance, &(Single){scheme, &verdict->votes},
                              baton ? baton->trail : NULL,
                              baton ? study_forcing_handover(baton->forcing, member, until) : 0};
  g_autoptr(SolveCurve) curve =
      solve_family_run_single(scheme->family, member, &demand, scheme->nudge, monitor, record);

  if (curve == NULL)
    return;
  verdict->method = curve->method;
  verdict->error = curve->error_estimate / demand.tol;
  if (baton && *record >= until) {
    g_clear_pointer(&baton->curve, solve_curve_unref);
    baton->curve = g_steal_pointer(&curve);
    baton->handover = demand.handover;
  }
}

void
study_ladder_climb(const StudyScheme *scheme, const SolveMember *members, gsize count,
                   gboolean patient, const SolveMonitor *monitor, double *records,
                   StudyVerdict *verdicts)
{
  Progress progress = {monitor, 0};
  const SolveMonitor staged = {monitor->cancellable, report_progress, &progress};
  Climber climbers[STUDY_MAX_BATCH];

  for (gsize i = 0; i < count; i++) {
    const gboolean single =
        scheme->baton || solve_family_prefers_single(scheme->family, &members[i], &scheme->grain);

    climbers[i] = (Climber){single ? STAGE_SINGLE : STAGE_LANE, verdicts[i].level,
                            .last_error = INFINITY, .least = INFINITY};
    verdicts[i].method = SOLVE_METHOD_DIRECT;
    verdicts[i].error = INFINITY;
    /* On a chaotic attractor all runs part, and each longer one must not be voted on anew. */
    verdicts[i].votes = (StudyVotes){.proven = verdicts[i].votes.proven && !verdicts[i].votes.torn};
  }
  while (take_pass(scheme, members, count, patient, &staged, climbers, records, verdicts))
    progress.passes++;

  for (gsize i = 0; i < count; i++) {
    if (climbers[i].stage != STAGE_SINGLE)
      continue;
    run_single(scheme, &members[i], count > 1 ? &staged : monitor,
               records + i * solve_family_record_size(scheme->family), &verdicts[i]);
    progress.passes++;
  }
}
