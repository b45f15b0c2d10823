// SPDX-License-Identifier: GPL-2.0-only
/* A 5 x 7 font for Latin, Cyrillic and Greek. Most letters with a mark are put together here. */

#include <kunit/visibility.h>
#include <linux/array_size.h>
#include <linux/bitfield.h>
#include <linux/bitrev.h>
#include <linux/bits.h>
#include <linux/export.h>
#include <linux/limits.h>

#include "chip/cgram.h"
#include "chip/state.h"
#include "glass/font.h"
#include "glass/font-shapes.h"
#include "glass/letters.h"

#define LC758XX_ROW_PADDING	(BITS_PER_BYTE - LC758XX_SHAPE_WIDTH)
/* The shift that moves a shape by so many rows */
#define LC758XX_ROWS(n)		((n) * LC758XX_SHAPE_WIDTH)

u64 lc758xx_shape_from_rows(const u8 *rows, unsigned int count)
{
	u64 shape = 0;

	while (count--)
		shape = shape << LC758XX_ROWS(1) | bitrev8(rows[count]) >> LC758XX_ROW_PADDING;

	return shape;
}
EXPORT_SYMBOL_IF_KUNIT(lc758xx_shape_from_rows);

u8 lc758xx_shape_row(u64 shape, unsigned int y)
{
	u8 row = (shape >> LC758XX_ROWS(y)) << LC758XX_ROW_PADDING;

	return bitrev8(row);
}

static bool lc758xx_is_ascii(u32 c)
{
	return c >= ' ' && c <= '~';
}

static bool lc758xx_is_glyph(u32 c)
{
	return c - LC758XX_FIRST_GLYPH < LC758XX_GLYPHS;
}

static bool lc758xx_is_rom(u32 c)
{
	return c >= LC758XX_ROM_CHARACTERS + LC758XX_MAX_SLOTS &&
	       c <= LC758XX_ROM_CHARACTERS + U8_MAX;
}

static u32 lc758xx_twin(u32 c)
{
	for (unsigned int i = 0; !lc758xx_is_ascii(c) && i < ARRAY_SIZE(lc758xx_font_twins); i++)
		for (const u16 *pair = lc758xx_font_twins[i]; *pair; pair += 2)
			if (pair[0] == c)
				return pair[1];

	return c;
}

static u64 lc758xx_find(u32 c, const struct lc758xx_drawing *drawings, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++)
		if (drawings[i].code == c)
			return lc758xx_shape_from_rows(drawings[i].rows, LC758XX_FONT_HEIGHT);

	return 0;
}

static u64 lc758xx_drawn(u32 c)
{
	if (lc758xx_is_ascii(c))
		return lc758xx_shape_from_rows(lc758xx_font_ascii[c - ' '], LC758XX_FONT_HEIGHT);

	return lc758xx_find(c, lc758xx_font_others, ARRAY_SIZE(lc758xx_font_others));
}

/* A mark below lifts a small letter by one row, and a capital's short form to the top. */
static u64 lc758xx_assemble(const struct lc758xx_letter *letter)
{
	bool capital = letter->base != letter->small;
	u64 mark = lc758xx_shape_from_rows(capital ? letter->mark->capital : letter->mark->small,
					   LC758XX_MARK_HEIGHT);
	bool below = letter->mark->code >= LC758XX_FIRST_MARK_BELOW;
	u64 body = 0;

	if (!mark)
		return 0;

	if (capital || !below)
		body = lc758xx_find(lc758xx_twin(letter->base), lc758xx_font_short,
				    ARRAY_SIZE(lc758xx_font_short));
	if (!body)
		body = lc758xx_drawn(lc758xx_twin(letter->small));
	if (!below)
		return body | mark;

	return body >> LC758XX_ROWS(capital ? LC758XX_MARK_HEIGHT : 1) |
	       mark << LC758XX_ROWS(LC758XX_FONT_HEIGHT - LC758XX_MARK_HEIGHT);
}

/* 0 if there is none. A blank has no dots, but says that it is ASCII. */
static u64 lc758xx_own_shape(u32 c)
{
	struct lc758xx_letter letter;
	u64 shape;

	c = lc758xx_twin(c);
	shape = lc758xx_drawn(c);
	if (lc758xx_is_ascii(c))
		return shape | FIELD_PREP(LC758XX_SHAPE_ASCII, (u64)c);

	return !shape && lc758xx_letter_split(c, &letter) ? lc758xx_assemble(&letter) : shape;
}

/* With @rom, the characters of a chip's ROM count too. */
bool lc758xx_font_has(u32 c, bool rom)
{
	return lc758xx_is_ascii(c) || lc758xx_is_glyph(c) || (rom && lc758xx_is_rom(c)) ||
	       lc758xx_own_shape(c);
}

u64 lc758xx_font_shape(u32 c, const u64 *glyphs)
{
	if (lc758xx_is_glyph(c))
		return glyphs[c - LC758XX_FIRST_GLYPH];

	if (lc758xx_is_rom(c))
		return FIELD_PREP(LC758XX_SHAPE_ROM, (u64)c - LC758XX_ROM_CHARACTERS);

	return lc758xx_own_shape(c);
}
EXPORT_SYMBOL_IF_KUNIT(lc758xx_font_shape);
