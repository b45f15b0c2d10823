/* SPDX-License-Identifier: GPL-2.0-only */
/* Requests as calls to MPRIS players and to phones */
#ifndef PLAYER_BUS_REQUESTS_H
#define PLAYER_BUS_REQUESTS_H

#include "remote.h"

/* Starts on the waiting requests. Then it is as sd_bus_wait(), and also ends at a new request. */
int bus_obey_and_wait(struct connection *connection, uint64_t us);

#endif
