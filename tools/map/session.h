/* SPDX-License-Identifier: GPL-2.0-only */
/* Which question comes next, and what follows from its answer. No input or output. */
#ifndef MAP_SESSION_H
#define MAP_SESSION_H

#include "known.h"
#include "question.h"

struct session {
	struct map map;
	struct viewport viewport;
	/* The known glasses that are still to be tried, and the one that was taken */
	const struct known *untried, *taken;
	struct digits digits;
	struct dots dots;
	struct edges edges;
	struct check check;
	/* Segments in a row that were nothing, and how many of the next hold one that is not */
	int blanks, suspects;
	/* One of those has been asked about since they were last halved. */
	bool probed;
	/* All that is left has been lit at once, and showed something. */
	bool swept;
	/* What a segment that is asked again was before, and how often it has stayed that */
	struct answer former[MAX_SEGMENT + 1];
	int repeats[MAX_SEGMENT + 1];
	/* A check that was brought forward is over. The user has skipped the check. */
	bool checked_early, ended;
};

/* After the map has been filled. Asks again about what was skipped. */
void session_begin(struct session *session, const struct known *known, struct viewport viewport);
void session_ask(const struct session *session, struct question *question);
/* Takes an answer, and may leave a note on it. Or notes why not, and changes nothing. */
bool session_answer(struct session *session, const struct question *question, const char *text,
		    char *note);

#endif
