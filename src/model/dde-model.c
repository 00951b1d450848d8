#include "model/dde-model-private.h"

#include "model/dde-embed.h"
#include "model/text/dde-decode.h"
#include "model/text/dde-foreign.h"
#include "model/text/dde-names.h"
#include "model/text/dde-parse.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_LISTED 20

static void
model_clear(gpointer pointer)
{
  DdeModelData *data = pointer;

  if (data->model.graph != NULL)
    dde_graph_free((DdeGraph *) data->model.graph);
  if (data->parent != NULL) {
    dde_model_unref(data->parent);
    g_clear_pointer(&data->owned, g_ptr_array_unref);
    return;
  }
  g_free((char *) data->model.text);
  g_free((DdeParam *) data->model.params);
  g_clear_pointer(&data->shown, g_ptr_array_unref);
  g_clear_pointer(&data->syntax, dde_syntax_free);
  g_clear_pointer(&data->warnings, g_ptr_array_unref);
}

BASE_DEFINE_SHARED(DdeModel, dde_model, model_clear)

char *
dde_title_from_name(const char *name)
{
  g_autofree char *valid = g_utf8_make_valid(name != NULL ? name : "", -1);
  g_autofree char *base = g_path_get_basename(valid);
  char *extension = strrchr(base, '.');

  if (extension != NULL && extension > base)
    *extension = '\0';
  for (char *p = base; *p != '\0'; p++)
    if (g_ascii_iscntrl(*p))
      *p = ' ';
  return g_strdup(*valid == '\0' || *g_strstrip(base) == '\0' ? _("Untitled") : base);
}

DdeModel *
dde_model_from_text(const char *bytes, gsize length, const char *name, DdeDiagnostic **fault)
{
  DdeModelData *data = g_atomic_rc_box_new0(DdeModelData);
  g_autoptr(DdeModel) model = &data->model;
  g_auto(DdeReport) report = {.text = ""};

  model->text = dde_decode(bytes, length, &report);
  if (model->text != NULL)
    data->syntax = dde_syntax_parse(&report);
  if (data->syntax == NULL || !dde_model_build(data, &report)) {
    dde_foreign_explain(&report);
    *fault = g_steal_pointer(&report.fault);
    return NULL;
  }
  if (model->title == NULL) {
    g_autofree char *title = dde_title_from_name(name);
    model->title = g_string_chunk_insert(data->syntax->strings, title);
  }
  dde_model_take_warnings(model, &report);
  return g_steal_pointer(&model);
}

void
dde_model_take_warnings(DdeModel *model, DdeReport *report)
{
  DdeModelData *data = (DdeModelData *) model;

  g_clear_pointer(&data->warnings, g_ptr_array_unref);
  data->warnings = g_steal_pointer(&report->warnings);
  model->n_warnings = data->warnings != NULL ? data->warnings->len : 0;
  model->warnings = data->warnings != NULL ? (gpointer) data->warnings->pdata : NULL;
}

void
dde_model_set_fault(GError **error, const DdeDiagnostic *fault, const char *name)
{
  g_autofree char *shown = g_utf8_make_valid(name != NULL ? name : "", -1);
  g_autofree char *message = dde_diagnostic_to_string(fault, shown);

  g_set_error_literal(error, DDE_ERROR, DDE_ERROR_TEXT, message);
}

static DdeModel *
parse_figure(const char *bytes, gsize length, const char *name, DdeDiagnostic **fault)
{
  g_autoptr(GError) error = NULL;
  g_autofree char *text = dde_embed_extract(bytes, length, &error);

  if (text == NULL) {
    DdeReport report = {.text = ""};
    dde_report_fail(&report, DDE_DIAGNOSTIC_ENCODING, (DdeSpan){0}, "%s", error->message);
    *fault = report.fault;
    return NULL;
  }

  DdeModel *model = dde_model_from_text(text, strlen(text), name, fault);
  if (model != NULL)
    model->origin = DDE_ORIGIN_FIGURE;
  return model;
}

DdeModel *
dde_model_parse_full(const char *bytes, gssize length, const char *name, DdeDiagnostic **fault,
                     GError **error)
{
  const gsize size = length < 0 ? strlen(bytes) : (gsize) length;
  g_autoptr(DdeDiagnostic) found = NULL;
  DdeModel *model = dde_embed_is_figure(bytes, size)
                        ? parse_figure(bytes, size, name, &found)
                        : dde_model_from_text(bytes, size, name, &found);

  if (model == NULL)
    dde_model_set_fault(error, found, name);
  if (model == NULL && fault != NULL)
    *fault = g_steal_pointer(&found);
  return model;
}

DdeModel *
dde_model_parse(const char *bytes, gssize length, const char *name, GError **error)
{
  return dde_model_parse_full(bytes, length, name, NULL, error);
}

/* Among the parameters, or else the first @count columns. */
static int
find(const DdeModel *model, const char *name, gboolean param, guint count, GError **error)
{
  const DdeSyntax *syntax = dde_model_data(model)->syntax;
  g_autofree char *valid = g_strstrip(g_utf8_make_valid(name, -1));
  guint order = 0;
  g_autofree char *canonical = dde_name_of_column(valid, &order);
  const DdeStatement *found = dde_syntax_find(syntax, canonical);

  if (found && param && found->kind == DDE_STATEMENT_PARAM && order == 0)
    return (int) found->index;
  if (found && !param && order < (found->output ? 1 : found->order) && found->column < count)
    return (int) (found->column + order);
  if (error == NULL)
    return -1;

  g_autoptr(GString) names = g_string_new(NULL);
  const char *nearest = NULL;

  for (guint i = 0, least = G_MAXUINT; i < count; i++) {
    const char *known = param ? model->params[i].name : model->variables[i].name;
    const guint cost = dde_name_slip(canonical, known);

    if (i <= MAX_LISTED)
      g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", i < MAX_LISTED ? known : "…");
    nearest = cost < least ? known : nearest;
    least = MIN(least, cost);
  }

  g_autofree char *advice = nearest != NULL ? g_strdup_printf(_("Did you mean “%s”?"), nearest)
                                            : g_strdup_printf(_("It has %s."), names->str);
  if (names->len == 0)
    dde_refuse(error, _("The model has no parameter “%s”, nor any other."), valid);
  else
    /* Translators: a name, and a sentence of advice. */
    dde_refuse(error,
               param ? _("The model has no parameter “%s”. %s")
                     : _("The model has no variable “%s”. %s"),
               valid, advice);
  return -1;
}

int
dde_model_need_param(const DdeModel *model, const char *name, GError **error)
{
  return find(model, name, TRUE, model->n_params, error);
}

int
dde_model_need_variable(const DdeModel *model, const char *name, GError **error)
{
  return find(model, name, FALSE, model->n_variables, error);
}

int
dde_model_need_column(const DdeModel *model, const char *name, GError **error)
{
  return find(model, name, FALSE, model->n_columns, error);
}
