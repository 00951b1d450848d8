#include "app/widgets/app-choice.h"

#define SEARCH_FROM 24
#define BUTTON_CHARACTERS 12

void
app_choice_set_list(GtkDropDown *choice, GtkStringList *list)
{
  const gboolean search = g_list_model_get_n_items(G_LIST_MODEL(list)) >= SEARCH_FROM;

  if (search && gtk_drop_down_get_expression(choice) == NULL) {
    GtkExpression *text = gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, NULL, "string");

    gtk_drop_down_set_expression(choice, text);
    gtk_expression_unref(text);
  }
  gtk_drop_down_set_enable_search(choice, search);
  gtk_drop_down_set_model(choice, G_LIST_MODEL(list));
}

void
app_choice_list_names(GtkDropDown *choice, const DdeModel *model, AppNames names, const char *first)
{
  g_autoptr(GtkStringList) list = gtk_string_list_new((const char *[]){first, NULL});
  const gboolean params = names == APP_NAMES_PARAMS;
  const guint columns = names == APP_NAMES_COLUMNS ? model->n_columns : model->n_variables;

  for (guint i = 0; i < (params ? model->n_params : columns); i++)
    gtk_string_list_append(list, params ? model->params[i].label : model->variables[i].label);
  app_choice_set_list(choice, list);
}

static void
setup_cb(GtkListItemFactory *factory, GtkListItem *item)
{
  gtk_list_item_set_child(item, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                                             PANGO_ELLIPSIZE_END, "max-width-chars",
                                             BUTTON_CHARACTERS, NULL));
}

static void
bind_cb(GtkListItemFactory *factory, GtkListItem *item)
{
  gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                     gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

void
app_choice_shorten(GtkDropDown *choice)
{
  g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();

  g_signal_connect(factory, "setup", G_CALLBACK(setup_cb), NULL);
  g_signal_connect(factory, "bind", G_CALLBACK(bind_cb), NULL);
  /* The list keeps its usual look, with a tick on the chosen item. */
  gtk_drop_down_set_list_factory(choice, gtk_drop_down_get_factory(choice));
  gtk_drop_down_set_factory(choice, factory);
}
