// SPDX-License-Identifier: GPL-2.0-only
/*
 * Guessing a matrix from a dot that was named. Each move copies a row or a column, by a constant
 * stride in D numbers, and finds by halving how many copies are right.
 */

#include <stdlib.h>
#include <sys/param.h>

#include "question.h"

/*
 * A step of 0 makes one copy, of the nearest row or column onto the dot's own. `sign` is that of
 * the stride. Lower numbers are seldom open, so a run into those is tried whole or not at all.
 * So is one with a `least`: it goes from the edge to the dot, and on until it is that long.
 */
static const struct move {
	enum axis axis;
	int step, sign, least;
} moves[DOT_MOVES] = {
	{ X, 0 }, { Y, 0 },
	{ Y, 1, 1, TEXT_ROWS }, { Y, 1, -1, TEXT_ROWS },
	{ Y, -1, -1 }, { Y, -1, 1 }, { Y, 1, -1, 2 }, { Y, 1, 1 },
	{ X, 1, 1, 2 }, { X, 1, -1, 2 },
	{ X, -1, -1 }, { X, -1, 1 }, { X, 1, 1 },
};

static bool is_whole(const struct move *move)
{
	return move->sign < 0 || move->least;
}

static bool in_slice(const struct answer *answer, const struct dot *dot, enum axis axis)
{
	return is_dot_on(answer, dot->line) && answer->dot.at[axis] == dot->at[axis];
}

/* The D number of the dot so many steps from another: 0 if there is none, or -1 past the edge */
static int number_at(const struct map *map, struct dot dot, enum axis axis, int step)
{
	dot.at[axis] += step;
	if (dot.at[X] < 0 || dot.at[X] >= MAX_WIDTH || dot.at[Y] < 0 || dot.at[Y] >= MAX_HEIGHT)
		return -1;
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (in_slice(&map->answers[number], &dot, X) &&
		    map->answers[number].dot.at[Y] == dot.at[Y])
			return number;
	return 0;
}

struct copy {
	int added;
	/* Some of its dots are off the matrix or taken; some of its D numbers are not to be had. */
	bool no_room, no_number;
};

/* Enters what it can of copy `n` in `into`, of the dots that `map` has. */
static struct copy make_copy(const struct run *run, int n, const struct map *map, struct map *into)
{
	struct copy copy = { 0 };

	for (int from = 1; from <= MAX_SEGMENT; from++) {
		struct dot dot = map->answers[from].dot;
		int number = from + n * run->stride, taken;

		if (!in_slice(&map->answers[from], &run->from, run->axis))
			continue;
		taken = number_at(map, dot, run->axis, n * run->step);
		dot.at[run->axis] += n * run->step;
		if (taken) {
			copy.no_room |= taken < 0 || taken != number;
		} else if (!map_is_open(into, number) ||
			   (run->axis == Y && abs(run->stride) == 1 &&
			    (number - 1) / map->duty != (from - 1) / map->duty)) {
			/* A pin has only so many COMs. */
			copy.no_number = true;
		} else {
			into->answers[number] = (struct answer) {
				.meaning = IN_MATRIX, .dot = dot, .guessed = true,
			};
			copy.added++;
		}
	}
	return copy;
}

static int neighbour(const struct map *map, const struct run *run, int step)
{
	return MAX(number_at(map, run->from, run->axis, step), 0);
}

static bool plan_copy(struct dots *dots, const struct map *map, struct map *trial)
{
	struct run *run = &dots->run;

	for (int i = 2; i < 2 * MAX_WIDTH; i++) {
		int step = i % 2 ? -i / 2 : i / 2;
		int twin = neighbour(map, run, -step);

		if (twin) {
			*run = (struct run) { run->axis, step, dots->anchor - twin, 1,
					      map->answers[twin].dot };
			dots->high = 1;
			return make_copy(run, 1, map, trial).added > 1;
		}
	}
	return false;
}

