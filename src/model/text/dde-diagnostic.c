#include "model/text/dde-diagnostic.h"

#include <glib/gi18n.h>

G_DEFINE_QUARK(dde_error_quark, dde_error)

void
dde_diagnostic_free(DdeDiagnostic *diagnostic)
{
  if (diagnostic == NULL)
    return;
  g_free(diagnostic->message);
  g_free(diagnostic->name);
  g_free(diagnostic);
}

char *
dde_diagnostic_to_string(const DdeDiagnostic *diagnostic, const char *file)
{
  return g_strdup_printf("%s:%u:%u: %s%s", file, diagnostic->line, diagnostic->column,
                         diagnostic->kind == DDE_DIAGNOSTIC_WARNING ? _("warning: ") : "",
                         diagnostic->message);
}
