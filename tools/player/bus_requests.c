// SPDX-License-Identifier: GPL-2.0-only
/*
 * A call cannot be taken back, and a player that hangs would obey it on waking. So a request is
 * sent only when the player has just answered a GetAll, which also tells what it can do.
 */

#include <stdarg.h>
#include <string.h>
#include <sys/param.h>

#include "base/waiting.h"
#include "bluez.h"
#include "bus_requests.h"
#include "requests.h"

/* MPRIS players ignore in silence what a property says that they cannot do. */
static const struct {
	const char *method, *can;
} actions[] = {
	[PLAY_PAUSE] = { "PlayPause" }, [PLAY] = { "Play", "CanPlay" },
	[PAUSE] = { "Pause", "CanPause" }, [STOP] = { "Stop", "CanControl" },
	[NEXT] = { "Next", "CanGoNext" }, [PREVIOUS] = { "Previous", "CanGoPrevious" },
	[VOLUME] = { NULL, "CanControl" }, [SHUFFLE] = { NULL, "CanControl" },
	[REPEAT] = { NULL, "CanControl" },
};

/* The types and the values of the arguments follow `member`. */
static bool call(struct remote *remote, sd_bus_message_handler_t on_reply, const char *path,
		 const char *interface, const char *member, const char *types, ...)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *message = NULL;
	sd_bus *bus = remote->connection->bus;
	va_list values;
	bool ok;

	va_start(values, types);
	ok = sd_bus_message_new_method_call(bus, &message, remote->owner, path, interface,
					    member) >= 0 &&
	     sd_bus_message_appendv(message, types, values) >= 0 &&
	     sd_bus_call_async(bus, &remote->request_call, message, on_reply, remote,
			       REQUEST_MS * 1000ULL) >= 0;
	va_end(values);
	return ok;
}

static int on_obeyed(sd_bus_message *reply, void *context, sd_bus_error *unused)
{
	struct remote *remote = context;

	(void)unused;
	remote->request_call = sd_bus_slot_unref(remote->request_call);
	requests_end(&remote->source, &remote->request,
		     sd_bus_message_get_error(reply) ? "NO" : NULL);
	return 0;
}

#define SET(path, ...)	call(remote, on_obeyed, path, PROPERTIES, "Set", "ssv", __VA_ARGS__)

static bool send_request(struct remote *remote, enum action action)
{
	const struct playback *now = &remote->playback;
	const char *path = remote->path, *player = remote->interface->name;
	int volume = remote->request.value;

	if (actions[action].method)
		return call(remote, on_obeyed, path, player, actions[action].method, "");
	if (now->phone && action == VOLUME)
		return SET(remote->transport, BLUEZ_TRANSPORT, "Volume", "q",
			   (volume * BLUEZ_MAX_VOLUME + 50) / 100);
	if (now->phone)
		return SET(path, player, action == SHUFFLE ? "Shuffle" : "Repeat", "s",
			   (action == SHUFFLE ? now->random : now->repeat) ? "off" : "alltracks");
	if (action == SHUFFLE)
		return SET(path, player, "Shuffle", "b", !now->random);
	if (action == REPEAT)
		return SET(path, player, "LoopStatus", "s", now->repeat ? "None" : "Playlist");
	/* shairport-sync's Volume cannot be written. */
	if (strstr(remote->name, ".ShairportSync"))
		return call(remote, on_obeyed, path, player, "SetVolume", "d", volume / 100.0);
	return SET(path, player, "Volume", "d", volume / 100.0);
}

/* The context is the property's name, which becomes NULL if that is false. */
static void read_can(void *context, const char *name, sd_bus_message *value)
{
	const char **can = context;
	double number;

	if (*can && !strcmp(name, *can) && number_read(value, &number) && !number)
		*can = NULL;
}

static int on_state(sd_bus_message *reply, void *context, sd_bus_error *unused)
{
	struct remote *remote = context;
	enum action action, meant;
	const char *can;

	(void)unused;
	remote->request_call = sd_bus_slot_unref(remote->request_call);
	if (sd_bus_message_is_method_error(reply, SD_BUS_ERROR_NO_REPLY))
		return 0;
	remote_read_properties(remote, reply);
	if (!requests_take(&remote->source, &remote->request))
		return 0;

	action = meant = remote->request.action;
	if (action == PLAY_PAUSE)
		meant = remote->playback.state == PLAYING ? PAUSE : PLAY;
	can = actions[meant].can;
	sd_bus_message_rewind(reply, true);
	dictionary_read(reply, read_can, &can);
	/* BlueZ has no PlayPause. */
	if (!can || !send_request(remote, remote->playback.phone ? meant : action))
		requests_end(&remote->source, &remote->request, "NO");
	return 0;
}

int bus_obey_and_wait(struct connection *connection, uint64_t us)
{
	struct pollfd files[] = {
		{ sd_bus_get_fd(connection->bus) }, { connection->event_fd, POLLIN },
	};
	uint64_t now = now_ms() * 1000ULL, end = UINT64_MAX;
	int events;

	for_each_remote(remote, connection)
		if (!remote->request_call && requests_waiting(&remote->source))
			call(remote, on_state, remote->path, PROPERTIES, "GetAll", "s",
			     remote->interface->name);

	events = sd_bus_get_events(connection->bus);
	if (events < 0)
		return events;
	files[0].events = (short)events;
	if (sd_bus_get_timeout(connection->bus, &end) > 0 && end != UINT64_MAX)
		us = MIN(us, end > now ? end - now : 0);
	poll(files, ARRAY_SIZE(files), us == UINT64_MAX ? -1 : (int)MIN(us / 1000 + !!us, INT_MAX));
	if (files[1].revents)
		drain(connection->event_fd);
	return 0;
}
