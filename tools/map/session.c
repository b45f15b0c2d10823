// SPDX-License-Identifier: GPL-2.0-only
/* The order of questions: known glasses, doubts, guesses, what is still unknown, and the check */

#include <stddef.h>
#include <string.h>

#include "session.h"

/* After so many segments that are not on the glass, the next are lit together; and then all. */
#define BLANKS_FOR_GROUP	2
#define BLANKS_FOR_SWEEP	18
#define LARGEST_GROUP		128
/* Chips with so many COMs are made for dots. */
#define MATRIX_DUTY		8
/* So many short runs of columns put the first column in doubt, and bring the check forward. */
#define RUNS_FOR_CHECK		2
/* An answer that is given again so often is not doubted any more. */
#define MAX_REPEATS		2

static void replace_meaning(struct map *map, enum meaning old, enum meaning new)
{
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (map->usable[number] && map->answers[number].meaning == old)
			map->answers[number].meaning = new;
}

void session_begin(struct session *session, const struct known *known, struct viewport viewport)
{
	replace_meaning(&session->map, SKIPPED, UNKNOWN);
	/* If nothing at all was lit, the fault was in the wiring. */
	if (!map_found(&session->map) && !map_count(&session->map, UNKNOWN))
		replace_meaning(&session->map, NOTHING, UNKNOWN);
	session->viewport = viewport;
	if (!map_found(&session->map) && !map_count(&session->map, NOTHING))
		session->untried = known;
}

static bool ask_known(const struct session *session, struct question *question)
{
	if (!session->untried ||
	    !check_ask(&session->check, &session->untried->map, session->viewport, question))
		return false;
	question->kind = ASK_KNOWN;
	return true;
}

static bool ask_one(struct question *question, int number)
{
	question->kind = ASK_ONE;
	question->lit[number] = number;
	return number;
}

static int doubted(const struct session *session)
{
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (session->former[number].meaning && map_is_open(&session->map, number))
			return number;
	return 0;
}

static bool seeking_dots(const struct map *map)
{
	return map->duty >= MATRIX_DUTY && !map->spec->characters && !map_found(map);
}

static bool sweeping(const struct session *session)
{
	return !session->swept && !session->suspects &&
	       (session->blanks >= BLANKS_FOR_SWEEP || session->dots.found ||
		(session->blanks && map_count(&session->map, IN_MATRIX)));
}

/*
 * Where a matrix may go on. Or where it may be: at each halving, on the middle pin, at the first
 * COM that any TEXT_ROWS rows must have.
 */
static int likely_dot(const struct session *session)
{
	const struct map *map = &session->map;
	int number = 0;

	if (session->dots.found && !session->dots.closed) {
		for (number = session->dots.anchor; number <= MAX_SEGMENT; number += map->duty)
			if (map_is_open(map, number))
				break;
	} else if (seeking_dots(map) && session->suspects && !session->probed) {
		for (int left = (session->suspects + 1) / 2; left && number <= MAX_SEGMENT;)
			left -= map_is_open(map, ++number);
		number += map->duty - TEXT_ROWS - (number - 1) % map->duty;
	}
	return map_is_open(map, number) ? number : 0;
}

static int group_size(const struct session *session)
{
	if (sweeping(session))
		return MAX_SEGMENT;
	if (session->suspects)
		return session->suspects > 1 ? session->suspects / 2 : 1;
	if (session->blanks < BLANKS_FOR_GROUP)
		return 1;
	return 2 * session->blanks < LARGEST_GROUP ? 2 * session->blanks : LARGEST_GROUP;
}

static bool ask_unknown(const struct session *session, struct question *question)
{
	int size = group_size(session), count = 0;

	for (int number = 1; number <= MAX_SEGMENT && count < size; number++) {
		question->lit[number] = map_is_open(&session->map, number);
		count += question->lit[number];
	}
	question->kind = count > 1 ? ASK_GROUP : ASK_ONE;
	return count;
}

static bool ask_check(const struct session *session, struct question *question)
{
	return check_ask(&session->check, &session->map, session->viewport, question);
}

/* The edges come first, since a map that has passed its check is not doubted by the next run. */
static bool ask_all_checks(const struct session *session, struct question *question)
{
	return edges_ask(&session->edges, &session->map, question) || ask_check(session, question);
}

/* After a matrix, all that is left is lit with a picture of the check, which saves a question. */
static bool ask_sweep(const struct session *session, struct question *question)
{
	if (!sweeping(session) || !session->dots.found || !map_count(&session->map, UNKNOWN) ||
	    !ask_check(session, question))
		return false;
	if (question->kind == ASK_BLANK)
		return true;
	for (int number = 1; number <= MAX_SEGMENT; number++)
		question->lit[number] |= map_is_open(&session->map, number);
	question->kind = ASK_SWEEP;
	return true;
}

