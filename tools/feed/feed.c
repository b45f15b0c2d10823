// SPDX-License-Identifier: GPL-2.0-only
/* lc758xx feed and lc758xx clock, which is a feed that never has a text */

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/waiting.h"
#include "lcterm.h"
#include "levels.h"
#include "screen/screen.h"

/* All that a pipe holds, so that of a burst only the last line is shown */
#define READ_SIZE	65536

static struct {
	const char *format, *lcdproc, *levels, *line;
} options;

struct feed {
	struct screen screen;
	struct clock clock;
	/* -1 for `clock`, and after the end */
	int input;
	bool begun, ended;
	enum escape { PLAIN, AFTER_ESCAPE_BYTE, IN_CONTROL, IN_TITLE } escape;
	struct lines lines;
	struct lcterm terminal;
	struct levels levels;
	struct page page;
	/* The input has given a page; the glass has the time instead. */
	bool has_page, has_time;
};

/* Whether a byte belongs to a terminal's escape sequence. The end of a line ends any. */
static bool is_escaped(enum escape *state, int byte)
{
	enum escape before = *state;

	if (byte == EOF || byte == '\n' || byte == '\r')
		*state = before = PLAIN;
	else if (byte == '\033')
		*state = AFTER_ESCAPE_BYTE;
	else if (before == AFTER_ESCAPE_BYTE && (byte == '[' || byte == ']'))
		*state = byte == '[' ? IN_CONTROL : IN_TITLE;
	else if (before == IN_TITLE ? byte == '\a' : byte >= (before == IN_CONTROL ? '@' : '0'))
		*state = PLAIN;
	return before || *state;
}

static void take(struct feed *feed, int byte)
{
	if (options.lcdproc) {
		feed->has_page |= lcterm_take(&feed->terminal, byte, &feed->page);
	} else if (is_escaped(&feed->escape, byte)) {
		return;
	} else if (options.levels) {
		feed->has_page |= levels_take(&feed->levels, byte);
	} else if (lines_take(&feed->lines, byte, &feed->page)) {
		feed->has_page = true;
		/* A line that is repeated replaces what others have written since. */
		if (!feed->has_time)
			feed->screen.known = 0;
	}
}

static enum status read_input(struct feed *feed)
{
	static unsigned char bytes[READ_SIZE];
	ssize_t count = read(feed->input, bytes, sizeof(bytes));

	if (count < 0 && errno == EAGAIN)
		return STATUS_OK;
	if (count < 0)
		return FAIL(STATUS_FAILED, "cannot read the input: %s", strerror(errno));
	if (!feed->begun && count >= 2 &&
	    (!memcmp(bytes, "\xff\xfe", 2) || !memcmp(bytes, "\xfe\xff", 2)))
		return FAIL(STATUS_BAD_INPUT, "line 1 of the input is not UTF-8; "
			    "try iconv -f UTF-16 -t UTF-8");

	feed->begun = true;
	for (ssize_t i = 0; i < count; i++)
		take(feed, bytes[i]);
	if (!count) {
		take(feed, EOF);
		feed->ended = true;
		feed->input = -1;
	}
	return feed->levels.failed ? STATUS_BAD_INPUT : STATUS_OK;
}

static enum outcome show(struct feed *feed)
{
	bool timely = options.format && page_is_blank(&feed->page);
	struct page time;
	enum outcome outcome;

	feed->screen.deferred = false;
	if (feed->ended && (!feed->has_page || feed->levels.lines > 1))
		return DONE;
	outcome = screen_find(&feed->screen);
	if (outcome != DONE)
		return outcome;

	if (options.levels)
		return feed->has_page ? levels_show(&feed->levels, &feed->screen) : DONE;
	feed->has_time = timely;
	feed->screen.target.lasting = !timely;
	if (!timely)
		return feed->has_page ? screen_show(&feed->screen, &feed->page) : DONE;
	clock_read(&feed->clock, *options.format ? options.format : feed->screen.time_format,
		   &time);
	return screen_show(&feed->screen, &time);
}

static enum status follow(struct feed *feed)
{
	enum status status = STATUS_OK;

	while (status == STATUS_OK) {
		enum outcome outcome = show(feed);
		struct pollfd input = { feed->input, POLLIN };

		if (outcome == FATAL)
			return STATUS_FAILED;
		if ((feed->ended && outcome == DONE && !feed->screen.deferred) ||
		    !screen_wait(&feed->screen, outcome, &input,
				 feed->has_time ? &feed->clock : NULL, -1))
			break;
		if (input.revents)
			status = read_input(feed);
	}
	return status;
}

static enum status run(const char *name, int input)
{
	struct target target = { name, -1, options.levels };
	enum status status = STATUS_FAILED;
	struct feed *feed;
	bool stale;

	if (!parse_line(options.line, &target.line))
		return STATUS_USAGE;

	feed = allocate(sizeof(*feed));
	feed->input = input;
	feed->page.grid = options.lcdproc;
	defer_signals();
	screen_init(&feed->screen, &target);
	if (!options.format || clock_open(&feed->clock))
		status = follow(feed);

	/* A stopped clock or meter would be wrong. Levels of one line are a bar graph. */
	stale = feed->has_time ||
		(options.levels && (status || !feed->ended || feed->levels.lines > 1));
	if (!screen_leave(&feed->screen, stale) && status == STATUS_OK)
		status = STATUS_FAILED;
	free(feed);
	return status;
}

static enum status run_feed(const char *name)
{
	if (options.levels && (options.format || options.lcdproc))
		return FAIL(STATUS_USAGE, "--levels does not go with --clock or --lcdproc");
	if (fcntl(STDIN_FILENO, F_GETFD) >= 0)
		return run(name, STDIN_FILENO);
	return FAIL(STATUS_FAILED, "standard input is closed");
}

static enum status run_clock(const char *name)
{
	if (!options.format)
		options.format = "";
	return run(name, -1);
}

const struct command feed_command = {
	"feed", "feed [OPTION]... [DISPLAY]", "Show each line of standard input",
	"  --clock[=FORMAT]\n"
	"                 show the time whenever there is no text\n"
	"  --lcdproc      the input is what LCDd's lcterm driver writes\n"
	"  --levels       the input is cava's raw ASCII, for the dots or the bars\n"
	LINE_HELP ROOT_HELP,
	{
		ROOT_FLAG,
		{ "clock", optional_argument, &options.format },
		{ "lcdproc", no_argument, &options.lcdproc },
		{ "levels", no_argument, &options.levels },
		{ "line", required_argument, &options.line },
	},
	0, 1, run_feed,
};

const struct command clock_command = {
	"clock", "clock [OPTION] [DISPLAY]", "Show the time",
	"  --format FORMAT\n"
	"                 as for strftime(3); the default is the most that fits\n"
	LINE_HELP ROOT_HELP,
	{
		ROOT_FLAG,
		{ "format", required_argument, &options.format },
		{ "line", required_argument, &options.line },
	},
	0, 1, run_clock,
};
