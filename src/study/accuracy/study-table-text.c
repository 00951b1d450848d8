#include "study/accuracy/study-table-text.h"

#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "study/accuracy/study-paper.h"
#include "study/accuracy/study-remarks.h"

/* So many columns fit the text width of the article class, in a small size. */
#define LATEX_COLUMNS 4

static const struct {
  const char *keyword;
  const char *sign;
  const char *meaning;
} doubts[] = {
    [STUDY_DOUBT_NONE] = {"", NULL, NULL},
    [STUDY_DOUBT_OFF_STROBE] = {"not-stroboscopic", "\\dagger",
                                "Not meaningful: the step points are not stroboscopic times."},
    [STUDY_DOUBT_UNRESOLVED] = {"unresolved", "\\ddagger",
                                "Not resolved by the reference solution."},
    [STUDY_DOUBT_LOST] = {"not-converging", "\\S", "About as large as the solution."},
};

static void
append_field(GString *csv, double value)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append_printf(csv, ",%s", isfinite(value) ? base_format_number(buffer, value) : "");
}

static const char *
keyword(const StudyCell *cell)
{
  return cell->plain && cell->doubt == STUDY_DOUBT_NONE ? "every-period"
                                                        : doubts[cell->doubt].keyword;
}

static void
append_row(GString *csv, const StudyTable *table, const StudyColumn *column, StudySeries series,
           const StudyCell *cell, gboolean details)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append(csv, base_format_number(buffer, column->omega));
  if (cell->steps > 0)
    g_string_append_printf(csv, ",%u,%u", cell->steps, cell->micro);
  else
    g_string_append(csv, ",,");
  append_field(csv, cell->error);
  if (details) {
    g_string_append_printf(csv, ",%s,%" G_GUINT64_FORMAT,
                           solve_method_name(study_table_method(table, series)), cell->calls);
    append_field(csv, cell->order);
  }
  if (details || table->printed)
    append_field(csv, cell->printed);
  if (details)
    g_string_append_printf(csv, ",%s", keyword(cell));
  g_string_append_c(csv, '\n');
}

void
study_table_write_csv(const StudyTable *table, gboolean details, GString *csv)
{
  g_string_append(csv, "Omega,steps,micro,error");
  if (details)
    g_string_append(csv, ",method,calls,order,printed,remark\n");
  else
    g_string_append(csv, table->printed ? ",printed\n" : "\n");

  for (StudySeries series = 0; series < (details ? STUDY_N_SERIES : 1); series++) {
    for (guint c = 0; c < table->plan.n_omegas; c++) {
      const StudyColumn *column = &table->columns[c];

      for (guint row = 0; row < table->lengths[series]; row++)
        if (column->cells[series][row].state == STUDY_CELL_DONE)
          append_row(csv, table, column, series, &column->cells[series][row], details);
    }
  }
}

static gboolean
append_greek(GString *tex, gunichar c)
{
  static const char *const names[] = {
      "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta", "eta",  "theta", "iota",
      "kappa", "lambda", "mu",      "nu",    "xi",      NULL,   "pi",   "rho",   "varsigma",
      "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",  "omega"};
  const gunichar small = g_unichar_tolower(c);
  const char *name = small >= 0x3b1 && small <= 0x3c9 ? names[small - 0x3b1] : NULL;
  char letter[7] = {0};

  g_unichar_to_utf8(c, letter);
  if (name == NULL || (c != small && strstr("ΓΔΘΛΞΠΣΥΦΨΩ", letter) == NULL))
    return FALSE;
  g_string_append_printf(tex, "\\ensuremath{\\%c%s}", c == small ? *name : g_ascii_toupper(*name),
                         name + 1);
  return TRUE;
}

/* A letter with one accent. */
static gboolean
append_accented(GString *tex, gunichar c)
{
  /* By combining character, from U+0300 on. */
  static const char accents[] = "`'^~= u.\" rHv";
  gunichar base, mark;

  if (!g_unichar_decompose(c, &base, &mark) || base >= 0x80 || mark < 0x300)
    return FALSE;

  const int accent = mark == 0x327                    ? 'c'
                     : mark - 0x300 < strlen(accents) ? accents[mark - 0x300]
                                                      : ' ';
  if (accent != ' ')
    g_string_append_printf(tex, "\\%c", accent);
  g_string_append_printf(tex, "{%c}", (char) base);
  return TRUE;
}

