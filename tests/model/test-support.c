#include "test-support.h"

#include <string.h>

#include "model/dde-open.h"

DdeModel *
test_parse(const char *text)
{
  g_autoptr(GError) error = NULL;
  DdeModel *model = dde_model_parse(text, -1, "test.dde", &error);

  g_assert_no_error(error);
  return model;
}

DdeModel *
test_open_sample(const char *name)
{
  g_autoptr(GError) error = NULL;
  DdeModel *model =
      dde_model_open(g_test_get_filename(G_TEST_DIST, "model", "data", name, NULL), &error);

  g_assert_no_error(error);
  return model;
}

GBytes *
test_read_sample(const char *name)
{
  g_autoptr(GError) error = NULL;
  GBytes *bytes =
      dde_model_read(g_test_get_filename(G_TEST_DIST, "model", "data", name, NULL), &error);

  g_assert_no_error(error);
  return bytes;
}

double
test_eval(const DdeModel *model, DdeId id)
{
  g_autoptr(DdeSetup) setup = dde_setup_new(model);
  g_autofree double *state = g_new(double, model->n_variables);
  g_autofree double *delayed = g_new(double, model->n_variables);

  for (guint i = 0; i < model->n_variables; i++) {
    state[i] = i + 2;
    delayed[i] = i + 7;
  }
  g_assert_cmpuint(id, !=, DDE_NONE);
  return dde_graph_eval(
      model->graph, id,
      &(DdePoint){.params = setup->values, .t = 0.5, .state = state, .delayed = delayed});
}

void
test_assert_same_model(const DdeModel *a, const DdeModel *b)
{
  g_assert_cmpuint(a->n_variables, ==, b->n_variables);
  g_assert_cmpuint(a->n_params, ==, b->n_params);
  g_assert_cmpuint(a->n_delays, ==, b->n_delays);
  g_assert_cmpfloat(a->until, ==, b->until);
  g_assert_cmpint(a->fast_param, ==, b->fast_param);
  for (guint i = 0; i < a->n_variables; i++) {
    g_assert_cmpstr(a->variables[i].name, ==, b->variables[i].name);
    g_assert_cmpstr(a->variables[i].label, ==, b->variables[i].label);
    g_assert_cmpfloat(test_eval(a, a->variables[i].rhs), ==, test_eval(b, b->variables[i].rhs));
    g_assert_cmpfloat(test_eval(a, a->variables[i].history), ==,
                      test_eval(b, b->variables[i].history));
  }
  for (guint i = 0; i < a->n_params; i++) {
    g_assert_cmpstr(a->params[i].name, ==, b->params[i].name);
    g_assert_cmpfloat(a->params[i].value, ==, b->params[i].value);
  }
}

void
test_assert_contains(const char *text, const char *part)
{
  if (strstr(text, part) == NULL)
    g_error("\"%s\" is not in \"%s\"", part, text);
}

char *
test_repeat(const char *head, const char *piece, guint count, const char *tail)
{
  GString *text = g_string_new(head);

  for (guint i = 0; i < count; i++) {
    for (const char *p = piece; *p != '\0'; p++) {
      if (*p == '@' || *p == '$')
        g_string_append_printf(text, "%u", i + (*p == '$'));
      else
        g_string_append_c(text, *p);
    }
  }
  return g_string_free(g_string_append(text, tail), FALSE);
}
