#include "model/text/dde-print.h"

#include "base/base-number.h"

typedef enum {
  COMPARISON,
  SUM,
  PRODUCT,
  SIGNED,
  POWER,
  ATOM
} Rank;

/* Either text to put out, or a formula that needs brackets below `rank`. */
typedef struct {
  const char *text;
  const DdeTerm *term;
  Rank rank;
} Task;

static void
plan(GArray *tasks, Task task)
{
  g_array_append_val(tasks, task);
}

static void
print_term(GString *out, GArray *tasks, const DdeTerm *term, Rank least)
{
  static const struct {
    const char *sign;
    Rank rank;
    Rank left;
    Rank right;
  } forms[] = {
      [DDE_TERM_NUMBER] = {"", ATOM, ATOM, ATOM},
      [DDE_TERM_NAME] = {"", ATOM, ATOM, ATOM},
      [DDE_TERM_CALL] = {", ", ATOM, COMPARISON, COMPARISON},
      [DDE_TERM_NEG] = {"", SIGNED, POWER, POWER},
      [DDE_TERM_ADD] = {" + ", SUM, SUM, PRODUCT},
      [DDE_TERM_SUB] = {" - ", SUM, SUM, PRODUCT},
      [DDE_TERM_MUL] = {"*", PRODUCT, PRODUCT, POWER},
      [DDE_TERM_DIV] = {"/", PRODUCT, PRODUCT, POWER},
      [DDE_TERM_POW] = {"^", POWER, ATOM, ATOM},
      [DDE_TERM_LT] = {" < ", COMPARISON, SUM, SUM},
      [DDE_TERM_LE] = {" <= ", COMPARISON, SUM, SUM},
      [DDE_TERM_GT] = {" > ", COMPARISON, SUM, SUM},
      [DDE_TERM_GE] = {" >= ", COMPARISON, SUM, SUM},
      [DDE_TERM_EQ] = {" == ", COMPARISON, SUM, SUM},
      [DDE_TERM_NE] = {" != ", COMPARISON, SUM, SUM},
  };
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  const DdeTermKind kind = term->kind;

  if (kind == DDE_TERM_NAME || kind == DDE_TERM_CALL)
    g_string_append(out, term->written);
  if (kind == DDE_TERM_CALL || forms[kind].rank < least) {
    g_string_append_c(out, '(');
    plan(tasks, (Task){.text = ")"});
  }
  if (kind == DDE_TERM_NUMBER)
    g_string_append(out, base_format_number(buffer, term->value));
  if (kind == DDE_TERM_NEG)
    g_string_append_c(out, '-');
  for (guint i = term->n_args; i-- > 0;) {
    plan(tasks, (Task){.term = dde_term_operand(term, i),
                       .rank = i > 0 ? forms[kind].right : forms[kind].left});
    if (i > 0)
      plan(tasks, (Task){.text = forms[kind].sign});
  }
}

char *
dde_print_formula(const DdeTerm *root)
{
  GString *out = g_string_new(NULL);
  g_autoptr(GArray) tasks = g_array_new(FALSE, FALSE, sizeof(Task));

  plan(tasks, (Task){.term = root, .rank = COMPARISON});
  while (tasks->len > 0) {
    const Task task = g_array_index(tasks, Task, tasks->len - 1);
    g_array_set_size(tasks, tasks->len - 1);
    if (task.term != NULL)
      print_term(out, tasks, task.term, task.rank);
    else
      g_string_append(out, task.text);
  }
  return g_string_free(out, FALSE);
}
