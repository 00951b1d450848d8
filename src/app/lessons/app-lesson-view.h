/* The text of the lesson's step, with the buttons that move on. Hidden while there is no lesson. */
#pragma once

#include "app/lessons/app-lessons.h"

#define APP_TYPE_LESSON_VIEW (app_lesson_view_get_type())
G_DECLARE_FINAL_TYPE(AppLessonView, app_lesson_view, APP, LESSON_VIEW, GtkBox)

/* With @orientation horizontal the heading stands beside the text, and otherwise above it. */
GtkWidget *app_lesson_view_new(AppLessons *lessons, GtkOrientation orientation);

/* Puts one across the top of @window, where it shows unless the text is shown elsewhere. */
void app_lesson_view_attach(AppWindow *window);
void app_lesson_view_set_on_top(AppWindow *window, gboolean on_top);
