// SPDX-License-Identifier: GPL-2.0-only
/* Every MPRIS player on a bus, through sd-bus. No call blocks, so a hung player delays none. */

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-bus.h>

#include "base/command.h"
#include "base/waiting.h"
#include "metadata.h"
#include "sources.h"
#include "threads.h"

#define DAEMON		"org.freedesktop.DBus"
#define PROPERTIES	DAEMON ".Properties"
#define MPRIS		"org.mpris.MediaPlayer2"
#define PLAYER		MPRIS ".Player"
#define OBJECT		"/org/mpris/MediaPlayer2"
#define BUS_NAME_SIZE	256
#define MAX_PLAYERS	32
/* After a connection that lasted so long, the delay between tries starts afresh. */
#define STABLE_MS	5000

struct remote {
	struct connection *connection;
	/* The owner is the unique name of its connection. */
	char name[BUS_NAME_SIZE], owner[BUS_NAME_SIZE];
	struct playback playback;
	struct source source;
	/* The GetAll call that the player has not answered yet, or NULL */
	sd_bus_slot *pending_call;
	bool stale, reported;
};

struct connection {
	const char *name, *format;
	sd_bus *bus;
	struct remote *players[MAX_PLAYERS];
};

/* A property whose value has the wrong type is ignored. */
static void read_property(void *context, const char *name, sd_bus_message *value)
{
	struct remote *player = context;
	struct playback *playback = &player->playback;
	const char *word;
	double number;

	if (!strcmp(name, "Metadata")) {
		metadata_read(value, player->connection->format, playback);
		player->stale = true;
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
		playback->start = now_ms() - (long long)(number / 1000);
	}
}

/* A player's messages keep their order, so a reply is newer than any signal before it. */
static int on_reply(sd_bus_message *reply, void *context, sd_bus_error *unused)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	struct remote *player = context;

	(void)unused;
	player->pending_call = sd_bus_slot_unref(player->pending_call);
	if (error && !player->reported)
		complain("%s: %s", player->name, error->message ? error->message : error->name);
	player->reported |= error != NULL;
	if (!error) {
		dictionary_read(reply, read_property, player);
		source_update(&player->source, &player->playback);
	}
	player->stale = false;
	return 0;
}

static void request_properties(struct remote *player)
{
	sd_bus *bus = player->connection->bus;
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;

	if (!player->pending_call &&
	    sd_bus_message_new_method_call(bus, &call, player->name, OBJECT, PROPERTIES,
					   "GetAll") >= 0 &&
	    sd_bus_message_set_auto_start(call, false) >= 0 &&
	    sd_bus_message_append(call, "s", PLAYER) >= 0)
		sd_bus_call_async(bus, &player->pending_call, call, on_reply, player, 0);
}

static void remove_player(struct remote **player)
{
	source_remove(&(*player)->source);
	sd_bus_slot_unref((*player)->pending_call);
	free(*player);
	*player = NULL;
}

/* `owner` is empty if the name has gone. */
static void set_owner(struct connection *connection, const char *name, const char *owner)
{
	struct remote **unused = NULL, *player;

	if (!starts_with(name, MPRIS "."))
		return;
	for (int i = 0; i < MAX_PLAYERS; i++) {
		if (connection->players[i] && !strcmp(connection->players[i]->name, name))
			remove_player(&connection->players[i]);
		if (!connection->players[i])
			unused = &connection->players[i];
	}
	if (!*owner || !unused)
		return;

	*unused = player = allocate(sizeof(*player));
	player->connection = connection;
	player->playback = (struct playback) { .volume = -1, .start = now_ms() };
	snprintf(player->name, sizeof(player->name), "%s", name);
	snprintf(player->owner, sizeof(player->owner), "%s", owner);
	request_properties(player);
}

static int on_names(sd_bus_message *reply, void *connection, sd_bus_error *unused)
{
	sd_bus *bus = sd_bus_message_get_bus(reply);
	const char *name, *owner;

	(void)unused;
	sd_bus_message_enter_container(reply, 'a', "s");
	while (sd_bus_message_read(reply, "s", &name) > 0) {
		CLEANUP(sd_bus_creds_unrefp) sd_bus_creds *creds = NULL;

		if (starts_with(name, MPRIS ".") &&
		    sd_bus_get_name_creds(bus, name, SD_BUS_CREDS_UNIQUE_NAME, &creds) >= 0 &&
		    sd_bus_creds_get_unique_name(creds, &owner) >= 0)
			set_owner(connection, name, owner);
	}
	return 0;
}

