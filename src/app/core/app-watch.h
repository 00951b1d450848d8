/* Notices changes to a file, through whatever links lead to it. */
#pragma once

#include <glib.h>

typedef struct AppWatch AppWatch;

/* Calls @changed once the file has been left alone for a moment after a change, and once at the
 * start, since what was read from it may be older than the watch. The call may free the watch. */
AppWatch *app_watch_new(const char *path, void (*changed)(gpointer data), gpointer data);
void app_watch_free(AppWatch *watch);
