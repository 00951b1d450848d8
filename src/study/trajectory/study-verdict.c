#include "study/trajectory/study-verdict.h"

#include <glib/gi18n.h>
#include <math.h>

/* An error beyond this share of a variable's range is plain to see. */
#define LARGE_ERROR 0.1
/* With so many periods in one step of SAM, Ω is not what holds it back. */
#define MANY_PERIODS 1000

/* Whether @curve comes to an end of its own, and @truth is known to go on. */
static gboolean
breaks_down(const SolveCurve *curve, const SolveCurve *truth)
{
  return curve->stop != SOLVE_STOP_DONE && curve->stop != SOLVE_STOP_LIMIT &&
         curve->end < truth->end * (truth->stop == SOLVE_STOP_DONE ? 1 : 0.9);
}

/* Whether @truth meets the end of the solution, and @curve steps over it. */
static gboolean
overshoots(const SolveCurve *curve, const SolveCurve *truth)
{
  return truth->stop != SOLVE_STOP_DONE && truth->stop < SOLVE_STOP_STALLED &&
         truth->end < curve->end * (curve->stop == SOLVE_STOP_DONE ? 1 : 0.99);
}

static const char *
explain_sam(const SolveCurve *sam, const char *theory, gboolean theorem_holds)
{
  if (theory)
    return theory;
  if (sam->steps >= sam->problem->max_steps)
    return _("H cannot be shorter than the period T, so try a larger Ω or a larger ν.");
  /* Where Theorem 1's curve is right, SAM follows it once its steps are short enough. */
  return theorem_holds || sam->problem->max_steps / sam->steps >= MANY_PERIODS
             ? _("Try a smaller H or a larger ν.")
             : _("Try a larger Ω, a smaller H or a larger ν.");
}

char *
study_judge_sam(const SolveCurve *sam, const SolveCurve *truth, const StudyGap *gap,
                const char *theory, gboolean theorem_holds)
{
  if (truth == NULL)
    return g_strdup(theory);
  if (breaks_down(sam, truth))
    /* Translators: in these, the last %s is a sentence of advice. */
    return g_strdup_printf(_("SAM breaks down at t = %.4g, although the true solution goes on. %s"),
                           sam->end, explain_sam(sam, theory, theorem_holds));
  if (overshoots(sam, truth))
    return g_strdup_printf(
        _("The true solution ends at t = %.6g, so SAM's values after that mean nothing."),
        truth->end);
  if (gap->relative > LARGE_ERROR)
    return g_strdup_printf(_("SAM is off by up to %.2g from the true stroboscopic solution, so its "
                             "values are unreliable. %s"),
                           gap->largest, explain_sam(sam, theory, theorem_holds));
  /* Where the truth is not known, the theory has the last word. */
  return truth->trusted_until < truth->end ? g_strdup(theory) : NULL;
}

char *
study_judge_theorem(const SolveCurve *theorem, const SolveCurve *truth, const StudyGap *gap)
{
  if (breaks_down(theorem, truth) && theorem->stop != SOLVE_STOP_STALLED)
    return g_strdup_printf(_("Theorem 1's curve breaks down at t = %.4g, although the true "
                             "solution goes on: Ω is too small for this forcing."),
                           theorem->end);
  if (gap->relative > LARGE_ERROR)
    return g_strdup_printf(
        _("Theorem 1's curve is off by up to %.2g from the true stroboscopic solution: Ω is too "
          "small for this forcing, or the solution is very sensitive."),
        gap->largest);
  if (overshoots(theorem, truth) && theorem->stop == SOLVE_STOP_DONE)
    return g_strdup_printf(_("The true solution ends at t = %.6g, and Theorem 1's curve does not."),
                           truth->end);
  return NULL;
}

char *
study_judge_sam4(const SolveCurve *curve, const SolveCurve *truth)
{
  g_auto(StudyGap) gap = study_gap_at_strobes(curve, truth);

  if (gap.relative <= LARGE_ERROR && !breaks_down(curve, truth) && !overshoots(curve, truth))
    return NULL;
  return g_strdup_printf(_("With N = %u and ν = %u, sam4 is far from the true solution. Raise "
                           "them, or use --method auto."),
                         curve->steps, curve->micro);
}
