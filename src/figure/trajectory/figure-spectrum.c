/* Amplitude against frequency: a row of panels for each variable, and a column for each band. */
#include "figure/trajectory/figure-bands.h"

#include <glib/gi18n.h>
#include <math.h>

/* In pixels: the least width of a column, how near the pointer is to a line that it reads, and
 * the least room from a harmonic to its sidebands for them to be marked, and named in full. */
#define LEAST_COLUMN 270.0
#define REACH 8.0
#define SIDEBAND_ROOM 5.0
#define NAME_ROOM 64.0
#define MOST_COLUMNS 4
/* The least amplitude on an axis, against the largest. */
#define DEEPEST 1e-6
#define SHALLOWEST 1e-2

typedef struct {
  FigureScene *scene;
  FigureBands bands;
} SpectrumView;

/* NULL where there is none. */
static const StudySpectrum *
get_spectrum(const FigureScene *scene, guint run, guint row)
{
  return g_ptr_array_index(scene->results, run * scene->trajectory.n_variables + row);
}

char *
figure_spectrum_caveat(const FigureScene *scene)
{
  g_autofree char *shortfall = figure_trajectory_shortfall(&scene->trajectory, scene->run);
  gboolean partial = FALSE, blurred = FALSE;

  for (guint row = 0; row < scene->trajectory.n_variables; row++) {
    const StudySpectrum *spectrum = get_spectrum(scene, 0, row);

    if (spectrum && spectrum->n_bands == 0)
      /* Translators: %s is an output of the model. */
      return g_strdup_printf(_("%s has no value at t = %.6g, and so no spectrum."),
                             scene->model->variables[scene->trajectory.variables[row]].label,
                             spectrum->undefined_at);
    partial |= spectrum && spectrum->partial;
    blurred |= spectrum && spectrum->blurred;
  }
  if (partial)
    return g_strdup(_("Some of the motion lies at other frequencies than these. The spectrum of a "
                      "shorter time reaches further."));
  return blurred && !shortfall
             ? g_strdup(_("The slowest motion is too slow for these times to resolve."))
             : NULL;
}

gboolean
figure_analyse_spectrum(FigureScene *scene, const SolveMonitor *monitor)
{
  g_ptr_array_set_free_func(scene->results, (GDestroyNotify) study_spectrum_free);
  for (guint run = 0; run <= scene->ghosts->len; run++) {
    const SolveCurve *curve = figure_solution(scene, run);

    for (guint row = 0; row < scene->trajectory.n_variables; row++) {
      const int column = figure_match_column(scene, curve, scene->trajectory.variables[row]);
      const StudyStretch stretch =
          column >= 0 ? figure_steady_stretch(&scene->trajectory, curve) : (StudyStretch){0, 0};

      g_ptr_array_add(scene->results, figure_stretch_is_empty(stretch)
                                          ? NULL
                                          : study_spectrum_new(curve, column, stretch, monitor));
    }
  }
  return solve_monitor_step(monitor, 1);
}

/* What to add to an offset in @band to place it on the axis of a @harmonic of the run's own Ω. */
static double
get_shift(const FigureScene *scene, guint run, const StudyBand *band, guint harmonic)
{
  return band->centre - harmonic * figure_solution(scene, run)->problem->omega;
}

static PlotPen
get_pen(guint run)
{
  PlotPen pen = {.ink = PLOT_INK_BLUE, .width = 1.2, .fill = 0.14};

  return run == 0 ? pen : figure_ghost_pen(run - 1, STUDY_CURVE_AVERAGED);
}

static PlotPen
mark_pen(void)
{
  return (PlotPen){.ink = PLOT_INK_VERMILION, .size = 6};
}

