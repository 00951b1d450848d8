#include "app/window/app-page.h"

#include "app/widgets/app-row.h"
#include "figure/trajectory/figure-trajectory.h"

typedef struct {
  AppSession *session;
  AppPlot *plot;
  const AppWorker *worker;
  GtkWidget *controls;
} AppPagePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(AppPage, app_page, ADW_TYPE_BIN)

enum {
  PROP_SESSION = 1
};
static guint show_trajectory_signal;

static void
app_page_set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  AppPagePrivate *priv = app_page_get_instance_private(APP_PAGE(object));

  g_set_object(&priv->session, g_value_get_object(value));
}

static void
app_page_dispose(GObject *object)
{
  AppPagePrivate *priv = app_page_get_instance_private(APP_PAGE(object));

  if (priv->session != NULL)
    g_signal_handlers_disconnect_by_data(priv->session, object);
  g_clear_object(&priv->controls);
  G_OBJECT_CLASS(app_page_parent_class)->dispose(object);
  g_clear_object(&priv->session);
}

static void
app_page_class_init(AppPageClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS(klass);

  object_class->set_property = app_page_set_property;
  object_class->dispose = app_page_dispose;

  g_object_class_install_property(
      object_class, PROP_SESSION,
      g_param_spec_object("session", NULL, NULL, APP_TYPE_SESSION,
                          G_PARAM_WRITABLE | G_PARAM_CONSTRUCT_ONLY | G_PARAM_STATIC_STRINGS));
  show_trajectory_signal = g_signal_new("show-trajectory", APP_TYPE_PAGE, G_SIGNAL_RUN_LAST, 0,
                                        NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
  g_type_ensure(APP_TYPE_PLOT);
  g_type_ensure(APP_TYPE_ROW);
}

static void
app_page_init(AppPage *self)
{
}

AppSession *
app_page_get_session(AppPage *self)
{
  return ((AppPagePrivate *) app_page_get_instance_private(self))->session;
}

void
app_page_set_plot(AppPage *self, AppPlot *plot, FigureViewKeys keys, const AppWorker *worker)
{
  AppPagePrivate *priv = app_page_get_instance_private(self);

  priv->plot = plot;
  priv->worker = worker;
  app_plot_set_session(plot, priv->session, keys);
}

void
app_page_set_controls(AppPage *self, GtkWidget *controls)
{
  AppPagePrivate *priv = app_page_get_instance_private(self);

  g_return_if_fail(priv->controls == NULL);

  priv->controls = g_object_ref_sink(controls);
}

GtkWidget *
app_page_get_controls(AppPage *self)
{
  return ((AppPagePrivate *) app_page_get_instance_private(self))->controls;
}

void
app_page_show_trajectory(AppPage *self, const DdeSetup *setup)
{
  g_autoptr(PlotView) view = figure_view_load(setup, FIGURE_TRAJECTORY_OPTIONS);
  g_autoptr(DdeSetup) before = dde_setup_ref(app_session_get_setup(app_page_get_session(self)));
  g_autoptr(DdeSetup) unzoomed = NULL;

  plot_view_reset_zoom(view);
  unzoomed = figure_view_save(view, setup, FIGURE_TRAJECTORY_OPTIONS);
  app_session_set_setup(app_page_get_session(self), unzoomed);
  g_signal_emit(self, show_trajectory_signal, 0, before);
}

AppPlot *
app_page_get_plot(AppPage *self)
{
  return ((AppPagePrivate *) app_page_get_instance_private(self))->plot;
}

static void
export_text_clear(gpointer data)
{
  g_bytes_unref(((AppExportText *) data)->bytes);
}

GArray *
app_page_list_export_texts(AppPage *self)
{
  GArray *texts = g_array_new(FALSE, FALSE, sizeof(AppExportText));

  g_array_set_clear_func(texts, export_text_clear);
  if (APP_PAGE_GET_CLASS(self)->add_export_texts != NULL)
    APP_PAGE_GET_CLASS(self)->add_export_texts(self, texts);
  return texts;
}

gboolean
app_page_is_busy(AppPage *self)
{
  const AppPagePrivate *priv = app_page_get_instance_private(self);

  return (APP_PAGE_GET_CLASS(self)->wants_run && app_session_is_busy(priv->session)) ||
         (priv->worker != NULL && app_worker_is_busy(priv->worker));
}
