#include "app/lessons/app-lessons.h"

#include <glib/gi18n.h>

#include "app/core/app-watch.h"

#define KEY "app-lessons"

/* A lesson with where it came from. Reference counted. */
typedef struct {
  StudyLesson *lesson;
  char *name; /* a built-in's name, or a path */
} Source;

typedef struct {
  Source *source; /* NULL for no lesson */
  guint step;
} Place;

struct _AppLessons {
  GObject parent_instance;

  AppWindow *window; /* borrowed */

  Place place;
  Place wanted;     /* its scene has been asked for */
  gboolean opening; /* inside that request */
  DdeSetup *before; /* the user's own exploration */
  AppWatch *watch;
};

G_DEFINE_FINAL_TYPE(AppLessons, app_lessons, G_TYPE_OBJECT)

static guint changed_signal;

static void
source_clear(gpointer data)
{
  Source *source = data;

  study_lesson_free(source->lesson);
  g_free(source->name);
}

static void
source_unref(Source *source)
{
  g_rc_box_release_full(source, source_clear);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Source, source_unref)

static Source *
source_open(const char *name, GError **error)
{
  StudyLesson *lesson = study_lesson_open(name, error);

  return lesson ? g_rc_box_dup(sizeof(Source), (&(Source){lesson, g_strdup(name)})) : NULL;
}

static void
place_set(Place *place, Source *source, guint step)
{
  Source *kept = source != NULL ? g_rc_box_acquire(source) : NULL;

  g_clear_pointer(&place->source, source_unref);
  *place = (Place){kept, step};
}

/* The built-in lesson after the one under way, or NULL. */
static char *
name_sequel(const AppLessons *self)
{
  g_auto(GStrv) names = study_lesson_builtins();

  for (guint i = 0; self->place.source != NULL && names[i] != NULL; i++)
    if (g_str_equal(names[i], self->place.source->name))
      return g_strdup(names[i + 1]);
  return NULL;
}

static void
enable(const AppLessons *self, const char *name, gboolean enabled)
{
  g_simple_action_set_enabled(
      G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->window), name)), enabled);
}

static void
announce(AppLessons *self)
{
  const StudyLesson *lesson = app_lessons_get_lesson(self);
  g_autofree char *sequel = name_sequel(self);

  enable(self, "lesson-previous", lesson != NULL && self->place.step > 0);
  enable(self, "lesson-next", lesson != NULL && (self->place.step + 1 < lesson->n_steps || sequel));
  enable(self, "lesson-again", lesson != NULL);
  enable(self, "lesson-leave", lesson != NULL);
  g_signal_emit(self, changed_signal, 0);
}

static void
go(AppLessons *self, Source *source, guint step)
{
  g_autoptr(DdeSetup) scene = dde_setup_ref(source->lesson->steps[step].setup);

  if (self->place.source == NULL) {
    g_clear_pointer(&self->before, dde_setup_unref);
    self->before = dde_setup_ref(app_session_get_setup(app_window_get_session(self->window)));
  }
  place_set(&self->wanted, source, step);
  self->opening = TRUE;
  app_window_open(self->window, scene);
  self->opening = FALSE;
}

static void
file_changed_cb(gpointer data)
{
  AppLessons *self = data;
  g_autoptr(GError) error = NULL;
  g_autoptr(Source) source = NULL;

  if (!g_file_test(self->place.source->name, G_FILE_TEST_IS_REGULAR))
    return;
  source = source_open(self->place.source->name, &error);
  if (source == NULL)
    app_window_toast(self->window, error->message);
  else if (!g_str_equal(source->lesson->source, self->place.source->lesson->source))
    go(self, source, MIN(self->place.step, source->lesson->n_steps - 1));
}

static void
settle(AppLessons *self, Source *source, guint step)
{
  const gboolean same_source = source == self->place.source;

  place_set(&self->place, source, step);
  place_set(&self->wanted, NULL, 0);
  if (!same_source)
    g_clear_pointer(&self->watch, app_watch_free);
  if (!same_source && source != NULL && !app_lessons_is_builtin(self))
    self->watch = app_watch_new(source->name, file_changed_cb, self);
  if (source != NULL)
    app_session_set_stage(app_window_get_session(self->window), &source->lesson->steps[step].stage);
  announce(self);
}

static void
session_changed_cb(AppLessons *self, AppChange changes, AppSession *session)
{
  const Place wanted = self->wanted;

  if (!(changes & APP_CHANGE_OPENED))
    return;
  if (wanted.source != NULL &&
      (self->opening || app_session_get_setup(session)->model ==
                            wanted.source->lesson->steps[wanted.step].setup->model))
    settle(self, wanted.source, wanted.step);
  else
    settle(self, NULL, 0);
}

