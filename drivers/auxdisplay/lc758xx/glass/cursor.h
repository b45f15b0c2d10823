/* SPDX-License-Identifier: GPL-2.0-only */
/* A text on a line, and reading it from where the line starts */

#ifndef LC758XX_GLASS_CURSOR_H
#define LC758XX_GLASS_CURSOR_H

#include <linux/types.h>

#include "chip/state.h"
#include "glass/glass.h"
#include "glass/text.h"

struct seg14_conversion_map;
struct seg7_conversion_map;

/* Blanks before a text comes round again */
#define LC758XX_GAP	3

enum lc758xx_align {
	LC758XX_LEFT,
	LC758XX_RIGHT,
	LC758XX_CENTER,
	LC758XX_MARKS,
};

enum lc758xx_scroll_mode {
	LC758XX_LOOP,
	LC758XX_PAUSE,
	LC758XX_ONCE,
};

enum lc758xx_direction {
	LC758XX_FORWARD,
	LC758XX_REVERSE,
};

/* Each takes a value of one of the three above. */
enum lc758xx_option {
	LC758XX_ALIGN,
	LC758XX_MODE,
	LC758XX_DIRECTION,
	LC758XX_OPTIONS
};

/**
 * struct lc758xx_cursor - what comes next on a line
 * @index: in the text, or in the gap after it
 * @padding: blanks that come before that
 * @dark_colons: a lone blank between two numerals is a colon that is not lit
 */
struct lc758xx_cursor {
	u16 index;
	u8 padding;
	bool dark_colons;
};

/**
 * struct lc758xx_view - a text on a line
 * @glass: the line
 * @seg7: the shapes for digits
 * @seg14: and for those with more segments
 * @glyphs: the user's shapes, for dots
 * @options: where a row that fits stands, and how one that does not fit moves
 * @start: the leftmost character
 * @below: and that of the row below, while they roll
 * @position: how far the text has moved
 * @row: the index at which the row of @start begins
 * @entry: and that from which it sets out to move
 * @fits: the line holds all of that row
 * @loops: the text is one row that comes round after a gap
 * @rests: the text has run once, and is back at its start
 * @text: what is shown
 */
struct lc758xx_view {
	struct lc758xx_glass glass;
	const struct seg7_conversion_map *seg7;
	const struct seg14_conversion_map *seg14;
	const u64 *glyphs;
	u8 options[LC758XX_OPTIONS];
	struct lc758xx_cursor start;
	struct lc758xx_cursor below;
	struct lc758xx_position position;
	u16 row;
	u16 entry;
	bool fits;
	bool loops;
	bool rests;
	struct lc758xx_text text;
};

static inline bool lc758xx_row_ends(const struct lc758xx_text *text, u16 index)
{
	return index >= text->count || text->chars[index] == '\n';
}

u32 lc758xx_view_next(const struct lc758xx_view *view, struct lc758xx_cursor *at);

#endif
