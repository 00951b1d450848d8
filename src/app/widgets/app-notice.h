/* A bar across the window with a sentence, a button for each of its actions, and one to close it.
 */
#pragma once

#include <gtk/gtk.h>

#define APP_TYPE_NOTICE (app_notice_get_type())
G_DECLARE_FINAL_TYPE(AppNotice, app_notice, APP, NOTICE, GtkBox)

/* Shows plain @text. Pairs of a button's label and its action follow, and then NULL. */
void app_notice_show(AppNotice *self, const char *text, ...) G_GNUC_NULL_TERMINATED;
