/* SPDX-License-Identifier: GPL-2.0-only */
/* Where on a glass each thing about a song goes */
#ifndef PLAYER_LAYOUT_H
#define PLAYER_LAYOUT_H

#include "screen/screen.h"
#include "sources.h"

/* Returns the ms until the page will be another, or -1 if it will stay. */
int layout_song(const struct screen *screen, const struct playback *playback, long long now,
		struct page *page);
void layout_notice(const struct screen *screen, const char *notice, struct page *page);
/* Puts the time played on the first line. Returns as layout_song() does. */
int layout_time(const struct screen *screen, const struct playback *playback, long long now,
		struct page *page);
/* The thousandths of an icon that are lit, or -1 if it is not one of a player's */
int layout_icon(const struct icon *icon, const struct playback *playback);

#endif
