/* Sums, and shifts through the order in which XPPAUT stores its names.
 *
 * A sum is read once for each of its terms. If they all come out as the same text, with the index
 * as a name, it stays a sum. If not, it is written out. */
#include "model/xpp/xpp-formula-private.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAX_WHOLE 1e9
/* About that of "if(floor(…) == 10, u10, 0) + ". */
#define CHOICE_LENGTH 30

/* Gives the constant @terms as the whole number that XPPAUT would cut them to. FALSE if they vary.
 */
static gboolean
find_whole(XppFile *file, const GArray *terms, int *whole, gboolean *exact)
{
  const DdeTerm *root = xpp_formula_root(terms);

  if (!xpp_formula_range(file, root, XPP_SLIDERS_AS_SET).constant)
    return FALSE;

  const double value = xpp_formula_range(file, root, XPP_SLIDERS_FROZEN).low;
  *whole = CLAMP(value, -MAX_WHOLE, MAX_WHOLE);
  *exact = *whole == value;
  return TRUE;
}

/* Whether @terms are more than a number, and fit for a subscript or a bound. */
static gboolean
has_index(const XppFile *file, const GArray *terms)
{
  gboolean found = FALSE;

  for (guint i = 0; i < terms->len; i++) {
    const DdeTerm *term = &g_array_index(terms, DdeTerm, i);
    if (term->kind == DDE_TERM_CALL && g_hash_table_lookup(file->taken, term->name) != NULL)
      return FALSE;
    found |= term->kind == DDE_TERM_NAME && term->name == NULL && term->value != G_PI;
  }
  return found;
}

/* Pushes the constant @terms with numbers for all names but the indices. */
static void
push_in_indices(XppParser *parser, const GArray *terms)
{
  XppFile *file = parser->file;

  for (guint i = 0; i < terms->len; i++) {
    DdeTerm term = g_array_index(terms, DdeTerm, i);

    if (term.kind == DDE_TERM_NAME && term.name != NULL) {
      xpp_parser_push_number(parser, xpp_formula_range(file, &term, XPP_SLIDERS_AS_SET).low);
      continue;
    }
    /* A frozen divisor can no longer turn negative. */
    if (term.kind == DDE_TERM_CALL && term.name == file->mod &&
        xpp_formula_range(file, xpp_formula_root(parser->terms), XPP_SLIDERS_AS_SET).low > 0)
      term.name = term.written = "mod";
    dde_terms_push(parser->terms, term);
  }
}

static gboolean
parse_bound(XppParser *parser, DdeSpan word, int *bound)
{
  if (!xpp_parser_parse_sum(parser))
    return FALSE;

  g_autoptr(GArray) terms = xpp_parser_pop(parser);
  gboolean exact = FALSE;

  if (!find_whole(parser->file, terms, bound, &exact))
    return xpp_refuse(parser->file->report, word, _("a sum whose bounds are not constant"));
  if (exact && has_index(parser->file, terms))
    push_in_indices(parser, terms);
  else
    xpp_parser_push_number(parser, *bound);
  return TRUE;
}

static const char *
name_index(XppFile *file, guint depth)
{
  while (file->sum_indices->len < depth) {
    const char *wanted = !g_hash_table_contains(file->taken, "i")   ? "i"
                         : !g_hash_table_contains(file->taken, "k") ? "k"
                                                                    : "ii";
    g_ptr_array_add(file->sum_indices, (char *) xpp_file_new_name(file, wanted));
  }
  return file->sum_indices->pdata[depth - 1];
}

/* Whether the last two formulas would be written alike. */
static gboolean
last_two_agree(const GArray *terms)
{
  const DdeTerm *b = xpp_formula_root(terms);
  const DdeTerm *a = b - b->size;

  if (a->size != b->size)
    return FALSE;
  for (guint left = b->size; left > 0; left--, a--, b--)
    if (a->kind != b->kind || a->n_args != b->n_args || g_strcmp0(a->written, b->written) != 0 ||
        (a->kind == DDE_TERM_NUMBER && a->value != b->value))
      return FALSE;
  return TRUE;
}

static gboolean
parse_addend(XppParser *parser, guint start, int value)
{
  parser->at = start;
  parser->sum.value = value;
  parser->sum.spoiled = FALSE;
  return xpp_parser_parse_bracket(parser) &&
         xpp_file_spend(parser->file, (DdeSpan){start, parser->at}, parser->at - start);
}

