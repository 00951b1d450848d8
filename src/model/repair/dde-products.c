#include "model/repair/dde-products.h"

#include "model/repair/dde-split.h"
#include "model/text/dde-names.h"

#include <string.h>

/* What is known about one word, and what is to be written round it. */
typedef struct {
  /* For an opening bracket. */
  guint head;        /* the name before it, past any indices and primes; or 0 */
  guint outer;       /* for any word, the bracket that it stands in; or 0 */
  guint commas;      /* at its own depth, like the sum */
  gboolean has_sum;  /* + or − between two terms */
  gboolean has_time; /* so that it could be a time to read a variable at */
  gboolean has_wave; /* a sine without brackets, whose t is no such time */
  gboolean has_index;
  gboolean belongs; /* to its head, as its arguments or indices */

  gboolean opens;     /* a bracket goes before it, in place of the blanks and of any sign */
  gboolean groups;    /* a bracket goes before it */
  gboolean times;     /* a “*” goes before it */
  gboolean dropped;   /* with the blanks before it */
  const char *suffix; /* or NULL */
} Note;

typedef struct {
  DdeSurvey *survey;
  Note *notes;
  DdeMended mended;
} Mender;

static DdeWord *
at(const Mender *self, guint index)
{
  return dde_survey_word(self->survey, index);
}

static gboolean
is_open(const Mender *self, guint index)
{
  return at(self, index)->partner > index;
}

static gboolean
is_tight(const Mender *self, guint index)
{
  return at(self, index - 1)->token.span.end == at(self, index)->token.span.start;
}

static gboolean
is_named(const DdeWord *word, const char *name)
{
  return g_strcmp0(word->token.name, name) == 0;
}

static gboolean
starts_factor(const Mender *self, guint index)
{
  return at(self, index)->role != DDE_ROLE_MARK || is_open(self, index);
}

static gboolean
ends_factor(const Mender *self, guint index)
{
  const DdeWord *word = at(self, index);

  if (word->role != DDE_ROLE_MARK)
    return word->role != DDE_ROLE_FUNCTION;
  return word->token.kind == '\'' || word->token.kind == DDE_TOKEN_SUPERSCRIPT ||
         (word->partner > 0 && word->partner < index);
}

/* Whether the bracket at @open holds the arguments or the indices of its head. */
static gboolean
belongs(const Mender *self, guint open)
{
  const Note *note = &self->notes[open];
  DdeWord *head = at(self, note->head);
  DdeName *entry =
      head->token.name ? g_hash_table_lookup(self->survey->names, head->token.name) : NULL;
  const gboolean lone = at(self, open)->partner == open + 2;
  const gboolean numbered = lone && at(self, open + 1)->role == DDE_ROLE_NUMBER;

  if (note->head == 0 || head->role == DDE_ROLE_FUNCTION || head->role == DDE_ROLE_KEPT)
    return note->head > 0;
  if (at(self, open)->token.kind != '(')
    return at(self, open)->token.kind == '[' &&
           ((entry && entry->array && note->head + 1 == open) || numbered || note->has_index);
  if (head->role == DDE_ROLE_VARIABLE || head->role == DDE_ROLE_QUANTITY) {
    if (entry && note->has_time && !(lone && is_named(at(self, open + 1), "t")))
      entry->delayed = TRUE;
    return note->has_time || numbered;
  }
  if (head->role != DDE_ROLE_UNKNOWN || head->token.name == NULL)
    return FALSE;

  /* f(x), I(t - 1) and sigmoid(x - 1) are functions that are still to be defined. */
  const char *name = head->token.name;
  const gboolean rate = note->outer > 0 || g_ascii_strcasecmp(name, "omega") == 0 ||
                        g_ascii_strcasecmp(name, "w") == 0;
  const gboolean word = strspn(name, G_CSET_a_2_z) > 2 && !dde_split_is_letter(self->survey, head);

  return !note->has_sum || word || (note->has_time && !rate);
}

static guint
find_head(const Mender *self, guint open)
{
  guint head = open - 1;

  if (at(self, head)->token.kind == ']' && at(self, head)->partner > 0)
    return self->notes[at(self, head)->partner].belongs ? self->notes[at(self, head)->partner].head
                                                        : 0;
  while (at(self, head)->token.kind == '\'')
    head--;
  if (at(self, head)->token.kind == ']' && at(self, head)->partner > 0)
    return self->notes[at(self, head)->partner].head;
  /* The dt of dx/dt and the τ of x_τ take no arguments. */
  if (at(self, head)->glued && at(self, head)->role != DDE_ROLE_VARIABLE)
    return 0;
  return at(self, head)->token.kind == DDE_TOKEN_NAME && at(self, head)->role != DDE_ROLE_MARK
             ? head
             : 0;
}

