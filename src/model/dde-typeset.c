#include "model/dde-typeset.h"

#include "base/base-number.h"
#include "model/text/dde-names.h"

#include <string.h>

#define HAIR "\u200a"
#define THIN "\u202f"
#define KEEP_TOGETHER "<span allow_breaks=\"false\">"
#define SPACE "</span> " KEEP_TOGETHER
/* A bracket with more terms than this is wider than the sidebar, so a line may break inside it. */
#define WIDE 12

/* How tightly a formula holds together. */
typedef enum {
  COMPARISON,
  SUM,
  SIGNED,
  QUOTIENT,
  PRODUCT,
  POWER,
  ATOM
} Rank;

typedef enum {
  SYMBOL,
  LETTER,
  WORD,
  NUMBER,
  OPEN,
  CLOSE,
  TIMES
} Piece;

/* Where a formula stands. */
typedef enum {
  BREAKS = 1 << 0,   /* the line may break before its + and − */
  SCRIPT = 1 << 1,   /* in an index, a limit or an exponent, which is set without spaces */
  FOLLOWED = 1 << 2, /* by a factor or a divisor, which a ∑ would seem to take in */
} Place;

/* Text to put out, a name, or a formula that needs brackets below `rank`. */
typedef struct {
  const char *text;
  Piece piece;
  const char *name;
  const DdeTerm *term;
  Rank rank;
  guint place;
} Task;

struct DdeTypesetter {
  const DdeSyntax *syntax;
  const char *source;
  GString *out;
  GStringChunk *strings;
  GArray *tasks; /* a stack, so the last comes out first */
  Piece last;
  gboolean times; /* a product is waiting for its second factor */
  gboolean past;  /* x(1 − y) is a past value somewhere in this line, so a product needs a dot */
};

/* g_str_has_suffix() would measure the whole text again for every term. */
static gboolean
ends_with(const GString *text, const char *end)
{
  return text->len >= strlen(end) && g_str_equal(text->str + text->len - strlen(end), end);
}

/* A product is shown by juxtaposition, with a thin space or a dot where that would mislead. */
static void
put(DdeTypesetter *setter, Piece piece, const char *markup)
{
  if (piece == TIMES) {
    setter->times = TRUE;
    return;
  }
  if (setter->times && (piece == NUMBER || (piece == LETTER && ends_with(setter->out, markup)) ||
                        (piece == OPEN && setter->past)))
    g_string_append(setter->out, "·");
  else if (setter->times &&
           (piece == WORD || setter->last == WORD || (setter->last == CLOSE && piece != OPEN)))
    g_string_append(setter->out, THIN);
  g_string_append(setter->out, markup);
  setter->times = FALSE;
  setter->last = piece;
}

static const char *
accent(guint dots)
{
  return dots == 2 ? "\u0308" : dots == 1 ? "\u0307" : "";
}

/* With an @index to come, the subscript is left open. */
static Piece
put_name(DdeTypesetter *setter, const char *written, guint dots, gboolean index)
{
  g_autofree char *subscript = NULL;
  g_autofree char *stem = dde_name_split(written, &subscript);
  const Piece piece = g_utf8_strlen(stem, -1) == 1 ? LETTER : WORD;
  g_autofree char *marked = g_strconcat(stem, accent(dots), NULL);
  g_autofree char *composed = g_utf8_normalize(marked, -1, G_NORMALIZE_NFC);

  /* Capital Greek letters are upright by convention. */
  const gunichar first = g_utf8_get_char(stem);
  const gboolean upright = piece == LETTER && g_unichar_isupper(first) &&
                           g_unichar_get_script(first) == G_UNICODE_SCRIPT_GREEK;
  g_autofree char *head = g_markup_printf_escaped(upright ? "%s" : "<i>%s</i>", composed);
  g_autofree char *tail = *subscript != '\0'
                              ? g_markup_printf_escaped("<sub>%s%s", subscript, index ? "," : "")
                              : g_strdup(index ? "<sub>" : "");
  g_autofree char *markup = g_strconcat(head, tail, *subscript && !index ? "</sub>" : "", NULL);

  put(setter, piece, markup);
  return piece;
}

static void
put_number(DdeTypesetter *setter, double value)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  g_auto(GStrv) parts = g_strsplit(base_format_number(buffer, value), "e", 2);

  if (parts[1] == NULL) {
    put(setter, NUMBER, parts[0]);
    return;
  }

  const gboolean one = g_str_equal(parts[0], "1");
  const gboolean negative = parts[1][0] == '-';
  g_autofree char *markup =
      g_strdup_printf("%s%s10<sup>%s%s</sup>", one ? "" : parts[0], one ? "" : "×",
                      negative ? "−" : "", parts[1] + negative);
  put(setter, NUMBER, markup);
}

