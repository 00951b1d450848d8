/* The first page: the session's run against time, in a phase plane, as a section or a spectrum, or
 * as its errors.
 *
 * Actions: trajectory.kind(s)
 */
#pragma once

#include "app/window/app-page.h"

#define APP_TYPE_TRAJECTORY_PAGE (app_trajectory_page_get_type())
G_DECLARE_FINAL_TYPE(AppTrajectoryPage, app_trajectory_page, APP, TRAJECTORY_PAGE, AppPage)

/* Earlier runs to draw faintly behind the current one. Keeps a reference to each. */
void app_trajectory_page_set_ghosts(AppTrajectoryPage *self, const StudyRun *const *ghosts,
                                    guint n_ghosts);
/* Adds a button to the end of the bar above the plot. */
void app_trajectory_page_add_tool(AppTrajectoryPage *self, GtkWidget *tool);
