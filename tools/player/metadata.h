/* SPDX-License-Identifier: GPL-2.0-only */
/* The values that players send on a bus, which often have another type than they should */
#ifndef PLAYER_METADATA_H
#define PLAYER_METADATA_H

#include <systemd/sd-bus.h>

#include "sources.h"

/* It need not read the value, but must leave any container that it enters. */
typedef void entry_reader(void *context, const char *key, sd_bus_message *value);

/* Calls `take` at the value of each entry, and inside it if that is a variant. */
void dictionary_read(sd_bus_message *message, entry_reader *take, void *context);
/* A number of any type, held to what is from 0 to a long long */
bool number_read(sd_bus_message *message, double *number);
/* Sets the title and the track. `song` gets what tells this song from others, in ROW_SIZE bytes. */
void metadata_read(sd_bus_message *message, const char *format, struct playback *playback,
		   char *song);

#endif
