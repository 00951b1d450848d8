/* What opening an XPPAUT file asks and tells. */
#include "app/files/app-files-private.h"

#include <glib/gi18n.h>

#define MAX_LISTED 200
#define LIST_HEIGHT 260

static GtkWidget *
new_scroller(GtkWidget *child)
{
  return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", child, "hscrollbar-policy",
                      GTK_POLICY_NEVER, "propagate-natural-height", TRUE, "max-content-height",
                      LIST_HEIGHT, NULL);
}

/* A choice's widget name is its formula. */
static void
add_choice(GtkWidget *list, const char *formula, const char *label)
{
  GtkWidget *first = gtk_widget_get_first_child(list);
  GtkWidget *text = g_object_new(GTK_TYPE_LABEL, "label", label, "xalign", 0.0, "margin-start", 6,
                                 "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL);
  GtkWidget *choice = g_object_new(GTK_TYPE_CHECK_BUTTON, "name", formula, "child", text, "group",
                                   first, "active", first == NULL, NULL);

  gtk_accessible_update_property(GTK_ACCESSIBLE(choice), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
  gtk_box_append(GTK_BOX(list), choice);
}

static void
fast_answered_cb(AppFiles *files, const char *response, GObject *dialog)
{
  GtkWidget *choice = gtk_widget_get_first_child(g_object_get_data(dialog, "choices"));
  GError *shown;

  if (!g_str_equal(response, "open"))
    return;
  while (!gtk_check_button_get_active(GTK_CHECK_BUTTON(choice)))
    choice = gtk_widget_get_next_sibling(choice);
  shown = app_files_open(files, g_object_get_data(dialog, "path"), gtk_widget_get_name(choice));
  g_clear_error(&shown);
}

void
app_files_ask_fast(AppFiles *files, const AppSource *source)
{
  g_autofree char *name = g_filename_display_basename(source->origin.path);
  GtkWidget *list = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
  g_autofree char *body = g_strdup_printf(
      _("“%s” is forced at these angular frequencies. SAM averages over the one you pick."), name);
  const AppResponse responses[] = {{"cancel", _("_Cancel"), ADW_RESPONSE_DEFAULT},
                                   {"open", _("_Open"), ADW_RESPONSE_SUGGESTED},
                                   {NULL}};

  for (guint i = 0; i < MIN(source->unclear->n_candidates, MAX_LISTED); i++) {
    const DdeFrequency *candidate = &source->unclear->candidates[i];
    char value[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *label = NULL;

    g_ascii_formatd(value, sizeof value, "%.6g", candidate->value);
    label = g_str_equal(value, candidate->formula)
                ? g_strdup(value)
                : g_strconcat(candidate->formula, " = ", value, NULL);
    add_choice(list, candidate->formula, label);
  }
  add_choice(list, "none", _("None: solve it directly"));

  GObject *dialog = app_alert(files->window, _("Which Forcing Is the Fast One?"), body,
                              new_scroller(list), responses);
  g_object_set_data(dialog, "choices", list);
  g_object_set_data_full(dialog, "path", g_strdup(source->origin.path), g_free);
  app_files_ask(files, dialog, G_CALLBACK(fast_answered_cb));
}

void
app_files_announce_import(AppFiles *files, const DdeModel *model)
{
  g_autofree char *name = app_document_get_name(files->document);
  g_autofree char *text = NULL;

  if (model->origin != DDE_ORIGIN_XPPAUT || model->n_warnings == 0)
    return;
  g_clear_pointer(&files->imported, dde_model_unref);
  files->imported = dde_model_ref(model);
  text = g_strdup_printf(ngettext("“%s” was imported with %u warning.",
                                  "“%s” was imported with %u warnings.", model->n_warnings),
                         name, model->n_warnings);
  app_notice_show(files->notice, text, _("Show"), "win.import-warnings", NULL);
}

void
app_files_show_import_warnings(AppFiles *files)
{
  const DdeModel *model = files->imported;
  g_autoptr(GString) text = g_string_new(NULL);

  if (model == NULL)
    return;
  for (guint i = 0; i < MIN(model->n_warnings, MAX_LISTED); i++) {
    g_string_append(text, i > 0 ? "\n\n" : "");
    /* Translators: a line of an imported file, and a warning about it. */
    g_string_append_printf(text, _("Line %u: %s"), model->warnings[i]->line,
                           model->warnings[i]->message);
  }
  if (model->n_warnings > MAX_LISTED)
    g_string_append(text, "\n\n…");

  app_alert(files->window, _("Warnings from the Import"), NULL,
            new_scroller(g_object_new(GTK_TYPE_LABEL, "label", text->str, "xalign", 0.0, "yalign",
                                      0.0, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                      "width-chars", 44, NULL)),
            NULL);
}