static void
close_bracket(Mender *self, guint open)
{
  Note *note = &self->notes[open];
  DdeWord *head = at(self, note->head);

  note->belongs = belongs(self, open);
  if (note->belongs && head->role == DDE_ROLE_UNKNOWN)
    head->role = DDE_ROLE_KEPT;
  /* x(1 - x(t - 1)) and x(1 + cos(t)) are products, but x(log(t)) is a past value. */
  if (!note->belongs ||
      (head->role == DDE_ROLE_FUNCTION && !is_named(head, "sin") && !is_named(head, "cos")))
    self->notes[note->outer].has_time |= note->has_time;
}

static void
study_brackets(Mender *self)
{
  guint inner = 0;

  for (guint i = 1; i < self->survey->words->len; i++) {
    const DdeWord *word = at(self, i);
    const int kind = word->token.kind;
    Note *within = &self->notes[inner];

    self->notes[i].outer = inner;
    within->commas += kind == ',';
    within->has_sum |= (kind == '+' || kind == '-') && ends_factor(self, i - 1);
    within->has_index |= word->role == DDE_ROLE_BOUND;
    within->has_wave |= (is_named(word, "sin") || is_named(word, "cos")) && !is_open(self, i + 1);
    within->has_time |=
        !within->has_wave && (word->role == DDE_ROLE_TIME || word->role == DDE_ROLE_BOUND);
    if (is_open(self, i)) {
      self->notes[i].head = find_head(self, i);
      inner = i;
    } else if (word->partner > 0) {
      close_bracket(self, inner);
      inner = self->notes[inner].outer;
    }
  }
}

/* The word after a power at @index, or @index where there is none. */
static guint
skip_power(const Mender *self, guint index)
{
  if (at(self, index)->token.kind != '^')
    return index + (at(self, index)->token.kind == DDE_TOKEN_SUPERSCRIPT);

  const guint base = index + 1 + (at(self, index + 1)->token.kind == '-');

  return starts_factor(self, base) ? MAX(base, at(self, base)->partner) + 1 : index;
}

static guint
skip_factor(const Mender *self, guint index)
{
  guint end = MAX(index, at(self, index)->partner) + 1;

  while (at(self, end)->token.kind == '\'' || at(self, end)->glued ||
         (is_open(self, end) && self->notes[end].belongs))
    end = MAX(end, at(self, end)->partner) + 1;
  return skip_power(self, end);
}

static gboolean
starts_plain_factor(const Mender *self, guint index)
{
  return starts_factor(self, index) && at(self, index)->role != DDE_ROLE_FUNCTION &&
         at(self, index)->role != DDE_ROLE_EXP;
}

/* The end of the factors from @index on that are written without a blank, as in 2πτ. */
static guint
skip_run(const Mender *self, guint index)
{
  do
    index = skip_factor(self, index);
  while (starts_plain_factor(self, index) && !is_open(self, index) && is_tight(self, index));
  return index;
}

/* The end of an argument without brackets: it goes on until it holds something that varies. */
static guint
skip_argument(const Mender *self, guint index)
{
  for (gboolean varies = FALSE;;) {
    const guint end = skip_run(self, index);
    const int next = at(self, end)->token.kind;

    for (guint i = index; i < end && !varies; i++)
      varies = is_open(self, i) ||
               (at(self, i)->role >= DDE_ROLE_QUANTITY && at(self, i)->role <= DDE_ROLE_BOUND);
    index = end + ((next == '*' && !varies) || (next == '/' && is_tight(self, end) &&
                                                at(self, end - 1)->role == DDE_ROLE_TIME));
    if (!starts_plain_factor(self, index) || (varies && index == end))
      return end;
  }
}

/* Inner brackets are met later, and close first. */
static void
add_suffix(Mender *self, guint index, const char *text)
{
  g_autofree char *both = g_strconcat(text, self->notes[index].suffix, NULL);

  self->notes[index].suffix = g_string_chunk_insert(self->survey->strings, both);
}

/* Makes the words from @first the argument of the function at @name. Gives whether there is one. */
static gboolean
enclose(Mender *self, guint name, guint first, guint (*skip)(const Mender *, guint),
        const char *power)
{
  const guint start = first + (at(self, first)->token.kind == '-');
  guint last = at(self, first)->partner;

  if (is_open(self, first)) {
    self->notes[first].belongs = TRUE;
    if (at(self, first)->token.kind != '(') {
      at(self, first)->replacement = "(";
      at(self, last)->replacement = ")";
    }
    add_suffix(self, last, power);
  } else if (starts_plain_factor(self, start)) {
    last = skip(self, start) - 1;
    self->notes[first].opens = TRUE;
    add_suffix(self, last, power);
    add_suffix(self, last, ")");
  } else {
    return FALSE;
  }
  for (guint i = name + 1; i < first; i++)
    self->notes[i].dropped = TRUE;
  self->mended.others++;
  return TRUE;
}

