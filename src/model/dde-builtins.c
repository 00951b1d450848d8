/* The built-in models in the user's language. */
#include "model/dde-model-private.h"

#include <glib/gi18n.h>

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
      N_("Duffing oscillator, as papers print it"),
      N_("The second-order equation of vibrational resonance, with a slow force and a fast one. "
         "The response to the slow force peaks as the fast one grows."),
      N_("Mackey–Glass equation"),
      N_("Blood cells are made at a rate that depends on their number some days before. As the "
         "delay grows, a steady level gives way to cycles and then to chaos."),
      N_("Neuron under fast stimulation"),
      N_("A kilohertz current has no mean, yet makes a resting neuron fire. Each spike is an event "
         "that resets the voltage."),
      N_("Delayed Mathieu equation"),
      N_("An oscillator with a periodic stiffness and delayed feedback, as in the chatter of a "
         "milling tool. Its sweep charts where vibrations die away and where they grow."),
  };

  for (gsize i = 0; i < G_N_ELEMENTS(known); i++)
    if (g_strcmp0(text, known[i]) == 0)
      return _(known[i]);
  return text;
}

const char *
dde_model_get_title(const DdeModel *model)
{
  return model->written_title ? dde_builtin_translate(model->written_title) : model->title;
}
