/* A guided demonstration, read from a .lesson file: steps that each set a scene and explain it.
 * docs/teaching.md gives the format. Immutable once read. */
#pragma once

#include "model/dde-setup.h"
#include "study/lessons/study-stage.h"

#define STUDY_LESSON_SUFFIX ".lesson"

/* The texts are as written; study_lesson_markup() sets their mathematics. */
typedef struct {
  char *heading;
  char *text;
  char *task;      /* what to try, or NULL */
  DdeSetup *setup; /* the scene, which does not depend on the steps before */
  StudyStage stage;
} StudyLessonStep;

typedef struct {
  char *title;
  char *about;   /* or NULL */
  char *source;  /* the whole file, for saving a copy */
  guint n_steps; /* at least 1 */
  StudyLessonStep *steps;
} StudyLesson;

/* The names of the built-in lessons, in order, ending with NULL. The caller frees them. */
GStrv study_lesson_builtins(void);
/* Opens a built-in's name, in the user's language, or else a path. A fault in the text is a
 * DDE_ERROR_TEXT that reads FILE:LINE: cause. */
StudyLesson *study_lesson_open(const char *name_or_path, GError **error);
/* Reads @length bytes (-1: up to a NUL). Models named by a relative path lie beside @path. */
StudyLesson *study_lesson_parse(const char *bytes, gssize length, const char *path, GError **error);
void study_lesson_free(StudyLesson *lesson);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(StudyLesson, study_lesson_free)
