/* XPPAUT's globals as `when` lines. */
#pragma once

#include "model/xpp/xpp-formula.h"

typedef struct {
  XppFile *file;
  /* The first global with each sign and condition, to the GPtrArray of all with them. They make
   * one event, since each sees what the others have assigned. */
  GHashTable *groups;
  const char *stop; /* the variable that stops the run once it is above 0, where one is needed */
} XppEvents;

/* NULL after a fault. */
XppEvents *xpp_events_new(XppFile *file);
void xpp_events_free(XppEvents *events);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(XppEvents, xpp_events_free)

/* The line for @global, which is empty if it needs none. NULL after a fault. */
char *xpp_events_write(XppEvents *events, const XppStatement *global, gboolean keeps_j);
/* Applies the globals that fire at the start to the @values of the variables and of the parameters
 * that are set. Adds those that change to the set @changed. FALSE after a fault. */
gboolean xpp_events_apply_at_start(XppEvents *events, GHashTable *values, GHashTable *changed);
