#include "model/text/dde-names.h"

#include <string.h>

#include "base/base-markup.h"
#include "model/text/dde-diagnostic.h"

#define SMALL_ALPHA 0x3b1
#define CAPITAL_ALPHA 0x391
#define SUBSCRIPT_ZERO 0x2080

gunichar
dde_char_plain(gunichar c)
{
  gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH];

  if (c < 0x80)
    return c;
  if (c == 0x2206) /* the increment sign */
    return CAPITAL_ALPHA + 3;
  return g_unichar_fully_decompose(c, TRUE, parts, G_N_ELEMENTS(parts)) == 1 ? parts[0] : c;
}

char *
dde_name_canonical(const char *name)
{
  GString *out = g_string_new(NULL);

  for (const char *p = name; *p != '\0'; p = g_utf8_next_char(p)) {
    const gunichar c = dde_char_plain(g_utf8_get_char(p));
    const gsize start = out->len;

    if (c >= SMALL_ALPHA && c < SMALL_ALPHA + BASE_N_GREEK) {
      g_string_append(out, base_greek_names[c - SMALL_ALPHA]);
    } else if (c >= CAPITAL_ALPHA && c < CAPITAL_ALPHA + BASE_N_GREEK) {
      g_string_append(out, base_greek_names[c - CAPITAL_ALPHA]);
      out->str[start] = g_ascii_toupper(out->str[start]);
    } else {
      g_string_append_unichar(out, c);
    }
  }
  return g_string_free(out, FALSE);
}

char *
dde_name_of_column(const char *name, guint *order)
{
  g_autoptr(GString) plain = g_string_new(name);

  *order = g_string_replace(plain, "'", "", 0) + g_string_replace(plain, "′", "", 0);
  g_string_replace(plain, "][", "_", 0);
  g_string_replace(plain, "[", "", 0);
  g_string_replace(plain, "]", "", 0);
  return dde_name_canonical(plain->str);
}

char *
dde_name_with_primes(const char *name, guint order)
{
  g_autofree char *primes = g_strnfill(order, '\'');

  return g_strconcat(name, primes, NULL);
}

static char *
stem_label(const char *name, gsize length)
{
  for (gsize i = BASE_N_GREEK; i-- > 0;) {
    if (strlen(base_greek_names[i]) == length &&
        g_ascii_tolower(name[0]) == base_greek_names[i][0] &&
        strncmp(name + 1, base_greek_names[i] + 1, length - 1) == 0) {
      const gunichar letter = (g_ascii_isupper(name[0]) ? CAPITAL_ALPHA : SMALL_ALPHA) + i;
      return g_ucs4_to_utf8(&letter, 1, NULL, NULL, NULL);
    }
  }
  return g_strndup(name, length);
}

char *
dde_name_split(const char *name, char **subscript)
{
  const char *underscore = strchr(name, '_');
  gsize length = strlen(name);

  if (underscore != NULL && underscore > name && underscore[1] != '\0') {
    *subscript = stem_label(underscore + 1, strlen(underscore + 1));
    return stem_label(name, underscore - name);
  }
  while (length > 1 && g_ascii_isdigit(name[length - 1]))
    length--;
  *subscript = g_strdup(name + length);
  return stem_label(name, length);
}

char *
dde_name_label(const char *name)
{
  g_autofree char *subscript = NULL, *plain = g_strndup(name, strcspn(name, "'"));
  g_autofree char *stem = dde_name_split(plain, &subscript);
  GString *label = g_string_new(stem);

  if (subscript[strspn(subscript, "0123456789")] != '\0')
    g_string_append_printf(label, "_%s", subscript);
  else
    for (const char *digit = subscript; *digit != '\0'; digit++)
      g_string_append_unichar(label, SUBSCRIPT_ZERO + (*digit - '0'));
  for (const char *prime = name + strlen(plain); *prime != '\0'; prime++)
    g_string_append(label, "′");
  return g_string_free(label, FALSE);
}

/* Lower case, without underscores. */
static guint
loosen(const char *name, char out[static DDE_MAX_NAME_LENGTH])
{
  guint length = 0;
  for (const char *p = name; *p != '\0' && length < DDE_MAX_NAME_LENGTH; p++)
    if (*p != '_')
      out[length++] = g_ascii_tolower(*p);
  return length;
}

guint
dde_name_distance(const char *written, const char *known, guint slack)
{
  char a[DDE_MAX_NAME_LENGTH];
  char b[DDE_MAX_NAME_LENGTH];
  guint8 edits[DDE_MAX_NAME_LENGTH + 1][DDE_MAX_NAME_LENGTH + 1];
  const guint m = loosen(written, a);
  const guint n = loosen(known, b);
  const guint allowed = slack + (MAX(m, n) < 3 ? 0 : MIN(m, n) < 7 ? 1 : 2);

  if (MAX(m, n) - MIN(m, n) > allowed)
    return G_MAXUINT;
  for (guint i = 0; i <= m; i++) {
    for (guint j = 0; j <= n; j++) {
      guint best = i + j;
      if (i > 0 && j > 0) {
        best = MIN(edits[i - 1][j], edits[i][j - 1]) + 1U;
        best = MIN(best, edits[i - 1][j - 1] + (guint) (a[i - 1] != b[j - 1]));
      }
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        best = MIN(best, edits[i - 2][j - 2] + 1U);
      edits[i][j] = best;
    }
  }
  return edits[m][n] <= allowed ? edits[m][n] : G_MAXUINT;
}

guint
dde_name_slip(const char *written, const char *known)
{
  const guint edits = dde_name_distance(written, known, 0);

  return edits == G_MAXUINT ? edits : 2 * edits + (*written != *known);
}

const DdeFunction *
dde_functions(void)
{
  static const DdeFunction functions[] = {
      {"sin", DDE_OP_SIN},     {"cos", DDE_OP_COS},     {"tan", DDE_OP_TAN},
      {"exp", DDE_OP_EXP},     {"log", DDE_OP_LOG},     {"ln", DDE_OP_LOG},
      {"log10", DDE_OP_LOG10}, {"sqrt", DDE_OP_SQRT},   {"cbrt", DDE_OP_CBRT},
      {"abs", DDE_OP_ABS},     {"asin", DDE_OP_ASIN},   {"acos", DDE_OP_ACOS},
      {"atan", DDE_OP_ATAN},   {"arcsin", DDE_OP_ASIN}, {"arccos", DDE_OP_ACOS},
      {"arctan", DDE_OP_ATAN}, {"atan2", DDE_OP_ATAN2}, {"sinh", DDE_OP_SINH},
      {"cosh", DDE_OP_COSH},   {"tanh", DDE_OP_TANH},   {"asinh", DDE_OP_ASINH},
      {"acosh", DDE_OP_ACOSH}, {"atanh", DDE_OP_ATANH}, {"erf", DDE_OP_ERF},
      {"erfc", DDE_OP_ERFC},   {"floor", DDE_OP_FLOOR}, {"ceil", DDE_OP_CEIL},
      {"heav", DDE_OP_HEAV},   {"sign", DDE_OP_SIGN},   {"sgn", DDE_OP_SIGN},
      {"mod", DDE_OP_MOD},     {"min", DDE_OP_MIN},     {"max", DDE_OP_MAX},
      {"pow", DDE_OP_POW},     {"if", DDE_OP_IF},       {NULL, DDE_N_OPS},
  };
  return functions;
}

const DdeFunction *
dde_function_find(const char *name)
{
  for (const DdeFunction *function = dde_functions(); function->name != NULL; function++)
    if (g_ascii_strcasecmp(function->name, name) == 0)
      return function;
  return NULL;
}
