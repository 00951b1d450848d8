#include "app/window/app-window.h"

#include <glib/gi18n.h>

#include "app/widgets/app-widget.h"
#include "app/window/app-focus.h"
#include "app/window/app-model-picker.h"
#include "app/window/app-panes.h"

/* The tabs follow the width alone, so that they stay put when the model's title changes. Below the
 * first they stack their icons, and each gets NARROW_TAB; below the second they move to the foot.
 */
#define WIDE_WINDOW 1560
#define NARROW_WINDOW 1000
#define NARROW_TAB 86

struct _AppWindow {
  AdwApplicationWindow parent_instance;

  AdwHeaderBar *header_bar;
  GtkWidget *tabs;
  AdwViewSwitcherBar *tab_bar;
  AdwClamp *switcher_clamp;
  AdwViewSwitcher *switcher;
  AppModelPicker *picker;
  AdwToastOverlay *toasts;
  GtkBox *top;
  AppSidebar *sidebar;
  AdwBin *side_pane;
  GtkBox *below_pages;
  AdwViewStack *pages;
  GMenu *file_menu;
  GMenu *export_menu;
  GMenu *view_menu;
  GMenu *help_menu;

  AppPage *first_page; /* borrowed */
  guint n_pages;

  AppSession *session;
};

G_DEFINE_FINAL_TYPE(AppWindow, app_window, ADW_TYPE_APPLICATION_WINDOW)

enum {
  PAGE_CHANGED,
  NARROWNESS_CHANGED,
  POINT_OPENED,
  OPEN_REQUESTED,
  N_SIGNALS
};
static guint signals[N_SIGNALS];

static AppPage *
page_or_first(AppWindow *self, const char *name)
{
  AppPage *page = name != NULL ? app_window_find_page(self, name) : NULL;
  return page != NULL ? page : self->first_page;
}

static void
show_page(AppWindow *self, const char *name)
{
  adw_view_stack_set_visible_child(self->pages, GTK_WIDGET(page_or_first(self, name)));
}

static void
page_changed_cb(AppWindow *self)
{
  AppPage *page = app_window_get_page(self);
  const AppPageClass *klass;

  if (self->session == NULL || page == NULL)
    return;
  klass = APP_PAGE_GET_CLASS(page);
  app_sidebar_set_page_controls(self->sidebar, app_page_get_controls(page));
  app_sidebar_set_ignored(self->sidebar, klass->ignores);
  app_session_set_run_wanted(self->session, klass->wants_run);
  /* A mistyped name stays as it is until the user turns the page. */
  if (page != page_or_first(self, dde_setup_option(app_session_get_setup(self->session),
                                                   DDE_OPTION_VIEW_PAGE)))
    app_session_set_option(self->session, DDE_OPTION_VIEW_PAGE,
                           page == self->first_page ? NULL : klass->name);
  g_signal_emit(self, signals[PAGE_CHANGED], 0);
}

static void
set_switcher(AppWindow *self, AdwViewSwitcherPolicy policy)
{
  int width = NARROW_TAB * (int) self->n_pages;

  adw_view_switcher_set_policy(self->switcher, policy);
  if (policy == ADW_VIEW_SWITCHER_POLICY_WIDE)
    gtk_widget_measure(GTK_WIDGET(self->switcher), GTK_ORIENTATION_HORIZONTAL, -1, NULL, &width,
                       NULL, NULL);
  adw_clamp_set_maximum_size(self->switcher_clamp, width);
  adw_clamp_set_tightening_threshold(self->switcher_clamp, width);
}

static void
fit_width(AppWindow *self)
{
  double margin, top;

  gtk_native_get_surface_transform(GTK_NATIVE(self), &margin, &top);

  const double width = gdk_surface_get_width(gtk_native_get_surface(GTK_NATIVE(self))) - 2 * margin;
  const gboolean narrow = width < NARROW_WINDOW;

  set_switcher(self, width < WIDE_WINDOW ? ADW_VIEW_SWITCHER_POLICY_NARROW
                                         : ADW_VIEW_SWITCHER_POLICY_WIDE);
  gtk_widget_set_visible(self->tabs, !narrow);
  if (narrow != app_window_is_narrow(self)) {
    app_widget_set_class(self, "narrow", narrow);
    adw_view_switcher_bar_set_reveal(self->tab_bar, narrow);
    g_signal_emit(self, signals[NARROWNESS_CHANGED], 0);
  }
}

static void
session_changed_cb(AppWindow *self, AppChange changes)
{
  const DdeSetup *setup = app_session_get_setup(self->session);

  if (changes & APP_CHANGE_MODEL)
    app_model_picker_set_model(self->picker, setup->model);
  if (changes & APP_CHANGE_SETUP)
    show_page(self, dde_setup_option(setup, DDE_OPTION_VIEW_PAGE));
}

