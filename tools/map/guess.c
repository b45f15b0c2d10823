// SPDX-License-Identifier: GPL-2.0-only
/*
 * Guessing a digit from another. A digit lit whole shows that the segments are the right ones.
 * Whether each is the stroke that it is taken for is left to the check.
 */

#include <stdlib.h>

#include "question.h"

/* Fewer strokes are as quickly named one by one. */
#define MIN_STROKES	3
/* After so many wrong guesses in a row, a digit must agree with its model in two strokes. */
#define MAX_MISSES	4

static bool is_mark(unsigned int strokes)
{
	return !(strokes & ~MARKS);
}

/* NULL unless the segment is in exactly one digit */
static const struct use *use_of(const struct map *map, int number)
{
	return map->answers[number].use_count == 1 ? map->answers[number].uses : NULL;
}

static int digit_index(const struct use *use)
{
	return use->line * MAX_DIGITS + use->digit;
}

/* Adds the counterpart of a segment. False if that cannot be, and a stroke would be missing. */
static bool add_part(const struct map *map, struct guess *guess, int from, unsigned int strokes)
{
	int owner = map_owner(map, &(struct use) { guess->line, guess->digit, strokes });
	int number = from + guess->stride;

	if (!is_mark(strokes))
		guess->shape += (unsigned int)(number * number) * 2654435761U + number;
	if (owner || !map_is_open(map, number))
		return is_mark(strokes) || (owner && owner == number);
	guess->parts[guess->count].number = number;
	guess->parts[guess->count++].strokes = strokes;
	return true;
}

static void drop_marks(struct guess *guess)
{
	int kept = 0;

	for (int i = 0; i < guess->count; i++)
		if (!is_mark(guess->parts[i].strokes))
			guess->parts[kept++] = guess->parts[i];
	guess->count = kept;
}

/* Fills in a guess after the model digit. False if it is not worth asking. */
static bool copy_digit(const struct digits *digits, const struct map *map, int model,
		       struct guess *guess)
{
	const struct refusals *refusals = &digits->refusals[guess->line][guess->digit];
	int strokes = 0;
	struct guess bare;

	for (int number = 1; number <= MAX_SEGMENT; number++) {
		const struct use *use = use_of(map, number);

		if (!use || digit_index(use) != model)
			continue;
		if (!add_part(map, guess, number, use->strokes))
			return false;
		strokes += !is_mark(use->strokes);
	}
	bare = *guess;
	drop_marks(&bare);
	for (int i = 0; i < refusals->count; i++) {
		if (refusals->shapes[i].shape != guess->shape)
			continue;
		if (refusals->shapes[i].bare)
			return false;
		*guess = bare;
	}
	return bare.count >= MIN_STROKES && refusals->count < MAX_REFUSALS &&
	       (digits->misses < MAX_MISSES || strokes - bare.count > 1);
}

/* The digit after the last one guessed, by the same stride again */
static bool continue_run(const struct digits *digits, const struct map *map, struct guess *guess)
{
	const struct guess *run = &digits->run;

	*guess = (struct guess) { run->line, run->digit + run->direction, run->stride,
				  run->direction };
	return run->direction && guess->digit >= 0 && guess->digit < MAX_DIGITS &&
	       copy_digit(digits, map, run->line * MAX_DIGITS + run->digit, guess);
}

/* The rest of the digit that has just had a stroke named, after the nearest that may be like it */
static bool complete_digit(const struct digits *digits, const struct map *map, struct guess *guess)
{
	const struct use *own = digits->anchor_fresh ? use_of(map, digits->anchor) : NULL;
	int least = MAX_LINES * MAX_DIGITS;

	for (int twin = 1; own && twin <= MAX_SEGMENT; twin++) {
		const struct use *model = use_of(map, twin);
		int distance = model ? digit_index(own) - digit_index(model) : 0;
		struct guess other = { own->line, own->digit, digits->anchor - twin,
				       abs(distance) == 1 ? distance : 0 };

		if (distance && abs(distance) < least && model->strokes == own->strokes &&
		    copy_digit(digits, map, digit_index(model), &other)) {
			least = abs(distance);
			*guess = other;
		}
	}
	return least < MAX_LINES * MAX_DIGITS;
}

bool guess_ask(const struct digits *digits, const struct map *map, struct question *question)
{
	struct guess *guess = &question->guess;

	if (!complete_digit(digits, map, guess) && !continue_run(digits, map, guess))
		return false;
	question->kind = ASK_DIGIT;
	question->map = *map;
	for (int i = 0; i < guess->count; i++)
		question->map.answers[guess->parts[i].number] = (struct answer) {
			.meaning = IN_DIGIT, .guessed = true, .use_count = 1,
			.uses = { { guess->line, guess->digit, guess->parts[i].strokes } },
		};
	for (int number = 1; number <= MAX_SEGMENT; number++) {
		const struct use *use = use_of(&question->map, number);

		question->lit[number] = use && use->line == guess->line &&
					use->digit == guess->digit;
	}
	return true;
}

void guess_answer(struct digits *digits, struct map *map, const struct question *question, bool yes)
{
	struct guess bare = question->guess;
	struct refusals *refusals = &digits->refusals[bare.line][bare.digit];

	digits->misses = yes ? 0 : digits->misses + 1;
	if (yes) {
		*map = question->map;
		digits->run = question->guess;
		digits->anchor_fresh = false;
		return;
	}
	drop_marks(&bare);
	refusals->shapes[refusals->count].shape = bare.shape;
	refusals->shapes[refusals->count++].bare = bare.count == question->guess.count;
}
