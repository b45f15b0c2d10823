// SPDX-License-Identifier: GPL-2.0-only
/*
 * Guessing a digit from another. A digit lit whole shows that the segments are the right ones, but
 * not that each is the stroke it is taken for. So the guessed segments of each digit are numbered,
 * and pattern n lights those with bit n set: four patterns tell 16 apart, in all digits at once.
 */

#include <stdlib.h>

#include "session.h"

/* Fewer strokes are as quickly named one by one. */
#define LEAST_STROKES	3
#define MOST_REFUSALS	3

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
static bool add_part(const struct session *session, struct guess *guess, int from,
		     unsigned int strokes)
{
	const struct refusal *refusal = &session->refusals[guess->line][guess->digit];
	const struct use use = { guess->line, guess->digit, strokes };
	const struct map *map = &session->map;
	int number = from + guess->stride;

	if (map_owner(map, &use) || (is_mark(strokes) && refusal->stride == guess->stride))
		return true;
	if (number < 1 || number > MAX_SEGMENT || !map->usable[number] ||
	    map->answers[number].meaning)
		return is_mark(strokes);
	guess->parts[guess->count].number = number;
	guess->parts[guess->count++].strokes = strokes;
	return true;
}

static int count_marks(const struct guess *guess)
{
	int count = 0;

	for (int i = 0; i < guess->count; i++)
		count += is_mark(guess->parts[i].strokes);
	return count;
}

static bool worth_asking(const struct session *session, const struct guess *guess)
{
	const struct refusal *refusal = &session->refusals[guess->line][guess->digit];

	return guess->count - count_marks(guess) >= LEAST_STROKES &&
	       refusal->count < MOST_REFUSALS &&
	       !(refusal->stride == guess->stride && refusal->bare);
}

/* The digit after the last one guessed, by the same stride again */
static bool continue_run(const struct session *session, struct guess *guess)
{
	const struct guess *run = &session->run;

	*guess = *run;
	guess->digit += run->direction;
	guess->count = 0;
	if (!run->direction || guess->digit < 0 || guess->digit >= MAX_DIGITS)
		return false;
	for (int i = 0; i < run->count; i++)
		if (!add_part(session, guess, run->parts[i].number, run->parts[i].strokes))
			return false;
	return worth_asking(session, guess);
}

/* The same stroke as the anchor in the nearest other digit, or 0 */
static int nearest_twin(const struct map *map, int anchor)
{
	const struct use *own = use_of(map, anchor);
	int twin = 0, least = MAX_LINES * MAX_DIGITS;

	for (int number = 1; own && number <= MAX_SEGMENT; number++) {
		const struct use *use = use_of(map, number);

		if (use && number != anchor && use->strokes == own->strokes &&
		    abs(digit_index(use) - digit_index(own)) < least) {
			least = abs(digit_index(use) - digit_index(own));
			twin = number;
		}
	}
	return twin;
}

/* The rest of the digit that has just had a stroke named */
static bool complete_digit(const struct session *session, struct guess *guess)
{
	const struct map *map = &session->map;
	int twin = session->anchor_fresh ? nearest_twin(map, session->anchor) : 0;
	const struct use *own = use_of(map, session->anchor), *model = use_of(map, twin);
	int distance;

	if (!own || !model)
		return false;
	distance = digit_index(own) - digit_index(model);
	*guess = (struct guess) {
		.line = own->line, .digit = own->digit, .stride = session->anchor - twin,
		.direction = abs(distance) == 1 ? distance : 0,
	};
	for (int number = 1; number <= MAX_SEGMENT; number++) {
		const struct use *use = use_of(map, number);

		if (use && digit_index(use) == digit_index(model) &&
		    !add_part(session, guess, number, use->strokes))
			return false;
	}
	return worth_asking(session, guess);
}

bool guess_next(const struct session *session, struct guess *guess)
{
	return complete_digit(session, guess) || continue_run(session, guess);
}