/* Widens @range by the largest amplitude in view, and by the least that means something. */
static void
fit_spectrum(const FigureScene *scene, guint run, guint row, guint harmonic, PlotRange x,
             PlotRange *range)
{
  const StudySpectrum *spectrum = get_spectrum(scene, run, row);

  for (guint k = 0; spectrum && k < spectrum->n_bands; k++) {
    const StudyBand *band = &spectrum->bands[k];
    const double shift = get_shift(scene, run, band, harmonic);
    const StudyTones shown = study_band_between(band, x.min - shift, x.max - shift);
    double top = 0, bottom = INFINITY;

    for (gsize i = 0; i < shown.count; i++) {
      top = fmax(top, shown.tones[i].amplitude);
      /* The amplitude at 0 is that of the mean, which is taken out. */
      if (band->centre + shown.tones[i].offset > spectrum->lobe)
        bottom = fmin(bottom, shown.tones[i].amplitude);
    }
    if (top <= band->noise)
      continue;

    const double least = fmax(fmax(top * fmax(spectrum->leak, DEEPEST), band->noise),
                              fmin(bottom / 2, top * SHALLOWEST));
    plot_range_add(range, least);
    plot_range_add(range, fmax(2 * top, least / SHALLOWEST));
  }
}

/* Of the tones that share a pixel, the largest is drawn. */
static void
add_band(PlotPanel *panel, const StudyBand *band, double shift, guint run)
{
  const PlotRange x = plot_panel_x_range(panel);
  const double bottom = plot_panel_y_range(panel).min / 10;
  const double pixel = (x.max - x.min) / plot_panel_rect(panel).width /
                       fmax(plot_canvas(plot_panel_plot(panel))->scale, 1);
  const double margin = 2 * g_array_index(band->tones, StudyTone, 2).offset -
                        2 * g_array_index(band->tones, StudyTone, 0).offset;
  const StudyTones shown = study_band_between(band, x.min - shift - margin, x.max - shift + margin);
  const PlotPen pen = get_pen(run);
  g_autoptr(GArray) kept = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
  double column = NAN;

  for (gsize i = 0; i < shown.count; i++) {
    const PlotPoint point = {shown.tones[i].offset + shift, fmax(shown.tones[i].amplitude, bottom)};

    if (floor(point.x / pixel) != column)
      g_array_append_val(kept, point);
    else if (point.y > g_array_index(kept, PlotPoint, kept->len - 1).y)
      g_array_index(kept, PlotPoint, kept->len - 1) = point;
    column = floor(point.x / pixel);
  }

  const gsize count = kept->len;
  if (run > 0 || count == 0) {
    plot_add_line(panel, &pen, (const PlotPoint *) kept->data, count);
    return;
  }

  g_autofree double *edges = g_new(double, 3 * count);
  for (gsize i = 0; i < count; i++) {
    edges[i] = g_array_index(kept, PlotPoint, i).x;
    edges[count + i] = bottom;
    edges[2 * count + i] = g_array_index(kept, PlotPoint, i).y;
  }
  plot_add_band(panel, &pen, edges, edges + count, edges + 2 * count, count);
}

/* Whether those round @tone are marked, on the axis of a @harmonic with @room pixels for ω. */
static gboolean
has_sidebands(const StudyTone *tone, guint harmonic, double room)
{
  return room >= SIDEBAND_ROOM && (tone->harmonic == 1 || harmonic > 0);
}

/* Whether @tone gets a rule and a dot, likewise. */
static gboolean
is_marked(const StudyTone *tone, guint harmonic, double room)
{
  if (tone->kind != STUDY_TONE_FORCED || ABS(tone->sideband) > 1)
    return FALSE;
  return tone->sideband == 0 || tone->harmonic == 0 || has_sidebands(tone, harmonic, room);
}

/* Sidebands that are @close to their harmonic share its label. */
static void
add_rule(PlotPanel *panel, double x, guint row, const StudyTone *tone, gboolean close)
{
  const gboolean labelled = row == 0 && !(close && tone->sideband != 0);
  g_autofree char *name = figure_tone_name(tone->harmonic, tone->sideband, TRUE);
  g_autofree char *shared = g_strdup_printf("%s, %s<m> ± <v>ω</v></m>", name, name);

  plot_add_vertical_rule(panel, &(PlotPen){.ink = PLOT_INK_MUTED, .dash = PLOT_DASH_DOTTED}, x,
                         labelled ? (close ? shared : name) : NULL, labelled ? name : NULL);
}

