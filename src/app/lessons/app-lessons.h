/* The lesson that a window is going through.
 *
 * Each scene is opened with app_window_open(), so unsaved work is asked about first, and the lesson
 * moves only once its scene is there. Leaving brings the earlier exploration back. Opening anything
 * else ends the lesson. A lesson's file is read again whenever it changes.
 *
 * Actions: win.open-lesson(s a built-in's name or a path), win.lesson-next, win.lesson-previous,
 * win.lesson-again, win.lesson-leave
 *
 * Signals:
 *   changed ()   another step or lesson, or none
 */
#pragma once

#include "app/window/app-window.h"
#include "study/lessons/study-lesson.h"

#define APP_TYPE_LESSONS (app_lessons_get_type())
G_DECLARE_FINAL_TYPE(AppLessons, app_lessons, APP, LESSONS, GObject)

void app_lessons_attach(AppWindow *window);
/* The window owns it. */
AppLessons *app_lessons_get(AppWindow *window);

/* NULL when there is none. */
const StudyLesson *app_lessons_get_lesson(AppLessons *self);
guint app_lessons_get_step(AppLessons *self);
gboolean app_lessons_is_builtin(AppLessons *self);
