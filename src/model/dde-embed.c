#include "model/dde-embed.h"

#include "base/base-checksum.h"
#include "model/text/dde-diagnostic.h"

#include <gio/gio.h>
#include <glib/gi18n.h>
#include <string.h>

#define PNG_SIGNATURE "\x89PNG\r\n\x1a\n"
#define PNG_KEYWORD "SamScope"
#define CHUNK_FRAME 12 /* a length and a type before the data, and a checksum after it */
#define SVG_ELEMENT "samscope:exploration"

typedef struct {
  const char *start;
  const char *end;
} Range;

static gsize
size_of(Range range)
{
  return range.end - range.start;
}

static gboolean
has_prefix(Range range, const char *prefix)
{
  return size_of(range) >= strlen(prefix) && memcmp(range.start, prefix, strlen(prefix)) == 0;
}

/* The end of @range where @needle is not in it. */
static const char *
search(Range range, const char *needle)
{
  while (range.start < range.end && (*range.start != *needle || !has_prefix(range, needle)))
    range.start++;
  return range.start;
}

static gpointer
damaged(GError **error)
{
  g_set_error_literal(error, DDE_ERROR, DDE_ERROR_READ,
                      _("The figure is damaged or cut short. Export it again."));
  return NULL;
}

static gpointer
empty_handed(GError **error)
{
  g_set_error_literal(error, DDE_ERROR, DDE_ERROR_READ,
                      _("The figure carries no exploration. Only a PNG or SVG exported by SamScope "
                        "with its exploration included can be opened."));
  return NULL;
}

static guint32
read_u32(const char *p)
{
  guint32 value;
  memcpy(&value, p, sizeof value);
  return GUINT32_FROM_BE(value);
}

static void
append_u32(GString *out, guint32 value)
{
  const guint32 big_endian = GUINT32_TO_BE(value);
  g_string_append_len(out, (const char *) &big_endian, sizeof big_endian);
}

/* Moves @chunk, frame and all, on to the next one. FALSE where no whole chunk follows. */
static gboolean
next_chunk(Range png, Range *chunk)
{
  const char *start = chunk->end != NULL ? chunk->end : png.start + strlen(PNG_SIGNATURE);
  const gsize left = png.end - start;

  if (left < CHUNK_FRAME || read_u32(start) > left - CHUNK_FRAME)
    return FALSE;
  *chunk = (Range){start, start + CHUNK_FRAME + read_u32(start)};
  return TRUE;
}

static gboolean
is_type(Range chunk, const char *type)
{
  return memcmp(chunk.start + 4, type, 4) == 0;
}

/* Image editors rewrite text as any of the three kinds of text chunk. */
static gboolean
is_ours(Range chunk)
{
  return (is_type(chunk, "iTXt") || is_type(chunk, "tEXt") || is_type(chunk, "zTXt")) &&
         size_of(chunk) >= CHUNK_FRAME + sizeof PNG_KEYWORD &&
         memcmp(chunk.start + 8, PNG_KEYWORD, sizeof PNG_KEYWORD) == 0;
}

static GString *
add_to_png(Range png, const char *text)
{
  /* Not compressed, and with no language tag or translated keyword. */
  static const char head[] = "iTXt" PNG_KEYWORD "\0\0\0\0";
  g_autoptr(GString) out = g_string_new(PNG_SIGNATURE);
  Range chunk = {0};

  for (gboolean first = TRUE; next_chunk(png, &chunk); first = FALSE) {
    if (first != is_type(chunk, "IHDR"))
      return NULL;
    if (!is_ours(chunk))
      g_string_append_len(out, chunk.start, size_of(chunk));
    if (first) {
      const gsize length = sizeof head + strlen(text);
      append_u32(out, length - 4);
      g_string_append(g_string_append_len(out, head, sizeof head), text);
      append_u32(out, base_checksum(out->str + out->len - length, length));
    }
    if (is_type(chunk, "IEND"))
      return g_steal_pointer(&out);
  }
  return NULL;
}

static char *
as_text(Range range)
{
  return g_utf8_validate_len(range.start, size_of(range), NULL)
             ? g_strndup(range.start, size_of(range))
             : NULL;
}

static char *
inflate_text(Range packed)
{
  g_autoptr(GZlibDecompressor) zlib = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
  g_autofree char *text = g_malloc(DDE_MAX_TEXT_BYTES + 1);
  gsize read = 0;
  gsize written = 0;

  if (g_converter_convert(G_CONVERTER(zlib), packed.start, size_of(packed), text,
                          DDE_MAX_TEXT_BYTES + 1, G_CONVERTER_INPUT_AT_END, &read, &written,
                          NULL) != G_CONVERTER_FINISHED)
    return NULL;
  return as_text((Range){text, text + written});
}

static char *
read_chunk(Range chunk)
{
  Range data = {chunk.start + 8 + sizeof PNG_KEYWORD, chunk.end - 4};

  if (base_checksum(chunk.start + 4, size_of(chunk) - 8) != read_u32(data.end))
    return NULL;
  if (is_type(chunk, "tEXt"))
    return as_text(data);
  if (size_of(data) < 2)
    return NULL;
  if (is_type(chunk, "zTXt"))
    return inflate_text((Range){data.start + 1, data.end});

  const gboolean packed = *data.start != 0;
  data.start += 2;
  for (guint field = 0; field < 2; field++) {
    const char *nul = memchr(data.start, 0, size_of(data));
    if (nul == NULL)
      return NULL;
    data.start = nul + 1;
  }
  return packed ? inflate_text(data) : as_text(data);
}

