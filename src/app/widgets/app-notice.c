#include "app/widgets/app-notice.h"

#include "app/widgets/app-widget.h"

struct _AppNotice {
  GtkBox parent_instance;

  GtkLabel *text;
  GtkBox *buttons;
};

G_DEFINE_FINAL_TYPE(AppNotice, app_notice, GTK_TYPE_BOX)

static void
app_notice_class_init(AppNoticeClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  gtk_widget_class_set_css_name(widget_class, "notice");
  gtk_widget_class_set_template_from_resource(widget_class, "/app/samscope/SamScope/app-notice.ui");
  gtk_widget_class_bind_template_child(widget_class, AppNotice, text);
  gtk_widget_class_bind_template_child(widget_class, AppNotice, buttons);
  gtk_widget_class_bind_template_callback(widget_class, gtk_widget_hide);
}

static void
app_notice_init(AppNotice *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

void
app_notice_show(AppNotice *self, const char *text, ...)
{
  va_list pairs;

  app_widget_empty(self->buttons);
  va_start(pairs, text);
  for (const char *label; (label = va_arg(pairs, const char *)) != NULL;) {
    const char *action = va_arg(pairs, const char *);

    gtk_box_append(self->buttons, g_object_new(GTK_TYPE_BUTTON, "label", label, "name", action,
                                               "action-name", action, NULL));
  }
  va_end(pairs);
  gtk_label_set_text(self->text, text);
  gtk_widget_show(GTK_WIDGET(self));
}
