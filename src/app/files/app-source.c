#include "app/files/app-source.h"

#include <string.h>

#include "base/base-file.h"
#include "model/dde-embed.h"
#include "model/dde-open.h"
#include "model/text/dde-decode.h"

#define GROUP "Exploration"

void
app_origin_clear(AppOrigin *origin)
{
  g_free(origin->path);
  g_free(origin->checksum);
  *origin = (AppOrigin){0};
}

void
app_origin_copy(AppOrigin *to, const AppOrigin *from)
{
  const AppOrigin copy = {g_strdup(from->path), g_strdup(from->checksum), from->writable};

  app_origin_clear(to);
  *to = copy;
}

char *
app_origin_read_checksum(const AppOrigin *origin)
{
  g_autoptr(GBytes) bytes = NULL;

  if (origin->path != NULL && g_file_test(origin->path, G_FILE_TEST_IS_REGULAR))
    bytes = dde_model_read(origin->path, NULL);
  return bytes != NULL ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes) : NULL;
}

static gboolean
has_extension(const char *path, const char *const *extensions)
{
  const char *dot = path != NULL ? strrchr(path, '.') : NULL;
  g_autofree char *extension = g_ascii_strdown(dot != NULL ? dot + 1 : "", -1);

  return g_strv_contains(extensions, extension);
}

gboolean
app_path_is_foreign(const char *path)
{
  static const char *const extensions[] = {"ode", "png", "svg", "pdf", "lesson", NULL};
  g_autofree char *target = base_file_locate(path, TRUE);

  return has_extension(path, extensions) || has_extension(target, extensions);
}

AppSource *
app_source_new(const DdeSetup *setup)
{
  AppSource *source = g_new0(AppSource, 1);

  source->setup = setup != NULL ? dde_setup_ref(setup) : NULL;
  return source;
}

/* The text of a model that the editor could mend, or NULL. */
static char *
decode_faulty(const char *path, const char *data, gsize length)
{
  g_auto(DdeReport) report = {.text = ""};

  if (!has_extension(path, (const char *const[]){"dde", NULL}) || dde_embed_is_figure(data, length))
    return NULL;
  return dde_decode(data, length, &report);
}

AppSource *
app_source_read(const char *path_or_name, const char *fast, GError **error)
{
  g_autoptr(GBytes) bytes = dde_model_read(path_or_name, error);
  g_autoptr(AppSource) source = app_source_new(NULL);
  g_autoptr(DdeModel) model = NULL;
  gsize length = 0;
  const char *data;

  if (bytes == NULL)
    return NULL;
  data = g_bytes_get_size(bytes) > 0 ? g_bytes_get_data(bytes, &length) : "";

  if (dde_xpp_is_name(path_or_name)) {
    g_autoptr(DdeXppImport) import =
        dde_xpp_import(data, (gssize) length, path_or_name, fast, error);

    model = import != NULL ? dde_model_ref(import->model) : NULL;
    if (import != NULL && import->unclear)
      source->unclear = g_steal_pointer(&import);
  } else {
    model = dde_model_parse(data, (gssize) length, path_or_name, error);
  }

  if (model != NULL)
    source->setup = dde_setup_new(model);
  else
    source->text = decode_faulty(path_or_name, data, length);
  if (model == NULL && source->text == NULL)
    return NULL;

  if (g_file_test(path_or_name, G_FILE_TEST_IS_REGULAR))
    source->origin = (AppOrigin){
        .path = base_file_locate(path_or_name, FALSE),
        .checksum = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes),
        .writable = (model == NULL || model->origin == DDE_ORIGIN_TEXT) &&
                    !app_path_is_foreign(path_or_name),
    };
  return g_steal_pointer(&source);
}

void
app_source_free(AppSource *source)
{
  g_clear_pointer(&source->setup, dde_setup_unref);
  g_clear_pointer(&source->defaults, dde_setup_unref);
  g_clear_pointer(&source->unclear, dde_xpp_import_free);
  app_origin_clear(&source->origin);
  g_free(source->text);
  g_free(source);
}

static void
write_setup(GKeyFile *record, const char *key, const DdeSetup *setup)
{
  g_autofree char *text = setup != NULL ? dde_setup_to_text(setup) : NULL;

  if (text != NULL)
    g_key_file_set_string(record, GROUP, key, text);
}

static DdeSetup *
read_setup(GKeyFile *record, const char *key, const char *name)
{
  g_autofree char *text = g_key_file_get_string(record, GROUP, key, NULL);
  g_autoptr(DdeModel) model = text != NULL ? dde_model_parse(text, -1, name, NULL) : NULL;

  return model != NULL ? dde_setup_new(model) : NULL;
}

char *
app_source_to_record(const AppSource *source)
{
  g_autoptr(GKeyFile) record = g_key_file_new();
  g_autofree char *uri =
      source->origin.path != NULL ? g_filename_to_uri(source->origin.path, NULL, NULL) : NULL;

  write_setup(record, "Setup", source->setup);
  write_setup(record, "Defaults", source->defaults);
  if (source->text != NULL)
    g_key_file_set_string(record, GROUP, "Text", source->text);
  if (uri != NULL) {
    g_key_file_set_string(record, GROUP, "File", uri);
    g_key_file_set_string(record, GROUP, "Checksum", source->origin.checksum);
    g_key_file_set_boolean(record, GROUP, "Writable", source->origin.writable);
  }
  g_key_file_set_boolean(record, GROUP, "Unsaved", source->unsaved);
  return g_key_file_to_data(record, NULL, NULL);
}

AppSource *
app_source_load_record(const char *path)
{
  g_autoptr(GKeyFile) record = g_key_file_new();
  g_autoptr(AppSource) source = app_source_new(NULL);

  if (!g_key_file_load_from_file(record, path, G_KEY_FILE_NONE, NULL))
    return NULL;

  g_autofree char *uri = g_key_file_get_string(record, GROUP, "File", NULL);
  g_autofree char *checksum = g_key_file_get_string(record, GROUP, "Checksum", NULL);

  source->text = g_key_file_get_string(record, GROUP, "Text", NULL);
  source->unsaved = g_key_file_get_boolean(record, GROUP, "Unsaved", NULL);
  if (uri != NULL && checksum != NULL)
    source->origin = (AppOrigin){g_filename_from_uri(uri, NULL, NULL), g_steal_pointer(&checksum),
                                 g_key_file_get_boolean(record, GROUP, "Writable", NULL)};
  source->origin.writable = source->origin.writable && source->origin.path != NULL;
  source->setup = read_setup(record, "Setup", source->origin.path);
  source->defaults = read_setup(record, "Defaults", NULL);
  if (source->setup == NULL && source->text == NULL && source->unsaved)
    source->text = g_key_file_get_string(record, GROUP, "Setup", NULL);
  return source->setup != NULL || source->text != NULL ? g_steal_pointer(&source) : NULL;
}
