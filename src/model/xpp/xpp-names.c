/* The words of an .ode file: its names and its numbers. */
#include "model/xpp/xpp-file.h"

#include "model/text/dde-names.h"
#include "model/xpp/xpp-index.h"

#include <string.h>

guint
xpp_file_scan_name(const XppFile *file, guint start)
{
  const char *p = file->text + start;

  for (;;) {
    if (g_unichar_isalnum(g_utf8_get_char(p)) || *p == '_' || *p == '.')
      p = g_utf8_next_char(p);
    else if (*p == '[' && xpp_index_length(p) > 0)
      p += xpp_index_length(p);
    else
      return p - file->text;
  }
}

char *
xpp_file_expand(const XppFile *file, DdeSpan span, int j)
{
  GString *text = g_string_sized_new(span.end - span.start);

  for (guint at = span.start; at < span.end;) {
    XppIndex index;
    if (file->text[at] == '[' && xpp_index_parse(file->text + at, &index)) {
      g_string_append_printf(text, "%" G_GINT64_FORMAT, xpp_index_value(&index, j));
      at += index.length;
    } else {
      g_string_append_c(text, file->text[at++]);
    }
  }
  return g_string_free(text, FALSE);
}

char *
xpp_file_key(const XppFile *file, DdeSpan name, int j)
{
  g_autofree char *text = xpp_file_expand(file, name, j);
  return g_ascii_strdown(text, -1);
}

XppStatement *
xpp_file_find(const XppFile *file, DdeSpan name, int j)
{
  g_autofree char *key = xpp_file_key(file, name, j);
  return g_hash_table_lookup(file->definitions, key);
}

int
xpp_file_find_argument(const XppFile *file, const XppStatement *function, const char *key)
{
  const GArray *arguments = function->arguments;

  for (guint i = 0; arguments != NULL && i < arguments->len; i++) {
    const DdeSpan span = g_array_index(arguments, XppArgument, i).name;
    const gboolean numbered =
        i < 9 && g_str_has_prefix(key, "arg") && key[3] == (char) ('1' + i) && key[4] == '\0';
    if (numbered || (strlen(key) == span.end - span.start &&
                     g_ascii_strncasecmp(key, file->text + span.start, strlen(key)) == 0))
      return i;
  }
  return -1;
}

const char *
xpp_file_new_name(XppFile *file, const char *wanted)
{
  /* The words that the import itself may write. */
  static const char *const reserved[] = {"t",   "pi",  "floor", "ceil", "max", "mod",
                                         "sin", "abs", "if",    "none", NULL};
  g_autofree char *canonical = dde_name_canonical(wanted);
  g_autoptr(GString) name =
      g_string_new(g_ascii_isalpha(*canonical) || *canonical == '_' ? "" : "n");

  g_string_append(name, g_strcanon(canonical, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_'));
  if (g_strv_contains(reserved, name->str) || (file->has_sums && g_str_equal(name->str, "sum")))
    g_string_append_c(name, '_');

  /* Counting on from 2 would take quadratic time for many of one name. */
  const gsize length = name->len;
  for (guint n = 2; g_hash_table_contains(file->taken, name->str);
       n = n < 9 ? n + 1 : MAX(n + 1, g_hash_table_size(file->taken))) {
    g_string_truncate(name, length);
    g_string_append_printf(name, "_%u", n);
  }

  char *spelling = g_string_chunk_insert(file->strings, name->str);
  g_hash_table_insert(file->taken, spelling, NULL);
  return spelling;
}

const char *
xpp_file_subscript(XppFile *file, const char *spelling, const char *subscript, gint64 value)
{
  g_autofree char *digits = g_strdup_printf("%" G_GINT64_FORMAT, value);

  if (!g_str_has_suffix(spelling, digits))
    return spelling;

  g_autofree char *element =
      g_strdup_printf("%.*s[%s]", (int) (strlen(spelling) - strlen(digits)), spelling, subscript);
  return g_string_chunk_insert_const(file->strings, element);
}

const char *
xpp_file_write_name(XppFile *file, DdeSpan word, int j, const char *spelling, gboolean keeps_j)
{
  const char *bracket = memchr(file->text + word.start, '[', word.end - word.start);
  XppIndex index;

  if (!keeps_j || bracket == NULL || !xpp_index_parse(bracket, &index) || index.factor == 0)
    return spelling;

  g_autoptr(GString) subscript = g_string_new(index.factor == -1 ? "-" : "");
  if (ABS(index.factor) != 1)
    g_string_append_printf(subscript, "%d*", index.factor);
  g_string_append(subscript, file->j);
  if (index.offset != 0)
    g_string_append_printf(subscript, " %c %d", index.offset > 0 ? '+' : '-', ABS(index.offset));
  return xpp_file_subscript(file, spelling, subscript->str, xpp_index_value(&index, j));
}

gboolean
xpp_file_leading_number(const XppFile *file, DdeSpan value, int j, double *number)
{
  g_autofree char *text = xpp_file_expand(file, value, j);
  const char *p = *text == '-' || *text == '+' ? dde_skip_blanks(text + 1) : text;

  *number = 0;

  const gsize length = dde_scan_number(p, number);
  if (*number != 0 && *text == '-')
    *number = -*number;
  return *text == '\0' || (length > 0 && p[length] == '\0');
}
