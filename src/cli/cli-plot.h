/* The options of every command that writes a picture. */
#pragma once

#include "figure/figure.h"

/* Starts as all zero. */
typedef struct {
  char *size;
  char *dpi;
  gboolean transparent;
  gboolean dark;
  gboolean caption;
  gboolean no_embed;
} CliPicture;

/* A new array: @own, which ends with G_OPTION_ENTRY_NULL, and then the options that fill
 * @picture. */
GOptionEntry *cli_picture_entries(CliPicture *picture, const GOptionEntry *own);
/* The export that the options and the name @path ask for. Call it before the work, so that a
 * mistake costs no time. */
gboolean cli_picture_read(const CliPicture *picture, const char *path, FigureExport *options,
                          GError **error);
