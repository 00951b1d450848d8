/* What the parts of a table's computation share. */
#pragma once

#include "study/accuracy/study-table.h"

/* A table being filled. Its cells and notes change only under the lock. */
typedef struct {
  StudyTable *table;
  StudyTableOptions options;
  GMutex lock;
  GCond finished;
  guint next_column;
  guint running;
} StudyWork;

/* Settles every pending cell of @column, unless the work is cancelled. */
void study_column_fill(StudyWork *work, StudyColumn *column);
/* Works out all the observed orders from the errors. */
void study_orders_find(StudyTable *table);