void guess_enter(struct map *map, const struct guess *guess)
{
	for (int i = 0; i < guess->count; i++)
		map->answers[guess->parts[i].number] = (struct answer) {
			.meaning = IN_DIGIT, .guessed = true, .use_count = 1,
			.uses = { { guess->line, guess->digit, guess->parts[i].strokes } },
		};
}

void guess_accept(struct session *session, const struct guess *guess)
{
	const struct use *anchor = use_of(&session->map, session->anchor);
	struct guess *run = &session->run;

	guess_enter(&session->map, guess);
	*run = *guess;
	if (session->anchor_fresh && anchor && anchor->line == run->line &&
	    anchor->digit == run->digit) {
		run->parts[run->count].number = session->anchor;
		run->parts[run->count++].strokes = anchor->strokes;
	}
	session->anchor_fresh = false;
	session->pattern = 0;
}

void guess_refuse(struct session *session, const struct guess *guess)
{
	struct refusal *refusal = &session->refusals[guess->line][guess->digit];

	refusal->count++;
	refusal->stride = guess->stride;
	refusal->bare = !count_marks(guess);
}

/* A guessed segment's number in its digit. Like digits get like numbers, so they look alike. */
static int rank(const struct map *map, int number)
{
	const struct use *own = map->answers[number].uses;
	int before = 0;

	for (const struct answer *other = map->answers + MAX_SEGMENT; other > map->answers; other--)
		before += other->guessed && digit_index(other->uses) == digit_index(own) &&
			  other->uses->strokes < own->strokes;
	return before;
}

/* Returns the first digit that has any of the pattern lit, from one on, or -1. */
static int light_pattern(const struct session *session, int from, bool *lit)
{
	const struct map *map = &session->map;
	int first = -1;

	for (int number = 1; number <= MAX_SEGMENT; number++) {
		int index = digit_index(map->answers[number].uses);

		lit[number] = map->answers[number].guessed && index >= from &&
			      rank(map, number) >> session->pattern & 1;
		if (lit[number] && (first < 0 || index < first))
			first = index;
	}
	return first;
}

bool check_ask(const struct session *session, struct question *question)
{
	int first = light_pattern(session, session->doubted, question->lit);

	if (first < 0)
		return false;
	question->kind = ASK_PATTERN;
	question->guess.line = first / MAX_DIGITS;
	question->guess.digit = first % MAX_DIGITS;
	for (int number = 1; session->doubted >= 0 && number <= MAX_SEGMENT; number++)
		question->lit[number] &= digit_index(session->map.answers[number].uses) == first;
	return true;
}

static void forget_guess(struct session *session, const struct use *digit)
{
	struct answer *answers = session->map.answers;

	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (answers[number].guessed &&
		    digit_index(answers[number].uses) == digit_index(digit))
			answers[number] = (struct answer) { 0 };
	session->refusals[digit->line][digit->digit].count = MOST_REFUSALS;
}

void check_answer(struct session *session, const struct question *question, bool yes)
{
	const struct use digit = { question->guess.line, question->guess.digit, 0 };
	bool lit[MAX_SEGMENT + 1];

	session->checking = true;
	if (session->doubted < 0 && !yes) {
		session->doubted = 0;
		return;
	}
	if (!yes)
		forget_guess(session, &digit);
	if (session->doubted >= 0)
		session->doubted = digit_index(&digit) + 1;
	if (session->doubted < 0 || light_pattern(session, session->doubted, lit) < 0) {
		session->doubted = -1;
		session->pattern++;
	}
}

void check_settle(struct session *session)
{
	bool lit[MAX_SEGMENT + 1];

	if ((!session->checking && map_count(&session->map, UNKNOWN)) ||
	    light_pattern(session, session->doubted, lit) >= 0)
		return;
	for (int number = 1; number <= MAX_SEGMENT; number++)
		session->map.answers[number].guessed = false;
	session->checking = false;
	session->pattern = 0;
}
