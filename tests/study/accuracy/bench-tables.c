/* The paper's six tables, from the model's text to the last cell. */
#include <time.h>

#include "study/accuracy/study-paper.h"
#include "study/accuracy/study-table.h"
#include "support.h"

#define GOAL_SECONDS 3

int
main(void)
{
  const gint64 began = g_get_monotonic_time();
  guint cells = 0;

  for (guint number = STUDY_PAPER_FIRST; number <= STUDY_PAPER_LAST; number++) {
    g_autoptr(DdeSetup) setup = study_paper_setup(number);
    g_autoptr(StudyTable) table = study_table_compute(setup, NULL, NULL);

    cells += study_table_count(table, STUDY_CELL_DONE);
  }

  const double elapsed = (double) (g_get_monotonic_time() - began) / G_TIME_SPAN_SECOND;
  gboolean met = support_goal("cells computed", cells, 200, 200);
  met &= support_goal("six tables, seconds elapsed", elapsed, 0, GOAL_SECONDS);
  met &= support_goal("six tables, processor seconds", (double) clock() / CLOCKS_PER_SEC, 0,
                      GOAL_SECONDS);
  return !met;
}
