#include "study/trajectory/study-pins.h"

#include <string.h>

#include "base/base-number.h"
#include "model/dde-start.h"

#define UNTIL "until "
#define START "start "

static const char *const keys[STUDY_MAX_PINS] = {DDE_OPTION_PIN_1, DDE_OPTION_PIN_2,
                                                 DDE_OPTION_PIN_3, DDE_OPTION_PIN_4};

guint
study_pins_count(const DdeSetup *setup)
{
  guint count = 0;

  while (count < STUDY_MAX_PINS && study_pins_text(setup, count))
    count++;
  return count;
}

const char *
study_pins_text(const DdeSetup *setup, guint index)
{
  return dde_setup_option(setup, keys[index]);
}

DdeSetup *
study_pins_load(const DdeSetup *setup, guint index)
{
  g_auto(GStrv) items = g_strsplit(study_pins_text(setup, index), ";", -1);
  DdeSetup *pinned = study_pins_clear(setup);
  double until = 0;

  dde_setup_put_option(&pinned, DDE_OPTION_RUN_START, NULL);
  for (char **item = items; *item; item++) {
    if (strchr(g_strstrip(*item), '='))
      dde_setup_replace(&pinned, dde_setup_with_assignment(pinned, *item, NULL));
    else if (g_str_has_prefix(*item, START))
      dde_setup_put_option(&pinned, DDE_OPTION_RUN_START, *item + strlen(START));
    else if (g_str_has_prefix(*item, UNTIL) &&
             dde_setup_read_number(NULL, *item + strlen(UNTIL), FALSE, &until, NULL) && until > 0)
      dde_setup_replace(&pinned, dde_setup_with_until(pinned, until));
  }
  return pinned;
}

DdeSetup *
study_pins_add(const DdeSetup *setup, const DdeSetup *pinned)
{
  const guint count = study_pins_count(setup), dropped = count == STUDY_MAX_PINS;
  g_autoptr(GString) text = g_string_new(NULL);
  DdeSetup *result = dde_setup_ref(setup);
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  for (guint i = 0; i < pinned->model->n_params; i++)
    g_string_append_printf(text, "%s = %s; ", pinned->model->params[i].name,
                           base_format_number(number, pinned->values[i]));
  if (dde_setup_get_start(pinned, NULL, NULL))
    g_string_append_printf(text, START "%s; ", dde_setup_option(pinned, DDE_OPTION_RUN_START));
  g_string_append_printf(text, UNTIL "%s", base_format_number(number, pinned->until));

  for (guint i = 1; dropped && i < count; i++)
    dde_setup_put_option(&result, keys[i - 1], study_pins_text(setup, i));
  dde_setup_put_option(&result, keys[count - dropped], text->str);
  return result;
}

DdeSetup *
study_pins_clear(const DdeSetup *setup)
{
  DdeSetup *result = dde_setup_ref(setup);

  for (guint i = 0; i < STUDY_MAX_PINS; i++)
    if (study_pins_text(setup, i))
      dde_setup_put_option(&result, keys[i], NULL);
  return result;
}
