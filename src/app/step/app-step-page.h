/* The page that takes SAM's steps apart, one at a time.
 *
 * Actions: step.previous, step.next, step.first, step.corner (to n = N), step.play
 */
#pragma once

#include "app/window/app-page.h"

#define APP_TYPE_STEP_PAGE (app_step_page_get_type())
G_DECLARE_FINAL_TYPE(AppStepPage, app_step_page, APP, STEP_PAGE, AppPage)
