#include "app/export/app-export-dialog.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/export/app-export-axes.h"
#include "app/export/app-export-job.h"
#include "app/export/app-export-marks.h"
#include "app/export/app-export-preview.h"
#include "app/widgets/app-dialogs.h"
#include "app/widgets/app-widget.h"

struct _AppExportDialog {
  AdwWindow parent_instance;

  GtkBox *formats;
  AppExportPreview *preview;
  GtkLabel *summary;
  GtkWidget *limited;
  GtkWidget *unfinished;
  GtkWidget *controls;
  AppExportOptions *options;
  AppExportAxes *axes;
  AppExportMarks *marks;
  GtkSpinner *spinner;

  AppPage *page;
  GSimpleAction *format; /* its state is the extension */
  AppWorker *previewer;
  AppWorker *writer;
  GtkFileChooserNative *chooser;
  GFile *folder;
  FigureExport sized; /* the options when their size or type last changed */
};

G_DEFINE_FINAL_TYPE(AppExportDialog, app_export_dialog, ADW_TYPE_WINDOW)

static guint done_signal;

static char *
current_extension(const AppExportDialog *self)
{
  g_autoptr(GVariant) state = g_action_get_state(G_ACTION(self->format));

  return g_variant_dup_string(state, NULL);
}

static gboolean
find_picture_format(const char *extension, PlotFormat *found)
{
  for (*found = 0; *found < PLOT_N_FORMATS; (*found)++)
    if (g_str_equal(extension, plot_format_extension(*found)))
      return TRUE;
  return FALSE;
}

/* NULL when the page has nothing to offer under @extension. */
static AppExportJob *
new_job(const AppExportDialog *self, const char *extension)
{
  AppPlot *plot = app_page_get_plot(self->page);
  const Figure *figure = app_plot_get_figure(plot);
  g_autoptr(GArray) texts = app_page_list_export_texts(self->page);
  AppExportJob job = {.options = app_export_options_get(self->options)};

  if (figure == NULL)
    return NULL;
  for (guint i = 0; i < texts->len && job.text == NULL; i++)
    if (g_str_equal(extension, g_array_index(texts, AppExportText, i).extension))
      job.text = g_bytes_ref(g_array_index(texts, AppExportText, i).bytes);

  if (job.text != NULL)
    job.kind = APP_EXPORT_TEXT;
  else if (find_picture_format(extension, &job.options.format))
    job.kind = APP_EXPORT_PICTURE;
  else if (g_str_equal(extension, "csv"))
    job.kind = APP_EXPORT_CSV;
  else
    return NULL;
  job.figure = figure_ref(figure);
  job.view = plot_view_copy(app_plot_get_view(plot));
  *plot_view_edit_finish(job.view) = app_export_marks_get_finish(
      self->marks, app_session_get_setup(app_page_get_session(self->page)));
  return g_memdup2(&job, sizeof job);
}

static void
set_ready(AppExportDialog *self, gboolean ready)
{
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "export.save", ready);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "export.copy", ready);
}

static gboolean
preview_picture(AppExportDialog *self, const AppExportJob *job)
{
  const PlotCanvas canvas = figure_export_canvas(&job->options);
  g_autofree char *size = app_export_options_describe(self->options);
  g_autoptr(GError) error = NULL;

  gtk_label_set_text(self->summary, size);
  if (!plot_check_canvas(&canvas, job->options.format, &error)) {
    app_export_preview_show_message(self->preview, error->message);
    return FALSE;
  }
  app_export_preview_show_figure(self->preview, job->figure, job->view, &job->options);
  return TRUE;
}

static void
refresh(AppExportDialog *self)
{
  g_autofree char *extension = NULL;
  AppExportJob *job;

  if (self->page == NULL || !gtk_widget_get_visible(GTK_WIDGET(self)))
    return;
  extension = current_extension(self);
  job = new_job(self, extension);
  gtk_widget_set_visible(self->unfinished, app_page_is_busy(self->page));
  gtk_widget_set_sensitive(self->controls, job && job->kind == APP_EXPORT_PICTURE);

  if (job != NULL && job->kind != APP_EXPORT_PICTURE) {
    gtk_widget_hide(self->limited);
    set_ready(self, TRUE);
    app_worker_submit(self->previewer, job);
    return;
  }
  app_worker_cancel(self->previewer);
  set_ready(self, job != NULL && preview_picture(self, job));
  if (job != NULL)
    app_export_job_free(job);
  else
    app_export_preview_show_message(self->preview, _("There is no figure to export"));
}

