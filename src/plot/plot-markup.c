/* Numbers and names as markup. */
#include "plot/plot-build.h"
#include "plot/plot-ticks.h"

#include <math.h>
#include <pango/pango.h>
#include <string.h>

static void
strip_zeros(char *digits)
{
  if (!strchr(digits, '.'))
    return;
  char *end = digits + strlen(digits);
  while (end[-1] == '0')
    end--;
  if (end[-1] == '.')
    end--;
  *end = '\0';
}

static const char *
format_double(char *buffer, int size, double value, int decimals, char conversion)
{
  char format[16];

  g_snprintf(format, sizeof format, "%%.%d%c", CLAMP(decimals, 0, 24), conversion);
  return g_ascii_formatd(buffer, size, format, value);
}

char *
plot_markup_fixed(double value, int decimals)
{
  char digits[64];

  format_double(digits, sizeof digits, fabs(value), decimals, 'f');
  const gboolean zero = strspn(digits, "0.") == strlen(digits);
  return g_strconcat(value < 0 && !zero ? "−" : "", digits, NULL);
}

char *
plot_markup_power(int exponent)
{
  return g_strdup_printf("10<sup>%s%d</sup>", exponent < 0 ? "−" : "", ABS(exponent));
}

char *
plot_markup_number(double value, int digits)
{
  char mantissa[64];

  if (isnan(value))
    return g_strdup("–");
  if (isinf(value))
    return g_strdup(value < 0 ? "−∞" : "∞");

  digits = CLAMP(digits, 1, 17);
  format_double(mantissa, sizeof mantissa, fabs(value), digits - 1, 'e');
  const double rounded = copysign(g_ascii_strtod(mantissa, NULL), value);
  char *mark = strchr(mantissa, 'e');
  const int exponent = (int) g_ascii_strtoll(mark + 1, NULL, 10);
  *mark = '\0';
  strip_zeros(mantissa);

  if (exponent >= -3 && (exponent < 5 || (exponent < digits && strlen(mantissa) > 4))) {
    char *text = plot_markup_fixed(rounded, digits - 1 - exponent);
    strip_zeros(text);
    return text;
  }

  g_autofree char *power = plot_markup_power(exponent);
  const gboolean bare = g_str_equal(mantissa, "1");
  return g_strconcat(value < 0 ? "−" : "", bare ? "" : mantissa, bare ? "" : "×", power, NULL);
}

char *
plot_markup_reading(double value, PlotRange range)
{
  const double resolution = (range.max - range.min) / 2000;

  if (!isfinite(value) || value == 0 || !(resolution > 0) || isinf(resolution))
    return plot_markup_number(value, 4);

  const int last = (int) floor(log10(resolution));
  /* Fixed decimals keep the digits in place under a moving pointer. */
  if (last <= 0 && last >= -12 && fabs(value) < 1e6 && fmax(fabs(value), resolution) >= 1e-5)
    return plot_markup_fixed(value, -last);
  return plot_markup_number(value, CLAMP((int) floor(log10(fabs(value))) - last + 1, 3, 16));
}

char *
plot_markup_name(const char *name)
{
  g_autofree char *valid = g_utf8_make_valid(name, -1);
  g_autoptr(GString) stem = g_string_new(NULL);
  g_autoptr(GString) index = g_string_new(NULL);

  /* Only subscripts that end the name, primes apart, are set as such. */
  const char *primes = strstr(valid, "′") ? strstr(valid, "′") : valid + strlen(valid);
  const char *tail = primes;
  while (tail > valid) {
    const char *before = g_utf8_prev_char(tail);
    const gunichar c = g_utf8_get_char(before);
    if (c < 0x2080 || c > 0x2089)
      break;
    g_string_prepend_c(index, (char) ('0' + c - 0x2080));
    tail = before;
  }
  g_string_append_len(stem, valid, tail - valid);

  /* By custom, Greek capitals stand upright. */
  const gunichar first = g_utf8_get_char(stem->str);
  const gboolean upright = first >= 0x391 && first <= 0x3a9;
  g_autofree char *escaped = g_markup_escape_text(stem->str, -1);
  g_autofree char *marks = g_markup_escape_text(primes, -1);
  return g_strconcat(upright ? "<m>" : "<m><v>", escaped, upright ? "" : "</v>",
                     index->len ? "<sub>" : "", index->str, index->len ? "</sub>" : "", marks,
                     "</m>", NULL);
}

char *
plot_markup_to_text(const char *markup)
{
  g_autoptr(GString) bare = g_string_new(NULL);
  char *text = NULL;

  for (const char *p = markup; *p; p++) {
    const char *end = *p == '<' ? strchr(p, '>') : NULL;
    if (!end) {
      g_string_append_c(bare, *p);
      continue;
    }
    if (g_str_has_prefix(p, "<sup>"))
      g_string_append_c(bare, '^');
    p = end;
  }
  if (!pango_parse_markup(bare->str, -1, 0, NULL, &text, NULL, NULL))
    return g_strdup(bare->str);
  return text;
}
