// SPDX-License-Identifier: GPL-2.0-only
/* The numbers are spread over the columns of a line of dots, or else over the bars. */

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#include "levels.h"
#include "model/list.h"

#define FULL		1000
/* U+2581 to U+2588 are bars of one to eight eighths. This is all but their last byte. */
#define BLOCK_START	"\xe2\x96"
#define BLOCKS		8

/* False if it does not belong there */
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

/* The rest of the picture stays as it is. */
static enum outcome show_columns(const struct bands *bands, struct screen *screen,
				 const struct line *line)
{
	const struct display *display = &screen->display;
	int duty = display_duty(display);
	struct picture ours = { 0 }, wanted = { 0 };
	bool lit[MAX_SEGMENT + 1];

	for (int x = 0; x < line->width; x++) {
		int height = share_of(line->height, level_at(bands, x, line->width));

		for (int y = 0; y < line->height; y++) {
			struct place place = line->pixels[y * line->width + x];

			ours.dark[place.pin][place.com] = true;
			wanted.dark[place.pin][place.com] |= y >= line->height - height;
		}
	}

	if (!duty)
		return LATER;
	list_parse(NODE_TEXT(display->directory.text, "segments"), lit);
	for (int number = 1; number <= spec_last(display->spec, duty); number++) {
		struct place place = spec_place(display->spec, duty, number);

		if (ours.dark[place.pin][place.com])
			lit[number] = wanted.dark[place.pin][place.com];
	}
	return screen_draw(screen, LIST_OF(lit));
}

static enum outcome show_blocks(const struct bands *bands, struct screen *screen,
				const struct line *line)
{
	int cells = MIN(display_cells(&screen->display, line), TEXT_MAX / 3);
	struct page page = { 0 };
	char *out = page.rows[line - screen->glass->lines - screen->first_line];

	for (int i = 0; i < cells; i++) {
		int eighths = share_of(BLOCKS, level_at(bands, i, cells));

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
	/* `segments` clears the text of every line, and does not reach a chip's own characters. */
	bool by_dots = screen->line_count == glass->line_count && !glass->spec->characters;

	for (int i = 0; i < screen->line_count; i++) {
		const struct line *line = &glass->lines[screen->first_line + i];

		if (line->width)
			return (by_dots ? show_columns : show_blocks)(bands, screen, line);
	}
	return show_bars(bands, screen);
}
