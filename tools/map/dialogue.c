// SPDX-License-Identifier: GPL-2.0-only
/* The talk with the user */

#include <stdlib.h>

#include "base/terminal.h"
#include "base/utf8.h"
#include "dialogue.h"
#include "model/list.h"
#include "screen/exclusive.h"

#define KEY_COLUMNS	31
#define LEGEND_COLUMNS	40
/* What a question and a note on its answer may take */
#define TURN_ROWS	2

struct dialogue {
	const struct display *display;
	struct map_file *file;
	/* Undo plays all replies but the last to the session as it began. */
	struct session *session, beginning;
	char (*replies)[REPLY_SIZE];
	int reply_count;
	struct question question;
	/* The row of the output where the key to the strokes last began */
	long key_row;
	/* How many digits of the main line were last said to be whole */
	int whole_digits;
};

static const struct {
	const char *key, *legend;
} help[] = {
	{ "   ───a───      ─a1─ ─a2─", "3a     stroke a of digit 3 from the left" },
	{ "  │       │    │\\   │   /│", "b      stroke b of the digit named last" },
	{ "  f       b    f  h i j  b :", "3il    several strokes at once" },
	{ "  │       │    │   \\│/   │", "3p 3:  the point or colon right of it" },
	{ "   ───g───      ─g1─ ─g2─", "@3,1   the dot in column 3 of row 1" },
	{ "  │       │    │   /│\\   │", "2/3a   on line 2; and so is 2/@3,1" },
	{ "  e       c    e  k l m  c :", "=FM    an icon, by any name" },
	{ "  │       │    │/   │   \\│", "+vol 3 step 3 of a bar, by any name" },
	{ "   ───d───  p   ─d1─ ─d2─  p", "n      nothing;  3o centre;  3b+ piece" },
};

/* On a narrow screen the legend goes before the key, and only when all is asked for. */
static void print_help(struct dialogue *dialogue, bool all)
{
	bool wide = terminal.columns >= KEY_COLUMNS + LEGEND_COLUMNS;

	print_text("\n");
	for (int i = 0; i < ARRAY_SIZE(help) && all && !wide; i++)
		print_wrapped("%s", help[i].legend);
	dialogue->key_row = terminal.printed;
	for (int i = 0; i < ARRAY_SIZE(help); i++)
		print_wrapped("%s%*s%s", help[i].key, wide ? KEY_COLUMNS - utf8_count(help[i].key) :
			      0, "", wide ? help[i].legend : "");
	print_text("s skip  u undo  w light the whole glass");
	print_text(wide ? "  " : "\n");
	print_text("x finish  q quit  ? help\n\n");
}

static bool key_in_sight(const struct dialogue *dialogue)
{
	return dialogue->key_row >= 0 && (!terminal.scrolls ||
		terminal.printed - dialogue->key_row + TURN_ROWS <= terminal.rows);
}

/* 0 while any digit of the first line lacks a stroke of a figure 8 */
static int count_whole_digits(const struct map *map)
{
	static const enum stroke eight[] = { S_A1, S_B, S_C, S_D1, S_E, S_F, S_G1 };
	AUTO_GLASS struct glass *glass = map_to_glass(map, NULL);

	for (int digit = 0; digit < glass->lines->digit_count; digit++)
		for (int i = 0; i < ARRAY_SIZE(eight); i++)
			if (!glass->lines->digits[digit][eight[i]].pin)
				return 0;
	return glass->lines->digit_count;
}

static void offer_to_finish(struct dialogue *dialogue)
{
	const struct session *session = dialogue->session;
	int count = session->digits.anchor_fresh ? 0 : count_whole_digits(&session->map);

	if (count <= dialogue->whole_digits || count < 2 || map_count(&session->map, SKIPPED) ||
	    session->former[dialogue->question.number].meaning)
		return;
	dialogue->whole_digits = count;
	print_wrapped("Line 1 has %d whole digits. If that is all you want for now, x finishes.",
		      count);
}

