// SPDX-License-Identifier: GPL-2.0-only
/* The numbers are spread over the columns of a line of dots, or else over the bars. */

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#include "levels.h"

#define FULL		1000
/* U+2581 to U+2588 are bars of one to eight eighths. This is all but their last byte. */
#define BLOCK_START	"\xe2\x96"
#define BLOCKS		8
/* A tube may have 70% of a character's 35 dots lit. Five eighths are 20 of them, and six are 25. */
#define TUBE_BLOCKS	5

/* False if the byte does not belong there */
static bool take_in_line(struct levels *levels, int byte)
{
	struct bands *next = &levels->next;
	bool begun = levels->state != BEFORE_NUMBER;
	short *value;

	if (byte == ';' || isspace(byte)) {
		levels->state = begun && byte != ';' ? AFTER_NUMBER : BEFORE_NUMBER;
		return begun || byte != ';';
	}
	if (!isdigit(byte) || levels->state == AFTER_NUMBER || next->count + !begun > MAX_LEVELS)
		return false;
	if (!begun)
		next->values[next->count++] = 0;
	value = &next->values[next->count - 1];
	*value = (short)MIN(*value * 10 + byte - '0', FULL);
	levels->state = IN_NUMBER;
	return true;
}

bool levels_take(struct levels *levels, int byte)
{
	if (levels->failed || (byte == EOF && !levels->next.count))
		return false;
	if (byte != '\n' && byte != EOF) {
		levels->failed = !take_in_line(levels, byte);
		if (levels->failed)
			complain("line %lld of the input is not up to %d numbers parted by ';'; "
				 "cava needs data_format = ascii", levels->lines + 1, MAX_LEVELS);
		return false;
	}
	levels->latest = levels->next;
	levels->next.count = 0;
	levels->state = BEFORE_NUMBER;
	levels->lines++;
	return true;
}

/* The highest of the numbers that fall to one of `count` columns */
static int level_at(const struct bands *bands, int column, int count)
{
	int first = column * bands->count / count, level = bands->values[first];

	for (int i = first + 1; i < (column + 1) * bands->count / count; i++)
		level = MAX(level, bands->values[i]);
	return level;
}

static enum outcome show_columns(const struct bands *bands, struct screen *screen,
				 const struct line *line)
{
	struct picture picture = { 0 };

	for (int x = 0; x < line->width; x++) {
		int height = share_of(line->height, level_at(bands, x, line->width));

		for (int y = line->height - height; y < line->height; y++) {
			struct place place = line->pixels[y * line->width + x];

			picture.dark[place.pin][place.com] = true;
		}
	}
	return screen_draw(screen, line, &picture);
}

static enum outcome show_blocks(const struct bands *bands, struct screen *screen,
				const struct line *line)
{
	int cells = MIN(display_cells(&screen->display, line), TEXT_MAX / 3);
	struct page page = { 0 };
	char *out = page.rows[0];

	for (int i = 0; i < cells; i++) {
		int eighths = share_of(screen->display.spec->tube ? TUBE_BLOCKS : BLOCKS,
				       level_at(bands, i, cells));

		out += eighths ? sprintf(out, BLOCK_START "%c", 0x80 + eighths) : sprintf(out, " ");
	}
	return screen_show(screen, &page);
}

static enum outcome show_bars(const struct bands *bands, struct screen *screen)
{
	const struct glass *glass = screen->glass;
	enum outcome outcome = DONE;
	int count = 0;

	for (int i = 0; i < glass->icon_count; i++)
		count += glass->icons[i].bar;
	if (!count) {
		complain("%s has no dots and no bar for levels", screen->display.name);
		return FATAL;
	}
	for (int i = 0, bar = 0; i < glass->icon_count && outcome == DONE; i++)
		if (glass->icons[i].bar)
			outcome = screen_light(screen, i, level_at(bands, bar++, count));
	return outcome;
}

enum outcome levels_show(const struct levels *levels, struct screen *screen)
{
	static const struct bands silence;
	const struct bands *bands = levels->latest.count ? &levels->latest : &silence;
	const struct glass *glass = screen->glass;
	/* `segments` does not reach a chip's own characters. */
	bool by_dots = screen->line_count == glass->line_count && !glass->spec->characters;

	for (int i = 0; i < screen->line_count; i++) {
		const struct line *line = &glass->lines[screen->first_line + i];

		if (line->width)
			return (by_dots ? show_columns : show_blocks)(bands, screen, line);
	}
	return show_bars(bands, screen);
}
