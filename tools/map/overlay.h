/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MAP_OVERLAY_H
#define MAP_OVERLAY_H

#include "copy.h"
#include "glassmap/map.h"

/* Writes the glass into the open node, and closes all nodes. */
void overlay_write(const struct map *map, struct writer *writer);

#endif
