// SPDX-License-Identifier: GPL-2.0-only
/* The notation for what a segment is, the same at the prompt and in the file */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "map.h"

#define BLANKS	" \t,"

/* In the order that they are written in, and the whole of a stroke before its halves */
static const struct {
	const char *name;
	unsigned int strokes;
} names[] = {
	{ "a", BIT(S_A1) | BIT(S_A2) }, { "a1", BIT(S_A1) }, { "a2", BIT(S_A2) },
	{ "b", BIT(S_B) }, { "c", BIT(S_C) },
	{ "d", BIT(S_D1) | BIT(S_D2) }, { "d1", BIT(S_D1) }, { "d2", BIT(S_D2) },
	{ "e", BIT(S_E) }, { "f", BIT(S_F) },
	{ "g", BIT(S_G1) | BIT(S_G2) }, { "g1", BIT(S_G1) }, { "g2", BIT(S_G2) },
	{ "h", BIT(S_H) }, { "i", BIT(S_I) }, { "j", BIT(S_J) }, { "k", BIT(S_K) },
	{ "l", BIT(S_L) }, { "m", BIT(S_M) },
	{ "p", BIT(S_POINT) }, { ".", BIT(S_POINT) }, { "dp", BIT(S_POINT) },
	{ ":", BIT(S_COLON) }, { "o", BIT(S_CENTRE) }, { "+", PIECE },
};

/* Reads a number from 1 to `most`, and returns it less 1. -1 for anything else. */
static int parse_count(const char **text, int most)
{
	char *end;
	long count = strtol(*text, &end, 10);

	*text = end + strspn(end, " \t");
	return count >= 1 && count <= most ? (int)count - 1 : -1;
}

static bool skip(const char **text, char sign)
{
	bool there = **text == sign;

	*text += there;
	return there;
}

static bool parse_dot(const char *text, struct answer *answer, char *why)
{
	struct dot *dot = &answer->dot;
	bool formed = true;

	answer->meaning = IN_MATRIX;
	if (*text != '@') {
		dot->line = parse_count(&text, MAX_LINES);
		formed = skip(&text, '/');
	}
	formed = formed && skip(&text, '@');
	dot->at[X] = parse_count(&text, MAX_WIDTH);
	formed = formed && skip(&text, ',');
	dot->at[Y] = parse_count(&text, MAX_HEIGHT);
	if (!formed || *text || dot->line < 0 || dot->at[X] < 0 || dot->at[Y] < 0)
		return refuse(why, "a dot is written like @3,1 or 2/@3,1, from 1/@1,1 to %d/@%d,%d",
			      MAX_LINES, MAX_WIDTH, MAX_HEIGHT);
	return true;
}

static bool parse_digit(const char **text, struct use *use, char *why)
{
	char *end;
	long line = 1, digit = strtol(*text, &end, 10);

	if (*end == '/') {
		line = digit;
		digit = isdigit((unsigned char)*++end) ? strtol(end, &end, 10) : 0;
	}
	if (line < 1 || line > MAX_LINES || digit < 1 || digit > MAX_DIGITS)
		return refuse(why, "lines count from 1 to %d, and digits from 1 to %d",
			      MAX_LINES, MAX_DIGITS);
	*use = (struct use) { (int)line - 1, (int)digit - 1, 0 };
	*text = end;
	return true;
}

/* 0 if the text starts with no stroke's name */
static unsigned int parse_stroke(const char **text)
{
	for (int i = ARRAY_SIZE(names) - 1; i >= 0; i--) {
		if (starts_with_nocase(*text, names[i].name)) {
			*text += strlen(names[i].name);
			return names[i].strokes;
		}
	}
	return 0;
}

static bool parse_use(const char **text, struct use *use, char *why)
{
	for (;;) {
		size_t blanks = strspn(*text, BLANKS);
		unsigned int strokes;

		*text += blanks;
		if (!**text || (blanks && isdigit((unsigned char)**text)))
			return use->strokes || refuse(why, "a digit needs a stroke, as in 3a");
		strokes = parse_stroke(text);
		if (!strokes)
			return refuse(why, "\"%.20s\" is no stroke", *text);
		use->strokes |= strokes;
	}
}

bool answer_add(struct answer *answer, const struct use *use)
{
	for (struct use *own = answer->uses; own < answer->uses + answer->use_count; own++) {
		if (own->line == use->line && own->digit == use->digit) {
			own->strokes |= use->strokes;
			return true;
		}
	}
	if (answer->use_count == MAX_USES)
		return false;
	answer->uses[answer->use_count++] = *use;
	return true;
}

