/* SPDX-License-Identifier: GPL-2.0-only */
/* What keys ask of a source */
#ifndef PLAYER_REQUEST_H
#define PLAYER_REQUEST_H

#include <stdbool.h>

#define MAX_REQUESTS	16
/* A request that a source has not taken, or answered, in this time is given up. */
#define REQUEST_MS	1000

enum action {
	PLAY_PAUSE, PLAY, PAUSE, STOP, NEXT, PREVIOUS, VOLUME, SHUFFLE, REPEAT, RECALL, STORE,
	/* No source gets these. */
	MUTE, INFO,
};

struct request {
	enum action action;
	/* The volume in percent, or the preset's number */
	int value;
	/* It is not taken before this, by now_ms(). */
	long long time;
};

struct requests {
	struct request queue[MAX_REQUESTS];
	int count;
	/* The volume that was last asked for, while the source's own may lag behind it */
	int volume;
	bool has_volume;
	/* The requests for a volume that are queued or under way, and the time of the latest */
	int volume_count;
	long long volume_time;
	/* The volume that MUTE comes back to */
	int unmuted;
};

/* A change of a source's volume is another client's, unless it is on the way to the one asked. */
static inline void requests_see_volume(struct requests *requests, int old, int volume)
{
	if (!requests->volume_count && (volume - old) * (requests->volume - volume) <= 0)
		requests->has_volume = false;
}

#endif
