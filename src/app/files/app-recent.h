/* The files that SamScope opened or saved, in the desktop's list of recent files. */
#pragma once

#include <gio/gio.h>

void app_recent_add(const char *path);
/* A menu of the newest that still exist, which keeps itself up to date. Its items activate
 * win.open-uri. */
GMenuModel *app_recent_new_menu(void);
