// SPDX-License-Identifier: GPL-2.0-only
/* Every MPRIS player on a bus, through sd-bus. None is waited for, so none delays another. */

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-bus.h>

#include "base/command.h"
#include "base/waiting.h"
#include "board.h"
#include "metadata.h"
#include "threads.h"

#define DAEMON		"org.freedesktop.DBus"
#define PROPERTIES	DAEMON ".Properties"
#define MPRIS		"org.mpris.MediaPlayer2"
#define PLAYER		MPRIS ".Player"
#define OBJECT		"/org/mpris/MediaPlayer2"
#define BUS_NAME_SIZE	256
#define MAX_PLAYERS	32
/* A connection that has lasted so long was a good one. */
#define SOUND_MS	5000

struct player {
	struct watch *watch;
	/* The owner is the unique name of its connection. */
	char name[BUS_NAME_SIZE], owner[BUS_NAME_SIZE];
	struct playback playback;
	struct seat seat;
	/* The one question that it has not answered yet, or NULL */
	sd_bus_slot *question;
	bool ask_again, told;
};

struct watch {
	const char *name, *format;
	sd_bus *bus;
	struct player *players[MAX_PLAYERS];
};

/* One that has another type than MPRIS gives it is passed over. */
static void read_property(void *context, const char *name, sd_bus_message *value)
{
	struct player *player = context;
	struct playback *playback = &player->playback;
	const char *word;
	double number;

	if (!strcmp(name, "Metadata")) {
		metadata_read(value, player->watch->format, playback);
		player->ask_again = true;
	} else if (!strcmp(name, "PlaybackStatus") && sd_bus_message_read(value, "s", &word) > 0) {
		playback->state = !strcmp(word, "Playing") ? PLAYING :
				  !strcmp(word, "Paused") ? PAUSED : STOPPED;
		/* For the position, of which no signal tells */
		player->ask_again = true;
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

/* A player's messages keep their order, so an answer is newer than any signal before it. */
static int on_answer(sd_bus_message *answer, void *context, sd_bus_error *unused)
{
	const sd_bus_error *error = sd_bus_message_get_error(answer);
	struct player *player = context;

	(void)unused;
	player->question = sd_bus_slot_unref(player->question);
	if (error && !player->told)
		complain("%s: %s", player->name, error->message ? error->message : error->name);
	player->told |= error != NULL;
	if (!error) {
		dictionary_read(answer, read_property, player);
		board_post(&player->seat, &player->playback);
	}
	player->ask_again = false;
	return 0;
}

static void ask(struct player *player)
{
	sd_bus *bus = player->watch->bus;
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;

	if (!player->question &&
	    sd_bus_message_new_method_call(bus, &call, player->name, OBJECT, PROPERTIES,
					   "GetAll") >= 0 &&
	    sd_bus_message_set_auto_start(call, false) >= 0 &&
	    sd_bus_message_append(call, "s", PLAYER) >= 0)
		sd_bus_call_async(bus, &player->question, call, on_answer, player, 0);
}

static void forget(struct player **player)
{
	board_remove(&(*player)->seat);
	sd_bus_slot_unref((*player)->question);
	free(*player);
	*player = NULL;
}

/* `owner` is empty if the name has gone. */
static void meet(struct watch *watch, const char *name, const char *owner)
{
	struct player **vacant = NULL, *player;

	if (!starts_with(name, MPRIS "."))
		return;
	for (struct player **at = watch->players; at < watch->players + MAX_PLAYERS; at++) {
		if (*at && !strcmp((*at)->name, name))
			forget(at);
		if (!*at)
			vacant = at;
	}
	if (!*owner || !vacant)
		return;

	*vacant = player = allocate(sizeof(*player));
	player->watch = watch;
	player->playback = (struct playback) { .volume = -1, .start = now_ms() };
	snprintf(player->name, sizeof(player->name), "%s", name);
	snprintf(player->owner, sizeof(player->owner), "%s", owner);
	ask(player);
}

static int on_names(sd_bus_message *answer, void *watch, sd_bus_error *unused)
{
	sd_bus *bus = sd_bus_message_get_bus(answer);
	const char *name, *owner;

	(void)unused;
	sd_bus_message_enter_container(answer, 'a', "s");
	while (sd_bus_message_read(answer, "s", &name) > 0) {
		CLEANUP(sd_bus_creds_unrefp) sd_bus_creds *creds = NULL;

		if (starts_with(name, MPRIS ".") &&
		    sd_bus_get_name_creds(bus, name, SD_BUS_CREDS_UNIQUE_NAME, &creds) >= 0 &&
		    sd_bus_creds_get_unique_name(creds, &owner) >= 0)
			meet(watch, name, owner);
	}
	return 0;
}

static void take_signal(struct player *player, sd_bus_message *signal)
{
	const char *text;

	sd_bus_message_rewind(signal, true);
	player->ask_again = sd_bus_message_is_signal(signal, PLAYER, "Seeked") > 0;
	if (sd_bus_message_is_signal(signal, PROPERTIES, "PropertiesChanged") > 0 &&
	    sd_bus_message_read(signal, "s", &text) > 0 && !strcmp(text, PLAYER)) {
		dictionary_read(signal, read_property, player);
		board_post(&player->seat, &player->playback);
		/* These have changed too, but it does not say to what. */
		if (sd_bus_message_enter_container(signal, 'a', "s") > 0 &&
		    sd_bus_message_read(signal, "s", &text) > 0)
			player->ask_again = true;
	}
	if (player->ask_again)
		ask(player);
}

static int on_signal(sd_bus_message *signal, void *context, sd_bus_error *unused)
{
	const char *sender = sd_bus_message_get_sender(signal), *name, *owner;
	struct watch *watch = context;

	(void)unused;
	if (!sender)
		return 0;
	if (!strcmp(sender, DAEMON) && sd_bus_message_read(signal, "sss", &name, NULL, &owner) > 0)
		meet(watch, name, owner);
	for (int i = 0; i < MAX_PLAYERS; i++)
		if (watch->players[i] && !strcmp(watch->players[i]->owner, sender))
			take_signal(watch->players[i], signal);
	return 0;
}

/* It waits, with no polling, for a socket that is not there. Returns a negative errno. */
static int connect_to(struct watch *watch, const char *address)
{
	static const char *const matches[] = {
		"type='signal',sender='" DAEMON "',member='NameOwnerChanged',"
		"arg0namespace='" MPRIS "'",
		"type='signal',path='" OBJECT "'",
	};
	int result = sd_bus_new(&watch->bus);
	sd_bus *bus = watch->bus;

	if (result < 0)
		return result;
	sd_bus_set_address(bus, address);
	sd_bus_set_bus_client(bus, true);
	sd_bus_set_watch_bind(bus, true);
	/* A player that hangs is shown when it answers, however late. */
	sd_bus_set_method_call_timeout(bus, UINT64_MAX);
	result = sd_bus_start(bus);
	for (int i = 0; i < ARRAY_SIZE(matches) && result >= 0; i++)
		result = sd_bus_add_match_async(bus, NULL, matches[i], on_signal, NULL, watch);
	if (result < 0)
		return result;
	return sd_bus_call_method_async(bus, NULL, DAEMON, "/org/freedesktop/DBus", DAEMON,
					"ListNames", on_names, watch, "");
}

static void follow(struct watch *watch, const char *address)
{
	for (unsigned int failures = 0;; back_off(failures++)) {
		long long start = now_ms();
		int result = connect_to(watch, address);

		while (result >= 0 || result == -EINTR) {
			result = sd_bus_process(watch->bus, NULL);
			if (!result)
				result = sd_bus_wait(watch->bus, UINT64_MAX);
		}
		for (int i = 0; i < MAX_PLAYERS; i++)
			if (watch->players[i])
				forget(&watch->players[i]);
		watch->bus = sd_bus_close_unref(watch->bus);

		if (now_ms() - start > SOUND_MS)
			failures = 0;
		if (!failures)
			complain("the %s bus: %s", watch->name, strerror(-result));
	}
}

void *follow_system_bus(void *format)
{
	const char *address = getenv("DBUS_SYSTEM_BUS_ADDRESS");

	follow(&(struct watch) { "system", format },
	       address ? address : "unix:path=/run/dbus/system_bus_socket");
	return NULL;
}

/* A system's service has none. */
void *follow_session_bus(void *format)
{
	const char *address = getenv("DBUS_SESSION_BUS_ADDRESS"), *run = getenv("XDG_RUNTIME_DIR");
	char usual[PATH_MAX];

	snprintf(usual, sizeof(usual), "unix:path=%s/bus", run ? run : "");
	if (address || run)
		follow(&(struct watch) { "session", format }, address ? address : usual);
	return NULL;
}