/* Prints what goes before the question's last line. Returns the question. */
static const char *introduce(struct dialogue *dialogue, FILE *title)
{
	const struct question *question = &dialogue->question;
	const struct known *known = dialogue->session->untried;
	AUTO_FREE struct text picture = { 0 };

	if (question->kind == ASK_ONE || question->kind == ASK_GROUP)
		offer_to_finish(dialogue);
	if (question->kind == ASK_ONE) {
		if (!key_in_sight(dialogue))
			print_help(dialogue, dialogue->key_row < 0);
		fprintf(title, "D%d:", question->number);
		return "what is lit? > ";
	}
	if (question->kind == ASK_GROUP || question->kind == ASK_BLANK ||
	    question->kind == ASK_EDGE) {
		fprintf(title, "%d segment%s:", question->count, question->count > 1 ? "s" : "");
		return "is anything lit? (y/n) > ";
	}

	map_draw(&question->map, question->lit, terminal.columns, text_open(&picture));
	print_text(text_close(&picture));
	if (question->kind == ASK_KNOWN)
		fprintf(title, "As %s:", *known->name ? known->name : "the running overlay");
	else if (question->kind == ASK_DIGIT || question->kind == ASK_DOTS)
		fputs("A guess:", title);
	else
		fputs("A check:", title);
	return terminal.columns < 45 ? "is it exactly this? (y/n) > " :
				       "does the glass show exactly this? (y/n) > ";
}

static char *ask(struct dialogue *dialogue, char *reply)
{
	const struct map *map = &dialogue->session->map;
	const char *question;
	AUTO_FREE struct text title = { 0 };
	int total = count_lit(map->usable);

	fprintf(text_open(&title), "[%d/%d] ", total - map_count(map, UNKNOWN), total);
	question = introduce(dialogue, title.file);
	return read_reply(text_close(&title), question, reply);
}

static bool light(const struct dialogue *dialogue, const bool *lit)
{
	return display_write(dialogue->display, "segments", LIST_OF(lit));
}

static void undo(struct dialogue *dialogue)
{
	char note[WHY_SIZE];

	if (!dialogue->reply_count) {
		print_wrapped("There is nothing to undo. Earlier answers can be edited in %s.",
			      dialogue->file->name);
		return;
	}
	*dialogue->session = dialogue->beginning;
	dialogue->reply_count--;
	for (int i = 0; i < dialogue->reply_count; i++) {
		session_ask(dialogue->session, &dialogue->question);
		session_answer(dialogue->session, &dialogue->question, dialogue->replies[i], note);
	}
}

static void answer(struct dialogue *dialogue, const char *text)
{
	char note[WHY_SIZE];

	if (!session_answer(dialogue->session, &dialogue->question, text, note)) {
		print_wrapped("Not taken: %s. ? shows the help.", note);
		return;
	}
	if (*note)
		print_wrapped("%s", note);
	dialogue->replies = need(reallocarray(dialogue->replies, dialogue->reply_count + 1,
					      REPLY_SIZE));
	snprintf(dialogue->replies[dialogue->reply_count++], REPLY_SIZE, "%s", text);
}

static enum status save(const struct dialogue *dialogue)
{
	bool unchecked[MAX_SEGMENT + 1];

	check_left(&dialogue->session->map, unchecked);
	return map_save(&dialogue->session->map, unchecked, dialogue->file) ? STATUS_OK :
									      STATUS_FAILED;
}

/* Asks one question. Returns STATUS_OK to go on. */
static enum status take_turn(struct dialogue *dialogue)
{
	char line[REPLY_SIZE], *text;
	unsigned int shown;

	if (!light(dialogue, dialogue->question.lit))
		return STATUS_FAILED;
	shown = display_digest(dialogue->display);
	text = ask(dialogue, line);

	if (!text || matches(text, "q|quit"))
		return STATUS_UNFINISHED;
	if (!display_is_as(dialogue->display, shown))
		return STATUS_FAILED;
	if (matches(text, "w|whole")) {
		if (!light(dialogue, dialogue->session->map.usable))
			return STATUS_FAILED;
		return read_reply("The whole glass is lit.", "Press Enter > ", line) ?
		       STATUS_OK : STATUS_UNFINISHED;
	}
	if (matches(text, "[?]|help"))
		print_help(dialogue, true);
	else if (matches(text, "u|undo"))
		undo(dialogue);
	else if (*text)
		answer(dialogue, text);
	return save(dialogue);
}

enum status converse(struct session *session, const struct display *display, struct map_file *file)
{
	static struct dialogue dialogue;
	enum status status;

	dialogue = (struct dialogue) {
		display, file, session, *session,
		.key_row = -1, .whole_digits = count_whole_digits(&session->map),
	};
	session_ask(session, &dialogue.question);
	/* A finished map is saved only to settle its names, and opens even if that fails. */
	if (dialogue.question.kind == ASK_NO_MORE && file->ambiguous)
		save(&dialogue);
	if (dialogue.question.kind == ASK_NO_MORE)
		return STATUS_OK;
	status = display_acquire(display) ? save(&dialogue) : STATUS_FAILED;
	while (!status && dialogue.question.kind != ASK_NO_MORE) {
		status = take_turn(&dialogue);
		session_ask(session, &dialogue.question);
	}
	return display_release(display) ? status : STATUS_FAILED;
}
