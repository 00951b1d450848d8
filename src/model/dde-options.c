#include "model/dde-options.h"

#include "base/base-text.h"
#include "model/dde-model-private.h"
#include "model/dde-start.h"
#include "model/text/dde-names.h"

#include <glib/gi18n.h>
#include <string.h>

typedef enum {
  TEXT, /* anything: its reader takes what fits */
  WORD, /* one of the row's words */
  VIEW, /* one of DdeOptionWords, as is the next */
  CURVE,
  INDEX, /* digits */
  /* What fits these depends on the model. */
  NUMBER,   /* an expression */
  VARIABLE, /* a name */
  COLUMN,   /* that of a variable or an output */
  MEASURE,  /* one of DdeOptionWords in any case, then a colon and a column */
  AXES,     /* what DdeOptionWords reads */
  PARAM,    /* a name up to an equals sign, or the row's word */
  START,    /* what dde-start.h reads */
} Type;

typedef struct {
  const char *key;
  Type type;
  gboolean list; /* of that type, with commas between */
  const char *words[8];
} Option;

static const Option options[] = {
    {DDE_OPTION_VIEW_PAGE, .type = WORD,
     .words = {"trajectory", "accuracy", "sweep", "stability", "step"}},
    {DDE_OPTION_VIEW_KIND, .type = VIEW},
    {DDE_OPTION_VIEW_VARIABLES, .type = COLUMN, .list = TRUE},
    {DDE_OPTION_VIEW_PHASE, .type = AXES},
    {DDE_OPTION_VIEW_MEAN, .type = WORD, .words = {"yes", "no"}},
    {DDE_OPTION_VIEW_HIDDEN, .type = CURVE, .list = TRUE},
    {DDE_OPTION_VIEW_RANGES, .type = TEXT},
    {DDE_OPTION_VIEW_TRANSIENT, .type = NUMBER},
    {DDE_OPTION_VIEW_SECTION, .type = WORD, .words = {"slow", "fast"}},
    {DDE_OPTION_PIN_1, .type = TEXT},
    {DDE_OPTION_PIN_2, .type = TEXT},
    {DDE_OPTION_PIN_3, .type = TEXT},
    {DDE_OPTION_PIN_4, .type = TEXT},
    {DDE_OPTION_RUN_START, .type = START},
    {DDE_OPTION_RUN_RESPONSE, .type = COLUMN},
    {DDE_OPTION_METHOD_SAM, .type = WORD, .words = {"sam", "sam-forward"}},
    {DDE_OPTION_METHOD_OSCILLATORY, .type = WORD, .words = {"auto", "direct"}},
    {DDE_OPTION_LOCK_PERIODS, .type = WORD, .words = {"yes", "no"}},
    {DDE_OPTION_STEP_N, .type = INDEX},
    {DDE_OPTION_STEP_VARIABLE, .type = VARIABLE},
    {DDE_OPTION_ACCURACY_METHOD, .type = WORD, .words = {"sam", "sam-forward", "sam4"}},
    {DDE_OPTION_ACCURACY_AGAINST, .type = WORD, .words = {"averaged", "direct"}},
    {DDE_OPTION_ACCURACY_VARIABLE, .type = VARIABLE},
    {DDE_OPTION_ACCURACY_OMEGA, .type = NUMBER, .list = TRUE},
    {DDE_OPTION_ACCURACY_STEPS, .type = NUMBER, .list = TRUE},
    {DDE_OPTION_ACCURACY_MICRO_PER_STEP, .type = NUMBER},
    {DDE_OPTION_ACCURACY_MICRO, .type = NUMBER},
    {DDE_OPTION_ACCURACY_VIEW, .type = WORD, .words = {"steps", "cost"}},
    {DDE_OPTION_ACCURACY_TABLE, .type = INDEX},
    {DDE_OPTION_ACCURACY_HIDDEN, .type = TEXT},
    {DDE_OPTION_ACCURACY_RANGES, .type = TEXT},
    {DDE_OPTION_SWEEP_X, .type = PARAM},
    {DDE_OPTION_SWEEP_Y, .type = PARAM},
    {DDE_OPTION_SWEEP_MEASURE, .type = MEASURE},
    {DDE_OPTION_SWEEP_PER, .type = PARAM, .words = {"1"}},
    {DDE_OPTION_SWEEP_SET, .type = PARAM, .list = TRUE},
    {DDE_OPTION_SWEEP_UNTIL, .type = NUMBER},
    {DDE_OPTION_SWEEP_TRANSIENT, .type = NUMBER},
    {DDE_OPTION_SWEEP_TOL, .type = NUMBER},
    {DDE_OPTION_SWEEP_FAMILY, .type = PARAM},
    {DDE_OPTION_SWEEP_CARRY, .type = WORD, .words = {"up", "down", "both"}},
    {DDE_OPTION_SWEEP_THEORY, .type = WORD, .words = {"yes", "no"}},
    {DDE_OPTION_SWEEP_HIDDEN, .type = TEXT},
    {DDE_OPTION_SWEEP_RANGES, .type = TEXT},
    {DDE_OPTION_STABILITY_VIEW, .type = WORD, .words = {"states", "branches", "potential"}},
    {DDE_OPTION_STABILITY_X, .type = PARAM},
    {DDE_OPTION_STABILITY_VARIABLE, .type = VARIABLE},
    {DDE_OPTION_STABILITY_HIDDEN, .type = TEXT},
    {DDE_OPTION_STABILITY_RANGES, .type = TEXT},

    {DDE_OPTION_FIGURE_SIZE, .type = TEXT},
    {DDE_OPTION_FIGURE_TYPE_SIZE, .type = NUMBER},
    {DDE_OPTION_FIGURE_DPI, .type = NUMBER},
    {DDE_OPTION_FIGURE_TITLES, .type = TEXT},
    {DDE_OPTION_FIGURE_LIMITS, .type = TEXT},
    {DDE_OPTION_FIGURE_GRID, .type = WORD, .words = {"yes", "no"}},
    {DDE_OPTION_FIGURE_LEGEND, .type = WORD, .words = {"yes", "no"}},
    {DDE_OPTION_FIGURE_PEAKS, .type = WORD, .words = {"yes", "no"}},
    {DDE_OPTION_FIGURE_NOTES, .type = WORD, .words = {"yes", "no"}},
    {DDE_OPTION_FIGURE_ENGLISH, .type = WORD, .words = {"yes", "no"}},
};

