// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "base/command.h"
#include "base/waiting.h"
#include "remote.h"

/* A player may take its name before it has its object. The delay doubles with each retry. */
#define RETRY_MS	50
#define MAX_RETRIES	7
/* Every song begins at 0, so only later does it show whether a player has a position. */
#define POSITION_MS	1000

void remote_set_song(struct remote *remote, sd_bus_message *metadata)
{
	char song[ROW_SIZE];

	metadata_read(metadata, remote->connection->format, &remote->playback, song);
	if (!remote->has_position && strcmp(song, remote->song) != 0)
		remote->playback.position = 0;
	memcpy(remote->song, song, sizeof(song));
	remote->stale = true;
}

/* shairport-sync's is always 0, and then the time is counted here. */
void remote_set_position(struct remote *remote, double ms)
{
	remote->has_position |= ms > 0;
	if (remote->has_position)
		remote->playback.position = (long long)ms;
}

void remote_read_properties(struct remote *remote, sd_bus_message *message)
{
	struct playback *playback = &remote->playback;
	long long now = now_ms();

	/* The time until now has passed in the old state, and at the old rate. */
	playback->position = playback_position(playback, now);
	playback->time = now;
	dictionary_read(message, remote->interface->read_property, remote);
	if (playback->state == PLAYING && !remote->has_position && playback->position < POSITION_MS)
		remote->retry_time = now + POSITION_MS;
	remote->interface->update(remote);
}

/* A player's messages keep their order, so a reply is newer than any signal before it. */
static int on_reply(sd_bus_message *reply, void *context, sd_bus_error *unused)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	struct remote *remote = context;

	(void)unused;
	remote->pending_call = sd_bus_slot_unref(remote->pending_call);
	if (!error)
		remote_read_properties(remote, reply);
	else if (remote->failures < MAX_RETRIES)
		remote->retry_time = now_ms() + (RETRY_MS << remote->failures);
	else if (remote->failures == MAX_RETRIES)
		complain("%s: %s", remote->name, error->name);
	remote->failures += error && remote->failures <= MAX_RETRIES;
	return 0;
}

/* A call to a unique name never starts a service. */
static void request_properties(struct remote *remote)
{
	remote->retry_time = 0;
	if (!remote->pending_call)
		sd_bus_call_method_async(remote->connection->bus, &remote->pending_call,
					 remote->owner, remote->path, PROPERTIES, "GetAll",
					 on_reply, remote, "s", remote->interface->name);
}

static bool is_at(const struct remote *remote, const char *name, const char *path)
{
	return (!name || !strcmp(remote->name, name)) && (!path || !strcmp(remote->path, path));
}

void remote_add(struct connection *connection, const struct interface *interface,
		const char *name, const char *owner, const char *path)
{
	struct remote *remote;

	for_each_remote(other, connection)
		if (is_at(other, name, path))
			return;
	remote = allocate(sizeof(*remote));
	*remote = (struct remote) {
		.next = connection->remotes, .connection = connection, .interface = interface,
		.playback = { .volume = -1, .rate = 1 }, .source.event_fd = connection->event_fd,
	};
	snprintf(remote->name, sizeof(remote->name), "%s", name);
	snprintf(remote->owner, sizeof(remote->owner), "%s", owner);
	snprintf(remote->path, sizeof(remote->path), "%s", path);
	connection->remotes = remote;
	request_properties(remote);
}

void remotes_remove(struct connection *connection, const char *name, const char *path)
{
	for (struct remote **link = &connection->remotes, *remote; (remote = *link);) {
		if (!is_at(remote, name, path)) {
			link = &remote->next;
			continue;
		}
		*link = remote->next;
		source_remove(&remote->source);
		sd_bus_slot_unref(remote->pending_call);
		sd_bus_slot_unref(remote->request_call);
		free(remote);
	}
}

static void read_signal(struct remote *remote, sd_bus_message *signal)
{
	const char *text;

	sd_bus_message_rewind(signal, true);
	remote->stale = sd_bus_message_is_signal(signal, remote->interface->name, "Seeked") > 0;
	if (sd_bus_message_is_signal(signal, PROPERTIES, "PropertiesChanged") > 0 &&
	    sd_bus_message_read(signal, "s", &text) > 0 && !strcmp(text, remote->interface->name)) {
		remote_read_properties(remote, signal);
		/* Invalidated properties: they have changed, but their values are not sent. */
		if (sd_bus_message_enter_container(signal, 'a', "s") > 0 &&
		    sd_bus_message_read(signal, "s", &text) > 0)
			remote->stale = true;
	}
	if (remote->stale)
		request_properties(remote);
}

void remotes_signal(struct connection *connection, sd_bus_message *signal)
{
	for_each_remote(remote, connection)
		if (!strcmp(remote->owner, sd_bus_message_get_sender(signal)) &&
		    is_at(remote, NULL, sd_bus_message_get_path(signal)))
			read_signal(remote, signal);
}

uint64_t remotes_retry(struct connection *connection)
{
	long long now = now_ms();
	uint64_t wait = UINT64_MAX;

	for_each_remote(remote, connection) {
		if (remote->retry_time > now)
			wait = MIN(wait, 1000 * (uint64_t)(remote->retry_time - now));
		else if (remote->retry_time)
			request_properties(remote);
	}
	return wait;
}
