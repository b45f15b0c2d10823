// SPDX-License-Identifier: GPL-2.0-only
/* lc758xx list: each display's chip, wiring, lines and settings */

#include <unistd.h>

#include "base/utf8.h"
#include "clash.h"
#include "display/display.h"
#include "display/pins.h"
#include "json.h"
#include "missing.h"

#define WRAP_COLUMN	56

static const char *const settings[] = {
	"duty", "bias", "contrast", "max_contrast", "brightness", "max_brightness", "frame_rate",
	"ports", "digit_mask", "blank", "power_save", "scroll_step_ms", "scroll_mode",
	"smooth_scroll", "align", "refresh_ms", NULL,
};
static const char *json;

static void print_wiring(const struct display *display)
{
	struct pin pins[MAX_GPIOS];
	int count = pins_read(display->node.text, pins);

	printf("%s: %s on %s (", display->name, display->spec->name,
	       display_on_spi(display) ? "SPI" : "GPIO");
	for (int i = 0; i < count; i++)
		printf("%s%s %d", i ? ", " : "", pins[i].name, pins[i].number);
	puts(")");
}

static void print_line(const struct display *display, const struct line *line, int index)
{
	int duty = display_duty(display);

	printf("  %s: ", text_file(index));
	if (display->spec->characters && duty)
		printf("%d characters of %d x %d dots", display_cells(display, line),
		       line->cell_width ? line->cell_width : 6, duty - 1);
	else if (line->width)
		printf("%d x %d dots", line->width, line->height);
	else
		printf("%d digit%s of up to %d segments", line->digit_count,
		       line->digit_count == 1 ? "" : "s", line->max_segments);
	printf(", \"%s\"\n", make_printable(NODE_TEXT(display->directory.text, text_file(index))));
}

/* Prints what goes before an item of a list that is wrapped, and returns the column after it. */
static int separate(int column)
{
	if (column && column <= WRAP_COLUMN)
		return column + printf(", ");
	fputs(column ? ",\n  " : "  ", stdout);
	return 2;
}

static void print_glass(const struct display *display, const struct glass *glass)
{
	int column = 0;

	for (int i = 0; i < glass->line_count; i++)
		print_line(display, &glass->lines[i], i);
	if (!glass->line_count)
		puts("  no lines: 'lc758xx map' describes the glass");
	for (int i = 0; i < glass->icon_count; i++) {
		column = separate(column);
		column += printf("%s%s", i ? "" : "icons: ", glass->icons[i].name);
	}
	if (column)
		putchar('\n');
}

static void print_settings(const struct display *display)
{
	char value[32];
	int column = 0;

	for (const char *const *file = settings; *file; file++) {
		if (*node_text(display->directory.text, *file, value, sizeof(value))) {
			column = separate(column);
			column += printf("%s %s", *file, value);
		}
	}
	putchar('\n');
}

/* With `objects`, the displays go there, and only what is amiss is printed. */
static enum status list(FILE *objects)
{
	int listed = 0, clashes = 0, missing;

	for_each_child(child, JOINED(root, CLASS_PATH)) {
		struct display display;
		AUTO_GLASS struct glass *glass = display_open(&display, child.name) ?
						 glass_load(display.node.text) : NULL;

		if (!glass)
			continue;
		if (objects) {
			fputs(listed ? ",\n " : "", objects);
			print_json(objects, &display, glass, settings);
		} else {
			print_wiring(&display);
			print_glass(&display, glass);
			print_settings(&display);
		}
		clashes += explain_clashes(display.node.text);
		listed++;
	}

	missing = explain_missing();
	if (!listed && !missing)
		puts("There is no display: no overlay for one is loaded. Put a line such as\n"
		     "dtoverlay=lc75823 in /boot/firmware/config.txt, and reboot.");
	return listed && !missing && !clashes ? STATUS_OK : STATUS_FAILED;
}

static enum status run_list(const char *operand)
{
	AUTO_FREE struct text objects = { 0 };
	enum status status;
	int output;

	(void)operand;
	if (!json)
		return list(NULL);
	/* Meanwhile, what is printed goes to standard error. */
	output = dup(STDOUT_FILENO);
	if (output < 0 || dup2(STDERR_FILENO, STDOUT_FILENO) < 0)
		return STATUS_FAILED;
	status = list(text_open(&objects));
	fflush(stdout);
	dup2(output, STDOUT_FILENO);
	printf("[%s]\n", text_close(&objects));
	return status;
}

const struct command list_command = {
	"list", "list", "Describe each display, or say why there is none",
	"  --json         print an array with an object for each display\n" ROOT_HELP,
	{ { "json", no_argument, &json }, ROOT_FLAG }, 0, 0, run_list,
};
