/* A scrollbar for a text view, which may change its extent in the middle of a layout or while it is
 * drawn. A scrollbar on the view's own adjustment is then left without an allocation. */
#pragma once

#include <gtk/gtk.h>

/* @bar scrolls @extent, and catches up with it at the start of each frame. It turns invisible, but
 * keeps its room, while there is nothing to scroll. */
void app_scrollbar_follow(GtkScrollbar *bar, GtkAdjustment *extent);