static bool checking_early(const struct session *session)
{
	return session->dots.short_runs >= RUNS_FOR_CHECK && !session->checked_early;
}

void session_ask(const struct session *session, struct question *question)
{
	const struct map *map = &session->map;

	memset(question, 0, offsetof(struct question, map));
	if (session->ended ||
	    !(ask_known(session, question) || ask_one(question, doubted(session)) ||
	      dots_ask(&session->dots, map, question) ||
	      guess_ask(&session->digits, map, question) ||
	      (checking_early(session) && ask_all_checks(session, question)) ||
	      ask_sweep(session, question) || ask_one(question, likely_dot(session)) ||
	      ask_unknown(session, question) || ask_all_checks(session, question)))
		question->kind = ASK_NO_MORE;
	for (int number = MAX_SEGMENT; number; number--) {
		question->count += question->lit[number];
		question->number = question->lit[number] ? number : question->number;
	}
}

static void count_blanks(struct session *session, int count)
{
	session->blanks = count ? session->blanks + count : 0;
	session->suspects = count && session->suspects > count ? session->suspects - count : 0;
}

static void doubt(struct session *session, int number)
{
	session->former[number] = session->map.answers[number];
	session->map.answers[number] = (struct answer) { 0 };
}

static bool in_same_digit(const struct answer *a, const struct answer *b)
{
	return a->use_count && b->use_count && a->uses->line == b->uses->line &&
	       a->uses->digit == b->uses->digit;
}

/* What came with a wrong answer is likely wrong too, and is sooner found anew than mended. */
static void forget_alike(struct session *session, int culprit, const struct answer *truth)
{
	const struct answer *wrong = &session->former[culprit];
	/* Then the columns were guessed the wrong way round, or out of step. */
	bool along_the_row = truth->meaning == IN_MATRIX && truth->dot.at[Y] == wrong->dot.at[Y];

	for (int number = 1; number <= MAX_SEGMENT; number++) {
		struct answer *other = &session->map.answers[number];
		bool alike = other->meaning == wrong->meaning && other->guessed == wrong->guessed;

		if (wrong->meaning == NOTHING)
			alike &= number > culprit && !other->passed;
		else if (wrong->meaning == IN_MATRIX)
			alike &= wrong->guessed && other->dot.line == wrong->dot.line &&
				 (number > culprit || other->dot.at[X] == wrong->dot.at[X] ||
				  along_the_row);
		else
			alike &= wrong->guessed && in_same_digit(other, wrong) &&
				 !in_same_digit(truth, wrong) && wrong->uses->strokes & ~MARKS;
		if (alike)
			*other = (struct answer) { 0 };
	}
}

static bool make_piece(struct answer *answer)
{
	if (answer->use_count != 1 || answer->uses->strokes & WHOLE_ONLY)
		return false;
	answer->uses->strokes |= PIECE;
	return true;
}

/* The newer of two answers wins, unless the user has stood by both. */
static void settle_rivals(struct session *session, int number, struct answer *answer, char *note)
{
	int rival;

	while ((rival = map_rival(&session->map, answer))) {
		bool both = session->repeats[number] && session->repeats[rival];

		if (both && make_piece(answer)) {
			snprintf(note, WHY_SIZE, "D%d is that too, so D%d is its second piece.",
				 rival, number);
		} else if (both) {
			snprintf(note, WHY_SIZE,
				 "D%d is that too, and only one can be. D%d is skipped.", rival,
				 number);
			*answer = (struct answer) { SKIPPED };
		} else {
			snprintf(note, WHY_SIZE, "D%d was taken for that, and is asked again.",
				 rival);
			doubt(session, rival);
		}
	}
}

static bool answer_one(struct session *session, int number, const char *text, char *note)
{
	const struct answer *previous = &session->map.answers[session->digits.anchor];
	struct answer answer, *former = &session->former[number];

	if (!answer_parse(&session->map, text, previous->use_count ? previous->uses : NULL, &answer,
			  note))
		return false;
	if (same_answer(&answer, former)) {
		session->check.waived[number] = ++session->repeats[number] >= MAX_REPEATS;
	} else if (former->meaning) {
		session->repeats[number] = 0;
		forget_alike(session, number, &answer);
	}
	former->meaning = UNKNOWN;
	settle_rivals(session, number, &answer, note);
	session->map.answers[number] = answer;

	session->digits.anchor_fresh = answer.meaning == IN_DIGIT;
	if (answer.meaning == IN_DIGIT)
		session->digits.anchor = number;
	session->swept &= answer.meaning != IN_MATRIX;
	dots_begin(&session->dots, &session->map, number);
	count_blanks(session, answer.meaning == NOTHING);
	session->probed = session->suspects;
	if (seeking_dots(&session->map) && !session->suspects)
		session->suspects = map_count(&session->map, UNKNOWN);
	return true;
}

