/* SPDX-License-Identifier: GPL-2.0-only */
/* Glasses that somebody has mapped before, and that the display may have */
#ifndef MAP_KNOWN_H
#define MAP_KNOWN_H

#include "display/display.h"
#include "glassmap/map.h"

struct known {
	struct known *next;
	/* Of a faceplate's overlay. Empty for the running overlay. */
	char name[NAME_MAX + 1];
	struct map map;
};

/* A list, the likeliest first, with no glass twice. `empty` says which segments there are. */
struct known *known_list(const struct display *display, const struct map *empty);
bool known_is(const struct known *known, const struct map *map);
/* Whether they differ only in icons and bars */
bool known_is_kin(const struct known *a, const struct known *b);

#endif
