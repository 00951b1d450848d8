#include "app/editor/app-editor.h"

#include <glib/gi18n.h>

#include "app/editor/app-diagnostics.h"
#include "app/editor/app-reference.h"
#include "app/editor/app-scrollbar.h"
#include "app/editor/app-text-view.h"
#include "app/widgets/app-widget.h"

struct _AppEditor {
  GtkBox parent_instance;

  GtkLabel *name;
  GtkLabel *state;
  GtkScrolledWindow *scroller;
  GtkScrollbar *scrollbar;
  AppDiagnostics *diagnostics;
  GtkScrolledWindow *reference;

  AppTextView *view; /* borrowed; made when first shown, which keeps it out of the start-up */

  AppDraft *draft;
  GtkWidget *button;
  GSimpleAction *shown;
  GSimpleAction *undo;
  GSimpleAction *redo;
};

G_DEFINE_FINAL_TYPE(AppEditor, app_editor, GTK_TYPE_BOX)

static void
draft_changed_cb(AppEditor *self)
{
  const AppUndo *undo = app_draft_get_undo(self->draft);

  g_simple_action_set_enabled(self->undo, app_undo_can_move(undo, -1));
  g_simple_action_set_enabled(self->redo, app_undo_can_move(undo, 1));
  /* A fault should not be forgotten behind a closed editor. */
  app_widget_set_class(self->button, "error", app_draft_get_fault(self->draft) != NULL);
}

static void
go_to_cb(AppEditor *self, guint line, guint column)
{
  app_text_view_go_to(self->view, line, column);
}

static void
shown_changed_cb(AppEditor *self, GVariant *state)
{
  const gboolean shown = g_variant_get_boolean(state);
  AppWindow *window = APP_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));

  if (shown && self->view == NULL) {
    self->view = app_text_view_new(self->draft);
    gtk_scrolled_window_set_child(self->scroller, GTK_WIDGET(self->view));
    gtk_scrolled_window_set_child(self->reference, app_reference_new());
  }
  if (!shown && gtk_widget_get_focus_child(GTK_WIDGET(self)) != NULL)
    gtk_widget_grab_focus(GTK_WIDGET(app_page_get_plot(app_window_get_page(window))));
  g_simple_action_set_state(self->shown, state);
  gtk_widget_set_visible(GTK_WIDGET(self), shown);
  if (shown)
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

static void
move_cb(AppEditor *self, GVariant *parameter, GSimpleAction *action)
{
  const int direction = action == self->undo ? -1 : 1;

  if (self->view != NULL)
    app_text_view_move(self->view, direction);
  else
    app_draft_move(self->draft, direction);
}

static void
fix_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
  app_diagnostics_fix(APP_EDITOR(widget)->diagnostics);
}

static void
app_editor_dispose(GObject *object)
{
  AppEditor *self = APP_EDITOR(object);
  g_autoptr(GObject) view = self->view != NULL ? g_object_ref(G_OBJECT(self->view)) : NULL;

  /* The parts of a GtkSourceView hold references to it, so letting go of it is not enough. */
  if (view != NULL) {
    self->view = NULL;
    gtk_scrolled_window_set_child(self->scroller, NULL);
    g_object_run_dispose(view);
  }
  if (self->draft != NULL)
    g_signal_handlers_disconnect_by_data(self->draft, self);
  g_clear_object(&self->draft);
  g_clear_object(&self->button);
  g_clear_object(&self->shown);
  g_clear_object(&self->undo);
  g_clear_object(&self->redo);
  G_OBJECT_CLASS(app_editor_parent_class)->dispose(object);
}