/* A user's text stays text. What LaTeX has no glyph for without a package becomes "?". */
static void
append_text(GString *tex, const char *text)
{
  for (const char *p = text; *p; p = g_utf8_next_char(p)) {
    const gunichar c = g_utf8_get_char(p);

    if (c < 0x80 && strchr("#$%&_{}", (int) c))
      g_string_append_printf(tex, "\\%c", (char) c);
    else if (c < 0x80 && strchr("<>|", (int) c))
      g_string_append_printf(tex, "\\ensuremath{%c}", (char) c);
    else if (c == '\\')
      g_string_append(tex, "\\textbackslash{}");
    else if (c == '^' || c == '~')
      g_string_append_printf(tex, "\\%c{}", (char) c);
    else if (c >= 0x2080 && c <= 0x2089)
      g_string_append_printf(tex, "\\ensuremath{{}_%u}", c - 0x2080);
    else if (c == 0x2032)
      g_string_append(tex, "\\ensuremath{{}'}");
    else if (c == 0x2018 || c == 0x2019)
      g_string_append_c(tex, c == 0x2018 ? '`' : '\'');
    else if (c == 0x2013 || c == 0x2014 || c == 0x2212)
      g_string_append(tex, "--");
    else if (c < 0x80)
      g_string_append_c(tex, c < ' ' || c == 0x7f ? ' ' : (char) c);
    else if (!append_greek(tex, c) && !append_accented(tex, c))
      g_string_append_c(tex, '?');
  }
}

/* Takes a number such as "6.28e-2" or "16π", and sets it in math mode. */
static void
take_number(GString *tex, char *number)
{
  g_auto(GStrv) parts = g_strsplit(number, "e", 2);
  g_autoptr(GString) head = g_string_new(parts[0]);

  g_string_replace(head, "π", "\\pi", 0);
  g_string_append(tex, head->str);
  if (parts[0] && parts[1])
    g_string_append_printf(tex, "{\\cdot}10^{%d}", (int) g_ascii_strtoll(parts[1], NULL, 10));
  g_free(number);
}

static void
append_name(GString *tex, const char *label)
{
  g_string_append(tex, "\\textit{");
  append_text(tex, label);
  g_string_append_c(tex, '}');
}

static void
append_cell(GString *tex, const StudyCell *cell, gboolean printed, gboolean bracketed)
{
  g_string_append(tex, " &");
  if (cell->state == STUDY_CELL_ABSENT)
    return;
  if (!printed && cell->state != STUDY_CELL_DONE) {
    g_string_append(tex, " --");
    return;
  }
  g_string_append(tex, bracketed ? " $(" : " $");
  take_number(tex, study_format_error(printed ? cell->printed : cell->error));
  g_string_append(tex, bracketed ? ")" : "");
  if (!printed && cell->doubt != STUDY_DOUBT_NONE)
    g_string_append_printf(tex, "{}^{%s}", doubts[cell->doubt].sign);
  else if (!printed && cell->plain)
    g_string_append(tex, "{}^\\ast");
  g_string_append_c(tex, '$');
}

static void
append_block(GString *tex, const StudyTable *table, guint first, guint end)
{
  const gboolean beside = table->lengths[STUDY_SERIES_BESIDE] > 0;

  g_string_append(tex, "\\hline\n$N$");
  for (guint c = first; c < end; c++) {
    g_string_append(tex, " & $\\Omega=");
    take_number(tex, study_format_omega(table->columns[c].omega));
    g_string_append_c(tex, '$');
  }
  g_string_append(tex, " \\\\\n\\hline\n");

  for (guint row = 0; row < table->plan.n_steps; row++) {
    gboolean any = FALSE;

    for (guint c = first; c < end; c++)
      any |= table->columns[c].cells[STUDY_SERIES_MAIN][row].state != STUDY_CELL_ABSENT;
    for (guint line = 0; any && line < (beside || table->printed ? 2U : 1U); line++) {
      const StudySeries series = line == 1 && beside ? STUDY_SERIES_BESIDE : STUDY_SERIES_MAIN;

      if (line == 0)
        g_string_append_printf(tex, "%u", table->plan.steps[row]);
      for (guint c = first; c < end; c++)
        append_cell(tex, &table->columns[c].cells[series][row], line == 1 && !beside, line == 1);
      g_string_append(tex, " \\\\\n");
    }
  }

  g_string_append(tex, "order");
  for (guint c = first; c < end; c++) {
    g_autofree char *order = study_format_order(table->columns[c].order);

    g_string_append_printf(tex, *order ? " & $%s$" : " &%s", order);
  }
  g_string_append(tex, " \\\\\n");
}

