/* Refusals, warnings, and the limit on the work of an import. */
#include "model/xpp/xpp-file.h"

#include <glib/gi18n.h>

/* Enough for sums that are as large as a model may be. */
#define MAX_WORK (16.0 * DDE_MAX_EXPANSION)
/* Counting the lines up to a fault is this much faster than reading them. */
#define SCANNING_SPEED 16.0

gboolean
xpp_refuse(DdeReport *report, DdeSpan span, const char *construct)
{
  g_autofree char *text = dde_report_quote(report, span);

  return dde_report_fail(report, DDE_DIAGNOSTIC_UNSUPPORTED, span,
                         /* Translators: the first %s is a construct such as "a table", and the
                            second quotes the file. */
                         _("SamScope cannot import %s (“%s”)."), construct, text);
}

void
xpp_file_warn(XppFile *file, DdeSpan span, const char *format, ...)
{
  va_list args;

  if (!g_hash_table_add(file->warned, g_strdup_printf("%u %p", span.start, (const void *) format)))
    return;
  va_start(args, format);
  g_autofree char *message = g_strdup_vprintf(format, args);
  va_end(args);
  dde_report_warn(file->report, span, "%s", message);
}

DdeDiagnostic *
xpp_file_forgive(XppFile *file)
{
  if (file->report->fault->kind == DDE_DIAGNOSTIC_LIMIT)
    return NULL;
  file->work += file->length / SCANNING_SPEED;
  return g_steal_pointer(&file->report->fault);
}

gboolean
xpp_file_refuse_size(XppFile *file, DdeSpan span)
{
  return dde_report_fail(file->report, DDE_DIAGNOSTIC_LIMIT, span,
                         _("With its arrays and sums written out, the model is too large."));
}

gboolean
xpp_file_spend(XppFile *file, DdeSpan span, double characters)
{
  file->work += characters;
  return file->work <= MAX_WORK || xpp_file_refuse_size(file, span);
}
