#include "model/repair/dde-survey.h"

#include "model/text/dde-names.h"

#include <string.h>

#define MAX_MARKS (2 * DDE_MAX_ORDER)

static int
kind_at(const DdeSurvey *survey, guint index)
{
  return dde_survey_word(survey, index)->token.kind;
}

static gboolean
is_word(const DdeSurvey *survey, guint index, const char *word)
{
  const DdeToken *token = &dde_survey_word(survey, index)->token;

  return token->kind == DDE_TOKEN_NAME && g_ascii_strcasecmp(token->name, word) == 0;
}

/* The keyword at the start of a statement, or else that it is an equation. */
static DdeStatementKind
keyword_of(const DdeToken *token, gunichar next)
{
  if (token->kind != DDE_TOKEN_NAME || token->dots > 0 || next == '\'')
    return DDE_STATEMENT_EQUATION;
  if (g_ascii_strcasecmp(token->name, "output") == 0 && next != '=')
    return DDE_STATEMENT_LET;
  for (DdeStatementKind kind = DDE_STATEMENT_PARAM; kind < DDE_N_STATEMENTS; kind++)
    if (g_ascii_strcasecmp(token->name, dde_statement_keyword(kind)) == 0)
      return kind == DDE_STATEMENT_WHEN && next == '=' ? DDE_STATEMENT_EQUATION : kind;
  return DDE_STATEMENT_EQUATION;
}

static gboolean
read_words(DdeSurvey *survey)
{
  g_auto(DdeReport) report = {.text = survey->text};
  DdeLexer lexer = {.report = &report, .strings = survey->strings};
  DdeWord word = {.token.kind = DDE_TOKEN_NEWLINE};

  while (lexer.token.kind != DDE_TOKEN_END) {
    const gboolean first = word.token.kind == DDE_TOKEN_NEWLINE;

    g_array_append_val(survey->words, word);
    dde_lexer_advance(&lexer);
    word = (DdeWord){.token = lexer.token,
                     .line = word.line + first,
                     .role = lexer.token.kind == DDE_TOKEN_NAME     ? DDE_ROLE_UNKNOWN
                             : lexer.token.kind == DDE_TOKEN_NUMBER ? DDE_ROLE_NUMBER
                                                                    : DDE_ROLE_MARK};

    const DdeStatementKind kind = first ? keyword_of(&lexer.token, dde_lexer_peek(&lexer)) : 0;

    if (kind == DDE_STATEMENT_OPTION || kind >= DDE_STATEMENT_TITLE)
      lexer.position += strcspn(survey->text + lexer.position, "\n");
  }
  word.token.kind = DDE_TOKEN_NEWLINE;
  g_array_append_val(survey->words, word);
  return report.fault == NULL;
}

void
dde_survey_pair_brackets(DdeSurvey *survey)
{
  g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(guint));

  for (guint i = 0; i < survey->words->len; i++) {
    DdeWord *word = dde_survey_word(survey, i);
    const int kind = word->token.kind;

    word->partner = 0;
    if (kind == DDE_TOKEN_NEWLINE) {
      g_array_set_size(open, 0);
    } else if (kind == '(' || kind == '[' || kind == '{') {
      g_array_append_val(open, i);
    } else if ((kind == ')' || kind == ']' || kind == '}') && open->len > 0) {
      word->partner = g_array_index(open, guint, open->len - 1);
      dde_survey_word(survey, word->partner)->partner = i;
      g_array_set_size(open, open->len - 1);
    }
  }
}

/* The next word at the same depth. */
static guint
step(const DdeSurvey *survey, guint index)
{
  return MAX(index, dde_survey_word(survey, index)->partner) + 1;
}

guint
dde_survey_skip_marks(const DdeSurvey *survey, guint index, gboolean *primed)
{
  gboolean found = dde_survey_word(survey, index++)->token.dots > 0;

  for (guint count = 0; count < MAX_MARKS; count++, index = step(survey, index)) {
    if (kind_at(survey, index) != '\'' && kind_at(survey, index) != '[')
      break;
    found |= kind_at(survey, index) == '\'';
  }
  if (primed != NULL)
    *primed = found;
  return index;
}

const char *
dde_survey_quote(const DdeSurvey *survey, guint first, guint end)
{
  const guint start = dde_survey_word(survey, first)->token.span.start;

  return g_string_chunk_insert_len(
      survey->strings, survey->text + start,
      end > first ? dde_survey_word(survey, end - 1)->token.span.end - start : 0);
}

DdeName *
dde_survey_enter(DdeSurvey *survey, const char *name, const char *written)
{
  DdeName *entry = g_hash_table_lookup(survey->names, name);

  if (entry == NULL) {
    entry = g_new(DdeName, 1);
    *entry = (DdeName){.role = DDE_ROLE_UNKNOWN, .name = name, .written = written};
    g_hash_table_insert(survey->names, (gpointer) name, entry);
    g_ptr_array_add(survey->in_order, entry);
  }
  return entry;
}

