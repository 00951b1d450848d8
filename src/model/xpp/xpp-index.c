#include "model/xpp/xpp-index.h"

#include <math.h>
#include <string.h>

guint
xpp_index_length(const char *text)
{
  const guint inside = strcspn(text + 1, "[]{};,=#%\n");
  return text[1 + inside] == ']' ? inside + 2 : 0;
}

static gboolean
take(const char **p, const char *text)
{
  *p += strspn(*p, " ");
  if (!g_str_has_prefix(*p, text))
    return FALSE;
  *p += strlen(text);
  return TRUE;
}

static double
take_sign(const char **p)
{
  if (take(p, "-"))
    return -1;
  take(p, "+");
  return 1;
}

/* Multiplies @product by the digits that come next. */
static gboolean
take_digits(const char **p, double *product)
{
  char *end = NULL;

  *p += strspn(*p, " ");
  if (!g_ascii_isdigit(**p))
    return FALSE;
  *product *= g_ascii_strtoull(*p, &end, 10);
  *p = end;
  return TRUE;
}

static gboolean
narrow(double value, int *whole)
{
  if (!(fabs(value) <= G_MAXINT))
    return FALSE;
  *whole = value;
  return TRUE;
}

static gboolean
take_bound(const char **p, int *bound)
{
  double value = take_sign(p);
  return take_digits(p, &value) && narrow(value, bound);
}

static gboolean
parse_multiples(const char *p, XppIndex *index)
{
  double factor = 0;
  double offset = 0;

  do {
    double product = take_sign(&p);
    gboolean has_j = FALSE;
    do {
      if (!has_j && (take(&p, "j") || take(&p, "J")))
        has_j = TRUE;
      else if (!take_digits(&p, &product))
        return FALSE;
    } while (take(&p, "*"));
    *(has_j ? &factor : &offset) += product;
  } while (*p == '+' || *p == '-');
  return *p == ']' && narrow(factor, &index->factor) && narrow(offset, &index->offset);
}

static gboolean
is_known_to_xppaut(const char *p)
{
  if (*p == 'j') {
    p += 1 + strspn(p + 1, " ");
    p += *p == '+' || *p == '-' || *p == '*';
  }
  return p[strspn(p, " 0123456789")] == ']';
}

gboolean
xpp_index_parse(const char *text, XppIndex *index)
{
  const char *p = text + 1;

  *index = (XppIndex){.length = xpp_index_length(text), .factor = 1};
  if (index->length == 0)
    return FALSE;
  index->is_range = take_bound(&p, &index->first) && take(&p, "..");
  /* Published files have [1...9] too. */
  if (index->is_range) {
    p += strspn(p, ".");
    return take_bound(&p, &index->last) && take(&p, "]");
  }
  index->misread = !is_known_to_xppaut(text + 1);
  return parse_multiples(text + 1, index);
}
