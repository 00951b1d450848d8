#include "app/export/app-export-job.h"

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
  if (self->kind == APP_EXPORT_PICTURE)
    return figure_encode(self->figure, self->view, &self->options, error);
  return self->kind == APP_EXPORT_CSV ? figure_csv(self->figure, self->view)
                                      : g_bytes_ref(self->text);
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
