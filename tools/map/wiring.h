/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MAP_WIRING_H
#define MAP_WIRING_H

#include "copy.h"

/* The start of an overlay. The display's node is left open, for its glass. */
void wiring_write(struct writer *writer);

#endif