/* Leaves the addend that stands for all. If there is none, leaves nothing, and clears @alike. */
static gboolean
parse_alike(XppParser *parser, DdeSpan word, int first, int last, gboolean *alike)
{
  const guint start = parser->at;
  const guint before = parser->terms->len;

  if (!parse_addend(parser, start, first))
    return FALSE;
  /* Each addend comes with its addition. */
  if (parser->sum.addends * (xpp_formula_root(parser->terms)->size + 1) > DDE_MAX_EXPANSION)
    return xpp_file_refuse_size(parser->file, word);
  *alike = first <= last;
  for (int i = first + 1; *alike && i <= last; i++) {
    if (!parse_addend(parser, start, i))
      return FALSE;
    *alike = last_two_agree(parser->terms);
    g_array_set_size(parser->terms, parser->terms->len - xpp_formula_root(parser->terms)->size);
  }
  if (!*alike)
    g_array_set_size(parser->terms, before);
  return TRUE;
}

static gboolean
parse_each(XppParser *parser, guint start, int first, int last)
{
  parser->sum.name = NULL;
  for (int i = first; i <= last; i++)
    if (!parse_addend(parser, start, i) ||
        (i > first && !xpp_parser_push(parser, DDE_TERM_ADD, 2, NULL)))
      return FALSE;
  return first <= last || xpp_parser_push_number(parser, 0);
}

gboolean
xpp_parser_parse_series(XppParser *parser, DdeSpan word)
{
  int first = 0;
  int last = 0;

  if (!xpp_parser_expect(parser, "(") || !parse_bound(parser, word, &first) ||
      !xpp_parser_expect(parser, ",") || !parse_bound(parser, word, &last) ||
      !xpp_parser_expect(parser, ")") || !xpp_parser_expect(parser, "of"))
    return FALSE;

  g_autoptr(GArray) to = xpp_parser_pop(parser);
  g_autoptr(GArray) from = xpp_parser_pop(parser);
  const XppSum outer = parser->sum;
  const char *index = name_index(parser->file, outer.depth + 1);
  const guint start = parser->at;
  gboolean alike = FALSE;

  const double repeats =
      outer.depth > 0 ? outer.addends : MAX(1, parser->scope->statement->elements);
  parser->sum = (XppSum){
      .depth = outer.depth + 1, .addends = repeats * fmax(0, 1.0 + last - first), .name = index};

  const gboolean parsed =
      parse_alike(parser, word, first, last, &alike) &&
      (alike ? xpp_parser_push_symbol(parser, index, NAN) && xpp_parser_push_terms(parser, from) &&
                   xpp_parser_push_terms(parser, to) &&
                   xpp_parser_push(parser, DDE_TERM_CALL, 4, "sum")
             : parse_each(parser, start, first, last));
  parser->sum = outer;
  parser->sum.spoiled = TRUE;
  return parsed;
}

typedef struct {
  DdeSpan word;
  const GPtrArray *slots;
  const XppStatement *base;
  const GArray *offset;
  const GArray *time; /* NULL for the present */
} Shift;

static gboolean
push_slot(XppParser *parser, const Shift *shift, XppStatement *target, const char *written)
{
  if (shift->time != NULL)
    return xpp_parser_push_past(parser, shift->word, target, written, shift->time);
  return xpp_parser_push_definition(parser, shift->word, target, written);
}

/* The length of @spelling without the number at its end. */
static gsize
stem_length(const char *spelling)
{
  gsize length = strlen(spelling);

  while (g_ascii_isdigit(spelling[length - 1]))
    length--;
  return length;
}

/* @target with a subscript that follows the shift. */
static const char *
write_element(XppParser *parser, const Shift *shift, const XppStatement *target, int offset)
{
  const char *digits = target->spelling + stem_length(target->spelling);
  const double number =
      target->elements > 0 ? target->j : fmin(g_ascii_strtod(digits, NULL), MAX_WHOLE);

  push_in_indices(parser, shift->offset);
  xpp_parser_push_offset(parser, number - offset);

  g_autofree char *subscript = xpp_formula_finish(xpp_parser_pop(parser));
  return xpp_file_subscript(parser->file, target->spelling, subscript, number);
}

