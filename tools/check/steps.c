// SPDX-License-Identifier: GPL-2.0-only
/* Each step shows something and asks about it. None writes to `ports`, `duty` or `bias`. */

#include <errno.h>
#include <string.h>

#include "base/utf8.h"
#include "keys.h"
#include "steps.h"

#define ROM_CHARACTERS	0xe100
/* The codes at which Sanyo's ROMs are known to differ from ASCII and from each other */
#define SIGNS		"$\\`"
#define BAR_ROWS	7
/* So many questions cover all icons, while the answer is yes. */
#define ICON_GROUPS	8

static void put(struct check *check, const char *file, const char *value)
{
	if (!check->stopped && !display_write(&check->display, file, value))
		check->stopped = check->failed = true;
}

/* For a setting, which is put back at the end */
static void change(struct check *check, const char *file, const char *value)
{
	if (!check->stopped && !display_change(&check->display, file, value))
		check->stopped = check->failed = true;
}

static int cells(const struct check *check, int line)
{
	return display_cells(&check->display, &check->glass->lines[line]);
}

static void show_alone(struct check *check, int line, const char *text)
{
	put(check, "segments", "none");
	put(check, text_file(line), text);
}

/* `segments` lacks the dots of a chip that draws characters. A tube must not have them all lit. */
static void light_all(struct check *check)
{
	char text[VALUE_SIZE] = "";

	put(check, "segments", "all");
	if (!check->display.spec->characters)
		return;
	change(check, "glyphs/0",
	       check->display.spec->tube ? "15 0a 15 0a 15 0a 15" : "1f 1f 1f 1f 1f 1f 1f 1f 1f");
	for (int i = cells(check, 0); i > 0; i--)
		utf8_put(strchr(text, '\0'), FIRST_GLYPH);
	put(check, "text", text);
}

static void try_lit(struct check *check)
{
	light_all(check);
	if (judge(check, check->display.spec->tube ?
		  "Is each character a chequerboard, and every symbol lit?" :
		  "Is every segment of the glass lit?") != NO)
		return;
	check->dead = ask(check, "Is anything lit at all?") == NO;
	if (check->dead)
		note(check, "nothing lit");
}

static void try_dark(struct check *check)
{
	put(check, "segments", "none");
	judge(check, "Is the glass empty, with nothing showing faintly?");
}

static void try_contrast(struct check *check)
{
	const char *directory = check->display.directory.text;
	int highest = node_number(directory, "max_contrast"), lowest = 0;
	const char *own = NODE_TEXT(directory, "contrast");

	light_all(check);
	change(check, "contrast", FORMATTED("%d", highest));
	if (judge(check, "At the highest contrast, is everything lit?") == YES) {
		/* Where the driver knows VLCD, it refuses the values that are too low for it. */
		while (lowest < highest &&
		       !node_write(directory, "contrast", FORMATTED("%d", lowest)) &&
		       errno == ERANGE)
			lowest++;
		note(check, "%d to %d", highest, lowest);
		if (lowest < highest) {
			put(check, "contrast", FORMATTED("%d", lowest));
			judge(check, "Is it paler now, or gone?");
		} else {
			check->answers[STEP_CONTRAST] = NOT_TRIED;
		}
	}
	if (!display_write(&check->display, "contrast", own))
		check->stopped = check->failed = true;
}

static void try_brightness(struct check *check)
{
	const char *own = NODE_TEXT(check->display.directory.text, "brightness");

	light_all(check);
	change(check, "brightness", "240");
	if (judge(check, "At the highest brightness, is the tube evenly lit?") != SKIPPED) {
		put(check, "brightness", "30");
		judge(check, "Is it much dimmer now?");
		put(check, "brightness", "0");
		if (ask(check, "Is it wholly dark now?") == NO)
			note(check, "0 is not dark");
	}
	if (!display_write(&check->display, "brightness", own))
		check->stopped = check->failed = true;
}

static void try_mask(struct check *check)
{
	light_all(check);
	change(check, "digit_mask", "0x1");
	judge(check, "Is only the leftmost character lit?");
	put(check, "digit_mask", "0xffff");
}