static gboolean
is_leibniz(const DdeTypesetter *setter, const DdeTerm *term)
{
  return term->leibniz && setter->source != NULL;
}

static Rank
rank_of(const DdeTypesetter *setter, const DdeTerm *term, guint place)
{
  const DdeForm form = dde_syntax_form(setter->syntax, term);
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  if (form == DDE_FORM_SUM || form == DDE_FORM_INTEGRAL)
    return place & FOLLOWED ? SUM : PRODUCT;
  switch (term->kind) {
  case DDE_TERM_NUMBER:
    return strchr(base_format_number(buffer, term->value), 'e') != NULL ? PRODUCT : ATOM;
  case DDE_TERM_NAME:
  case DDE_TERM_CALL:
    return is_leibniz(setter, term) ? QUOTIENT : ATOM;
  case DDE_TERM_NEG:
    return SIGNED;
  case DDE_TERM_ADD:
  case DDE_TERM_SUB:
    return SUM;
  case DDE_TERM_MUL:
    return PRODUCT;
  case DDE_TERM_DIV:
    return QUOTIENT;
  case DDE_TERM_POW:
    return POWER;
  default:
    return COMPARISON;
  }
}

static void
plan_text(DdeTypesetter *setter, Piece piece, const char *text)
{
  const Task task = {.text = text, .piece = piece};
  g_array_append_val(setter->tasks, task);
}

static void
plan_term(DdeTypesetter *setter, const DdeTerm *term, Rank rank, guint place)
{
  const Task task = {.term = term, .rank = rank, .place = place};
  g_array_append_val(setter->tasks, task);
}

/* -a*b is parsed as (-a)*b, and needs brackets wherever -a would. */
static gboolean
starts_with_minus(const DdeTerm *term)
{
  while (term->kind >= DDE_TERM_ADD && term->kind <= DDE_TERM_DIV)
    term = dde_term_operand(term, 0);
  return term->kind == DDE_TERM_NEG;
}

static void
plan_right(DdeTypesetter *setter, const DdeTerm *term, Rank rank, guint place)
{
  plan_term(setter, term, starts_with_minus(term) ? ATOM : rank, place);
}

/* The place of what stands between the brackets of @term. */
static guint
inside(const DdeTerm *term, guint place)
{
  return place & SCRIPT ? SCRIPT : term->size > WIDE ? BREAKS : 0;
}

/* The time at which a variable is taken is the last place for a break. */
static guint
inside_time(const DdeTerm *term, guint place)
{
  return term->size > 2 * WIDE ? inside(term, place) : place & SCRIPT;
}

/* The operands of @term from number @first up to @end, with commas between. */
static void
plan_list(DdeTypesetter *setter, const DdeTerm *term, guint first, guint end, guint place)
{
  for (guint i = end; i-- > first;) {
    plan_term(setter, dde_term_operand(term, i), COMPARISON, place);
    if (i > first)
      plan_text(setter, SYMBOL, place & SCRIPT ? "," : place & BREAKS ? "," SPACE : "," DDE_NBSP);
  }
}

static void
plan_arguments(DdeTypesetter *setter, const DdeTerm *term, guint first, guint place)
{
  plan_text(setter, CLOSE, ")");
  plan_list(setter, term, first, term->n_args, place);
  plan_text(setter, OPEN, "(");
}

/* Whether the derivative was written ẋ or ẍ. The syntax keeps only its order. */
static gboolean
has_dots(const DdeTypesetter *setter, const DdeTerm *term)
{
  if (setter->source == NULL || term->order == 0 || term->order > 2)
    return FALSE;

  const char *start = setter->source + term->span.start;
  gsize length = 0;

  while (length < term->span.end - term->span.start && !strchr("[(", start[length]))
    length++;

  g_autofree char *parts = g_utf8_normalize(start, (gssize) length, G_NORMALIZE_NFKD);
  return parts != NULL && strstr(parts, accent(term->order)) != NULL;
}