static void
show_trajectory_cb(AppWindow *self, const DdeSetup *before, AppPage *page)
{
  show_page(self, NULL);
  g_signal_emit(self, signals[POINT_OPENED], 0, page, before);
}

static void
page_action(GSimpleAction *action, GVariant *name, gpointer data)
{
  show_page(data, g_variant_get_string(name, NULL));
}

static void
reset_action(GSimpleAction *action, GVariant *parameter, gpointer data)
{
  AppWindow *self = data;

  app_session_reset(self->session);
  app_sidebar_revert(self->sidebar);
}

static void
stop_action(GSimpleAction *action, GVariant *parameter, gpointer data)
{
  AppWindow *self = data;
  AppPage *page = app_window_get_page(self);

  if (APP_PAGE_GET_CLASS(page)->toggle_stopped != NULL)
    APP_PAGE_GET_CLASS(page)->toggle_stopped(page);
  else if (app_session_is_stopped(self->session))
    app_session_resume(self->session);
  else
    app_session_stop(self->session);
}

static void
close_action(GSimpleAction *action, GVariant *parameter, gpointer data)
{
  gtk_window_close(data);
}

static void
add_actions(AppWindow *self)
{
  static const GActionEntry entries[] = {
      {.name = "page", .activate = page_action, .parameter_type = "s"},
      {.name = "reset", .activate = reset_action},
      {.name = "stop", .activate = stop_action},
      {.name = "close", .activate = close_action},
  };
  g_autoptr(GPropertyAction) sidebar = g_property_action_new("sidebar", self->sidebar, "visible");

  g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
  g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(sidebar));
  app_window_add_shortcut(self, "win.reset", "<Control>r");
  app_window_add_shortcut(self, "win.stop", "<Control>period");
  app_window_add_shortcut(self, "win.sidebar", "F9");
  app_window_add_shortcut(self, "win.close", "<Control>w");
}

static void
app_window_realize(GtkWidget *widget)
{
  GTK_WIDGET_CLASS(app_window_parent_class)->realize(widget);
  g_signal_connect_object(gtk_native_get_surface(GTK_NATIVE(widget)), "notify::width",
                          G_CALLBACK(fit_width), widget, G_CONNECT_SWAPPED);
}

static void
app_window_dispose(GObject *object)
{
  AppWindow *self = APP_WINDOW(object);

  if (self->session != NULL) {
    g_signal_handlers_disconnect_by_data(self->session, self);
    app_session_set_run_wanted(self->session, FALSE);
    g_action_map_remove_action(G_ACTION_MAP(self), "sidebar");
  }
  g_clear_object(&self->session);
  G_OBJECT_CLASS(app_window_parent_class)->dispose(object);
}

static void
app_window_class_init(AppWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_window_dispose;
  widget_class->realize = app_window_realize;

  signals[PAGE_CHANGED] = g_signal_new("page-changed", APP_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL,
                                       NULL, NULL, G_TYPE_NONE, 0);
  signals[NARROWNESS_CHANGED] =
      g_signal_new("narrowness-changed", APP_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                   G_TYPE_NONE, 0);
  signals[POINT_OPENED] = g_signal_new("point-opened", APP_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL,
                                       NULL, NULL, G_TYPE_NONE, 2, APP_TYPE_PAGE, G_TYPE_POINTER);
  signals[OPEN_REQUESTED] = g_signal_new("open-requested", APP_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0,
                                         g_signal_accumulator_true_handled, NULL, NULL,
                                         G_TYPE_BOOLEAN, 1, G_TYPE_POINTER);

  g_type_ensure(APP_TYPE_MODEL_PICKER);
  g_type_ensure(APP_TYPE_PANES);
  g_type_ensure(APP_TYPE_SIDEBAR);
  gtk_widget_class_set_template_from_resource(widget_class, "/app/samscope/SamScope/app-window.ui");
  gtk_widget_class_bind_template_child(widget_class, AppWindow, header_bar);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, tabs);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, tab_bar);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, switcher_clamp);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, switcher);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, picker);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, toasts);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, top);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, sidebar);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, side_pane);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, below_pages);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, pages);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, file_menu);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, export_menu);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, view_menu);
  gtk_widget_class_bind_template_child(widget_class, AppWindow, help_menu);
}

