// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <sys/param.h>

#include "base/command.h"
#include "bluez.h"

struct object {
	struct connection *connection;
	const char *path;
};

/* Of a player or of a transport, which have no name in common */
static void read_property(void *context, const char *name, sd_bus_message *value)
{
	struct remote *remote = context;
	struct playback *playback = &remote->playback;
	const char *word;
	double number;

	if (!strcmp(name, "Track")) {
		remote_set_song(remote, value);
	} else if (!strcmp(name, "Status") && sd_bus_message_read(value, "s", &word) > 0) {
		playback->state = matches(word, "playing|*-seek") ? PLAYING :
				  !strcmp(word, "paused") ? PAUSED : STOPPED;
	} else if (!strcmp(name, "Repeat") && sd_bus_message_read(value, "s", &word) > 0) {
		playback->repeat = strcmp(word, "off") != 0;
	} else if (!strcmp(name, "Shuffle") && sd_bus_message_read(value, "s", &word) > 0) {
		playback->random = strcmp(word, "off") != 0;
	} else if (!strcmp(name, "Position") && number_read(value, &number)) {
		remote_set_position(remote, number);
	} else if (!strcmp(name, "Volume") && number_read(value, &number)) {
		playback->volume = (int)MIN(number * 100 / BLUEZ_MAX_VOLUME + 0.5, 100);
	}
}

/* A phone's objects are all below its own, such as /org/bluez/hci0/dev_00_11_22_33_44_55. */
static bool is_same_phone(const char *path, const char *other)
{
	const char *device = strstr(path, "/dev_");

	return device && !strncmp(path, other, strchrnul(device + 1, '/') - path + 1);
}

static void update_player(struct remote *player)
{
	player->playback.phone = true;
	player->playback.volume = -1;
	*player->transport = '\0';
	for_each_remote(other, player->connection)
		if (!strcmp(other->interface->name, BLUEZ_TRANSPORT) &&
		    other->playback.volume >= 0 && is_same_phone(player->path, other->path)) {
			player->playback.volume = other->playback.volume;
			memcpy(player->transport, other->path, sizeof(player->transport));
		}
	source_update(&player->source, &player->playback);
}

static void update_phone(struct connection *connection, const char *path)
{
	for_each_remote(remote, connection)
		if (remote->playback.phone && is_same_phone(path, remote->path))
			update_player(remote);
}

static void update_transport(struct remote *transport)
{
	update_phone(transport->connection, transport->path);
}

static const struct interface interfaces[] = {
	{ BLUEZ_PLAYER, read_property, update_player },
	{ BLUEZ_TRANSPORT, read_property, update_transport },
};

static void add_interface(void *context, const char *name, sd_bus_message *properties)
{
	const struct object *object = context;

	(void)properties;
	for (int i = 0; i < ARRAY_SIZE(interfaces); i++)
		if (!strcmp(name, interfaces[i].name))
			remote_add(object->connection, &interfaces[i], BLUEZ,
				   object->connection->bluez, object->path);
}

static void add_object(void *connection, const char *path, sd_bus_message *its_interfaces)
{
	dictionary_read(its_interfaces, add_interface, &(struct object) { connection, path });
}

static int on_objects(sd_bus_message *reply, void *connection, sd_bus_error *unused)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);

	(void)unused;
	if (error)
		complain("%s: %s", BLUEZ, error->name);
	else
		dictionary_read(reply, add_object, connection);
	return 0;
}

void bluez_set_owner(struct connection *connection, const char *owner)
{
	snprintf(connection->bluez, sizeof(connection->bluez), "%s", owner);
	if (*owner)
		sd_bus_call_method_async(connection->bus, NULL, owner, "/", OBJECT_MANAGER,
					 "GetManagedObjects", on_objects, connection, "");
}

void bluez_signal(struct connection *connection, sd_bus_message *signal)
{
	const char *path, *name;

	if (sd_bus_message_is_signal(signal, OBJECT_MANAGER, NULL) <= 0 ||
	    sd_bus_message_read(signal, "o", &path) <= 0)
		return;
	/* InterfacesRemoved has a list of names, and InterfacesAdded a dictionary. */
	if (sd_bus_message_enter_container(signal, 'a', "s") <= 0)
		add_object(connection, path, signal);
	while (sd_bus_message_read(signal, "s", &name) > 0)
		if (!strcmp(name, BLUEZ_PLAYER) || !strcmp(name, BLUEZ_TRANSPORT)) {
			remotes_remove(connection, BLUEZ, path);
			update_phone(connection, path);
		}
}
