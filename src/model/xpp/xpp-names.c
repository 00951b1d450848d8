/* The words of an .ode file: its names and its numbers. */
#include "model/xpp/xpp-file.h"

#include "model/text/dde-names.h"

#include <glib/gi18n.h>

guint
xpp_file_scan_name(const XppFile *file, guint start)
{
  const char *p = file->text + start;

  while (g_unichar_isalnum(g_utf8_get_char(p)) || *p == '_' || *p == '.')
    p = g_utf8_next_char(p);
  return p - file->text;
}

char *
xpp_file_key(const XppFile *file, DdeSpan name)
{
  return g_ascii_strdown(file->text + name.start, name.end - name.start);
}

XppStatement *
xpp_file_find(const XppFile *file, DdeSpan name)
{
  g_autofree char *key = xpp_file_key(file, name);
  return g_hash_table_lookup(file->definitions, key);
}

const char *
xpp_file_spell(XppFile *file, const char *written)
{
  /* The words that the import itself may write. */
  static const char *const reserved[] = {"t", "pi", "floor", "max", "if", "none", NULL};
  g_autofree char *key = g_ascii_strdown(written, -1);
  const char *known = g_hash_table_lookup(file->spellings, key);

  if (known != NULL)
    return known;

  g_autofree char *canonical = dde_name_canonical(written);
  GString *name = g_string_new(g_ascii_isalpha(*canonical) || *canonical == '_' ? "" : "n");

  g_string_append(name, g_strcanon(canonical, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_'));
  if (g_strv_contains(reserved, name->str))
    g_string_append_c(name, '_');
  while (g_hash_table_contains(file->taken, name->str))
    g_string_append_printf(name, "_%u", g_hash_table_size(file->taken));

  char *spelling = g_string_free(name, FALSE);
  g_hash_table_add(file->taken, spelling);
  g_hash_table_insert(file->spellings, g_steal_pointer(&key), spelling);
  return spelling;
}

gboolean
xpp_file_leading_number(const XppFile *file, DdeSpan value, double *number)
{
  const char *p = file->text + value.start;
  const double sign = *p == '-' ? -1 : 1;

  *number = 0;
  if (value.start == value.end)
    return TRUE;
  if (*p == '-' || *p == '+')
    p = dde_skip_blanks(p + 1);

  const gsize length = dde_scan_number(p, number);
  if (*number != 0)
    *number *= sign;
  return length > 0 && p + length == file->text + value.end;
}

gboolean
xpp_refuse(DdeReport *report, DdeSpan span, const char *construct)
{
  g_autofree char *text = dde_report_quote(report, span);

  return dde_report_fail(report, DDE_DIAGNOSTIC_UNSUPPORTED, span,
                         /* Translators: the first %s is a construct such as "a table", and the
                            second quotes the file. */
                         _("SamScope cannot import %s (“%s”)."), construct, text);
}