/* A name with its indices, its derivative and its arguments. */
static void
set_name(DdeTypesetter *setter, const DdeTerm *term, guint place)
{
  static const char *const primes[] = {"", "′", "″", "‴"};
  const gboolean leibniz = is_leibniz(setter, term);
  const guint dots = !leibniz && has_dots(setter, term) ? term->order : 0;
  g_autofree char *power = term->order > 1 ? g_strdup_printf("<sup>%u</sup>", term->order) : NULL;

  if (leibniz) {
    put(setter, WORD, "d");
    put(setter, SYMBOL, power ? power : "");
    plan_text(setter, WORD, power ? g_string_chunk_insert(setter->strings, power) : "");
    plan_text(setter, SYMBOL, "/d<i>t</i>");
  }

  const Piece piece = put_name(setter, term->written, dots, term->n_indices > 0);

  if (term->kind == DDE_TERM_CALL)
    plan_arguments(setter, term, term->n_indices, inside_time(term, place));
  if (!leibniz && term->order >= G_N_ELEMENTS(primes)) {
    g_autofree char *high = g_strdup_printf("<sup>(%u)</sup>", term->order);
    plan_text(setter, piece, g_string_chunk_insert(setter->strings, high));
  } else if (!leibniz && dots == 0) {
    plan_text(setter, piece, primes[term->order]);
    /* A slanted letter leans into its prime. */
    if (term->order > 0 && ends_with(setter->out, "</i>"))
      plan_text(setter, piece, HAIR);
  }
  if (term->n_indices > 0) {
    plan_text(setter, piece, "</sub>");
    plan_list(setter, term, 0, term->n_indices, SCRIPT);
  }
}

/* The operands are the body, its variable and the two limits. */
static void
set_big_operator(DdeTypesetter *setter, const DdeTerm *term, gboolean sum, guint place)
{
  const DdeTerm *body = dde_term_operand(term, 0), *variable = dde_term_operand(term, 1);

  put(setter, WORD, sum ? "∑<sub>" : "∫<sub>");
  if (!sum) {
    plan_term(setter, variable, ATOM, place & SCRIPT);
    plan_text(setter, SYMBOL, THIN "d");
  }
  plan_right(setter, body, QUOTIENT, place & SCRIPT);
  plan_text(setter, SYMBOL, inside(term, place) & BREAKS ? "</sup>" SPACE : "</sup>" THIN);
  plan_term(setter, dde_term_operand(term, 3), SUM, SCRIPT);
  plan_text(setter, SYMBOL, "</sub><sup>");
  plan_term(setter, dde_term_operand(term, 2), SUM, SCRIPT);
  if (sum) {
    plan_text(setter, SYMBOL, "=");
    plan_term(setter, variable, ATOM, SCRIPT);
  }
}

static void
set_call(DdeTypesetter *setter, const DdeTerm *term, guint place)
{
  const DdeForm form = dde_syntax_form(setter->syntax, term);
  const DdeStatement *definition = dde_syntax_find(setter->syntax, term->name);
  const gboolean own = term->n_indices > 0 || term->order > 0 ||
                       (definition != NULL && (definition->kind == DDE_STATEMENT_EQUATION ||
                                               definition->arguments != NULL));
  const DdeFunction *function = own ? NULL : dde_function_find(term->name);

  if (form == DDE_FORM_PAST && term->n_args == 2) {
    plan_arguments(setter, term, 1, inside_time(term, place));
    plan_term(setter, dde_term_operand(term, 0), ATOM, place & SCRIPT);
  } else if (form > DDE_FORM_PAST && term->n_args == 4) {
    set_big_operator(setter, term, form == DDE_FORM_SUM, place);
  } else if (function == NULL) {
    set_name(setter, term, place);
  } else if (function->op == DDE_OP_ABS) {
    put(setter, OPEN, "|");
    plan_text(setter, CLOSE, "|");
    plan_list(setter, term, 0, term->n_args, inside(term, place));
  } else {
    put(setter, WORD, function->op == DDE_OP_SQRT ? "√" : function->name);
    plan_arguments(setter, term, 0, inside(term, place));
  }
}

static void
set_relation(DdeTypesetter *setter, const DdeTerm *term, guint place)
{
  static const char *const signs[] = {
      [DDE_TERM_ADD] = "+",   [DDE_TERM_SUB] = "−", [DDE_TERM_LT] = "&lt;", [DDE_TERM_LE] = "≤",
      [DDE_TERM_GT] = "&gt;", [DDE_TERM_GE] = "≥",  [DDE_TERM_EQ] = "=",    [DDE_TERM_NE] = "≠",
  };
  const gboolean adds = term->kind == DDE_TERM_ADD || term->kind == DDE_TERM_SUB;
  const char *space = place & SCRIPT ? "" : DDE_NBSP;

  if (adds)
    plan_right(setter, term - 1, term->kind == DDE_TERM_SUB ? SIGNED : SUM, place);
  else
    plan_term(setter, term - 1, SUM, place);
  plan_text(setter, SYMBOL, space);
  plan_text(setter, SYMBOL, signs[term->kind]);
  plan_text(setter, SYMBOL, adds && place & BREAKS ? SPACE : space);
  plan_term(setter, dde_term_operand(term, 0), SUM, place);
}

