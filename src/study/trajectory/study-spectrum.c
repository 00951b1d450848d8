#include "study/trajectory/study-spectrum.h"

#include <math.h>

#include "base/base-number.h"
#include "study/trajectory/study-sampler.h"

/* The reach of all bands together, times the length of the stretch. */
#define LEAST_REACH 1500.0
#define LEAST_COSTLY_REACH 300.0
#define MOST_REACH 5e5
/* The same for each short step, each step that holds many periods, and each event. */
#define STEP_REACH 1.5
#define WINDOW_REACH 16.0
#define EVENT_REACH 128.0
/* Harmonics are slow only in steps that hold many periods, and few periods are cheap anyway. */
#define PERIODS_A_WINDOW 8
#define FEW_PERIODS 200
/* Half the width of a line, in units of 2π/length. A wider one leaks less. */
#define NARROW_LOBE 4.0
#define WIDE_LOBE 6.0
/* A line nearer to 0 than this share of its width runs into its own mirror image. */
#define BLURRED 0.6
/* Against the size of the values: the solver's own ripple, and rounding. */
#define SOLVER_NOISE 1e-9
#define ROUNDING 1e-14
#define FFT_NOISE 1e-7
/* The share of the energy that may lie outside the bands. */
#define MOST_MISSED 0.02

static double
most_reach(const StudySampling *sampling)
{
  const double most = MOST_REACH / (sampling->stretch.to - sampling->stretch.from);

  /* Bands meet half way, and each has two sides. */
  return sampling->n_bands == 1
             ? most
             : fmin(most / sampling->n_bands, sampling->curve->problem->omega / 2);
}

static StudySampling
plan(const SolveCurve *curve, guint column, const StudySpectrum *spectrum, double taper)
{
  const StudyStretch stretch = spectrum->stretch;
  const double length = stretch.to - stretch.from, omega = curve->problem->omega;
  const double steps = (double) study_count_steps(curve, stretch);
  const gboolean direct = curve->method == SOLVE_METHOD_DIRECT;
  const double events = (double) curve->n_events * length / curve->end;
  const double wide = (SOLVE_HARMONICS - 0.5) * omega;
  StudySampling sampling = {curve, column, stretch, taper, .n_bands = 1};

  sampling.envelopes = !direct && study_stretch_periods(stretch, omega) >
                                      fmax(FEW_PERIODS, PERIODS_A_WINDOW * steps);
  if (sampling.envelopes || wide * length > MOST_REACH)
    sampling.n_bands = SOLVE_HARMONICS;

  const double own = steps * (direct ? STEP_REACH : WINDOW_REACH) + events * EVENT_REACH;
  const double forced =
      (sampling.n_bands == 1 ? wide : 0) + 2 * STUDY_MAX_SIDEBAND * spectrum->slow;
  /* An output's harmonics take dozens of values at each time. */
  const double least =
      sampling.envelopes && column >= curve->problem->dimension ? LEAST_COSTLY_REACH : LEAST_REACH;
  sampling.reach = fmin(fmax(fmax(own, least) / length, forced), most_reach(&sampling));
  return sampling;
}

static void
add_tone(StudyBand *band, double offset, double amplitude, StudyToneKind kind)
{
  g_array_append_vals(band->tones, &(StudyTone){offset, amplitude, .kind = kind}, 1);
}

static void
add_forced(const StudySpectrum *spectrum, StudyBand *band, const StudyTransform *transform,
           double scale)
{
  const int harmonics = spectrum->fast > 0 ? SOLVE_HARMONICS : 1;
  const int sidebands = spectrum->slow > 0 ? STUDY_MAX_SIDEBAND : 0;

  for (int k = 0; k < harmonics; k++) {
    for (int m = -sidebands; m <= sidebands; m++) {
      const double offset = (k * spectrum->fast - band->centre) + m * spectrum->slow;

      /* Where ω is not far below Ω, only the nearest sidebands have a name of their own. */
      if (fabs(offset) > band->reach || band->centre + offset <= 0 ||
          (spectrum->fast > 0 && k + ABS(m) > 1 && ABS(m) * spectrum->slow >= spectrum->fast / 2))
        continue;

      const StudyTone tone = {offset,
                              scale * study_transform_size(transform, offset / transform->step),
                              STUDY_TONE_FORCED, (gint16) k, (gint16) m};
      g_array_append_val(band->tones, tone);
    }
  }
}

/* Of the first @count tones, which are evenly spaced. The top of a line is nearly a Gaussian. */
static void
add_peaks(StudyBand *band, guint count, const StudyTransform *transform, double scale, double least)
{
  const guint known = band->tones->len;

  for (guint i = 1; i + 1 < count; i++) {
    const StudyTone *tones = &g_array_index(band->tones, StudyTone, 0), *top = tones + i;

    if (top->amplitude <= least || top->amplitude <= top[-1].amplitude ||
        top->amplitude < top[1].amplitude)
      continue;

    const double before = log(top[-1].amplitude / top->amplitude);
    const double after = log(top[1].amplitude / top->amplitude);
    const double shift = 0.5 * (before - after) / (before + after);
    const double offset = top->offset + (isfinite(shift) ? shift : 0) * transform->step;
    gboolean forced = FALSE;

    for (guint j = count; j < known; j++)
      forced |= fabs(tones[j].offset - offset) < transform->step;
    if (!forced)
      add_tone(band, offset, scale * study_transform_size(transform, offset / transform->step),
               STUDY_TONE_PEAK);
  }
}