static void
start(AppLessons *self, const char *name)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(Source) source = source_open(name, &error);

  if (source != NULL)
    go(self, source, 0);
  else
    app_show_error(self->window, _("Could Not Open the Lesson"), error->message);
}

static void
open_action(GSimpleAction *action, GVariant *name, gpointer data)
{
  start(data, g_variant_get_string(name, NULL));
}

static void
next_action(GSimpleAction *action, GVariant *parameter, gpointer data)
{
  AppLessons *self = data;
  g_autofree char *sequel = name_sequel(self);

  if (self->place.step + 1 < self->place.source->lesson->n_steps)
    go(self, self->place.source, self->place.step + 1);
  else
    start(self, sequel);
}

static void
previous_action(GSimpleAction *action, GVariant *parameter, gpointer data)
{
  AppLessons *self = data;

  go(self, self->place.source, self->place.step - 1);
}

static void
again_action(GSimpleAction *action, GVariant *parameter, gpointer data)
{
  AppLessons *self = data;

  go(self, self->place.source, self->place.step);
}

static void
leave_action(GSimpleAction *action, GVariant *parameter, gpointer data)
{
  AppLessons *self = data;

  place_set(&self->wanted, NULL, 0);
  app_window_open(self->window, self->before);
}

/* Before a focused slider can take the key, but not from a text that is being edited. */
static gboolean
key_cb(GtkWidget *window, GVariant *arguments, gpointer action)
{
  if (app_lessons_get(APP_WINDOW(window))->place.source == NULL ||
      GTK_IS_TEXT_VIEW(gtk_window_get_focus(GTK_WINDOW(window))))
    return FALSE;
  if (g_action_get_enabled(action))
    g_action_activate(action, NULL);
  return TRUE;
}

static void
add_keys(AppWindow *window)
{
  static const char *const keys[][2] = {{"Page_Up|KP_Page_Up", "lesson-previous"},
                                        {"Page_Down|KP_Page_Down", "lesson-next"}};
  GtkEventController *controller = gtk_shortcut_controller_new();

  gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
  for (guint i = 0; i < G_N_ELEMENTS(keys); i++) {
    GAction *action = g_action_map_lookup_action(G_ACTION_MAP(window), keys[i][1]);

    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(controller),
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys[i][0]),
                         gtk_callback_action_new(key_cb, action, NULL)));
  }
  gtk_widget_add_controller(GTK_WIDGET(window), controller);
}

static void
app_lessons_finalize(GObject *object)
{
  AppLessons *self = APP_LESSONS(object);

  g_clear_pointer(&self->watch, app_watch_free);
  place_set(&self->place, NULL, 0);
  place_set(&self->wanted, NULL, 0);
  g_clear_pointer(&self->before, dde_setup_unref);
  G_OBJECT_CLASS(app_lessons_parent_class)->finalize(object);
}

static void
app_lessons_class_init(AppLessonsClass *klass)
{
  G_OBJECT_CLASS(klass)->finalize = app_lessons_finalize;
  changed_signal = g_signal_new("changed", APP_TYPE_LESSONS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
}

static void
app_lessons_init(AppLessons *self)
{
}

void
app_lessons_attach(AppWindow *window)
{
  static const GActionEntry actions[] = {
      {.name = "open-lesson", .activate = open_action, .parameter_type = "s"},
      {.name = "lesson-next", .activate = next_action},
      {.name = "lesson-previous", .activate = previous_action},
      {.name = "lesson-again", .activate = again_action},
      {.name = "lesson-leave", .activate = leave_action},
  };
  AppLessons *self = g_object_new(APP_TYPE_LESSONS, NULL);

  self->window = window;
  g_object_set_data_full(G_OBJECT(window), KEY, self, g_object_unref);
  g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), self);
  add_keys(window);
  g_signal_connect_object(app_window_get_session(window), "changed", G_CALLBACK(session_changed_cb),
                          self, G_CONNECT_SWAPPED);
  announce(self);
}

AppLessons *
app_lessons_get(AppWindow *window)
{
  return g_object_get_data(G_OBJECT(window), KEY);
}

const StudyLesson *
app_lessons_get_lesson(AppLessons *self)
{
  return self->place.source != NULL ? self->place.source->lesson : NULL;
}

guint
app_lessons_get_step(AppLessons *self)
{
  return self->place.step;
}

gboolean
app_lessons_is_builtin(AppLessons *self)
{
  g_auto(GStrv) names = study_lesson_builtins();

  return self->place.source != NULL &&
         g_strv_contains((const char *const *) names, self->place.source->name);
}
