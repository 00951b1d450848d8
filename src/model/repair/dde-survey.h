/* What can be told about a text that does not parse: its words, and the names that it defines. */
#pragma once

#include "model/text/dde-syntax.h"

typedef enum {
  DDE_ROLE_MARK, /* punctuation or a keyword */
  DDE_ROLE_NUMBER,
  DDE_ROLE_UNKNOWN,
  DDE_ROLE_CONSTANT, /* a parameter, or π */
  DDE_ROLE_QUANTITY, /* a `let` */
  DDE_ROLE_VARIABLE,
  DDE_ROLE_TIME,  /* t, or a `let` that is a time */
  DDE_ROLE_BOUND, /* an argument, an index or the variable of an integral */
  DDE_ROLE_FUNCTION,
  DDE_ROLE_EXP,  /* the e of e^x */
  DDE_ROLE_KEPT, /* a name that is left as it is, such as dt */
} DdeRole;

typedef struct {
  DdeToken token;
  DdeRole role;
  guint line;              /* tells the lines apart */
  guint partner;           /* of a bracket: the other one, or 0 */
  gboolean glued;          /* to the word before, as in d²x/dt² */
  gboolean sizes;          /* stands in an index, or in the range of one */
  const char *replacement; /* for its text, or NULL */
} DdeWord;

typedef struct {
  DdeRole role;
  const char *name; /* canonical */
  const char *written;
  gboolean array;
  gboolean has_history;
  gboolean delayed;  /* something reads its past */
  const char *start; /* the formula of its value at 0, or NULL */
} DdeName;

/* An equation's variable, as a history line would name it. */
typedef struct {
  const DdeName *name;
  const char *head;  /* "x", "x[i]" */
  const char *loops; /* "for i in 1 .. n", or NULL */
  const char *index; /* "i", or NULL */
} DdeSubject;

typedef struct {
  const char *text; /* borrowed */
  GStringChunk *strings;
  GArray *words;       /* of DdeWord; the first and the last are line ends */
  GHashTable *names;   /* canonical name to DdeName: those that the text defines */
  GPtrArray *in_order; /* the same, as they were met */
  GHashTable *seen;    /* the names that stand anywhere as a word, without a derivative */
  GHashTable *bound;
  GArray *subjects;
  guint keywords; /* a bit for each DdeStatementKind that has a line */
} DdeSurvey;

/* NULL for a text with a character that has no meaning. */
DdeSurvey *dde_survey_new(const char *text);
void dde_survey_free(DdeSurvey *survey);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DdeSurvey, dde_survey_free)

static inline DdeWord *
dde_survey_word(const DdeSurvey *survey, guint index)
{
  return &g_array_index(survey->words, DdeWord, MIN(index, survey->words->len - 1));
}

/* The entry for @name, made with the role DDE_ROLE_UNKNOWN if there is none. The survey must own
 * both strings. */
DdeName *dde_survey_enter(DdeSurvey *survey, const char *name, const char *written);
/* What @name is throughout the text, built-in names included. */
DdeRole dde_survey_role(const DdeSurvey *survey, const char *name);
/* Whether @name is an argument, an index or the variable of an integral on that @line. */
gboolean dde_survey_binds(const DdeSurvey *survey, guint line, const char *name);
/* Sets `partner` afresh, after the words have changed. */
void dde_survey_pair_brackets(DdeSurvey *survey);
/* The word after the indices and primes of the name at @index. Sets @primed, unless NULL. */
guint dde_survey_skip_marks(const DdeSurvey *survey, guint index, gboolean *primed);
/* The text of the words from @first up to @end. The survey owns it. */
const char *dde_survey_quote(const DdeSurvey *survey, guint first, guint end);
