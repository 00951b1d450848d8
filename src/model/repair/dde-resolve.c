#include "model/repair/dde-resolve.h"

#include "model/repair/dde-split.h"
#include "model/text/dde-names.h"

#include <string.h>

/* Both cost far more than a word does, and a text with more than this is not from a paper. */
#define MAX_SPLITS 2000
#define MAX_COMPARISONS 50000

typedef struct {
  DdeSurvey *survey;
  gboolean contrary;
  DdeSlip slip;
  guint splits;
  guint comparisons;
} Resolver;

static gboolean
is_derivative(const DdeSurvey *survey, guint index)
{
  const DdeWord *word = dde_survey_word(survey, index);
  gboolean primed = FALSE;

  if (word->role != DDE_ROLE_UNKNOWN && word->role != DDE_ROLE_VARIABLE)
    return FALSE;
  dde_survey_skip_marks(survey, index, &primed);
  return primed;
}

/* Whether another name ends as that of @subject does, as kx does beside mx''. */
static gboolean
is_shared(Resolver *self, const DdeWord *word, const DdeToken *subject)
{
  for (guint i = 0; i < self->survey->words->len && self->comparisons++ < MAX_COMPARISONS; i++) {
    const char *name = dde_survey_word(self->survey, i)->token.name;

    if (name && name != word->token.name && g_str_has_suffix(name, subject->name))
      return TRUE;
  }
  return FALSE;
}

/* The variable of the derivative at @index. It has no name if that cannot be told while the
 * variables are not all known, as they are in the @final pass. */
static DdeToken
find_variable(Resolver *self, guint index, gboolean final)
{
  const DdeSurvey *survey = self->survey;
  const DdeWord *word = dde_survey_word(survey, index);
  const DdeName *entry = g_hash_table_lookup(survey->names, word->token.name);
  const gboolean alone =
      dde_survey_word(survey, index - 1)->role == DDE_ROLE_MARK &&
      dde_survey_word(survey, index - 1)->token.kind != '+' &&
      dde_survey_word(survey, dde_survey_skip_marks(survey, index, NULL))->token.kind == '=';
  const gboolean seen = g_hash_table_contains(survey->seen, word->token.name);
  guint factors = 0;

  if (word->role == DDE_ROLE_VARIABLE || entry || (alone && seen) || self->splits++ > MAX_SPLITS)
    return word->token;

  const DdeToken subject = dde_split_subject(survey, word, &factors);

  if (factors == 0)
    return word->token;
  if (!final)
    return (DdeToken){0};
  if (word->token.dots > 0 || !g_str_is_ascii(word->token.written) ||
      (!alone && dde_survey_role(survey, subject.name) == DDE_ROLE_VARIABLE))
    return subject;
  return !seen && factors == 1 && is_shared(self, word, &subject) ? subject : word->token;
}

/* For the derivative at @index, which is the first on its line where it is of an array. */
static void
add_subject(DdeSurvey *survey, const DdeName *entry, guint index)
{
  DdeSubject subject = {.name = entry, .head = entry->written};
  guint end = index + 1;

  while (dde_survey_word(survey, end)->token.kind == '[' && dde_survey_word(survey, end)->partner)
    end = dde_survey_word(survey, end)->partner + 1;
  if (end > index + 1) {
    g_autofree char *head =
        g_strconcat(entry->written, dde_survey_quote(survey, index + 1, end), NULL);
    guint loops = 0;

    subject.head = g_string_chunk_insert(survey->strings, head);
    for (; dde_survey_word(survey, end)->token.kind != DDE_TOKEN_NEWLINE; end++)
      if (loops == 0 && g_strcmp0(dde_survey_word(survey, end)->token.name, "for") == 0)
        loops = end;
    subject.loops = loops > 0 ? dde_survey_quote(survey, loops, end) : NULL;
    subject.index = loops > 0 ? dde_survey_word(survey, loops + 1)->token.written : NULL;
  }
  g_array_append_val(survey->subjects, subject);
}

static void
find_variables(Resolver *self, gboolean final)
{
  DdeSurvey *survey = self->survey;
  g_autoptr(GHashTable) listed = g_hash_table_new(NULL, NULL);
  gboolean first = TRUE;

  for (guint i = 0; i < survey->words->len; i++) {
    const DdeWord *word = dde_survey_word(survey, i);

    /* A derivative after a keyword is no equation. */
    if (word->token.kind == DDE_TOKEN_NEWLINE || word->token.kind == DDE_TOKEN_NAME)
      first = word->token.kind == DDE_TOKEN_NEWLINE || (first && word->role != DDE_ROLE_MARK);

    const DdeToken token = is_derivative(survey, i) ? find_variable(self, i, final) : (DdeToken){0};

    if (token.name == NULL)
      continue;

    DdeName *entry = dde_survey_enter(survey, token.name, token.written);

    if (entry->role != DDE_ROLE_UNKNOWN && entry->role != DDE_ROLE_VARIABLE)
      continue;
    entry->role = DDE_ROLE_VARIABLE;
    entry->array |= dde_survey_word(survey, i + 1)->token.kind == '[';
    if (final && (entry->array ? first : g_hash_table_add(listed, entry)))
      add_subject(survey, entry, i);
    first = FALSE;
  }
}

