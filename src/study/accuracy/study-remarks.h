/* What a reader of an error table should be told, in translated plain text. */
#pragma once

#include "study/accuracy/study-table.h"

typedef enum {
  STUDY_REMARK_WARNING, /* some figures do not mean what they seem to, or are missing */
  STUDY_REMARK_NOTE,
  STUDY_REMARK_READING, /* how to read a table in which nothing is amiss */
} StudyRemarkKind;

typedef struct {
  StudyRemarkKind kind;
  char *text;
} StudyRemark;

/* A new array of StudyRemark, the gravest first, which frees their texts with itself. */
GArray *study_table_remarks(const StudyTable *table);
/* One sentence on what the errors are. */
char *study_table_describe(const StudyTable *table);
/* "SAM", "sam4" and so on; static. */
const char *study_method_title(SolveMethod method);
/* The sign that ties a cell to its remark, or ""; static. */
const char *study_cell_mark(const StudyCell *cell);

/* "6.28e-2" and "1.98", with a decimal point in every locale; "" for NaN. */
char *study_format_error(double error);
char *study_format_order(double order);
