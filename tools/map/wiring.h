/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MAP_WIRING_H
#define MAP_WIRING_H

#include "copy.h"

/* Sets up a writer, but for its output. False when it has said why not. */
bool wiring_find(struct writer *writer, const struct display *display);
/* The start of an overlay. The display's node is left open, for its glass. */
void wiring_write(struct writer *writer);

#endif
