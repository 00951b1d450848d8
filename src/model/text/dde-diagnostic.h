/* A fault or a warning, with its place in a model's text. */
#pragma once

#include "base/base-text.h"

#define DDE_ERROR (dde_error_quark())
GQuark dde_error_quark(void);

typedef enum {
  DDE_ERROR_TEXT,  /* a fault in a model's text: the message reads FILE:LINE:COLUMN: cause */
  DDE_ERROR_READ,  /* no such model, or it cannot be read */
  DDE_ERROR_VALUE, /* a number, a name or a setting given from outside the text */
} DdeError;

#define dde_refuse(error, ...) base_fail(error, DDE_ERROR, DDE_ERROR_VALUE, __VA_ARGS__)

/* Past these a text is refused. Below them, the cost of reading it is linear in its size. */
#define DDE_MAX_TEXT_BYTES (1 << 20)
#define DDE_MAX_NAME_LENGTH 64
#define DDE_MAX_NESTING 200
#define DDE_MAX_ARGUMENTS 32
#define DDE_MAX_VARIABLES 10000
#define DDE_MAX_PARAMS 10000
#define DDE_MAX_DELAYS 50000
#define DDE_MAX_ORDER 16
#define DDE_MAX_STATEMENTS 200000   /* with every `for` written out */
#define DDE_MAX_EXPANSION (1 << 21) /* operations, with every function and sum written out */

/* What may stand in an option's key. */
#define DDE_OPTION_KEY_CHARS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "._-"

typedef enum {
  DDE_DIAGNOSTIC_WARNING,
  DDE_DIAGNOSTIC_ENCODING,
  DDE_DIAGNOSTIC_SYNTAX,
  DDE_DIAGNOSTIC_MISSING_OPERATOR, /* 2x, B sin(Ωt) */
  DDE_DIAGNOSTIC_DECIMAL_COMMA,
  DDE_DIAGNOSTIC_UNKNOWN_NAME,
  DDE_DIAGNOSTIC_UNKNOWN_FUNCTION,
  DDE_DIAGNOSTIC_MISSING_HISTORY,
  DDE_DIAGNOSTIC_DUPLICATE,
  DDE_DIAGNOSTIC_CIRCLE,
  DDE_DIAGNOSTIC_DELAY,
  DDE_DIAGNOSTIC_MEANING, /* well formed, but not allowed where it stands */
  DDE_DIAGNOSTIC_LIMIT,
  DDE_DIAGNOSTIC_UNSUPPORTED, /* a kind of equation that is not solved, such as one with noise */
} DdeDiagnosticKind;

typedef struct {
  DdeDiagnosticKind kind;
  guint line;    /* from 1; 0 for no place in the text */
  guint column;  /* from 1, in characters */
  guint length;  /* in characters, within the line; 0 at the end of a line */
  char *message; /* plain text in whole sentences, without the place */
  char *name;    /* an unknown one that is neither a slip nor a product; else NULL */
} DdeDiagnostic;

void dde_diagnostic_free(DdeDiagnostic *diagnostic);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DdeDiagnostic, dde_diagnostic_free)

/* "FILE:LINE:COLUMN: message", with "warning: " before the message of a warning. */
char *dde_diagnostic_to_string(const DdeDiagnostic *diagnostic, const char *file);
