// SPDX-License-Identifier: GPL-2.0-only
/* lc758xx show: a display drawn from its sysfs files */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/utf8.h"
#include "base/waiting.h"
#include "display/display.h"
#include "model/list.h"

#define WATCH_MS	50

struct view {
	struct picture picture;
	bool blank, power_save;
};

static void shape_of(const struct display *display, int code, uint8_t *rows)
{
	char *at;

	if (code < FIRST_GLYPH || code >= FIRST_GLYPH + CGRAM_SIZE) {
		font_shape(code >= ' ' && code <= '}' && code != '\\' ? code : '?', rows);
		return;
	}
	at = NODE_TEXT(display->directory.text, FORMATTED("glyphs/%d", code - FIRST_GLYPH));
	for (int row = 0; row < GLYPH_ROWS; row++)
		rows[row] = strtol(at, &at, 16);
}

/* `segments` lacks the characters that a chip draws itself. These are where they start. */
static void add_characters(const struct display *display, int duty, struct picture *picture)
{
	int width = node_int(display->node.text, "onnn,font-width", 5) == 6 ? 6 : 5;
	int pins = spec_duty(display->spec, duty)->pins;
	int mask = node_number(display->directory.text, "digit_mask");
	const char *at = NODE_TEXT(display->directory.text, "text");

	for (int digit = 0; digit < pins / width && *at && *at != '\n'; digit++) {
		int first = glass_cell(display->node.text, digit) * width + 1;
		uint8_t rows[GLYPH_ROWS];

		shape_of(display, utf8_next(&at), rows);
		for (int dot = 0; dot < 5 * (duty - 1); dot++)
			picture->dark[first + dot % 5][dot / 5 + 2] =
				rows[dot / 5] & 0x10 >> dot % 5;
	}
	for (int pin = 1; pin <= pins; pin++)
		if (!(mask >> glass_cell(display->node.text, (pin - 1) / width) & 1))
			memset(picture->dark[pin], 0, sizeof(picture->dark[pin]));
}

static bool look(const struct display *display, struct view *view)
{
	bool lit[MAX_SEGMENT + 1];
	char list[VALUE_SIZE];
	int duty = display_duty(display);

	memset(view, 0, sizeof(*view));
	if (!duty || node_read(display->directory.text, "segments", list, sizeof(list)) < 0 ||
	    !list_parse(strtok(list, "\n") ? list : "", lit))
		return complain("cannot read the duty and segments of %s", display->name);

	view->blank = node_number(display->directory.text, "blank");
	view->power_save = node_number(display->directory.text, "power_save");
	if (view->blank || view->power_save)
		return true;
	picture_light(&view->picture, display->spec, duty, lit);
	if (display->spec->characters)
		add_characters(display, duty, &view->picture);
	return true;
}

static void draw(const struct glass *glass, const struct view *view)
{
	glass_draw(glass, &view->picture, stdout);
	if (view->blank || view->power_save)
		printf("Nothing shows while %s is 1.\n", view->blank ? "blank" : "power_save");
}

static const char *watching;

static enum status run_show(const char *name)
{
	bool terminal = watching && isatty(STDOUT_FILENO);
	AUTO_GLASS struct glass *glass = NULL;
	struct view view, drawn;
	struct display display;

	if (!display_open(&display, name))
		return STATUS_FAILED;
	glass = need(glass_load(display.node.text));
	if (watching)
		defer_signals();
	for (bool first = true; look(&display, &view); first = false) {
		if (first || memcmp(&view, &drawn, sizeof(view)) != 0) {
			fputs(!terminal ? "" : first ? "\033[2J\033[H" : "\033[H", stdout);
			draw(glass, &view);
			fputs(terminal ? "\033[J" : "", stdout);
			fflush(stdout);
		}
		drawn = view;
		if (!watching || !wait_for(-1, WATCH_MS))
			return STATUS_OK;
	}
	return STATUS_FAILED;
}

const struct command show_command = {
	"show", "show [--watch] [DISPLAY]", "Draw a display in the terminal",
	"  --watch        draw it again whenever it changes, until Ctrl-C\n" ROOT_HELP,
	{ ROOT_FLAG, { "watch", no_argument, &watching } },
	0, 1, run_show,
};
