/* The interpreters behind DdeMachine. Each is a DdeKernel. */
#pragma once

#include "model/eval/dde-machine.h"

void dde_kernel_narrow(const DdeInstruction *code, double *registers, gsize lanes);
void dde_kernel_baseline(const DdeInstruction *code, double *registers, gsize lanes);
#ifdef __x86_64__
void dde_kernel_avx2(const DdeInstruction *code, double *registers, gsize lanes);
void dde_kernel_avx512(const DdeInstruction *code, double *registers, gsize lanes);
#endif