/* Gives the energy that the band holds. */
static double
add_band(StudySpectrum *spectrum, const StudySampling *sampling, const StudySamples *samples)
{
  const guint k = spectrum->n_bands++;
  g_auto(StudyTransform) transform = study_transform_new(&samples->grid, k);
  StudyBand *band = &spectrum->bands[k];
  const double scale = 2 / samples->area;
  double largest = 0, place = 0, energy = 0;

  *band = (StudyBand){k * sampling->curve->problem->omega, transform.last * transform.step,
                      .tones = g_array_new(FALSE, FALSE, sizeof(StudyTone))};
  for (gssize m = k == 0 ? 0 : -transform.last; m <= transform.last; m++) {
    const double size = study_transform_size(&transform, (double) m);

    add_tone(band, m * transform.step, scale * size, STUDY_TONE_PLAIN);
    place = scale * size > largest ? m * transform.step : place;
    largest = fmax(largest, scale * size);
    energy += size * size * transform.step / G_PI;
  }
  band->noise = fmax(FFT_NOISE * largest,
                     (sampling->envelopes && k > 0 ? ROUNDING : SOLVER_NOISE) * samples->size);
  if (k == 0)
    spectrum->blurred = largest > 100 * band->noise && place < BLURRED * spectrum->lobe;

  const guint count = band->tones->len;
  add_forced(spectrum, band, &transform, scale);
  add_peaks(band, count, &transform, scale, fmax(band->noise, spectrum->leak * largest));
  g_array_sort(band->tones, base_compare_doubles);
  return energy;
}

static void
drop_bands(StudySpectrum *spectrum)
{
  while (spectrum->n_bands > 0)
    g_array_unref(spectrum->bands[--spectrum->n_bands].tones);
}

/* Gives whether the bands miss something that a wider reach could catch. */
static gboolean
fill(StudySpectrum *spectrum, const StudySampling *sampling, const SolveMonitor *monitor)
{
  StudySamples samples = study_sample(sampling, monitor);
  const double noise = 100 * SOLVER_NOISE * samples.size;
  double energy = 0;

  drop_bands(spectrum);
  spectrum->mean = samples.mean;
  spectrum->undefined_at = samples.undefined_at;
  while (isnan(samples.undefined_at) && spectrum->n_bands < sampling->n_bands &&
         solve_monitor_step(monitor, 1))
    energy += add_band(spectrum, sampling, &samples);
  /* By Parseval's theorem. */
  const double total = samples.energy + samples.beyond;
  spectrum->partial = spectrum->n_bands > 0 && energy < (1 - MOST_MISSED) * total &&
                      total > noise * noise * samples.area;
  study_grid_clear(&samples.grid);
  return spectrum->partial && samples.energy - energy > MOST_MISSED * total;
}

static double
if_resolved(StudyStretch stretch, double frequency)
{
  return study_stretch_periods(stretch, frequency) >= STUDY_LEAST_PERIODS ? frequency : 0;
}

StudySpectrum *
study_spectrum_new(const SolveCurve *curve, guint column, StudyStretch stretch,
                   const SolveMonitor *monitor)
{
  static const SolveMonitor unwatched;
  g_autoptr(StudySpectrum) self = g_new0(StudySpectrum, 1);

  self->stretch = stretch;
  self->fast = if_resolved(stretch, curve->problem->omega);
  self->slow = if_resolved(stretch, study_slow_frequency(curve->problem));

  /* Lines as wide as may be while the sidebands stay apart. */
  const double periods = study_stretch_periods(stretch, self->slow);
  const double lobe = CLAMP(periods / 2, NARROW_LOBE, WIDE_LOBE);
  const double taper = G_PI * sqrt(lobe * lobe - 1);
  StudySampling sampling = plan(curve, column, self, taper);

  self->lobe = lobe * 2 * G_PI / (stretch.to - stretch.from);
  self->leak = 16 * exp(-taper);
  monitor = monitor ? monitor : &unwatched;
  while (fill(self, &sampling, monitor) && sampling.reach < most_reach(&sampling))
    sampling.reach = fmin(4 * sampling.reach, most_reach(&sampling));
  return solve_monitor_step(monitor, 1) ? g_steal_pointer(&self) : NULL;
}

void
study_spectrum_free(StudySpectrum *spectrum)
{
  if (spectrum)
    drop_bands(spectrum);
  g_free(spectrum);
}

static gsize
count_below(const GArray *tones, double offset)
{
  gsize low = 0, high = tones->len;

  while (low < high) {
    const gsize middle = low + (high - low) / 2;

    if (g_array_index(tones, StudyTone, middle).offset < offset)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

StudyTones
study_band_between(const StudyBand *band, double from, double to)
{
  const gsize first = count_below(band->tones, from);
  const gsize end = count_below(band->tones, nextafter(to, INFINITY));

  return (StudyTones){&g_array_index(band->tones, StudyTone, first), end > first ? end - first : 0};
}
