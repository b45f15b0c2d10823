/* SPDX-License-Identifier: GPL-2.0-only */
/* Each source's queue of requests, which the keys fill and the source's thread empties */
#ifndef PLAYER_REQUESTS_H
#define PLAYER_REQUESTS_H

#include "sources.h"

/* A request that a source has not taken, or answered, in this time is given up. */
#define REQUEST_MS	1000

/* To the source that it is for */
void requests_add(enum action action, int value);
void requests_pause_others(const struct source *source);
/* Gives up old requests. Returns when to call it again, or LLONG_MAX. */
long long requests_expire(void);

bool requests_waiting(const struct source *source);
/* False if there is none. Just after a volume it first sleeps a moment. */
bool requests_take(struct source *source, struct request *request);
/* Ends a request that was taken. The refusal is the word for the glass, or NULL if all is well. */
void requests_end(struct source *source, const struct request *request, const char *refusal);

#endif