/* The stride is that from a neighbour. With none, it is as before, or as on a plain grid. */
static bool plan_run(struct dots *dots, const struct map *map, struct map *trial)
{
	const struct move *move = &moves[dots->move];
	struct run *run = &dots->run;
	int behind = neighbour(map, run, -move->step);
	int ahead = neighbour(map, run, move->step);
	int usual = dots->strides[run->axis] ?: run->axis == X ? map->duty : 1;
	int at = run->from.at[run->axis], added = 0;
	int most = !move->least ? MAX_WIDTH : at < move->least ? move->least : at + 1;
	struct copy copy = { 0 };

	run->stride = behind ? dots->anchor - behind :
		      ahead ? ahead - dots->anchor : move->sign * usual;
	if ((behind || ahead) && is_whole(move))
		return false;
	run->first = move->least ? -at : 1;
	while (!move->least && neighbour(map, run, run->first * move->step) ==
			       dots->anchor + run->first * run->stride)
		run->first++;
	for (dots->high = 0; dots->high < most; dots->high++) {
		copy = make_copy(run, run->first + dots->high, map, trial);
		if ((!copy.added && !move->least) || copy.no_room || copy.no_number)
			break;
		added += copy.added;
	}
	dots->to_the_end = move->step < 0 || copy.no_room;
	return added && (!move->least || dots->high == most);
}

/* Goes on to the next move that can add dots. */
static void next_move(struct dots *dots, const struct map *map)
{
	const struct dot *anchor = &map->answers[dots->anchor].dot;
	AUTO_FREE struct map *trial = allocate(sizeof(*trial));

	dots->low = 0;
	dots->asked = 0;
	while (++dots->move < DOT_MOVES) {
		const struct move *move = &moves[dots->move];

		*trial = *map;
		dots->run = (struct run) { move->axis, move->step, 0, 1, *anchor };
		if (!(move->step ? plan_run : plan_copy)(dots, map, trial))
			continue;
		if (!dots->rests[dots->move])
			break;
		dots->rests[dots->move]--;
	}
	if (dots->move == DOT_MOVES)
		dots->high = 0;
}

void dots_begin(struct dots *dots, const struct map *map, int number)
{
	dots->anchor = number;
	dots->found = false;
	dots->move = -1;
	dots->high = 0;
	if (map->answers[number].meaning == IN_MATRIX)
		next_move(dots, map);
}

/* How many copies to show */
static int length(const struct dots *dots)
{
	if (is_whole(&moves[dots->move]))
		return dots->high;
	if (dots->to_the_end && dots->asked < 2)
		return dots->asked ? 1 : dots->high;
	return (dots->low + dots->high + 1) / 2;
}

/* Lights a row or column, whole or in stripes. Returns whether any of it is lit. */
static bool light_slice(struct question *question, const struct run *run, int n, bool whole)
{
	struct dot slice = run->from;
	bool any = false;

	slice.at[run->axis] += n * run->step;
	for (int number = 1; number <= MAX_SEGMENT; number++) {
		struct answer *answer = &question->map.answers[number];

		if (!in_slice(answer, &slice, run->axis))
			continue;
		question->lit[number] = whole || check_lights(&answer->dot);
		any |= question->lit[number];
		if (run->axis == X && !whole)
			check_credit(answer);
	}
	return any;
}

/* A block lit whole would look the same in any order of its columns, so it has stripes. */
bool dots_ask(const struct dots *dots, const struct map *map, struct question *question)
{
	const struct run *run = &dots->run;
	int last;

	if (!dots->high)
		return false;
	last = run->first + length(dots) - 1;
	question->kind = ASK_DOTS;
	question->map = *map;
	for (int n = run->first; n <= last; n++)
		make_copy(run, n, map, &question->map);

	for (int n = run->first < 0 ? run->first : !moves[dots->move].step; n <= last; n++)
		if (!light_slice(question, run, n, false) && n == last)
			light_slice(question, run, n, true);
	return true;
}

void dots_answer(struct dots *dots, struct map *map, const struct question *question, bool yes)
{
	const struct move *move = &moves[dots->move];
	int *misses = &dots->misses[dots->move];

	if (yes) {
		*map = question->map;
		dots->low = length(dots);
		dots->found = true;
		dots->closed = move->axis == X && move->step && dots->to_the_end;
	} else {
		dots->high = is_whole(move) ? 0 : length(dots) - 1;
	}
	dots->asked++;
	if (dots->low < dots->high)
		return;

	if (dots->low && move->step)
		dots->strides[move->axis] = abs(dots->run.stride);
	dots->short_runs += move->axis == X && move->step && !is_whole(move) && dots->low < 2;
	dots->rests[dots->move] = dots->low ? 0 : *misses;
	*misses = dots->low ? 0 : 4 * *misses + 1;
	next_move(dots, map);
}
