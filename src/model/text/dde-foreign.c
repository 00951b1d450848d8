#include "model/text/dde-foreign.h"

#include <glib/gi18n.h>
#include <string.h>

/* Lines of free text, and comments, are passed over. */
#define PROSE "(?im:^[ \\t]*(?:title|about|source|option)\\b.*)(*SKIP)(*FAIL)|#.*(*SKIP)(*FAIL)|"

/* A name counts only if the text does not define it. */
static const struct {
  const char *pattern;
  const char *message;
} kinds[] = {
    {"\\b(?<name>dW_?\\w?|dB_t|randn?|rnorm|noise|white_?noise|[Ww]iener|[Bb]rownian|Ẇ)\\b|"
     "\\b(?<name>xi|ξ|eta|η|zeta|ζ|Gamma|Γ|normal|random)(?:_?\\d|_\\w|[₀-₉])?(?:\\[\\w+\\])?\\((?:"
     "t|0, ?1|)\\)",
     N_("This is noise, and stochastic equations are not solved. Leave it out, or put a periodic "
        "forcing in its place.")},
    {"\\b(?<name>[Dd])(?:_t)?(?:\\^[({]?(?:\\d*\\.\\d+|\\d/\\d|[^\\W\\d]+)[)}]?|[ᵅᵝ])"
     "(?: ?\\(?[^\\W\\d]|\\()(?=.*=)|/ "
     "?dt\\^[({]?(?:\\d*\\.\\d+|[^\\W\\d])|\\b(?<name>[Cc]aputo|frac_?diff)\\b",
     N_("This is a fractional derivative, and those are not solved. The order must be a whole "
        "number.")},
    {"[∂∇]|\\\\partial|\\b(?<name>laplacian|[^\\W_]+_(?:xx|yy|zz))\\b|"
     "\\bd(?:\\^2|²|2)?\\w+(?:\\([^()]*\\))? ?/ ?(?<name>d[xyz])(?:\\^2|²|2)|"
     "\\b[^\\W\\d]\\((?<name>x), ?t\\)",
     N_("This is a partial differential equation, and those are not solved. Cut space into cells, "
        "and write an array: u[i]' = … for i in 1 .. n.")},
};

static gboolean
is_defined(const char *text, const char *name)
{
  g_autofree char *pattern =
      g_strdup_printf("\\b%s(?:\\([\\w, ]*\\))?'* *=|\\bd%s */ *dt", name, name);

  return g_regex_match_simple(pattern, text, 0, 0);
}

void
dde_foreign_explain(DdeReport *report)
{
  if (report->fault->kind == DDE_DIAGNOSTIC_ENCODING || report->fault->kind == DDE_DIAGNOSTIC_LIMIT)
    return;
  for (gsize k = 0; k < G_N_ELEMENTS(kinds); k++) {
    g_autofree char *pattern = g_strconcat(PROSE, kinds[k].pattern, NULL);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_DUPNAMES, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;

    g_regex_match(regex, report->text, 0, &match);
    /* Each look for a definition is a pass over the text. */
    for (guint looks = 0; g_match_info_matches(match) && looks < 16; looks++) {
      g_autofree char *name = g_match_info_fetch_named(match, "name");
      int start = 0, end = 0;

      if (name == NULL || *name == '\0' || !is_defined(report->text, name)) {
        g_match_info_fetch_pos(match, 0, &start, &end);
        g_clear_pointer(&report->fault, dde_diagnostic_free);
        dde_report_fail(report, DDE_DIAGNOSTIC_UNSUPPORTED, (DdeSpan){start, end}, "%s",
                        _(kinds[k].message));
        return;
      }
      g_match_info_next(match, NULL);
    }
  }
}
