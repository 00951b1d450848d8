/* Text for standard output, or for a file that is replaced only once all of it is written. */
#pragma once

#include <glib.h>

typedef struct CliOutput CliOutput;

/* A NULL @path, or "-", is standard output. */
CliOutput *cli_output_open(const char *path, GError **error);
/* Without cli_output_finish() first, an existing file stays as it was. */
void cli_output_free(CliOutput *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CliOutput, cli_output_free)

/* These give FALSE once writing has failed, and cli_output_finish() then says why. */
gboolean cli_output_text(CliOutput *output, const char *text);
/* A line of CSV, in numbers that read back exactly. */
gboolean cli_output_row(CliOutput *output, const double *values, gsize count);
gboolean cli_output_finish(CliOutput *output, GError **error);

/* All of the above for one text. */
gboolean cli_write_text(const char *path, const char *text, GError **error);
