#include "app/lessons/app-lesson-view.h"

#include <glib/gi18n.h>

#include "app/widgets/app-prose.h"
#include "study/lessons/study-lesson-text.h"
/* Of the window's height; a longer text scrolls. */
#define LARGEST_SHARE 0.27

#define TOP_KEY "app-lesson-top"

struct _AppLessonView {
  GtkBox parent_instance;

  GtkBox *head;
  GtkLabel *title;
  GtkLabel *heading;
  GtkButton *counter;
  GtkScrolledWindow *scroller;
  GtkLabel *text;
  GtkLabel *task;

  guint grow_source;
};

G_DEFINE_FINAL_TYPE(AppLessonView, app_lesson_view, GTK_TYPE_BOX)

static void
show_text(GtkLabel *label, const char *text)
{
  g_autofree char *markup = study_lesson_markup(text != NULL ? text : "");

  gtk_label_set_markup(label, markup);
  gtk_widget_set_visible(GTK_WIDGET(label), *markup != '\0');
}

/* It only grows within a lesson, so that the plot keeps still from step to step. */
static gboolean
grow_cb(gpointer data)
{
  AppLessonView *self = data;
  GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
  GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment(self->scroller);
  const double most = root != NULL ? LARGEST_SHARE * gtk_widget_get_height(GTK_WIDGET(root)) : 0;
  const double needed = gtk_adjustment_get_upper(scroll);

  self->grow_source = 0;
  if (needed > gtk_adjustment_get_page_size(scroll))
    gtk_scrolled_window_set_min_content_height(self->scroller, (int) MIN(needed, most));
  return G_SOURCE_REMOVE;
}

/* A scrolled window does not ask its child how tall it is for a width, so this follows layout. */
static void
extent_changed_cb(AppLessonView *self)
{
  if (self->grow_source == 0)
    self->grow_source = g_idle_add(grow_cb, self);
}

static void
changed_cb(AppLessonView *self, AppLessons *lessons)
{
  const StudyLesson *lesson = app_lessons_get_lesson(lessons);
  const guint index = app_lessons_get_step(lessons);
  g_autofree char *counter = NULL;
  g_autofree char *about = NULL;

  gtk_widget_set_visible(GTK_WIDGET(self), lesson != NULL);
  if (index == 0)
    gtk_scrolled_window_set_min_content_height(self->scroller, -1);
  if (lesson == NULL)
    return;

  /* Translators: a scene of a lesson, as in "2 of 5". */
  counter = g_strdup_printf(_("%u of %u"), index + 1, lesson->n_steps);
  about = study_lesson_markup(lesson->about != NULL ? lesson->about : lesson->title);
  gtk_button_set_label(self->counter, counter);
  gtk_widget_set_tooltip_markup(GTK_WIDGET(self->title), about);
  show_text(self->title, lesson->title);
  show_text(self->heading, lesson->steps[index].heading);
  show_text(self->text, lesson->steps[index].text);
  show_text(self->task, lesson->steps[index].task);
  gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->scroller), 0);
}

static void
app_lesson_view_finalize(GObject *object)
{
  g_clear_handle_id(&APP_LESSON_VIEW(object)->grow_source, g_source_remove);
  G_OBJECT_CLASS(app_lesson_view_parent_class)->finalize(object);
}

static void
app_lesson_view_class_init(AppLessonViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->finalize = app_lesson_view_finalize;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/lessons/app-lesson-view.ui");
  gtk_widget_class_bind_template_child(widget_class, AppLessonView, head);
  gtk_widget_class_bind_template_child(widget_class, AppLessonView, title);
  gtk_widget_class_bind_template_child(widget_class, AppLessonView, heading);
  gtk_widget_class_bind_template_child(widget_class, AppLessonView, counter);
  gtk_widget_class_bind_template_child(widget_class, AppLessonView, scroller);
  gtk_widget_class_bind_template_child(widget_class, AppLessonView, text);
  gtk_widget_class_bind_template_child(widget_class, AppLessonView, task);
}

static void
app_lesson_view_init(AppLessonView *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  app_prose_keep_relations(self->text);
  app_prose_keep_relations(self->task);
  g_signal_connect_object(gtk_scrolled_window_get_vadjustment(self->scroller), "changed",
                          G_CALLBACK(extent_changed_cb), self, G_CONNECT_SWAPPED);
}

static void
orient(AppLessonView *self, gboolean stacked)
{
  gtk_orientable_set_orientation(GTK_ORIENTABLE(self),
                                 stacked ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL);
  gtk_orientable_set_orientation(GTK_ORIENTABLE(self->head),
                                 stacked ? GTK_ORIENTATION_HORIZONTAL : GTK_ORIENTATION_VERTICAL);
  gtk_scrolled_window_set_min_content_height(self->scroller, -1);
}

static void
narrowness_changed_cb(AppLessonView *self, AppWindow *window)
{
  orient(self, app_window_is_narrow(window));
}

GtkWidget *
app_lesson_view_new(AppLessons *lessons, GtkOrientation orientation)
{
  AppLessonView *self = g_object_new(APP_TYPE_LESSON_VIEW, NULL);

  orient(self, orientation == GTK_ORIENTATION_VERTICAL);
  g_signal_connect_object(lessons, "changed", G_CALLBACK(changed_cb), self, G_CONNECT_SWAPPED);
  changed_cb(self, lessons);
  return GTK_WIDGET(self);
}

void
app_lesson_view_attach(AppWindow *window)
{
  GtkWidget *view = app_lesson_view_new(app_lessons_get(window), GTK_ORIENTATION_HORIZONTAL);
  GtkWidget *top = g_object_new(ADW_TYPE_BIN, "child", view, "vexpand", FALSE, NULL);

  gtk_widget_add_css_class(view, "on-top");
  g_signal_connect_object(window, "narrowness-changed", G_CALLBACK(narrowness_changed_cb), view,
                          G_CONNECT_SWAPPED);
  g_object_set_data(G_OBJECT(window), TOP_KEY, top);
  app_window_add_widget(window, APP_SLOT_TOP, top);
}

void
app_lesson_view_set_on_top(AppWindow *window, gboolean on_top)
{
  gtk_widget_set_visible(g_object_get_data(G_OBJECT(window), TOP_KEY), on_top);
}
