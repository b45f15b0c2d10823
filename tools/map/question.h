/* SPDX-License-Identifier: GPL-2.0-only */
/* A question, and what asks them: guess.c, dots.c, edges.c and check.c */
#ifndef MAP_QUESTION_H
#define MAP_QUESTION_H

#include "glassmap/map.h"

#define MAX_REFUSALS	6
#define DOT_MOVES	13
/* A matrix that can show text has so many columns and rows. */
#define TEXT_COLUMNS	5
#define TEXT_ROWS	7

/* The room for a picture */
struct viewport {
	int columns, rows;
};

/* Segments of one digit, that lie a stride away from those of another */
struct guess {
	int line, digit, stride;
	/* From that other digit to this one: 1 or -1, or 0 if they are not neighbours */
	int direction;
	/* Stands for the set of the whole digit's segments, without its point and colon */
	unsigned int shape;
	int count;
	struct {
		int number;
		unsigned int strokes;
	} parts[DIGIT_PLACES];
};

enum question_kind {
	/* What is this segment? */
	ASK_ONE,
	/* Is any of these lit? */
	ASK_GROUP,
	/* The same, of segments that were said to be nothing */
	ASK_BLANK,
	/* The same, of dots that were guessed */
	ASK_EDGE,
	/* These have a picture. Is this a known glass? A digit? Dots? All as it was told? */
	ASK_KNOWN,
	ASK_DIGIT,
	ASK_DOTS,
	ASK_CHECK,
	/* A picture of the check, while all that is unknown is lit too */
	ASK_SWEEP,
	ASK_NO_MORE,
};

struct question {
	enum question_kind kind;
	bool lit[MAX_SEGMENT + 1];
	/* The first that is lit, and how many are */
	int number, count;
	struct guess guess;
	/* The top left of the dots at an edge */
	struct dot from;
	/* Which of the check's pictures it is */
	int picture;
	/* For a picture: the map that it is drawn by, which holds if the answer is yes */
	struct map map;
};

struct digits {
	/* The segment last named as a stroke, and whether that was the latest answer */
	int anchor;
	bool anchor_fresh;
	/* The latest guess that was right, and how many have been wrong since */
	struct guess run;
	int misses;
	struct refusals {
		int count;
		/* `bare`: it was wrong without a point or colon, too. */
		struct { unsigned int shape; bool bare; } shapes[MAX_REFUSALS];
	} refusals[MAX_LINES][MAX_DIGITS];
};

bool guess_ask(const struct digits *digits, const struct map *map, struct question *question);
void guess_answer(struct digits *digits, struct map *map, const struct question *question,
		  bool yes);

/* Copies of a row or column of dots, each `step` further on the axis and `stride` in number */
struct run {
	enum axis axis;
	int step, stride;
	/* The copies are numbered from this on. Copy 0 is the original. */
	int first;
	/* The row or column that is copied */
	struct dot from;
};

struct dots {
	/* The dot that was named last, and whether any have been guessed from it */
	int anchor;
	bool found;
	/* The last of those ran up to the edge or to other columns: the matrix looks whole. */
	bool closed;
	int move;
	struct run run;
	/* At least `low` copies are right, and at most `high`. `asked` questions have said so. */
	int low, high, asked;
	/* The run is likely to go as far as it can. */
	bool to_the_end;
	/* The latest stride that was right on each axis */
	int strides[2];
	/* Runs of columns that ended at once */
	int short_runs;
	/* A move that keeps failing sits out ever more turns. */
	int misses[DOT_MOVES], rests[DOT_MOVES];
};

/* Starts guessing from a segment, if that is a dot. */
void dots_begin(struct dots *dots, const struct map *map, int number);
bool dots_ask(const struct dots *dots, const struct map *map, struct question *question);
void dots_answer(struct dots *dots, struct map *map, const struct question *question, bool yes);

struct edges {
	/* Of each line: how many columns and rows have been seen, and whether its corner has not */
	int sure[MAX_LINES][2];
	bool missed[MAX_LINES];
};

bool edges_ask(const struct edges *edges, const struct map *map, struct question *question);
void edges_answer(struct edges *edges, struct map *map, const struct question *question, bool yes);

struct check {
	/* After a "no": the segments of that picture among which one is wrong */
	bool suspects[MAX_SEGMENT + 1];
	int picture;
	/* Segments that are not shown again, though they have not passed */
	bool waived[MAX_SEGMENT + 1];
};

/* False when no picture is left to show */
bool check_ask(const struct check *check, const struct map *map, struct viewport viewport,
	       struct question *question);
/* `right`: the glass was as it should be. Returns a segment that was found wrong, or 0. */
int check_answer(struct check *check, struct map *map, const struct question *question, bool right);
/* Which segments have a picture still to pass. Returns their count. */
int check_left(const struct map *map, bool *unchecked);
/* Spares a glass that has been mapped before the pictures that only a new one needs. */
void check_lightly(struct map *map);
/* Whether a dot is lit in the picture that guesses are shown with, and what it passes by that */
bool check_lights(const struct dot *dot);
void check_credit(struct answer *answer);

#endif
