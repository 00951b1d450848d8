#include "study/trajectory/study-section.h"

#include <math.h>

#include "base/base-number.h"

/* Each narrows the time of a maximum by the golden ratio. */
#define CLIMBS 40
#define STEPS_A_REPORT 1024
#define ROUNDING (4 * DBL_EPSILON)

double
study_section_frequency(const SolveProblem *problem, StudySectionKind kind)
{
  if (kind == STUDY_SECTION_SLOW)
    return study_slow_frequency(problem);
  return kind == STUDY_SECTION_FAST ? problem->omega : 0;
}

StudySectionKind
study_section_choose(const SolveProblem *problem, StudySectionKind wanted)
{
  const double slow = study_slow_frequency(problem);

  if (study_section_frequency(problem, wanted) > 0)
    return wanted;
  if (problem->omega > 0 &&
      study_stretch_periods((StudyStretch){0, problem->until}, slow) < STUDY_LEAST_PERIODS)
    return STUDY_SECTION_FAST;
  return slow > 0 ? STUDY_SECTION_SLOW : STUDY_SECTION_MAXIMA;
}

static guint
count_kept(double total)
{
  return (guint) fmin(total, STUDY_MAX_CROSSINGS);
}

/* One from each of the equal shares of @total. An even stride would show an orbit whose period
 * divides it as a single point. */
static double
pick(double total, guint index)
{
  const double first = floor(total * index / count_kept(total));
  const double next = floor(total * (index + 1) / count_kept(total));

  return first + floor(base_spread(index) * (next - first));
}

static void
add_multiples(StudySection *self, double period, StudyStretch stretch)
{
  const double first = ceil(stretch.from / period * (1 - ROUNDING));

  self->total = fmax(floor(stretch.to / period * (1 + ROUNDING)) - first + 1, 0);
  for (guint i = 0; i < count_kept(self->total); i++) {
    const double k = first + pick(self->total, i);
    const StudyCrossing crossing = {fmin(k * period, stretch.to),
                                    k > first ? (k - 1) * period : NAN};

    g_array_append_val(self->crossings, crossing);
  }
}

/* The time of the maximum in the two steps round @node. Before a reset, that is its left side. */
static double
climb(const SolveCurve *curve, gsize node)
{
  const double golden = 0.3819660112501051;
  double low = solve_curve_node_time(curve, node - 1), best = solve_curve_node_time(curve, node);
  double high = solve_curve_node_time(curve, node + 1), top = solve_curve_value(curve, 0, best);
  const double edge = high * (1 - 4 * SOLVE_EVENT_SLACK);

  for (guint k = 0; k < CLIMBS; k++) {
    const gboolean up = high - best > best - low;
    const double at = best + golden * ((up ? high : low) - best);
    const double value = solve_curve_value(curve, 0, at);

    if (value > top) {
      *(up ? &low : &high) = best;
      best = at;
      top = value;
    } else {
      *(up ? &high : &low) = at;
    }
  }
  return solve_curve_value(curve, 0, edge) > top ? edge : best;
}

static gboolean
add_maxima(StudySection *self, const SolveCurve *curve, StudyStretch stretch,
           const SolveMonitor *monitor)
{
  const gsize first = MAX(solve_curve_find_node(curve, stretch.from), 1);
  const gsize end =
      MIN(solve_curve_find_node(curve, stretch.to) + 2, solve_curve_n_nodes(curve) - 1);
  g_autoptr(GArray) tops = g_array_new(FALSE, FALSE, sizeof(gsize));

  for (gsize node = first; node < end; node++) {
    const double value = solve_curve_node_value(curve, node, 0);

    if (node % STEPS_A_REPORT == 0 && !solve_monitor_step(monitor, (double) node / (double) end))
      return FALSE;
    if (value <= solve_curve_node_value(curve, node - 1, 0) ||
        value < solve_curve_node_value(curve, node + 1, 0))
      continue;

    /* Only near the ends can a maximum lie outside the stretch. */
    const double t = node < first + 2 || node + 3 >= end ? climb(curve, node) : stretch.from;
    if (t >= stretch.from && t <= stretch.to)
      g_array_append_val(tops, node);
  }

  self->total = tops->len;
  for (guint i = 0; i < count_kept(self->total); i++) {
    const gsize k = (gsize) pick(self->total, i), *node = &g_array_index(tops, gsize, k);
    const StudyCrossing crossing = {climb(curve, *node), k > 0 ? climb(curve, node[-1]) : NAN};

    g_array_append_val(self->crossings, crossing);
  }
  return TRUE;
}

StudySection *
study_section_new(const SolveCurve *curve, StudySectionKind kind, StudyStretch stretch,
                  const SolveMonitor *monitor)
{
  g_autoptr(StudySection) self = g_new0(StudySection, 1);

  self->crossings = g_array_new(FALSE, FALSE, sizeof(StudyCrossing));
  if (kind != STUDY_SECTION_MAXIMA)
    add_multiples(self, 2 * G_PI / study_section_frequency(curve->problem, kind), stretch);
  else if (!add_maxima(self, curve, stretch, monitor ? monitor : &(SolveMonitor){0}))
    return NULL;
  return g_steal_pointer(&self);
}

void
study_section_free(StudySection *section)
{
  if (section)
    g_array_unref(section->crossings);
  g_free(section);
}