static void try_switch(struct check *check)
{
	const char *file = check->step == STEP_BLANK ? "blank" : "power_save";
	enum answer answer;

	light_all(check);
	change(check, file, "1");
	answer = judge(check, FORMATTED("With %s on, is the glass empty?", file));
	put(check, file, "0");
	if (answer != SKIPPED && judge(check, "Is everything lit again?") == NO)
		note(check, "not back afterwards");
}

static void try_cgram(struct check *check)
{
	static const char *const widths[] = { "10", "1c", "1f" };
	char text[VALUE_SIZE] = "";

	for (int glyph = 0; glyph < check->display.spec->characters && glyph < cells(check, 0);
	     glyph++) {
		char shape[32] = "";

		for (int row = BAR_ROWS - 1; row >= 0; row--)
			APPEND(shape, " ", "%s",
			       row <= glyph % BAR_ROWS ? widths[glyph / BAR_ROWS] : "00");
		change(check, FORMATTED("glyphs/%d", glyph), shape);
		utf8_put(strchr(text, '\0'), FIRST_GLYPH + glyph);
	}
	show_alone(check, 0, text);
	if (!check->stopped)
		print_wrapped("Each cell should have a bar at its left, one dot taller than the "
			      "last. After seven they start again, wider.");
	judge(check, "Do they?");
}

/* Shows the ROM's characters that have the codes of a text's. Returns false to skip the rest. */
static bool try_codes(struct check *check, const char *ascii)
{
	char text[VALUE_SIZE] = "", reply[REPLY_SIZE];
	enum answer answer;

	for (const char *at = ascii; *at; at++)
		utf8_put(strchr(text, '\0'), ROM_CHARACTERS + *at);
	show_alone(check, 0, text);
	answer = judge(check, FORMATTED("Does it read  %s  ?", ascii));
	if (answer == NO) {
		char *seen = read_reply("", "What is there instead? > ", reply);

		check->stopped = !seen;
		note(check, "%s shows as \"%s\"", ascii, seen ? make_printable(seen) : "?");
	}
	return answer != SKIPPED;
}

static void try_rom(struct check *check)
{
	char ascii[MAX_PINS] = "";
	int count = 0;

	for (int code = '!'; code <= '}'; code++) {
		if ((strchr(SIGNS, code) != NULL) == (check->step == STEP_SIGNS))
			ascii[count++] = (char)code;
		ascii[count] = '\0';
		if (!count || (count < cells(check, 0) && code < '}'))
			continue;
		if (!try_codes(check, ascii))
			return;
		count = 0;
	}
}

/* 1234…, with each point and colon that the line has. A digit with no top can only be a 1. */
static void count_along(const struct line *line, int count, char *text)
{
	for (int i = 0; i < count && i < MAX_DIGITS; i++) {
		const struct place *digit = line->digits[i];

		*text++ = (char)(line->width || digit[S_A1].pin ? '0' + (i + 1) % 10 : '1');
		if (digit[S_POINT].pin)
			*text++ = '.';
		if (digit[S_COLON].pin)
			*text++ = ':';
	}
	*text = '\0';
}

static void try_text(struct check *check)
{
	enum answer answer = YES;
	char text[VALUE_SIZE];

	for (int line = 0; line < check->glass->line_count && answer != SKIPPED; line++) {
		count_along(&check->glass->lines[line], cells(check, line), text);
		show_alone(check, line, text);
		answer = judge(check, FORMATTED("Does line %d read  %s  ?", line + 1, text));
		if (answer == NO)
			note(check, "line %d", line + 1);
	}
}

/* Lights an icon, or half of a bar. Returns the steps that it has. */
static int light_icon(struct check *check, const char *led, char *name)
{
	const char *colons = strrchr(led, ':'), *directory = JOINED(LEDS_PATH, led);
	int steps = node_number(check->display.directory.text, JOINED(directory, "max_brightness"));

	snprintf(name, NAME_SIZE, "%.*s", NAME_SIZE - 1, colons ? colons + 1 : led);
	make_printable(name);
	put(check, JOINED(directory, "brightness"), FORMATTED("%d", steps > 1 ? steps / 2 : 1));
	return steps;
}

