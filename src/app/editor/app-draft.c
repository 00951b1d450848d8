#include "app/editor/app-draft.h"

#include "app/editor/app-text.h"
#include "study/sweep/study-sweep.h"

#define TYPING_PAUSE_MS 180

struct _AppDraft {
  GObject parent_instance;

  AppSession *session;
  AppUndo *undo;
  char *name;
  DdeDiagnostic *fault;
  DdeSetup *written; /* what the session's model says itself, for the options that it names */
  char *mirrored;    /* the session's setup as text, when the two were last in step */
  guint read_source;
  gboolean detached;
  gboolean applying;
};

G_DEFINE_FINAL_TYPE(AppDraft, app_draft, G_TYPE_OBJECT)

enum {
  CHANGED,
  OPENED,
  N_SIGNALS
};
static guint signals[N_SIGNALS];

static char *
mirror(const AppDraft *self)
{
  const DdeSetup *setup = app_session_get_setup(self->session);
  g_autofree const char **keys = dde_setup_option_keys(setup);
  g_autoptr(DdeSetup) shown = dde_setup_ref(setup);

  for (const char **key = keys; *key != NULL; key++)
    if (dde_setup_option(self->written, *key) == NULL)
      dde_setup_put_option(&shown, *key, NULL);
  return dde_setup_to_text(shown);
}

static void
take_model(AppDraft *self)
{
  g_clear_pointer(&self->written, dde_setup_unref);
  self->written = dde_setup_new(app_session_get_setup(self->session)->model);
  g_free(self->mirrored);
  self->mirrored = mirror(self);
}

static void
restart(AppDraft *self, const char *text)
{
  g_autoptr(AppUndo) old = self->undo;

  take_model(self);
  self->undo = app_undo_new(text != NULL ? text : self->mirrored);
  g_clear_handle_id(&self->read_source, g_source_remove);
  g_clear_pointer(&self->fault, dde_diagnostic_free);
  self->detached = FALSE;
}

static gboolean
can_sweep(const DdeSetup *setup)
{
  g_autoptr(StudySweep) sweep = study_sweep_new(setup, NULL);

  return sweep != NULL;
}

/* The setup that @model gives, in the session's view. Options that were @typed win over it. */
static DdeSetup *
carry_view(const AppDraft *self, const DdeModel *model, gboolean typed)
{
  const DdeSetup *shown = app_session_get_setup(self->session);
  g_autoptr(DdeSetup) own = dde_setup_new(model);
  g_autofree const char **own_keys = dde_setup_option_keys(own);
  g_autofree const char **keys = dde_setup_option_keys(shown);
  DdeSetup *setup = dde_setup_ref(own);

  for (const char **key = own_keys; !typed && *key != NULL; key++)
    dde_setup_put_option(&setup, *key, NULL);
  for (const char **key = keys; *key != NULL; key++)
    if (!typed ||
        (dde_setup_option(own, *key) == NULL && dde_setup_option(self->written, *key) == NULL))
      dde_setup_put_option(&setup, *key, dde_setup_option(shown, *key));

  /* A sweep of what the model no longer has makes way for one that suits it. */
  if (dde_setup_option(setup, DDE_OPTION_SWEEP_X) && !dde_setup_option(own, DDE_OPTION_SWEEP_X) &&
      can_sweep(shown) && !can_sweep(setup))
    dde_setup_replace(&setup, study_sweep_forget(setup));
  return setup;
}

static void
read_text(AppDraft *self, gboolean typed)
{
  g_autoptr(DdeModel) model = NULL;
  g_autoptr(DdeSetup) setup = NULL;

  g_clear_handle_id(&self->read_source, g_source_remove);
  g_clear_pointer(&self->fault, dde_diagnostic_free);
  model = dde_model_parse_full(app_draft_get_text(self), -1, self->name, &self->fault, NULL);
  if (model == NULL)
    return;

  setup = self->detached ? dde_setup_new(model) : carry_view(self, model, typed);
  self->applying = TRUE;
  if (self->detached)
    app_session_open(self->session, setup);
  else
    app_session_set_setup(self->session, setup);
  self->applying = FALSE;
  self->detached = FALSE;
  take_model(self);
}

static void
follow_session(AppDraft *self, AppChange changes)
{
  g_autofree char *before = g_steal_pointer(&self->mirrored);
  g_autofree char *merged = NULL;
  AppUndoStep step = APP_UNDO_VIEW;

  if (changes & APP_CHANGE_MODEL)
    take_model(self);
  else
    self->mirrored = mirror(self);
  if (g_str_equal(before, self->mirrored))
    return;

  if (changes & APP_CHANGE_MODEL)
    step = APP_UNDO_EDIT;
  else if (changes & APP_CHANGE_VALUES)
    step = app_session_get_dragging(self->session) ? APP_UNDO_DRAG : APP_UNDO_VALUE;
  if (self->fault != NULL || !app_draft_is_read(self))
    merged = app_text_merge(app_draft_get_text(self), before, self->mirrored);
  app_undo_record(self->undo, merged != NULL ? merged : self->mirrored, step);

  /* The fault may have moved. A text with none is left to the pause in the typing. */
  if (self->fault != NULL && app_draft_is_read(self)) {
    g_autoptr(DdeModel) model = NULL;

    g_clear_pointer(&self->fault, dde_diagnostic_free);
    model = dde_model_parse_full(merged, -1, self->name, &self->fault, NULL);
    if (model != NULL)
      app_draft_type(self, merged);
  }
  g_signal_emit(self, signals[CHANGED], 0);
}

