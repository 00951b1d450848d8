/* Model text, figures, and the formulas of fields and of --set. */
#include "fuzz.h"

#include "model/dde-embed.h"
#include "model/dde-setup.h"
#include "model/repair/dde-repair.h"

#include <math.h>
#include <string.h>

static void
check_field(const DdeModel *model, const char *text)
{
  g_autoptr(DdeSetup) setup = model != NULL ? dde_setup_new(model) : NULL;
  g_autoptr(GError) error = NULL;
  double value = NAN;

  if (dde_setup_read_number(setup, text, TRUE, &value, &error))
    g_assert_true(isfinite(value));
  else
    g_assert_true(g_utf8_validate(error->message, -1, NULL));
}

static void
check_embedding(const uint8_t *data, size_t size)
{
  g_autoptr(GBytes) figure = g_bytes_new_static(data, size);
  g_autoptr(GBytes) carrier = dde_embed_add(figure, "x' = 1", NULL);

  if (carrier != NULL)
    g_free(dde_embed_extract(g_bytes_get_data(carrier, NULL), g_bytes_get_size(carrier), NULL));
}

/* A fix that says it reads must do so. */
static void
check_repair(const uint8_t *data, size_t size, const DdeDiagnostic *fault)
{
  g_autofree char *text = g_strndup(size > 0 ? (const char *) data : "", size);

  if (!g_utf8_validate(text, (gssize) size, NULL) || strchr(text, '\r') != NULL)
    return;

  g_autoptr(DdeRepair) repair = dde_repair_new(text, fault, size % 2);

  if (repair != NULL) {
    g_autoptr(DdeModel) model = dde_model_parse(repair->text, -1, "fuzz", NULL);

    g_assert_true(g_utf8_validate(repair->text, -1, NULL));
    g_assert_true(model != NULL || !repair->reads);
  }
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(DdeDiagnostic) fault = NULL;
  g_autoptr(DdeModel) model =
      dde_model_parse_full((const char *) data, size, "fuzz", &fault, &error);
  const gsize tail = MIN(size, size % 24);
  g_autofree char *field = g_strndup(tail > 0 ? (const char *) data + size - tail : "", tail);

  g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  if (model != NULL) {
    fuzz_check_model(model);
  } else {
    fuzz_check_refusal(error);
    g_assert_true(fault->line > 0 && fault->column > 0);
    check_repair(data, size, fault);
  }
  check_field(model, field);
  check_embedding(data, size);
  return 0;
}
