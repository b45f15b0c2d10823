/* SPDX-License-Identifier: GPL-2.0-only */
/* Which process holds each part of a glass */
#ifndef SCREEN_HOLDER_H
#define SCREEN_HOLDER_H

#include <sys/types.h>

#include "display/display.h"

/* After the lines, from 0. Every command that has found the display claims PART_DISPLAY. */
enum part { PART_POWER_SAVE = MAX_LINES, PART_DISPLAY, PART_ICON, PARTS = PART_ICON + MAX_ICONS };

/* Not a rank: a clock, a player or a meter also claims this, as what it shows ends with it. */
#define RANK_LIVE	0
#define RANK_GLASS	1
#define RANK_LINE	2
/* A message adds the time of its start, so that the newer is the higher. */
#define RANK_MESSAGE	3
#define RANK_EXCLUSIVE	((1LL << 53) - 1)
_Static_assert(PARTS < 1 << 10, "a part and a rank must fit a file's offset");

struct holder {
	const struct display *display;
	/* The display's directory, or -1. To open and close that again would end every claim. */
	int directory;
	/* A file whose closing wakes the other holders, or -1 */
	int notify;
};

void holder_open(struct holder *holder, const struct display *display);
/* Ends its claims, as the end of the process does. */
void holder_close(struct holder *holder);
/* Adds a watch to an inotify file, for the end of any holder. Returns the watch. */
int holder_watch(const struct holder *holder, int inotify);
/* Tells those who watch, without ending. */
void holder_notify(const struct holder *holder);

/* Makes or ends a claim. A user who may not write to the display can claim nothing. */
void holder_claim(struct holder *holder, int part, long long rank, bool on);
void holder_claim_all(struct holder *holder);
/* Another process that claims a part with a rank in that range, or 0 */
pid_t holder_find(const struct holder *holder, int part, long long lowest, long long highest);
#define holder_above(holder, part, rank) holder_find(holder, part, (rank) + 1, RANK_EXCLUSIVE)
/*
 * flock() on a part's file, without waiting. False if it is locked; the eventfd `unlocked` is then
 * written to when it no longer is.
 */
bool holder_lock(int file, int operation, int part, int unlocked);

#endif
