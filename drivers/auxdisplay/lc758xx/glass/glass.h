/* SPDX-License-Identifier: GPL-2.0-only */
/* The lines on a glass */

#ifndef LC758XX_GLASS_GLASS_H
#define LC758XX_GLASS_GLASS_H

#include <linux/types.h>

#define LC758XX_MAX_LINES	8
/* a1 a2 b c d1 d2 e f g1 g2 h i j k l m */
#define LC758XX_STROKES		16
/* From g1 on, they meet in the centre. */
#define LC758XX_FIRST_INNER	8

/*
 * Every digit is kept as 16 strokes. On a smaller one, several share a place.
 * Each of @pieces is the place of a stroke, and another that lights with it.
 */
struct lc758xx_digit {
	u16 strokes[LC758XX_STROKES];
	u16 (*pieces)[2];
	u16 point;
	u16 colon;
	u16 centre;
	u8 num_pieces;
	bool large;
};

enum lc758xx_kind {
	LC758XX_DIGITS,
	LC758XX_MATRIX,
	LC758XX_CELLS,
};

/**
 * struct lc758xx_glass - one line
 * @kind: digits, a dot matrix, or the cells of a chip that draws characters
 * @length: whole characters
 * @digits: from the left
 * @large: some digit has more than 7 segments
 * @framebuffer: it is to have one
 * @width: in dots that can be lit
 * @height: in dots
 * @cell_width: the glass has a gap after so many columns, or 0
 * @columns: the S pin of each column
 * @rows: the COM of each row
 * @pixels: or else the place of each dot, row by row
 */
struct lc758xx_glass {
	enum lc758xx_kind kind;
	u8 length;
	bool large;
	bool framebuffer;
	u8 width;
	u8 height;
	u8 cell_width;
	struct lc758xx_digit *digits;
	u8 *columns;
	u8 *rows;
	u16 *pixels;
};

#endif
