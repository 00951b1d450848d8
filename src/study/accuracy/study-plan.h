/* Which error table to compute. A plain value, kept in a setup's options. */
#pragma once

#include "model/dde-options.h"
#include "solve/curve/solve-curve.h"

#define STUDY_PLAN_MAX 100 /* values in a list */
#define STUDY_PLAN_MAX_STEPS 1000000
#define STUDY_PAPER_FIRST 2
#define STUDY_PAPER_LAST 7

typedef struct {
  SolveMethod method;
  gboolean oscillatory; /* the reference is x, not X */
  gboolean cost;        /* the direct solver is measured too */
  guint variable;
  guint micro_per_step;
  guint micro; /* 0 takes micro_per_step × N */
  guint table; /* 0 for none of the paper's */
  guint n_omegas;
  guint n_steps;
  guint steps[STUDY_PLAN_MAX];
  double omegas[STUDY_PLAN_MAX]; /* angular frequencies, whatever the model calls them */
} StudyPlan;

/* Fails when an option or the values make no sense, or when the model cannot be averaged.
 *
 * By default both lists double from one value to the next. The frequencies are then the setup's
 * times powers of two, so that moving to one of them gives the same plan again; against the
 * oscillatory solution they are those that make every step point stroboscopic. */
gboolean study_plan_load(StudyPlan *plan, const DdeSetup *setup, GError **error);
/* The number of one of the paper's tables. */
gboolean study_plan_read_table(const char *text, guint *table, GError **error);
/* Whether @text would do for the option @key. */
gboolean study_plan_check(const DdeSetup *setup, const char *key, const char *text, GError **error);
/* @setup with the lists that it leaves open written out. The defaults follow the values in the
 * model's text, which saving rewrites. */
DdeSetup *study_plan_pin(const StudyPlan *plan, const DdeSetup *setup);
gboolean study_plan_equal(const StudyPlan *a, const StudyPlan *b);
/* ν in the row of @steps. */
guint study_plan_micro(const StudyPlan *plan, guint steps);

/* @setup with its fast frequency at @omega, by way of the parameter that sets it. */
DdeSetup *study_setup_at_omega(const DdeSetup *setup, double omega, GError **error);
/* Plain text such as "3200" or "16π", to five digits. */
char *study_format_omega(double omega);
