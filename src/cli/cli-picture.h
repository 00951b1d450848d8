/* The options of every command that writes a picture. */
#pragma once

#include "figure/figure-export.h"

/* Starts as all zero. */
typedef struct {
  char *preset;
  char *size;
  char *points;
  char *dpi;
  char **titles[PLOT_N_ROLES]; /* for the axes of each role in turn */
  char **limits[PLOT_N_ROLES];
  gboolean on[PLOT_N_SWITCHES];
  gboolean off[PLOT_N_SWITCHES];
  gboolean transparent;
  gboolean dark;
  gboolean caption;
  gboolean no_embed;
} CliPicture;

/* A new array: @own, which ends with G_OPTION_ENTRY_NULL, and then the options that fill
 * @picture. */
GOptionEntry *cli_picture_entries(CliPicture *picture, const GOptionEntry *own);
gboolean cli_picture_is_asked(const CliPicture *picture);
/* Whether the options and the name @path make sense. Call it before the work, so that a mistake
 * costs no time. */
gboolean cli_picture_check(const CliPicture *picture, const DdeSetup *setup, const char *path,
                           GError **error);
/* With the finish that @setup keeps, changed by the options. @view may be NULL. */
gboolean cli_picture_write(const CliPicture *picture, const DdeSetup *setup, const Figure *figure,
                           const PlotView *view, const char *path, GError **error);
