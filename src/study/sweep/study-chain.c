/* A carried sweep: each point of a chain starts from the end of the one before. */
#include <glib/gi18n.h>

#include "study/sweep/study-sweep-private.h"

/* By how many tolerances each start is moved. */
#define NUDGE 1e-6

gsize
study_sweep_n_units(const StudySweep *sweep)
{
  return sweep->carry == STUDY_CARRY_NONE
             ? sweep->n_points
             : MAX(sweep->family.count, 1) * (sweep->n_cells / sweep->axes[0].count);
}

gsize
study_sweep_unit(const StudySweep *sweep, gsize point)
{
  const gsize rows = sweep->n_cells / sweep->axes[0].count;

  return sweep->carry == STUDY_CARRY_NONE
             ? point
             : study_sweep_sheet(sweep, point / sweep->n_cells).member * rows + point % rows;
}

gboolean
study_sweep_check_shards(const StudySweep *sweep, GError **error)
{
  return sweep->carry == STUDY_CARRY_NONE || sweep->n_axes > 1 || sweep->family.count > 0 ||
         dde_refuse(error,
                    _("In a carried sweep each point waits for the one before, so %s cannot be cut "
                      "into shards. They need a second varied parameter, or a family."),
                    sweep->base->model->params[sweep->axes[0].param].label);
}

StudyBaton *
study_baton_new(const StudyScheme *scheme, const guint *points, gsize count)
{
  StudyBaton *baton = g_new0(StudyBaton, 1);
  double reach = 0;

  for (gsize i = 0; i < count; i++) {
    SolveMember member;

    study_measure_member(scheme, points[i], &member, NULL);
    reach = MAX(reach, member.longest);
  }
  baton->forcing = study_forcing_find(scheme->sweep);
  baton->trail = solve_trail_new(reach);
  return baton;
}

void
study_baton_free(StudyBaton *baton)
{
  g_clear_pointer(&baton->curve, solve_curve_unref);
  solve_trail_free(baton->trail);
  g_free(baton);
}

/* A run that has blown up leaves nothing to go on from, and what led to it is no better. */
void
study_baton_pass(StudyBaton *baton, StudyPointState state, double tol)
{
  if (state == STUDY_POINT_FAILED)
    solve_trail_empty(baton->trail);
  else if (baton->curve)
    solve_trail_append(baton->trail, baton->curve, baton->handover, NUDGE * tol);
  g_clear_pointer(&baton->curve, solve_curve_unref);
}