static gboolean
push_shifted(XppParser *parser, const Shift *shift, int offset, gboolean exact)
{
  const gint64 slot = (gint64) shift->base->slot + offset;

  if (slot < 0 || slot >= shift->slots->len) {
    xpp_file_warn(parser->file, shift->word,
                  _("This shift reaches outside the model, and gives 0 there."));
    return xpp_parser_push_number(parser, 0);
  }

  XppStatement *target = shift->slots->pdata[slot];
  return push_slot(parser, shift, target,
                   exact && has_index(parser->file, shift->offset)
                       ? write_element(parser, shift, target, offset)
                       : target->spelling);
}

/* Whether the offset, cut to a whole number, is @whole. */
static gboolean
push_choice(XppParser *parser, const Shift *shift, int whole)
{
  return xpp_parser_push_terms(parser, shift->offset) &&
         xpp_parser_push(parser, DDE_TERM_CALL, 1,
                         whole > 0   ? "floor"
                         : whole < 0 ? "ceil"
                                     : "abs") &&
         xpp_parser_push_number(parser, whole != 0 ? whole : 1) &&
         xpp_parser_push(parser, whole != 0 ? DDE_TERM_EQ : DDE_TERM_LT, 2, NULL);
}

static gboolean
is_sibling(const XppStatement *a, const XppStatement *b)
{
  const gsize length = stem_length(a->spelling);

  return a->kind == b->kind && (a->spelling[length] == '\0' ||
                                (stem_length(b->spelling) == length &&
                                 g_ascii_strncasecmp(a->spelling, b->spelling, length) == 0));
}

/* An offset that varies chooses among the names that are numbered like the base, or without a
 * number, among all of its kind. */
static gboolean
push_chosen(XppParser *parser, const Shift *shift)
{
  XppStatement *const *slots = (XppStatement *const *) shift->slots->pdata;
  const XppRange range =
      xpp_formula_range(parser->file, xpp_formula_root(shift->offset), XPP_SLIDERS_ANYWHERE);
  const int base = shift->base->slot;
  int first = 0;
  int last = (int) shift->slots->len - 1;

  if (!xpp_file_spend(parser->file, shift->word, shift->slots->len))
    return FALSE;
  while (first < base && (!is_sibling(shift->base, slots[first]) || first - base + 1 <= range.low))
    first++;
  while (last > base && (!is_sibling(shift->base, slots[last]) || last - base - 1 >= range.high))
    last--;
  if (range.low <= first - base - 1 || range.high >= last - base + 1)
    xpp_file_warn(
        parser->file, shift->word,
        _("This shift varies. SamScope follows it from “%s” to “%s”, and gives 0 beyond."),
        slots[first]->spelling, slots[last]->spelling);
  if (!xpp_file_spend(parser->file, shift->word, CHOICE_LENGTH * (last - first + 1.0)))
    return FALSE;
  for (int i = first; i <= last; i++)
    if (!push_choice(parser, shift, i - base) ||
        !push_slot(parser, shift, slots[i], slots[i]->spelling) ||
        !xpp_parser_push_number(parser, 0) || !xpp_parser_push(parser, DDE_TERM_CALL, 3, "if") ||
        (i > first && !xpp_parser_push(parser, DDE_TERM_ADD, 2, NULL)))
      return FALSE;
  return TRUE;
}

gboolean
xpp_parser_parse_shift(XppParser *parser, DdeSpan word, gboolean delayed)
{
  XppFile *file = parser->file;

  if (!xpp_parser_expect(parser, "("))
    return FALSE;

  const DdeSpan name = xpp_parser_take_word(parser);
  const DdeSpan head = {word.start, name.end};
  const XppStatement *base = xpp_parser_find(parser, name);

  if (base == NULL || base->kind == XPP_FUNCTION || !xpp_parser_take(parser, ","))
    return xpp_refuse(file->report, head,
                      _("a shift of anything but a variable, a quantity or a parameter"));
  if (!xpp_parser_parse_sum(parser))
    return FALSE;

  g_autoptr(GArray) offset = xpp_parser_pop(parser);
  g_autoptr(GArray) time =
      delayed && xpp_parser_expect(parser, ",") ? xpp_parser_parse_delay_time(parser, word) : NULL;
  const gboolean varies = base->kind == XPP_EQUATION || base->kind == XPP_FIXED;
  const Shift shift = {head, varies ? file->variables : file->constants, base, offset, time};
  int whole = 0;
  gboolean exact = FALSE;

  if ((delayed && time == NULL) || !xpp_parser_expect(parser, ")"))
    return FALSE;
  return find_whole(file, offset, &whole, &exact) ? push_shifted(parser, &shift, whole, exact)
                                                  : push_chosen(parser, &shift);
}
