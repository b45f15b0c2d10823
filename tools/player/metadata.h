/* SPDX-License-Identifier: GPL-2.0-only */
/* The values that MPRIS players send, which often have another type than they should */
#ifndef PLAYER_METADATA_H
#define PLAYER_METADATA_H

#include <systemd/sd-bus.h>

#include "sources.h"

/* Calls `take` inside the variant of each entry of an a{sv}. It need not read all of that. */
void dictionary_read(sd_bus_message *message,
		     void (*take)(void *context, const char *key, sd_bus_message *value),
		     void *context);
/* A number of any type, held to what is from 0 to a long long */
bool number_read(sd_bus_message *message, double *number);
/* Sets the title and the track. */
void metadata_read(sd_bus_message *message, const char *format, struct playback *playback);

#endif
