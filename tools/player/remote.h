/* SPDX-License-Identifier: GPL-2.0-only */
/* An object on a bus whose properties are followed. No call blocks, so a hung one delays none. */
#ifndef PLAYER_REMOTE_H
#define PLAYER_REMOTE_H

#include "metadata.h"

#define DAEMON		"org.freedesktop.DBus"
#define PROPERTIES	DAEMON ".Properties"
#define BUS_NAME_SIZE	256

/* To one bus. Only that bus's thread may use it, or its remotes. */
struct connection {
	const char *name, *format;
	sd_bus *bus;
	struct remote *remotes;
	/* The unique name of bluetoothd, or empty */
	char bluez[BUS_NAME_SIZE];
	/* That of all its sources */
	int event_fd;
};

struct remote {
	/* First, so that a bus's source can be cast to its remote */
	struct source source;
	struct remote *next;
	struct connection *connection;
	const struct interface *interface;
	/* The owner is the unique name behind `name`. A phone's volume is at `transport`. */
	char name[BUS_NAME_SIZE], owner[BUS_NAME_SIZE];
	char path[BUS_NAME_SIZE], transport[BUS_NAME_SIZE];
	struct playback playback;
	/* The song in the default format, by which a new song is known */
	char song[ROW_SIZE];
	/* The player has given a position other than 0. */
	bool has_position;
	/* The GetAll call that has no reply yet, or NULL */
	sd_bus_slot *pending_call;
	/* When to call again with no signal, by now_ms(); or 0 */
	long long retry_time;
	int failures;
	/* A signal has made another GetAll necessary. */
	bool stale;
	/* A key's request, and the call for it that has no reply yet, or NULL */
	struct request request;
	sd_bus_slot *request_call;
};

struct interface {
	const char *name;
	/* Its context is the remote. A value of the wrong type is ignored. */
	entry_reader *read_property;
	/* Called when some properties have been read */
	void (*update)(struct remote *remote);
};

#define for_each_remote(at, connection) \
	for (struct remote *(at) = (connection)->remotes; (at); (at) = (at)->next)

/* Does nothing if the object is followed already. */
void remote_add(struct connection *connection, const struct interface *interface,
		const char *name, const char *owner, const char *path);
/* NULL stands for any name, or any path. */
void remotes_remove(struct connection *connection, const char *name, const char *path);
/* From the dictionary that is next in the message */
void remote_read_properties(struct remote *remote, sd_bus_message *message);
void remotes_signal(struct connection *connection, sd_bus_message *signal);
/* Makes the calls that are due. Returns the µs until the next, or UINT64_MAX. */
uint64_t remotes_retry(struct connection *connection);

/* For an interface's read_property() */
void remote_set_song(struct remote *remote, sd_bus_message *metadata);
void remote_set_position(struct remote *remote, double ms);

#endif