static gboolean
is_element(const DdeSurvey *survey, const char *name)
{
  g_autofree char *stem = g_strndup(name, strcspn(name, G_CSET_DIGITS));
  const DdeName *entry = g_hash_table_lookup(survey->names, stem);

  return entry != NULL && entry->array;
}

/* Asin(x) and acos(wt) have an amplitude in front, and acos(x) is the inverse. */
static gboolean
is_wave(const DdeSurvey *survey, guint index)
{
  const char *name = dde_survey_word(survey, index)->token.name;
  const guint end = MAX(dde_survey_word(survey, index + 1)->partner, index + 2);

  if (!dde_split_is_arc(name) || g_hash_table_contains(survey->names, name))
    return FALSE;
  for (guint i = index + 1; i < end; i++) {
    const DdeWord *word = dde_survey_word(survey, i);

    if (word->token.name && g_str_has_suffix(word->token.name, "t") &&
        !dde_function_find(word->token.name))
      return TRUE;
    i = i > index + 1 ? MAX(i, word->partner) : i;
  }
  return name[0] == 'A' && g_ascii_islower(name[1]);
}

static const char *
find_near(Resolver *self, const char *name, gboolean called)
{
  const GPtrArray *known = self->survey->in_order;
  const char *near = NULL;
  guint least = G_MAXUINT;

  for (guint i = 0; i < known->len && self->comparisons++ < MAX_COMPARISONS; i++) {
    const DdeName *entry = known->pdata[i];
    const gboolean fits =
        entry->role != DDE_ROLE_UNKNOWN && (called || entry->role != DDE_ROLE_FUNCTION);
    const guint cost = fits ? dde_name_slip(name, entry->name) : G_MAXUINT;

    near = cost < least ? entry->written : near;
    least = MIN(least, cost);
  }
  for (const DdeFunction *function = dde_functions(); called && !near && function->name; function++)
    if (strlen(name) > 2 && dde_name_distance(name, function->name, 0) != G_MAXUINT)
      near = function->name;
  return near;
}

/* Papers tell W from w, β from ζ, τ₂ from τ₁ and gNa from gCa, so those are not taken for slips. */
static void
mend_slip(Resolver *self, guint index, DdeWord *word)
{
  const DdeSurvey *survey = self->survey;
  const char *written = word->token.written;
  const char *near =
      find_near(self, word->token.name, dde_survey_word(survey, index + 1)->token.kind == '(');

  if (near == NULL)
    return;

  g_autofree char *name = dde_name_canonical(near);
  gboolean respell = !dde_split_is_letter(survey, word) &&
                     strpbrk(written + 1, G_CSET_A_2_Z G_CSET_DIGITS) == NULL;

  if (self->slip.written == NULL)
    self->slip = (DdeSlip){written, near, respell != self->contrary};
  if (self->slip.written == written)
    respell = self->slip.respelt;
  if (respell) {
    word->replacement = word->token.written = near;
    word->token.name = g_string_chunk_insert_const(survey->strings, name);
    word->role = dde_survey_role(survey, name);
  }
}

DdeSlip
dde_resolve_names(DdeSurvey *survey, gboolean contrary)
{
  Resolver self = {.survey = survey, .contrary = contrary};
  GArray *words = g_array_sized_new(FALSE, FALSE, sizeof(DdeWord), survey->words->len);

  find_variables(&self, FALSE);
  find_variables(&self, TRUE);
  for (guint i = 0; i < survey->words->len; i++) {
    DdeWord word = *dde_survey_word(survey, i);

    if (word.role == DDE_ROLE_UNKNOWN)
      word.role = dde_survey_role(survey, word.token.name);
    if (word.role == DDE_ROLE_FUNCTION && is_wave(survey, i) && dde_split_word(survey, i, words))
      continue;
    /* An unknown that cannot be looked at is not made a parameter either. */
    if (word.role == DDE_ROLE_UNKNOWN &&
        (g_str_equal(word.token.name, "dt") || is_element(survey, word.token.name) ||
         (word.token.written[1] != '\0' && self.splits++ > MAX_SPLITS)))
      word.role = DDE_ROLE_KEPT;
    if (word.role == DDE_ROLE_UNKNOWN && dde_split_word(survey, i, words))
      continue;
    if (word.role == DDE_ROLE_UNKNOWN)
      mend_slip(&self, i, &word);
    g_array_append_val(words, word);
  }
  g_array_unref(survey->words);
  survey->words = words;
  dde_survey_pair_brackets(survey);
  return self.slip;
}
