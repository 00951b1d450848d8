#include "model/repair/dde-declare.h"

#include "base/base-number.h"
#include "model/dde-frequencies.h"

#include <string.h>

#define ARRAY_SIZE 8
/* With SAM's usual ν, its micro steps would lose the slow motion under strong forcing. */
#define STRONG_MICRO "micro 256\n"

typedef struct {
  DdeDeclared *declared;
  GArray *guesses; /* the parameters, and then one for each new history */
  double until;    /* 0 to write none */
  gboolean strong;
} Writer;

void
dde_declared_clear(DdeDeclared *declared)
{
  g_clear_pointer(&declared->params, g_array_unref);
  g_clear_pointer(&declared->sizes, g_ptr_array_unref);
  g_clear_pointer(&declared->pasts, g_ptr_array_unref);
}

static void
list_missing(const DdeSurvey *survey, DdeDeclared *declared)
{
  g_autoptr(GHashTable) listed = g_hash_table_new(g_str_hash, g_str_equal);

  declared->params = g_array_new(FALSE, FALSE, sizeof(DdeGuess));
  declared->sizes = g_ptr_array_new();
  declared->pasts = g_ptr_array_new();
  for (guint pass = 0; pass < 2; pass++) {
    for (guint i = 0; i < survey->words->len; i++) {
      const DdeWord *word = dde_survey_word(survey, i);

      if (word->role != DDE_ROLE_UNKNOWN || (pass == 0 && !word->sizes) ||
          !g_hash_table_add(listed, (gpointer) word->token.name))
        continue;

      const DdeGuess guess = {.written = word->replacement ? word->token.written
                                                           : dde_survey_quote(survey, i, i + 1),
                              .part = DDE_PART_PLAIN};

      if (word->sizes)
        g_ptr_array_add(declared->sizes, (gpointer) guess.written);
      else
        g_array_append_val(declared->params, guess);
    }
  }
  for (guint i = 0; i < survey->subjects->len; i++) {
    DdeSubject *subject = &g_array_index(survey->subjects, DdeSubject, i);

    if (!subject->name->has_history && (subject->name->start == NULL || subject->name->delayed))
      g_ptr_array_add(declared->pasts, subject);
  }
}

static void
append_number(GString *out, const char *before, double value)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append(out, before);
  g_string_append(out, base_format_number(buffer, value));
}

/* Until the values are @known, a parameter stands in for each. */
static char *
write_histories(const Writer *writer, gboolean known)
{
  const DdeDeclared *declared = writer->declared;
  GString *out = g_string_new(NULL);

  for (guint i = 0; i < declared->pasts->len; i++) {
    const DdeSubject *subject = declared->pasts->pdata[i];
    const DdeGuess *guess = &g_array_index(writer->guesses, DdeGuess, declared->params->len + i);

    g_string_append_printf(out, "history %s = ", subject->head);
    if (subject->name->start && !subject->name->array)
      g_string_append(out, subject->name->start);
    else if (known)
      append_number(out, "", guess->value);
    else
      g_string_append(out, guess->written);
    /* Cells that start alike would stay alike. */
    if (subject->index)
      g_string_append_printf(out, " + sin(%s)/10 %s", subject->index, subject->loops);
    g_string_append_c(out, '\n');
  }
  return g_string_free(out, FALSE);
}

static char *
write_params(const Writer *writer, gboolean known)
{
  const GArray *guesses = known ? writer->declared->params : writer->guesses;
  GString *out = g_string_new(NULL);

  for (guint i = 0; i < writer->declared->sizes->len; i++)
    g_string_append_printf(out, "let %s = %d\n", (const char *) writer->declared->sizes->pdata[i],
                           ARRAY_SIZE);
  for (guint i = 0; i < guesses->len; i++) {
    const DdeGuess *guess = &g_array_index(guesses, DdeGuess, i);

    g_string_append_printf(out, "param %s", guess->written);
    append_number(out, " = ", known ? guess->value : 1);
    if (known) {
      append_number(out, " in ", guess->min);
      append_number(out, " .. ", guess->max);
    }
    g_string_append(out, known && guess->log ? " log\n" : "\n");
  }
  return g_string_free(out, FALSE);
}

/* The place after the last line with this @keyword, or else 0. A line goes on while the next is
 * indented or starts with an operator. */
static guint
find_place(const char *text, const char *keyword)
{
  const gsize length = strlen(keyword);
  const char *place = text;
  gboolean within = FALSE;

  for (const char *line = text; *line != '\0';) {
    const char *word = line + strspn(line, " \t");
    const char *end = line + strcspn(line, "\n");

    if (g_ascii_strncasecmp(word, keyword, length) == 0 && g_ascii_isspace(word[length]))
      within = TRUE;
    else if (word == end || *word == '#' ||
             (word == line && g_unichar_isalpha(g_utf8_get_char(word))))
      within = FALSE;
    line = *end == '\0' ? end : end + 1;
    place = within ? line : place;
  }
  return place - text;
}

