/* SPDX-License-Identifier: GPL-2.0-only */
/* The wanted state: what the front ends change, and the encoders read */

#ifndef LC758XX_CHIP_STATE_H
#define LC758XX_CHIP_STATE_H

#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/types.h>

#include "chip/chip.h"

/* A shape is 5 dots by 9: the top row first, and its leftmost dot in bit 0. */
#define LC758XX_SHAPE_WIDTH	5
#define LC758XX_SHAPE_HEIGHT	9
#define LC758XX_SHAPE_DOTS	GENMASK_ULL(44, 0)
/* A shape that is only this code of the chip's ROM, whatever that looks like */
#define LC758XX_SHAPE_ROM	GENMASK_ULL(55, 48)
/* The ASCII character that a shape stands for, if any. */
#define LC758XX_SHAPE_ASCII	GENMASK_ULL(62, 56)
/* That character is only the nearest. */
#define LC758XX_SHAPE_NEAR	BIT_ULL(63)

#define LC75810_DIGITS		16

/**
 * struct lc758xx_position - how far a text has moved
 * @column: whole characters to the left, wrapping freely
 * @row: whole rows up, wrapping freely
 * @dx: and dots to the left
 * @dy: and dots up
 */
struct lc758xx_position {
	u8 column;
	u8 row;
	u8 dx;
	u8 dy;
};

/**
 * struct lc758xx_state - everything that a chip should hold
 * @picture: the lit places
 * @cells: for a chip that draws characters, the shapes from the top left of the
 *	glass, with the column and the row that scrolling brings in
 * @position: of @cells
 * @duty: one of the chip's
 * @digit_mask: those that are on, the leftmost in bit 0
 * @ports: their levels, P1 in bit 0
 * @contrast: higher is darker
 * @brightness: of a tube
 * @half_bias: 1/2, not 1/3
 * @double_rate: FC
 * @blank: SC
 * @power_save: BU
 */
struct lc758xx_state {
	DECLARE_BITMAP(picture, LC758XX_PLACES);
	u64 cells[2][LC75810_DIGITS + 1];
	struct lc758xx_position position;
	const struct lc758xx_duty *duty;
	u16 digit_mask;
	u16 ports;
	u8 contrast;
	u8 brightness;
	bool half_bias;
	bool double_rate;
	bool blank;
	bool power_save;
};

#endif
