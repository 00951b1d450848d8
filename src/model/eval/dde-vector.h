/* The widest vector of the instruction set that a file is being compiled for. */
#pragma once

#include <glib.h>

#if defined(__AVX512F__)
#define DDE_WIDTH 8
#elif defined(__AVX2__)
#define DDE_WIDTH 4
#else
#define DDE_WIDTH 2
#endif

typedef double DdeVector __attribute__((vector_size(DDE_WIDTH * sizeof(double)), may_alias));
typedef gint64 DdeMask __attribute__((vector_size(DDE_WIDTH * sizeof(double)), may_alias));
/* One that may start at any double. */
typedef double DdeLoose
    __attribute__((vector_size(DDE_WIDTH * sizeof(double)), may_alias, aligned(8)));

static inline DdeVector
dde_pick(DdeMask mask, DdeVector yes, DdeVector no)
{
  return (DdeVector) ((mask & (DdeMask) yes) | (~mask & (DdeMask) no));
}