/* Rules before the layout, as their labels take room, and @dots over the curves after it. */
static void
add_marks(const SpectrumView *view, PlotPanel *panel, guint row, guint harmonic, gboolean dots)
{
  const StudySpectrum *spectrum = get_spectrum(view->scene, 0, row);
  const PlotRange x = plot_panel_x_range(panel);
  const double scale = figure_panel_width(plot_panel_plot(panel)) / view->bands.count /
                       (x.max - x.min) / plot_canvas(plot_panel_plot(panel))->style.type_scale;
  const double slow = study_slow_frequency(view->scene->problem);

  /* Where ω has no line yet, its place shows why. */
  if (!dots && spectrum && harmonic == 0 && spectrum->slow != slow)
    add_rule(panel, slow, row, &(StudyTone){.sideband = 1}, FALSE);
  for (guint k = 0; spectrum && k < spectrum->n_bands; k++) {
    const StudyBand *band = &spectrum->bands[k];
    const double shift = get_shift(view->scene, 0, band, harmonic);
    const double room = scale * spectrum->slow;

    for (guint i = 0; i < band->tones->len; i++) {
      const StudyTone *tone = &g_array_index(band->tones, StudyTone, i);
      if (!is_marked(tone, harmonic, room))
        continue;

      const PlotPoint at = {tone->offset + shift, tone->amplitude};
      const gboolean close =
          tone->harmonic > 0 && room < NAME_ROOM && has_sidebands(tone, harmonic, room);
      const PlotPen dot = mark_pen();

      if (!dots)
        add_rule(panel, at.x, row, tone, close);
      else if (at.y > band->noise)
        plot_add_markers(panel, &dot, &at, 1);
    }
  }
}

static char *
frequency_label(guint harmonic)
{
  g_autofree char *centre = figure_tone_name((int) harmonic, 0, TRUE);

  /* Translators: the label of an axis; %s is a multiple of Ω. */
  return harmonic > 0 ? g_strdup_printf(_("offset from %s"), centre)
                      : g_strdup(_("angular frequency"));
}

static guint
count_runs(const FigureScene *scene, const Plot *plot)
{
  return 1 + (plot_is_hidden(plot, FIGURE_KEY_GHOSTS) ? 0 : scene->ghosts->len);
}

static PlotPanel *
add_panel(const SpectrumView *view, Plot *plot, PlotAxis *x, guint row, guint column)
{
  const FigureScene *scene = view->scene;
  const DdeVariable *variable = &scene->model->variables[scene->trajectory.variables[row]];
  const guint harmonic = view->bands.bands[column].harmonic;
  g_autofree char *key = g_strdup_printf("amplitude.%u.%s", harmonic, variable->name);
  g_autofree char *quantity = g_strconcat("amplitude.", variable->name, NULL);
  g_autofree char *name = plot_markup_name(variable->label);
  /* Translators: the label of an axis; %s is a variable. */
  g_autofree char *label = column == 0 ? g_strdup_printf(_("amplitude of %s"), name) : NULL;
  PlotRange range = plot_range_empty();

  for (guint run = 0; run < count_runs(scene, plot); run++)
    fit_spectrum(scene, run, row, harmonic, plot_axis_range(x), &range);

  PlotAxis *y = plot_add_axis(plot, &(PlotAxisSpec){.key = key,
                                                    .label = label,
                                                    .log = TRUE,
                                                    .range = range,
                                                    .follows = TRUE,
                                                    .name = quantity});
  PlotPanel *panel = plot_add_panel(plot, row, column, x, y);
  const StudySpectrum *own = get_spectrum(scene, 0, row);

  if (own && range.min > range.max)
    plot_panel_set_message(panel,
                           own->n_bands > 0 ? _("Nothing above the noise") : _("No spectrum"));
  plot_panel_set_weight(panel, column == 0 ? 1.25 : 1, 1);
  add_marks(view, panel, row, harmonic, FALSE);
  return panel;
}

