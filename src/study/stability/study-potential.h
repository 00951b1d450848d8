/* The averaged force and its potential, beside those without any forcing. */
#pragma once

#include "study/stability/study-stability.h"

/* @states are those of @site, as SolveState. */
gboolean study_potential_find(StudyPotential *potential, SolveSite *site, const GPtrArray *states,
                              gboolean draft, GError **error);
void study_potential_clear(StudyPotential *potential);
