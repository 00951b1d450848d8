#include "model/text/dde-foreign.h"

#include "model/text/dde-prose.h"

#include <glib/gi18n.h>
#include <string.h>

/* The search is slow, and a longer text is not one pasted from a paper. */
#define MAX_BYTES (64 << 10)

#define LETTER "[^\\W\\d_]"
#define SUBSCRIPT "(?:_?\\d|_\\w|_\\{\\w+\\}|[₀-₉ᵢⱼ])?(?:\\[\\w+\\])?"
/* What follows D or dt in a derivative whose order is no whole number. */
#define ORDER "(?:\\^[({]?(?:\\d*\\.\\d+|\\d/\\d|\\\\?" LETTER "+\\d?)[)}]?|[ᵅᵝᵞ])"
/* Where a term of an equation's left side may start. */
#define LEFT "(?m:^[^=\\n#]{0,80}?)\\K"

/* A `name` counts only if the text does not define it, and a `field` only if it has a derivative.
 */
typedef struct {
  const char *pattern;
  const char *message;
} Notation;

static const Notation kinds[] = {
    {"(?<![a-zA-Z_])(?<name>dW(?:_?[t\\d]|_\\w|[ₜ₀-₉])?|dB_t|dB(?=\\(t\\))|randn?|rnorm|"
     "white_?noise|[Ww]iener|[Bb]rownian)\\b|\\b(?<name>noise)" SUBSCRIPT "\\(|"
     "(?<name>[ξηζ]|\\b(?:xi|eta|zeta|Gamma|Γ|normal|random|gauss))" SUBSCRIPT
     "\\((?:t|0, ?1|)\\)|(?<name>\\bN|𝒩)\\(0, ?(?:1|σ|sigma)",
     N_("This is noise, and stochastic equations are not solved. Leave it out, or put a periodic "
        "forcing in its place.")},
    {LEFT "(?<![a-zA-Z])(?<name>[Dd])(?:_[t*0]|_\\{[^{}\\n]{1,8}\\}|ₜ)?" ORDER
          "(?:_t)?(?: ?\\(?" LETTER "|\\()(?![^=\\n]{0,80}['′])(?=.{0,200}=)|"
          "(?:/ ?|\\{)dt" ORDER "|\\b(?<name>[Cc]aputo|frac_?diff)\\b",
     N_("This is a fractional derivative, and those are not solved. The order must be a whole "
        "number.")},
    {"[∂∇]|\\\\(?:partial|nabla)|\\b(?<name>laplacian)\\b|"
     "\\b(?<field>" LETTER ")(?:_\\{?(?:xx|yy|zz)\\b|ₓₓ)|"
     "\\bd(?:\\^2|²|2)?\\w{1,16}(?:\\([^()]{1,16}\\))? ?/ ?(?<name>d[xyz])(?:\\^2|²|2)|"
     "\\b(?<field>" LETTER ")\\((?<name>x), ?t(?: ?[-−] ?\\w+)?\\)",
     N_("This is a partial differential equation, and those are not solved. Cut space into cells, "
        "and write an array: u[i]' = … for i in 1 .. n.")},
    {"(?m:^[ \\t]*\\K0 *=[^'′`˙\\x{307}\\x{308}\\x{1e00}-\\x{1eff}ȧċėġṅżÿ/\\n#]+$)",
     N_("This equation has no derivative at the present time. Algebraic equations and maps are not "
        "solved. To name a quantity, write “let y = …”.")},
};

/* What can be said here, but in another way. These count on the line of the fault alone. */
static const Notation idioms[] = {
    {"&&?|\\|\\||[∧∨]|[\\w)] \\K(?<name>and|or)(?= [\\w(-])",
     N_("Join conditions with * for “and”, and with + for “or”: (x > 0)*(t < 1).")},
    {"\\bintegral\\(.{1,400}?\\K(?:\\b(?<name>[Ii]nf(?:inity|ty)?)\\b|∞)",
     N_("The limits of an integral must be finite. End it where its kernel has died away.")},
    {"\\b(?<name>d) ?/ ?dt "
     "?[(\\[]|\\([^()\\n]{1,40}(?:\\([^()\\n]{1,40}\\)[^()\\n]{0,40})\\)\\K['′]",
     N_("Write the derivative of a sum term by term, as in x' - c*x'(t - 1).")},
    {"(?m:^[ \\t]*)\\K(?<field>\\w{1,16})['′]{0,4}\\((?=[\\d.]*[1-9])[\\d.]+\\)(?= *=)",
     N_("A value can be given at t = 0 only. Boundary value problems are not solved.")},
    {"\\b(?<field>\\w{1,16})\\[t\\b",
     N_("Write a past value with round brackets, as in x(t - 1).")},
    {"= *\\K\\[[^][()\\n]{1,200},[^][()\\n]{1,200}\\]",
     N_("A list is not a value. Give each element its own: w[1] = 2, w[2] = 5.")},
    {"\\)[ \\t]*=.{1,200}?\\K\\b(?:for|if) t *[<≤]",
     N_("For the past of a variable, write “history x = …”.")},
};