static void
add_curves(const SpectrumView *view, PlotPanel *panel, guint row, guint harmonic)
{
  for (guint run = count_runs(view->scene, plot_panel_plot(panel)); run-- > 0;) {
    const StudySpectrum *spectrum = get_spectrum(view->scene, run, row);

    for (guint k = 0; spectrum && k < spectrum->n_bands; k++)
      add_band(panel, &spectrum->bands[k],
               get_shift(view->scene, run, &spectrum->bands[k], harmonic), run);
  }
  add_marks(view, panel, row, harmonic, TRUE);
}

/* The highest line near @offset, or else the nearest tone. NULL outside the band. */
static const StudyTone *
find_tone(const StudyBand *band, double offset, double reach)
{
  const StudyTones near = study_band_between(band, offset - reach, offset + reach);
  const StudyTones after = study_band_between(band, offset, INFINITY);
  const StudyTone *best = NULL;

  for (const StudyTone *tone = near.tones; tone < near.tones + near.count; tone++)
    if (tone->kind != STUDY_TONE_PLAIN && (!best || tone->amplitude > best->amplitude))
      best = tone;
  if (best || after.count == 0 || after.count == band->tones->len)
    return best;
  return after.tones - (offset - after.tones[-1].offset < after.tones->offset - offset);
}

static void
read_tone(const PlotPanel *panel, PlotReadout *readout, guint run, guint harmonic,
          const StudyTone *tone, double shift)
{
  const PlotPoint at = {tone->offset + shift, tone->amplitude};
  const PlotPen pen = get_pen(run);
  g_autofree char *amplitude = plot_markup_number(at.y, 5);

  if (run == 0) {
    g_autofree char *label = frequency_label(harmonic);
    g_autofree char *frequency = plot_markup_reading(at.x, plot_panel_x_range(panel));
    g_autofree char *name = figure_tone_name(tone->harmonic, tone->sideband, TRUE);

    if (tone->kind == STUDY_TONE_FORCED)
      plot_readout_add(readout, NULL, _("Line"), name);
    plot_readout_add(readout, NULL, label, frequency);
  }
  plot_readout_add(readout, &pen, run == 0 ? _("Amplitude") : _("Pinned"), amplitude);
  plot_readout_mark(readout, &pen, at);
}

static void
probe(const PlotPanel *panel, PlotPoint at, PlotReadout *readout, gconstpointer data)
{
  const SpectrumView *view = data;
  const guint row = plot_panel_index(panel) / view->bands.count;
  const guint harmonic = view->bands.bands[plot_panel_index(panel) % view->bands.count].harmonic;
  const PlotRange x = plot_panel_x_range(panel);
  const double reach = REACH * (x.max - x.min) / plot_panel_rect(panel).width;

  for (guint run = 0; run < count_runs(view->scene, plot_panel_plot(panel)); run++) {
    const StudySpectrum *spectrum = get_spectrum(view->scene, run, row);
    const StudyTone *tone = NULL;

    for (guint k = 0; spectrum && !tone && k < spectrum->n_bands; k++) {
      const double shift = get_shift(view->scene, run, &spectrum->bands[k], harmonic);

      tone = find_tone(&spectrum->bands[k], at.x - shift, reach);
      if (tone)
        read_tone(panel, readout, run, harmonic, tone, shift);
    }
  }
}

static void
view_free(gpointer data)
{
  figure_scene_unref(((SpectrumView *) data)->scene);
  g_free(data);
}

