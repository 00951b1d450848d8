/* What a lesson's scene does to the window besides setting values. It is never saved, so that no
 * warning stays hidden after the lesson. */
#pragma once

#include <glib.h>

/* Words for `hide` and `show`, besides those of the readings and the curves. */
#define STUDY_STAGE_READINGS "readings" /* all that are not shown by name */
#define STUDY_STAGE_WARNINGS "warnings"
#define STUDY_STAGE_STEP "macro-step"
#define STUDY_STAGE_LOCK "lock"
#define STUDY_STAGE_SETTINGS "settings"

/* All zero changes nothing. It owns its fields. */
typedef struct {
  char *spans; /* the least that axes show, as pairs such as "x1 = 0:2" */
  GStrv hidden;
  GStrv shown;
} StudyStage;

StudyStage study_stage_copy(const StudyStage *stage);
void study_stage_clear(StudyStage *stage);
gboolean study_stage_hides(const StudyStage *stage, const char *word);
gboolean study_stage_shows(const StudyStage *stage, const char *word);

/* Apply what follows `hide`, `show` and `hold` in a lesson. */
gboolean study_stage_hide(StudyStage *stage, const char *words, GError **error);
gboolean study_stage_show(StudyStage *stage, const char *words, GError **error);
gboolean study_stage_hold(StudyStage *stage, const char *ranges, GError **error);
