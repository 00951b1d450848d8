/* Adds the lines that a text lacks: histories, parameters and an end time. */
#pragma once

#include "model/repair/dde-guess.h"
#include "model/repair/dde-rewrite.h"
#include "model/repair/dde-survey.h"

typedef struct {
  GArray *params;   /* of DdeGuess, in the order of their lines */
  GPtrArray *sizes; /* the names that are the size of an array */
  GPtrArray *pasts; /* of DdeSubject: the variables that have got a history */
} DdeDeclared;

void dde_declared_clear(DdeDeclared *declared);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(DdeDeclared, dde_declared_clear)

/* Adds them to @rewrite, whose formulas are those of @survey, mended. If the text would still have
 * a fault, adds nothing and gives that. @declared borrows from the survey. */
DdeDiagnostic *dde_declare_missing(const DdeSurvey *survey, DdeRewrite *rewrite,
                                   DdeDeclared *declared);