static FigureBands
choose_bands(const FigureScene *scene, const Plot *plot, guint n_rows)
{
  const PlotCanvas *canvas = plot_canvas(plot);
  const double room = canvas->width / canvas->style.type_scale / LEAST_COLUMN;
  const StudySpectrum *spectra[FIGURE_MAX_PANELS];
  guint count = 0;

  for (guint row = 0; row < n_rows; row++)
    if (get_spectrum(scene, 0, row) && get_spectrum(scene, 0, row)->n_bands > 0)
      spectra[count++] = get_spectrum(scene, 0, row);
  if (count == 0)
    return (FigureBands){.count = 1, .bands = {{.range = plot_range_empty()}}};
  return figure_bands_choose(spectra, count, scene->problem->omega,
                             (guint) CLAMP(room, 2, MOST_COLUMNS));
}

static void
add_legend(const SpectrumView *view, Plot *plot, guint n_rows)
{
  const FigureScene *scene = view->scene;
  const StudySpectrum *first = get_spectrum(scene, 0, 0);
  const char *absence = figure_absence(&scene->run->traces[STUDY_CURVE_OSCILLATORY]);
  g_autoptr(GString) omitted = g_string_new(NULL);

  plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_BAND, get_pen(0), _("Spectrum"), absence,
                                          absence != NULL});
  if (first && first->fast + first->slow > 0)
    plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_MARKER, mark_pen(),
                                            _("Frequencies of the forcing"), NULL, FALSE});
  for (guint i = 0; i < scene->ghosts->len; i++)
    figure_add_ghost_legend(scene, plot, i, PLOT_SWATCH_LINE, get_pen(i + 1));
  figure_add_panel_legend(scene, plot, n_rows);

  for (int k = 0; k < SOLVE_HARMONICS; k++)
    if (view->bands.omitted & 1u << k)
      g_string_append_printf(omitted, "%s<m>%dΩ</m>", omitted->len > 0 ? ", " : "", k);
  if (omitted->len > 0)
    /* Translators: before a list of frequencies. */
    plot_add_legend(
        plot, &(PlotLegendSpec){.label = _("Not shown"), .detail = omitted->str, .absent = TRUE});
}

void
figure_build_spectrum(const FigureScene *scene, Plot *plot)
{
  const guint n_rows = get_spectrum(scene, 0, 0) ? figure_count_panels(scene, plot) : 1;
  const SolveCurve *curve = figure_solution(scene, 0);
  SpectrumView view = {figure_scene_ref(scene), choose_bands(scene, plot, n_rows)};
  const guint n_columns = view.bands.count;
  PlotPanel *panels[FIGURE_MAX_PANELS * SOLVE_HARMONICS] = {NULL};
  PlotAxis *axes[SOLVE_HARMONICS];

  for (guint column = 0; column < n_columns; column++) {
    const FigureBand *band = &view.bands.bands[column];
    g_autofree char *key = g_strdup_printf("frequency.%u", band->harmonic);
    g_autofree char *label = frequency_label(band->harmonic);

    axes[column] = plot_add_axis(
        plot,
        &(PlotAxisSpec){.key = key, .label = label, .range = band->range, .limits = band->limits});
  }
  for (guint i = 0; i < n_rows * n_columns; i++)
    panels[i] = add_panel(&view, plot, axes[i % n_columns], i / n_columns, i % n_columns);
  add_legend(&view, plot, n_rows);
  if (curve)
    figure_add_stretch(scene, plot, panels[0], figure_steady_stretch(&scene->trajectory, curve));
  figure_note_stop(scene, panels[0], PLOT_SIDE_ABOVE_RIGHT);

  g_autofree char *summary =
      /* Translators: for a screen reader; %s is the model's title. */
      g_strdup_printf(_("%s: amplitude against angular frequency, on a logarithmic axis."),
                      scene->model->title);
  plot_set_summary(plot, summary);
  plot_set_probe(plot, probe, g_memdup2(&view, sizeof view), view_free);
  plot_lay_out(plot);
  for (guint i = 0; i < n_rows * n_columns; i++)
    add_curves(&view, panels[i], i / n_columns, view.bands.bands[i % n_columns].harmonic);
}