DdeRole
dde_survey_role(const DdeSurvey *survey, const char *name)
{
  static const char *const forms[] = {"past", "sum", "integral", NULL};
  const DdeName *entry = g_hash_table_lookup(survey->names, name);

  if (entry != NULL && entry->role != DDE_ROLE_UNKNOWN)
    return entry->role;
  if (g_str_equal(name, "t"))
    return DDE_ROLE_TIME;
  if (g_ascii_strcasecmp(name, "pi") == 0)
    return DDE_ROLE_CONSTANT;
  return dde_function_find(name) || g_strv_contains(forms, name) ? DDE_ROLE_FUNCTION
                                                                 : DDE_ROLE_UNKNOWN;
}

static void
bind(DdeSurvey *survey, const DdeWord *word)
{
  g_hash_table_add(survey->bound, g_strdup_printf("%u %s", word->line, word->token.name));
}

gboolean
dde_survey_binds(const DdeSurvey *survey, guint line, const char *name)
{
  g_autofree char *key = g_strdup_printf("%u %s", line, name);

  return g_hash_table_contains(survey->bound, key);
}

/* For `a = 1`, `f(u) = u`, `history x = 1` or `x(0) = 1`, in the words from @first up to @end. */
static void
read_definition(DdeSurvey *survey, DdeStatementKind kind, guint first, guint end)
{
  DdeWord *head = dde_survey_word(survey, first);
  gboolean primed = FALSE;
  const guint open = dde_survey_skip_marks(survey, first, &primed);
  const gboolean called = kind_at(survey, open) == '(';
  const guint sign = called ? step(survey, open) : open;

  if (head->token.kind != DDE_TOKEN_NAME || kind_at(survey, sign) != '=' || sign >= end)
    return;
  if (called && kind_at(survey, open + 1) == DDE_TOKEN_NUMBER && kind != DDE_STATEMENT_HISTORY)
    kind = DDE_STATEMENT_START;
  if (primed)
    return;

  DdeName *entry = dde_survey_enter(survey, head->token.name, head->token.written);

  head->role = DDE_ROLE_KEPT;
  entry->array |= kind_at(survey, first + 1) == '[';
  if (kind == DDE_STATEMENT_HISTORY) {
    entry->has_history = TRUE;
  } else if (kind == DDE_STATEMENT_START) {
    entry->start = dde_survey_quote(survey, sign + 1, end);
  } else if (called) {
    entry->role = DDE_ROLE_FUNCTION;
    for (guint i = open + 1; i < sign; i++)
      if (kind_at(survey, i) == DDE_TOKEN_NAME && !is_word(survey, i, "t"))
        bind(survey, dde_survey_word(survey, i));
  } else {
    entry->role = DDE_ROLE_CONSTANT;
    for (guint i = sign + 1; i < end && kind != DDE_STATEMENT_PARAM; i = step(survey, i)) {
      if (is_word(survey, i, "in") || entry->role == DDE_ROLE_TIME)
        break;
      if (kind_at(survey, i) == DDE_TOKEN_NAME)
        entry->role = is_word(survey, i, "t") ? DDE_ROLE_TIME : DDE_ROLE_QUANTITY;
    }
  }
}

/* Marks the words that give a line its shape, and collects the names that it binds. Gives where its
 * loops start. */
static guint
read_keywords(DdeSurvey *survey, guint first, guint end)
{
  guint loops = end;

  for (guint i = first; i < end; i++) {
    DdeWord *word = dde_survey_word(survey, i);
    const int next = kind_at(survey, i + 1);
    const gboolean last =
        i + 1 == end || next == ',' || next == ';' || is_word(survey, i + 1, "for");

    if (is_word(survey, i, "for") && next == DDE_TOKEN_NAME)
      loops = MIN(loops, i);
    word->sizes |= i > loops;
    if ((i >= loops && is_word(survey, i, "for")) || (i > first && is_word(survey, i, "in")) ||
        (last && (is_word(survey, i, "log") || is_word(survey, i, "stop"))) ||
        (last && i == first + 1 && is_word(survey, i, "none")))
      word->role = DDE_ROLE_MARK;
    else if (i > loops && word->token.name && (next == '=' || is_word(survey, i + 1, "in")))
      bind(survey, word);

    if (next != '(' || !(is_word(survey, i, "sum") || is_word(survey, i, "integral")))
      continue;
    for (guint k = i + 2, commas = 0; k < dde_survey_word(survey, i + 1)->partner;
         k = step(survey, k)) {
      DdeWord *inner = dde_survey_word(survey, k);

      commas += inner->token.kind == ',';
      inner->sizes |= commas > 1 && is_word(survey, i, "sum");
      if (commas == 1 && inner->token.kind == DDE_TOKEN_NAME)
        bind(survey, inner);
    }
  }
  return loops;
}

