/* One fix for a whole text that does not read, such as an equation pasted from a paper: it writes
 * the products and the brackets, and adds the parameters and the histories that are missing. */
#pragma once

#include "model/text/dde-report.h"

/* A longer text gets no fix, so that typing in it stays quick. */
#define DDE_REPAIR_MAX_BYTES (64 << 10)

typedef struct {
  char *text;
  GArray *changes; /* what is new in the text, as DdeSpan, in order */
  char *summary;   /* plain text in whole sentences */
  gboolean reads;  /* FALSE where another fault remains */

  /* A name that may be a slip for another; both NULL if there is none. */
  char *doubtful;
  char *near;
  gboolean respelt; /* rather than made a parameter */
} DdeRepair;

/* For @text, which is valid UTF-8 with LF line ends and has this @fault. NULL if there is nothing
 * to offer. With @contrary, the doubtful name is decided the other way. */
DdeRepair *dde_repair_new(const char *text, const DdeDiagnostic *fault, gboolean contrary);
void dde_repair_free(DdeRepair *repair);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DdeRepair, dde_repair_free)
