// SPDX-License-Identifier: GPL-2.0-only
/* Text on 7-, 14- and 16-segment digits */

#include <kunit/visibility.h>
#include <linux/array_size.h>
#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/ctype.h>
#include <linux/export.h>

#include "glass/paint.h"

#define LC758XX_DEGREE_SEG7 \
	(BIT(BIT_SEG7_A) | BIT(BIT_SEG7_B) | BIT(BIT_SEG7_F) | BIT(BIT_SEG7_G))
/* No text gives a control character, so this one is free to be a colon that is not lit. */
#define LC758XX_DARK_COLON	0x01

/* The kernel's map with small forms for B, D, N and R, whose capitals look like 8, 0, M and A */
const struct seg7_conversion_map lc758xx_seg7 = {
	.table = {
		_MAP_0_32_ASCII_SEG7_NON_PRINTABLE
		_MAP_33_47_ASCII_SEG7_SYMBOL
		_MAP_48_57_ASCII_SEG7_NUMERIC
		_MAP_58_64_ASCII_SEG7_SYMBOL
		/* A to M, and N to Z */
		0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71, 0x6f, 0x76, 0x06, 0x0e, 0x76, 0x38, 0x37,
		0x54, 0x3f, 0x73, 0x3f, 0x50, 0x6d, 0x78, 0x3e, 0x3e, 0x7e, 0x76, 0x66, 0x5b,
		_MAP_91_96_ASCII_SEG7_SYMBOL
		_MAP_97_122_ASCII_SEG7_ALPHA_LOWER
		_MAP_123_126_ASCII_SEG7_SYMBOL
	},
};
EXPORT_SYMBOL_IF_KUNIT(lc758xx_seg7);

const struct seg14_conversion_map lc758xx_seg14 = {
	.table = { MAP_ASCII14SEG_ALPHANUM },
};
EXPORT_SYMBOL_IF_KUNIT(lc758xx_seg14);

/* Which of a digit's 7, 14 or 16 segments a stroke is part of, or -1. */
int lc758xx_stroke_entry(unsigned int stroke, unsigned int segments)
{
	static const s8 seg7[LC758XX_STROKES] = {
		0, 0, 1, 2, 3, 3, 4, 5, 6, 6, -1, -1, -1, -1, -1, -1
	};
	static const s8 seg14[LC758XX_STROKES] = {
		0, 0, 1, 2, 3, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13
	};

	if (segments == LC758XX_STROKES)
		return stroke;

	return segments == 7 ? seg7[stroke] : seg14[stroke];
}

static unsigned long lc758xx_strokes(unsigned int shape, unsigned int segments)
{
	unsigned long strokes = 0;

	for (unsigned int i = 0; i < LC758XX_STROKES; i++) {
		int entry = lc758xx_stroke_entry(i, segments);

		if (entry >= 0 && shape & BIT(entry))
			strokes |= BIT(i);
	}

	return strokes;
}

/* With @exactly, no shared segment may light a stroke that is not in @strokes. */
static bool lc758xx_can_show(const struct lc758xx_digit *digit, unsigned long strokes, bool exactly)
{
	unsigned int lit, dark;

	for_each_set_bit(lit, &strokes, LC758XX_STROKES) {
		if (digit->strokes[lit] == LC758XX_NOWHERE)
			return false;

		for_each_clear_bit(dark, &strokes, LC758XX_STROKES)
			if (exactly && digit->strokes[dark] == digit->strokes[lit])
				return false;
	}

	return true;
}

static unsigned long lc758xx_shape(const struct lc758xx_view *view,
				   const struct lc758xx_digit *digit, u32 c)
{
	if (c == LC758XX_DARK_COLON)
		return 0;

	if (c == LC758XX_DEGREE)
		return lc758xx_strokes(LC758XX_DEGREE_SEG7, 7);

	if (digit->large) {
		unsigned long strokes;

		strokes = lc758xx_strokes(be16_to_cpu(view->seg14->table[c]), 14);
		if (lc758xx_can_show(digit, strokes, isdigit(c)))
			return strokes;
	}

	return lc758xx_strokes(view->seg7->table[c], 7);
}

