/* A lesson's text as a list of entries, each a line and the indented lines under it. */
#pragma once

#include <glib.h>

typedef struct {
  guint line;     /* from 1 */
  char *word;     /* the first, in lower case */
  char *value;    /* the rest of the line */
  GString *block; /* the indented lines, each ending in a newline */
} StudyEntry;

/* A new array of StudyEntry, which frees their strings. Comments and blank lines are left out. */
GArray *study_lesson_split(const char *text);
/* The value and its block as one paragraph. */
char *study_entry_paragraph(const StudyEntry *entry);

/* @text with the paragraphs that a reader sees passed through @translate, which lends its result.
 */
char *study_lesson_translate(const char *text, const char *(*translate)(const char *) );

/* Pango markup for a lesson's text, with mathematics between dollar signs. */
char *study_lesson_markup(const char *text);
