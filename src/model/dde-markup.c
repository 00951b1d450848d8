/* Formulas set as mathematics, in Pango markup. */
#include "model/dde-model-private.h"

#include "base/base-number.h"
#include "model/text/dde-names.h"

#include <string.h>

#define NBSP "\u00a0"
#define THIN "\u202f"
#define KEEP_TOGETHER "<span allow_breaks=\"false\">"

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

/* Either text to put out, or a formula that needs brackets below `rank`. */
typedef struct {
  const char *text;
  Piece piece;
  const DdeTerm *term;
  Rank rank;
  gboolean top; /* outside all brackets */
} Task;

typedef struct {
  const DdeSyntax *syntax;
  GString *out;
  GArray *tasks; /* a stack, so the last comes out first */
  Piece last;
  gboolean times; /* a product is waiting for its second factor */
} Setter;

/* g_str_has_suffix() would measure the whole text again for every term. */
static gboolean
ends_with(const GString *text, const char *end)
{
  return text->len >= strlen(end) && g_str_equal(text->str + text->len - strlen(end), end);
}

/* A product is shown by juxtaposition, with a thin space or a dot where that would mislead. */
static void
put(Setter *setter, Piece piece, const char *markup)
{
  if (piece == TIMES) {
    setter->times = TRUE;
    return;
  }
  if (setter->times && (piece == NUMBER || (piece == LETTER && ends_with(setter->out, markup))))
    g_string_append(setter->out, "·");
  else if (setter->times &&
           (piece == WORD || setter->last == WORD || (setter->last == CLOSE && piece != OPEN)))
    g_string_append(setter->out, THIN);
  g_string_append(setter->out, markup);
  setter->times = FALSE;
  setter->last = piece;
}

static void
put_name(Setter *setter, const char *written, gboolean derivative)
{
  g_autofree char *subscript = NULL;
  g_autofree char *stem = dde_name_split(written, &subscript);
  const gboolean letter = g_utf8_strlen(stem, -1) == 1;
  g_autofree char *marked = g_strconcat(stem, derivative && letter ? "\u0307" : "", NULL);
  g_autofree char *composed = g_utf8_normalize(marked, -1, G_NORMALIZE_NFC);
  g_autoptr(GString) markup = g_string_new(NULL);

  /* Capital Greek letters are upright by convention. */
  const gunichar first = g_utf8_get_char(stem);
  const gboolean upright =
      letter && g_unichar_isupper(first) && g_unichar_get_script(first) == G_UNICODE_SCRIPT_GREEK;
  g_string_append_printf(markup, upright ? "%s" : "<i>%s</i>", composed);
  if (*subscript != '\0')
    g_string_append_printf(markup, "<sub>%s</sub>", subscript);
  if (derivative && !letter)
    g_string_append(markup, "′");
  put(setter, letter ? LETTER : WORD, markup->str);
}

static void
put_number(Setter *setter, double value)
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

