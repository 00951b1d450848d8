/* Helpers for the tests of files. Files go in the test's own home. */
#pragma once

#include "app-test.h"
#include "app/files/app-files.h"

#define FILES_TEST_MODEL                                                                           \
  "# Mine\nx' = -a*x(t - 1)\nhistory x = 1\nparam a  =  1 in 0 .. 3   # rate\nuntil 2\n"

/* Writes a file, unless @text is NULL, and returns its path. */
char *files_test_write(const char *name, const char *text);
gboolean files_test_holds(const char *path, const char *part);

void files_test_activate(AppWindow *window, const char *action);
AppDraft *files_test_draft(AppWindow *window);
/* Types @line at the end of the model's text. */
void files_test_append(AppWindow *window, const char *line);
/* Waits for a dialog that shows @heading, and gives it @response. */
void files_test_answer(const char *heading, const char *response);
