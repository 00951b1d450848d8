#include "app/app-application.h"

#include <glib/gi18n.h>
#include <stdlib.h>

#include "app/accuracy/app-accuracy-page.h"
#include "app/core/app-settings.h"
#include "app/export/app-export.h"
#include "app/files/app-files.h"
#include "app/help/app-help.h"
#include "app/lessons/app-lesson-menu.h"
#include "app/lessons/app-lesson-view.h"
#include "app/lessons/app-lessons.h"
#include "app/present/app-present.h"
#include "app/stability/app-stability-page.h"
#include "app/step/app-step-page.h"
#include "app/sweep/app-sweep-page.h"
#include "app/trajectory/app-trajectory-page.h"
#include "app/window/app-way-back.h"
#include "model/dde-open.h"

#define EXIT_BAD_INPUT 2

struct _AppApplication {
  AdwApplication parent_instance;

  char *model; /* from the command line, or NULL */
  GSettings *settings;
};

G_DEFINE_FINAL_TYPE(AppApplication, app_application, ADW_TYPE_APPLICATION)

static void
quit_action(GSimpleAction *action, GVariant *parameter, gpointer data)
{
  g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(data));

  /* By closing, so that a window can ask about unsaved work. */
  for (const GList *item = windows; item != NULL; item = item->next)
    gtk_window_close(item->data);
}