static char *
extract_from_png(Range png, GError **error)
{
  Range chunk = {0};

  while (next_chunk(png, &chunk)) {
    if (is_type(chunk, "IEND"))
      return empty_handed(error);
    if (is_ours(chunk)) {
      char *text = read_chunk(chunk);
      return text != NULL ? text : damaged(error);
    }
  }
  return damaged(error);
}

/* Past the > of the tag at the start of @range, or NULL. */
static const char *
skip_tag(Range range)
{
  char quote = 0;

  for (const char *p = range.start; p < range.end; p++) {
    if (quote == 0 && *p == '>')
      return p + 1;
    if (quote == 0 && (*p == '"' || *p == '\''))
      quote = *p;
    else if (*p == quote)
      quote = 0;
  }
  return NULL;
}

/* The first start tag that begins with @prefix, outside comments; empty where there is none. */
static Range
find_tag(Range xml, const char *prefix)
{
  for (; (xml.start = search(xml, "<")) < xml.end; xml.start += xml.start < xml.end) {
    if (has_prefix(xml, "<!--")) {
      xml.start = search(xml, "-->");
    } else if (has_prefix(xml, prefix)) {
      const char *end = skip_tag(xml);
      return end != NULL ? (Range){xml.start, end} : (Range){0};
    }
  }
  return (Range){0};
}

static GString *
add_to_svg(Range svg, const char *text)
{
  const Range root = find_tag(svg, "<svg");

  if (root.end == NULL)
    return NULL;

  const Range old = find_tag((Range){root.end, svg.end}, "<" SVG_ELEMENT);
  const char *old_end = old.end != NULL ? search((Range){old.end, svg.end}, "<") : NULL;
  g_autofree char *coded = g_base64_encode((const guchar *) text, strlen(text));
  GString *out = NULL;

  if (old_end != NULL) {
    out = g_string_append(g_string_new_len(svg.start, old.end - svg.start), coded);
    return g_string_append_len(out, old_end, svg.end - old_end);
  }

  const gboolean childless = root.end[-2] == '/';
  out = g_string_new_len(svg.start, root.end - svg.start - (childless ? 2 : 1));
  g_string_append_printf(out,
                         ">\n<metadata><" SVG_ELEMENT " xmlns:samscope=\"urn:samscope:exploration\""
                         " encoding=\"base64\">%s</" SVG_ELEMENT "></metadata>%s",
                         coded, childless ? "</svg>" : "");
  return g_string_append_len(out, root.end, svg.end - root.end);
}

static char *
extract_from_svg(Range svg, GError **error)
{
  const Range tag = find_tag(svg, "<" SVG_ELEMENT);

  if (tag.end == NULL)
    return empty_handed(error);

  const char *end = search((Range){tag.end, svg.end}, "</" SVG_ELEMENT);
  g_autoptr(GString) coded = g_string_new(NULL);

  for (const char *p = tag.end; p < end; p++)
    if (!g_ascii_isspace(*p))
      g_string_append_c(coded, *p);
  if (end == svg.end || coded->len % 4 != 0 ||
      strspn(coded->str, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "+/=") != coded->len)
    return damaged(error);

  gsize length = 0;
  g_autofree char *bytes = (char *) g_base64_decode(coded->str, &length);
  char *text = as_text((Range){bytes, bytes + length});
  return text != NULL ? text : damaged(error);
}

static gboolean
is_svg(Range range)
{
  if (has_prefix(range, "\xef\xbb\xbf"))
    range.start += 3;
  while (range.start < range.end && g_ascii_isspace(*range.start))
    range.start++;
  return has_prefix(range, "<") && search(range, "<svg") < range.end;
}

static Range
range_of(const void *bytes, gsize length)
{
  const char *start = length > 0 ? bytes : "";
  return (Range){start, start + length};
}

gboolean
dde_embed_is_figure(const void *bytes, gsize length)
{
  const Range range = range_of(bytes, length);
  return has_prefix(range, PNG_SIGNATURE) || has_prefix(range, "%PDF-") || is_svg(range);
}

GBytes *
dde_embed_add(GBytes *figure, const char *text, GError **error)
{
  const Range range = range_of(g_bytes_get_data(figure, NULL), g_bytes_get_size(figure));
  GString *out = has_prefix(range, PNG_SIGNATURE) ? add_to_png(range, text)
                 : is_svg(range)                  ? add_to_svg(range, text)
                                                  : NULL;
  if (out != NULL)
    return g_string_free_to_bytes(out);
  dde_refuse(error, _("Only a complete PNG or SVG figure can carry an exploration."));
  return NULL;
}

char *
dde_embed_extract(const void *bytes, gsize length, GError **error)
{
  const Range range = range_of(bytes, length);

  if (has_prefix(range, PNG_SIGNATURE))
    return extract_from_png(range, error);
  return is_svg(range) ? extract_from_svg(range, error) : empty_handed(error);
}
