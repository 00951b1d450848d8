#include "app/core/app-averaging.h"

/* Values that make no sense, and an Ω of 0, are soon put right, and leave the controls in place. */
static gboolean
admits(AppSession *session, gboolean sam)
{
  if (app_session_get_setup(session)->model->fast == DDE_NONE)
    return FALSE;

  const SolveProblem *problem = app_session_get_problem(session);

  return problem == NULL || problem->period == 0 ||
         (sam ? problem->not_averageable : problem->not_periodic) == NULL;
}

gboolean
app_averaging_applies(AppSession *session)
{
  return admits(session, FALSE);
}

gboolean
app_averaging_has_sam(AppSession *session)
{
  return admits(session, TRUE);
}