static Rank
rank_of(const DdeTerm *term)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  switch (term->kind) {
  case DDE_TERM_NUMBER:
    return strchr(base_format_number(buffer, term->value), 'e') != NULL ? PRODUCT : ATOM;
  case DDE_TERM_NAME:
  case DDE_TERM_CALL:
    return ATOM;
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
plan_text(Setter *setter, Piece piece, const char *text)
{
  const Task task = {.text = text, .piece = piece};
  g_array_append_val(setter->tasks, task);
}

static void
plan_term(Setter *setter, const DdeTerm *term, Rank rank, gboolean top)
{
  const Task task = {.term = term, .rank = rank, .top = top};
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
plan_right(Setter *setter, const DdeTerm *term, Rank rank, gboolean top)
{
  plan_term(setter, term, starts_with_minus(term) ? ATOM : rank, top);
}

static void
set_call(Setter *setter, const DdeTerm *term)
{
  const DdeStatement *definition = dde_syntax_find(setter->syntax, term->name);
  const gboolean own = definition != NULL && (definition->kind == DDE_STATEMENT_EQUATION ||
                                              definition->arguments != NULL);
  const DdeFunction *function = own ? NULL : dde_function_find(term->name);

  if (function != NULL && function->op == DDE_OP_ABS) {
    put(setter, OPEN, "|");
    plan_text(setter, CLOSE, "|");
  } else {
    if (function == NULL)
      put_name(setter, term->written, FALSE);
    else if (function->op == DDE_OP_SQRT)
      put(setter, WORD, "√");
    else
      put(setter, WORD, function->name);
    put(setter, OPEN, "(");
    plan_text(setter, CLOSE, ")");
  }
  for (guint i = term->n_args; i-- > 0;) {
    plan_term(setter, dde_term_operand(term, i), COMPARISON, FALSE);
    if (i > 0)
      plan_text(setter, SYMBOL, "," NBSP);
  }
}

static void
set_operator(Setter *setter, const DdeTerm *term, gboolean top)
{
  static const char *const signs[] = {
      [DDE_TERM_ADD] = "+" NBSP, [DDE_TERM_SUB] = "−" NBSP,   [DDE_TERM_LT] = "&lt;" NBSP,
      [DDE_TERM_LE] = "≤" NBSP,  [DDE_TERM_GT] = "&gt;" NBSP, [DDE_TERM_GE] = "≥" NBSP,
      [DDE_TERM_EQ] = "=" NBSP,  [DDE_TERM_NE] = "≠" NBSP,
  };
  const DdeTerm *left = dde_term_operand(term, 0);
  const DdeTerm *right = term - 1;
  const Rank left_factor = left->kind == DDE_TERM_NEG ? SIGNED : PRODUCT;

  switch (term->kind) {
  case DDE_TERM_NEG:
    put(setter, SYMBOL, "−");
    plan_right(setter, right, QUOTIENT, FALSE);
    break;
  case DDE_TERM_MUL:
    plan_right(setter, right, PRODUCT, FALSE);
    plan_text(setter, TIMES, "");
    plan_term(setter, left, left_factor, FALSE);
    break;
  case DDE_TERM_DIV:
    plan_right(setter, right, POWER, FALSE);
    plan_text(setter, SYMBOL, "/");
    plan_term(setter, left, left_factor, FALSE);
    break;
  case DDE_TERM_POW:
    plan_text(setter, LETTER, "</sup>");
    plan_term(setter, right, SUM, FALSE);
    plan_text(setter, SYMBOL, "<sup>");
    plan_term(setter, left, ATOM, FALSE);
    break;
  default: {
    const gboolean breaks = top && rank_of(term) == SUM;
    if (rank_of(term) == SUM)
      plan_right(setter, right, term->kind == DDE_TERM_SUB ? SIGNED : SUM, top);
    else
      plan_term(setter, right, SUM, FALSE);
    plan_text(setter, SYMBOL, signs[term->kind]);
    plan_text(setter, SYMBOL, breaks ? "</span> " KEEP_TOGETHER : NBSP);
    plan_term(setter, left, SUM, breaks);
  }
  }
}

static void
set_term(Setter *setter, const Task *task)
{
  const DdeTerm *term = task->term;

  if (rank_of(term) < task->rank) {
    put(setter, OPEN, "(");
    plan_text(setter, CLOSE, ")");
    plan_term(setter, term, COMPARISON, FALSE);
  } else if (term->kind == DDE_TERM_NUMBER) {
    put_number(setter, term->value);
  } else if (term->kind == DDE_TERM_NAME) {
    put_name(setter, term->written, FALSE);
  } else if (term->kind == DDE_TERM_CALL) {
    set_call(setter, term);
  } else {
    set_operator(setter, term, task->top);
  }
}

static char *
statement_markup(const DdeModel *model, const DdeStatement *statement)
{
  const DdeSyntax *syntax = dde_model_data(model)->syntax;
  const DdeStatementKind kind = statement->kind;

  g_autoptr(GArray) tasks = g_array_new(FALSE, FALSE, sizeof(Task));
  Setter setter = {.syntax = syntax, .out = g_string_new(KEEP_TOGETHER), .tasks = tasks};

  const DdeTerm *left =
      statement->left.end > 0 ? dde_formula_root(syntax->terms, statement->left) : NULL;

  put_name(&setter, left && left->written ? left->written : "x", kind == DDE_STATEMENT_EQUATION);
  if (statement->arguments != NULL) {
    for (guint i = 0; i < statement->arguments->len; i++) {
      put(&setter, SYMBOL, i == 0 ? "(" : "," NBSP);
      put_name(&setter, ((const DdeToken *) statement->arguments->pdata[i])->written, FALSE);
    }
    put(&setter, CLOSE, ")");
  } else if (kind == DDE_STATEMENT_HISTORY || kind == DDE_STATEMENT_START) {
    const gboolean at_zero = kind == DDE_STATEMENT_START || model->n_delays == 0;
    put(&setter, CLOSE, at_zero ? "(0)" : "(<i>t</i>)");
  }
  put(&setter, SYMBOL, NBSP "=" NBSP);

  plan_term(&setter, dde_formula_root(syntax->terms, statement->formula), SUM, TRUE);
  while (tasks->len > 0) {
    const Task task = g_array_index(tasks, Task, tasks->len - 1);
    g_array_set_size(tasks, tasks->len - 1);
    if (task.term != NULL)
      set_term(&setter, &task);
    else
      put(&setter, task.piece, task.text);
  }
  return g_string_free(g_string_append(setter.out, "</span>"), FALSE);
}

char *
dde_model_line_markup(const DdeModel *model, guint line)
{
  return statement_markup(model, dde_model_data(model)->shown->pdata[line]);
}

char *
dde_model_history_markup(const DdeModel *model, guint variable, gboolean start)
{
  const DdeSyntax *syntax = dde_model_data(model)->syntax;
  const DdeStatement *statement = g_hash_table_lookup(start ? syntax->starts : syntax->histories,
                                                      model->variables[variable].name);

  return statement ? statement_markup(model, statement) : NULL;
}
