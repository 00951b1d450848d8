#include "figure/trajectory/figure-bands.h"

#include <math.h>

/* Against the largest amplitude nearby: what an axis must hold, and what it holds as long as that
 * takes no more than so many times the room. */
#define PROMINENT 2e-2
#define NOTICEABLE 2e-3
#define LONGEST_TAIL 2.5
/* Against the strongest harmonic: one that earns a column, and one whose absence is told. */
#define FAINT 1e-7
#define STRONG 1e-2
#define MARGIN 1.3
/* In units of ω: the least and the most of a column round a harmonic, and the most of an axis on
 * which sidebands are told apart. */
#define LEAST_SIDE 3.6
#define MOST_SIDE 12
#define LEGIBLE 50
#define LEAST_LOBES 5
/* In units of Ω: one axis shows this much, and serves where the slow lines take up this much. */
#define LEAST_WHOLE 2.4
#define CROWDED 0.2

typedef struct {
  double peak;
  double extent; /* of what is noticeable, from the centre */
} Survey;

static Survey
survey(const StudySpectrum *spectrum, guint harmonic, double omega, double reach)
{
  const StudyBand *band = &spectrum->bands[MIN(harmonic, spectrum->n_bands - 1)];
  const double shift = harmonic * omega - band->centre;
  const StudyTones near = study_band_between(band, shift - reach, shift + reach);
  Survey found = {0, 0};
  double core = 0;

  for (gsize i = 0; i < near.count; i++)
    if (near.tones[i].amplitude > fmax(found.peak, 10 * band->noise))
      found.peak = near.tones[i].amplitude;
  for (gsize i = 0; found.peak > 0 && i < near.count; i++) {
    const double share = near.tones[i].amplitude / found.peak;
    const double distance = fabs(near.tones[i].offset - shift);

    if (share < NOTICEABLE || near.tones[i].amplitude < 10 * band->noise)
      continue;
    found.extent = fmax(found.extent, distance);
    if (share > PROMINENT)
      core = fmax(core, distance);
  }
  /* Jumps give a tail without end. */
  found.extent = fmin(found.extent, LONGEST_TAIL * core);
  return found;
}

/* Adds one spectrum's to the @surveys of each harmonic, with peaks against its strongest one. */
static void
survey_harmonics(const StudySpectrum *spectrum, double omega, Survey *surveys)
{
  Survey own[SOLVE_HARMONICS];
  double strongest = G_MINDOUBLE;

  for (guint k = 0; k < SOLVE_HARMONICS; k++) {
    own[k] = survey(spectrum, k, omega, omega / 2);
    strongest = k > 0 ? fmax(strongest, own[k].peak) : strongest;
  }
  for (guint k = 0; k < SOLVE_HARMONICS; k++) {
    surveys[k].peak = fmax(surveys[k].peak, own[k].peak / strongest);
    surveys[k].extent = fmax(surveys[k].extent, own[k].extent);
  }
}

static void
add_harmonics(FigureBands *self, const Survey *surveys, PlotRange sides, double reach, guint most)
{
  for (guint k = 1; k < SOLVE_HARMONICS; k++) {
    const double side = fmin(CLAMP(MARGIN * surveys[k].extent, sides.min, sides.max), reach);
    guint rank = 1;

    for (guint j = 1; k > 1 && j < SOLVE_HARMONICS; j++)
      rank += j == 1 || surveys[j].peak > surveys[k].peak ||
              (j < k && surveys[j].peak == surveys[k].peak);
    if (k == 1 || (rank < most && surveys[k].peak > FAINT))
      self->bands[self->count++] = (FigureBand){k, {-side, side}, {-reach, reach}};
    else if (surveys[k].peak > STRONG)
      self->omitted |= 1u << k;
  }
}

FigureBands
figure_bands_choose(const StudySpectrum *const *spectra, guint count, double omega, guint most)
{
  const StudySpectrum *first = spectra[0];
  const gboolean banded = first->n_bands > 1;
  const double least = fmax(LEAST_SIDE * first->slow, LEAST_LOBES * first->lobe);
  Survey surveys[SOLVE_HARMONICS] = {{0}};
  double extent = 0, reach = 0;

  for (guint i = 0; i < count; i++) {
    if (first->fast > 0)
      survey_harmonics(spectra[i], omega, surveys);
    extent = fmax(extent, survey(spectra[i], 0, 0, INFINITY).extent);
    reach = fmax(reach, spectra[i]->bands[0].reach);
  }

  const double near = fmax(MARGIN * surveys[0].extent, least);
  const double whole = fmax(fmax(MARGIN * extent, least), LEAST_WHOLE * first->fast);
  const gboolean apart =
      banded || (near < CROWDED * first->fast && extent < (SOLVE_HARMONICS - 0.5) * first->fast);
  FigureBands self = {1, {{0, {0, fmin(apart ? near : whole, reach)}, {0, reach}}}, 0};

  if (apart || (first->fast > first->slow && first->slow > 0 && whole > LEGIBLE * first->slow))
    add_harmonics(&self, surveys,
                  (PlotRange){least, first->slow > 0 ? MOST_SIDE * first->slow : INFINITY},
                  fmin(reach, omega / 2), most);
  return self;
}

static void
append_term(GString *text, int factor, const char *symbol, gboolean markup)
{
  if (factor == 0)
    return;
  if (factor < 0 || text->len > 0)
    g_string_append(text, factor < 0 ? (markup ? " − " : "-") : (markup ? " + " : "+"));
  if (ABS(factor) > 1)
    g_string_append_printf(text, "%d%s", ABS(factor), markup ? "" : "*");
  g_string_append(text, symbol);
}

char *
figure_tone_name(int harmonic, int sideband, gboolean markup)
{
  g_autoptr(GString) text = g_string_new(NULL);

  append_term(text, harmonic, markup ? "Ω" : "Omega", markup);
  append_term(text, sideband, markup ? "<v>ω</v>" : "omega", markup);
  return g_strdup_printf(markup ? "<m>%s</m>" : "%s", text->str);
}