static void
painted_cb(AppExportDialog *self, const Plot *plot)
{
  if (self->page == NULL)
    return;
  gtk_widget_set_visible(self->limited,
                         app_export_axes_show(self->axes, app_page_get_session(self->page), plot));
  app_export_marks_show(self->marks, app_page_get_session(self->page), plot);
  set_ready(self, plot_fault(plot) == NULL);
}

/* Only the user's change of size is a change to the exploration. */
static void
options_changed_cb(AppExportDialog *self)
{
  const FigureExport options = app_export_options_get(self->options), before = self->sized;

  self->sized = options;
  if (self->page != NULL && gtk_widget_get_visible(GTK_WIDGET(self)) &&
      (options.width != before.width || options.height != before.height ||
       options.points != before.points || options.dpi != before.dpi)) {
    AppSession *session = app_page_get_session(self->page);
    g_autoptr(DdeSetup) setup = dde_setup_ref(app_session_get_setup(session));

    figure_export_save(&options, &setup);
    app_session_set_setup(session, setup);
  }
  refresh(self);
}

static gboolean
commit(AppExportDialog *self)
{
  return app_export_options_commit(self->options) && app_export_axes_commit(self->axes);
}

static void
previewed_cb(gpointer owner, gpointer data)
{
  AppExportDialog *self = owner;
  const AppExportResult *result = data;
  g_autofree char *size = result->bytes ? g_format_size(g_bytes_get_size(result->bytes)) : NULL;

  gtk_label_set_text(self->summary, size);
  if (result->bytes != NULL)
    app_export_preview_show_text(self->preview, result->bytes);
  else
    app_export_preview_show_message(self->preview, result->error->message);
}

static void
copy_to_clipboard(AppExportDialog *self, const AppExportResult *result)
{
  const gboolean picture = result->kind == APP_EXPORT_PICTURE;
  g_autoptr(GdkContentProvider) content = gdk_content_provider_new_for_bytes(
      picture ? "image/png" : "text/plain;charset=utf-8", result->bytes);

  gdk_clipboard_set_content(gtk_widget_get_clipboard(GTK_WIDGET(self)), content);
  g_signal_emit(self, done_signal, 0, picture ? _("Copied the figure") : _("Copied the text"));
}

static void
written_cb(gpointer owner, gpointer data)
{
  AppExportDialog *self = owner;
  const AppExportResult *result = data;
  GtkWindow *window = GTK_WINDOW(self);

  gtk_spinner_stop(self->spinner);
  if (result->error != NULL) {
    app_show_error(gtk_widget_get_visible(GTK_WIDGET(self)) ? window
                                                            : gtk_window_get_transient_for(window),
                   _("Could Not Export"), result->error->message);
    return;
  }
  gtk_widget_hide(GTK_WIDGET(self));
  if (result->path != NULL) {
    g_autofree char *name = g_filename_display_basename(result->path);
    /* Translators: %s is the name of a file. */
    g_autofree char *message = g_strdup_printf(_("Saved “%s”"), name);

    g_signal_emit(self, done_signal, 0, message);
  } else {
    copy_to_clipboard(self, result);
  }
}

static void
submit(AppExportDialog *self, AppExportJob *job, const char *path)
{
  if (job == NULL)
    return;
  job->path = g_strdup(path);
  gtk_spinner_start(self->spinner);
  app_worker_submit(self->writer, job);
}

static void
copy_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
  AppExportDialog *self = APP_EXPORT_DIALOG(widget);
  g_autofree char *extension = current_extension(self);
  PlotFormat format;

  if (!find_picture_format(extension, &format))
    submit(self, new_job(self, extension), NULL);
  else if (commit(self))
    submit(self, new_job(self, "png"), NULL);
}

