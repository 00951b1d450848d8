/* Collects the first fault and the warnings met while reading one text. */
#pragma once

#include "model/text/dde-diagnostic.h"

/* Bytes [start, end) of a text. */
typedef struct {
  guint start;
  guint end;
} DdeSpan;

#define DDE_NO_SPAN ((DdeSpan){G_MAXUINT, G_MAXUINT})
/* Placing a warning costs a pass over the text, and no one reads more than this. */
#define DDE_MAX_WARNINGS 50

typedef struct {
  const char *text; /* borrowed, valid UTF-8: what the spans refer to */
  gboolean legacy;  /* whether the text was read as Windows-1252 */
  DdeDiagnostic *fault;
  GPtrArray *warnings; /* of DdeDiagnostic; NULL until there is one */
} DdeReport;

void dde_report_clear(DdeReport *report);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(DdeReport, dde_report_clear)

/* Keeps the first fault only. Returns FALSE, for the caller to pass on. */
gboolean dde_report_fail(DdeReport *report, DdeDiagnosticKind kind, DdeSpan span,
                         const char *format, ...) G_GNUC_PRINTF(4, 5);
void dde_report_warn(DdeReport *report, DdeSpan span, const char *format, ...) G_GNUC_PRINTF(3, 4);

guint dde_report_line(const DdeReport *report, DdeSpan span);
/* The text of @span, cut to a length that suits a message. */
char *dde_report_quote(const DdeReport *report, DdeSpan span);
