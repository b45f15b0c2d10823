// SPDX-License-Identifier: GPL-2.0-only
/* The order of questions: guesses, then what is still unknown, then the check of the guesses */

#include <stdlib.h>
#include <string.h>

#include "session.h"

/* After so many segments that are not on the glass, the next are lit together. */
#define BLANKS_FOR_GROUP	2
#define LARGEST_GROUP		128

static void replace_meaning(struct map *map, enum meaning old, enum meaning new)
{
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (map->usable[number] && map->answers[number].meaning == old)
			map->answers[number].meaning = new;
}

void session_begin(struct session *session)
{
	replace_meaning(&session->map, SKIPPED, UNKNOWN);
	session->doubted = -1;
	check_settle(session);
}

static int group_size(const struct session *session)
{
	if (session->suspects)
		return session->suspects > 1 ? session->suspects / 2 : 1;
	if (session->blanks < BLANKS_FOR_GROUP)
		return 1;
	return 2 * session->blanks < LARGEST_GROUP ? 2 * session->blanks : LARGEST_GROUP;
}

static bool ask_unknown(const struct session *session, struct question *question)
{
	const struct map *map = &session->map;
	int size = group_size(session);

	for (int number = 1; number <= MAX_SEGMENT && question->count < size; number++) {
		if (!map->usable[number] || map->answers[number].meaning)
			continue;
		question->lit[number] = true;
		if (!question->count++)
			question->number = number;
	}
	question->kind = question->count > 1 ? ASK_GROUP : ASK_ONE;
	return question->count;
}

static bool ask_guess(const struct session *session, struct question *question)
{
	struct guess *guess = &question->guess;

	if (!guess_next(session, guess))
		return false;
	question->kind = ASK_GUESS;
	for (int i = 0; i < guess->count; i++)
		question->lit[guess->parts[i].number] = true;
	for (int number = 1; number <= MAX_SEGMENT; number++) {
		const struct answer *answer = &session->map.answers[number];

		if (answer->use_count == 1 && answer->uses->line == guess->line &&
		    answer->uses->digit == guess->digit)
			question->lit[number] = true;
	}
	return true;
}

void session_ask(const struct session *session, struct question *question)
{
	memset(question, 0, sizeof(*question));
	if (!session->checking && (ask_guess(session, question) || ask_unknown(session, question)))
		return;
	if (!check_ask(session, question))
		question->kind = ASK_NO_MORE;
}

static void count_blanks(struct session *session, int count)
{
	session->blanks = count ? session->blanks + count : 0;
	session->suspects = count && session->suspects > count ? session->suspects - count : 0;
}

static bool answer_one(struct session *session, int number, const char *text, char *why)
{
	const struct answer *previous = &session->map.answers[session->anchor];
	const struct answer *answer = &session->map.answers[number];

	if (!map_answer(&session->map, number, text, previous->use_count ? previous->uses : NULL,
			why))
		return false;
	session->anchor_fresh = answer->meaning == IN_DIGIT;
	if (session->anchor_fresh)
		session->anchor = number;
	count_blanks(session, answer->meaning == NOTHING);
	return true;
}

static void mark_lit(struct map *map, const struct question *question, enum meaning meaning)
{
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (question->lit[number])
			map->answers[number].meaning = meaning;
}

static void answer_yes_or_no(struct session *session, const struct question *question, bool yes)
{
	if (question->kind == ASK_PATTERN) {
		check_answer(session, question, yes);
	} else if (question->kind == ASK_GUESS) {
		(yes ? guess_accept : guess_refuse)(session, &question->guess);
	} else if (yes) {
		session->suspects = question->count;
	} else {
		mark_lit(&session->map, question, NOTHING);
		count_blanks(session, question->count);
	}
}

static bool take(struct session *session, const struct question *question, const char *text,
		 char *why)
{
	bool skip = is_word(text, "s", "skip");

	if (is_word(text, "x", "finish") && question->kind != ASK_PATTERN) {
		replace_meaning(&session->map, UNKNOWN, SKIPPED);
	} else if (question->kind == ASK_ONE) {
		return answer_one(session, question->number, text, why);
	} else if (skip && question->kind == ASK_GROUP) {
		mark_lit(&session->map, question, SKIPPED);
		count_blanks(session, 0);
	} else if (is_word(text, "y", "yes") || is_word(text, "n", "no") || skip) {
		answer_yes_or_no(session, question, is_word(text, "y", "yes"));
	} else {
		snprintf(why, WHY_SIZE, "the answer here is y or n");
		return false;
	}
	return true;
}

bool session_answer(struct session *session, const struct question *question, const char *text,
		    char *why)
{
	if (!take(session, question, text, why))
		return false;
	check_settle(session);
	return true;
}

/* Every stroke that should be dark is put in the same place. */
struct glass *session_expects(const struct session *session, const struct question *question,
			      struct picture *picture)
{
	struct glass *glass = allocate(sizeof(*glass));
	struct map *map = allocate(sizeof(*map));

	*map = session->map;
	if (question->kind == ASK_GUESS)
		guess_enter(map, &question->guess);
	*picture = (struct picture) { .dark[1][1] = true };
	glass->numbered = true;

	for (int number = 1; number <= MAX_SEGMENT; number++) {
		const struct use *use = map->answers[number].uses;
		struct line *line = &glass->lines[use->line];

		if (!question->lit[number])
			continue;
		for (int stroke = 0; stroke < STROKES; stroke++)
			if (use->strokes & BIT(stroke))
				line->digits[use->digit][stroke] = (struct place) { 1, 1 };
		line->digit_count = map_digits(map, use->line);
		glass->line_count = MAX_LINES;
	}
	free(map);
	return glass;
}
