#include "model/repair/dde-split.h"

#include "model/text/dde-names.h"

#include <string.h>

/* A longer name is left whole, which bounds the search. */
#define MAX_LETTERS 24
#define MAX_UNKNOWN 2
#define COST_OF_PART 2
#define COST_OF_UNKNOWN 1

typedef struct {
  guint line;
  guint count;
  gunichar letters[MAX_LETTERS + 1]; /* without their typeface or dots; ends with 0 */
  guint places[MAX_LETTERS + 1];     /* in the text */
  gboolean dotted[MAX_LETTERS];
} Spelling;

typedef struct {
  DdeRole role;
  gboolean strange; /* a Latin letter that stands nowhere by itself */
  guint stem;       /* where the variable of x3 or x_τ ends, or 0 */
} Part;

/* Leaves the count 0 for a name that is too long. */
static Spelling
spell(const DdeSurvey *survey, const DdeWord *word)
{
  const DdeSpan span = word->token.span;
  Spelling spelling = {.line = word->line};

  for (const char *p = survey->text + span.start; p < survey->text + span.end;
       p = g_utf8_next_char(p)) {
    const gunichar c = g_utf8_get_char(p);
    gunichar base = 0, mark = 0;

    if (spelling.count == MAX_LETTERS)
      return (Spelling){0};
    if (spelling.count > 0 && (c == 0x307 || c == 0x308 || c == 0x2d9)) {
      spelling.dotted[spelling.count - 1] = TRUE;
      continue;
    }

    const gboolean dotted = g_unichar_decompose(c, &base, &mark) &&
                            (mark == 0x307 || (mark == 0x308 && (base == 'x' || base == 'y')));

    spelling.dotted[spelling.count] = dotted;
    spelling.places[spelling.count] = p - survey->text;
    spelling.letters[spelling.count++] = dotted ? base : dde_char_plain(c);
  }
  spelling.places[spelling.count] = span.end;
  return spelling;
}

static char *
written_of(const Spelling *spelling, guint from, guint to)
{
  return g_ucs4_to_utf8(spelling->letters + from, to - from, NULL, NULL, NULL);
}

static DdeToken
token_of(const DdeSurvey *survey, const Spelling *spelling, guint from, guint to)
{
  g_autofree char *written = written_of(spelling, from, to);
  g_autofree char *name = dde_name_canonical(written);

  return (DdeToken){.kind = DDE_TOKEN_NAME,
                    .span = {spelling->places[from], spelling->places[to]},
                    .name = g_string_chunk_insert_const(survey->strings, name),
                    .written = g_string_chunk_insert_const(survey->strings, written),
                    .dots = spelling->dotted[from]};
}

static gboolean
is_greek(gunichar c)
{
  return g_unichar_get_script(c) == G_UNICODE_SCRIPT_GREEK;
}

gboolean
dde_split_is_arc(const char *name)
{
  return g_ascii_strcasecmp(name, "asin") == 0 || g_ascii_strcasecmp(name, "acos") == 0;
}

/* Such as alpha, which the label of a name shows as one letter. */
static gboolean
is_spelt_out(const char *word)
{
  static const char *const others[] = {"eps", "lam", "freq", NULL};
  g_autofree char *label = dde_name_label(word);

  return (g_str_is_ascii(word) && g_utf8_strlen(label, -1) == 1) || g_strv_contains(others, word);
}

/* Whether the letters from @from up to @to are one symbol with at most a subscript. */
static gboolean
is_symbol(const Spelling *spelling, guint from, guint to)
{
  const gunichar *c = spelling->letters;
  guint stem = from, end = 0;

  while (stem < to && g_unichar_isalpha(c[stem]))
    stem++;
  for (end = stem + (stem < to && c[stem] == '_'); end < to && g_unichar_isdigit(c[end]);)
    end++;
  if (stem == from || g_unichar_isdigit(c[to]) || c[to] == '_')
    return FALSE;
  /* After an underscore, one letter may have more behind it, as in ω_dt. A word may not. */
  if (end < to && (c[stem] != '_' || end > stem + 1 ||
                   (to == end + 1 ? spelling->count > to + 1 : to < spelling->count)))
    return FALSE;

  g_autofree char *word = written_of(spelling, from, stem);
  return stem == from + 1 || (stem == from + 2 && c[from] == 0x394) || is_spelt_out(word);
}

/* Where the variable ends in x_τ and xτ, which are its past, and in x3, which has lost its raising
 * unless there is an x1 too. Otherwise 0. */
