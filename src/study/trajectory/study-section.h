/* The times of a Poincaré section through a stretch of a run. */
#pragma once

#include "solve/curve/solve-options.h"
#include "study/trajectory/study-stretch.h"

#define STUDY_MAX_CROSSINGS 20000

typedef enum {
  STUDY_SECTION_USUAL,  /* the first of the others that suits the run */
  STUDY_SECTION_SLOW,   /* the multiples of 2π/ω */
  STUDY_SECTION_FAST,   /* the multiples of T */
  STUDY_SECTION_MAXIMA, /* of the first variable */
} StudySectionKind;

/* @wanted, unless that is the usual one or @problem lacks its forcing. */
StudySectionKind study_section_choose(const SolveProblem *problem, StudySectionKind wanted);
/* The angular frequency at which a section is taken; 0 for the maxima. */
double study_section_frequency(const SolveProblem *problem, StudySectionKind kind);

typedef struct {
  double time;
  double before; /* the time of the crossing before, or NaN for the first */
} StudyCrossing;

typedef struct {
  double total; /* the crossings in the stretch */
  /* Of StudyCrossing, ascending. Of too many it holds an irregular sample, which misses no point of
   * a periodic orbit. */
  GArray *crossings;
} StudySection;

/* For a @kind that study_section_choose() gave. NULL only when cancelled. @monitor may be NULL. */
StudySection *study_section_new(const SolveCurve *curve, StudySectionKind kind,
                                StudyStretch stretch, const SolveMonitor *monitor);
void study_section_free(StudySection *section);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(StudySection, study_section_free)
