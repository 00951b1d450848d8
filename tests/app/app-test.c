#include "app-test.h"

#include <gdk/x11/gdkx.h>
#include <locale.h>
#include <math.h>
#include <string.h>

#include "app/app-application.h"
#include "model/dde-open.h"

#define TIMEOUT (60 * G_TIME_SPAN_SECOND)
#define POLL_MS 5

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

/* GLib abandons its first table of quarks, on purpose, once a program has enough types and signals.
 * No suppression can name it, as GLib has no frame pointers, so the leak check leaves out whatever
 * the libraries allocate while they load. */
__attribute__((used, section(".preinit_array"))) static void (*const before_libraries)(void) =
    __lsan_disable;

__attribute__((constructor)) static void
after_libraries(void)
{
  __lsan_enable();
}
#endif

void
app_test_init(int *argc, char ***argv)
{
  AppApplication *application;
  g_autoptr(GError) error = NULL;

  g_test_init(argc, argv, NULL);
  setlocale(LC_ALL, "");
  /* It becomes the default application, and lives as long as the process. */
  application = app_application_new();
  g_application_register(G_APPLICATION(application), NULL, &error);
  g_assert_no_error(error);
  g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-cursor-blink",
               FALSE, NULL);
  /* GTK leaks a GDateTime whenever it drops old recent files, which a timer makes it do. */
  g_object_set(gtk_settings_get_default(), "gtk-recent-files-max-age", -1, NULL);
}

static AppWindow *
open_setup(const DdeSetup *setup)
{
  AppWindow *window =
      app_application_new_window(APP_APPLICATION(g_application_get_default()), setup);

  gtk_window_present(GTK_WINDOW(window));
  app_test_wait_idle(window);
  return window;
}

AppWindow *
app_test_open(const char *model)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(DdeModel) opened = dde_model_open(model, &error);
  g_autoptr(DdeSetup) setup = NULL;

  g_assert_no_error(error);
  setup = dde_setup_new(opened);
  return open_setup(setup);
}

DdeSetup *
app_test_parse(const char *text)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(DdeModel) model = dde_model_parse(text, -1, "test.dde", &error);

  g_assert_no_error(error);
  return dde_setup_new(model);
}

AppWindow *
app_test_open_text(const char *text)
{
  g_autoptr(DdeSetup) setup = app_test_parse(text);

  return open_setup(setup);
}

void
app_test_open_model(AppWindow *window, const char *path_or_name)
{
  g_action_group_activate_action(G_ACTION_GROUP(window), "open-model",
                                 g_variant_new_string(path_or_name));
}

void
app_test_close(AppWindow *window)
{
  gpointer session = app_window_get_session(window);
  gpointer watched = window;

  g_object_add_weak_pointer(session, &session);
  g_object_add_weak_pointer(watched, &watched);
  gtk_window_destroy(GTK_WINDOW(window));
  APP_TEST_WAIT(watched == NULL && session == NULL);
}

static gboolean
wake_cb(gpointer data)
{
  return G_SOURCE_CONTINUE;
}

void
app_test_iterate(gint64 began, const char *awaited)
{
  const guint wake = g_timeout_add(POLL_MS, wake_cb, NULL);

  if (g_get_monotonic_time() - began > TIMEOUT)
    g_error("Gave up waiting at %s", awaited);
  g_main_context_iteration(NULL, TRUE);
  g_source_remove(wake);
}

static void
set_flag_cb(gboolean *flag)
{
  *flag = TRUE;
}

void
app_test_wait_frame(GtkWidget *widget)
{
  GdkFrameClock *clock;
  gboolean painted = FALSE;
  gulong handler;

  APP_TEST_WAIT(gtk_widget_get_mapped(widget));
  clock = gtk_widget_get_frame_clock(widget);
  handler = g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(set_flag_cb), &painted);
  gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
  APP_TEST_WAIT(painted);
  g_signal_handler_disconnect(clock, handler);
}

static gboolean
is_idle(AppWindow *window)
{
  AppPage *page = app_window_get_page(window);

  return !app_page_is_busy(page) && !app_plot_is_busy(app_page_get_plot(page));
}

void
app_test_wait_idle(AppWindow *window)
{
  /* A frame may resize the plot, which then has to be drawn again. */
  do {
    APP_TEST_WAIT(is_idle(window));
    app_test_wait_frame(GTK_WIDGET(window));
  } while (!is_idle(window));
}

static GtkWidget *
search(GtkWidget *widget, gboolean (*matches)(GtkWidget *, const char *), const char *wanted)
{
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
       child = gtk_widget_get_next_sibling(child)) {
    GtkWidget *found = matches(child, wanted) ? child : search(child, matches, wanted);

    if (found != NULL)
      return found;
  }
  return NULL;
}

static gboolean
has_name(GtkWidget *widget, const char *name)
{
  return g_strcmp0(gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)), name) == 0 ||
         g_str_equal(gtk_widget_get_name(widget), name);
}

gpointer
app_test_find(gpointer root, const char *name)
{
  GtkWidget *found = search(root, has_name, name);

  if (found == NULL)
    g_error("No widget is named %s", name);
  return found;
}

static gboolean
shows_text(GtkWidget *widget, const char *wanted)
{
  const char *text = GTK_IS_LABEL(widget) ? gtk_label_get_text(GTK_LABEL(widget))
                     : GTK_IS_INSCRIPTION(widget)
                         ? gtk_inscription_get_text(GTK_INSCRIPTION(widget))
                         : NULL;

  return text != NULL && gtk_widget_get_mapped(widget) && strstr(text, wanted) != NULL;
}

gboolean
app_test_shows(gpointer root, const char *text)
{
  return search(root, shows_text, text) != NULL;
}