static void
chosen_cb(gpointer owner, const char *path)
{
  AppExportDialog *self = owner;
  g_autofree char *folder = g_path_get_dirname(path);

  g_clear_object(&self->folder);
  self->folder = g_file_new_for_path(folder);
  app_export_dialog_save(self, path);
}

/* Such as "genetic-toggle-switch-trajectory.png". */
static char *
suggest_name(const AppExportDialog *self)
{
  const char *title = app_session_get_setup(app_page_get_session(self->page))->model->title;
  g_autofree char *extension = current_extension(self);
  g_autofree char *stem = app_name_from_title(title);

  return g_strconcat(stem, *stem ? "-" : "", APP_PAGE_GET_CLASS(self->page)->name, ".", extension,
                     NULL);
}

static void
save_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
  AppExportDialog *self = APP_EXPORT_DIALOG(widget);
  g_autofree char *suggestion = suggest_name(self);

  if (self->chooser != NULL || (gtk_widget_get_sensitive(self->controls) && !commit(self)))
    return;
  app_chooser_new(&self->chooser, self, _("Save the Export"), GTK_FILE_CHOOSER_ACTION_SAVE,
                  chosen_cb, self);
  if (self->folder != NULL)
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(self->chooser), self->folder, NULL);
  gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(self->chooser), suggestion);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

static void
format_change_cb(AppExportDialog *self, GVariant *extension)
{
  FigureExport options = app_export_options_get(self->options);

  g_simple_action_set_state(self->format, extension);
  if (find_picture_format(g_variant_get_string(extension, NULL), &options.format))
    app_export_options_set(self->options, &options);
  else
    refresh(self);
}

static void
add_format(AppExportDialog *self, const char *label, const char *extension)
{
  GtkWidget *button = gtk_toggle_button_new_with_label(label);

  gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", extension);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "export-format.choose");
  gtk_box_append(self->formats, button);
}

static void
list_formats(AppExportDialog *self)
{
  g_autoptr(GArray) texts = app_page_list_export_texts(self->page);

  app_widget_empty(self->formats);
  add_format(self, "PNG", "png");
  add_format(self, "SVG", "svg");
  add_format(self, "PDF", "pdf");
  add_format(self, "CSV", "csv");
  for (guint i = 0; i < texts->len; i++)
    add_format(self, g_array_index(texts, AppExportText, i).label,
               g_array_index(texts, AppExportText, i).extension);
}

static void
set_page(AppExportDialog *self, AppPage *page)
{
  FigureExport options = app_export_options_get(self->options);

  if (self->page != NULL)
    g_signal_handlers_disconnect_by_data(app_page_get_plot(self->page), self);
  else
    g_signal_connect_object(app_page_get_session(page), "changed", G_CALLBACK(refresh), self,
                            G_CONNECT_SWAPPED);
  self->page = page;
  figure_export_load(&options, app_session_get_setup(app_page_get_session(page)));
  app_export_options_set(self->options, &options);
  g_signal_connect_object(app_page_get_plot(page), "painted", G_CALLBACK(refresh), self,
                          G_CONNECT_SWAPPED);
}

static void
app_export_dialog_dispose(GObject *object)
{
  AppExportDialog *self = APP_EXPORT_DIALOG(object);

  self->page = NULL;
  g_clear_pointer(&self->previewer, app_worker_free);
  g_clear_pointer(&self->writer, app_worker_free);
  app_chooser_close(&self->chooser);
  g_clear_object(&self->folder);
  g_clear_object(&self->format);
  G_OBJECT_CLASS(app_export_dialog_parent_class)->dispose(object);
}

