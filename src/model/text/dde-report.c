#include "model/text/dde-report.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_QUOTE 40

void
dde_report_clear(DdeReport *report)
{
  g_clear_pointer(&report->fault, dde_diagnostic_free);
  g_clear_pointer(&report->warnings, g_ptr_array_unref);
}

guint
dde_report_line(const DdeReport *report, DdeSpan span)
{
  guint line = 1;
  for (guint i = 0; i < span.start; i++)
    line += report->text[i] == '\n';
  return line;
}

static guint
length_in_line(const DdeReport *report, DdeSpan span)
{
  const char *start = report->text + span.start;
  return g_utf8_strlen(start, MIN(span.end - span.start, strcspn(start, "\n")));
}

char *
dde_report_quote(const DdeReport *report, DdeSpan span)
{
  const guint length = length_in_line(report, span);
  g_autofree char *head = g_utf8_substring(report->text + span.start, 0, MIN(length, MAX_QUOTE));
  return g_strconcat(head, length > MAX_QUOTE ? "…" : "", NULL);
}

static DdeDiagnostic *
diagnostic_new(const DdeReport *report, DdeDiagnosticKind kind, DdeSpan span, char *message)
{
  DdeDiagnostic *diagnostic = g_new0(DdeDiagnostic, 1);
  guint line_start = span.start;

  diagnostic->kind = kind;
  diagnostic->message = message;
  if (span.start == DDE_NO_SPAN.start)
    return diagnostic;
  while (line_start > 0 && report->text[line_start - 1] != '\n')
    line_start--;
  diagnostic->line = dde_report_line(report, span);
  diagnostic->column = 1 + g_utf8_strlen(report->text + line_start, span.start - line_start);
  diagnostic->length = length_in_line(report, span);
  return diagnostic;
}

gboolean
dde_report_fail(DdeReport *report, DdeDiagnosticKind kind, DdeSpan span, const char *format, ...)
{
  va_list args;

  if (report->fault != NULL)
    return FALSE;
  va_start(args, format);
  report->fault = diagnostic_new(report, kind, span, g_strdup_vprintf(format, args));
  va_end(args);

  /* A file in another code page has its Greek letters turned into other characters. */
  if (report->legacy) {
    g_autofree char *marked = dde_report_quote(report, span);
    char *message = report->fault->message;

    if (!g_str_is_ascii(marked)) {
      report->fault->message =
          g_strconcat(message, " ",
                      _("The file is not UTF-8, and was read as Windows-1252. If characters look "
                        "wrong, save it as UTF-8."),
                      NULL);
      g_free(message);
    }
  }
  return FALSE;
}

void
dde_report_warn(DdeReport *report, DdeSpan span, const char *format, ...)
{
  va_list args;

  if (report->warnings == NULL)
    report->warnings = g_ptr_array_new_with_free_func((GDestroyNotify) dde_diagnostic_free);
  if (report->warnings->len == DDE_MAX_WARNINGS)
    return;
  va_start(args, format);
  g_ptr_array_add(report->warnings, diagnostic_new(report, DDE_DIAGNOSTIC_WARNING, span,
                                                   g_strdup_vprintf(format, args)));
  va_end(args);
}
