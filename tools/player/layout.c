// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <sys/param.h>

#include "layout.h"
#include "tidy.h"

/* For "12:34", where the colon takes a cell of its own */
#define TIME_CELLS	5

/* The first digit with a colon and two more digits after it, or -1 */
static int colon_at(const struct line *line)
{
	for (int i = 0; i + 2 < line->digit_count; i++)
		if (line->digits[i][S_COLON].pin)
			return i;
	return -1;
}

static int max_minutes(const struct line *line, int colon)
{
	if (colon <= 0)
		return colon ? 99 : 9;
	return 10 * clock_max_numeral(line->digits[colon - 1]) + 9;
}

/* Hours and minutes, when the minutes alone no longer fit. Returns the ms until it changes. */
static int spell_time(const struct line *line, long long ms, char *text)
{
	int colon = colon_at(line), most = max_minutes(line, colon);
	int unit = ms / 60000 > most ? 60000 : 1000;

	sprintf(text, "%lld%c%02lld", ms / unit / 60 % (most + 1),
		colon < 0 ? clock_separator(line) : ':', ms / unit % 60);
	return (int)(unit - ms % unit);
}

/* The best line for the time played, of those after the first that are free; or 0 */
static int line_for_time(const struct screen *screen, const struct page *page)
{
	int roomy = 0;

	for (int i = 1; i < screen->line_count; i++) {
		const struct line *line = &screen->glass->lines[i];

		if (*page->rows[i])
			continue;
		if (colon_at(line) >= 0)
			return i;
		if (!roomy && display_cells(&screen->display, line) >= TIME_CELLS)
			roomy = i;
	}
	return roomy;
}

/* Some lines have only the strokes of a few fixed words. */
static bool has_numerals(const struct line *line)
{
	static const enum stroke needed[] = { S_A1, S_B, S_C, S_D1, S_E, S_F, S_G1 };

	for (int digit = 0; digit < line->digit_count; digit++)
		for (int i = 0; i < ARRAY_SIZE(needed); i++)
			if (!line->digits[digit][needed[i]].pin)
				return false;
	return true;
}

static void add_track(const struct screen *screen, int track, struct page *page)
{
	int length = snprintf(NULL, 0, "%d", track);

	for (int i = 1; i < screen->line_count && track > 0; i++) {
		const struct line *line = &screen->glass->lines[i];

		if (!*page->rows[i] && has_numerals(line) &&
		    length <= display_cells(&screen->display, line)) {
			sprintf(page->rows[i], "%d", track);
			return;
		}
	}
}

static void fit_case(const struct screen *screen, int row, struct page *page)
{
	if (!screen->glass->lines[screen->first_line + MIN(row, screen->line_count - 1)].width)
		capitalise(page->rows[row]);
}

int layout_song(const struct screen *screen, const struct playback *playback, long long now,
		struct page *page)
{
	const char *at = playback->title;
	int line, ms = -1;

	*page = (struct page) { 0 };
	for (int row = 0; row < MAX_LINES && *at; row++) {
		int length = (int)strcspn(at, "\t");

		snprintf(page->rows[row], ROW_SIZE, "%.*s", length, at);
		fit_case(screen, row, page);
		at += length + (at[length] == '\t');
	}

	line = line_for_time(screen, page);
	if (line) {
		ms = spell_time(&screen->glass->lines[line], playback_position(playback, now),
				page->rows[line]);
		ms = (int)(ms / playback->rate + 0.999);
		page->on_marks = 1U << line;
	}
	add_track(screen, playback->track, page);
	return ms;
}

void layout_notice(const struct screen *screen, const char *notice, struct page *page)
{
	/* On a glass of one line, the other rows would follow it. */
	if (screen->line_count == 1)
		memset(page->rows, 0, sizeof(page->rows));
	snprintf(page->rows[0], ROW_SIZE, "%s", notice);
	fit_case(screen, 0, page);
}

int layout_time(const struct screen *screen, const struct playback *playback, long long now,
		struct page *page)
{
	const struct line *line = &screen->glass->lines[screen->first_line];
	char text[32];
	int ms = spell_time(line, playback_position(playback, now), text);

	layout_notice(screen, text, page);
	page->on_marks |= 1;
	return playback->state == PLAYING ? (int)(ms / playback->rate + 0.999) : -1;
}

int layout_icon(const struct icon *icon, const struct playback *playback)
{
	const struct {
		const char *name;
		bool lit;
	} icons[] = {
		{ "rpt", playback->repeat }, { "rep", playback->repeat },
		{ "repeat", playback->repeat }, { "rdm", playback->random },
		{ "rand", playback->random }, { "random", playback->random },
		{ "shuf", playback->random }, { "play", playback->state == PLAYING },
		{ "pause", playback->state == PAUSED }, { "mute", !playback->volume },
		{ "att", !playback->volume },
		{ "bluetooth", playback->phone && playback->state != STOPPED },
	};

	if (icon->bar && !strcasecmp(icon->name, "volume"))
		return 10 * MAX(playback->volume, 0);
	for (int i = 0; i < ARRAY_SIZE(icons); i++)
		if (!strcasecmp(icon->name, icons[i].name))
			return 1000 * icons[i].lit;
	return -1;
}