static void read_signal(struct remote *player, sd_bus_message *signal)
{
	const char *text;

	sd_bus_message_rewind(signal, true);
	player->stale = sd_bus_message_is_signal(signal, PLAYER, "Seeked") > 0;
	if (sd_bus_message_is_signal(signal, PROPERTIES, "PropertiesChanged") > 0 &&
	    sd_bus_message_read(signal, "s", &text) > 0 && !strcmp(text, PLAYER)) {
		dictionary_read(signal, read_property, player);
		source_update(&player->source, &player->playback);
		/* Invalidated properties: they have changed, but their values are not sent. */
		if (sd_bus_message_enter_container(signal, 'a', "s") > 0 &&
		    sd_bus_message_read(signal, "s", &text) > 0)
			player->stale = true;
	}
	if (player->stale)
		request_properties(player);
}

static int on_signal(sd_bus_message *signal, void *context, sd_bus_error *unused)
{
	const char *sender = sd_bus_message_get_sender(signal), *name, *owner;
	struct connection *connection = context;

	(void)unused;
	if (!sender)
		return 0;
	if (!strcmp(sender, DAEMON) && sd_bus_message_read(signal, "sss", &name, NULL, &owner) > 0)
		set_owner(connection, name, owner);
	for (int i = 0; i < MAX_PLAYERS; i++)
		if (connection->players[i] && !strcmp(connection->players[i]->owner, sender))
			read_signal(connection->players[i], signal);
	return 0;
}

/* sd-bus waits, with no polling, for a missing socket. Returns a negative errno. */
static int connect_to(struct connection *connection, const char *address)
{
	static const char *const matches[] = {
		"type='signal',sender='" DAEMON "',member='NameOwnerChanged',"
		"arg0namespace='" MPRIS "'",
		"type='signal',path='" OBJECT "'",
	};
	int result = sd_bus_new(&connection->bus);
	sd_bus *bus = connection->bus;

	if (result < 0)
		return result;
	sd_bus_set_address(bus, address);
	sd_bus_set_bus_client(bus, true);
	sd_bus_set_watch_bind(bus, true);
	/* A player that hangs is shown when it answers, however late. */
	sd_bus_set_method_call_timeout(bus, UINT64_MAX);
	result = sd_bus_start(bus);
	for (int i = 0; i < ARRAY_SIZE(matches) && result >= 0; i++)
		result = sd_bus_add_match_async(bus, NULL, matches[i], on_signal, NULL, connection);
	if (result < 0)
		return result;
	return sd_bus_call_method_async(bus, NULL, DAEMON, "/org/freedesktop/DBus", DAEMON,
					"ListNames", on_names, connection, "");
}

static void follow(struct connection *connection, const char *address)
{
	for (unsigned int failures = 0;; back_off(failures++)) {
		long long start = now_ms();
		int result = connect_to(connection, address);

		while (result >= 0 || result == -EINTR) {
			result = sd_bus_process(connection->bus, NULL);
			if (!result)
				result = sd_bus_wait(connection->bus, UINT64_MAX);
		}
		for (int i = 0; i < MAX_PLAYERS; i++)
			if (connection->players[i])
				remove_player(&connection->players[i]);
		connection->bus = sd_bus_close_unref(connection->bus);

		if (now_ms() - start > STABLE_MS)
			failures = 0;
		if (!failures)
			complain("the %s bus: %s", connection->name, strerror(-result));
	}
}

void *follow_system_bus(void *format)
{
	const char *address = getenv("DBUS_SYSTEM_BUS_ADDRESS");

	follow(&(struct connection) { "system", format },
	       address ? address : "unix:path=/run/dbus/system_bus_socket");
	return NULL;
}

/* A system service has no session bus, and then the thread ends. */
void *follow_session_bus(void *format)
{
	const char *address = getenv("DBUS_SESSION_BUS_ADDRESS"), *run = getenv("XDG_RUNTIME_DIR");
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "unix:path=%s/bus", run ? run : "");
	if (address || run)
		follow(&(struct connection) { "session", format }, address ? address : path);
	return NULL;
}