static void
app_window_init(AppWindow *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

AppWindow *
app_window_new(GtkApplication *application, const DdeSetup *setup)
{
  AppSession *session = app_session_new(setup);
  AppWindow *self = g_object_new(APP_TYPE_WINDOW, "application", application, NULL);

  self->session = session;
  app_sidebar_set_session(self->sidebar, session);
  add_actions(self);
  return self;
}

static GtkWidget *
get_plot(GtkWindow *window)
{
  return GTK_WIDGET(app_page_get_plot(app_window_get_page(APP_WINDOW(window))));
}

void
app_window_start(AppWindow *self)
{
  session_changed_cb(self, APP_CHANGE_MODEL | APP_CHANGE_SETUP);
  page_changed_cb(self);
  set_switcher(self, ADW_VIEW_SWITCHER_POLICY_NARROW);
  app_focus_guard(GTK_WINDOW(self), get_plot);
  g_signal_connect_swapped(self->session, "changed", G_CALLBACK(session_changed_cb), self);
  g_signal_connect_swapped(self->pages, "notify::visible-child", G_CALLBACK(page_changed_cb), self);
  gtk_window_set_focus(GTK_WINDOW(self), get_plot(GTK_WINDOW(self)));
}

AppSession *
app_window_get_session(AppWindow *self)
{
  return self->session;
}

AppSidebar *
app_window_get_sidebar(AppWindow *self)
{
  return self->sidebar;
}

GtkWidget *
app_window_get_header_bar(AppWindow *self)
{
  return GTK_WIDGET(self->header_bar);
}

gboolean
app_window_is_narrow(AppWindow *self)
{
  return adw_view_switcher_bar_get_reveal(self->tab_bar);
}

void
app_window_set_unsaved(AppWindow *self, gboolean unsaved)
{
  app_model_picker_set_unsaved(self->picker, unsaved);
}

void
app_window_open(AppWindow *self, const DdeSetup *setup)
{
  gboolean taken_over = FALSE;

  g_signal_emit(self, signals[OPEN_REQUESTED], 0, setup, &taken_over);
  if (!taken_over)
    app_session_open(self->session, setup);
}

void
app_window_add_page(AppWindow *self, GType page_type)
{
  AppPage *page = g_object_new(page_type, "session", self->session, NULL);
  const AppPageClass *klass = APP_PAGE_GET_CLASS(page);
  g_autofree char *action = g_strconcat("win.page::", klass->name, NULL);
  g_autofree char *accelerator = NULL;

  adw_view_stack_add_titled_with_icon(self->pages, GTK_WIDGET(page), klass->name, _(klass->title),
                                      klass->icon_name);
  g_signal_connect_swapped(page, "show-trajectory", G_CALLBACK(show_trajectory_cb), self);
  accelerator = g_strdup_printf("<Alt>%u", ++self->n_pages);
  app_window_add_shortcut(self, action, accelerator);
  if (self->first_page == NULL)
    self->first_page = page;
}

guint
app_window_count_pages(AppWindow *self)
{
  return self->n_pages;
}

AppPage *
app_window_get_page(AppWindow *self)
{
  return APP_PAGE(adw_view_stack_get_visible_child(self->pages));
}

AppPage *
app_window_find_page(AppWindow *self, const char *name)
{
  return APP_PAGE(adw_view_stack_get_child_by_name(self->pages, name));
}

void
app_window_add_widget(AppWindow *self, AppSlot slot, GtkWidget *widget)
{
  switch (slot) {
  case APP_SLOT_HEADER_START:
    adw_header_bar_pack_start(self->header_bar, widget);
    break;
  case APP_SLOT_HEADER_END:
    adw_header_bar_pack_end(self->header_bar, widget);
    break;
  case APP_SLOT_TOP:
    gtk_box_append(self->top, widget);
    break;
  case APP_SLOT_BELOW_PAGES:
    gtk_box_append(self->below_pages, widget);
    break;
  case APP_SLOT_BESIDE_PAGES:
    adw_bin_set_child(self->side_pane, widget);
    g_object_bind_property(widget, "visible", self->side_pane, "visible", G_BINDING_SYNC_CREATE);
    break;
  }
}

GMenu *
app_window_get_menu(AppWindow *self, AppMenu section)
{
  GMenu *const menus[] = {self->file_menu, self->export_menu, self->view_menu, self->help_menu};

  return menus[section];
}

void
app_window_add_shortcut(AppWindow *self, const char *action, const char *accelerator)
{
  gtk_application_set_accels_for_action(gtk_window_get_application(GTK_WINDOW(self)), action,
                                        (const char *const[]){accelerator, NULL});
}

void
app_window_toast(AppWindow *self, const char *text)
{
  g_autofree char *markup = g_markup_escape_text(text, -1);

  adw_toast_overlay_add_toast(self->toasts, adw_toast_new(markup));
}
