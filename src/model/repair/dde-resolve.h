/* Gives every name of a survey its role: finds the variables, takes products apart, and mends slips
 * of spelling. */
#pragma once

#include "model/repair/dde-survey.h"

/* An unknown name that is near to a known one. */
typedef struct {
  const char *written; /* NULL if there is none */
  const char *near;
  gboolean respelt;
} DdeSlip;

/* Gives the first slip, and with @contrary decides it the other way. The survey owns the names. */
DdeSlip dde_resolve_names(DdeSurvey *survey, gboolean contrary);