static void
app_export_dialog_class_init(AppExportDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_export_dialog_dispose;
  done_signal = g_signal_new("done", APP_TYPE_EXPORT_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                             G_TYPE_NONE, 1, G_TYPE_STRING);

  gtk_widget_class_install_action(widget_class, "export.save", NULL, save_action);
  gtk_widget_class_install_action(widget_class, "export.copy", NULL, copy_action);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);

  g_type_ensure(APP_TYPE_EXPORT_AXES);
  g_type_ensure(APP_TYPE_EXPORT_MARKS);
  g_type_ensure(APP_TYPE_EXPORT_OPTIONS);
  g_type_ensure(APP_TYPE_EXPORT_PREVIEW);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/export/app-export-dialog.ui");
  gtk_widget_class_bind_template_child(widget_class, AppExportDialog, formats);
  gtk_widget_class_bind_template_child(widget_class, AppExportDialog, preview);
  gtk_widget_class_bind_template_child(widget_class, AppExportDialog, summary);
  gtk_widget_class_bind_template_child(widget_class, AppExportDialog, limited);
  gtk_widget_class_bind_template_child(widget_class, AppExportDialog, unfinished);
  gtk_widget_class_bind_template_child(widget_class, AppExportDialog, controls);
  gtk_widget_class_bind_template_child(widget_class, AppExportDialog, options);
  gtk_widget_class_bind_template_child(widget_class, AppExportDialog, axes);
  gtk_widget_class_bind_template_child(widget_class, AppExportDialog, marks);
  gtk_widget_class_bind_template_child(widget_class, AppExportDialog, spinner);
}

static void
app_export_dialog_init(AppExportDialog *self)
{
  static const AppWorkerFuncs previewer = {
      app_export_job_run, app_export_job_free, previewed_cb, app_export_result_free, NULL, NULL};
  static const AppWorkerFuncs writer = {
      app_export_job_run, app_export_job_free, written_cb, app_export_result_free, NULL, NULL};
  g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();

  self->previewer = app_worker_new(&previewer, self);
  self->writer = app_worker_new(&writer, self);
  self->format =
      g_simple_action_new_stateful("choose", G_VARIANT_TYPE_STRING, g_variant_new_string("png"));
  g_signal_connect_swapped(self->format, "change-state", G_CALLBACK(format_change_cb), self);
  g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(self->format));
  gtk_widget_insert_action_group(GTK_WIDGET(self), "export-format", G_ACTION_GROUP(actions));

  gtk_widget_init_template(GTK_WIDGET(self));
  g_signal_connect_swapped(self->options, "changed", G_CALLBACK(options_changed_cb), self);
  g_signal_connect_swapped(self->preview, "painted", G_CALLBACK(painted_cb), self);
}

void
app_export_dialog_present(AppExportDialog *self, AppPage *page, const char *extension)
{
  AppExportJob *offered;

  set_page(self, page);
  list_formats(self);
  app_export_preview_fit_screen(self->preview, GTK_WIDGET(page));
  offered = extension != NULL ? new_job(self, extension) : NULL;
  if (offered != NULL)
    app_export_job_free(offered);
  else
    extension = plot_format_extension(app_export_options_get(self->options).format);
  gtk_window_present(GTK_WINDOW(self));
  gtk_widget_grab_focus(gtk_window_get_default_widget(GTK_WINDOW(self)));
  g_action_change_state(G_ACTION(self->format), g_variant_new_string(extension));
}

void
app_export_dialog_copy_image(AppExportDialog *self, AppPage *page)
{
  set_page(self, page);
  submit(self, new_job(self, "png"), NULL);
}

void
app_export_dialog_save(AppExportDialog *self, const char *path)
{
  const char *dot = strrchr(path, '.');
  g_autofree char *typed = g_ascii_strdown(dot != NULL ? dot + 1 : "", -1);
  g_autofree char *chosen = current_extension(self);
  AppExportJob *job = new_job(self, typed);
  g_autofree char *extended = g_strconcat(path, ".", chosen, NULL);

  if (job != NULL) {
    submit(self, job, path);
    return;
  }
  /* The user has agreed to replace the file that was named, and no other. */
  submit(self, new_job(self, chosen),
         g_file_test(path, G_FILE_TEST_EXISTS) || g_file_test(extended, G_FILE_TEST_EXISTS)
             ? path
             : extended);
}

void
app_export_dialog_remember(AppExportDialog *self, GSettings *settings)
{
  app_export_options_remember(self->options, settings);
  app_export_marks_remember(self->marks, settings);
}

AppExportOptions *
app_export_dialog_get_options(AppExportDialog *self)
{
  return self->options;
}

gboolean
app_export_dialog_is_busy(AppExportDialog *self)
{
  return app_worker_is_busy(self->writer) || app_worker_is_busy(self->previewer) ||
         app_export_preview_is_busy(self->preview);
}
