#include "app/export/app-export-job.h"

#include <glib/gi18n.h>

#include "base/base-file.h"

void
app_export_job_free(gpointer input)
{
  AppExportJob *self = input;

  figure_unref(self->figure);
  plot_view_free(self->view);
  g_clear_pointer(&self->text, g_bytes_unref);
  g_free(self->path);
  g_free(self);
}

void
app_export_result_free(gpointer result)
{
  AppExportResult *self = result;

  g_clear_pointer(&self->bytes, g_bytes_unref);
  g_clear_error(&self->error);
  g_free(self->path);
  g_free(self);
}

static GBytes *
make_bytes(const AppExportJob *self, GError **error)
{
  GBytes *csv;

  if (self->kind == APP_EXPORT_PICTURE)
    return figure_encode(self->figure, self->view, &self->options, error);
  if (self->kind == APP_EXPORT_TEXT)
    return g_bytes_ref(self->text);
  csv = figure_csv(self->figure, self->view);
  if (csv == NULL)
    g_set_error_literal(error, PLOT_ERROR, PLOT_ERROR_FORMAT, _("This figure has no data."));
  return csv;
}

void
app_export_job_run(AppJob *job, gconstpointer input)
{
  const AppExportJob *self = input;
  AppExportResult *result = g_new0(AppExportResult, 1);

  result->kind = self->kind;
  result->path = g_strdup(self->path);
  result->bytes = make_bytes(self, &result->error);
  if (result->bytes != NULL && self->path != NULL &&
      !base_file_write(self->path, g_bytes_get_data(result->bytes, NULL),
                       g_bytes_get_size(result->bytes), &result->error))
    g_clear_pointer(&result->bytes, g_bytes_unref);
  app_job_post(job, result);
}
