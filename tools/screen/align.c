// SPDX-License-Identifier: GPL-2.0-only
/* `align` is the user's, and is for every line. So a text is moved by blanks instead. */

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#include "align.h"
#include "base/utf8.h"
#include "page.h"

/* Whether a point or a colon that comes after so many cells lights one of the last digit's */
static bool lands(const struct line *line, int cells, int code)
{
	return cells && cells <= line->digit_count && code > 0 && code < 0x80 &&
	       strchr(":.,", code) && line->digits[cells - 1][code == ':' ? S_COLON : S_POINT].pin;
}

int row_cells(const struct line *line, const char **text)
{
	int cells = 0;

	while (**text && **text != '\n')
		cells += !lands(line, cells, utf8_next(text));
	return cells;
}

/*
 * Copies a text, moved right by so many digits, if it has marks and each then lands on a digit's.
 * As in the driver, a lone blank between two numerals is a colon that is not lit.
 */
static bool move_to_marks(const struct line *line, int cells, const char *text, char *out)
{
	bool marks = false;

	out += sprintf(out, "%*s", cells, "");
	for (const char *at = text; *at; at++) {
		bool dark = at > text && *at == ' ' && isdigit((unsigned char)at[-1]) &&
			    isdigit((unsigned char)at[1]), mark = dark || strchr(":.,", *at);

		if (mark && !lands(line, cells, dark ? ':' : *at))
			return false;
		marks |= mark;
		cells += !mark && (*at & 0xc0) != 0x80;
		if (!dark)
			*out++ = *at;
	}
	*out = '\0';
	return marks && cells <= line->digit_count;
}

void align_text(const struct display *display, const struct line *line, bool on_marks, char *text)
{
	const char *align = NODE_TEXT(display->directory.text, "align");
	int cells = matches(align, "right|center|marks") ? display_cells(display, line) : 0;
	char rows[MAX_DIGITS + ROW_SIZE];
	int moved = 0;

	if (!*text || (on_marks && !strcmp(align, "marks")))
		return;
	while (on_marks && !move_to_marks(line, moved, text, rows))
		if (++moved >= line->digit_count)
			return;
	if (!on_marks)
		memcpy(rows, text, ROW_SIZE);

	*text = '\0';
	for (const char *row = rows, *end = rows; *row; row = end += *end == '\n') {
		int spare = cells - row_cells(line, &end);

		append(text, ROW_SIZE, "", "%.*s%*s%.1s", (int)(end - row), row, MAX(spare, 0), "",
		       end);
	}
	cut_between_characters(text);
}