/* The one of @words for which @written is likeliest a slip, or NULL. */
static const char *
find_near(const char *written, const char *const *words)
{
  const char *nearest = NULL;

  /* There are few to choose from, so a longer word may be one more edit off than a name. */
  for (guint least = G_MAXUINT; *words; words++) {
    const guint edits = dde_name_distance(written, *words, strlen(written) > 3);

    nearest = edits < least ? *words : nearest;
    least = MIN(least, edits);
  }
  return nearest;
}

static char *
suggest(const char *near, const char *otherwise)
{
  return near ? g_strdup_printf(_("Did you mean “%s”?"), near) : g_strdup(otherwise);
}

/* These give a sentence of advice, or NULL for a value that fits. */

static char *
check_word(const char *text, const char *const *words)
{
  g_autofree char *list = base_join_words(words, FALSE);
  /* Translators: the values of an option, as in "time, phase or error". */
  g_autofree char *all = g_strdup_printf(_("It takes %s."), list);

  return g_strv_contains(words, text) ? NULL : suggest(find_near(text, words), all);
}

static char *
check_item(const DdeSetup *setup, const Option *option, const DdeOptionWords *words,
           const char *text)
{
  g_autofree char *head = g_strndup(text, strcspn(text, option->type == PARAM ? "=" : ":"));
  g_autofree char *lower = g_strstrip(g_ascii_strdown(head, -1));
  g_autoptr(GError) error = NULL;
  double value;

  switch (option->type) {
  case TEXT:
    break;
  case WORD:
    return check_word(text, option->words);
  case VIEW:
    return check_word(text, words->views);
  case CURVE:
    return check_word(text, words->curves);
  case INDEX:
    return g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT64, NULL, NULL)
               ? NULL
               : g_strdup(_("It takes a whole number."));
  case NUMBER:
    dde_setup_read_number(setup, text, FALSE, &value, &error);
    break;
  case VARIABLE:
    dde_model_need_variable(setup->model, text, &error);
    break;
  case COLUMN:
    dde_model_need_column(setup->model, text, &error);
    break;
  case MEASURE:
    if (!g_strv_contains(words->measures, lower) || strchr(text, ':') == NULL)
      return check_word(lower, words->measures);
    dde_model_need_column(setup->model, strchr(text, ':') + 1, &error);
    break;
  case AXES:
    words->read_axes(setup->model, text, &error);
    break;
  case START:
    return dde_setup_get_start(setup, NULL, NULL)
               ? NULL
               : g_strdup(_("It takes the name, the history and the start of each variable."));
  case PARAM:
    dde_model_need_param(setup->model, head, g_strv_contains(option->words, text) ? NULL : &error);
  }
  return error ? g_strdup(error->message) : NULL;
}