static u32 lc758xx_digit_next(const struct lc758xx_view *view, struct lc758xx_cursor *at)
{
	const u16 *chars = view->text.chars;
	unsigned int i = at->index;
	u32 c = lc758xx_view_next(view, at);

	if (at->dark_colons && i && i + 1 < view->text.count && chars[i] == ' ' &&
	    isdigit(chars[i - 1]) && isdigit(chars[i + 1]))
		return LC758XX_DARK_COLON;

	return c;
}

/* The place of @c on @digit. If it is a point or a colon that the digit lacks, sets @astray. */
static u16 lc758xx_mark(const struct lc758xx_digit *digit, u32 c, bool *astray)
{
	u16 place;

	if (c == '.' || c == ',')
		place = digit->point;
	else if (c == ':' || c == LC758XX_DARK_COLON)
		place = digit->colon;
	else
		return LC758XX_NOWHERE;

	*astray |= place == LC758XX_NOWHERE;

	return place;
}

static void lc758xx_light(const struct lc758xx_digit *digit, unsigned long strokes,
			  unsigned long *picture)
{
	unsigned int i, inner = 0;

	for_each_set_bit(i, &strokes, LC758XX_STROKES)
		__set_bit(digit->strokes[i], picture);

	for (i = 0; i < digit->num_pieces; i++)
		if (test_bit(digit->pieces[i][0], picture))
			__set_bit(digit->pieces[i][1], picture);

	if (digit->centre == LC758XX_NOWHERE)
		return;

	for (i = LC758XX_FIRST_INNER; i < LC758XX_STROKES; i++)
		if (digit->strokes[i] != LC758XX_NOWHERE)
			inner += test_bit(digit->strokes[i], picture);
	if (inner >= 2)
		__set_bit(digit->centre, picture);
}

/*
 * Take from @at what one digit shows, and light it in @picture if there is one:
 * a character, then a point and a colon, each if it follows and the digit has it.
 * Returns whether the digit was asked for one that it lacks.
 */
bool lc758xx_digit_fill(const struct lc758xx_view *view, unsigned int index,
			struct lc758xx_cursor *at, unsigned long *picture)
{
	const struct lc758xx_digit *digit = &view->glass.digits[index];
	u16 first = LC758XX_NOWHERE;
	unsigned long strokes = 0;
	bool astray = false;

	if (at->padding) {
		at->padding--;
		return false;
	}

	for (unsigned int taken = 0, marks = 0; marks < 2; taken++) {
		struct lc758xx_cursor after = *at;
		u32 c = lc758xx_digit_next(view, &after);
		u16 mark = lc758xx_mark(digit, c, &astray);

		if (mark != LC758XX_NOWHERE && mark != first) {
			first = mark;
			marks++;
			if (picture && c != LC758XX_DARK_COLON)
				__set_bit(mark, picture);
		} else if (taken) {
			break;
		} else if (picture) {
			strokes = lc758xx_shape(view, digit, c);
		}
		*at = after;
	}

	if (strokes)
		lc758xx_light(digit, strokes, picture);

	return astray;
}

void lc758xx_digit_places(const struct lc758xx_glass *glass, unsigned long *places)
{
	for (unsigned int i = 0; i < glass->length; i++) {
		const struct lc758xx_digit *digit = &glass->digits[i];

		for (unsigned int stroke = 0; stroke < LC758XX_STROKES; stroke++)
			__set_bit(digit->strokes[stroke], places);
		for (unsigned int piece = 0; piece < digit->num_pieces; piece++)
			__set_bit(digit->pieces[piece][1], places);
		__set_bit(digit->centre, places);
		__set_bit(digit->point, places);
		__set_bit(digit->colon, places);
	}
}

void lc758xx_paint_digits(const struct lc758xx_view *view, struct lc758xx_state *state)
{
	struct lc758xx_cursor at = view->start;

	for (unsigned int i = 0; i < view->glass.length; i++)
		lc758xx_digit_fill(view, i, &at, state->picture);
}