static void
read_line(DdeSurvey *survey, guint first, guint end)
{
  const guint loops = read_keywords(survey, first, end);
  DdeStatementKind kind = DDE_STATEMENT_EQUATION;
  gboolean formula = FALSE;

  for (guint start = first, i = first; i <= loops; i = step(survey, i)) {
    formula |= kind_at(survey, i) == '=';
    if (i < loops && kind_at(survey, i) != ',' && kind_at(survey, i) != ';')
      continue;

    DdeWord *head = dde_survey_word(survey, start);
    const DdeStatementKind own = keyword_of(&head->token, kind_at(survey, start + 1));

    if (own != DDE_STATEMENT_EQUATION) {
      kind = own;
      head->role = DDE_ROLE_MARK;
      start += 1 + (kind_at(survey, start + 1) == ':');
    }
    if (kind <= DDE_STATEMENT_START)
      read_definition(survey, kind, start, i);
    start = i + 1;
  }
  survey->keywords |= 1U << kind;
  for (guint i = first; i < end; i++) {
    DdeWord *word = dde_survey_word(survey, i);

    /* A line of words is a sentence that lacks its #, and no product. */
    if (!formula && kind == DDE_STATEMENT_EQUATION)
      word->role = DDE_ROLE_MARK;
    if (word->role != DDE_ROLE_UNKNOWN)
      continue;
    if (dde_survey_binds(survey, word->line, word->token.name))
      word->role = DDE_ROLE_BOUND;
    else if (word->token.dots == 0 && kind_at(survey, i + 1) != '\'')
      g_hash_table_add(survey->seen, (gpointer) word->token.name);
  }
}

/* Where the power that ends before @end starts. */
static guint
before_power(const DdeSurvey *survey, guint end)
{
  if (kind_at(survey, end - 1) == DDE_TOKEN_SUPERSCRIPT)
    return end - 1;
  return kind_at(survey, end - 1) == DDE_TOKEN_NUMBER && kind_at(survey, end - 2) == '^' ? end - 2
                                                                                         : end;
}

/* For the dx/dt, d²x/dt², d x/dt or d/dt x whose “/” is at @bar. */
static void
read_quotient(DdeSurvey *survey, guint bar)
{
  guint top = before_power(survey, bar) - 1, skipped = 0;

  for (guint count = 0; count < 2; count++)
    if (dde_survey_word(survey, top)->partner > 0 && dde_survey_word(survey, top)->partner < top)
      top = dde_survey_word(survey, top)->partner - 1;
  if (kind_at(survey, top) != DDE_TOKEN_NAME)
    return;

  const guint power = before_power(survey, top);
  const char *name = dde_survey_word(survey, top)->token.written;
  guint d = top, subject = top;

  if (g_str_equal(name, "d"))
    subject = bar + 2 + (kind_at(survey, bar + 2) == DDE_TOKEN_SUPERSCRIPT) +
              2 * (kind_at(survey, bar + 2) == '^');
  else if (is_word(survey, power - 1, "d") && (power < top || *name != 'd'))
    d = power - 1;
  else if (*name == 'd')
    skipped = 1 + (g_ascii_isdigit(name[1]) && name[2] != '\0');
  else
    return;

  DdeWord *word = dde_survey_word(survey, subject);

  if (word->token.kind != DDE_TOKEN_NAME)
    return;
  dde_survey_word(survey, d)->role = dde_survey_word(survey, bar + 1)->role = DDE_ROLE_KEPT;
  for (guint i = d + 1; i <= MAX(bar + 1, subject); i++)
    dde_survey_word(survey, i)->glued = TRUE;
  word->token.name += skipped;
  word->token.written += skipped;
  word->token.dots++;
  word->role = DDE_ROLE_VARIABLE;
}

DdeSurvey *
dde_survey_new(const char *text)
{
  g_autoptr(DdeSurvey) survey = g_new(DdeSurvey, 1);

  *survey = (DdeSurvey){
      .text = text,
      .strings = g_string_chunk_new(1024),
      .words = g_array_new(FALSE, FALSE, sizeof(DdeWord)),
      .names = g_hash_table_new(g_str_hash, g_str_equal),
      .in_order = g_ptr_array_new_with_free_func(g_free),
      .seen = g_hash_table_new(g_str_hash, g_str_equal),
      .bound = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
      .subjects = g_array_new(FALSE, FALSE, sizeof(DdeSubject)),
  };
  if (!read_words(survey))
    return NULL;
  dde_survey_pair_brackets(survey);
  for (guint first = 1, i = 1; i < survey->words->len; i++) {
    if (kind_at(survey, i) == DDE_TOKEN_NEWLINE) {
      read_line(survey, first, i);
      first = i + 1;
    }
  }
  for (guint i = 2; i < survey->words->len; i++) {
    const char *name = dde_survey_word(survey, i + 1)->token.name;

    if (kind_at(survey, i) == '/' && name && g_str_has_prefix(name, "dt") &&
        (name[2] == '\0' || g_ascii_isdigit(name[2])))
      read_quotient(survey, i);
  }
  return g_steal_pointer(&survey);
}

void
dde_survey_free(DdeSurvey *survey)
{
  g_string_chunk_free(survey->strings);
  g_array_unref(survey->words);
  g_hash_table_unref(survey->names);
  g_ptr_array_unref(survey->in_order);
  g_hash_table_unref(survey->seen);
  g_hash_table_unref(survey->bound);
  g_array_unref(survey->subjects);
  g_free(survey);
}
