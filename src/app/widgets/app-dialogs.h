/* The questions that the window asks: alerts, and the choice of a file. All text is plain. */
#pragma once

#include <adwaita.h>

typedef struct {
  const char *id;
  const char *label;
  AdwResponseAppearance appearance; /* the suggested one is the default */
} AppResponse;

/* Shows a modal alert, which emits "response" with an id. @responses ends with a NULL id, and
 * dismissing the alert gives the first; NULL offers Close alone. @body and @extra may be NULL. */
GObject *app_alert(gpointer parent, const char *heading, const char *body, GtkWidget *extra,
                   const AppResponse *responses);
void app_show_error(gpointer parent, const char *heading, const char *body);

typedef void (*AppChosen)(gpointer owner, const char *path);

/* A modal chooser, for the caller to set up and show. *@slot holds it until it is answered, and
 * @chosen gets a file on this computer. Whoever owns @slot closes it with app_chooser_close(). */
GtkFileChooser *app_chooser_new(GtkFileChooserNative **slot, gpointer parent, const char *title,
                                GtkFileChooserAction action, AppChosen chosen, gpointer owner);
void app_chooser_close(GtkFileChooserNative **slot);
/* @suffixes ends with NULL; NULL itself takes every file. */
void app_chooser_add_filter(GtkFileChooser *chooser, const char *name, const char *const *suffixes);
/* @title as part of a file's name: in lower case, with hyphens. It may be empty. */
char *app_name_from_title(const char *title);
