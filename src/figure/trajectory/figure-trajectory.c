#include "figure/trajectory/figure-scene.h"

#include <glib/gi18n.h>

#include "study/trajectory/study-pins.h"

const FigureView figure_views[FIGURE_N_KINDS] = {
    [FIGURE_KIND_TIME] = {"time", N_("Time"), N_("Each variable against time"), .mean = TRUE,
                          .build = figure_build_time, .write_csv = figure_write_curves},
    [FIGURE_KIND_PHASE] = {"phase", N_("Phase"),
                           N_("One variable against another, or against its own past"),
                           .plane = TRUE, .stretch = TRUE, .mean = TRUE,
                           .build = figure_build_phase, .write_csv = figure_write_curves},
    [FIGURE_KIND_SECTION] = {"section", N_("Section"), N_("The state once in each period"),
                             .plane = TRUE, .stretch = TRUE, .mean = TRUE,
                             .build = figure_build_section, .write_csv = figure_write_section,
                             .analyse = figure_analyse_section,
                             .shortfall = figure_section_shortfall,
                             .caveat = figure_section_caveat},
    [FIGURE_KIND_SPECTRUM] = {"spectrum", N_("Spectrum"), N_("The amplitude at each frequency"),
                              .stretch = TRUE, .build = figure_build_spectrum,
                              .write_csv = figure_write_spectrum,
                              .analyse = figure_analyse_spectrum,
                              .shortfall = figure_spectrum_shortfall,
                              .caveat = figure_spectrum_caveat},
    [FIGURE_KIND_ERROR] = {"error", N_("Error"),
                           N_("Both errors against time, on a logarithmic axis"), .errors = TRUE,
                           .build = figure_build_error, .write_csv = figure_write_curves},
};

const char *const figure_curve_keys[] = {
    FIGURE_KEY_OSCILLATORY, FIGURE_KEY_AVERAGED,  FIGURE_KEY_SAM,
    FIGURE_KEY_STROBE,      FIGURE_KEY_SAM_ERROR, FIGURE_KEY_AVERAGING_ERROR,
    FIGURE_KEY_GHOSTS,      FIGURE_KEY_EVENTS,    NULL};

const char **
figure_view_names(void)
{
  const char **names = g_new0(const char *, FIGURE_N_KINDS + 1);

  for (FigureKind kind = 0; kind < FIGURE_N_KINDS; kind++)
    names[kind] = figure_views[kind].name;
  return names;
}

gboolean
figure_kind_from_name(const char *name, FigureKind *kind)
{
  for (FigureKind candidate = 0; candidate < FIGURE_N_KINDS; candidate++) {
    if (g_strcmp0(name, figure_views[candidate].name) == 0) {
      *kind = candidate;
      return TRUE;
    }
  }
  return FALSE;
}

static void
set_caption(const FigureScene *scene, Plot *plot)
{
  const SolveCurve *sam = figure_shown_curve(scene, plot, STUDY_CURVE_SAM);
  g_autofree char *values = figure_caption(scene->problem->setup, NULL);

  if (!sam || sam->steps == 0) {
    plot_set_caption(plot, values);
    return;
  }

  g_autofree char *step = figure_markup_assignment("H", scene->problem->tau / sam->steps);
  g_autofree char *micro = figure_markup_assignment("ν", sam->micro);
  /* Translators: the model with its parameters, then "H = 0.125" and "ν = 8". */
  g_autofree char *caption = g_strdup_printf(_("%s. SAM with %s, %s."), values, step, micro);
  plot_set_caption(plot, caption);
}

static void
build(gconstpointer data, Plot *plot)
{
  const FigureScene *scene = data;

  if (plot_canvas(plot)->caption)
    set_caption(scene, plot);
  figure_views[scene->trajectory.kind].build(scene, plot);
}

static void
write_csv(gconstpointer data, const PlotView *view, GString *csv)
{
  const FigureScene *scene = data;

  figure_views[scene->trajectory.kind].write_csv(scene, view, csv);
}

static DdeSetup *
save(gconstpointer data, const PlotView *view)
{
  const FigureScene *scene = data;
  g_autoptr(DdeSetup) setup = study_pins_clear(scene->problem->setup);

  for (guint i = 0; i < scene->ghosts->len; i++) {
    const StudyRun *ghost = g_ptr_array_index(scene->ghosts, i);
    dde_setup_replace(&setup, study_pins_add(setup, ghost->problem->setup));
  }
  return figure_trajectory_save(&scene->chosen, view, setup);
}

Figure *
figure_trajectory_analyse(const StudyRun *run, const FigureTrajectory *trajectory,
                          const StudyRun *const *ghosts, guint n_ghosts,
                          const SolveMonitor *monitor, char **caveat)
{
  static const FigureClass klass = {build, write_csv, save, (GDestroyNotify) figure_scene_unref};
  const FigureView *view = &figure_views[trajectory->kind];
  g_autoptr(FigureScene) scene = figure_scene_new(run, trajectory, ghosts, n_ghosts);

  if (view->analyse && !view->analyse(scene, monitor))
    return NULL;
  if (caveat)
    *caveat = view->caveat ? view->caveat(scene) : NULL;
  return figure_new(&klass, g_steal_pointer(&scene));
}

Figure *
figure_trajectory_new(const StudyRun *run, const FigureTrajectory *trajectory,
                      const StudyRun *const *ghosts, guint n_ghosts)
{
  return figure_trajectory_analyse(run, trajectory, ghosts, n_ghosts, &(SolveMonitor){0}, NULL);
}
