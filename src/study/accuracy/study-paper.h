/* Tables 2 to 7 of Sanz-Serna and Zhu, arXiv:1703.07300, from data/tables/paper.ini. */
#pragma once

#include "study/accuracy/study-plan.h"

/* The name of the table's built-in model. */
char *study_paper_model(guint table);
/* That model with the paper's values, and with the options that plan the table. */
DdeSetup *study_paper_setup(guint table);
/* FALSE for a table whose printed figures are not those of the printed algorithm. */
gboolean study_paper_is_reproducible(guint table);

/* The printed errors, by row and then by column, with NaN where the paper has none. NULL unless the
 * equations, the values and the plan are all those of the table that @plan names. */
double *study_paper_printed(const DdeSetup *setup, const StudyPlan *plan);
