#include "app/files/app-document.h"

#include "app/core/app-watch.h"
#include "base/base-file.h"

struct _AppDocument {
  GObject parent_instance;

  AppDraft *draft;
  AppOrigin origin;
  AppSource *parked; /* see app_document_open_setup() */
  AppWatch *watch;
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

  if (app_document_is_outdated(self))
    g_signal_emit(self, signals[OUTDATED], 0);
}

static void
set_origin(AppDocument *self, const AppOrigin *origin)
{
  app_origin_copy(&self->origin, origin);
  g_clear_pointer(&self->watch, app_watch_free);
  if (self->origin.path != NULL)
    self->watch = app_watch_new(self->origin.path, check_cb, self);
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

  g_clear_pointer(&self->watch, app_watch_free);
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
  g_autofree char *absolute = base_file_locate(path, FALSE);
  g_autofree char *checksum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);

  if (!base_file_write(absolute, text, -1, error))
    return FALSE;
  set_origin(self, &(AppOrigin){absolute, checksum, TRUE});
  app_draft_set_name(self->draft, absolute);
  app_draft_set_saved(self->draft, TRUE);
  app_session_set_defaults(app_draft_get_session(self->draft), current_setup(self));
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
  const AppUndo *undo = app_draft_get_undo(self->draft);

  return self->origin.writable ? app_undo_is_changed(undo) : app_undo_is_edited(undo);
}

gboolean
app_document_is_outdated(AppDocument *self)
{
  g_autofree char *checksum = app_origin_read_checksum(&self->origin);

  return checksum != NULL && !g_str_equal(checksum, self->origin.checksum);
}
