#include "model/dde-open.h"

#include "dde-models-resource.h"
#include "model/dde-xpp.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <string.h>

/* Well above any exported figure, which is the largest thing that opens as a model. */
#define MAX_FILE_BYTES (256 << 20)

const char *const *
dde_model_builtins(void)
{
  static const char *const names[] = {
      "toggle",  "toggle-strong",     "scalar",       "duffing", "el-nino",
      "kapitza", "duffing-resonance", "mackey-glass", "neuron",  "mathieu",
      NULL};
  return names;
}

/* The text of a built-in model, which is a file of data/models; or NULL. */
static GBytes *
load_builtin(const char *name)
{
  if (!g_strv_contains(dde_model_builtins(), name))
    return NULL;

  g_autofree char *path = g_strdup_printf("/app/samscope/SamScope/models/%s.dde", name);
  return g_resource_lookup_data(dde_models_get_resource(), path, G_RESOURCE_LOOKUP_FLAGS_NONE,
                                NULL);
}

DdeModel *
dde_model_open_builtin(const char *name)
{
  g_autoptr(GBytes) bytes = load_builtin(name);

  g_return_val_if_fail(bytes != NULL, NULL);
  return dde_model_parse(g_bytes_get_data(bytes, NULL), (gssize) g_bytes_get_size(bytes), name,
                         NULL);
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
      g_file_test(path_or_name, G_FILE_TEST_IS_REGULAR) ? NULL : load_builtin(path_or_name);
  return builtin != NULL ? builtin : read_file(path_or_name, error);
}

DdeModel *
dde_model_open(const char *path_or_name, GError **error)
{
  g_autoptr(GBytes) bytes = dde_model_read(path_or_name, error);

  if (bytes == NULL)
    return NULL;

  gsize length = 0;
  const char *data = g_bytes_get_data(bytes, &length);
  if (!dde_xpp_is_name(path_or_name))
    return dde_model_parse(data, length, path_or_name, error);

  g_autoptr(DdeXppImport) import = dde_xpp_import(data, length, path_or_name, NULL, error);
  return import != NULL ? dde_model_ref(import->model) : NULL;
}
