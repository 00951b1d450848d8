/* The error table over N and Ω beside its plot. What it shows is in the options of study-plan.h.
 *
 * Actions: accuracy.method(s), accuracy.against(s), accuracy.view(s), accuracy.table(s number, or
 * empty for the model's own lists)
 */
#pragma once

#include "app/window/app-page.h"
#include "study/accuracy/study-table.h"

#define APP_TYPE_ACCURACY_PAGE (app_accuracy_page_get_type())
G_DECLARE_FINAL_TYPE(AppAccuracyPage, app_accuracy_page, APP, ACCURACY_PAGE, AppPage)

/* The table on show, which may be unfinished; or NULL. */
const StudyTable *app_accuracy_page_get_table(AppAccuracyPage *self);
