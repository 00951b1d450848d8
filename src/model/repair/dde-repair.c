#include "model/repair/dde-repair.h"

#include "model/repair/dde-declare.h"
#include "model/repair/dde-notation.h"
#include "model/repair/dde-products.h"
#include "model/repair/dde-resolve.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_LISTED 8

static void say(GString *summary, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void
say(GString *summary, const char *format, ...)
{
  va_list args;

  if (summary->len > 0)
    g_string_append_c(summary, ' ');
  va_start(args, format);
  g_string_append_vprintf(summary, format, args);
  va_end(args);
}

static void
list_name(GString *list, guint index, const char *name)
{
  if (index <= MAX_LISTED)
    g_string_append_printf(list, "%s%s", index > 0 ? ", " : "", index < MAX_LISTED ? name : "…");
}

static void
describe_lines(const DdeDeclared *declared, GString *summary)
{
  g_autoptr(GString) params = g_string_new(NULL), pasts = g_string_new(NULL);
  g_autoptr(GString) sizes = g_string_new(NULL);
  const char *fast = NULL, *slow = NULL;

  for (guint i = 0; i < declared->params->len; i++) {
    const DdeGuess *guess = &g_array_index(declared->params, DdeGuess, i);

    list_name(params, i, guess->written);
    fast = guess->part == DDE_PART_FAST ? guess->written : fast;
    slow = guess->part == DDE_PART_SLOW ? guess->written : slow;
  }
  for (guint i = 0; i < declared->pasts->len; i++)
    list_name(pasts, i, ((const DdeSubject *) declared->pasts->pdata[i])->head);
  for (guint i = 0; i < declared->sizes->len; i++)
    list_name(sizes, i, declared->sizes->pdata[i]);

  if (params->len > 0)
    say(summary, ngettext("Adds a slider for %s.", "Adds sliders for %s.", declared->params->len),
        params->str);
  if (fast && slow)
    /* Translators: two parameters, which set frequencies. */
    say(summary, _("Makes %s fast and %s slow."), fast, slow);
  else if (fast)
    say(summary, _("Makes %s fast."), fast);
  if (sizes->len > 0)
    say(summary, _("Gives %s a value."), sizes->str);
  if (pasts->len > 0)
    say(summary, _("Gives %s a history."), pasts->str);
}

/* Whether it is worth mending part of a text: the fault that @remains must be another one. */
static gboolean
is_progress(const DdeDiagnostic *fault, const DdeDiagnostic *remains)
{
  return remains->kind != DDE_DIAGNOSTIC_UNSUPPORTED && remains->line >= fault->line &&
         !g_str_equal(remains->message, fault->message);
}

DdeRepair *
dde_repair_new(const char *text, const DdeDiagnostic *fault, gboolean contrary)
{
  if (fault->kind == DDE_DIAGNOSTIC_UNSUPPORTED || fault->kind == DDE_DIAGNOSTIC_LIMIT ||
      fault->kind == DDE_DIAGNOSTIC_ENCODING || strlen(text) > DDE_REPAIR_MAX_BYTES)
    return NULL;

  g_autoptr(DdeRewrite) rewrite = dde_rewrite_new(text);
  const gboolean notation = dde_notation_mend(rewrite);
  g_autofree char *plain = g_strdup(dde_rewrite_text(rewrite));
  g_autoptr(DdeSurvey) survey = dde_survey_new(plain);

  if (survey == NULL)
    return NULL;

  const DdeSlip slip = dde_resolve_names(survey, contrary);
  const DdeMended mended = dde_products_mend(survey, rewrite);
  g_auto(DdeDeclared) declared = {0};

  dde_rewrite_finish(rewrite);

  g_autoptr(DdeDiagnostic) remains = dde_declare_missing(survey, rewrite, &declared);

  if (g_str_equal(text, dde_rewrite_text(rewrite)) || (remains && !is_progress(fault, remains)))
    return NULL;

  GString *summary = g_string_new(NULL);
  DdeRepair *repair = g_new(DdeRepair, 1);

  if (mended.products > 0)
    say(summary, ngettext("Writes out %u product.", "Writes out %u products.", mended.products),
        mended.products);
  if (notation || mended.others > 0)
    say(summary, "%s", _("Rewrites the notation."));
  if (slip.respelt)
    say(summary, _("Reads “%s” as “%s”."), slip.written, slip.near);
  if (remains)
    say(summary, _("Another error remains on line %u."), remains->line);
  else
    describe_lines(&declared, summary);

  *repair = (DdeRepair){
      .text = g_strdup(dde_rewrite_text(rewrite)),
      .changes = dde_rewrite_list_changes(rewrite),
      .summary = g_string_free(summary, FALSE),
      .reads = remains == NULL,
      .doubtful = g_strdup(slip.written),
      .near = g_strdup(slip.near),
      .respelt = slip.respelt,
  };
  return repair;
}

void
dde_repair_free(DdeRepair *repair)
{
  g_free(repair->text);
  g_array_unref(repair->changes);
  g_free(repair->summary);
  g_free(repair->doubtful);
  g_free(repair->near);
  g_free(repair);
}
