/* XPPAUT's .ode files. */
#include "fuzz.h"

#include "model/dde-xpp.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  g_autoptr(GError) error = NULL;

  g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);

  g_autoptr(DdeXppImport) import = dde_xpp_import((const char *) data, size, "fuzz", NULL, &error);
  if (import == NULL) {
    fuzz_check_refusal(error);
    return 0;
  }
  fuzz_check_model(import->model);

  /* Whatever is offered can be chosen. */
  if (import->n_candidates > 0) {
    const char *last = import->candidates[import->n_candidates - 1].formula;
    g_autoptr(DdeXppImport) chosen =
        dde_xpp_import((const char *) data, size, "fuzz", last, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(chosen->model->fast, !=, DDE_NONE);
  }
  return 0;
}
