/* Which frequencies a spectrum shows side by side. One axis cannot hold ω, Ω and Ω ± ω when Ω is
 * far above ω, so each harmonic of Ω then gets a column of panels. */
#pragma once

#include "figure/trajectory/figure-scene.h"
#include "study/trajectory/study-spectrum.h"

typedef struct {
  guint harmonic;   /* its axis counts from this multiple of Ω */
  PlotRange range;  /* where the lines are */
  PlotRange limits; /* what is known */
} FigureBand;

typedef struct {
  guint count;
  FigureBand bands[SOLVE_HARMONICS];
  guint omitted; /* a bit for each strong harmonic for which there is no room */
} FigureBands;

/* For the @count @spectra of one run, each of which has bands. There are at @most so many. */
FigureBands figure_bands_choose(const StudySpectrum *const *spectra, guint count, double omega,
                                guint most);
/* "2Ω − ω" as markup, or as "2*Omega-omega". */
char *figure_tone_name(int harmonic, int sideband, gboolean markup);
