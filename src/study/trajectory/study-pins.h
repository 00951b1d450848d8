/* Pinned values: earlier settings of the same model, whose curves are drawn as ghosts.
 *
 * They are kept in a setup's options, so that files, figures and lessons carry them:
 * `option pin.1 = Omega = 60; B = 4; until 2`. */
#pragma once

#include "model/dde-options.h"

#define STUDY_MAX_PINS 4

guint study_pins_count(const DdeSetup *setup);
/* The option's text, which @setup owns: two pins are the same when their texts are. */
const char *study_pins_text(const DdeSetup *setup, guint index);
/* A new setup with the values of pin @index. One that the model no longer has is passed over. */
DdeSetup *study_pins_load(const DdeSetup *setup, guint index);

/* A new setup with the values of @pinned as its last pin. When it is full, the oldest goes. */
DdeSetup *study_pins_add(const DdeSetup *setup, const DdeSetup *pinned);
/* A new setup without pins. */
DdeSetup *study_pins_clear(const DdeSetup *setup);
