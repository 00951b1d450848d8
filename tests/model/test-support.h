/* What the tests of the model language share. Each of these asserts that it succeeds. */
#pragma once

#include "model/dde-setup.h"

DdeModel *test_parse(const char *text);
DdeModel *test_open_sample(const char *name);
GBytes *test_read_sample(const char *name);

/* Node @id with the default parameters, at t = 0.5, with variable i at i + 2 and its past at i + 7.
 */
double test_eval(const DdeModel *model, DdeId id);
/* The same variables, parameters, histories and right-hand sides. */
void test_assert_same_model(const DdeModel *a, const DdeModel *b);
void test_assert_contains(const char *text, const char *part);

/* @head, then @count times @piece with @ as its number and $ as the next, then @tail. */
char *test_repeat(const char *head, const char *piece, guint count, const char *tail);