static guint
find_stem(const DdeSurvey *survey, const Spelling *spelling, guint from, guint to)
{
  g_autofree char *head = written_of(spelling, from, from + 1);
  g_autofree char *tail = written_of(spelling, from + 1, to);
  g_autofree char *name = dde_name_canonical(head);
  g_autofree char *first = g_strconcat(name, "1", NULL);
  const DdeName *entry = g_hash_table_lookup(survey->names, name);

  if (entry == NULL || entry->role != DDE_ROLE_VARIABLE || entry->array ||
      g_unichar_isdigit(spelling->letters[to]))
    return 0;
  if (g_str_equal(tail + (*tail == '_'), "τ") || g_str_equal(tail, "_tau"))
    return from + 1;

  const char digit = survey->text[spelling->places[from + 1]];

  return to == from + 2 && digit >= '2' && digit <= '9' &&
                 !g_hash_table_contains(survey->seen, first) &&
                 !g_hash_table_contains(survey->names, first)
             ? from + 1
             : 0;
}

/* Has the role DDE_ROLE_MARK where these letters are no name. */
static Part
find_part(const DdeSurvey *survey, const Spelling *spelling, guint from, guint to, gboolean raised)
{
  g_autofree char *written = written_of(spelling, from, to);
  g_autofree char *name = dde_name_canonical(written);
  const gunichar next = spelling->letters[to];
  const DdeRole role = dde_survey_binds(survey, spelling->line, name)
                           ? DDE_ROLE_BOUND
                           : dde_survey_role(survey, name);
  const gboolean whole = to - from == spelling->count;

  for (guint i = from + 1; i < to; i++)
    if (spelling->dotted[i])
      return (Part){DDE_ROLE_MARK, FALSE, 0};
  if (role == DDE_ROLE_FUNCTION && dde_split_is_arc(name))
    return (Part){DDE_ROLE_MARK, FALSE, 0};
  if (role != DDE_ROLE_UNKNOWN && !g_unichar_isdigit(next) && next != '_')
    return (Part){role, FALSE, 0};
  if (raised && next == 0 && g_str_equal(name, "e"))
    return (Part){DDE_ROLE_EXP, FALSE, 0};

  const guint stem = to > from + 1 ? find_stem(survey, spelling, from, to) : 0;

  if (stem > 0)
    return (Part){DDE_ROLE_VARIABLE, FALSE, stem};
  if (!is_symbol(spelling, from, to))
    return (Part){DDE_ROLE_MARK, FALSE, 0};
  return (Part){DDE_ROLE_UNKNOWN,
                !is_greek(spelling->letters[from]) &&
                    (whole || !g_hash_table_contains(survey->seen, name)),
                0};
}

/* Sets ends[i] to the end of the part that starts at letter i, in the cheapest reading. */
static gboolean
find_parts(const DdeSurvey *survey, const Spelling *spelling, gboolean raised, guint *ends,
           Part *parts)
{
  guint costs[MAX_LETTERS + 1] = {0};

  for (guint from = spelling->count; from-- > 0;) {
    costs[from] = G_MAXUINT;
    for (guint to = spelling->count; to > from; to--) {
      if (costs[to] == G_MAXUINT)
        continue;

      const Part part = find_part(survey, spelling, from, to, raised);
      const gboolean unknown = part.role == DDE_ROLE_UNKNOWN;
      /* Reading ω_dt or k_ax as one name would hide what it depends on. */
      const gboolean hides = unknown && to - from == 4 && spelling->letters[from + 1] == '_' &&
                             costs[to - 1] == COST_OF_PART;
      const guint cost =
          costs[to] + COST_OF_PART + COST_OF_UNKNOWN * unknown + 2 * COST_OF_PART * hides;

      if (part.role != DDE_ROLE_MARK && cost < costs[from]) {
        costs[from] = cost;
        ends[from] = to;
        parts[from] = part;
      }
    }
  }
  return spelling->count > 0 && costs[0] != G_MAXUINT;
}

/* As Vmax, Iext and V_th do. */
static gboolean
ends_in_a_word(const char *name)
{
  static const char *const words[] = {"max", "min", "ext", "app", "eff", "rest", "syn",
                                      "inf", "out", "tot", "cat", "sat", "crit", "init",
                                      "set", "Vth", "_th", "_in", "_on", "_ex"};

  for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
    if (g_str_has_suffix(name, words[i]))
      return TRUE;
  return FALSE;
}