gpointer
app_test_find_window(GType type)
{
  g_autoptr(GList) windows = gtk_window_list_toplevels();

  for (const GList *item = windows; item != NULL; item = item->next)
    if (G_TYPE_CHECK_INSTANCE_TYPE(item->data, type) && gtk_widget_get_mapped(item->data))
      return item->data;
  return NULL;
}

static gpointer
find_alert(void)
{
#if ADW_CHECK_VERSION(1, 5, 0)
  g_autoptr(GList) windows = gtk_window_list_toplevels();

  for (const GList *item = windows; item != NULL; item = item->next) {
    GtkWidget *alert = search(item->data, has_name, "AdwAlertDialog");

    if (alert != NULL && gtk_widget_get_mapped(alert))
      return alert;
  }
  return NULL;
#else
  return app_test_find_window(ADW_TYPE_MESSAGE_DIALOG);
#endif
}

gpointer
app_test_wait_alert(void)
{
  APP_TEST_WAIT(find_alert() != NULL);
  app_test_wait_frame(find_alert());
  return find_alert();
}

void
app_test_answer(gpointer alert, const char *response)
{
  g_autoptr(GObject) held = g_object_ref(alert);

  if (response != NULL)
    g_object_set(alert, "close-response", response, NULL);
#if ADW_CHECK_VERSION(1, 5, 0)
  adw_dialog_close(alert);
#else
  gtk_window_close(alert);
#endif
  APP_TEST_WAIT(find_alert() != alert);
}

void
app_test_set(AppWindow *window, const char *assignment)
{
  AppSession *session = app_window_get_session(window);
  g_autoptr(GError) error = NULL;
  g_autoptr(DdeSetup) setup =
      dde_setup_with_assignment(app_session_get_setup(session), assignment, &error);

  g_assert_no_error(error);
  app_session_set_setup(session, setup);
}

double
app_test_value(AppWindow *window, const char *param)
{
  const DdeSetup *setup = app_session_get_setup(app_window_get_session(window));
  const int index = dde_model_find_param(setup->model, param);

  g_assert_cmpint(index, >=, 0);
  return setup->values[index];
}

void
app_test_enter(gpointer field, const char *text)
{
  gtk_editable_set_text(GTK_EDITABLE(field), text);
  g_signal_emit_by_name(field, "activate");
}

static void
exited_cb(GObject *process, GAsyncResult *result, gpointer flag)
{
  g_autoptr(GError) error = NULL;

  g_subprocess_wait_check_finish(G_SUBPROCESS(process), result, &error);
  g_assert_no_error(error);
  set_flag_cb(flag);
}

void
app_test_xdotool(const char *format, ...)
{
  g_autofree char *arguments = NULL;
  g_autofree char *command = NULL;
  g_auto(GStrv) argv = NULL;
  g_autoptr(GSubprocess) process = NULL;
  g_autoptr(GError) error = NULL;
  GtkWidget *window;
  gboolean exited = FALSE;
  va_list list;

  va_start(list, format);
  arguments = g_strdup_vprintf(format, list);
  va_end(list);
  command = g_strconcat("xdotool ", arguments, NULL);
  if (g_shell_parse_argv(command, NULL, &argv, &error))
    process = g_subprocess_newv((const char *const *) argv, G_SUBPROCESS_FLAGS_NONE, &error);
  g_assert_no_error(error);
  g_subprocess_wait_check_async(process, NULL, exited_cb, &exited);
  APP_TEST_WAIT(exited);

  /* GDK takes no events in the middle of a frame, and holds a motion back until the next. */
  for (guint frame = 0; frame < 2; frame++) {
    gdk_display_sync(gdk_display_get_default());
    while (g_main_context_pending(NULL))
      g_main_context_iteration(NULL, FALSE);
    window = app_test_find_window(APP_TYPE_WINDOW);
    if (window != NULL)
      app_test_wait_frame(window);
  }
}

static gulong
window_id(gpointer widget)
{
  return gdk_x11_surface_get_xid(gtk_native_get_surface(gtk_widget_get_native(widget)));
}

void
app_test_point(gpointer widget, double x, double y, const char *then)
{
  GtkNative *native = gtk_widget_get_native(widget);
  const int scale = gtk_widget_get_scale_factor(widget);
  double left, top;

  gtk_native_get_surface_transform(native, &left, &top);
  g_assert_true(gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x, y, &x, &y));
  app_test_xdotool("mousemove --window %lu %ld %ld %s", window_id(widget),
                   lround((x + left) * scale), lround((y + top) * scale), then ? then : "");
}

void
app_test_focus(gpointer widget)
{
  app_test_xdotool("windowfocus %lu", window_id(widget));
  APP_TEST_WAIT(gtk_window_is_active(GTK_WINDOW(gtk_widget_get_root(widget))));
  gtk_widget_grab_focus(widget);
}

char *
app_test_checksum(gpointer widget)
{
  const int width = gtk_widget_get_width(widget);
  const int height = gtk_widget_get_height(widget);
  GtkSnapshot *snapshot = gtk_snapshot_new();
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
  cairo_t *cr = cairo_create(surface);
  g_autoptr(GskRenderNode) node = NULL;
  char *checksum;

  GTK_WIDGET_GET_CLASS(widget)->snapshot(widget, snapshot);
  node = gtk_snapshot_free_to_node(snapshot);
  g_assert_nonnull(node);
  gsk_render_node_draw(node, cr);
  cairo_destroy(cr);
  cairo_surface_flush(surface);
  checksum = g_compute_checksum_for_data(G_CHECKSUM_MD5, cairo_image_surface_get_data(surface),
                                         (gsize) height * cairo_image_surface_get_stride(surface));
  cairo_surface_destroy(surface);
  return checksum;
}
