/* SPDX-License-Identifier: GPL-2.0-only */
/* Where the threads that follow players leave their news for the one that shows it */
#ifndef PLAYER_BOARD_H
#define PLAYER_BOARD_H

#include "format.h"

enum state { STOPPED, PAUSED, PLAYING };

struct playback {
	enum state state;
	char title[TITLE_SIZE];
	/* The track is 0 if it is not known, and the volume, in percent, is -1. */
	int track, volume;
	bool repeat, random;
	/* When the song would have begun, by now_ms(), had it played straight through */
	long long start;
};

/* A player's place on the board. It starts zeroed, and is the board's to read and write. */
struct seat {
	struct seat *next;
	struct playback playback;
	/* Higher for one that has begun to play later; 0 while it is not on the board */
	long long rank;
};

struct news {
	/* Of the player that counts. It is stopped, with no volume, if there is none. */
	struct playback playback;
	/* For the first line, until that time */
	char notice[ROW_SIZE];
	long long notice_end;
	/* When something was last seen to play, or else when the board was opened */
	long long played;
};

/* Returns a file that can be read when there is news, or -1. */
int board_open(void);
void board_post(struct seat *seat, const struct playback *playback);
void board_remove(struct seat *seat);
/* A song that begins ends it early. */
void board_notice(const char *text, int ms);
void board_read(struct news *news);

#endif
