/* SPDX-License-Identifier: GPL-2.0-only */
/* What is to be shown, before it is known on which glass */
#ifndef SCREEN_PAGE_H
#define SCREEN_PAGE_H

#include "glass/glass.h"

/* The most bytes that the driver takes */
#define TEXT_MAX	1024
/* With room for the whole of a character that starts before that limit, and a NUL */
#define ROW_SIZE	(TEXT_MAX + 4)
/* LCDd's eight, and a full block */
#define PAGE_GLYPHS	9
#define GLYPH_SIZE	32
/* U+E000 and the next, but for their last byte, which is 0x80 and the glyph's number */
#define GLYPH_START	"\xee\x80"

struct page {
	char rows[MAX_LINES][ROW_SIZE];
	/* As their files take them. An empty one is left alone. */
	char glyphs[PAGE_GLYPHS][GLYPH_SIZE];
	/* The rows are a character display's, which stand left, and not parts of one line. */
	bool grid;
	/* A bit for each row that is to stand on its line's points and colons */
	unsigned int on_marks;
};

/* So many thousandths of a number of steps, to the nearest */
static inline int share_of(int steps, int thousandths)
{
	return thousandths < 1000 ? (steps * thousandths + 500) / 1000 : steps;
}

/* Lines of text as they come in. It starts zeroed. */
struct lines {
	char rows[MAX_LINES][ROW_SIZE];
	int row;
	size_t length;
	bool begun, after_cr;
};

/* Returns true if the byte ends a line, which is then in `page`. EOF ends an unfinished one. */
bool lines_take(struct lines *lines, int byte, struct page *page);
bool page_is_blank(const struct page *page);
/* To what the driver takes */
void cut_between_characters(char *text);
/* The text for one of a glass's `count` lines, in ROW_SIZE bytes. The last has all the rest. */
void page_line(const struct page *page, int line, int count, bool dots, char *text);

#endif
