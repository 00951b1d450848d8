#include "fuzz.h"

#include "model/dde-options.h"
#include "model/dde-setup.h"

#include <math.h>
#include <string.h>

static void
check_markup(char *markup)
{
  static const GMarkupParser ignore = {0};
  g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&ignore, 0, NULL, NULL);
  g_autoptr(GError) error = NULL;

  if (g_markup_parse_context_parse(context, markup, -1, &error))
    g_markup_parse_context_end_parse(context, &error);
  g_assert_no_error(error);
  g_free(markup);
}

static void
check_uses(const DdeModel *model, DdeId id, guint allowed)
{
  if (id != DDE_NONE)
    g_assert_cmpuint(dde_graph_node(model->graph, id)->uses & ~allowed, ==, 0);
}

static void
check_contract(const DdeModel *model)
{
  g_assert_true(g_utf8_validate(model->text, -1, NULL));
  g_assert_cmpstr(model->title, !=, "");
  g_assert_cmpuint(model->n_variables, >, 0);
  g_assert_true(model->until > 0 && isfinite(model->until));
  check_uses(model, model->fast, DDE_USES_PARAM);
  check_uses(model, model->slow, DDE_USES_PARAM);
  for (guint i = 0; i < model->n_delays; i++)
    check_uses(model, model->delays[i], DDE_USES_PARAM);
  for (guint i = 0; i < model->n_variables; i++) {
    check_uses(model, model->variables[i].rhs, ~(DDE_USES_PHASE | DDE_USES_INPUT | DDE_USES_DUMMY));
    check_uses(model, model->variables[i].history, DDE_USES_PARAM | DDE_USES_TIME);
    check_uses(model, model->variables[i].start, DDE_USES_PARAM);
    g_assert_cmpint(dde_model_find_variable(model, model->variables[i].name), ==, i);
  }
  for (guint i = model->n_variables; i < model->n_columns; i++) {
    check_uses(model, model->variables[i].rhs, ~(DDE_USES_PHASE | DDE_USES_INPUT | DDE_USES_DUMMY));
    g_assert_cmpint(dde_model_find_column(model, model->variables[i].name), ==, i);
  }
  for (guint e = 0; e < model->n_events; e++) {
    const DdeEvent *event = &model->events[e];

    check_uses(model, event->side, ~(DDE_USES_PHASE | DDE_USES_INPUT | DDE_USES_DUMMY));
    for (guint k = 0; k < event->n_resets; k++)
      g_assert_cmpuint(event->resets[k].variable, <, model->n_variables);
  }
  for (guint i = 0; i < model->n_lines; i++)
    check_markup(dde_model_line_markup(model, i));
  for (guint i = 0; i < model->n_params; i++) {
    const DdeParam *param = &model->params[i];
    g_assert_true(param->min < param->max && (!param->log || param->min > 0));
    g_assert_true(param->min <= param->value && param->value <= param->max);
  }
}

static void
take_any_axes(const DdeModel *model, const char *text, GError **error)
{
}

static void
check_saving(const DdeModel *model)
{
  static const double values[] = {0, -1.5, 1e-300, 3 * G_PI, 0.1, 7e22};
  static const char *const texts[] = {NULL, "plain", "", " # \"\n\\", "a\\"};
  g_autoptr(DdeSetup) original = dde_setup_new(model);
  g_autoptr(DdeSetup) setup = dde_setup_ref(original);
  g_autofree char *unchanged = dde_setup_to_text(setup);
  g_autofree const char **keys = dde_setup_option_keys(original);
  guint dice = g_str_hash(model->text) / 4;

  static const char *const words[] = {"time", "phase", NULL};
  g_ptr_array_unref(
      dde_setup_list_warnings(original, &(DdeOptionWords){words, words, words, take_any_axes}));

  /* Saving widens a range that drew a warning. */
  if (model->n_warnings == 0)
    g_assert_cmpstr(unchanged, ==, model->text);
  for (guint i = 0; i < MIN(model->n_params, 8); i++)
    dde_setup_replace(&setup,
                      dde_setup_with_value(setup, i, values[dice++ % G_N_ELEMENTS(values)]));
  for (guint i = 0; keys[i] != NULL && i < 8; i++)
    dde_setup_replace(&setup,
                      dde_setup_with_option(setup, keys[i], texts[dice++ % G_N_ELEMENTS(texts)]));
  dde_setup_replace(&setup,
                    dde_setup_with_option(setup, "new.key", texts[dice % G_N_ELEMENTS(texts)]));
  dde_setup_replace(&setup, dde_setup_with_steps(setup, dice % 2, dice % 3));
  dde_setup_replace(&setup, dde_setup_with_tol(setup, dice % 7 * 1e-7));

  g_autoptr(GError) error = NULL;
  g_autofree char *text = dde_setup_to_text(setup);
  g_autoptr(DdeModel) reopened = dde_model_parse(text, -1, "saved", &error);
  g_assert_no_error(error);

  g_autoptr(DdeSetup) restored = dde_setup_new(reopened);
  g_assert_cmpuint(reopened->n_params, ==, model->n_params);
  g_assert_cmpuint(reopened->n_variables, ==, model->n_variables);
  g_assert_true((reopened->fast == DDE_NONE) == (model->fast == DDE_NONE));
  for (guint i = 0; i < model->n_params; i++)
    g_assert_cmpfloat(restored->values[i], ==, setup->values[i]);
  for (guint i = 0; keys[i] != NULL; i++)
    g_assert_cmpstr(dde_setup_option(restored, keys[i]), ==, dde_setup_option(setup, keys[i]));
  g_assert_cmpstr(dde_setup_option(restored, "new.key"), ==, dde_setup_option(setup, "new.key"));
  g_assert_true(restored->until == setup->until && restored->tol == setup->tol);
  g_assert_true(restored->steps == setup->steps && restored->micro == setup->micro);
}

void
fuzz_check_model(const DdeModel *model)
{
  check_contract(model);
  check_saving(model);
  for (guint i = 0; i < model->n_warnings; i++)
    g_assert_true(g_utf8_validate(model->warnings[i]->message, -1, NULL));
}

void
fuzz_check_refusal(const GError *error)
{
  g_assert_error(error, DDE_ERROR, DDE_ERROR_TEXT);
  g_assert_true(g_utf8_validate(error->message, -1, NULL));
  g_assert_null(strchr(error->message, '\n'));
}
