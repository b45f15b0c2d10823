/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of every source, which their threads write and the main thread reads */
#ifndef PLAYER_SOURCES_H
#define PLAYER_SOURCES_H

#include "format.h"

enum state { STOPPED, PAUSED, PLAYING };

struct playback {
	enum state state;
	char title[TITLE_SIZE];
	/* The track is 0 if it is not known, and the volume, in percent, is -1. */
	int track, volume;
	bool repeat, random, phone;
	/* The ms that had been played at `time`, by now_ms(), and the speed since: 1 is normal. */
	long long position, time;
	double rate;
};

static inline long long playback_position(const struct playback *playback, long long now)
{
	double since = playback->state == PLAYING ? (double)(now - playback->time) : 0;

	return playback->position + (long long)(since * playback->rate);
}

/* A player. It starts zeroed, and only sources.c reads and writes it. */
struct source {
	struct source *next;
	struct playback playback;
	/* Higher for a source that began to play later; 0 while it is not in the list */
	long long rank;
};

struct player_status {
	/* Of the current source. With no source it is stopped, and has no volume. */
	struct playback playback;
	/* A text for the first line, until `notice_end` */
	char notice[ROW_SIZE];
	long long notice_end;
	/* When something was last seen to play, or else when the program started */
	long long last_played;
};

/* Returns an eventfd that is signalled when the status changes, or -1. */
int sources_open(void);
void source_update(struct source *source, const struct playback *playback);
void source_remove(struct source *source);
/* A song that begins ends the notice early. */
void sources_notice(const char *text, int ms);
void sources_read(struct player_status *status);

#endif
