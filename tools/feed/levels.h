/* SPDX-License-Identifier: GPL-2.0-only */
/* A level meter, from lines such as "0;512;1000;" */
#ifndef FEED_LEVELS_H
#define FEED_LEVELS_H

#include "screen/screen.h"

#define MAX_LEVELS	1024

/* The reader of the input. It starts zeroed. */
struct levels {
	/* The latest whole line, and the one that is coming in */
	struct bands {
		short values[MAX_LEVELS];
		int count;
	} latest, next;
	enum { BEFORE_NUMBER, IN_NUMBER, AFTER_NUMBER } state;
	long long lines;
	/* An error has been reported. */
	bool failed;
};

/* Returns true if the byte ends a line. EOF ends an unfinished one. */
bool levels_take(struct levels *levels, int byte);
enum outcome levels_show(const struct levels *levels, struct screen *screen);

#endif
