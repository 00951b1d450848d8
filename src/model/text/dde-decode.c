#include "model/text/dde-decode.h"

#include <glib/gi18n.h>
#include <string.h>

#define BYTE_ORDER_MARK 0xfeff
#define INVALID ((gunichar) -1)

typedef struct {
  const guchar *next;
  const guchar *end;
  guint width; /* bytes in a code unit */
  gboolean big_endian;
  gboolean legacy; /* whether a byte has been read as Windows-1252 */
} Reader;

static gboolean
starts_with(const Reader *reader, const char *mark, gsize length)
{
  return (gsize) (reader->end - reader->next) >= length && memcmp(reader->next, mark, length) == 0;
}

static void
detect_width(Reader *reader)
{
  const gsize length = reader->end - reader->next;
  gsize zeros[2] = {0};

  reader->big_endian = starts_with(reader, "\0\0\xfe\xff", 4) || starts_with(reader, "\xfe\xff", 2);
  if (starts_with(reader, "\xff\xfe\0\0", 4) || starts_with(reader, "\0\0\xfe\xff", 4)) {
    reader->width = 4;
  } else if (starts_with(reader, "\xff\xfe", 2) || starts_with(reader, "\xfe\xff", 2)) {
    reader->width = 2;
  } else {
    /* Formulas are mostly ASCII, so UTF-16 without a mark has its zeros all on one side. */
    for (gsize i = 0; i < length; i++)
      zeros[i % 2] += reader->next[i] == 0;
    const gsize more = MAX(zeros[0], zeros[1]);
    reader->width = more > length / 8 && MIN(zeros[0], zeros[1]) < more / 4 ? 2 : 1;
    reader->big_endian = zeros[0] > zeros[1];
  }
}

static gunichar
read_unit(Reader *reader)
{
  gunichar unit = 0;

  if ((gsize) (reader->end - reader->next) < reader->width)
    return INVALID;
  for (guint i = 0; i < reader->width; i++)
    unit = unit << 8 | reader->next[reader->big_endian ? i : reader->width - 1 - i];
  reader->next += reader->width;
  return unit;
}

static gunichar
read_wide(Reader *reader)
{
  gunichar c = read_unit(reader);

  if (reader->width == 2 && c >= 0xd800 && c < 0xdc00) {
    const gunichar low = read_unit(reader);
    c = low >= 0xdc00 && low < 0xe000 ? 0x10000 + ((c - 0xd800) << 10) + (low - 0xdc00) : INVALID;
  }
  return g_unichar_validate(c) ? c : INVALID;
}

/* Decided character by character, as one file can have passed through editors of both kinds. */
static gunichar
read_narrow(Reader *reader)
{
  /* 0x80 to 0x9f, where Windows-1252 differs from Latin-1. */
  static const char windows[] = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";

  if (*reader->next < 0x80)
    return *reader->next++;

  const gunichar c =
      g_utf8_get_char_validated((const char *) reader->next, reader->end - reader->next);
  if (g_unichar_validate(c)) {
    reader->next += g_unichar_to_utf8(c, NULL);
    return c;
  }

  const guchar byte = *reader->next++;
  reader->legacy = TRUE;
  return byte < 0xa0 ? g_utf8_get_char(g_utf8_offset_to_pointer(windows, byte - 0x80)) : byte;
}

/* DOS marks the end of a file with Control-Z, and some programs pad with zeros. */
static gboolean
only_padding_left(const Reader *reader)
{
  for (const guchar *byte = reader->next; byte < reader->end; byte++)
    if (*byte != 0 && *byte != 0x1a && *byte != '\r' && *byte != '\n')
      return FALSE;
  return TRUE;
}

char *
dde_decode(const char *bytes, gsize length, DdeReport *report)
{
  const guchar *first = (const guchar *) (length > 0 ? bytes : "");
  Reader reader = {.next = first, .end = first + length};
  g_autoptr(GString) text = g_string_new(NULL);
  DdeSpan first_legacy = {0};
  gunichar previous = 0;

  detect_width(&reader);
  while (reader.next < reader.end && text->len <= DDE_MAX_TEXT_BYTES) {
    const gunichar c = reader.width == 1 ? read_narrow(&reader) : read_wide(&reader);
    const guint start = text->len;

    if ((c == 0 || c == 0x1a) && only_padding_left(&reader))
      break;
    if (c == 0 || c == 0x1a || c == INVALID) {
      report->text = text->str;
      dde_report_fail(report, DDE_DIAGNOSTIC_ENCODING, (DdeSpan){start, start},
                      _("This is not a text file, or it is damaged here. A model is plain text "
                        "in UTF-8, UTF-16 or Windows-1252."));
      report->text = "";
      return NULL;
    }
    if (c == '\r' || c == 0x85 || c == 0x2028 || c == 0x2029)
      g_string_append_c(text, '\n');
    else if (c != BYTE_ORDER_MARK && !(c == '\n' && previous == '\r'))
      g_string_append_unichar(text, c);
    if (reader.legacy && first_legacy.end == 0)
      first_legacy = (DdeSpan){start, text->len};
    previous = c;
  }

  if (text->len > DDE_MAX_TEXT_BYTES) {
    report->text = "";
    dde_report_fail(report, DDE_DIAGNOSTIC_LIMIT, (DdeSpan){0},
                    _("The text is longer than the limit of %d MiB."), DDE_MAX_TEXT_BYTES >> 20);
    return NULL;
  }

  char *decoded = g_string_free(g_steal_pointer(&text), FALSE);
  report->text = decoded;
  report->legacy = reader.legacy;
  if (reader.legacy)
    dde_report_warn(report, first_legacy,
                    _("The file is not UTF-8, and was read as Windows-1252. If characters look "
                      "wrong, save it as UTF-8."));
  return decoded;
}
