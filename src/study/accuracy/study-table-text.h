/* An error table as the text of a file, the same in every locale. */
#pragma once

#include "study/accuracy/study-table.h"

/* Omega,steps,micro,error for each cell that is done, N changing fastest; then `printed` for one of
 * the paper's tables. With @details, every series has rows, and the columns go on
 * method,calls,order,printed,remark. */
void study_table_write_csv(const StudyTable *table, gboolean details, GString *csv);
/* A table environment in ASCII that needs no package. */
void study_table_write_latex(const StudyTable *table, GString *tex);