static enum answer try_icon(struct check *check, const char *led)
{
	char name[NAME_SIZE];
	enum answer answer;
	int steps;

	put(check, "segments", "none");
	steps = light_icon(check, led, name);
	answer = judge(check, steps > 1 ?
		       FORMATTED("Is the bar \"%s\" lit to step %d of %d?", name, steps / 2,
				 steps) :
		       FORMATTED("Is \"%s\" lit, and nothing else?", name));
	if (answer == NO)
		note(check, "%s", name);
	return answer;
}

/* Names that are next to each other are the likeliest to be mixed up, so no group has two. */
static enum answer try_group(struct check *check, const struct children *leds, int first)
{
	char name[NAME_SIZE], names[VALUE_SIZE] = "";
	enum answer answer;

	if (first + ICON_GROUPS >= leds->count)
		return try_icon(check, leds->entries[first]->d_name);

	put(check, "segments", "none");
	for (int i = first; i < leds->count; i += ICON_GROUPS) {
		int steps = light_icon(check, leds->entries[i]->d_name, name);

		APPEND(names, ", ", "%s\"%s\"", steps > 1 ? "half of the bar " : "", name);
	}
	if (!check->stopped)
		print_wrapped("Look for %s.", names);

	answer = judge(check, "Are those lit, and nothing else?");
	for (int i = first; i < leds->count && answer == NO; i += ICON_GROUPS)
		if (try_icon(check, leds->entries[i]->d_name) == SKIPPED)
			return SKIPPED;
	return answer;
}

static void try_icons(struct check *check)
{
	for_each_child(led, JOINED(check->display.directory.text, LEDS_PATH))
		if (led.index == ICON_GROUPS || try_group(check, &led, led.index) == SKIPPED)
			break;
}

static void try_keys(struct check *check)
{
	check->keys = keys_open(&check->display);
	if (check->keys < 0) {
		note(check, "%m");
		print_wrapped("The keys cannot be read: %m.%s", errno == EACCES ?
			      " Join group input, or try sudo." : "");
		return;
	}
	print_wrapped("Press each key in turn. Its number comes as it goes down, and again as it "
		      "goes up. No other program gets the keys meanwhile.");
	if (judge(check, "Did each key have a number of its own?") == YES && !check->pressed) {
		puts("No key was heard, so that counts as a no.");
		check->answers[STEP_KEYS] = NO;
	}
}

bool step_applies(const struct check *check, enum step step)
{
	const struct chip_spec *spec = check->display.spec;
	const bool lacking[STEPS] = {
		[STEP_CONTRAST] = !node_has(check->display.directory.text, "contrast"),
		[STEP_BRIGHTNESS] = !spec->tube, [STEP_MASK] = !spec->tube,
		[STEP_CGRAM] = !spec->characters, [STEP_ROM] = !spec->characters,
		[STEP_SIGNS] = !spec->characters || spec->tube,
		[STEP_TEXT] = !check->glass->line_count, [STEP_ICONS] = !check->glass->icon_count,
		[STEP_KEYS] = !node_has(check->display.node.text, "do-gpios"),
	};

	return !lacking[step];
}

void step_run(struct check *check)
{
	static void (*const steps[STEPS])(struct check *) = {
		[STEP_LIT] = try_lit, [STEP_DARK] = try_dark, [STEP_CONTRAST] = try_contrast,
		[STEP_BRIGHTNESS] = try_brightness, [STEP_MASK] = try_mask,
		[STEP_BLANK] = try_switch, [STEP_POWER_SAVE] = try_switch,
		[STEP_CGRAM] = try_cgram, [STEP_ROM] = try_rom, [STEP_SIGNS] = try_rom,
		[STEP_TEXT] = try_text, [STEP_ICONS] = try_icons, [STEP_KEYS] = try_keys,
	};

	change(check, "align", "left");
	steps[check->step](check);
}
