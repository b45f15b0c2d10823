/* SPDX-License-Identifier: GPL-2.0-only */
/* Players that have the MPRIS interface */
#ifndef PLAYER_MPRIS_H
#define PLAYER_MPRIS_H

#include "remote.h"

#define MPRIS		"org.mpris.MediaPlayer2"
#define MPRIS_PLAYER	MPRIS ".Player"
#define MPRIS_PATH	"/org/mpris/MediaPlayer2"

void mpris_add(struct connection *connection, const char *name, const char *owner);

#endif
