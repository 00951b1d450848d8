#include "model/dde-model-private.h"

#include "model/text/dde-decode.h"
#include "model/text/dde-names.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <string.h>

/* Well above any exported figure, which is the largest thing that opens as a model. */
#define MAX_FILE_BYTES (256 << 20)

GQuark
dde_error_quark(void)
{
  return g_quark_from_static_string("dde-error-quark");
}

static void
model_clear(gpointer pointer)
{
  DdeModelData *data = pointer;

  g_free((char *) data->model.text);
  g_free((DdeVariable *) data->model.variables);
  g_free((DdeParam *) data->model.params);
  g_free((DdeId *) data->model.delays);
  if (data->model.graph != NULL)
    dde_graph_free((DdeGraph *) data->model.graph);
  g_clear_pointer(&data->syntax, dde_syntax_free);
  g_clear_pointer(&data->warnings, g_ptr_array_unref);
}

DdeModel *
dde_model_ref(const DdeModel *model)
{
  return g_atomic_rc_box_acquire((DdeModel *) model);
}

void
dde_model_unref(DdeModel *model)
{
  g_atomic_rc_box_release_full(model, model_clear);
}

static const char *
title_from_name(DdeSyntax *syntax, const char *name)
{
  g_autofree char *base = g_path_get_basename(name);
  char *extension = strrchr(base, '.');

  if (extension != NULL && extension > base)
    *extension = '\0';
  return g_string_chunk_insert(syntax->strings, *name == '\0' ? _("Untitled") : base);
}

DdeModel *
dde_model_parse_full(const char *bytes, gssize length, const char *name, DdeDiagnostic **fault,
                     GError **error)
{
  DdeModelData *data = g_atomic_rc_box_new0(DdeModelData);
  g_autoptr(DdeModel) model = &data->model;
  g_autofree char *shown = g_utf8_make_valid(name != NULL ? name : "", -1);
  g_auto(DdeReport) report = {.text = ""};
  const gsize size = length < 0 ? strlen(bytes) : (gsize) length;

  model->text = dde_decode(size > 0 ? bytes : "", size, &report);
  if (model->text != NULL)
    data->syntax = dde_syntax_parse(&report);
  if (data->syntax == NULL || !dde_model_build(data, &report)) {
    g_autofree char *message = dde_diagnostic_to_string(report.fault, shown);
    g_set_error_literal(error, DDE_ERROR, DDE_ERROR_TEXT, message);
    if (fault != NULL)
      *fault = g_steal_pointer(&report.fault);
    return NULL;
  }

  if (model->title == NULL)
    model->title = title_from_name(data->syntax, shown);
  data->warnings = g_steal_pointer(&report.warnings);
  if (data->warnings != NULL) {
    model->n_warnings = data->warnings->len;
    model->warnings = (const DdeDiagnostic *const *) data->warnings->pdata;
  }
  return g_steal_pointer(&model);
}

DdeModel *
dde_model_parse(const char *bytes, gssize length, const char *name, GError **error)
{
  return dde_model_parse_full(bytes, length, name, NULL, error);
}

/* Reads in pieces, as a pipe or a device has no size to ask for. */
static GBytes *
read_file(const char *path, GError **error)
{
  g_autofree char *shown = g_filename_display_name(path);
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  FILE *file = fopen(path, "rb");
  guint8 piece[1 << 14];
  gsize count = 0;

  while (file != NULL && bytes->len <= MAX_FILE_BYTES &&
         (count = fread(piece, 1, sizeof piece, file)) > 0)
    g_byte_array_append(bytes, piece, count);

  const int cause = file == NULL || ferror(file) ? errno : 0;
  if (file != NULL)
    fclose(file);

  if (cause == ENOENT && strpbrk(path, "./") == NULL) {
    g_autofree char *names = g_strjoinv(", ", (char **) dde_model_builtins());
    g_set_error(error, DDE_ERROR, DDE_ERROR_READ,
                _("There is no file or built-in model called “%s”. The built-in models are: %s."),
                shown, names);
  } else if (cause != 0) {
    g_set_error(error, DDE_ERROR, DDE_ERROR_READ, _("Cannot read “%s”: %s."), shown,
                g_strerror(cause));
  } else if (bytes->len > MAX_FILE_BYTES) {
    g_set_error(error, DDE_ERROR, DDE_ERROR_READ, _("“%s” is larger than the limit of %d MiB."),
                shown, MAX_FILE_BYTES >> 20);
  } else {
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
  }
  return NULL;
}

GBytes *
dde_model_read(const char *path_or_name, GError **error)
{
  GBytes *builtin =
      g_file_test(path_or_name, G_FILE_TEST_IS_REGULAR) ? NULL : dde_builtin_load(path_or_name);
  return builtin != NULL ? builtin : read_file(path_or_name, error);
}

DdeModel *
dde_model_open(const char *path_or_name, GError **error)
{
  g_autoptr(GBytes) bytes = dde_model_read(path_or_name, error);

  if (bytes == NULL)
    return NULL;
  return dde_model_parse(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), path_or_name,
                         error);
}

static int
find(const DdeModel *model, const char *name, DdeStatementKind kind)
{
  if (!g_utf8_validate(name, -1, NULL))
    return -1;

  g_autofree char *canonical = dde_name_canonical(name);
  const DdeStatement *definition = dde_syntax_find(dde_model_data(model)->syntax, canonical);
  return definition != NULL && definition->kind == kind ? (int) definition->index : -1;
}

int
dde_model_find_param(const DdeModel *model, const char *name)
{
  return find(model, name, DDE_STATEMENT_PARAM);
}

int
dde_model_find_variable(const DdeModel *model, const char *name)
{
  return find(model, name, DDE_STATEMENT_EQUATION);
}

int
dde_model_fast_param(const DdeModel *model)
{
  return dde_model_data(model)->fast_param;
}

int
dde_model_amplitude_param(const DdeModel *model)
{
  return dde_model_data(model)->amplitude_param;
}

int
dde_model_delay_param(const DdeModel *model)
{
  return dde_model_data(model)->delay_param;
}
