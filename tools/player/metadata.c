// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "base/command.h"
#include "metadata.h"
#include "title.h"

#define MAX_NUMBER	1e15

/* MPRIS's, and then BlueZ's. VLC writes one of them in lower case. */
static const struct {
	const char *key;
	enum mpd_tag_type tag;
} keys[] = {
	{ "xesam:title", MPD_TAG_TITLE }, { "xesam:artist", MPD_TAG_ARTIST },
	{ "xesam:album", MPD_TAG_ALBUM }, { "xesam:albumArtist", MPD_TAG_ALBUM_ARTIST },
	{ "xesam:trackNumber", MPD_TAG_TRACK }, { "xesam:discNumber", MPD_TAG_DISC },
	{ "xesam:genre", MPD_TAG_GENRE }, { "xesam:composer", MPD_TAG_COMPOSER },
	{ "xesam:comment", MPD_TAG_COMMENT }, { "xesam:contentCreated", MPD_TAG_DATE },
	{ "Title", MPD_TAG_TITLE }, { "Artist", MPD_TAG_ARTIST }, { "Album", MPD_TAG_ALBUM },
	{ "TrackNumber", MPD_TAG_TRACK }, { "Genre", MPD_TAG_GENRE },
};

struct metadata {
	struct tags tags;
	/* For the values that are not one string of the message */
	char made[ARRAY_SIZE(keys)][2 * ROW_SIZE];
};

void dictionary_read(sd_bus_message *message, entry_reader *take, void *context)
{
	const char *key, *contents;
	char type;

	if (sd_bus_message_peek_type(message, &type, &contents) <= 0 || type != 'a' ||
	    contents[0] != '{' || !strchr("so", contents[1]))
		return;
	type = contents[1];
	sd_bus_message_enter_container(message, 'a', NULL);
	while (sd_bus_message_enter_container(message, 'e', NULL) > 0 &&
	       sd_bus_message_read_basic(message, type, &key) > 0) {
		bool variant = sd_bus_message_enter_container(message, 'v', NULL) > 0;

		take(context, key, message);
		if (!sd_bus_message_at_end(message, false))
			sd_bus_message_skip(message, NULL);
		if (variant)
			sd_bus_message_exit_container(message);
		sd_bus_message_exit_container(message);
	}
	sd_bus_message_exit_container(message);
}

bool number_read(sd_bus_message *message, double *number)
{
	union {
		uint16_t tiny;
		int32_t small;
		int64_t large;
		double real;
	} value;
	char type = 0;

	if (sd_bus_message_peek_type(message, &type, NULL) <= 0 || !strchr("bqiuxtd", type) ||
	    sd_bus_message_read_basic(message, type, &value) <= 0)
		return false;
	*number = type == 'd' ? value.real : strchr("xt", type) ? (double)value.large :
		  type == 'q' ? value.tiny : value.small;
	*number = *number > 0 ? MIN(*number, MAX_NUMBER) : 0;
	return true;
}

/* A string, a number, or a list of strings, which are joined */
static const char *text_read(sd_bus_message *value, char *made, size_t size)
{
	const char *text;
	double number;

	*made = '\0';
	if (sd_bus_message_read(value, "s", &text) > 0)
		return text;
	if (number_read(value, &number) && number >= 1)
		snprintf(made, size, "%.0f", number);
	if (sd_bus_message_enter_container(value, 'a', "s") <= 0)
		return made;
	while (sd_bus_message_read(value, "s", &text) > 0) {
		size_t used = strlen(made);

		snprintf(made + used, size - used, "%s%s", used && *text ? ", " : "", text);
	}
	sd_bus_message_exit_container(value);
	return made;
}

static void read_entry(void *context, const char *key, sd_bus_message *value)
{
	struct metadata *metadata = context;
	struct tags *tags = &metadata->tags;
	double length;

	if (!strcmp(key, "xesam:url"))
		sd_bus_message_read(value, "s", &tags->file);
	if (!strcmp(key, "vlc:nowplaying"))
		sd_bus_message_read(value, "s", &tags->now_playing);
	if (matches(key, "mpris:length|Duration") && number_read(value, &length))
		tags->seconds = (unsigned int)MIN(length / (*key == 'm' ? 1e6 : 1e3), INT_MAX);
	for (int i = 0; i < ARRAY_SIZE(keys); i++)
		if (!strcasecmp(key, keys[i].key))
			tags->tags[keys[i].tag] = text_read(value, metadata->made[i],
							    sizeof(metadata->made[i]));
}

void metadata_read(sd_bus_message *message, const char *format, struct playback *playback,
		   char *song)
{
	struct metadata metadata = { 0 };
	const char *track;

	dictionary_read(message, read_entry, &metadata);
	title_make(DEFAULT_FORMAT, &metadata.tags, playback->title);
	title_station(&metadata.tags, playback->station);
	snprintf(song, ROW_SIZE, "%.*s", TEXT_MAX, playback->title);
	title_make(format, &metadata.tags, playback->title);
	playback->has_length = metadata.tags.seconds;
	track = metadata.tags.tags[MPD_TAG_TRACK];
	playback->track = track ? (int)strtol(track, NULL, 10) : 0;
}
