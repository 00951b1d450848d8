/* Drop-down lists of what a model names, which may be thousands of things, or long ones. */
#pragma once

#include <gtk/gtk.h>

#include "model/dde-model.h"

typedef enum {
  APP_NAMES_PARAMS,
  APP_NAMES_VARIABLES,
  APP_NAMES_COLUMNS,
} AppNames;

/* Gives @choice a list of GtkStringObject, with a search if it is long. */
void app_choice_set_list(GtkDropDown *choice, GtkStringList *list);
/* The same with the labels of @names. @first, unless it is NULL, comes before them. */
void app_choice_list_names(GtkDropDown *choice, const DdeModel *model, AppNames names,
                           const char *first);
/* From now on, a long item is cut short on the button, which would else widen the sidebar. */
void app_choice_shorten(GtkDropDown *choice);