static gboolean
has_derivative(const char *text, const char *name)
{
  g_autofree char *marked = g_strdup_printf("%s\u0307|%s\u0308", name, name);
  g_autofree char *dotted = g_utf8_normalize(marked, -1, G_NORMALIZE_NFC);
  g_autofree char *pattern = g_strdup_printf(
      DDE_PROSE_SKIP "%s" SUBSCRIPT "['′″]|%s|%s|d(?:\\^?2|²)?%s(?:\\([^()]{1,16}\\))? */ *dt|"
                     "\\b%s(?:_\\{?tt?\\b|ₜ)(?!\\}?\\^)",
      name, marked, dotted, name, name);

  return g_regex_match_simple(pattern, text, 0, 0);
}

static gboolean
is_defined(const char *text, const char *name)
{
  g_autofree char *pattern =
      g_strdup_printf(DDE_PROSE_SKIP "(?m:^|[,;]|\\b(?:let|param|output))[ \\t]*%s" SUBSCRIPT
                                     "(?:\\([\\w, ]{1,80}\\))? *=",
                      name);

  /* The dW of dW/dt is a derivative itself. */
  return g_regex_match_simple(pattern, text, 0, 0) || has_derivative(text, name) ||
         (name[0] == 'd' && name[1] != '\0' && has_derivative(text, name + 1));
}

static gboolean
counts(const char *text, const GMatchInfo *match)
{
  g_autofree char *name = g_match_info_fetch_named(match, "name");
  g_autofree char *field = g_match_info_fetch_named(match, "field");

  return (name == NULL || *name == '\0' || !is_defined(text, name)) &&
         (field == NULL || *field == '\0' || has_derivative(text, field));
}

/* τdv/dt reads as a quotient of two names, and so would pass for an algebraic equation. */
static void
excuse_quotient(DdeReport *report)
{
  g_autoptr(GRegex) regex = g_regex_new(
      DDE_PROSE_SKIP "\\b([^\\Wd\\d]\\w{0,8}?)(d\\w{1,16}(?:\\(t\\))? ?/ ?dt)", 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  int start = 0, end = 0;

  if (!g_regex_match(regex, report->text, 0, &match))
    return;
  g_match_info_fetch_pos(match, 0, &start, &end);
  if (dde_report_line(report, (DdeSpan){start, end}) != report->fault->line)
    return;

  g_autofree char *written = g_match_info_fetch(match, 0);
  g_autofree char *product = g_match_info_expand_references(match, "\\1*\\2", NULL);

  g_clear_pointer(&report->fault, dde_diagnostic_free);
  dde_report_fail(report, DDE_DIAGNOSTIC_MISSING_OPERATOR, (DdeSpan){start, end},
                  _("“%s” is not defined. To multiply, write %s."), written, product);
}

/* Puts the first use of @notation in place of the fault. It must be on @line, unless that is 0. */
static gboolean
explain(DdeReport *report, const Notation *notation, DdeDiagnosticKind kind, guint line)
{
  g_autofree char *pattern = g_strconcat(DDE_PROSE_SKIP, notation->pattern, NULL);
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_DUPNAMES, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;

  g_regex_match(regex, report->text, 0, &match);
  /* Each look for a definition is a pass over the text. */
  for (guint looks = 0; g_match_info_matches(match) && looks < 16; looks++) {
    int start = 0, end = 0;

    g_match_info_fetch_pos(match, 0, &start, &end);
    if ((line == 0 || dde_report_line(report, (DdeSpan){start, end}) == line) &&
        counts(report->text, match)) {
      g_clear_pointer(&report->fault, dde_diagnostic_free);
      dde_report_fail(report, kind, (DdeSpan){start, end}, "%s", _(notation->message));
      return TRUE;
    }
    g_match_info_next(match, NULL);
  }
  return FALSE;
}

void
dde_foreign_explain(DdeReport *report)
{
  if (report->fault->kind == DDE_DIAGNOSTIC_ENCODING ||
      report->fault->kind == DDE_DIAGNOSTIC_LIMIT || strlen(report->text) > MAX_BYTES)
    return;
  if (report->fault->kind == DDE_DIAGNOSTIC_UNSUPPORTED)
    excuse_quotient(report);
  for (gsize k = 0; k < G_N_ELEMENTS(kinds); k++)
    if (explain(report, &kinds[k], DDE_DIAGNOSTIC_UNSUPPORTED, 0))
      return;
  for (gsize k = 0; k < G_N_ELEMENTS(idioms) && report->fault->line > 0; k++)
    if (explain(report, &idioms[k], DDE_DIAGNOSTIC_SYNTAX, report->fault->line))
      return;
}
