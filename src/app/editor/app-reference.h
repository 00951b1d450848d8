/* The model language in brief, and the text that a new model starts from. */
#pragma once

#include <gtk/gtk.h>

GtkWidget *app_reference_new(void);
/* With its comments in the user's language. */
char *app_reference_template(void);
