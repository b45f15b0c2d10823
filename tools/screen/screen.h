/* SPDX-License-Identifier: GPL-2.0-only */
/* A display that may come late, go, and come again */
#ifndef SCREEN_SCREEN_H
#define SCREEN_SCREEN_H

#include <time.h>

#include "base/waiting.h"
#include "clock.h"
#include "display/display.h"

enum outcome {
	DONE,
	/* Try again after an event, or after a second. */
	LATER,
	/* It has said why. */
	FATAL,
};

/* What the user has asked for */
struct target {
	const char *name;
	/* The one line to use, or -1 for all */
	int line;
	/* It is for levels, and not for text. */
	bool meter;
};

struct screen {
	struct target target;
	/* Can be read when a display may have come or gone */
	int events;
	/* The display's directory, held so that its successor is seen to be another; or -1 */
	int directory;
	struct display display;
	struct glass *glass;
	/* The lines that are ours */
	int first_line, line_count;
	char time_format[FORMAT_SIZE];

	/* What has been written. A text counts only while its bit of `known` is set. */
	char texts[MAX_LINES][ROW_SIZE], glyphs[PAGE_GLYPHS][GLYPH_SIZE];
	unsigned int known;
	/* Each icon's brightness and 1, or 0 if it has been left alone */
	short icons[MAX_ICONS];
	/* What `power_save` has been set to, if it has */
	bool asleep, sleep_known;
	/* A message has the first line, and something of ours waits for its end. */
	bool held;
	/* Ours and the user's, while ours is not NULL */
	const char *align;
	char own_align[16];

	/* It has been waited for, and is being waited for. */
	bool late, missed;
	/* When to give up, while writes fail; or 0 */
	time_t deadline;
	/* The driver did not take the latest write. */
	bool refused;
};

void screen_init(struct screen *screen, const struct target *target);
enum outcome screen_find(struct screen *screen);
/* These are for a display that has just been found. */
enum outcome screen_show(struct screen *screen, const struct page *page);
/* Replaces the whole picture with a list of D numbers. */
enum outcome screen_draw(struct screen *screen, const char *segments);
/* Lights so many thousandths of one of the glass's icons. */
enum outcome screen_light(struct screen *screen, int icon, int thousandths);
enum outcome screen_sleep(struct screen *screen, bool asleep);
/*
 * After an outcome, waits for a reason to show again: the display, the input, the clock if it is
 * not NULL, or so many ms if they are not -1. False on a signal.
 */
bool screen_wait(const struct screen *screen, enum outcome outcome, struct pollfd *input,
		 const struct clock *clock, int ms);
/* Puts back the user's settings, and with `clear` takes the text and the icons away. */
bool screen_leave(struct screen *screen, bool clear);

#endif
