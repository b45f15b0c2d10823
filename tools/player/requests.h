/* SPDX-License-Identifier: GPL-2.0-only */
/* Each source's queue of requests, which the keys fill and the source's thread empties */
#ifndef PLAYER_REQUESTS_H
#define PLAYER_REQUESTS_H

#include "sources.h"

/* To the source that it is for. The value of VOLUME is a change. */
void requests_add(enum action action, int value);
void requests_pause_others(const struct source *source);
/* Wakes the sources, and gives up old requests. Returns when to call it again, or LLONG_MAX. */
long long requests_tick(void);

/* Copies the next request, and with `take` removes it. False if there is none. */
bool requests_next(struct source *source, struct request *request, bool take);
/* Ends a request that was taken. The refusal is the word for the glass, or NULL if all is well. */
void requests_end(struct source *source, const struct request *request, const char *refusal);

#endif
