#include "app/editor/app-text-view.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <string.h>

#include "app/editor/app-text.h"
#include "figure/warnings/figure-warnings.h"

#define LANGUAGE_PATH "resource:///app/samscope/SamScope/language-specs"

struct _AppTextView {
  GtkSourceView parent_instance;

  GtkTextBuffer *buffer; /* borrowed, as are its tags */
  GtkTextTag *fault_tag;
  GtkTextTag *warning_tag;

  AppDraft *draft;
  int height;
  gboolean updating;
  gboolean in_user_action;
  gboolean follow_change; /* the cursor goes to what changes next */
};

G_DEFINE_FINAL_TYPE(AppTextView, app_text_view, GTK_SOURCE_TYPE_VIEW)

static char *
buffer_text(const AppTextView *self)
{
  GtkTextIter start, end;

  gtk_text_buffer_get_bounds(self->buffer, &start, &end);
  return gtk_text_buffer_get_text(self->buffer, &start, &end, TRUE);
}

static GtkTextIter
iter_at(const AppTextView *self, const char *text, const char *place)
{
  GtkTextIter iter;

  gtk_text_buffer_get_iter_at_offset(self->buffer, &iter,
                                     (int) g_utf8_pointer_to_offset(text, place));
  return iter;
}

static void
show_cursor_at(AppTextView *self, const GtkTextIter *iter)
{
  gtk_text_buffer_place_cursor(self->buffer, iter);
  gtk_text_view_scroll_to_mark(GTK_TEXT_VIEW(self), gtk_text_buffer_get_insert(self->buffer), 0.1,
                               FALSE, 0, 0);
}

/* Replaces no more than differs, so that the cursor and the scrolling stay. */
static void
show_text(AppTextView *self, const char *text)
{
  g_autofree char *shown = buffer_text(self);
  const AppTextChange change = app_text_compare(shown, text);
  const gboolean is_new = !app_undo_can_move(app_draft_get_undo(self->draft), -1) &&
                          !app_undo_can_move(app_draft_get_undo(self->draft), 1);
  GtkTextIter start, end;

  if (change.old_end == change.start && change.new_end == change.start)
    return;
  start = iter_at(self, shown, shown + change.start);
  end = iter_at(self, shown, shown + change.old_end);
  self->updating = TRUE;
  gtk_text_buffer_delete(self->buffer, &start, &end);
  gtk_text_buffer_insert(self->buffer, &start, text + change.start,
                         (int) (change.new_end - change.start));
  self->updating = FALSE;

  if (is_new)
    gtk_text_buffer_get_start_iter(self->buffer, &start);
  if (is_new || self->follow_change)
    show_cursor_at(self, &start);
}

static void
underline(AppTextView *self, const DdeDiagnostic *diagnostic, GtkTextTag *tag)
{
  const char *text = app_draft_get_text(self->draft);
  GtkTextIter start =
      iter_at(self, text, app_text_locate(text, diagnostic->line, diagnostic->column));
  GtkTextIter end = start;

  /* What is missing at the end of a line is marked on the character before. */
  if (gtk_text_iter_ends_line(&start))
    gtk_text_iter_backward_char(&start);
  else
    gtk_text_iter_forward_chars(&end, (int) MAX(diagnostic->length, 1));
  gtk_text_buffer_apply_tag(self->buffer, tag, &start, &end);
}

static void
draft_changed_cb(AppTextView *self)
{
  const DdeDiagnostic *fault = app_draft_get_fault(self->draft);
  const DdeSetup *setup = app_session_get_setup(app_draft_get_session(self->draft));
  g_autoptr(GPtrArray) warnings = NULL;
  GtkTextIter start, end;

  if (self->updating)
    return;
  show_text(self, app_draft_get_text(self->draft));
  if (!app_draft_is_read(self->draft))
    return;

  gtk_text_buffer_get_bounds(self->buffer, &start, &end);
  gtk_text_buffer_remove_tag(self->buffer, self->fault_tag, &start, &end);
  gtk_text_buffer_remove_tag(self->buffer, self->warning_tag, &start, &end);
  if (fault != NULL)
    underline(self, fault, self->fault_tag);
  else if (setup->model->origin != DDE_ORIGIN_XPPAUT)
    warnings = figure_list_warnings(setup);
  for (guint i = 0; warnings != NULL && i < warnings->len; i++)
    if (((DdeDiagnostic *) warnings->pdata[i])->line > 0)
      underline(self, warnings->pdata[i], self->warning_tag);
}

