/* SPDX-License-Identifier: GPL-2.0-only */
/* The conditional filters of a Raspberry Pi's config.txt, on one board */
#ifndef MAP_FILTERS_H
#define MAP_FILTERS_H

#include <stdbool.h>

struct filters {
	/* As the device tree has them, or empty */
	const char *model, *serial;
	/* What the filters so far say: it is not for all; it is for another board, or for none. */
	bool some, other_model, other_serial, none;
	/* It is for a boot with the tryboot flag; it has a filter that cannot be judged. */
	bool tryboot, unsure;
};

/* Takes a line such as [pi4]. A filter that cannot be judged may hold. */
void filters_add(struct filters *filters, const char *line);

#endif
