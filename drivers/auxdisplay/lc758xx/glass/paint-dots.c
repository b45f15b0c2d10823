// SPDX-License-Identifier: GPL-2.0-only
/* Text and bitmaps on a dot matrix, and on the cells of a chip that draws characters */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/minmax.h>

#include "glass/paint.h"

/* The leftmost dot of each row of a shape */
#define LC758XX_LEFT_COLUMN	(LC758XX_SHAPE_DOTS / GENMASK(LC758XX_SHAPE_WIDTH - 1, 0))

/* Dots of scrolling for each character. A gap in the glass counts as one. */
unsigned int lc758xx_pitch(const struct lc758xx_glass *glass)
{
	if (glass->kind == LC758XX_MATRIX && glass->cell_width)
		return glass->cell_width + 1;

	return LC758XX_SHAPE_WIDTH + 1;
}

static u64 lc758xx_dot(unsigned int x, unsigned int y)
{
	if (x >= LC758XX_SHAPE_WIDTH || y >= LC758XX_SHAPE_HEIGHT)
		return 0;

	return BIT_ULL(y * LC758XX_SHAPE_WIDTH + x);
}

static unsigned int lc758xx_pixel(const struct lc758xx_glass *glass, unsigned int x, unsigned int y)
{
	if (glass->pixels)
		return glass->pixels[y * glass->width + x];

	return LC758XX_PLACE(glass->columns[x], glass->rows[y]);
}

void lc758xx_matrix_places(const struct lc758xx_glass *glass, unsigned long *places)
{
	for (unsigned int y = 0; y < glass->height; y++)
		for (unsigned int x = 0; x < glass->width; x++)
			__set_bit(lc758xx_pixel(glass, x, y), places);
}

/* Light the row of text at @at, whose top is at @top on the glass. */
static void lc758xx_paint_row(const struct lc758xx_view *view, struct lc758xx_cursor at, int top,
			      struct lc758xx_state *state)
{
	const struct lc758xx_glass *glass = &view->glass;
	unsigned int pitch = lc758xx_pitch(glass), taken = 0;
	u64 shape = 0;

	for (unsigned int x = 0; x < glass->width; x++) {
		unsigned int gaps = glass->cell_width ? x / glass->cell_width : 0;
		unsigned int along = x + gaps + view->position.dx;
		u64 dots = 0;

		for (; taken <= along / pitch; taken++)
			shape = lc758xx_font_shape(lc758xx_view_next(view, &at), view->glyphs);

		if (along % pitch < LC758XX_SHAPE_WIDTH)
			dots = shape >> along % pitch & LC758XX_LEFT_COLUMN;

		for (; dots; dots &= dots - 1) {
			int y = __ffs64(dots) / LC758XX_SHAPE_WIDTH;

			if (y < glass->height && in_range(top + y, 0, glass->height))
				__set_bit(lc758xx_pixel(glass, x, top + y), state->picture);
		}
	}
}

void lc758xx_paint_matrix(const struct lc758xx_view *view, struct lc758xx_state *state)
{
	int dy = view->position.dy;

	lc758xx_paint_row(view, view->start, -dy, state);
	if (dy)
		lc758xx_paint_row(view, view->below, view->glass.height + 1 - dy, state);
}

/* In case CGRAM has no room for a shape, it is given the first letter of its spelling. */
static u64 lc758xx_cell(const struct lc758xx_view *view, u32 c)
{
	u64 shape = lc758xx_font_shape(c, view->glyphs);
	char ascii[LC758XX_SPELLING_SIZE];

	if (!shape || shape & ~LC758XX_SHAPE_DOTS)
		return shape;

	lc758xx_spell(c, 0, 0, ascii);

	return shape | LC758XX_SHAPE_NEAR | FIELD_PREP(LC758XX_SHAPE_ASCII, (u64)ascii[0]);
}

static void lc758xx_fill_cells(const struct lc758xx_view *view, struct lc758xx_cursor at,
			       u64 *cells)
{
	for (unsigned int i = 0; i < view->glass.length + !!view->position.dx; i++)
		cells[i] = lc758xx_cell(view, lc758xx_view_next(view, &at));
}

void lc758xx_paint_cells(const struct lc758xx_view *view, struct lc758xx_state *state)
{
	state->position = view->position;

	lc758xx_fill_cells(view, view->start, state->cells[0]);
	if (view->position.dy)
		lc758xx_fill_cells(view, view->below, state->cells[1]);
}

/* The rows of @bitmap are padded to a byte, and have their leftmost dot in bit 0. */
void lc758xx_paint_bitmap(const struct lc758xx_glass *glass, const u8 *bitmap,
			  struct lc758xx_state *state)
{
	for (unsigned int y = 0; y < glass->height; y++, bitmap += BITS_TO_BYTES(glass->width)) {
		for (unsigned int x = 0; x < glass->width; x++) {
			if (!(bitmap[x / BITS_PER_BYTE] & BIT(x % BITS_PER_BYTE)))
				continue;

			if (glass->kind == LC758XX_CELLS)
				state->cells[0][x / LC758XX_SHAPE_WIDTH] |=
					lc758xx_dot(x % LC758XX_SHAPE_WIDTH, y);
			else
				__set_bit(lc758xx_pixel(glass, x, y), state->picture);
		}
	}
}