static void
append_values(GString *tex, const DdeSetup *setup)
{
  const DdeModel *model = setup->model;
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  /* A title in a script that plain LaTeX cannot set is better left out than garbled. */
  g_autoptr(GString) title = g_string_new(NULL);
  append_text(title, model->title);
  if (strstr(title->str, "??") == NULL)
    g_string_append_printf(tex, "%s, ", title->str);
  for (guint i = 0; i < MIN(model->n_params, 24); i++) {
    if ((int) i == model->fast_param)
      continue;
    append_name(tex, model->params[i].label);
    g_string_append(tex, "~$=");
    take_number(tex, g_strdup(g_ascii_formatd(digits, sizeof digits, "%.6g", setup->values[i])));
    g_string_append(tex, "$, ");
  }
  g_string_append(tex, "$0\\le t\\le ");
  take_number(tex, g_strdup(g_ascii_formatd(digits, sizeof digits, "%.6g", setup->until)));
  g_string_append(tex, "$.\n");
}

/* In English whatever the language, as plain LaTeX cannot set every script. */
static void
append_caption(GString *tex, const StudyTable *table, const char *body)
{
  const StudyPlan *plan = &table->plan;
  g_autofree char *diagonal = study_format_order(table->diagonal_order);

  g_string_append(tex, "\\caption{");
  append_values(tex, table->setup);
  g_string_append(tex, "Largest error in ");
  append_name(tex, table->setup->model->variables[plan->variable].label);
  g_string_append_printf(tex, " of %s against the %s solution, with $\\nu=%u%s$.",
                         plan->method == SOLVE_METHOD_SAM ? "SAM" : solve_method_name(plan->method),
                         plan->oscillatory ? "oscillatory" : "averaged",
                         plan->micro > 0 ? plan->micro : plan->micro_per_step,
                         plan->micro > 0 ? "" : "N");
  if (*diagonal)
    g_string_append_printf(tex, "\nThe observed order at the end of the diagonal is $%s$.",
                           diagonal);
  if (table->lengths[STUDY_SERIES_BESIDE] > 0)
    g_string_append(tex, "\nIn brackets, SAM.");
  if (table->printed)
    g_string_append_printf(
        tex, "\nIn brackets, Table~%u of Sanz-Serna and Zhu (arXiv:1703.07300)%s.", plan->table,
        study_paper_is_reproducible(plan->table)
            ? ""
            : ", which the algorithm as printed does not reproduce");
  for (gsize i = 0; i < G_N_ELEMENTS(doubts); i++)
    if (doubts[i].sign && strstr(body, doubts[i].sign))
      g_string_append_printf(tex, "\n$%s$~%s", doubts[i].sign, doubts[i].meaning);
  if (strstr(body, "\\ast"))
    g_string_append(tex, "\n$\\ast$~Steps through every period.");
  if (strstr(body, " --"))
    g_string_append(tex, "\nA dash marks a run without a result.");
  g_string_append(tex, "}\n");
}

void
study_table_write_latex(const StudyTable *table, GString *tex)
{
  const guint count = table->plan.n_omegas;
  g_autofree char *alignment = g_strnfill(MIN(count, LATEX_COLUMNS), 'c');
  g_autoptr(GString) body = g_string_new(NULL);

  for (guint first = 0; first < count; first += LATEX_COLUMNS)
    append_block(body, table, first, MIN(first + LATEX_COLUMNS, count));

  g_string_append(tex, "\\begin{table}\n\\centering\n");
  append_caption(tex, table, body->str);
  g_string_append_printf(tex,
                         "\\medskip\n\\small\n\\renewcommand{\\arraystretch}{1.15}\n"
                         "\\begin{tabular}{r%s}\n%s\\hline\n\\end{tabular}\n\\end{table}\n",
                         alignment, body->str);
}