static void
set_operator(DdeTypesetter *setter, const DdeTerm *term, guint place)
{
  const DdeTerm *left = dde_term_operand(term, 0);
  const DdeTerm *right = term - 1;
  const Rank left_factor = left->kind == DDE_TERM_NEG ? SIGNED : PRODUCT;

  switch (term->kind) {
  case DDE_TERM_NEG:
    put(setter, SYMBOL, "−");
    plan_right(setter, right, QUOTIENT, place);
    break;
  case DDE_TERM_MUL:
    plan_right(setter, right, PRODUCT, place);
    plan_text(setter, TIMES, "");
    plan_term(setter, left, left_factor, place | FOLLOWED);
    break;
  case DDE_TERM_DIV:
    plan_right(setter, right, POWER, place);
    plan_text(setter, SYMBOL, "/");
    plan_term(setter, left, left_factor, place | FOLLOWED);
    break;
  case DDE_TERM_POW:
    plan_text(setter, LETTER, "</sup>");
    plan_term(setter, right, SUM, SCRIPT);
    plan_text(setter, SYMBOL, "<sup>");
    plan_term(setter, left, ATOM, place);
    break;
  default:
    set_relation(setter, term, place);
  }
}

static void
set_term(DdeTypesetter *setter, const Task *task)
{
  const DdeTerm *term = task->term;

  if (rank_of(setter, term, task->place) < task->rank) {
    put(setter, OPEN, "(");
    plan_text(setter, CLOSE, ")");
    plan_term(setter, term, COMPARISON, inside(term, task->place));
  } else if (term->kind == DDE_TERM_NUMBER) {
    put_number(setter, term->value);
  } else if (term->kind == DDE_TERM_NAME) {
    set_name(setter, term, task->place);
  } else if (term->kind == DDE_TERM_CALL) {
    set_call(setter, term, task->place);
  } else {
    set_operator(setter, term, task->place);
  }
}

DdeTypesetter *
dde_typesetter_new(const DdeSyntax *syntax, const char *text)
{
  DdeTypesetter *setter = g_new(DdeTypesetter, 1);

  *setter = (DdeTypesetter){.syntax = syntax,
                            .source = text,
                            .out = g_string_new(KEEP_TOGETHER),
                            .strings = g_string_chunk_new(64),
                            .tasks = g_array_new(FALSE, FALSE, sizeof(Task))};
  return setter;
}

void
dde_typesetter_prepend_formula(DdeTypesetter *setter, DdeFormula formula, DdePart part)
{
  const DdeTerm *root = dde_formula_root(setter->syntax->terms, formula);

  for (const DdeTerm *term = root + 1 - root->size; term <= root; term++)
    setter->past |= dde_syntax_form(setter->syntax, term) == DDE_FORM_PAST;
  plan_term(setter, root, part == DDE_PART_CONDITION ? COMPARISON : SUM,
            part == DDE_PART_SIDE ? BREAKS : inside(root, 0));
}

void
dde_typesetter_prepend_name(DdeTypesetter *setter, const char *written)
{
  g_array_append_vals(setter->tasks, &(Task){.name = written}, 1);
}

void
dde_typesetter_prepend_markup(DdeTypesetter *setter, const char *markup)
{
  plan_text(setter, SYMBOL, markup);
}

void
dde_typesetter_prepend_space(DdeTypesetter *setter)
{
  plan_text(setter, SYMBOL, SPACE);
}

char *
dde_typesetter_finish(DdeTypesetter *setter)
{
  GString *out = setter->out;

  while (setter->tasks->len > 0) {
    const Task task = g_array_index(setter->tasks, Task, setter->tasks->len - 1);

    g_array_set_size(setter->tasks, setter->tasks->len - 1);
    if (task.term != NULL)
      set_term(setter, &task);
    else if (task.name != NULL)
      put_name(setter, task.name, 0, FALSE);
    else
      put(setter, task.piece, task.text);
  }
  g_array_unref(setter->tasks);
  g_string_chunk_free(setter->strings);
  g_free(setter);
  return g_string_free(g_string_append(out, "</span>"), FALSE);
}
