/* The statements of an .ode file, with their formulas still as text. */
#pragma once

#include "model/text/dde-formula.h"

typedef enum {
  XPP_COMMENT,     /* a blank line has an empty value */
  XPP_INIT,        /* init x=1 */
  XPP_HISTORY,     /* x(0)=1-t */
  XPP_ARRAY_START, /* x[1..9](0)=sin([j]) */
  XPP_GLOBAL,      /* its name is the keyword, and its value the condition */
  XPP_AUX,         /* it has a name, but no formula can use it */
  /* These define a name. */
  XPP_EQUATION,
  XPP_PARAM,
  XPP_NUMBER,
  XPP_DERIVED,
  XPP_FIXED,
  XPP_FUNCTION,
} XppKind;

typedef struct {
  DdeSpan name;
  const char *spelling;
} XppArgument;

typedef struct {
  DdeSpan name;
  DdeSpan value;
} XppAssignment;

/* The values that a formula can take. */
typedef struct {
  double low;
  double high;
  gboolean constant;
} XppRange;

/* How parameters count in finding a range. */
typedef enum {
  XPP_SLIDERS_ANYWHERE,
  XPP_SLIDERS_AS_SET,
  XPP_SLIDERS_FROZEN, /* as set, and those that are read lose their sliders */
  XPP_N_SLIDERS
} XppSliders;

/* A line with an array in it gives one statement for each element, all with the same spans. */
typedef struct XppStatement XppStatement;
struct XppStatement {
  XppKind kind;
  DdeSpan name;
  DdeSpan value;       /* empty for a bare name in a list */
  GArray *arguments;   /* a function's, as XppArgument; else NULL */
  GArray *assignments; /* a global's, as XppAssignment; else NULL */
  int sign;            /* a global's */

  guint elements; /* of its array, or 0 */
  int j;
  guint group; /* where its line starts, or its block */
  guint round; /* how many elements come before it */

  /* What the rest of the file says about it. */
  guint order;          /* in which XPPAUT meets it, going round the blocks */
  guint slot;           /* in `variables` or `constants` of the file */
  const char *spelling; /* its name in the model language */
  const XppStatement *history;
  const XppStatement *start;
  gboolean delayed;
  const char *start_spelling; /* for a parameter that a global sets, which so becomes a variable */
  gboolean frozen;            /* a parameter on which the shape of an array depends */
  const XppStatement
      *shown; /* the quantity whose formula stands in for an aux that only names it */
  gboolean is_shown;
  const XppStatement *latest; /* the last of the fixed quantities that a function reads */
  gboolean written_out;       /* a function that works on arrays, whose shape its caller decides */

  XppRange ranges[XPP_N_SLIDERS];
  gboolean has_range[XPP_N_SLIDERS];
};

typedef struct {
  DdeReport *report; /* borrowed */
  char *lines;       /* the report's text for as long as the file lives */
  char *text;        /* the same, with continued lines joined */
  guint length;
  GStringChunk *strings;

  GPtrArray *statements; /* as written, with the elements of each array together */
  GPtrArray *in_order;   /* the same, by `order` */
  /* What `shift` moves through. */
  GPtrArray *variables; /* those with an equation, and then the fixed quantities */
  GPtrArray *constants;

  GHashTable *definitions; /* lower-case name to statement */
  GHashTable *auxes;       /* the same, for those of kind XPP_AUX */
  GHashTable *spellings;   /* lower-case name to its name in the model language */
  GHashTable *taken;       /* each name in the model language to its definition, or to NULL */
  const char *j;           /* the name of the index of arrays */
  GPtrArray *sum_indices;  /* and those of sums, outermost first */
  const char *mod;         /* that of XPPAUT's mod, once a formula needs it */

  XppStatement total; /* its value is empty where the file sets none */
  double t0;
  gboolean stores_delays; /* whether `@ delay=` is set */
  gboolean delays_quantities;
  gboolean has_sums;
  gboolean has_frozen;

  GHashTable *warned;
  double work;
  guint depth; /* bounds every recursion through formulas */
} XppFile;

/* Reads the text of @report. NULL after a fault. */
XppFile *xpp_file_parse(DdeReport *report);
void xpp_file_free(XppFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(XppFile, xpp_file_free)

/* The end of the word that starts at @start, with any indices in it. */
guint xpp_file_scan_name(const XppFile *file, guint start);
/* The text of @span, with each index replaced by its value in element @j. */
char *xpp_file_expand(const XppFile *file, DdeSpan span, int j);
/* Names ignore case, so they are looked up by this. */
char *xpp_file_key(const XppFile *file, DdeSpan name, int j);
XppStatement *xpp_file_find(const XppFile *file, DdeSpan name, int j);
/* Which argument of @function is meant by @key, or -1. */
int xpp_file_find_argument(const XppFile *file, const XppStatement *function, const char *key);

/* A name like @wanted that the model language takes, and that nothing else has. */
const char *xpp_file_new_name(XppFile *file, const char *wanted);
/* How to write the definition called @word: as `x[j + 1]` with @keeps_j, where that means it. */
const char *xpp_file_write_name(XppFile *file, DdeSpan word, int j, const char *spelling,
                                gboolean keeps_j);
/* @spelling as an element, `stem[subscript]`, given the value of @subscript. Else @spelling. */
const char *xpp_file_subscript(XppFile *file, const char *spelling, const char *subscript,
                               gint64 value);

/* What XPPAUT makes of a value: the number that it starts with, or 0. TRUE if that is all of it. */
gboolean xpp_file_leading_number(const XppFile *file, DdeSpan value, int j, double *number);

/* Reports that @construct, a noun phrase, is out of scope. Returns FALSE. */
gboolean xpp_refuse(DdeReport *report, DdeSpan span, const char *construct);
/* Says the same thing about the same place only once, however often it is read. */
void xpp_file_warn(XppFile *file, DdeSpan span, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Takes back the fault, unless it is a limit, and hands it to the caller. Else NULL. */
DdeDiagnostic *xpp_file_forgive(XppFile *file);
/* Counts the reading of @characters, since a short text can ask for any number of them. FALSE,
 * with a fault at @span, once they are too many. */
gboolean xpp_file_spend(XppFile *file, DdeSpan span, double characters);
gboolean xpp_file_refuse_size(XppFile *file, DdeSpan span);
