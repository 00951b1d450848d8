#include "app/lessons/app-lesson-menu.h"

#include <glib/gi18n.h>

#include "app/lessons/app-lessons.h"
#include "base/base-file.h"

#define CHOOSER_KEY "app-lesson-chooser"
#define TEXT_KEY "app-lesson-text"

/* On first use, as it reads every lesson. */
static void
fill_menu(GtkMenuButton *button, gpointer data)
{
  g_autoptr(GMenu) menu = NULL;
  g_autoptr(GMenu) files = NULL;
  g_auto(GStrv) names = NULL;

  if (gtk_menu_button_get_menu_model(button) != NULL)
    return;
  menu = g_menu_new();
  names = study_lesson_builtins();
  for (guint i = 0; names[i] != NULL; i++) {
    g_autoptr(StudyLesson) lesson = study_lesson_open(names[i], NULL);
    g_autofree char *label = g_strdup_printf("_%u. %s", i + 1, lesson ? lesson->title : names[i]);
    g_autofree char *action = g_strconcat("win.open-lesson::", names[i], NULL);

    g_menu_append(menu, label, action);
  }
  files = g_menu_new();
  g_menu_append(files, _("_Open a Lesson…"), "win.choose-lesson");
  g_menu_append(files, _("_Save a Copy to Edit…"), "win.copy-lesson");
  g_menu_append_section(menu, NULL, G_MENU_MODEL(files));
  gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
  g_object_set(gtk_menu_button_get_popover(button), "has-arrow", FALSE, "halign", GTK_ALIGN_END,
               NULL);
}

static void
chosen_cb(gpointer window, const char *path)
{
  const char *text = g_object_get_data(window, TEXT_KEY);
  g_autoptr(GError) error = NULL;

  if (!g_utf8_validate(path, -1, NULL)) {
    app_show_error(window, _("Could Not Open the Lesson"),
                   _("The file’s name is not valid UTF-8."));
  } else if (text != NULL && !base_file_write(path, text, -1, &error)) {
    app_show_error(window, _("Could Not Save the Lesson"), error->message);
  } else {
    g_action_group_activate_action(window, "open-lesson", g_variant_new_string(path));
    if (text != NULL)
      app_window_toast(window, _("Edit the copy in any text editor, and this window will follow"));
  }
}

/* To save @text, or with NULL to open a lesson. */
static GtkFileChooser *
new_chooser(gpointer window, const char *title, const char *text)
{
  GtkFileChooser *chooser = app_chooser_new(
      g_object_get_data(window, CHOOSER_KEY), window, title,
      text ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, chosen_cb, window);

  g_object_set_data_full(window, TEXT_KEY, g_strdup(text), g_free);
  app_chooser_add_filter(chooser, _("Lessons"), (const char *const[]){"lesson", NULL});
  return chooser;
}

static void
slot_free(gpointer slot)
{
  app_chooser_close(slot);
  g_free(slot);
}

static void
choose_action(GSimpleAction *action, GVariant *parameter, gpointer window)
{
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(new_chooser(window, _("Open a Lesson"), NULL)));
}

static void
copy_action(GSimpleAction *action, GVariant *parameter, gpointer window)
{
  const StudyLesson *lesson = app_lessons_get_lesson(app_lessons_get(window));
  GtkFileChooser *chooser = new_chooser(window, _("Save a Copy of the Lesson"), lesson->source);
  g_autofree char *name = g_strconcat(lesson->title, STUDY_LESSON_SUFFIX, NULL);

  gtk_file_chooser_set_current_name(chooser, g_strdelimit(name, G_DIR_SEPARATOR_S, '-'));
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

static void
lessons_changed_cb(GSimpleAction *copy, AppLessons *lessons)
{
  g_simple_action_set_enabled(copy, app_lessons_is_builtin(lessons));
}

static void
pop_up_cb(GtkMenuButton *button)
{
  if (gtk_widget_get_mapped(GTK_WIDGET(button)))
    gtk_menu_button_popup(button);
}

GtkWidget *
app_lesson_menu_new_button(AppWindow *window)
{
  GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "name", "lessons_button", "child",
                                   gtk_label_new(_("Lessons")), "tooltip-text",
                                   _("Guided tours, from the first delay on"), NULL);

  gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                 _("Lessons"), -1);
  gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), fill_menu, NULL, NULL);
  g_signal_connect_object(g_action_map_lookup_action(G_ACTION_MAP(window), "lessons"), "activate",
                          G_CALLBACK(pop_up_cb), button, G_CONNECT_SWAPPED);
  return button;
}

void
app_lesson_menu_attach(AppWindow *window)
{
  static const GActionEntry actions[] = {
      {.name = "lessons"},
      {.name = "choose-lesson", .activate = choose_action},
      {.name = "copy-lesson", .activate = copy_action},
  };

  g_object_set_data_full(G_OBJECT(window), CHOOSER_KEY, g_new0(gpointer, 1), slot_free);
  g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), window);
  GAction *copy = g_action_map_lookup_action(G_ACTION_MAP(window), "copy-lesson");
  g_simple_action_set_enabled(G_SIMPLE_ACTION(copy), FALSE);
  g_signal_connect_object(app_lessons_get(window), "changed", G_CALLBACK(lessons_changed_cb), copy,
                          G_CONNECT_SWAPPED);
  app_window_add_shortcut(window, "win.lessons", "<Control>l");
  app_window_add_widget(window, APP_SLOT_HEADER_END, app_lesson_menu_new_button(window));
}
