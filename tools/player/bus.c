// SPDX-License-Identifier: GPL-2.0-only
/* The connection to a bus, through sd-bus, and the names that come and go on it */

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>

#include "base/command.h"
#include "base/waiting.h"
#include "bluez.h"
#include "bus_requests.h"
#include "mpris.h"
#include "threads.h"

#define NEW_OWNER	"type='signal',sender='" DAEMON "',member='NameOwnerChanged',"
#define FROM_BLUEZ	"type='signal',sender='" BLUEZ "',"
/* After a connection that lasted so long, the delay between tries starts afresh. */
#define STABLE_MS	5000

static bool is_followed(const char *name)
{
	return starts_with(name, MPRIS ".") || !strcmp(name, BLUEZ);
}

/* `owner` is empty if the name has gone. */
static void set_owner(struct connection *connection, const char *name, const char *owner)
{
	remotes_remove(connection, name, NULL);
	if (!strcmp(name, BLUEZ))
		bluez_set_owner(connection, owner);
	else if (*owner && is_followed(name))
		mpris_add(connection, name, owner);
}

static int on_names(sd_bus_message *reply, void *connection, sd_bus_error *unused)
{
	sd_bus *bus = sd_bus_message_get_bus(reply);
	const char *name, *owner;

	(void)unused;
	sd_bus_message_enter_container(reply, 'a', "s");
	while (sd_bus_message_read(reply, "s", &name) > 0) {
		CLEANUP(sd_bus_creds_unrefp) sd_bus_creds *creds = NULL;

		if (is_followed(name) &&
		    sd_bus_get_name_creds(bus, name, SD_BUS_CREDS_UNIQUE_NAME, &creds) >= 0 &&
		    sd_bus_creds_get_unique_name(creds, &owner) >= 0)
			set_owner(connection, name, owner);
	}
	return 0;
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
	else if (!strcmp(sender, connection->bluez))
		bluez_signal(connection, signal);
	remotes_signal(connection, signal);
	return 0;
}

/* sd-bus waits, with no polling, for a missing socket. Returns a negative errno. */
static int connect_to(struct connection *connection, const char *address)
{
	static const char *const matches[] = {
		NEW_OWNER "arg0namespace='" MPRIS "'",
		NEW_OWNER "arg0='" BLUEZ "'",
		"type='signal',path='" MPRIS_PATH "'",
		FROM_BLUEZ "interface='" OBJECT_MANAGER "'",
		FROM_BLUEZ "arg0='" BLUEZ_PLAYER "'",
		FROM_BLUEZ "arg0='" BLUEZ_TRANSPORT "'",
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
	connection->event_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	for (unsigned int failures = 0;; back_off(failures++)) {
		long long start = now_ms();
		int result = connect_to(connection, address);

		while (result >= 0 || result == -EINTR) {
			result = sd_bus_process(connection->bus, NULL);
			if (!result)
				result = bus_obey_and_wait(connection, remotes_retry(connection));
		}
		remotes_remove(connection, NULL, NULL);
		bluez_set_owner(connection, "");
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
