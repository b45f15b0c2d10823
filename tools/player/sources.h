/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of every source, which their threads write and the main thread reads */
#ifndef PLAYER_SOURCES_H
#define PLAYER_SOURCES_H

#include "format.h"

#define INFO_MS		3000
#define NOTICE_MS	2000
#define MAX_REQUESTS	16

enum state { STOPPED, PAUSED, PLAYING };
/* What the INFO key shows in turn, each for INFO_MS */
enum info { INFO_STATION, INFO_TIME, INFO_CLOCK, NO_INFO };
/* What a key asks for. No source gets INFO, and MUTE reaches it as a VOLUME. */
enum action {
	PLAY_PAUSE, PLAY, PAUSE, STOP, NEXT, PREVIOUS, VOLUME, SHUFFLE, REPEAT, RECALL, STORE,
	MUTE, INFO,
};

struct request {
	enum action action;
	/* The preset's number, or the volume in percent, which is a change while it is queued */
	int value;
	/* When it is given up if it is still queued, by now_ms() */
	long long deadline;
};

struct playback {
	enum state state;
	/* `station` is the album, for a song that is not from one. */
	char title[TITLE_SIZE], station[ROW_SIZE];
	/* The track is 0 if it is not known, and the volume, in percent, is -1. */
	int track, volume;
	bool repeat, random, phone, has_length;
	/* The ms that had been played at `time`, by now_ms(), and the speed since: 1 is normal. */
	long long position, time;
	double rate;
};

static inline long long playback_position(const struct playback *playback, long long now)
{
	double since = playback->state == PLAYING ? (double)(now - playback->time) : 0;

	return playback->position + (long long)(since * playback->rate);
}

/* A player. It starts zeroed but for the last two, and is used only under the sources' lock. */
struct source {
	struct source *next;
	struct playback playback;
	/* Higher for a source that began to play later; 0 while it is not in the list */
	long long rank;
	/* When it was last seen to play, and until when a new station's name is shown; or 0 */
	long long last_played, announce_end;
	struct request queue[MAX_REQUESTS];
	int queued;
	/* The volume last asked for, while its own lags behind, or -1; and MUTE's way back */
	int asked_volume, unmuted;
	/* When a volume was last asked for. Only its own thread uses this. */
	long long volume_time;
	/* Its thread's eventfd, which is signalled when a request can be taken */
	int event_fd;
	bool is_mpd;
};

struct player_status {
	/* Of the current source. With no source it is stopped, and has no volume. */
	struct playback playback;
	/* A text for the first line, until `notice_end` */
	char notice[ROW_SIZE];
	long long notice_end;
	/* When something was last seen to play, or else when the program started */
	long long last_played;
	/* When INFO_STATION began or would have, when the infos end, and the last key's time */
	long long info_start, info_end, key_time;
};

static inline enum info status_info(const struct player_status *status, long long now)
{
	return now < status->info_end ? (now - status->info_start) / INFO_MS : NO_INFO;
}

/* Returns an eventfd that is signalled when the status changes, or -1. */
int sources_open(void);
void source_update(struct source *source, const struct playback *playback);
void source_remove(struct source *source);
/* A song that begins ends the notice early. */
void sources_notice(const char *text, int ms);
void sources_read(struct player_status *status);
/* Lights a dark display. */
void sources_wake(void);
/* Goes on to the next info, or else ends them. */
void sources_info(bool next);
/* Returns the first in the list. `current`, unless it is NULL, gets the source on the glass. */
struct source *sources_lock(struct source **current);
void sources_unlock(void);

#endif
