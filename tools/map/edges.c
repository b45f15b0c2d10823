// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where a guessed matrix ends. Only counting tells a picture from a glass that has fewer columns or
 * rows, and nobody counts. So the far corner is lit alone, and if it is not there, halving finds
 * the edge.
 */

#include <sys/param.h>

#include "question.h"

/* Lights all from a column and a row on. False if the line's size is sure. */
static bool light_beyond(const struct edges *edges, const struct map *map, int line,
			 struct question *question)
{
	int size[2] = { 0 }, sure[2] = { edges->sure[line][X], edges->sure[line][Y] };
	int *from = question->from.at;
	bool corner = false;

	for (const struct answer *answer = map->answers; answer <= map->answers + MAX_SEGMENT;
	     answer++) {
		for (int axis = X; axis <= Y && is_dot_on(answer, line); axis++) {
			size[axis] = MAX(size[axis], answer->dot.at[axis] + 1);
			if (!answer->guessed)
				sure[axis] = MAX(sure[axis], answer->dot.at[axis] + 1);
		}
	}
	for (int number = 1; number <= MAX_SEGMENT && !edges->missed[line]; number++)
		corner |= is_dot_on(&map->answers[number], line) &&
			  map->answers[number].dot.at[X] == size[X] - 1 &&
			  map->answers[number].dot.at[Y] == size[Y] - 1;
	question->from = (struct dot) { line };
	/* One character's dots are counted at a glance. */
	if ((sure[X] >= size[X] && sure[Y] >= size[Y]) ||
	    (corner && size[X] <= TEXT_COLUMNS && size[Y] <= TEXT_ROWS))
		return false;
	for (int axis = X; axis <= Y; axis++)
		if (sure[axis] < size[axis] && (corner || axis == X || sure[X] >= size[X]))
			from[axis] = corner ? size[axis] - 1 : (sure[axis] + size[axis]) / 2;

	for (int number = 1; number <= MAX_SEGMENT; number++) {
		const struct answer *answer = &map->answers[number];

		question->lit[number] = is_dot_on(answer, line) && answer->dot.at[X] >= from[X] &&
					answer->dot.at[Y] >= from[Y];
	}
	question->kind = ASK_EDGE;
	return true;
}

bool edges_ask(const struct edges *edges, const struct map *map, struct question *question)
{
	for (int line = 0; line < MAX_LINES; line++)
		if (light_beyond(edges, map, line, question))
			return true;
	return false;
}

void edges_answer(struct edges *edges, struct map *map, const struct question *question, bool yes)
{
	int *sure = edges->sure[question->from.line];

	edges->missed[question->from.line] |= !yes;
	for (int axis = X; axis <= Y && yes; axis++)
		sure[axis] = MAX(sure[axis], question->from.at[axis] + 1);
	for (int number = 1; number <= MAX_SEGMENT && !yes; number++)
		if (question->lit[number])
			map->answers[number] = (struct answer) { NOTHING };
}