static void
check_value(const DdeSetup *setup, const Option *option, const DdeOptionWords *words,
            const DdeStatement *line, DdeReport *report)
{
  const char *value = dde_setup_option(setup, option->key);
  const gboolean written = line && g_str_equal(line->text, value);
  g_auto(GStrv) items =
      option->list ? base_split_list(value) : g_strdupv((char *[]){(char *) value, NULL});

  /* A choice made in the window may outlive its variable, and is no slip of the user's. */
  for (char **item = items; *item && (written || option->type < NUMBER); item++) {
    g_autofree char *advice =
        **item || !option->list ? check_item(setup, option, words, *item) : NULL;
    g_autofree char *shown =
        dde_report_quote(&(DdeReport){.text = *item}, (DdeSpan){0, strlen(*item)});

    if (advice) {
      /* Translators: a value, the key of an option, and a sentence of advice. */
      dde_report_warn(report, written ? line->formula.span : DDE_NO_SPAN,
                      _("“%s” does not fit the option “%s”. %s"), shown, option->key, advice);
      return;
    }
  }
}

GPtrArray *
dde_setup_list_warnings(const DdeSetup *setup, const DdeOptionWords *words)
{
  const DdeModel *model = setup->model;
  g_autofree const char **keys = dde_setup_option_keys(setup);
  DdeReport report = {.text = model->text,
                      .warnings =
                          g_ptr_array_new_with_free_func((GDestroyNotify) dde_diagnostic_free)};
  const char *known[G_N_ELEMENTS(options) + 1] = {NULL};

  for (guint i = 0; i < model->n_warnings; i++) {
    DdeDiagnostic *copy = g_memdup2(model->warnings[i], sizeof *copy);

    copy->message = g_strdup(copy->message);
    g_ptr_array_add(report.warnings, copy);
  }
  for (const char **key = keys; *key && report.warnings->len < DDE_MAX_WARNINGS; key++) {
    const DdeStatement *line = g_hash_table_lookup(dde_model_data(model)->syntax->options, *key);
    gsize i = 0;

    for (; i < G_N_ELEMENTS(options) && !g_str_equal(*key, options[i].key); i++)
      known[i] = options[i].key;
    if (i < G_N_ELEMENTS(options)) {
      check_value(setup, &options[i], words, line, &report);
      continue;
    }

    g_autofree char *advice = suggest(find_near(*key, known), _("It is kept, but has no effect."));
    /* Translators: a key, and a sentence of advice. */
    dde_report_warn(&report, line ? line->name_span : DDE_NO_SPAN,
                    _("There is no option “%.64s”. %s"), *key, advice);
  }
  return report.warnings;
}
