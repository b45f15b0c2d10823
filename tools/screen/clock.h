/* SPDX-License-Identifier: GPL-2.0-only */
/* The time as a page, and when to look at it again */
#ifndef SCREEN_CLOCK_H
#define SCREEN_CLOCK_H

#include "display/display.h"
#include "page.h"

#define FORMAT_SIZE	(MAX_LINES + 16)

/* Files that can be read when the text is due to change, or the time or the zone has been set */
struct clock {
	int timer, zone;
};

/* 1, 2 or 9: the first digit of a clock's glass may have the strokes for only a 1, or a 2. */
int clock_max_numeral(const struct place *digit);
/* For a colon that takes a cell. On 14 segments that would be two uprights. */
char clock_separator(const struct line *line);
/*
 * The longest strftime() format that fits the line `only`. With -1 it chooses the line, and has a
 * tab for each that it passes over.
 */
void clock_fit(const struct display *display, const struct glass *glass, int only, char *format);
/* False when it has said why */
bool clock_open(struct clock *clock);
/* Puts the time in the page, and sets the timer. */
void clock_read(const struct clock *clock, const char *format, struct page *page);

#endif
