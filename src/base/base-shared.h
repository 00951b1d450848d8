/* Reference counting, for a type that is made with g_atomic_rc_box_new() and then left unchanged.
 */
#pragma once

#include <glib.h>

/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in brackets. */

/* Declares prefix_ref() and prefix_unref(), and lets g_autoptr() take the type. */
#define BASE_DECLARE_SHARED(Type, prefix)                                                          \
  Type *prefix##_ref(const Type *self);                                                            \
  void prefix##_unref(Type *self);                                                                 \
  G_DEFINE_AUTOPTR_CLEANUP_FUNC(Type, prefix##_unref)

/* @clear frees what the last reference holds. */
#define BASE_DEFINE_SHARED(Type, prefix, clear)                                                    \
  Type *prefix##_ref(const Type *self)                                                             \
  {                                                                                                \
    return g_atomic_rc_box_acquire((gpointer) self);                                               \
  }                                                                                                \
  void prefix##_unref(Type *self)                                                                  \
  {                                                                                                \
    g_atomic_rc_box_release_full(self, clear);                                                     \
  }

/* NOLINTEND(bugprone-macro-parentheses) */
