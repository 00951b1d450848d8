#include "model/dde-xpp.h"

#include "model/dde-model-private.h"
#include "model/text/dde-decode.h"
#include "model/xpp/xpp-write.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

gboolean
dde_xpp_is_name(const char *name)
{
  const char *extension = strrchr(name, '.');
  return extension != NULL && g_ascii_strcasecmp(extension, ".ode") == 0;
}

void
dde_xpp_import_free(DdeXppImport *import)
{
  g_clear_pointer(&import->found, g_array_unref);
  g_clear_pointer(&import->model, dde_model_unref);
  g_free(import);
}

/* The model without a word on its frequencies. A fault in its text is traced back to the file. */
static DdeModel *
translate(XppFile *file, const char *name)
{
  g_autofree char *title = dde_title_from_name(name);
  g_autoptr(GArray) origins = g_array_new(FALSE, FALSE, sizeof(DdeSpan));
  g_autofree char *text = xpp_write(file, title, origins);
  g_autoptr(DdeDiagnostic) fault = NULL;

  if (text == NULL)
    return NULL;

  DdeModel *model = dde_model_from_text(text, strlen(text), name, &fault);
  if (model == NULL)
    dde_report_fail(file->report, fault->kind,
                    g_array_index(origins, DdeSpan, MIN(fault->line, origins->len) - 1), "%s",
                    fault->message);
  return model;
}

/* The user's choice in the model's own spelling, as XPPAUT ignores case. */
static const char *
spell_choice(const DdeXppImport *import, const XppFile *file, const char *choice)
{
  g_autofree char *key = g_ascii_strdown(choice, -1);

  for (guint i = 0; i < import->n_candidates; i++)
    if (g_ascii_strcasecmp(choice, import->candidates[i].formula) == 0)
      return import->candidates[i].formula;
  if (g_hash_table_contains(file->definitions, key))
    return g_hash_table_lookup(file->spellings, key);
  return choice;
}

static void
warn_unclear(const DdeXppImport *import, DdeReport *report)
{
  g_autoptr(GString) list = g_string_new(NULL);

  for (guint i = 0; i < import->n_candidates; i++)
    g_string_append_printf(list, "%s%s", i > 0 ? ", " : "", import->candidates[i].formula);
  dde_report_warn(report, (DdeSpan){0},
                  _("It is unclear which forcing is the fast one: %s. The averaging methods need "
                    "it chosen, with a “fast” line or with “samscope-cli import --fast”."),
                  list->str);
}

/* The value of the user's choice: NaN without one, and 0 for one that is no candidate. */
static double
value_of(const DdeXppImport *import, const char *fast)
{
  for (guint i = 0; i < import->n_candidates; i++)
    if (fast == import->candidates[i].formula)
      return import->candidates[i].value;
  return fast != NULL ? 0 : NAN;
}

static gboolean
declare_frequencies(DdeXppImport *import, const char *fast, const char *slow, const char *name,
                    GError **error)
{
  const DdeModel *plain = import->model;
  g_autoptr(GString) text = g_string_new(plain->text);
  g_autoptr(DdeDiagnostic) fault = NULL;

  for (guint i = 0; import->unclear && i < import->n_candidates; i++)
    g_string_append_printf(text, "# fast %s\n", import->candidates[i].formula);
  /* To XPPAUT, Omega and omega are names like any other. */
  if (fast != NULL || plain->fast != DDE_NONE)
    g_string_append_printf(text, "fast %s\n", fast != NULL ? fast : "none");
  if (slow != NULL || plain->slow != DDE_NONE)
    g_string_append_printf(text, "slow %s\n", slow != NULL ? slow : "none");

  DdeModel *model = dde_model_from_text(text->str, text->len, name, &fault);
  if (model == NULL) {
    g_autofree char *shown = g_utf8_make_valid(fast != NULL ? fast : "none", -1);
    return dde_refuse(error, _("“%s” cannot be the fast frequency. %s"), shown, fault->message);
  }
  dde_model_unref(import->model);
  import->model = model;
  return TRUE;
}

DdeXppImport *
dde_xpp_import(const char *bytes, gssize length, const char *name, const char *fast, GError **error)
{
  g_auto(DdeReport) report = {.text = ""};
  g_autofree char *text = dde_decode(bytes, length < 0 ? strlen(bytes) : (gsize) length, &report);
  g_autoptr(XppFile) file = text != NULL ? xpp_file_parse(&report) : NULL;
  g_autoptr(DdeXppImport) import = g_new0(DdeXppImport, 1);
  g_autofree char *choice =
      fast != NULL ? g_strstrip(g_strdelimit(g_strdup(fast), "\r\n", ' ')) : NULL;

  import->model = file != NULL ? translate(file, name) : NULL;
  if (import->model == NULL) {
    dde_model_set_fault(error, report.fault, name);
    return NULL;
  }

  GArray *candidates = dde_frequencies_find(import->model, NULL);

  import->found = candidates;
  import->n_candidates = candidates->len;
  import->candidates = (const DdeFrequency *) candidates->data;

  const char *given = choice != NULL ? spell_choice(import, file, choice) : NULL;
  const DdeChoice found = dde_frequencies_choose(
      import->model, candidates, NULL, import->model->until, value_of(import, given), NAN);

  import->unclear = found.unclear;
  if (found.unclear)
    warn_unclear(import, &report);
  if (!declare_frequencies(import, found.fast ? found.fast->formula : given,
                           found.slow ? found.slow->formula : NULL, name, error))
    return NULL;
  import->model->origin = DDE_ORIGIN_XPPAUT;
  dde_model_take_warnings(import->model, &report);
  return g_steal_pointer(&import);
}
