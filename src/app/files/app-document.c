#include "app/files/app-document.h"

#include <string.h>

#include "plot/plot-export.h"

/* Other programs write in several steps. */
#define SETTLE_MS 200

struct _AppDocument {
  GObject parent_instance;

  AppDraft *draft;
  AppOrigin origin;
  AppSource *parked; /* see app_document_open_setup() */
  GFileMonitor *monitor;
  guint check_source;
};

G_DEFINE_FINAL_TYPE(AppDocument, app_document, G_TYPE_OBJECT)

enum {
  CHANGED,
  REPLACED,
  OUTDATED,
  N_SIGNALS
};
static guint signals[N_SIGNALS];

static const DdeSetup *
current_setup(const AppDocument *self)
{
  return app_session_get_setup(app_draft_get_session(self->draft));
}

static void
check_cb(gpointer data)
{
  AppDocument *self = data;

  self->check_source = 0;
  if (app_document_is_outdated(self))
    g_signal_emit(self, signals[OUTDATED], 0);
}

static void
file_changed_cb(AppDocument *self)
{
  g_clear_handle_id(&self->check_source, g_source_remove);
  self->check_source = g_timeout_add_once(SETTLE_MS, check_cb, self);
}

static void
stop_watching(AppDocument *self)
{
  if (self->monitor != NULL)
    g_file_monitor_cancel(self->monitor);
  g_clear_object(&self->monitor);
  g_clear_handle_id(&self->check_source, g_source_remove);
}

static void
set_origin(AppDocument *self, const AppOrigin *origin)
{
  g_autoptr(GFile) file = origin->path != NULL ? g_file_new_for_path(origin->path) : NULL;

  app_origin_copy(&self->origin, origin);
  stop_watching(self);
  if (file != NULL)
    self->monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
  if (self->monitor != NULL)
    g_signal_connect_object(self->monitor, "changed", G_CALLBACK(file_changed_cb), self,
                            G_CONNECT_SWAPPED);
}

static void
draft_changed_cb(AppDocument *self)
{
  g_signal_emit(self, signals[CHANGED], 0);
}

static void
draft_opened_cb(AppDocument *self)
{
  set_origin(self, &(AppOrigin){0});
  g_signal_emit(self, signals[REPLACED], 0);
}

static void
app_document_finalize(GObject *object)
{
  AppDocument *self = APP_DOCUMENT(object);

  stop_watching(self);
  app_origin_clear(&self->origin);
  g_clear_pointer(&self->parked, app_source_free);
  g_clear_object(&self->draft);
  G_OBJECT_CLASS(app_document_parent_class)->finalize(object);
}

static void
app_document_class_init(AppDocumentClass *klass)
{
  static const char *const names[N_SIGNALS] = {"changed", "replaced", "outdated"};

  G_OBJECT_CLASS(klass)->finalize = app_document_finalize;
  for (guint i = 0; i < N_SIGNALS; i++)
    signals[i] = g_signal_new(names[i], APP_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                              G_TYPE_NONE, 0);
}

static void
app_document_init(AppDocument *self)
{
}

AppDocument *
app_document_new(AppDraft *draft)
{
  AppDocument *self = g_object_new(APP_TYPE_DOCUMENT, NULL);

  self->draft = g_object_ref(draft);
  g_signal_connect_object(draft, "changed", G_CALLBACK(draft_changed_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(draft, "opened", G_CALLBACK(draft_opened_cb), self, G_CONNECT_SWAPPED);
  return self;
}

void
app_document_open(AppDocument *self, const AppSource *source)
{
  set_origin(self, &source->origin);
  app_draft_open(self->draft, source->setup, source->text, source->origin.path);
  if (source->defaults != NULL)
    app_session_set_defaults(app_draft_get_session(self->draft), source->defaults);
  if (source->unsaved)
    app_draft_set_saved(self->draft, FALSE);
  g_signal_emit(self, signals[REPLACED], 0);
  /* A source that was put aside may be older than its file. */
  if (self->origin.path != NULL)
    file_changed_cb(self);
}

void
app_document_open_setup(AppDocument *self, const DdeSetup *setup)
{
  g_autoptr(AppSource) source = NULL;

  if (self->parked != NULL && self->parked->setup == setup) {
    source = g_steal_pointer(&self->parked);
  } else {
    source = app_source_new(setup);
    if (self->origin.path != NULL || app_document_is_unsaved(self)) {
      g_clear_pointer(&self->parked, app_source_free);
      self->parked = app_document_to_source(self);
    }
  }
  app_document_open(self, source);
}

AppSource *
app_document_to_source(AppDocument *self)
{
  AppSource *source =
      app_source_new(app_draft_is_detached(self->draft) ? NULL : current_setup(self));

  if (app_draft_get_fault(self->draft) != NULL || !app_draft_is_read(self->draft))
    source->text = g_strdup(app_draft_get_text(self->draft));
  if (source->setup != NULL)
    source->defaults = dde_setup_ref(app_session_get_defaults(app_draft_get_session(self->draft)));
  app_origin_copy(&source->origin, &self->origin);
  source->unsaved = app_document_is_unsaved(self);
  return source;
}

gboolean
app_document_save(AppDocument *self, const char *path, GError **error)
{
  g_autofree char *text = app_draft_to_file_text(self->draft);
  g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
  g_autofree char *absolute = g_canonicalize_filename(path, NULL);
  g_autofree char *checksum = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);

  if (!plot_write_file(absolute, bytes, error))
    return FALSE;
  set_origin(self, &(AppOrigin){absolute, checksum, TRUE});
  app_draft_set_name(self->draft, absolute);
  app_draft_set_saved(self->draft, TRUE);
  g_signal_emit(self, signals[REPLACED], 0);
  return TRUE;
}

const AppOrigin *
app_document_get_origin(AppDocument *self)
{
  return &self->origin;
}

char *
app_document_get_name(AppDocument *self)
{
  return self->origin.path != NULL ? g_filename_display_basename(self->origin.path)
                                   : g_strdup(current_setup(self)->model->title);
}

gboolean
app_document_is_unsaved(AppDocument *self)
{
  const AppHistory *history = app_draft_get_history(self->draft);

  return self->origin.writable ? app_history_is_changed(history) : app_history_is_edited(history);
}

gboolean
app_document_is_outdated(AppDocument *self)
{
  g_autofree char *checksum = app_origin_read_checksum(&self->origin);

  return checksum != NULL && !g_str_equal(checksum, self->origin.checksum);
}