/* New lines join the others of their kind. Those without any make a paragraph at the end. */
static void
insert_lines(const Writer *writer, DdeRewrite *rewrite)
{
  g_autofree char *histories = write_histories(writer, TRUE);
  g_autofree char *params = write_params(writer, TRUE);
  g_autoptr(GString) until = g_string_new(NULL);

  if (writer->until > 0) {
    append_number(until, "until ", writer->until);
    g_string_append_c(until, '\n');
  }

  const char *const blocks[][2] = {{"history", histories},
                                   {"param", params},
                                   {"until", until->str},
                                   {"micro", writer->strong ? STRONG_MICRO : ""}};
  gboolean apart = FALSE;

  for (gsize i = 0; i < G_N_ELEMENTS(blocks); i++) {
    const char *text = dde_rewrite_text(rewrite);
    const guint own = find_place(text, blocks[i][0]), place = own > 0 ? own : strlen(text);

    if (*blocks[i][1] == '\0')
      continue;
    if (text[place - 1] != '\n')
      dde_rewrite_insert(rewrite, place, "\n");
    if (own == 0 && !apart && !g_str_has_suffix(text, "\n\n"))
      dde_rewrite_insert(rewrite, place, "\n");
    apart |= own == 0;
    dde_rewrite_insert(rewrite, place, blocks[i][1]);
    dde_rewrite_finish(rewrite);
  }
}

/* The reader takes a parameter called Omega or omega for the frequency, even one that is left over
 * from the equation that was pasted over. Only a line of its own overrules that. */
static void
name_frequency(const DdeSurvey *survey, const DdeDeclared *declared, DdeRewrite *rewrite,
               DdePart part)
{
  const gboolean fast = part == DDE_PART_FAST;
  const DdeStatementKind kind = fast ? DDE_STATEMENT_FAST : DDE_STATEMENT_SLOW;
  const char *usual = fast ? "Omega" : "omega", *text = dde_rewrite_text(rewrite);
  gboolean needed = FALSE;

  for (guint i = 0; i < declared->params->len; i++)
    needed |= g_array_index(declared->params, DdeGuess, i).part == part;
  for (guint i = 0; i < survey->words->len; i++)
    needed &= g_strcmp0(dde_survey_word(survey, i)->token.name, usual) != 0 ||
              dde_survey_word(survey, i)->role == DDE_ROLE_KEPT;
  if (!needed || !g_hash_table_contains(survey->names, usual) || (survey->keywords & 1U << kind))
    return;

  g_autoptr(DdeModel) model = dde_model_parse(text, -1, NULL, NULL);
  g_autoptr(GArray) found = model ? dde_frequencies_find(model, NULL) : NULL;

  if (found == NULL || found->len == 0)
    return;

  g_autofree char *line =
      g_strdup_printf("%s %s\n", dde_statement_keyword(kind),
                      g_array_index(found, DdeFrequency, fast ? 0 : found->len - 1).formula);

  dde_rewrite_insert(rewrite, find_place(text, "param"), line);
  dde_rewrite_finish(rewrite);
}

static int
compare_parts(gconstpointer a, gconstpointer b)
{
  return (int) ((const DdeGuess *) a)->part - (int) ((const DdeGuess *) b)->part;
}

DdeDiagnostic *
dde_declare_missing(const DdeSurvey *survey, DdeRewrite *rewrite, DdeDeclared *declared)
{
  list_missing(survey, declared);

  g_autoptr(GArray) guesses = g_array_copy(declared->params);
  Writer writer = {declared, guesses, 0, FALSE};

  for (guint i = 0; i < declared->pasts->len; i++) {
    g_autofree char *name = g_strdup_printf("_history_%u_", i);
    const DdeGuess guess = {.written = g_string_chunk_insert(survey->strings, name),
                            .part = DDE_PART_HISTORY};

    g_array_append_val(guesses, guess);
  }

  g_autofree char *histories = write_histories(&writer, FALSE);
  g_autofree char *params = write_params(&writer, FALSE);
  g_autofree char *text = g_strconcat(dde_rewrite_text(rewrite), "\n\n", histories, params, NULL);
  DdeDiagnostic *fault = NULL;
  g_autoptr(DdeModel) model = dde_model_parse_full(text, -1, NULL, &fault, NULL);

  if (model == NULL)
    return fault;

  /* A text that has had all its histories has been running to its end time. */
  const gboolean open_end = !(survey->keywords & 1U << DDE_STATEMENT_UNTIL) &&
                            declared->pasts->len == survey->subjects->len;
  const double until =
      guesses->len > 0 ? dde_guess_values(model, (DdeGuess *) guesses->data, guesses->len, open_end)
                       : 0;

  writer.until = open_end ? until : 0;
  for (guint i = 0; i < declared->params->len; i++) {
    const DdeGuess *guess = &g_array_index(guesses, DdeGuess, i);

    g_array_index(declared->params, DdeGuess, i) = *guess;
    writer.strong |= guess->strong && !(survey->keywords & 1U << DDE_STATEMENT_MICRO);
  }
  g_array_sort(declared->params, compare_parts);
  insert_lines(&writer, rewrite);
  name_frequency(survey, declared, rewrite, DDE_PART_FAST);
  name_frequency(survey, declared, rewrite, DDE_PART_SLOW);
  return NULL;
}
