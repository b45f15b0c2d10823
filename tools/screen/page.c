// SPDX-License-Identifier: GPL-2.0-only
/* From lines of input to a page, and from a page to the texts of a glass */

#include <string.h>

#include "base/utf8.h"
#include "page.h"

bool lines_take(struct lines *lines, int byte, struct page *page)
{
	if (byte == EOF ? !lines->begun : !byte || (byte == '\n' && lines->after_cr)) {
		lines->after_cr = false;
		return false;
	}
	if (byte == EOF || byte == '\n' || byte == '\r') {
		memcpy(page->rows, lines->rows, sizeof(page->rows));
		*lines = (struct lines) { .after_cr = byte == '\r' };
		return true;
	}

	lines->begun = true;
	lines->after_cr = false;
	if (byte == '\t' && lines->row < MAX_LINES - 1) {
		lines->row++;
		lines->length = 0;
	} else if (lines->length < ROW_SIZE - 1) {
		lines->rows[lines->row][lines->length++] = (char)byte;
	}
	return false;
}

bool page_is_blank(const struct page *page)
{
	for (int row = 0; row < MAX_LINES; row++)
		if (page->rows[row][strspn(page->rows[row], " \t")])
			return false;
	return true;
}

void cut_between_characters(char *text)
{
	const char *next = text;
	size_t length = 0;

	while (*next && next - text <= TEXT_MAX) {
		length = next - text;
		utf8_next(&next);
	}
	if (next - text > TEXT_MAX)
		text[length] = '\0';
}

/* Digits have no glyphs, so a bar is shown by its full blocks. */
static void replace_glyphs(char *text)
{
	for (char *at = strstr(text, GLYPH_START); at && at[2]; at = strstr(at, GLYPH_START)) {
		at[0] = (unsigned char)at[2] == 0x80 + PAGE_GLYPHS - 1 ? '#' : ' ';
		memmove(at + 1, at + 3, strlen(at + 3) + 1);
	}
}

void page_line(const struct page *page, int line, int count, bool dots, char *text)
{
	int last = line < count - 1 ? line : MAX_LINES - 1;

	while (last > line && !*page->rows[last])
		last--;
	snprintf(text, ROW_SIZE, "%s", page->rows[line]);
	for (int row = line + 1; row <= last; row++) {
		size_t used = strlen(text);

		snprintf(text + used, ROW_SIZE - used, "%c%s", page->grid ? '\n' : ' ',
			 page->rows[row]);
	}
	if (page->grid && !dots)
		replace_glyphs(text);
	cut_between_characters(text);
}
