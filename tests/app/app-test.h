/* Drives the real window from a test or a benchmark, which must run under with-display. Any GTK
 * warning is fatal. */
#pragma once

#include "app/window/app-window.h"

/* g_test_init(), and starts the application. */
void app_test_init(int *argc, char ***argv);

/* A window on screen with its first picture painted. @model is a built-in's name or a path. */
AppWindow *app_test_open(const char *model);
AppWindow *app_test_open_text(const char *text);
/* A path or a built-in's name, as the user would open it. */
void app_test_open_model(AppWindow *window, const char *path_or_name);
/* Destroys the window, and checks that it and its session are finalized. */
void app_test_close(AppWindow *window);
/* The setup of a model's text. */
DdeSetup *app_test_parse(const char *text);

/* Runs the main loop until @condition holds, and fails after a long while. */
#define APP_TEST_WAIT(condition)                                                                   \
  for (const gint64 began_ = g_get_monotonic_time(); !(condition);)                                \
  app_test_iterate(began_, G_STRLOC ": " #condition)
void app_test_iterate(gint64 began, const char *awaited);
/* Until the page on show has nothing left to compute, and that is painted. */
void app_test_wait_idle(AppWindow *window);
/* Until the window of @widget has painted another frame. */
void app_test_wait_frame(GtkWidget *widget);

/* The first descendant with @name as its id in a template or as its widget name; it must exist. */
gpointer app_test_find(gpointer root, const char *name);
/* Whether a label or an inscription on show holds @text. */
gboolean app_test_shows(gpointer root, const char *text);
/* A window of @type that is on show, or NULL. */
gpointer app_test_find_window(GType type);
/* Waits for an alert to show. It has the properties "heading" and "body". */
gpointer app_test_wait_alert(void);
/* Answers it, or with NULL dismisses it, and waits until it is gone. */
void app_test_answer(gpointer alert, const char *response);

/* Applies "NAME=EXPR" to the window's session, without waiting. */
void app_test_set(AppWindow *window, const char *assignment);
/* The current value of a parameter. */
double app_test_value(AppWindow *window, const char *param);
/* Replaces the text of @field and presses Enter. */
void app_test_enter(gpointer field, const char *text);

/* Real input. Runs xdotool with the main loop turning, and then handles the events it caused. */
void app_test_xdotool(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Moves the pointer to a point of @widget, then runs @then (such as "mousedown 1") unless NULL. */
void app_test_point(gpointer widget, double x, double y, const char *then);
/* Gives the keyboard to @widget. */
void app_test_focus(gpointer widget);

/* A checksum of the pixels that @widget draws. */
char *app_test_checksum(gpointer widget);
