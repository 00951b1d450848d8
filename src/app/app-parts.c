#include "app/app-parts.h"

#include "app/accuracy/app-accuracy-page.h"
#include "app/export/app-export.h"
#include "app/files/app-files.h"
#include "app/trajectory/app-trajectory-page.h"

void
app_parts_add(AppWindow *window)
{
  app_window_add_page(window, APP_TYPE_TRAJECTORY_PAGE);
  app_window_add_page(window, APP_TYPE_ACCURACY_PAGE);

  app_files_attach(window, app_editor_attach(window));
  app_export_attach(window);
}
