/* SPDX-License-Identifier: GPL-2.0-only */
/* The terminal that LCDd's lcterm driver writes to */
#ifndef FEED_LCTERM_H
#define FEED_LCTERM_H

#include "screen/page.h"

/* LCDd's own limit */
#define LCTERM_WIDTH	256
#define LCTERM_HEIGHT	8

/* The reader of the input. It starts zeroed. */
struct lcterm {
	enum { IN_ROW, AFTER_ESCAPE, AT_GLYPH_ADDRESS, IN_GLYPH } state;
	/* The row that is coming in, where a glyph is its number plus 1 */
	char cells[LCTERM_WIDTH + 1];
	int row, column;
	int glyph, glyph_row;
	uint8_t shape[LCTERM_HEIGHT];
};

/* Returns true if the byte has changed `page`. */
bool lcterm_take(struct lcterm *terminal, int byte, struct page *page);

#endif
