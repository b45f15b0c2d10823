/* SPDX-License-Identifier: GPL-2.0-only */
/* Which question comes next, and what follows from its answer. No input or output. */
#ifndef MAP_SESSION_H
#define MAP_SESSION_H

#include "map.h"

/* Segments of one digit, that lie a stride away from those of another */
struct guess {
	int line, digit, stride;
	/* From that other digit to this one: 1 or -1, or 0 if they are not neighbours */
	int direction;
	int count;
	struct {
		int number;
		unsigned int strokes;
	} parts[STROKES];
};

struct refusal {
	int count, stride;
	/* The guess at that stride was wrong without its point and colon, too. */
	bool bare;
};

enum question_kind {
	/* What is this segment? */
	ASK_ONE,
	/* Is any of these lit? */
	ASK_GROUP,
	/* Is this the whole digit? */
	ASK_GUESS,
	/* Do the guessed digits show this part of their strokes? */
	ASK_PATTERN,
	ASK_NO_MORE,
};

struct question {
	enum question_kind kind;
	bool lit[MAX_SEGMENT + 1];
	/* The first that is lit, and for ASK_GROUP how many are */
	int number, count;
	struct guess guess;
};

struct session {
	struct map map;
	/* The segment last named as a stroke, and whether that was the latest answer */
	int anchor;
	bool anchor_fresh;
	/* The latest guess that was right */
	struct guess run;
	struct refusal refusals[MAX_LINES][MAX_DIGITS];
	/* Segments in a row that were nothing, and how many of the next hold one that is not */
	int blanks, suspects;
	/* Guesses are being checked, by this pattern: all at once, or from this digit one by one */
	bool checking;
	int pattern, doubted;
};

/* After the map has been filled. Asks again about what was skipped. */
void session_begin(struct session *session);
void session_ask(const struct session *session, struct question *question);
/* Takes an answer, or says why not and changes nothing. */
bool session_answer(struct session *session, const struct question *question, const char *text,
		    char *why);
/* What the user should see if the answer is yes. The caller frees the glass. */
struct glass *session_expects(const struct session *session, const struct question *question,
			      struct picture *picture);

bool guess_next(const struct session *session, struct guess *guess);
void guess_accept(struct session *session, const struct guess *guess);
void guess_refuse(struct session *session, const struct guess *guess);
void guess_enter(struct map *map, const struct guess *guess);
/* False when no pattern is left to show */
bool check_ask(const struct session *session, struct question *question);
void check_answer(struct session *session, const struct question *question, bool yes);
/* Takes the guesses as known, once no pattern is left. */
void check_settle(struct session *session);

#endif
