#include "base/base-number.h"

#include <math.h>
#include <string.h>

const char *
base_format_number(char buffer[static G_ASCII_DTOSTR_BUF_SIZE], double value)
{
  /* Fifteen digits show any shorter decimal as it is, since %g drops trailing zeros. */
  static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};

  for (gsize i = 0; i < G_N_ELEMENTS(formats); i++)
    if (g_ascii_strtod(g_ascii_formatd(buffer, G_ASCII_DTOSTR_BUF_SIZE, formats[i], value), NULL) ==
        value)
      break;

  char *exponent = strchr(buffer, 'e');
  if (exponent != NULL)
    g_snprintf(exponent, G_ASCII_DTOSTR_BUF_SIZE - (exponent - buffer), "e%d",
               (int) g_ascii_strtoll(exponent + 1, NULL, 10));
  return buffer;
}

int
base_compare_doubles(gconstpointer a, gconstpointer b)
{
  const double x = *(const double *) a, y = *(const double *) b;
  return (x > y) - (x < y);
}

double
base_spread(guint64 index)
{
  const guint64 bits = (index + 1) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
  return ((double) (bits >> 12) + 0.5) * 0x1p-52;
}

double
base_round_up(double value)
{
  const double exponent = floor(log10(value)), power = pow(10, fabs(exponent));
  const double halves = ceil((exponent < 0 ? value * power : value / power) * 2 * (1 - 1e-12));

  return exponent < 0 ? halves / 2 / power : halves / 2 * power;
}
