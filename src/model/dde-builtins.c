/* The built-in models, which are the files of data/models. */
#include "model/dde-model-private.h"

#include "dde-models-resource.h"

#include <glib/gi18n.h>

const char *const *
dde_model_builtins(void)
{
  static const char *const names[] = {"toggle",  "toggle-strong", "scalar", "duffing",
                                      "el-nino", "kapitza",       NULL};
  return names;
}

GBytes *
dde_builtin_load(const char *name)
{
  if (!g_strv_contains(dde_model_builtins(), name))
    return NULL;

  g_autofree char *path = g_strdup_printf("/app/samscope/SamScope/models/%s.dde", name);
  return g_resource_lookup_data(dde_models_get_resource(), path, G_RESOURCE_LOOKUP_FLAGS_NONE,
                                NULL);
}

DdeModel *
dde_model_open_builtin(const char *name)
{
  g_autoptr(GBytes) bytes = dde_builtin_load(name);

  g_return_val_if_fail(bytes != NULL, NULL);
  return dde_model_parse(g_bytes_get_data(bytes, NULL), (gssize) g_bytes_get_size(bytes), name,
                         NULL);
}

const char *
dde_builtin_translate(const char *text)
{
  /* The title and about lines of the files, repeated for xgettext. A test keeps them in step. */
  static const char *const known[] = {
      N_("Genetic toggle switch"),
      N_("Two genes repress each other, and their products decay after a delay. A slow signal and "
         "a fast one drive the first gene."),
      N_("Toggle switch, strong forcing"),
      N_("The fast forcing grows with its frequency, so the oscillations keep their size however "
         "fast they become."),
      N_("Scalar equation with forced delay term"),
      N_("The fast forcing multiplies the delayed state, so SAM is of second order only when the "
         "delay is a whole number of periods."),
      N_("Duffing oscillator with delayed feedback"),
      N_("A particle in a double well, shaken slowly and fast. The fast shaking reshapes the "
         "wells, and can amplify the response to the slow signal."),
      N_("Delayed action oscillator (El Niño)"),
      N_("An ocean temperature anomaly grows, and is turned back by waves that return after a "
         "delay. The history decides on which oscillation it settles."),
      N_("Kapitza's inverted pendulum"),
      N_("Shaking the pivot fast enough keeps a pendulum upright. There is no delay, and q is the "
         "angle from the vertical."),
  };

  for (gsize i = 0; i < G_N_ELEMENTS(known); i++)
    if (g_str_equal(text, known[i]))
      return _(known[i]);
  return text;
}
