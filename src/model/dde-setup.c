#include "model/dde-setup.h"

#include "model/dde-model-private.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  DdeSetup setup;
  double *values;
  GHashTable *options; /* shared between setups, and never changed once it is */
} SetupData;

static GHashTable *
options_of(const DdeSetup *setup)
{
  return ((const SetupData *) setup)->options;
}

static GHashTable *
options_new(void)
{
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

DdeSetup *
dde_setup_new(const DdeModel *model)
{
  const DdeSyntax *syntax = dde_model_data(model)->syntax;
  SetupData *data = g_atomic_rc_box_new0(SetupData);

  data->values = g_new0(double, model->n_params + 1);
  for (guint i = 0; i < model->n_params; i++)
    data->values[i] = model->params[i].value;
  data->options = options_new();
  for (guint i = 0; i < syntax->statements[DDE_STATEMENT_OPTION]->len; i++) {
    const DdeStatement *option = dde_syntax_get(syntax, DDE_STATEMENT_OPTION, i);
    g_hash_table_insert(data->options, g_strdup(option->name), g_strdup(option->text));
  }
  data->setup = (DdeSetup){.model = dde_model_ref(model),
                           .values = data->values,
                           .until = model->until,
                           .steps = model->steps,
                           .micro = model->micro,
                           .tol = model->tol};
  return &data->setup;
}

static void
setup_clear(gpointer pointer)
{
  SetupData *data = pointer;

  dde_model_unref((DdeModel *) data->setup.model);
  g_free(data->values);
  g_hash_table_unref(data->options);
}

BASE_DEFINE_SHARED(DdeSetup, dde_setup, setup_clear)

static SetupData *
copy(const DdeSetup *setup)
{
  SetupData *data = g_atomic_rc_box_new0(SetupData);

  data->values = g_memdup2(setup->values, (setup->model->n_params + 1) * sizeof(double));
  data->options = g_hash_table_ref(options_of(setup));
  data->setup = *setup;
  data->setup.model = dde_model_ref(setup->model);
  data->setup.values = data->values;
  return data;
}

DdeSetup *
dde_setup_derive(const DdeSetup *setup, const DdeModel *changed, GPtrArray *owned)
{
  SetupData *data = copy(setup);
  DdeModelData *derived = g_atomic_rc_box_new0(DdeModelData);

  *derived = *dde_model_data(setup->model);
  derived->model = *changed;
  derived->parent = (DdeModel *) data->setup.model;
  derived->owned = owned;
  data->setup.model = &derived->model;
  return &data->setup;
}

DdeSetup *
dde_setup_with_value(const DdeSetup *setup, guint param, double value)
{
  g_return_val_if_fail(param < setup->model->n_params && isfinite(value), dde_setup_ref(setup));

  SetupData *data = copy(setup);
  data->values[param] = value;
  return &data->setup;
}

DdeSetup *
dde_setup_with_until(const DdeSetup *setup, double until)
{
  g_return_val_if_fail(until > 0 && isfinite(until), dde_setup_ref(setup));

  SetupData *data = copy(setup);
  data->setup.until = until;
  return &data->setup;
}

DdeSetup *
dde_setup_with_steps(const DdeSetup *setup, guint steps, guint micro)
{
  SetupData *data = copy(setup);
  data->setup.steps = steps;
  data->setup.micro = micro;
  return &data->setup;
}

DdeSetup *
dde_setup_with_tol(const DdeSetup *setup, double tol)
{
  g_return_val_if_fail(tol >= 0 && isfinite(tol), dde_setup_ref(setup));

  SetupData *data = copy(setup);
  data->setup.tol = tol;
  return &data->setup;
}

DdeSetup *
dde_setup_with_option(const DdeSetup *setup, const char *key, const char *value)
{
  g_return_val_if_fail(*key != '\0' && key[strspn(key, DDE_OPTION_KEY_CHARS)] == '\0',
                       dde_setup_ref(setup));

  SetupData *data = copy(setup);
  GHashTableIter iter;
  gpointer old_key = NULL;
  gpointer old_value = NULL;

  g_hash_table_unref(data->options);
  data->options = options_new();
  g_hash_table_iter_init(&iter, options_of(setup));
  while (g_hash_table_iter_next(&iter, &old_key, &old_value))
    if (!g_str_equal(old_key, key))
      g_hash_table_insert(data->options, g_strdup(old_key), g_strdup(old_value));
  if (value != NULL)
    g_hash_table_insert(data->options, g_strdup(key), g_utf8_make_valid(value, -1));
  return &data->setup;
}

gboolean
dde_setup_replace(DdeSetup **setup, DdeSetup *next)
{
  if (next != NULL) {
    dde_setup_unref(*setup);
    *setup = next;
  }
  return next != NULL;
}

void
dde_setup_put_option(DdeSetup **setup, const char *key, const char *value)
{
  dde_setup_replace(setup, dde_setup_with_option(*setup, key, value));
}

const char *
dde_setup_option(const DdeSetup *setup, const char *key)
{
  return g_hash_table_lookup(options_of(setup), key);
}

static int
compare_keys(const void *a, const void *b)
{
  return strcmp(*(const char *const *) a, *(const char *const *) b);
}

const char **
dde_setup_option_keys(const DdeSetup *setup)
{
  guint count = 0;
  const char **keys = (const char **) g_hash_table_get_keys_as_array(options_of(setup), &count);

  qsort(keys, count, sizeof *keys, compare_keys);
  return keys;
}
