/* The statements of an .ode file, with their formulas still as text. */
#pragma once

#include "model/text/dde-formula.h"

typedef enum {
  XPP_COMMENT, /* a blank line has an empty value */
  XPP_AUX,
  XPP_INIT,    /* init x=1 */
  XPP_HISTORY, /* x(0)=1-t */
  /* These define a name. */
  XPP_EQUATION,
  XPP_PARAM,
  XPP_NUMBER,
  XPP_DERIVED,
  XPP_FIXED,
  XPP_FUNCTION,
} XppKind;

typedef struct XppStatement XppStatement;
struct XppStatement {
  XppKind kind;
  DdeSpan name;
  DdeSpan value;     /* empty for a bare name in a list */
  GArray *arguments; /* a function's, as DdeSpan; else NULL */

  /* What the rest of the file says about an equation's variable. */
  const XppStatement *history;
  const XppStatement *start;
  gboolean delayed;
};

typedef struct {
  DdeReport *report; /* borrowed */
  char *lines;       /* the report's text for as long as the file lives */
  char *text;        /* the same, with continued lines joined */
  GPtrArray *statements;
  GHashTable *definitions; /* lower-case name to statement */
  GHashTable *spellings;   /* lower-case name to its name in the model language */
  GHashTable *taken;       /* the set of those */
  XppStatement total;      /* its value is empty where the file sets none */
  double t0;
  gboolean stores_delays; /* whether `@ delay=` is set */
} XppFile;

/* Reads the text of @report. NULL after a fault. */
XppFile *xpp_file_parse(DdeReport *report);
void xpp_file_free(XppFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(XppFile, xpp_file_free)

/* Names ignore case, so they are looked up by this. */
char *xpp_file_key(const XppFile *file, DdeSpan name);
XppStatement *xpp_file_find(const XppFile *file, DdeSpan name);
/* A name that the model language takes, and that no other name of the file has. */
const char *xpp_file_spell(XppFile *file, const char *written);

/* The end of the name that starts at @start. */
guint xpp_file_scan_name(const XppFile *file, guint start);
/* What XPPAUT makes of a value: the number that it starts with, or 0. TRUE if that is all of it. */
gboolean xpp_file_leading_number(const XppFile *file, DdeSpan value, double *number);

/* Reports that @construct, a noun phrase, is out of scope. Returns FALSE. */
gboolean xpp_refuse(DdeReport *report, DdeSpan span, const char *construct);
