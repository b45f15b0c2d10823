// SPDX-License-Identifier: GPL-2.0-only
/*
 * The check of all answers. Each segment has a code, and picture n lights those with bit n set.
 * Within a digit no two codes are alike, so a stroke that is taken for another shows in a picture.
 * After a "no", half of the picture is shown, and so on, until one segment is left.
 */

#include <string.h>

#include "question.h"

enum {
	/* Five of text. All lines but the first start one later, so that it is seen alone. */
	P_TEXT = 0,
	/* Makes any two guessed strokes differ in two pictures, for a "yes" may be a slip too. */
	P_PARITY = 6,
	/* Slanted stripes, each twice as wide as the last */
	P_STRIPES = P_PARITY + 1,
	P_WIDE_STRIPES = P_STRIPES + 3,
	P_ICONS = P_STRIPES + 5,
	P_SOME_ICONS = P_ICONS + 1,
	/* Not with the icons: one that lacks a part would hide that this was taken for nothing. */
	P_BLANKS = P_ICONS + 2,
};

/* Guessed dots are shown in these stripes. */
#define P_GUESSED_DOTS	(P_STRIPES + 1)
/* With dots, what was said to be nothing is lit with these. */
#define P_DOTS_BLANKS	(P_STRIPES + 2)
/* So many columns are told apart without the widest stripes. */
#define NARROW_COLUMNS	16
/* What a picture can be cut into: digits, columns of dots, and other segments singly */
#define UNITS		(MAX_LINES * MAX_WIDTH + 1)
#define SEVEN_STROKES	(BIT(S_A1) | BIT(S_B) | BIT(S_C) | BIT(S_D1) | BIT(S_E) | BIT(S_F) | \
			 BIT(S_G1))

/* Each digit shows each character in turn, and its neighbour the next. */
static const struct font {
	const char *text;
	/* The characters that have the stroke */
	const char *lit_in[S_POINT];
} small = { "4oF", {
	[S_A1] = "F", [S_B] = "4", [S_C] = "4o", [S_D1] = "o", [S_E] = "oF", [S_F] = "4F",
	[S_G1] = "4oF",
} }, large = { "BRY04", {
	[S_A1] = "BR0", [S_A2] = "BRY0", [S_B] = "BR04", [S_C] = "B04", [S_D1] = "B0",
	[S_D2] = "BY0", [S_E] = "R0", [S_F] = "R04", [S_G1] = "R4", [S_G2] = "BR4", [S_H] = "Y",
	[S_I] = "B", [S_J] = "Y0", [S_K] = "0", [S_L] = "BY", [S_M] = "R",
} };

static unsigned int stroke_code(const struct font *font, int digit, int stroke)
{
	int length = (int)strlen(font->text);
	unsigned int code = 0;

	for (int i = 0; i < length && font->lit_in[stroke]; i++)
		if (strchr(font->lit_in[stroke], font->text[(i + digit) % length]))
			code |= BIT(i);
	return code;
}

/* The point and the colon take codes that are left over, and are not in the first picture. */
static unsigned int mark_code(const struct font *font, int digit, int mark)
{
	unsigned int taken = 0, code = 0;

	for (int stroke = 0; stroke < S_POINT; stroke++)
		taken |= BIT(stroke_code(font, digit, stroke));
	for (int i = S_POINT; i <= mark; i++)
		for (code += 2; taken & BIT(code);)
			code += 2;
	return code;
}

/* A segment of several strokes goes by the first. */
static int first_stroke(const struct answer *answer)
{
	return __builtin_ctz(answer->uses->strokes);
}

static unsigned int digit_code(const struct answer *answer, const struct font *font)
{
	int stroke = first_stroke(answer), digit = answer->uses->digit;
	unsigned int code = (stroke < S_POINT ? stroke_code : mark_code)(font, digit, stroke);

	/* Each character of the large font has two inner strokes. */
	if (stroke == S_CENTRE)
		code = BIT(strlen(font->text)) - 1;
	return code << (P_TEXT + !!answer->uses->line) |
	       (answer->guessed && __builtin_parity(code) ? BIT(P_PARITY) : 0);
}

/* No dot is in the wide stripes alone, so those can be left out. */
static unsigned int dot_code(const struct dot *dot, bool wide)
{
	unsigned int code = (dot->at[X] + 3 * dot->at[Y]) % (NARROW_COLUMNS << wide);

	return (code % 8 ? code : code + 4) << P_STRIPES;
}

/* For an icon, a step, or what a known glass lacks. What was typed is seen only once. */
static unsigned int other_code(const struct answer *answer)
{
	int sum = answer->step;

	for (const char *at = answer->name; *at; at++)
		sum += *at;
	return BIT(P_ICONS) | (answer->guessed && sum % 2 == 0 ? BIT(P_SOME_ICONS) : 0);
}

static void make_codes(const struct map *map, unsigned int *codes)
{
	bool is_large[MAX_LINES][MAX_DIGITS] = { { false } }, is_wide[MAX_LINES] = { false };
	bool dots = map_count(map, IN_MATRIX);

	for (const struct answer *answer = map->answers; answer <= map->answers + MAX_SEGMENT;
	     answer++) {
		is_wide[answer->dot.line] |= answer->dot.at[X] >= NARROW_COLUMNS;
		if (answer->use_count && !(BIT(first_stroke(answer)) & (SEVEN_STROKES | MARKS)))
			is_large[answer->uses->line][answer->uses->digit] = true;
	}

	for (int number = 0; number <= MAX_SEGMENT; number++) {
		const struct answer *answer = &map->answers[number];
		bool big = is_large[answer->uses->line][answer->uses->digit];

		if (answer->meaning < NOTHING)
			codes[number] = 0;
		else if (answer->meaning == IN_DIGIT)
			codes[number] = digit_code(answer, big ? &large : &small);
		else if (answer->meaning == IN_MATRIX)
			codes[number] = dot_code(&answer->dot, is_wide[answer->dot.line]);
		else if (answer->meaning == NOTHING && !answer->guessed)
			codes[number] = BIT(dots ? P_DOTS_BLANKS : P_BLANKS);
		else
			codes[number] = other_code(answer);
	}
}

