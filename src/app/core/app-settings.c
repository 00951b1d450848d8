#include "app/core/app-settings.h"

static GSettingsSchema *
look_up_in_build_folder(void)
{
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname(program != NULL ? program : "/");
  g_autofree char *schemas = g_build_filename(folder, "..", "..", "data", "schema", NULL);
  g_autoptr(GSettingsSchemaSource) source =
      g_settings_schema_source_new_from_directory(schemas, NULL, FALSE, NULL);

  return source != NULL ? g_settings_schema_source_lookup(source, APP_ID, FALSE) : NULL;
}

GSettings *
app_settings_new(void)
{
  /* GSettings aborts on a missing key, as in the schema of another version. */
  static const char *const keys[] = {
      "window-width",   "window-height",   "window-maximized", "color-scheme",
      "export-format",  "export-unit",     "export-width",     "export-height",
      "export-dpi",     "export-emphasis", "export-dark",      "export-transparent",
      "export-caption", "export-embed",    "export-type-size", "export-english",
  };
  GSettingsSchemaSource *installed = g_settings_schema_source_get_default();
  g_autoptr(GSettingsSchema) schema = look_up_in_build_folder();

  if (schema == NULL && installed != NULL)
    schema = g_settings_schema_source_lookup(installed, APP_ID, TRUE);
  if (schema == NULL)
    return NULL;
  for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
    if (!g_settings_schema_has_key(schema, keys[i]))
      return NULL;
  return g_settings_new_full(schema, NULL, NULL);
}

void
app_settings_set_double(GSettings *settings, const char *key, double value)
{
  g_autoptr(GVariant) variant = g_variant_ref_sink(g_variant_new_double(value));
  g_autoptr(GSettingsSchema) schema = NULL;
  g_autoptr(GSettingsSchemaKey) description = NULL;

  g_object_get(settings, "settings-schema", &schema, NULL);
  description = g_settings_schema_get_key(schema, key);
  if (g_settings_schema_key_range_check(description, variant))
    g_settings_set_value(settings, key, variant);
}
