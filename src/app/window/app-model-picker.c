#include "app/window/app-model-picker.h"

#include "model/dde-open.h"

#define ABOUT_WIDTH 60

struct _AppModelPicker {
  AdwBin parent_instance;

  GtkMenuButton *button;
  GtkWidget *unsaved;
  GtkLabel *title;
  GtkListBox *list;
};

G_DEFINE_FINAL_TYPE(AppModelPicker, app_model_picker, ADW_TYPE_BIN)

static GtkWidget *
new_row(const char *name, const DdeModel *model)
{
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
  GtkWidget *title = g_object_new(GTK_TYPE_LABEL, "label", model->title, "xalign", 0.0, NULL);
  GtkWidget *about =
      g_object_new(GTK_TYPE_LABEL, "label", model->about, "xalign", 0.0, "wrap", TRUE,
                   "width-chars", ABOUT_WIDTH, "max-width-chars", ABOUT_WIDTH, NULL);
  GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "name", name, "child", box, NULL);

  gtk_widget_add_css_class(title, "heading");
  gtk_widget_add_css_class(about, "aside");
  gtk_box_append(GTK_BOX(box), title);
  gtk_box_append(GTK_BOX(box), about);
  gtk_accessible_update_property(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_PROPERTY_LABEL, model->title,
                                 -1);
  return row;
}

static const char *
row_title(GtkListBoxRow *row)
{
  return gtk_label_get_text(GTK_LABEL(gtk_widget_get_first_child(gtk_list_box_row_get_child(row))));
}

/* The models are read when the list first opens, which keeps them out of the start-up. */
static void
show_cb(AppModelPicker *self)
{
  GtkListBoxRow *row;

  if (gtk_list_box_get_row_at_index(self->list, 0) == NULL) {
    for (const char *const *name = dde_model_builtins(); *name != NULL; name++) {
      g_autoptr(DdeModel) model = dde_model_open_builtin(*name);

      gtk_list_box_append(self->list, new_row(*name, model));
    }
  }

  gtk_list_box_unselect_all(self->list);
  for (int i = 0; (row = gtk_list_box_get_row_at_index(self->list, i)) != NULL; i++)
    if (g_str_equal(row_title(row), gtk_label_get_text(self->title)))
      gtk_list_box_select_row(self->list, row);
}

static void
row_activated_cb(AppModelPicker *self, GtkWidget *row)
{
  gtk_menu_button_popdown(self->button);
  gtk_widget_activate_action(GTK_WIDGET(self), "win.open-model", "s", gtk_widget_get_name(row));
}

static void
app_model_picker_class_init(AppModelPickerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/app-model-picker.ui");
  gtk_widget_class_bind_template_child(widget_class, AppModelPicker, button);
  gtk_widget_class_bind_template_child(widget_class, AppModelPicker, unsaved);
  gtk_widget_class_bind_template_child(widget_class, AppModelPicker, title);
  gtk_widget_class_bind_template_child(widget_class, AppModelPicker, list);
  gtk_widget_class_bind_template_callback(widget_class, show_cb);
  gtk_widget_class_bind_template_callback(widget_class, row_activated_cb);
  gtk_widget_class_bind_template_callback(widget_class, gtk_menu_button_popdown);
}

static void
app_model_picker_init(AppModelPicker *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

void
app_model_picker_set_model(AppModelPicker *self, const DdeModel *model)
{
  g_autofree char *tooltip = g_strjoin("\n", model->title, model->about, NULL);

  gtk_label_set_text(self->title, model->title);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->title), tooltip);
}

void
app_model_picker_set_unsaved(AppModelPicker *self, gboolean unsaved)
{
  gtk_widget_set_visible(self->unsaved, unsaved);
}
