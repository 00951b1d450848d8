/* The lines at the delays, and the notes on what jumps there. */
#include "figure/trajectory/figure-scene.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_RULES 4
/* Slopes are taken over this share of τ, and are then good to the second share of their scale. */
#define STEP 1e-5
#define RESOLVED 1e-8

/* Whether the slope of any variable differs on the two sides of @t. */
static gboolean
has_corner(const SolveCurve *curve, double t)
{
  const double tau = curve->problem->tau, h = STEP * tau;

  for (guint i = 0; i < curve->problem->dimension; i++) {
    double x[5];

    for (int k = 0; k < 5; k++)
      x[k] = solve_curve_value(curve, i, t + (k - 2) * h);

    const double before = (3 * x[2] - 4 * x[1] + x[0]) / (2 * h);
    const double after = (4 * x[3] - 3 * x[2] - x[4]) / (2 * h);
    const double scale = fabs(before) + fabs(after) + fabs(x[2]) / tau;
    if (!(fabs(after - before) <= RESOLVED * scale))
      return TRUE;
  }
  return FALSE;
}

/* Which derivative of X jumps at τ: the first, unless the forcing does not reach the delayed term.
 * It is then the corner at the start that comes back. 0 where neither does. */
static guint
find_jump(const FigureScene *scene)
{
  const SolveCurve *averaged = scene->run->traces[STUDY_CURVE_AVERAGED].curve;

  if (!averaged || has_corner(averaged, scene->problem->tau))
    return 1;
  return has_corner(averaged, 0) ? 2 : 0;
}

static void
add_several(const SolveProblem *problem, const PlotPen *pen, PlotPanel *panel, gboolean labelled)
{
  if (problem->n_delays > MOST_RULES) {
    plot_add_vertical_rule(panel, pen, problem->delays[0],
                           labelled ? "<m><v>τ</v><sub>min</sub></m>" : NULL, NULL);
    plot_add_vertical_rule(panel, pen, problem->delays[problem->n_delays - 1],
                           labelled ? "<m><v>τ</v><sub>max</sub></m>" : NULL, NULL);
    return;
  }
  for (guint i = 0; i < problem->n_delays; i++) {
    g_autofree char *label = g_strdup_printf("<m><v>τ</v><sub>%u</sub></m>", i + 1);

    plot_add_vertical_rule(panel, pen, problem->delays[i], labelled ? label : NULL, NULL);
  }
}

void
figure_add_delay_rules(const FigureScene *scene, Plot *plot, PlotPanel *panel, gboolean labelled)
{
  static const char *const places[] = {"<v>τ</v>", "<m>2<v>τ</v></m>"};
  const SolveProblem *problem = scene->problem;
  const PlotPen pen = {.ink = PLOT_INK_MUTED, .opacity = 0.8, .dash = PLOT_DASH_DASHED};
  /* Translators: notes on the lines at τ and 2τ, in full and then briefly. %s is τ or 2τ. Keep the
   * tags. */
  const char *const notes[2][2] = {
      {_("%s: slope of <v>X</v> jumps"), _("%s: <m><v>X</v>′</m> jumps")},
      {_("%s: second derivative jumps"), _("%s: <m><v>X</v>″</m> jumps")},
  };

  if (problem->n_delays == 0 || !plot_wants(plot, PLOT_SWITCH_NOTES, TRUE))
    return;
  if (problem->n_delays > 1) {
    add_several(problem, &pen, panel, labelled);
    return;
  }

  /* The reason for a stop needs the room. */
  const gboolean bare = !labelled || problem->not_averageable ||
                        plot_is_hidden(plot, FIGURE_KEY_JUMPS) ||
                        figure_find_stop(scene, plot) != STUDY_N_CURVES;
  const guint jump = bare ? 0 : find_jump(scene);
  for (guint i = 0; i < 2 && (i + 1) * problem->tau <= problem->until * (1 + 1e-12); i++) {
    const guint order = jump > 0 ? jump + i : 0;
    const char *const *note = notes[order == 1 ? 0 : 1];
    const gboolean noted = order == 1 || order == 2;
    g_autofree char *full = g_strdup_printf(noted ? note[0] : "%s", places[i]);
    g_autofree char *brief = g_strdup_printf(noted ? note[1] : "%s", places[i]);

    plot_add_vertical_rule(panel, &pen, (i + 1) * problem->tau, labelled ? full : NULL,
                           labelled ? brief : NULL);
  }
}
