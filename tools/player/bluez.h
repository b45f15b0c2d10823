/* SPDX-License-Identifier: GPL-2.0-only */
/* Phones that play over Bluetooth. BlueZ has an object for each player, and one for the volume. */
#ifndef PLAYER_BLUEZ_H
#define PLAYER_BLUEZ_H

#include "remote.h"

#define BLUEZ		"org.bluez"
#define BLUEZ_PLAYER	BLUEZ ".MediaPlayer1"
#define BLUEZ_TRANSPORT	BLUEZ ".MediaTransport1"
#define OBJECT_MANAGER	DAEMON ".ObjectManager"
#define BLUEZ_MAX_VOLUME 127

/* When bluetoothd has come, or has gone and `owner` is empty */
void bluez_set_owner(struct connection *connection, const char *owner);
/* For a signal of bluetoothd's, which may say that an object has come or gone */
void bluez_signal(struct connection *connection, sd_bus_message *signal);

#endif
