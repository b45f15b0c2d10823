// SPDX-License-Identifier: GPL-2.0-only
/* The clock sleeps until its text will be another. */

#include <errno.h>
#include <locale.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/timerfd.h>
#include <time.h>

#include "clock.h"

/* How far ahead it looks for a change, in minutes */
#define HORIZON		(7 * 24 * 60)

/* The leftmost digit from which so many pairs have a mark between them, or -1 */
static int pairs_at(const struct line *line, int pairs, enum stroke mark)
{
	for (int first = 0; first + 2 * pairs <= line->digit_count; first++)
		if (line->digits[first + 1][mark].pin &&
		    line->digits[first + 2 * pairs - 3][mark].pin)
			return first;
	return -1;
}

int clock_max_numeral(const struct place *digit)
{
	if (!digit[S_A1].pin)
		return 1;
	return digit[S_F].pin ? 9 : 2;
}

/* The first line with a colon between two pairs of digits, or else the first of all */
static int line_for(const struct glass *glass)
{
	for (int i = 0; i < glass->line_count; i++)
		if (pairs_at(&glass->lines[i], 2, S_COLON) >= 0)
			return i;
	return 0;
}

char clock_separator(const struct line *line)
{
	return line->max_segments > 7 ? '-' : ':';
}

void clock_fit(const struct display *display, const struct glass *glass, int only, char *format)
{
	/* Best first. With STROKES for its mark, a colon takes a cell. */
	static const struct {
		int pairs;
		enum stroke mark;
		const char *rest;
	} forms[] = {
		{ 3, S_COLON, ":%M:%S" }, { 2, S_COLON, ":%M" },
		{ 3, S_POINT, ".%M.%S" }, { 3, STROKES, ":%M:%S" },
		{ 2, S_POINT, ".%M" }, { 2, STROKES, ":%M" },
	};
	int tabs = only < 0 ? line_for(glass) : 0, first = 0, tens;
	const struct line *line = &glass->lines[only < 0 ? tabs : only];
	int cells = display_cells(display, line);
	const char *rest = "%M";
	char colon = ':';

	for (int i = 0; i < ARRAY_SIZE(forms); i++) {
		bool in_cells = forms[i].mark == STROKES;
		int at = in_cells ? 0 : pairs_at(line, forms[i].pairs, forms[i].mark);

		if (in_cells ? cells >= 3 * forms[i].pairs - 1 : at >= 0) {
			rest = forms[i].rest;
			first = at;
			if (in_cells)
				colon = clock_separator(line);
			break;
		}
	}
	tens = line->digit_count ? clock_max_numeral(line->digits[first]) : 9;
	memset(format, '\t', tabs);
	snprintf(format + tabs, FORMAT_SIZE - tabs, "%%%c%s",
		 tens == 1 ? 'l' : tens == 2 ? 'k' : 'H', rest);
	for (char *at = strchr(format, ':'); at; at = strchr(at + 1, ':'))
		*at = colon;
}

bool clock_open(struct clock *clock)
{
	setlocale(LC_TIME, "");
	/* The zone is set by replacing /etc/localtime. Without a watch, the next tick sees that. */
	clock->zone = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	inotify_add_watch(clock->zone, "/etc",
			  IN_CREATE | IN_MOVED_TO | IN_CLOSE_WRITE | IN_DELETE);
	clock->timer = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);
	return clock->timer >= 0 || complain("cannot make a timer: %s", strerror(errno));
}

/* time() can be a tick behind the timer. */
static time_t seconds_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return now.tv_sec;
}

/* Returns the seconds past the minute. */
static int spell(const char *format, time_t time, char *text)
{
	struct tm parts = { 0 };

	if (!localtime_r(&time, &parts) || !strftime(text, ROW_SIZE, format, &parts))
		*text = '\0';
	return parts.tm_sec;
}

/* A text that is the same a second later has no seconds in it, so it changes on a minute. */
static time_t next_change(const char *format, time_t now, const char *text)
{
	time_t time = now + 1;
	char later[ROW_SIZE];

	for (int i = 0; i < HORIZON; i++) {
		int second = spell(format, time, later);

		if (strcmp(later, text) != 0)
			break;
		time += 60 - second % 60;
	}
	return time;
}

void clock_read(const struct clock *clock, const char *format, struct page *page)
{
	struct itimerspec due = { 0 };
	struct lines lines = { 0 };
	char text[ROW_SIZE];
	time_t now;

	tzset();
	/* The timer tells of a time that is set later than this, but not of one set meanwhile. */
	do {
		now = seconds_now();
		spell(format, now, text);
		due.it_value.tv_sec = next_change(format, now, text);
		timerfd_settime(clock->timer, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &due,
				NULL);
	} while (seconds_now() < now);

	*page = (struct page) { .on_marks = ~0U };
	for (const char *at = text; *at; at++)
		lines_take(&lines, *at == '\n' ? '\t' : (unsigned char)*at, page);
	lines_take(&lines, EOF, page);
}