/* Without their digit, only strokes that glasses join are taken, or "FM" would be two. */
static bool belong_together(unsigned int strokes)
{
	static const unsigned int kinds[] = {
		BIT(S_G1) | BIT(S_G2) | BIT(S_H) | BIT(S_I) | BIT(S_J) | BIT(S_K) | BIT(S_L) |
		BIT(S_M),
		BIT(S_A1) | BIT(S_A2) | BIT(S_G1) | BIT(S_G2) | BIT(S_D1) | BIT(S_D2),
		BIT(S_B) | BIT(S_C), BIT(S_E) | BIT(S_F), MARKS, BIT(S_CENTRE),
	};

	for (int i = 0; i < ARRAY_SIZE(kinds); i++)
		if (!(strokes & ~PIECE & ~kinds[i]))
			return true;
	return false;
}

static bool parse_strokes(const char *text, const struct use *current, struct answer *answer,
			  char *why)
{
	answer->meaning = IN_DIGIT;
	if (!isdigit((unsigned char)*text)) {
		struct use *use = &answer->uses[answer->use_count++];

		if (current)
			*use = (struct use) { current->line, current->digit };
		if (!current || !parse_use(&text, use, why) || !belong_together(use->strokes))
			return refuse(why, "a stroke is written like 3a, and an icon like =FM");
	}
	while (*text) {
		struct use use = { 0 };

		if (!parse_digit(&text, &use, why) || !parse_use(&text, &use, why))
			return false;
		if (!answer_add(answer, &use))
			return refuse(why, "a segment is in at most %d digits", MAX_USES);
	}
	return true;
}

static bool parse(const char *text, const struct use *current, struct answer *answer, char *why)
{
	if (has_name(text) && find_comment(text, true))
		return refuse(why, "in a name, a # after a blank needs a number, as in =disc #1, "
			      "or quotes, as in =\"CD #A\"");
	if (has_name(text))
		return name_parse(text, true, answer, why);
	if (strchr(text, '@'))
		return parse_dot(text, answer, why);
	if (matches(text, "n|no|none|nothing"))
		answer->meaning = NOTHING;
	else if (matches(text, "s|skip"))
		answer->meaning = SKIPPED;
	return answer->meaning || parse_strokes(text, current, answer, why);
}

bool answer_parse(const struct map *map, const char *text, const struct use *current,
		  struct answer *answer, char *why)
{
	memset(answer, 0, sizeof(*answer));
	if (!parse(text, current, answer, why))
		return false;
	if (answer->meaning != IN_DIGIT && answer->meaning != IN_MATRIX)
		return true;
	for (const struct use *use = answer->uses; use < answer->uses + answer->use_count; use++)
		if (use->strokes == PIECE ||
		    (use->strokes & PIECE && use->strokes & WHOLE_ONLY & ~PIECE))
			return refuse(why, "only strokes a to m have a second piece, as in 3b+");
	if (map->spec->characters)
		return refuse(why, "this chip has only icons and bars, like =FM or +vol 3");
	return map_lines(map, answer) <= MAX_LINES ||
	       refuse(why, "a glass has at most %d lines of digits or dots", MAX_LINES);
}

static void use_print(const struct use *use, FILE *out)
{
	unsigned int left = use->strokes;
	const char *before = "";

	fprintf(out, "%d/%d", use->line + 1, use->digit + 1);
	for (int i = 0; i < ARRAY_SIZE(names); i++) {
		if ((left & names[i].strokes) != names[i].strokes ||
		    (!strcmp(before, "d") && !strcmp(names[i].name, "p")))
			continue;
		before = names[i].name;
		fputs(before, out);
		left &= ~names[i].strokes;
	}
}

void answer_print(const struct answer *answer, FILE *out)
{
	const struct dot *dot = &answer->dot;

	if (*answer->name) {
		fputc(answer->meaning == IN_ICON ? '=' : '+', out);
		name_print(answer->name, out);
	}
	if (answer->meaning == IN_BAR)
		fprintf(out, " %d", answer->step + 1);
	else if (answer->meaning == IN_MATRIX)
		fprintf(out, "%d/@%d,%d", dot->line + 1, dot->at[X] + 1, dot->at[Y] + 1);
	else if (answer->meaning == NOTHING || answer->meaning == SKIPPED)
		fputs(answer->meaning == NOTHING ? "nothing" : "skip", out);
	for (int i = 0; i < answer->use_count; i++) {
		fputs(i ? " " : "", out);
		use_print(&answer->uses[i], out);
	}
}
