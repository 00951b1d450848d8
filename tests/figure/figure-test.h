/* Runs to draw. */
#pragma once

#include "figure/trajectory/figure-trajectory.h"

/* @model is a built-in's name or a model's text. @changes are "NAME=EXPR" or "until=T", with
 * spaces between. */
DdeSetup *test_setup(const char *model, const char *changes);
StudyRun *test_run(const char *model, const char *changes);
Figure *test_figure(const StudyRun *run, FigureKind kind);
