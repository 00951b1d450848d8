/* Whether the controls of averaging, and those of SAM, have a use at a session's values. */
#pragma once

#include "app/core/app-session.h"

gboolean app_averaging_applies(AppSession *session);
gboolean app_averaging_has_sam(AppSession *session);
