/* The amplitude spectrum of one column over a stretch of a run: a·cos(νt + φ) reads a at ν.
 *
 * A stretch of few fast periods gives one band from 0. One of many gives a band round each of the
 * first multiples of Ω, so the cost follows the solver's steps and not the periods. */
#pragma once

#include "solve/curve/solve-harmonics.h"
#include "solve/curve/solve-options.h"
#include "study/trajectory/study-stretch.h"

#define STUDY_MAX_SIDEBAND 3

typedef enum {
  STUDY_TONE_PLAIN,
  STUDY_TONE_PEAK,   /* the top of a line, wherever that is */
  STUDY_TONE_FORCED, /* exactly at harmonic·Ω + sideband·ω, whether there is a line or not */
} StudyToneKind;

typedef struct {
  double offset; /* the angular frequency, less the centre of the band */
  double amplitude;
  StudyToneKind kind;
  gint16 harmonic, sideband;
} StudyTone;

typedef struct {
  double centre;
  double reach;  /* to either side; for the first band, upwards only */
  double noise;  /* amplitudes below this mean nothing */
  GArray *tones; /* of StudyTone, ascending, and close enough to be joined by lines */
} StudyBand;

typedef struct {
  StudyStretch stretch;
  double fast, slow;   /* Ω and ω where the stretch is long enough to resolve them, or else 0 */
  double lobe;         /* a line is this wide to either side, */
  double leak;         /* and beyond that it leaks less than this share of its amplitude */
  double mean;         /* which is taken out */
  gboolean blurred;    /* the strongest motion is too slow for the stretch to hold its line */
  gboolean partial;    /* a noticeable share of the motion lies outside the bands */
  double undefined_at; /* a time at which the column has no value, and there is no band; or NaN */
  guint n_bands;
  StudyBand bands[SOLVE_HARMONICS];
} StudySpectrum;

/* For an oscillatory @curve, and a @stretch of it that is not empty. NULL only when cancelled.
 * @monitor may be NULL. */
StudySpectrum *study_spectrum_new(const SolveCurve *curve, guint column, StudyStretch stretch,
                                  const SolveMonitor *monitor);
void study_spectrum_free(StudySpectrum *spectrum);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(StudySpectrum, study_spectrum_free)

/* The tones of a band between two offsets. */
typedef struct {
  const StudyTone *tones;
  gsize count;
} StudyTones;

StudyTones study_band_between(const StudyBand *band, double from, double to);
