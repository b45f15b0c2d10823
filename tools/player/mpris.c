// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <sys/param.h>

#include "base/command.h"
#include "mpris.h"

#define MIN_RATE	0.01
#define MAX_RATE	100
#define VLC_POLL_MS	2000

static void read_property(void *context, const char *name, sd_bus_message *value)
{
	struct remote *player = context;
	struct playback *playback = &player->playback;
	const char *word;
	double number;

	if (!strcmp(name, "Metadata")) {
		remote_set_song(player, value);
	} else if (!strcmp(name, "PlaybackStatus") && sd_bus_message_read(value, "s", &word) > 0) {
		playback->state = !strcmp(word, "Playing") ? PLAYING :
				  !strcmp(word, "Paused") ? PAUSED : STOPPED;
		/* No signal carries the position, so it must be requested. */
		player->stale = true;
	} else if (!strcmp(name, "LoopStatus") && sd_bus_message_read(value, "s", &word) > 0) {
		playback->repeat = !strcmp(word, "Track") || !strcmp(word, "Playlist");
	} else if (!strcmp(name, "Shuffle") && number_read(value, &number)) {
		playback->random = number > 0;
	} else if (!strcmp(name, "Volume") && number_read(value, &number)) {
		playback->volume = (int)MIN(number * 100 + 0.5, 999);
	} else if (!strcmp(name, "Position") && number_read(value, &number)) {
		remote_set_position(player, number / 1000);
	} else if (!strcmp(name, "Rate") && number_read(value, &number)) {
		/* A player that never sets its rate says 0. */
		playback->rate = number < MIN_RATE ? 1 : MIN(number, MAX_RATE);
	}
}

static void update(struct remote *player)
{
	const struct playback *playback = &player->playback;

	source_update(&player->source, playback);
	/* VLC sends no signal when a station goes on to another song. */
	if (starts_with(player->name, MPRIS ".vlc") && playback->state == PLAYING &&
	    !playback->has_length)
		player->retry_time = playback->time + VLC_POLL_MS;
}

/* BlueZ's mpris-proxy repeats, a moment later, the phones that bluez.c follows. */
static bool is_proxy(sd_bus *bus, const char *owner)
{
	CLEANUP(sd_bus_creds_unrefp) sd_bus_creds *creds = NULL;
	const char *program;

	return sd_bus_get_name_creds(bus, owner, SD_BUS_CREDS_COMM | SD_BUS_CREDS_AUGMENT,
				     &creds) >= 0 &&
	       sd_bus_creds_get_comm(creds, &program) >= 0 && !strcmp(program, "mpris-proxy");
}

void mpris_add(struct connection *connection, const char *name, const char *owner)
{
	static const struct interface player = { MPRIS_PLAYER, read_property, update };

	if (!is_proxy(connection->bus, owner))
		remote_add(connection, &player, name, owner, MPRIS_PATH);
}
