/* Finds the periodic forcing of a model that does not declare it. */
#pragma once

#include "model/dde-xpp.h"

/* The frequencies of the sines and cosines of time in the equations, as DdeXppFrequency, fastest
 * first. A low harmonic of another one is left out. The caller owns the formulas. */
GArray *xpp_forcing_find(const DdeModel *model);