static void
session_changed_cb(AppDraft *self, AppChange changes)
{
  if (self->applying)
    return;
  if (changes & APP_CHANGE_OPENED) {
    app_draft_set_name(self, NULL);
    restart(self, NULL);
    g_signal_emit(self, signals[OPENED], 0);
    g_signal_emit(self, signals[CHANGED], 0);
  } else if (changes & APP_CHANGE_DRAGGING) {
    app_undo_seal(self->undo);
  } else if (changes & APP_CHANGE_SETUP && !self->detached) {
    follow_session(self, changes);
  }
}

static void
app_draft_finalize(GObject *object)
{
  AppDraft *self = APP_DRAFT(object);

  g_clear_handle_id(&self->read_source, g_source_remove);
  g_clear_object(&self->session);
  g_clear_pointer(&self->undo, app_undo_free);
  g_clear_pointer(&self->fault, dde_diagnostic_free);
  g_clear_pointer(&self->written, dde_setup_unref);
  g_free(self->mirrored);
  g_free(self->name);
  G_OBJECT_CLASS(app_draft_parent_class)->finalize(object);
}

static void
app_draft_class_init(AppDraftClass *klass)
{
  G_OBJECT_CLASS(klass)->finalize = app_draft_finalize;

  signals[CHANGED] = g_signal_new("changed", APP_TYPE_DRAFT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
  signals[OPENED] = g_signal_new("opened", APP_TYPE_DRAFT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
}

static void
app_draft_init(AppDraft *self)
{
}

AppDraft *
app_draft_new(AppSession *session)
{
  AppDraft *self = g_object_new(APP_TYPE_DRAFT, NULL);

  self->session = g_object_ref(session);
  restart(self, NULL);
  g_signal_connect_object(session, "changed", G_CALLBACK(session_changed_cb), self,
                          G_CONNECT_SWAPPED);
  return self;
}

AppSession *
app_draft_get_session(AppDraft *self)
{
  return self->session;
}

void
app_draft_open(AppDraft *self, const DdeSetup *setup, const char *text, const char *name)
{
  g_return_if_fail(setup != NULL || text != NULL);

  self->applying = TRUE;
  if (setup != NULL)
    app_session_open(self->session, setup);
  self->applying = FALSE;

  app_draft_set_name(self, name);
  restart(self, text);
  self->detached = setup == NULL;
  if (text != NULL)
    read_text(self, FALSE);
  g_signal_emit(self, signals[CHANGED], 0);
}

gboolean
app_draft_is_detached(AppDraft *self)
{
  return self->detached;
}

void
app_draft_set_name(AppDraft *self, const char *name)
{
  g_free(self->name);
  self->name = g_strdup(name);
}

const char *
app_draft_get_text(AppDraft *self)
{
  return app_undo_text(self->undo);
}

const AppUndo *
app_draft_get_undo(AppDraft *self)
{
  return self->undo;
}

const DdeDiagnostic *
app_draft_get_fault(AppDraft *self)
{
  return self->fault;
}

gboolean
app_draft_is_read(AppDraft *self)
{
  return self->read_source == 0;
}

static void
pause_cb(gpointer data)
{
  AppDraft *self = data;

  self->read_source = 0;
  read_text(self, TRUE);
  g_signal_emit(self, signals[CHANGED], 0);
}

void
app_draft_type(AppDraft *self, const char *text)
{
  app_undo_record(self->undo, text, APP_UNDO_TYPING);
  g_clear_handle_id(&self->read_source, g_source_remove);
  self->read_source = g_timeout_add_once(TYPING_PAUSE_MS, pause_cb, self);
  g_signal_emit(self, signals[CHANGED], 0);
}

void
app_draft_flush(AppDraft *self)
{
  if (app_draft_is_read(self))
    return;
  read_text(self, TRUE);
  g_signal_emit(self, signals[CHANGED], 0);
}

void
app_draft_edit(AppDraft *self, const char *text)
{
  app_undo_record(self->undo, text, APP_UNDO_EDIT);
  read_text(self, TRUE);
  g_signal_emit(self, signals[CHANGED], 0);
}

void
app_draft_move(AppDraft *self, int direction)
{
  if (!app_undo_can_move(self->undo, direction))
    return;
  app_undo_move(self->undo, direction);
  read_text(self, FALSE);
  /* The option lines of that version are of an earlier view. */
  if (self->fault == NULL) {
    g_autofree char *written = dde_setup_to_text(self->written);

    if (!g_str_equal(written, self->mirrored))
      app_undo_record(self->undo, self->mirrored, APP_UNDO_VIEW);
  }
  g_signal_emit(self, signals[CHANGED], 0);
}

char *
app_draft_to_file_text(AppDraft *self)
{
  app_draft_flush(self);
  if (self->fault != NULL)
    return g_strdup(app_draft_get_text(self));
  return dde_setup_to_text(app_session_get_setup(self->session));
}

void
app_draft_set_saved(AppDraft *self, gboolean saved)
{
  app_undo_set_saved(self->undo, saved);
  g_signal_emit(self, signals[CHANGED], 0);
}