static void answer_group(struct session *session, const struct question *question,
			 enum meaning meaning)
{
	session->probed = false;
	if (meaning == UNKNOWN && sweeping(session))
		session->swept = true;
	else if (meaning == UNKNOWN)
		session->suspects = question->count;
	else
		count_blanks(session, meaning == NOTHING ? question->count : 0);
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (question->lit[number])
			session->map.answers[number].meaning = meaning;
}

static void answer_sweep(struct session *session, const struct question *question, bool yes)
{
	session->swept = true;
	if (!yes)
		return;
	check_answer(&session->check, &session->map, question, true);
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (map_is_open(&session->map, number))
			session->map.answers[number] = (struct answer) { NOTHING };
}

static void answer_known(struct session *session, const struct question *question, bool yes,
			 char *note)
{
	const struct known *known = session->untried;

	do
		session->untried = session->untried->next;
	while (session->untried && (yes || known_is_kin(session->untried, known)));
	if (!yes)
		return;
	session->taken = known;
	session->map = known->map;
	check_lightly(&session->map);
	check_answer(&session->check, &session->map, question, true);
	if (known->map.partial)
		snprintf(note, WHY_SIZE, "Part of it is on pins that are now ports or keys, and is "
			 "left out. See the overlay's ports and key_rows.");
}

/* When a known glass's icons are refused, those of the next with the same lines are tried. */
static bool take_kin(struct session *session, const struct question *question)
{
	const struct known *kin = session->taken ? session->taken->next : NULL;
	struct answer *answers = session->map.answers;
	bool refused = false;

	for (int number = 1; number <= MAX_SEGMENT; number++)
		refused |= question->lit[number] && answers[number].guessed &&
			   !is_in_line(&answers[number]);
	while (kin && !known_is_kin(kin, session->taken))
		kin = kin->next;
	if (!refused || !kin)
		return false;
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (answers[number].guessed && !is_in_line(&answers[number]))
			answers[number] = kin->map.answers[number];
	session->taken = kin;
	return true;
}

static void answer_check(struct session *session, const struct question *question, bool right,
			 char *note)
{
	bool unchecked[MAX_SEGMENT + 1];
	int culprit;

	if (!right && take_kin(session, question))
		return;
	culprit = check_answer(&session->check, &session->map, question, right);
	if (checking_early(session) && !culprit)
		session->checked_early = !check_left(&session->map, unchecked);
	if (!culprit)
		return;
	doubt(session, culprit);
	snprintf(note, WHY_SIZE, "Then D%d is not what it was taken for.", culprit);
}

static void answer_yes_or_no(struct session *session, const struct question *question, bool yes,
			     char *note)
{
	if (question->kind == ASK_GROUP)
		answer_group(session, question, yes ? UNKNOWN : NOTHING);
	else if (question->kind == ASK_SWEEP)
		answer_sweep(session, question, yes);
	else if (question->kind == ASK_KNOWN)
		answer_known(session, question, yes, note);
	else if (question->kind == ASK_DIGIT)
		guess_answer(&session->digits, &session->map, question, yes);
	else if (question->kind == ASK_EDGE)
		edges_answer(&session->edges, &session->map, question, yes);
	else if (question->kind == ASK_DOTS)
		dots_answer(&session->dots, &session->map, question, yes);
	else
		answer_check(session, question, yes == (question->kind == ASK_CHECK), note);
	if (question->kind == ASK_DOTS && yes)
		session->edges = (struct edges) { 0 };
}

bool session_answer(struct session *session, const struct question *question, const char *text,
		    char *note)
{
	bool skip = matches(text, "s|skip"), finish = matches(text, "x|finish");

	*note = '\0';
	if ((skip || finish) && (question->kind == ASK_CHECK || question->kind == ASK_BLANK ||
				 question->kind == ASK_EDGE)) {
		replace_meaning(&session->map, UNKNOWN, SKIPPED);
		session->ended = true;
	} else if (finish) {
		replace_meaning(&session->map, UNKNOWN, SKIPPED);
		session->untried = NULL;
		dots_begin(&session->dots, &session->map, 0);
	} else if (question->kind == ASK_ONE) {
		return answer_one(session, question->number, text, note);
	} else if (skip && question->kind == ASK_GROUP) {
		answer_group(session, question, SKIPPED);
	} else if (matches(text, "y|yes|n|no") || skip) {
		answer_yes_or_no(session, question, matches(text, "y|yes"), note);
	} else {
		return refuse(note, "the answer here is y or n");
	}
	return true;
}
