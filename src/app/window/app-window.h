/* The window: a header bar, the sidebar and the pages, all over one session.
 *
 * It knows no page or feature by name. The application adds those, and they add their widgets,
 * actions (to the window, which is a GActionMap), menu items and shortcuts through this header.
 *
 * Actions: win.page(s), win.reset, win.stop, win.sidebar, win.close
 *
 * Signals:
 *   page-changed ()                      another page is on show
 *   narrowness-changed ()                see app_window_is_narrow()
 *   point-opened (AppPage *, const DdeSetup *)
 *                                        that page has replaced that setup by one of its runs
 *   open-requested (const DdeSetup *)    before app_window_open() replaces the exploration; return
 *                                        TRUE to take over, and call app_session_open() to go on
 */
#pragma once

#include "app/sidebar/app-sidebar.h"
#include "app/widgets/app-dialogs.h"
#include "app/window/app-page.h"

#define APP_TYPE_WINDOW (app_window_get_type())
G_DECLARE_FINAL_TYPE(AppWindow, app_window, APP, WINDOW, AdwApplicationWindow)

typedef enum {
  APP_SLOT_HEADER_START, /* after the model picker */
  APP_SLOT_HEADER_END,   /* left of those already there */
  APP_SLOT_TOP,          /* across the window, under the header bar */
  APP_SLOT_BELOW_PAGES,
  APP_SLOT_BESIDE_PAGES, /* one widget, beside the sidebar or, in a narrow window, above it */
} AppSlot;

typedef enum {
  APP_MENU_FILE,
  APP_MENU_EXPORT,
  APP_MENU_VIEW,
  APP_MENU_HELP,
} AppMenu;

/* Add the pages and the other parts, and then start it. */
AppWindow *app_window_new(GtkApplication *application, const DdeSetup *setup);
void app_window_start(AppWindow *self);

AppSession *app_window_get_session(AppWindow *self);
AppSidebar *app_window_get_sidebar(AppWindow *self);
GtkWidget *app_window_get_header_bar(AppWindow *self);

/* Whether it has too little width for the tabs in its header bar. */
gboolean app_window_is_narrow(AppWindow *self);
/* Marks the model's title. */
void app_window_set_unsaved(AppWindow *self, gboolean unsaved);

/* Opens another exploration, unless a handler of "open-requested" takes over. */
void app_window_open(AppWindow *self, const DdeSetup *setup);

/* @page_type derives from AppPage. */
void app_window_add_page(AppWindow *self, GType page_type);
guint app_window_count_pages(AppWindow *self);
/* The page on show, and the one with @name (or NULL). */
AppPage *app_window_get_page(AppWindow *self);
AppPage *app_window_find_page(AppWindow *self, const char *name);

void app_window_add_widget(AppWindow *self, AppSlot slot, GtkWidget *widget);
/* A section of the main menu, to append to. */
GMenu *app_window_get_menu(AppWindow *self, AppMenu section);
/* Binds @accelerator, such as "<Control>e", to a detailed action name. */
void app_window_add_shortcut(AppWindow *self, const char *action, const char *accelerator);

/* Takes plain text. */
void app_window_toast(AppWindow *self, const char *text);
