/* SPDX-License-Identifier: GPL-2.0-only */
/* From what a player knows of a song to the text for it */
#ifndef PLAYER_TITLE_H
#define PLAYER_TITLE_H

#include <mpd/audio_format.h>
#include <mpd/tag.h>
#include <time.h>

#include "format.h"

#define URL_MARK	"://"
#define DEFAULT_FORMAT	"[%artist% - &%title%]|%title%|%artist%"

/* What is not known is NULL or 0. */
struct tags {
	const char *tags[MPD_TAG_COUNT];
	/* A path or a URL */
	const char *file;
	/* A station's song, from a player that has the station's name for its title */
	const char *now_playing;
	const struct mpd_audio_format *audio;
	unsigned int seconds, position, id, priority;
	time_t modified;
};

/* In TITLE_SIZE bytes. Only the format can put a tab or a newline there. */
void title_make(const char *format, const struct tags *tags, char *title);
/* The station's name, or else the album, or else a stream's host, in ROW_SIZE bytes */
void title_station(const struct tags *tags, char *station);
/* Tidies a text into ROW_SIZE bytes, with a URL cut to its host, and nothing after a path. */
void tidy_without_addresses(const char *text, char *out);

#endif