static void
buffer_changed_cb(AppTextView *self)
{
  g_autofree char *text = NULL;

  if (self->updating || self->in_user_action)
    return;
  text = buffer_text(self);
  if (g_str_equal(text, app_draft_get_text(self->draft)))
    return;
  self->updating = TRUE;
  app_draft_type(self->draft, text);
  self->updating = FALSE;
}

/* Typing over a selection deletes and inserts, and is to be undone as one. */
static void
begin_user_action_cb(AppTextView *self)
{
  self->in_user_action = TRUE;
}

static void
end_user_action_cb(AppTextView *self)
{
  self->in_user_action = FALSE;
  buffer_changed_cb(self);
}

/* Pasted line ends become LF, by which the draft counts its lines. */
static void
insert_text_cb(AppTextView *self, GtkTextIter *where, const char *text, int length)
{
  g_autoptr(GString) clean = NULL;

  if (memchr(text, '\r', length) == NULL)
    return;
  clean = g_string_new_len(text, length);
  g_string_replace(clean, "\r\n", "\n", 0);
  g_strdelimit(clean->str, "\r", '\n');
  g_signal_stop_emission_by_name(self->buffer, "insert-text");
  gtk_text_buffer_insert(self->buffer, where, clean->str, (int) clean->len);
}

void
app_text_view_move(AppTextView *self, int direction)
{
  self->follow_change = TRUE;
  app_draft_move(self->draft, direction);
  self->follow_change = FALSE;
}

static void
move_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
  app_text_view_move(APP_TEXT_VIEW(widget), g_str_equal(name, "text.undo") ? -1 : 1);
}

/* GTK disables the two whenever it looks at the buffer, as it does just before the context menu
 * takes the focus. The keys then fall through to the window's actions. */
static void
focus_changed_cb(AppTextView *self)
{
  const AppUndo *undo = app_draft_get_undo(self->draft);

  gtk_widget_action_set_enabled(GTK_WIDGET(self), "text.undo", app_undo_can_move(undo, -1));
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "text.redo", app_undo_can_move(undo, 1));
}

static void
theme_changed_cb(AppTextView *self)
{
  const gboolean dark = adw_style_manager_get_dark(adw_style_manager_get_default());
  GtkSourceStyleScheme *scheme = gtk_source_style_scheme_manager_get_scheme(
      gtk_source_style_scheme_manager_get_default(), dark ? "Adwaita-dark" : "Adwaita");

  gtk_source_buffer_set_style_scheme(GTK_SOURCE_BUFFER(self->buffer), scheme);
}

/* At once: GTK would animate it, and drop the animation at the next allocation. */
static void
keep_cursor_in_view(GtkTextView *view)
{
  const int margin = gtk_text_view_get_top_margin(view);
  GdkRectangle cursor;

  gtk_text_view_get_cursor_locations(view, NULL, &cursor, NULL);
  gtk_adjustment_clamp_page(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(view)), cursor.y,
                            cursor.y + cursor.height + 2 * margin);
}

/* The explanation of a fault takes room, and must not cover the line being typed. */
static void
app_text_view_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
  AppTextView *self = APP_TEXT_VIEW(widget);

  GTK_WIDGET_CLASS(app_text_view_parent_class)->size_allocate(widget, width, height, baseline);
  if (height < self->height && gtk_widget_is_focus(widget))
    keep_cursor_in_view(GTK_TEXT_VIEW(self));
  self->height = height;
}

