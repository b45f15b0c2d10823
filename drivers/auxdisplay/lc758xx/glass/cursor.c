// SPDX-License-Identifier: GPL-2.0-only
/* The characters of a view, one after another */

#include "glass/cursor.h"

/* Take the character at @at. A row is followed by blanks, and a loop then by itself. */
u32 lc758xx_view_next(const struct lc758xx_view *view, struct lc758xx_cursor *at)
{
	if (at->padding) {
		at->padding--;
		return ' ';
	}

	if (!lc758xx_row_ends(&view->text, at->index)) {
		u32 c = view->text.chars[at->index++];

		return c == LC758XX_FIXED_BLANK ? ' ' : c;
	}

	if (view->loops && ++at->index == view->text.count + LC758XX_GAP)
		at->index = 0;

	return ' ';
}
