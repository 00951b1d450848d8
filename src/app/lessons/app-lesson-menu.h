/* The menu of lessons, and the dialogs that open a lesson's file and save a copy of a built-in one.
 *
 * Actions: win.lessons (shows the menu), win.choose-lesson, win.copy-lesson
 */
#pragma once

#include "app/window/app-window.h"

void app_lesson_menu_attach(AppWindow *window);
/* Another button with the menu. win.lessons uses whichever is on show. */
GtkWidget *app_lesson_menu_new_button(AppWindow *window);
