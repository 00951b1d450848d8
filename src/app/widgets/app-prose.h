/* Wrapping labels that quote mathematics. */
#pragma once

#include <gtk/gtk.h>

/* From now on, @label breaks no line inside a relation such as "ν = 2N". Takes over its attributes.
 */
void app_prose_keep_relations(GtkLabel *label);
