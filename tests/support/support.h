/* Short ways to a problem, a curve and the reference values. Anything unexpected fails the test. */
#pragma once

#include "solve/solve-method.h"

/* @model is the name of a file in data/models, or a model's text. @settings are assignments with
 * spaces between, and may set until, steps, micro and tol too. */
DdeSetup *support_setup(const char *model, const char *settings);
SolveProblem *support_problem(const char *model, const char *settings);
SolveCurve *support_solve(const char *model, const char *settings, SolveMethod method);

/* The rows of a file in data, without its header, each a GStrv. */
GPtrArray *support_read_csv(const char *name);
GPtrArray *support_parse_csv(const char *text);

/* The largest difference at @count unevenly spaced times and the end, relative to each variable's
 * size where that exceeds 1. */
double support_distance(const SolveCurve *a, const SolveCurve *b, guint count);
/* The same, relative to each variable's size in @b however small that is. */
double support_relative_distance(const SolveCurve *a, const SolveCurve *b, guint count);

/* The least time, in seconds of this thread's processor time, that @run takes in @repeats runs. */
double support_time(void (*run)(gpointer data), gpointer data, guint repeats);
/* Prints a benchmark's line, and gives whether @value is within its goal. */
gboolean support_goal(const char *what, double value, double least, double most);
