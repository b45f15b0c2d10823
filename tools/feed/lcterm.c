// SPDX-License-Identifier: GPL-2.0-only
/*
 * A frame is HOME, then each row with LF and CR after it. In a row, ESCAPE comes before the
 * number of a glyph. DEFINE, 8 times such a number, and eight rows of dots give it its shape.
 */

#include <string.h>

#include "base/utf8.h"
#include "lcterm.h"

#define CLEAR		0x1a
#define ESCAPE		0x1b
#define HOME		0x1e
#define DEFINE		0x1f
#define FULL_BLOCK	0xff
#define BLOCK_GLYPH	(PAGE_GLYPHS - 1)

/* LCDd's text is Latin-1, but it passes on the bytes of a client that sends UTF-8. */
static void end_row(struct lcterm *terminal, struct page *page)
{
	char *out = page->rows[terminal->row++];

	while (terminal->column && terminal->cells[terminal->column - 1] == ' ')
		terminal->column--;
	terminal->cells[terminal->column] = '\0';
	*out = '\0';

	for (const char *next = terminal->cells; *next;) {
		const char *start = next;
		int code = utf8_next(&next), byte = (unsigned char)*start;

		if (byte == FULL_BLOCK) {
			strcpy(page->glyphs[BLOCK_GLYPH], "1f 1f 1f 1f 1f 1f 1f 1f");
			byte = BLOCK_GLYPH + 1;
		}
		if (byte <= PAGE_GLYPHS)
			out += sprintf(out, GLYPH_START "%c", 0x80 + byte - 1);
		else if (code < 0)
			out += sprintf(out, "%c%c", 0xc0 | byte >> 6, 0x80 | (byte & 0x3f));
		else
			out += sprintf(out, "%.*s", (int)(next - start), start);
	}
}

static void add_cell(struct lcterm *terminal, int cell)
{
	if (terminal->column < LCTERM_WIDTH)
		terminal->cells[terminal->column++] = (char)cell;
}

static bool take_in_row(struct lcterm *terminal, int byte, struct page *page)
{
	bool shown = byte == '\n' && terminal->row < MAX_LINES;

	if (shown)
		end_row(terminal, page);
	if (byte == CLEAR)
		memset(page->rows, 0, sizeof(page->rows));
	if (byte == CLEAR || byte == HOME)
		terminal->row = 0;

	if (byte == CLEAR || byte == HOME || byte == '\n' || byte == '\r')
		terminal->column = 0;
	else if (byte == ESCAPE)
		terminal->state = AFTER_ESCAPE;
	else if (byte == DEFINE)
		terminal->state = AT_GLYPH_ADDRESS;
	else if (byte >= ' ')
		add_cell(terminal, byte);
	return shown || byte == CLEAR;
}

static bool take_in_glyph(struct lcterm *terminal, int byte, struct page *page)
{
	char *out = page->glyphs[terminal->glyph];

	terminal->shape[terminal->glyph_row++] = byte & 0x1f;
	if (terminal->glyph_row < LCTERM_HEIGHT)
		return false;
	for (int row = 0; row < LCTERM_HEIGHT; row++)
		out += sprintf(out, row ? " %02x" : "%02x", terminal->shape[row]);
	terminal->state = IN_ROW;
	return true;
}

bool lcterm_take(struct lcterm *terminal, int byte, struct page *page)
{
	if (byte == EOF)
		return false;

	switch (terminal->state) {
	case AFTER_ESCAPE:
		if (byte < BLOCK_GLYPH)
			add_cell(terminal, byte + 1);
		terminal->state = IN_ROW;
		return false;
	case AT_GLYPH_ADDRESS:
		terminal->glyph = byte / LCTERM_HEIGHT % BLOCK_GLYPH;
		terminal->glyph_row = 0;
		terminal->state = IN_GLYPH;
		return false;
	case IN_GLYPH:
		return take_in_glyph(terminal, byte, page);
	default:
		return take_in_row(terminal, byte, page);
	}
}
