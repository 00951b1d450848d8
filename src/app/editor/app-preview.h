/* Shows what a fix would make of a text. */
#pragma once

#include <gtk/gtk.h>

#include "model/repair/dde-repair.h"

/* Puts the lines that @repair changes in @label, with what is new in them marked. */
void app_preview_show(GtkLabel *label, const DdeRepair *repair);
