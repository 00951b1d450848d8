#pragma once

#include "model/dde-model.h"

#include <stdint.h>

/* libFuzzer's entry point, which each target defines. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Abort unless what must hold of every accepted model, or of every refusal, does. */
void fuzz_check_model(const DdeModel *model);
void fuzz_check_refusal(const GError *error);
