// SPDX-License-Identifier: GPL-2.0-only
/* The report, with the facts that Documentation/chips.md does not have from a datasheet */

#include <sys/utsname.h>

#include "base/utf8.h"
#include "display/pins.h"
#include "report.h"

#define ON(step)	(1U << STEP_##step)
#define ON_CONTROL	(ON(DARK) | ON(BLANK) | ON(POWER_SAVE))

static const struct fact {
	/* The start of the chip's name */
	const char *chip, *text;
	/* The steps that bear on it */
	unsigned int steps;
} facts[] = {
	{ "lc7571", "Intensity counts up to 240", ON(BRIGHTNESS) },
	{ "lc7571", "A grid whose G bit is 0 goes dark", ON(MASK) },
	{ "lc7571", "Codes 0x00-0x07 are the CGRAM addresses", ON(CGRAM) },
	{ "lc7571", "Only the grids in use take the pins of extra anodes", ON(LIT) | ON(ICONS) },
	{ "lc7571", "50 us is long enough to wait", ON(LIT) | ON(CGRAM) | ON(ROM) },
	{ "lc75808", "Frames, from others' code", ON(LIT) | ON_CONTROL | ON(TEXT) },
	{ "lc75808", "Contrast as on the LC75878", ON(CONTRAST) },
	{ "lc75808", "Supply and timing as on the LC75878", ON(LIT) | ON(KEYS) },
	{ "lc75810", "Codes 0x00-0x0F are the user characters", ON(CGRAM) },
	{ "lc75810", "Codes 0x20-0x7D are ASCII", ON(ROM) },
	{ "lc75810", "0x24, 0x5C and 0x60 may not be", ON(SIGNS) },
	{ "lc75810", "A write to DCRAM leaves the window alone", ON(ROM) | ON(TEXT) },
	{ "lc75810", "Times when it is busy, or waking", ON(LIT) | ON(POWER_SAVE) | ON(CGRAM) },
	{ "lc75823", "The frame, from a clone's datasheet", ON(LIT) | ON_CONTROL },
	{ "lc75826", "Frames, from others' code", ON(LIT) | ON_CONTROL | ON(TEXT) },
	{ "lc75826", "Timing as on the LC75824", ON(LIT) },
	{ "lc75848", "The order of the control frame", ON(LIT) | ON(CONTRAST) | ON_CONTROL },
	{ "lc75853", "Key rows and ports as on the LC75854", ON(LIT) | ON(KEYS) },
	{ "lc75883", "Control values as on the LC75854", ON_CONTROL | ON(KEYS) },
	{ "lc75883", "Supply and timing as on the LC75854", ON(LIT) | ON(KEYS) },
};

static const char *const step_names[STEPS] = {
	[STEP_LIT] = "all lit", [STEP_DARK] = "none lit", [STEP_CONTRAST] = "contrast",
	[STEP_BLANK] = "blank", [STEP_POWER_SAVE] = "power save", [STEP_CGRAM] = "CGRAM",
	[STEP_ROM] = "ROM", [STEP_SIGNS] = "ROM signs", [STEP_TEXT] = "lines",
	[STEP_ICONS] = "icons", [STEP_KEYS] = "keys", [STEP_BRIGHTNESS] = "brightness",
	[STEP_MASK] = "digit mask",
};

static const char *const answer_names[] = {
	[NOT_TRIED] = "not tried", [YES] = "yes", [SKIPPED] = "skipped", [NO] = "NO",
};

static void print_chip(const struct display *display)
{
	static const char *const files[] = { "duty", "bias", "contrast", "brightness" };
	static const char *const properties[][2] = {
		{ "ngpios", "ports" }, { "onnn,key-rows", "key rows" },
		{ "onnn,font-width", "dots wide" }, { "onnn,digits", "digits" },
	};
	char value[32];

	printf("chip: %s", display->spec->name);
	for (int i = 0; i < ARRAY_SIZE(files); i++)
		if (*node_text(display->directory.text, files[i], value, sizeof(value)))
			printf(", %s %s", files[i], value);
	for (int i = 0; i < ARRAY_SIZE(properties); i++)
		if (node_has(display->node.text, properties[i][0]))
			printf(", %d %s", node_int(display->node.text, properties[i][0], 0),
			       properties[i][1]);
	putchar('\n');
}

static void print_bus(const struct display *display)
{
	const char *bus = WIRES_OF(display->node.text);
	bool spi = display_on_spi(display);
	int rate = node_int(bus, spi ? "spi-max-frequency" : "clock-frequency", 0);

	printf("bus: %s, ", spi ? "SPI" : "GPIO");
	if (rate)
		printf("up to %d Hz", rate);
	else
		fputs("default rate", stdout);
	printf(", CL rests %s%s\n",
	       node_has(bus, spi ? "spi-cpol" : "onnn,cl-idle-high") ? "high" : "low",
	       node_has(display->node.text, "ce-gpios") ? "" : ", shared CE");
}

static void print_fact(const struct check *check, const struct fact *fact)
{
	char answers[NOTE_SIZE] = "";

	for (int step = 0; step < STEPS; step++)
		if (fact->steps & 1U << step && check->answers[step] != ABSENT)
			APPEND(answers, ", ", "%s: %s", step_names[step],
			       answer_names[check->answers[step]]);
	printf("  %s\n    (%s)\n", fact->text, answers);
}

void print_report(const struct check *check)
{
	struct utsname system = { 0 };
	char *board = NODE_TEXT(root, TREE_PATH "/model");
	char *module = NODE_TEXT(root, "sys/module/lc758xx/version");
	int count = 0;

	uname(&system);
	printf("----- lc758xx check -----\nboard: %s\nkernel: %s %s\n",
	       *board ? make_printable(board) : "unknown", system.release, system.machine);
	printf("version: " LC758XX_VERSION ", module %s\n",
	       *module ? make_printable(module) : "unknown");
	print_chip(&check->display);
	print_bus(&check->display);

	puts("answers:");
	for (int step = 0; step < STEPS; step++)
		if (check->answers[step] != ABSENT)
			printf(*check->notes[step] ? "  %s: %s (%s)\n" : "  %s: %s\n",
			       step_names[step], answer_names[check->answers[step]],
			       check->notes[step]);

	for (int i = 0; i < ARRAY_SIZE(facts); i++) {
		if (!starts_with(check->display.spec->name, facts[i].chip))
			continue;
		if (!count++)
			puts("assumed facts, and the answers that bear on them:");
		print_fact(check, &facts[i]);
	}
	if (!count)
		puts("assumed facts: none for this chip");
	puts("----- end -----");
}