/* sin x, sin[x] and sin²(x). sin⁻¹ is not a power, and is left to the message. */
static void
mend_function(Mender *self, guint index)
{
  const guint first = skip_power(self, index + 1);

  self->notes[MIN(first, self->survey->words->len - 1)].belongs |= is_open(self, first);
  if (at(self, index + 1)->token.kind != '(' && at(self, index + 1)->token.value >= 0 &&
      (first == index + 1 || at(self, index + 2)->token.kind != '-') &&
      dde_function_find(at(self, index)->token.name) != NULL)
    enclose(self, index, first, skip_argument, dde_survey_quote(self->survey, index + 1, first));
}

/* 1/2π and x/RC divide by the whole product, but 1/2x² is half of x². */
static void
mend_divisor(Mender *self, guint bar)
{
  if (at(self, bar)->glued || !starts_plain_factor(self, bar + 1) || is_open(self, bar + 1))
    return;

  const guint second = skip_factor(self, bar + 1), end = skip_run(self, bar + 1);
  const gboolean fraction =
      at(self, bar - 1)->role == DDE_ROLE_NUMBER && at(self, bar + 1)->role == DDE_ROLE_NUMBER;

  if (end > second && !(fraction && !is_named(at(self, second), "pi"))) {
    self->notes[bar + 1].groups = TRUE;
    add_suffix(self, end - 1, ")");
  }
}

/* 0,5 is a number unless the comma is needed between arguments. 1,000 could be either number. */
static void
mend_comma(Mender *self, guint comma)
{
  const DdeWord *whole = at(self, comma - 1), *part = at(self, comma + 1);
  Note *outer = &self->notes[self->notes[comma].outer];
  const DdeWord *head = at(self, outer->head);

  if (whole->role != DDE_ROLE_NUMBER || part->role != DDE_ROLE_NUMBER || !is_tight(self, comma) ||
      !is_tight(self, comma + 1) ||
      (whole->token.value != 0 && part->token.span.end - part->token.span.start == 3))
    return;
  if (outer->belongs && head->role != DDE_ROLE_VARIABLE) {
    const DdeFunction *function = dde_function_find(head->token.name);

    if (function == NULL || outer->commas < dde_op_arity(function->op))
      return;
  }
  if (outer->belongs && at(self, self->notes[comma].outer)->token.kind == '[')
    return;
  at(self, comma)->replacement = ".";
  at(self, comma)->glued = at(self, comma + 1)->glued = TRUE;
  self->mended.others++;
}

static gboolean
lacks_sign(const Mender *self, guint index)
{
  const DdeWord *word = at(self, index);
  const Note *note = &self->notes[index];

  /* A number after a factor may as well be an exponent that has come down. */
  if (!starts_factor(self, index) || !ends_factor(self, index - 1) || word->glued ||
      word->role == DDE_ROLE_NUMBER || note->opens || note->dropped || note->belongs)
    return FALSE;
  /* 16π is read as it stands. */
  return !(is_named(word, "pi") && at(self, index - 1)->role == DDE_ROLE_NUMBER &&
           !starts_factor(self, index + 1) && at(self, index - 2)->token.kind != '/' &&
           at(self, index - 2)->token.kind != '^');
}

static void
write_word(const Mender *self, guint index, DdeRewrite *rewrite)
{
  const DdeWord *word = at(self, index);
  const Note *note = &self->notes[index];
  DdeSpan gap = {at(self, index - 1)->token.span.end, word->token.span.start};

  if (memchr(self->survey->text + gap.start, '\n', gap.end - gap.start) != NULL)
    gap.start = gap.end;
  if (note->times || note->opens)
    dde_rewrite_replace(rewrite, gap, note->times ? "*" : "(");
  if (note->groups)
    dde_rewrite_insert(rewrite, gap.end, "(");
  if (note->dropped || word->replacement)
    dde_rewrite_replace(rewrite, word->token.span, note->dropped ? "" : word->replacement);
  if (note->suffix)
    dde_rewrite_insert(rewrite, word->token.span.end, note->suffix);
}

DdeMended
dde_products_mend(DdeSurvey *survey, DdeRewrite *rewrite)
{
  const guint count = survey->words->len;
  g_autofree Note *notes = g_new0(Note, count);
  Mender self = {survey, notes, {0}};

  study_brackets(&self);
  for (guint i = 1; i + 1 < count; i++)
    if (at(&self, i)->token.kind == ',')
      mend_comma(&self, i);
  for (guint i = 1; i + 1 < count; i++) {
    DdeWord *word = at(&self, i);

    if (word->role == DDE_ROLE_FUNCTION)
      mend_function(&self, i);
    else if (word->role == DDE_ROLE_EXP && enclose(&self, i, i + 2, skip_run, ""))
      word->replacement = "exp";
    else if (word->token.kind == '/')
      mend_divisor(&self, i);
    notes[i].times = lacks_sign(&self, i);
    self.mended.products += notes[i].times;
    self.mended.others += word->glued && word->replacement && word->token.kind == DDE_TOKEN_NAME;
    write_word(&self, i, rewrite);
  }
  return self.mended;
}
