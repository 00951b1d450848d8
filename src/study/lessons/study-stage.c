#include "study/lessons/study-stage.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/base-number.h"
#include "base/base-pairs.h"
#include "base/base-text.h"
#include "model/dde-setup.h"

/* clang-format off */
static const char *const known[] = {
    STUDY_STAGE_READINGS, "period", "periods-per-step", "periods-per-delay", "mismatch", "sam-error",
    "averaging-error", "sam-calls", "direct-calls", "stepper", "hypotheses",
    "oscillatory", "averaged", "sam", "strobe", "events", "jumps", "details",
    STUDY_STAGE_WARNINGS, STUDY_STAGE_STEP, STUDY_STAGE_LOCK, STUDY_STAGE_SETTINGS, NULL};
/* clang-format on */

StudyStage
study_stage_copy(const StudyStage *stage)
{
  return (StudyStage){g_strdup(stage->spans), g_strdupv(stage->hidden), g_strdupv(stage->shown)};
}

void
study_stage_clear(StudyStage *stage)
{
  g_clear_pointer(&stage->spans, g_free);
  g_clear_pointer(&stage->hidden, g_strfreev);
  g_clear_pointer(&stage->shown, g_strfreev);
}

static gboolean
holds(GStrv list, const char *word)
{
  return list && g_strv_contains((const char *const *) list, word);
}

gboolean
study_stage_hides(const StudyStage *stage, const char *word)
{
  return holds(stage->hidden, word);
}

gboolean
study_stage_shows(const StudyStage *stage, const char *word)
{
  return holds(stage->shown, word);
}

static void
change(GStrv *list, GStrv words, gboolean member)
{
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

  for (const char *const *word = known; *word; word++)
    if (holds(words, *word) ? member : holds(*list, *word))
      g_strv_builder_add(builder, *word);
  g_strfreev(*list);
  *list = g_strv_builder_end(builder);
}

static gboolean
read_words(StudyStage *stage, const char *text, gboolean hide, GError **error)
{
  g_auto(GStrv) words = base_split_list(text);

  for (char **word = words; *word; word++) {
    if (!g_strv_contains(known, *word)) {
      g_autofree char *list = base_join_words(known, FALSE);

      return dde_refuse(error, _("A lesson can hide or show %s, but not “%s”."), list, *word);
    }
  }
  change(&stage->hidden, words, hide);
  change(&stage->shown, words, !hide);
  return TRUE;
}

gboolean
study_stage_hide(StudyStage *stage, const char *words, GError **error)
{
  return read_words(stage, words, TRUE, error);
}

gboolean
study_stage_show(StudyStage *stage, const char *words, GError **error)
{
  return read_words(stage, words, FALSE, error);
}

gboolean
study_stage_hold(StudyStage *stage, const char *ranges, GError **error)
{
  g_auto(GStrv) items = g_strsplit(*ranges ? ranges : " ", ";", -1);

  for (char **item = items; *item; item++) {
    g_auto(GStrv) parts = g_strsplit_set(*item, "=:", -1);
    char from[G_ASCII_DTOSTR_BUF_SIZE], to[G_ASCII_DTOSTR_BUF_SIZE];
    double min = 0, max = 0;

    if (g_strv_length(parts) == 3 && (!dde_setup_read_number(NULL, parts[1], FALSE, &min, error) ||
                                      !dde_setup_read_number(NULL, parts[2], FALSE, &max, error)))
      return FALSE;
    if (!(min < max) || !*g_strstrip(parts[0]))
      return dde_refuse(error, _("An axis is held as in “hold x = -1:2”, from low to high."));

    g_autofree char *range =
        g_strconcat(base_format_number(from, min), ":", base_format_number(to, max), NULL);
    base_pairs_put(&stage->spans, parts[0], range);
  }
  return TRUE;
}
