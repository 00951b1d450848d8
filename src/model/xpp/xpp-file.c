#include "model/xpp/xpp-file.h"

#include "model/xpp/xpp-link.h"
#include "model/xpp/xpp-statement.h"

#include <glib/gi18n.h>
#include <string.h>

#define MINUS_SIGN 0x2212

static void
add_comment(XppLine *line, guint start)
{
  xpp_line_add(line, (XppStatement){.kind = XPP_COMMENT, .value = {start, line->end}},
               (DdeSpan){0});
}

/* %[1..9] opens a block. Any other line that starts with % closes one, or else is a comment. */
static void
parse_percent(XppLine *line)
{
  const guint start = line->at++;
  const gboolean closes = line->in_block;
  const gboolean bracket = xpp_line_peek(line) == '[';
  XppIndex range;

  line->in_block =
      bracket && xpp_index_parse(line->file->text + line->at, &range) && range.is_range;
  line->range = line->in_block ? line->at : 0;
  line->group = start;
  if (!line->in_block && (!closes || xpp_line_peek(line) != 0))
    add_comment(line, start);
}

static void
parse_line(XppLine *line)
{
  XppFile *file = line->file;
  const char first = xpp_line_peek(line);
  const char *start = file->text + line->at;

  if (!line->in_block)
    line->group = line->at;
  if (g_str_has_prefix(start, "#include ")) {
    xpp_refuse(file->report, xpp_line_rest(line), _("an included file"));
  } else if (first == 0 || first == '#' || first == '"') {
    add_comment(line, line->at);
  } else if (first == '%') {
    parse_percent(line);
  } else {
    const guint comment = line->at + 1 + strcspn(start + 1, "#%\n");
    if (comment < line->end) {
      add_comment(line, comment);
      line->end = comment;
    }
    line->end = xpp_line_rest(line).end;
    if (!line->in_block)
      line->range = xpp_line_find_range(line, xpp_line_rest(line));
    xpp_statement_parse(line);
  }
}

/* Character for character, so that lines and columns stay as they are. */
static char *
plain_characters(const char *original)
{
  GString *text = g_string_new(NULL);

  for (const char *p = original; *p != '\0';) {
    for (const char *end = dde_skip_blanks(p); p < end; p = g_utf8_next_char(p))
      g_string_append_c(text, ' ');
    if (*p != '\0') {
      const gunichar c = g_utf8_get_char(p);
      g_string_append_unichar(text, c == MINUS_SIGN ? '-' : c);
      p = g_utf8_next_char(p);
    }
  }
  return g_string_free(text, FALSE);
}

/* Byte for byte, so that spans hold for @lines too. */
static char *
join_lines(const char *lines)
{
  char *text = g_strdup(lines);

  for (char *p = text; (p = strchr(p, '\\')) != NULL; p++) {
    char *end = p + 1 + strspn(p + 1, " ");
    if (*end == '\n')
      *p = *end = ' ';
  }
  return text;
}

static void
statement_free(gpointer data)
{
  XppStatement *statement = data;

  g_clear_pointer(&statement->arguments, g_array_unref);
  g_clear_pointer(&statement->assignments, g_array_unref);
  g_free(statement);
}

XppFile *
xpp_file_parse(DdeReport *report)
{
  g_autoptr(XppFile) file = g_new0(XppFile, 1);
  XppLine line = {.file = file};

  file->report = report;
  report->text = file->lines = plain_characters(report->text);
  file->text = join_lines(file->lines);
  file->length = strlen(file->text);
  file->strings = g_string_chunk_new(4096);
  file->statements = g_ptr_array_new_with_free_func(statement_free);
  file->in_order = g_ptr_array_new();
  file->variables = g_ptr_array_new();
  file->constants = g_ptr_array_new();
  file->sum_indices = g_ptr_array_new();
  file->definitions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  file->auxes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  file->spellings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  file->taken = g_hash_table_new(g_str_hash, g_str_equal);
  file->warned = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

  for (guint start = 0; file->text[start] != '\0' && !line.done && report->fault == NULL;) {
    line.at = start;
    line.end = start + strcspn(file->text + start, "\n");
    start = line.end + (file->text[line.end] == '\n');
    parse_line(&line);
  }
  return report->fault == NULL && xpp_link(file) ? g_steal_pointer(&file) : NULL;
}

void
xpp_file_free(XppFile *file)
{
  file->report->text = "";
  g_free(file->lines);
  g_free(file->text);
  g_string_chunk_free(file->strings);
  g_ptr_array_unref(file->statements);
  g_ptr_array_unref(file->in_order);
  g_ptr_array_unref(file->variables);
  g_ptr_array_unref(file->constants);
  g_ptr_array_unref(file->sum_indices);
  g_hash_table_unref(file->definitions);
  g_hash_table_unref(file->auxes);
  g_hash_table_unref(file->spellings);
  g_hash_table_unref(file->taken);
  g_hash_table_unref(file->warned);
  g_free(file);
}