static int unit_of(const struct map *map, int number)
{
	const struct answer *answer = &map->answers[number];

	if (answer->meaning == IN_DIGIT)
		return 1 + answer->uses->line * MAX_WIDTH + answer->uses->digit;
	if (answer->meaning == IN_MATRIX)
		return 1 + answer->dot.line * MAX_WIDTH + answer->dot.at[X];
	return answer->meaning == NOTHING ? 0 : number;
}

/* Lights the first picture that is left, on each unit that has not passed it. */
static bool light_picture(const struct check *check, const struct map *map,
			  struct question *question)
{
	unsigned int codes[MAX_SEGMENT + 1], left[UNITS] = { 0 }, all = 0;

	make_codes(map, codes);
	for (int number = 1; number <= MAX_SEGMENT; number++) {
		if (check->waived[number])
			codes[number] = 0;
		left[unit_of(map, number)] |= codes[number] & ~map->answers[number].passed;
		all |= left[unit_of(map, number)];
	}
	if (!all)
		return false;
	question->picture = __builtin_ctz(all);
	for (int number = 1; number <= MAX_SEGMENT; number++)
		question->lit[number] = codes[number] & left[unit_of(map, number)] &
					BIT(question->picture);
	return true;
}

static int count_rows(const struct map *map, const bool *lit, int columns)
{
	AUTO_FREE struct text text = { 0 };
	int rows = 0;

	map_draw(map, lit, columns, text_open(&text));
	for (const char *at = text_close(&text); *at; at++)
		rows += *at == '\n';
	return rows;
}

/* Puts off the last unit to another question, unless it is the only one. */
static bool shorten(const struct map *map, bool *lit)
{
	int first = UNITS, last = 0;

	for (int number = 1; number <= MAX_SEGMENT; number++) {
		int unit = lit[number] ? unit_of(map, number) : 0;

		first = unit && unit < first ? unit : first;
		last = unit > last ? unit : last;
	}
	for (int number = 1; number <= MAX_SEGMENT && last > first; number++)
		lit[number] &= unit_of(map, number) != last;
	return last > first;
}

bool check_ask(const struct check *check, const struct map *map, struct viewport viewport,
	       struct question *question)
{
	int half = count_lit(check->suspects) / 2;

	question->picture = check->picture;
	if (!half && !light_picture(check, map, question))
		return false;
	for (int number = 1; half; number++) {
		question->lit[number] = check->suspects[number];
		half -= check->suspects[number];
	}

	question->kind = ASK_BLANK;
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (question->lit[number] && map->answers[number].meaning != NOTHING)
			question->kind = ASK_CHECK;
	while (question->kind == ASK_CHECK &&
	       count_rows(map, question->lit, viewport.columns) > viewport.rows)
		if (!shorten(map, question->lit))
			break;
	question->map = *map;
	return true;
}

/*
 * Only a glass that was taken for a known one has guesses that are not in a line. If they are
 * wrong, it most likely has more icons than that. Failing that, it has others.
 */
static bool forget_known_rest(struct map *map, const struct question *question)
{
	bool blanks = false, icons = false;

	for (int number = 1; number <= MAX_SEGMENT; number++) {
		const struct answer *answer = &map->answers[number];

		blanks |= question->lit[number] && answer->guessed && answer->meaning == NOTHING;
		icons |= question->lit[number] && answer->guessed && *answer->name;
	}
	for (struct answer *answer = map->answers; answer <= map->answers + MAX_SEGMENT; answer++)
		if (answer->guessed &&
		    (blanks ? answer->meaning == NOTHING : icons && *answer->name))
			*answer = (struct answer) { 0 };
	return blanks || icons;
}

int check_answer(struct check *check, struct map *map, const struct question *question, bool right)
{
	int culprit = 0;

	if (!right && forget_known_rest(map, question))
		return 0;
	check->picture = question->picture;
	for (int number = 1; number <= MAX_SEGMENT; number++) {
		bool lit = question->lit[number];

		if (right && lit)
			map->answers[number].passed |= BIT(question->picture);
		check->suspects[number] = right ? check->suspects[number] && !lit : lit;
		culprit = check->suspects[number] ? number : culprit;
	}
	if (count_lit(check->suspects) != 1)
		return 0;
	check->suspects[culprit] = false;
	return culprit;
}

int check_left(const struct map *map, bool *unchecked)
{
	unsigned int codes[MAX_SEGMENT + 1];

	make_codes(map, codes);
	for (int number = 0; number <= MAX_SEGMENT; number++)
		unchecked[number] = codes[number] & ~map->answers[number].passed;
	return count_lit(unchecked);
}

void check_lightly(struct map *map)
{
	for (int number = 1; number <= MAX_SEGMENT; number++)
		map->answers[number].passed = BIT(P_PARITY) | BIT(P_WIDE_STRIPES) |
					      BIT(P_WIDE_STRIPES + 1);
}

bool check_lights(const struct dot *dot)
{
	return dot_code(dot, false) & BIT(P_GUESSED_DOTS);
}

void check_credit(struct answer *answer)
{
	answer->passed |= BIT(P_GUESSED_DOTS);
}
