/* A box for one number, which takes 16*pi, 16π, 1e4, 0,5 or an expression in the parameters.
 *
 * Enter or leaving the box commits it, and Escape takes the edit back. Text that is refused stays
 * in the box with the reason beside it, and the value stays as it was.
 *
 * Signals:
 *   committed (double value)   the user entered a valid number
 */
#pragma once

#include <gtk/gtk.h>

#include "app/core/app-session.h"

typedef enum {
  APP_FIELD_ANY,
  APP_FIELD_FROM_ZERO, /* 0 or more */
  APP_FIELD_POSITIVE,  /* above 0 */
  APP_FIELD_COUNT,     /* a whole number from 1 to a million */
} AppFieldKind;

#define APP_TYPE_FIELD (app_field_get_type())
G_DECLARE_FINAL_TYPE(AppField, app_field, APP, FIELD, GtkEntry)

/* Lets expressions use the parameters of @session. */
void app_field_set_session(AppField *self, AppSession *session);
void app_field_set_kind(AppField *self, AppFieldKind kind);
/* The label that gives the reason for a refusal, and is hidden otherwise. Fields may share one. */
void app_field_set_error_label(AppField *self, GtkLabel *label);
/* Lets the box be left empty, which commits 0, or NaN where 0 is a number like any other. That
 * value then shows as the placeholder. */
void app_field_set_optional(AppField *self, gboolean optional);

double app_field_get_value(AppField *self);
/* Leaves the text alone when @value is the one it has, so that "16π" stays as typed. */
void app_field_set_value(AppField *self, double value);
/* Drops an edit or a refusal, and shows the value. */
void app_field_revert(AppField *self);
/* Commits an edit in progress. FALSE when the text is refused. */
gboolean app_field_commit(AppField *self);

/* @value to @digits significant digits, for display: 0.125, 3200, 1e6, 2.5e-7. */
char *app_format_number(double value, int digits);