static void
app_editor_class_init(AppEditorClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_editor_dispose;

  gtk_widget_class_install_action(widget_class, "editor.fix", NULL, fix_action);

  g_type_ensure(APP_TYPE_DIAGNOSTICS);
  gtk_widget_class_set_css_name(widget_class, "editor");
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/editor/app-editor.ui");
  gtk_widget_class_bind_template_child(widget_class, AppEditor, name);
  gtk_widget_class_bind_template_child(widget_class, AppEditor, state);
  gtk_widget_class_bind_template_child(widget_class, AppEditor, scroller);
  gtk_widget_class_bind_template_child(widget_class, AppEditor, scrollbar);
  gtk_widget_class_bind_template_child(widget_class, AppEditor, diagnostics);
  gtk_widget_class_bind_template_child(widget_class, AppEditor, reference);
  gtk_widget_class_bind_template_callback(widget_class, go_to_cb);
}

static void
app_editor_init(AppEditor *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  app_scrollbar_follow(self->scrollbar, gtk_scrolled_window_get_vadjustment(self->scroller));
}

/* Not as an accelerator, which would take the keys from a field with an undo of its own. */
static void
add_fallback_shortcut(AppWindow *window, const char *action, const char *trigger)
{
  GtkEventController *controller = gtk_shortcut_controller_new();

  gtk_shortcut_controller_add_shortcut(
      GTK_SHORTCUT_CONTROLLER(controller),
      gtk_shortcut_new(gtk_shortcut_trigger_parse_string(trigger), gtk_named_action_new(action)));
  gtk_widget_add_controller(GTK_WIDGET(window), controller);
}

static GSimpleAction *
add_move_action(AppEditor *self, AppWindow *window, const char *name)
{
  GSimpleAction *action = g_simple_action_new(name, NULL);

  g_signal_connect_object(action, "activate", G_CALLBACK(move_cb), self, G_CONNECT_SWAPPED);
  g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(action));
  return action;
}

AppEditor *
app_editor_attach(AppWindow *window)
{
  AppEditor *self = g_object_new(APP_TYPE_EDITOR, "name", "editor", NULL);
  AppSession *session = app_window_get_session(window);

  self->draft = app_draft_new(session);
  app_diagnostics_set_draft(self->diagnostics, self->draft);
  app_window_add_widget(window, APP_SLOT_BESIDE_PAGES, GTK_WIDGET(self));

  self->undo = add_move_action(self, window, "undo");
  self->redo = add_move_action(self, window, "redo");
  add_fallback_shortcut(window, "win.undo", "<Control>z");
  add_fallback_shortcut(window, "win.redo", "<Control><Shift>z|<Control>y");

  self->shown = g_simple_action_new_stateful("editor", NULL, g_variant_new_boolean(FALSE));
  g_signal_connect_object(self->shown, "change-state", G_CALLBACK(shown_changed_cb), self,
                          G_CONNECT_SWAPPED);
  g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(self->shown));
  app_window_add_shortcut(window, "win.editor", "F4");

  self->button = g_object_ref_sink(gtk_toggle_button_new_with_label(_("Edit")));
  g_object_set(self->button, "name", "edit", "action-name", "win.editor", "tooltip-text",
               _("Edit the model’s equations beside the plot"), NULL);
  app_window_add_widget(window, APP_SLOT_HEADER_START, self->button);

  g_signal_connect_swapped(self->draft, "changed", G_CALLBACK(draft_changed_cb), self);
  draft_changed_cb(self);
  return self;
}

AppDraft *
app_editor_get_draft(AppEditor *self)
{
  return self->draft;
}

void
app_editor_set_caption(AppEditor *self, const char *name, const char *state)
{
  app_label_update(self->name, name);
  app_label_update(self->state, state);
}

void
app_editor_present(AppEditor *self)
{
  const DdeDiagnostic *fault = app_draft_get_fault(self->draft);
  const char *text = app_draft_get_text(self->draft);
  guint line = 1;

  g_action_change_state(G_ACTION(self->shown), g_variant_new_boolean(TRUE));
  if (fault != NULL) {
    app_text_view_go_to(self->view, fault->line, fault->column);
    return;
  }
  for (const char *equation = strstr(text, "' ="); equation != NULL && text < equation; text++)
    line += *text == '\n';
  app_text_view_go_to(self->view, line, G_MAXUINT);
}
