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

/* Calls an inline @function with @lanes as its last argument. A loop over a few vectors is so short
 * that counting it costs as much as its work, so each small number of lanes gets code of its own;
 * but not under the sanitizers, where that takes minutes to compile. */
#ifdef __SANITIZE_ADDRESS__
#define DDE_BY_LANES(lanes, function, ...) function(__VA_ARGS__, lanes)
#else
#define DDE_FOR_LANES(count, function, ...)                                                        \
  case count:                                                                                      \
    function(__VA_ARGS__, count);                                                                  \
    break
#define DDE_BY_LANES(lanes, function, ...)                                                         \
  switch (lanes) {                                                                                 \
    DDE_FOR_LANES(8, function, __VA_ARGS__);                                                       \
    DDE_FOR_LANES(16, function, __VA_ARGS__);                                                      \
    DDE_FOR_LANES(24, function, __VA_ARGS__);                                                      \
    DDE_FOR_LANES(32, function, __VA_ARGS__);                                                      \
    DDE_FOR_LANES(40, function, __VA_ARGS__);                                                      \
    DDE_FOR_LANES(48, function, __VA_ARGS__);                                                      \
    DDE_FOR_LANES(56, function, __VA_ARGS__);                                                      \
    DDE_FOR_LANES(64, function, __VA_ARGS__);                                                      \
  default:                                                                                         \
    function(__VA_ARGS__, lanes);                                                                  \
  }
#endif