/* In a product, coefficients come first and t comes last. */
static gboolean
is_plausible(const DdeSurvey *survey, guint index, const Spelling *spelling, const guint *ends,
             const Part *parts)
{
  const int before = dde_survey_word(survey, index - 1)->token.kind;
  const int after = dde_survey_word(survey, index + 1)->token.kind;
  gboolean greek = FALSE, varies = FALSE, applied = FALSE, timed = FALSE, disorder = FALSE;
  guint strange = 0;
  DdeRole last = DDE_ROLE_MARK;

  for (guint i = 0; i < spelling->count; i = ends[i]) {
    disorder |= last == DDE_ROLE_TIME || (parts[i].strange && varies && !applied);
    last = parts[i].role;
    greek |= is_greek(spelling->letters[i]) || spelling->dotted[i];
    strange += parts[i].strange;
    timed |= last == DDE_ROLE_TIME;
    applied |= last == DDE_ROLE_FUNCTION || last == DDE_ROLE_EXP;
    varies |= last == DDE_ROLE_VARIABLE || last == DDE_ROLE_QUANTITY || last == DDE_ROLE_BOUND;
  }
  if (ends[0] == spelling->count)
    return last != DDE_ROLE_UNKNOWN;
  if (greek || after == '\'')
    return TRUE;
  if (last == DDE_ROLE_FUNCTION && after == '(')
    return strange <= MAX_UNKNOWN;
  if (disorder || ends_in_a_word(dde_survey_word(survey, index)->token.name))
    return FALSE;
  if (timed)
    return strange <= (applied ? MAX_UNKNOWN : 1);
  if (strange == 0)
    return TRUE;
  /* Whoever writes the sign of this product would have written that of one within the name. */
  if (before == '*' || before == '/' || after == '*')
    return FALSE;
  return strange <= MAX_UNKNOWN && (varies || last == DDE_ROLE_EXP ||
                                    (last == DDE_ROLE_FUNCTION && after != DDE_TOKEN_NEWLINE));
}

/* x3 as x^3, and x_τ as x(t - τ). The power and the past count as part of the variable's word, and
 * the delay gets a word of its own, without text, to be declared by. */
static void
append_stemmed(const DdeSurvey *survey, const Spelling *spelling, guint from, guint to,
               GArray *words)
{
  const gboolean power = g_unichar_isdigit(spelling->letters[from + 1]);
  DdeWord variable = {token_of(survey, spelling, from, from + 1), .role = DDE_ROLE_VARIABLE};
  DdeWord rest = {token_of(survey, spelling, from + 1 + (spelling->letters[from + 1] == '_'), to),
                  .role = power ? DDE_ROLE_NUMBER : DDE_ROLE_UNKNOWN, .glued = TRUE};
  g_autofree char *text = g_strdup_printf(power ? "^%s" : "(t - %s)", rest.token.written);
  DdeName *entry = g_hash_table_lookup(survey->names, variable.token.name);

  entry->delayed |= !power;
  rest.token.span.start = variable.token.span.end;
  rest.replacement = g_string_chunk_insert(survey->strings, text);
  if (!power && dde_survey_role(survey, rest.token.name) != DDE_ROLE_UNKNOWN)
    rest.role = DDE_ROLE_KEPT;
  g_array_append_val(words, variable);
  g_array_append_val(words, rest);
}

gboolean
dde_split_word(const DdeSurvey *survey, guint index, GArray *words)
{
  const DdeWord *word = dde_survey_word(survey, index);
  const Spelling spelling = spell(survey, word);
  const gboolean raised = dde_survey_word(survey, index + 1)->token.kind == '^';
  guint ends[MAX_LETTERS] = {0};
  Part parts[MAX_LETTERS] = {0};

  if (!find_parts(survey, &spelling, raised, ends, parts) ||
      !is_plausible(survey, index, &spelling, ends, parts))
    return FALSE;
  for (guint i = 0; i < spelling.count; i = ends[i]) {
    const DdeWord part = {token_of(survey, &spelling, i, ends[i]), .role = parts[i].role,
                          .sizes = word->sizes};

    if (parts[i].stem > 0)
      append_stemmed(survey, &spelling, i, ends[i], words);
    else
      g_array_append_val(words, part);
  }
  return TRUE;
}

DdeToken
dde_split_subject(const DdeSurvey *survey, const DdeWord *word, guint *factors)
{
  const Spelling spelling = spell(survey, word);
  guint ends[MAX_LETTERS] = {0}, chosen = 0;
  Part parts[MAX_LETTERS] = {0};

  *factors = 0;
  if (!find_parts(survey, &spelling, FALSE, ends, parts))
    return word->token;
  for (guint i = 0; i < spelling.count; i = ends[i]) {
    chosen = i == 0 || !spelling.dotted[chosen] ? i : chosen;
    *factors += i > 0;
  }
  return *factors > 0 ? token_of(survey, &spelling, chosen, ends[chosen]) : word->token;
}

gboolean
dde_split_is_letter(const DdeSurvey *survey, const DdeWord *word)
{
  const Spelling spelling = spell(survey, word);

  return is_symbol(&spelling, 0, spelling.count);
}