static void
app_text_view_dispose(GObject *object)
{
  AppTextView *self = APP_TEXT_VIEW(object);

  if (self->draft != NULL) {
    GtkSourceGutter *gutter =
        gtk_source_view_get_gutter(GTK_SOURCE_VIEW(self), GTK_TEXT_WINDOW_LEFT);
    GtkWidget *renderer;

    /* The gutter does not let go of the line numbers by itself. */
    while ((renderer = gtk_widget_get_first_child(GTK_WIDGET(gutter))) != NULL)
      gtk_source_gutter_remove(gutter, GTK_SOURCE_GUTTER_RENDERER(renderer));
    g_signal_handlers_disconnect_by_data(self->draft, self);
    g_signal_handlers_disconnect_by_data(self->buffer, self);
    g_signal_handlers_disconnect_by_data(adw_style_manager_get_default(), self);
  }
  g_clear_object(&self->draft);
  G_OBJECT_CLASS(app_text_view_parent_class)->dispose(object);
}

static void
app_text_view_class_init(AppTextViewClass *klass)
{
  G_OBJECT_CLASS(klass)->dispose = app_text_view_dispose;
  GTK_WIDGET_CLASS(klass)->size_allocate = app_text_view_size_allocate;

  /* In place of the buffer's own history, for the keys and the context menu alike. */
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "text.undo", NULL, move_action);
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "text.redo", NULL, move_action);

  gtk_source_language_manager_append_search_path(gtk_source_language_manager_get_default(),
                                                 LANGUAGE_PATH);
}

static void
app_text_view_init(AppTextView *self)
{
  gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                 _("Text of the model"), -1);
}

static GtkTextTag *
new_tag(const AppTextView *self, const char *name, GdkRGBA color)
{
  const GdkRGBA wash = {color.red, color.green, color.blue, 0.18F};

  return gtk_text_buffer_create_tag(self->buffer, name, "underline", PANGO_UNDERLINE_ERROR,
                                    "underline-rgba", &color, "background-rgba", &wash, NULL);
}

AppTextView *
app_text_view_new(AppDraft *draft)
{
  AppTextView *self;

  gtk_source_init();
  self = g_object_new(APP_TYPE_TEXT_VIEW, "name", "text", "monospace", TRUE, "show-line-numbers",
                      TRUE, "wrap-mode", GTK_WRAP_WORD_CHAR, "indent", -24, "accepts-tab", FALSE,
                      "tab-width", 4, "top-margin", 8, "bottom-margin", 24, "left-margin", 4,
                      "right-margin", 8, "pixels-below-lines", 2, NULL);
  self->draft = g_object_ref(draft);
  self->buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(self));
  self->fault_tag = new_tag(self, "fault", (GdkRGBA){0.93F, 0.2F, 0.23F, 1});
  self->warning_tag = new_tag(self, "warning", (GdkRGBA){0.9F, 0.65F, 0.04F, 1});
  gtk_text_buffer_set_enable_undo(self->buffer, FALSE);
  gtk_source_buffer_set_language(
      GTK_SOURCE_BUFFER(self->buffer),
      gtk_source_language_manager_get_language(gtk_source_language_manager_get_default(), "dde"));
  theme_changed_cb(self);
  draft_changed_cb(self);

  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                          G_CALLBACK(theme_changed_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(draft, "changed", G_CALLBACK(draft_changed_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect(self, "notify::has-focus", G_CALLBACK(focus_changed_cb), NULL);
  g_object_connect(self->buffer, "swapped-object-signal::changed", buffer_changed_cb, self,
                   "swapped-object-signal::begin-user-action", begin_user_action_cb, self,
                   "swapped-object-signal::end-user-action", end_user_action_cb, self,
                   "swapped-object-signal::insert-text", insert_text_cb, self, NULL);
  return self;
}

void
app_text_view_go_to(AppTextView *self, guint line, guint column)
{
  const char *text = app_draft_get_text(self->draft);
  const GtkTextIter iter = iter_at(self, text, app_text_locate(text, line, column));

  show_cursor_at(self, &iter);
  gtk_widget_grab_focus(GTK_WIDGET(self));
}
