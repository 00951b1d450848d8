/* The Stability page: the steady states, their branches and the potential. */
#pragma once

#include "app/window/app-page.h"
#include "study/stability/study-stability.h"

#define APP_TYPE_STABILITY_PAGE (app_stability_page_get_type())
G_DECLARE_FINAL_TYPE(AppStabilityPage, app_stability_page, APP, STABILITY_PAGE, AppPage)

/* What is on show, or NULL. */
const StudyStability *app_stability_page_get_result(AppStabilityPage *self);
