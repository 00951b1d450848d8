/* One page of the window, such as Trajectory: the base class of them all.
 *
 * A page lives in src/app/NAME/ with its templates in ui/NAME/, and the application adds it. The
 * window makes it with its session, which is there from GObjectClass.constructed on, and is
 * disconnected from it on disposal. It is mapped only while on show, and should compute only then.
 *
 * Signals:
 *   show-trajectory (const DdeSetup *before)   asks the window for the trajectory page
 */
#pragma once

#include <adwaita.h>

#include "app/core/app-worker.h"
#include "app/sidebar/app-sidebar.h"
#include "app/widgets/app-plot.h"

#define APP_TYPE_PAGE (app_page_get_type())
G_DECLARE_DERIVABLE_TYPE(AppPage, app_page, APP, PAGE, AdwBin)

/* A text that a page offers for export, besides its figure and that figure's CSV. */
typedef struct {
  const char *label;     /* static, such as "LaTeX" */
  const char *extension; /* static, such as "tex" */
  GBytes *bytes;         /* owned */
} AppExportText;

struct _AppPageClass {
  AdwBinClass parent_class;

  const char *name;          /* for the action win.page, the option view.page and file names */
  const char *title;         /* marked with N_() */
  const char *icon_name;     /* for the view switcher */
  gboolean wants_run;        /* the session solves its run only while such a page is on show */
  AppSharedControls ignores; /* the shared controls that do nothing here, which are put away */

  /* Appends AppExportText to @texts. May be NULL. */
  void (*add_export_texts)(AppPage *self, GArray *texts);
  /* Stops the page's own work, or takes it up again. NULL leaves win.stop to the session. */
  void (*toggle_stopped)(AppPage *self);
};

AppSession *app_page_get_session(AppPage *self);

/* Every page calls this while it is constructed. @plot is the one that Export and Copy act on, and
 * keeps its view in @keys. @worker, which may be NULL, is the page's own. Both are borrowed. */
void app_page_set_plot(AppPage *self, AppPlot *plot, FigureViewKeys keys, const AppWorker *worker);

/* The page's own controls, for the end of the sidebar. Set them while it is constructed; the
 * page keeps a reference. They are not its descendants, so they do not see its widget actions. */
void app_page_set_controls(AppPage *self, GtkWidget *controls);
GtkWidget *app_page_get_controls(AppPage *self);

/* Makes @setup current, and turns to the trajectory page with its zoom reset. */
void app_page_show_trajectory(AppPage *self, const DdeSetup *setup);

AppPlot *app_page_get_plot(AppPage *self);
/* A new array of AppExportText, which frees their bytes with itself. */
GArray *app_page_list_export_texts(AppPage *self);
/* Whether results are still to come. */
gboolean app_page_is_busy(AppPage *self);
