/* A draft's text to type in, highlighted, with its fault and its warnings underlined. */
#pragma once

#include <gtksourceview/gtksource.h>

#include "app/editor/app-draft.h"

#define APP_TYPE_TEXT_VIEW (app_text_view_get_type())
G_DECLARE_FINAL_TYPE(AppTextView, app_text_view, APP, TEXT_VIEW, GtkSourceView)

AppTextView *app_text_view_new(AppDraft *draft);
/* Takes the focus, and puts the cursor at @line and @column, both from 1. */
void app_text_view_go_to(AppTextView *self, guint line, guint column);
/* app_draft_move(), with the cursor going to what changed. */
void app_text_view_move(AppTextView *self, int direction);
