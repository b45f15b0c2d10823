/* SPDX-License-Identifier: GPL-2.0-only */
/* One command's parts of a display, which may come late, go, and come again */
#ifndef SCREEN_SCREEN_H
#define SCREEN_SCREEN_H

#include "base/waiting.h"
#include "clock.h"
#include "holder.h"

#define LINE_HELP	"  --line N       use line N alone, where 0 is the first\n"

enum outcome {
	DONE,
	/* Try again after an event, or after a second. */
	LATER,
	/* The cause has been reported. */
	FATAL,
};

/* What the user has asked for */
struct target {
	const char *name;
	/* The one line to use, or -1 for all */
	int line;
	/* Levels, and not text; a text that is to outlast the command, for now; a message */
	bool meter, lasting, message;
};

struct screen {
	struct target target;
	struct holder holder;
	long long rank;
	/* Readable when a display may have come or gone, a watch has fired, a flock() has ended */
	int uevents, inotify, unlocked;
	/* The watch for the end of any holder */
	int end_watch;
	struct display display;
	struct glass *glass;
	/* The lines that the command asks for */
	int first_line, line_count;
	char time_format[FORMAT_SIZE];

	/* What has been written. A line's text is still there while its bit of `known` is set. */
	char texts[MAX_LINES][ROW_SIZE], glyphs[PAGE_GLYPHS][GLYPH_SIZE];
	unsigned int known;
	/* Lines: those claimed, and those that another holder may have written */
	unsigned int claimed, contested;
	/* The line that has been drawn on, or NULL */
	const struct line *drawn;
	/* Each icon's brightness plus 1; 0 if it has been left alone, and -1 if it is not known */
	short icons[MAX_ICONS];
	/* The same for `power_save` */
	int power_save;
	/* A write has been put off until a message or a flock() ends. */
	bool deferred;

	/* The display was absent at some time; it is absent now, and the user has been told. */
	bool late, absent;
	/* When to give up, while writes fail; or 0 */
	long long deadline;
	/* The driver did not take the latest write. */
	bool refused;
};

/* The value of --line, or -1 if that is NULL. False when it has said what is wrong. */
bool parse_line(const char *text, int *line);
void screen_init(struct screen *screen, const struct target *target);
enum outcome screen_find(struct screen *screen);
/* These are for a display that has just been found. They leave alone what a higher rank holds. */
enum outcome screen_show(struct screen *screen, const struct page *page);
/* Replaces what one line shows with its part of a picture. */
enum outcome screen_draw(struct screen *screen, const struct line *line,
			 const struct picture *picture);
/* Lights so many thousandths of one of the glass's icons. */
enum outcome screen_light(struct screen *screen, int icon, int thousandths);
enum outcome screen_sleep(struct screen *screen, bool asleep);
/* Claims a part, without writing to it. Returns the command's rank there. */
long long screen_claim(struct screen *screen, int part);
/* Writes a file, whoever holds it. */
enum outcome screen_write(struct screen *screen, const char *file, const char *value);
/*
 * After an outcome, waits for a reason to show again: the display, another holder, the input, the
 * clock if it is not NULL, or so many ms if they are not -1. False on a signal.
 */
bool screen_wait(struct screen *screen, enum outcome outcome, struct pollfd *input,
		 const struct clock *clock, int ms);
/* Restores what was saved, and with `clear` takes away what the command has shown. */
bool screen_leave(struct screen *screen, bool clear);

#endif
