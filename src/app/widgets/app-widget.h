/* Small things that several widgets do. */
#pragma once

#include <gtk/gtk.h>

#include "model/dde-model.h"

static inline void
app_widget_set_class(gpointer widget, const char *name, gboolean wanted)
{
  (wanted ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, name);
}

/* For a box, a grid, or a widget that holds its children itself. */
static inline void
app_widget_empty(gpointer widget)
{
  for (GtkWidget *child; (child = gtk_widget_get_first_child(widget)) != NULL;)
    gtk_widget_unparent(child);
}

/* Fills @choice with the labels of the parameters, or else of the variables. @first, unless it is
 * NULL, comes before them. */
static inline void
app_widget_list_names(GtkDropDown *choice, const DdeModel *model, gboolean params,
                      const char *first)
{
  g_autoptr(GtkStringList) list = gtk_string_list_new((const char *[]){first, NULL});

  for (guint i = 0; i < (params ? model->n_params : model->n_variables); i++)
    gtk_string_list_append(list, params ? model->params[i].label : model->variables[i].label);
  gtk_drop_down_set_model(choice, G_LIST_MODEL(list));
}
