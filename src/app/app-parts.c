#include "app/app-parts.h"

#include "app/accuracy/app-accuracy-page.h"
#include "app/export/app-export.h"
#include "app/files/app-files.h"
#include "app/help/app-help.h"
#include "app/lessons/app-lessons.h"
#include "app/present/app-present.h"
#include "app/step/app-step-page.h"
#include "app/sweep/app-sweep-page.h"
#include "app/trajectory/app-trajectory-page.h"

void
app_parts_add(AppWindow *window)
{
  app_window_add_page(window, APP_TYPE_TRAJECTORY_PAGE);
  app_window_add_page(window, APP_TYPE_ACCURACY_PAGE);
  app_window_add_page(window, APP_TYPE_SWEEP_PAGE);
  app_window_add_page(window, APP_TYPE_STEP_PAGE);

  app_files_attach(window, app_editor_attach(window));
  app_export_attach(window);
  app_lessons_attach(window);
  app_present_attach(window);
  app_help_attach(window);
}