static void
load_style(const char *base, const char *folder, const char *name)
{
  g_autofree char *path = g_strconcat(base, "/", folder, name, NULL);
  g_autoptr(GtkCssProvider) provider = NULL;

  if (!g_resources_get_info(path, 0, NULL, NULL, NULL))
    return;
  provider = gtk_css_provider_new();
  gtk_css_provider_load_from_resource(provider, path);
  gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                             GTK_STYLE_PROVIDER(provider),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

/* AdwApplication loads ui/style.css; this adds each ui/NAME/style.css. */
static void
load_styles(const char *base)
{
  g_auto(GStrv) children = g_resources_enumerate_children(base, 0, NULL);

  for (guint i = 0; children != NULL && children[i] != NULL; i++)
    load_style(base, children[i], "style.css");
  if (!gdk_display_is_composited(gdk_display_get_default()))
    load_style(base, "", "solid.css");
}

static void
app_application_startup(GApplication *application)
{
  g_autoptr(GPropertyAction) scheme = NULL;

  G_APPLICATION_CLASS(app_application_parent_class)->startup(application);
  scheme = g_property_action_new("color-scheme", adw_style_manager_get_default(), "color-scheme");
  g_action_map_add_action(G_ACTION_MAP(application), G_ACTION(scheme));
  load_styles(g_application_get_resource_base_path(application));
  gtk_window_set_default_icon_name(APP_ID);
  gtk_application_set_accels_for_action(GTK_APPLICATION(application), "app.quit",
                                        (const char *const[]){"<Control>q", NULL});
}

static int
app_application_handle_local_options(GApplication *application, GVariantDict *options)
{
  AppApplication *self = APP_APPLICATION(application);
  g_autofree const char **models = NULL;

  if (g_variant_dict_contains(options, "version")) {
    g_print("samscope %s\n", PACKAGE_VERSION);
    return EXIT_SUCCESS;
  }
  if (g_variant_dict_lookup(options, G_OPTION_REMAINING, "^a&ay", &models) && models[0] != NULL) {
    if (models[1] != NULL) {
      g_printerr("samscope: %s\n", _("Give one model at most."));
      return EXIT_BAD_INPUT;
    }
    self->model = g_strdup(models[0]);
  }
  return -1;
}

/* When the window goes, rather than at each step of a resize. */
static void
save_window_cb(GtkWindow *window, GSettings *settings)
{
  int width, height;

  gtk_window_get_default_size(window, &width, &height);
  g_settings_set_int(settings, "window-width", CLAMP(width, 0, G_MAXINT16));
  g_settings_set_int(settings, "window-height", CLAMP(height, 0, G_MAXINT16));
  g_settings_set_boolean(settings, "window-maximized", gtk_window_is_maximized(window));
}

/* No larger than the largest monitor, which may not be the one of last time. */
static void
set_window_size(GtkWindow *window, int width, int height)
{
  GListModel *monitors = gdk_display_get_monitors(gdk_display_get_default());
  GdkRectangle largest = {0};

  for (guint i = 0; i < g_list_model_get_n_items(monitors); i++) {
    g_autoptr(GdkMonitor) monitor = g_list_model_get_item(monitors, i);
    GdkRectangle area;

    gdk_monitor_get_geometry(monitor, &area);
    if (area.width > largest.width)
      largest = area;
  }
  if (largest.width > 0)
    gtk_window_set_default_size(window, MIN(width, largest.width), MIN(height, largest.height));
  else
    gtk_window_set_default_size(window, width, height);
}

static void
follow_settings(GtkWindow *window, GSettings *settings)
{
  set_window_size(window, g_settings_get_int(settings, "window-width"),
                  g_settings_get_int(settings, "window-height"));
  if (g_settings_get_boolean(settings, "window-maximized"))
    gtk_window_maximize(window);
  g_signal_connect_object(window, "unmap", G_CALLBACK(save_window_cb), settings, 0);
  g_settings_bind(settings, "color-scheme", adw_style_manager_get_default(), "color-scheme",
                  G_SETTINGS_BIND_NO_SENSITIVITY);
}

static void
app_application_activate(GApplication *application)
{
  AppApplication *self = APP_APPLICATION(application);
  g_autoptr(DdeModel) model = dde_model_open_builtin(dde_model_builtins()[0]);
  g_autoptr(DdeSetup) setup = dde_setup_new(model);
  AppWindow *window;

  if (self->settings == NULL)
    self->settings = app_settings_new();
  window = app_application_new_window(self, setup);
  if (self->settings != NULL)
    follow_settings(GTK_WINDOW(window), self->settings);
  gtk_window_present(GTK_WINDOW(window));
  app_files_start(window, self->model);
}

static void
app_application_finalize(GObject *object)
{
  g_free(APP_APPLICATION(object)->model);
  g_clear_object(&APP_APPLICATION(object)->settings);
  G_OBJECT_CLASS(app_application_parent_class)->finalize(object);
}

static void
app_application_class_init(AppApplicationClass *klass)
{
  G_OBJECT_CLASS(klass)->finalize = app_application_finalize;
  G_APPLICATION_CLASS(klass)->startup = app_application_startup;
  G_APPLICATION_CLASS(klass)->handle_local_options = app_application_handle_local_options;
  G_APPLICATION_CLASS(klass)->activate = app_application_activate;
}

static void
app_application_init(AppApplication *self)
{
  static const GActionEntry actions[] = {{.name = "quit", .activate = quit_action}};
  static const GOptionEntry options[] = {
      {"version", 0, 0, G_OPTION_ARG_NONE, NULL, N_("Print the version"), NULL},
      {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, NULL, NULL, N_("[MODEL]")},
      {0},
  };

  g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
  g_application_add_main_option_entries(G_APPLICATION(self), options);
  g_application_set_option_context_summary(
      G_APPLICATION(self), _("Explore delay differential equations under fast periodic forcing.\n"
                             "MODEL is a file, or the name of a built-in model."));
}

AppApplication *
app_application_new(void)
{
  /* Each launch is its own process, so that two explorations can stand side by side. */
  return g_object_new(APP_TYPE_APPLICATION, "application-id", APP_ID, "flags",
                      G_APPLICATION_NON_UNIQUE, NULL);
}

AppWindow *
app_application_new_window(AppApplication *self, const DdeSetup *setup)
{
  AppWindow *window = app_window_new(GTK_APPLICATION(self), setup);

  app_window_add_page(window, APP_TYPE_TRAJECTORY_PAGE);
  app_window_add_page(window, APP_TYPE_ACCURACY_PAGE);
  app_window_add_page(window, APP_TYPE_SWEEP_PAGE);
  app_window_add_page(window, APP_TYPE_STEP_PAGE);
  app_window_add_page(window, APP_TYPE_STABILITY_PAGE);

  app_way_back_attach(window);
  app_files_attach(window, app_editor_attach(window));
  app_export_attach(window, self->settings);
  app_lessons_attach(window);
  app_lesson_view_attach(window);
  app_lesson_menu_attach(window);
  app_present_attach(window);
  app_help_attach(window);
  app_window_start(window);
  return window;
}
