/* What the commands share: options, messages and exit codes.
 *
 * Declare text options as G_OPTION_ARG_FILENAME, which passes their bytes on untouched: Ω then
 * arrives in any locale. */
#pragma once

#include "base/base-file.h"
#include "plot/plot-style.h"
#include "solve/solve-method.h"

typedef enum {
  CLI_EXIT_DONE = 0,
  CLI_EXIT_FAILED = 1, /* the computation or the writing */
  CLI_EXIT_INPUT = 2,  /* bad input, or a method that does not apply */
} CliExit;

typedef struct {
  const char *arguments;       /* for the usage line, such as "MODEL"; not yet translated */
  const char *summary;         /* not yet translated */
  const GOptionEntry *entries; /* the command's own options, or NULL */
} CliUsage;

/* A command line. It starts as all zero, and owns the text that any option was given. */
typedef struct {
  GStrv arguments; /* those that are not options */
  char *output;    /* -o, or NULL */
  DdeSetup *setup; /* MODEL, with the common options applied */
  GPtrArray *texts;
} CliRequest;

void cli_request_clear(CliRequest *request);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CliRequest, cli_request_clear)

/* Opens the model and prints its warnings. A command's own option wins over a common one of the
 * same name. --help prints and exits. */
gboolean cli_request_parse(CliRequest *request, const CliUsage *usage, int argc, char **argv,
                           GError **error);
/* The same for a command without a MODEL, which has no common options. */
gboolean cli_parse_arguments(CliRequest *request, const CliUsage *usage, int argc, char **argv,
                             GError **error);

/* The value of @option, from an expression that may use the parameters of @setup. */
gboolean cli_read_number(const DdeSetup *setup, const char *option, const char *text, double *value,
                         GError **error);
/* The same for FROM:TO. If it may be @open, an end that is left out is NaN. */
gboolean cli_read_range(const DdeSetup *setup, const char *option, const char *text, gboolean open,
                        PlotRange *range, GError **error);
/* The same for a whole number from 1 to @max. */
gboolean cli_read_count(const DdeSetup *setup, const char *option, const char *text, guint max,
                        guint *count, GError **error);
/* FROM:TO:COUNT. */
gboolean cli_read_span(const DdeSetup *setup, const char *option, const char *text, double *from,
                       double *to, guint *count, GError **error);

/* These take what -o gave: NULL and "-" are standard output. */
BaseFile *cli_output_open(const char *path, GError **error);
gboolean cli_write_text(const char *path, const char *text, GError **error);

/* Prints @error and gives its exit code: FAILED for an error in writing, else INPUT. */
CliExit cli_fail(const GError *error);
/* A line on standard error. */
void cli_note(const char *text);
void cli_warn(const char *text);
void cli_print_warnings(const DdeSetup *setup, const char *file);
