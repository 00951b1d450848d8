#include "app/present/app-deck.h"

#include "app/lessons/app-lesson-menu.h"
#include "app/lessons/app-lesson-view.h"
#include "app/present/app-player.h"
#include "app/sidebar/app-equations.h"

struct _AppDeck {
  GtkBox parent_instance;

  GtkStack *stack;
  GtkWidget *about_model;
  GtkLabel *title;
  AppEquations *equations;
  AppEquations *banner; /* the same above the page, while a lesson takes their place */
  AppSliders *sliders;
  GtkMenuButton *pages_button;
  AdwBin *lessons_bin;

  GtkWidget *lesson_view; /* borrowed */
};

G_DEFINE_FINAL_TYPE(AppDeck, app_deck, GTK_TYPE_BOX)

static void
session_changed_cb(AppDeck *self, AppChange changes, AppSession *session)
{
  const DdeModel *model = app_session_get_setup(session)->model;

  if (!(changes & APP_CHANGE_MODEL))
    return;
  gtk_label_set_text(self->title, model->title);
  app_equations_set_model(self->equations, model);
  app_equations_set_model(self->banner, model);
}

static void
lessons_changed_cb(AppDeck *self, AppLessons *lessons)
{
  gtk_stack_set_visible_child(
      self->stack, app_lessons_get_lesson(lessons) != NULL ? self->lesson_view : self->about_model);
  gtk_widget_set_visible(GTK_WIDGET(self->banner), app_lessons_get_lesson(lessons) != NULL);
}

static void
page_changed_cb(AppDeck *self, AppWindow *window)
{
  const AppPageClass *page = APP_PAGE_GET_CLASS(app_window_get_page(window));

  app_sliders_set_step_hidden(self->sliders, (page->ignores & APP_SHARED_STEPS) != 0);
}

static void
list_pages(AppDeck *self, AppWindow *window)
{
  GtkWidget *stack =
      gtk_widget_get_ancestor(GTK_WIDGET(app_window_get_page(window)), ADW_TYPE_VIEW_STACK);
  g_autoptr(GtkSelectionModel) pages = adw_view_stack_get_pages(ADW_VIEW_STACK(stack));
  g_autoptr(GMenu) menu = g_menu_new();

  for (guint i = 0; i < g_list_model_get_n_items(G_LIST_MODEL(pages)); i++) {
    g_autoptr(AdwViewStackPage) page = g_list_model_get_item(G_LIST_MODEL(pages), i);
    g_autofree char *action = g_strconcat("win.page::", adw_view_stack_page_get_name(page), NULL);

    g_menu_append(menu, adw_view_stack_page_get_title(page), action);
  }
  gtk_menu_button_set_menu_model(self->pages_button, G_MENU_MODEL(menu));
  gtk_popover_set_has_arrow(gtk_menu_button_get_popover(self->pages_button), FALSE);
}

static void
app_deck_class_init(AppDeckClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  g_type_ensure(APP_TYPE_EQUATIONS);
  g_type_ensure(APP_TYPE_SLIDERS);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/present/app-deck.ui");
  gtk_widget_class_bind_template_child(widget_class, AppDeck, stack);
  gtk_widget_class_bind_template_child(widget_class, AppDeck, about_model);
  gtk_widget_class_bind_template_child(widget_class, AppDeck, title);
  gtk_widget_class_bind_template_child(widget_class, AppDeck, equations);
  gtk_widget_class_bind_template_child(widget_class, AppDeck, sliders);
  gtk_widget_class_bind_template_child(widget_class, AppDeck, pages_button);
  gtk_widget_class_bind_template_child(widget_class, AppDeck, lessons_bin);
}

static void
app_deck_init(AppDeck *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *
app_deck_new(AppWindow *window)
{
  AppDeck *self = g_object_new(APP_TYPE_DECK, "name", "deck", NULL);
  AppSession *session = app_window_get_session(window);
  AppLessons *lessons = app_lessons_get(window);
  GtkWidget *lessons_button = app_lesson_menu_new_button(window);
  GtkWidget *top = adw_bin_new();

  self->banner =
      g_object_new(APP_TYPE_EQUATIONS, "name", "banner", "orientation", GTK_ORIENTATION_HORIZONTAL,
                   "css-classes", (const char *[]){"banner", NULL}, NULL);
  adw_bin_set_child(ADW_BIN(top), GTK_WIDGET(self->banner));
  g_object_bind_property(self, "visible", top, "visible", G_BINDING_SYNC_CREATE);
  app_window_add_widget(window, APP_SLOT_TOP, top);

  app_sliders_set_session(self->sliders, session, APP_SLIDERS_MAIN);
  app_player_add_sliders(window, self->sliders);
  list_pages(self, window);
  gtk_widget_add_css_class(lessons_button, "flat");
  gtk_menu_button_set_direction(GTK_MENU_BUTTON(lessons_button), GTK_ARROW_UP);
  adw_bin_set_child(self->lessons_bin, lessons_button);
  self->lesson_view = app_lesson_view_new(lessons, GTK_ORIENTATION_VERTICAL);
  gtk_stack_add_child(self->stack, self->lesson_view);

  g_signal_connect_object(session, "changed", G_CALLBACK(session_changed_cb), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(lessons, "changed", G_CALLBACK(lessons_changed_cb), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(window, "page-changed", G_CALLBACK(page_changed_cb), self,
                          G_CONNECT_SWAPPED);
  page_changed_cb(self, window);
  session_changed_cb(self, APP_CHANGE_MODEL, session);
  lessons_changed_cb(self, lessons);
  return GTK_WIDGET(self);
}
