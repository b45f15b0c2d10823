// SPDX-License-Identifier: GPL-2.0-only
/* lc758xx list: each display's chip, wiring, lines and settings */

#include <string.h>

#include "clash.h"
#include "common/display.h"
#include "common/pins.h"
#include "glass/utf8.h"
#include "missing.h"

static void print_wiring(const struct display *display)
{
	struct pin pins[MOST_PINS];
	int count = pins_read(display->node.text, pins);

	printf("%s: %s on %s (", display->name, display->spec->name,
	       display_on_spi(display) ? "SPI" : "GPIO");
	for (int i = 0; i < count; i++)
		printf("%s%s %d", i ? ", " : "", pins[i].name, pins[i].number);
	puts(")");
}

static void print_line(const struct display *display, const struct line *line, int index)
{
	char text[VALUE_SIZE];
	int duty = display_duty(display);

	printf("  %s: ", text_file(index));
	if (display->spec->characters && duty)
		printf("%d characters of %d x %d dots", display_cells(display, line),
		       line->cell_width ? line->cell_width : 6, duty - 1);
	else if (line->width)
		printf("%d x %d dots", line->width, line->height);
	else
		printf("%d digit%s of up to %d segments", line->digit_count,
		       line->digit_count == 1 ? "" : "s", line->most_segments);
	node_text(display->directory.text, text_file(index), text, sizeof(text));
	printf(", \"%s\"\n", make_printable(text));
}

static void print_glass(const struct display *display)
{
	struct glass *glass = glass_load(display->node.text);

	if (!glass)
		return;
	for (int i = 0; i < glass->line_count; i++)
		print_line(display, &glass->lines[i], i);
	if (!glass->line_count)
		puts("  no lines: 'lc758xx map' describes the glass");
	for (int i = 0; i < glass->icon_count; i++)
		printf("%s%s%s", i ? ", " : "  icons: ", glass->icons[i].name,
		       i == glass->icon_count - 1 ? "\n" : "");
	glass_free(glass);
}

static void print_settings(const struct display *display)
{
	static const char *const files[] = {
		"duty", "bias", "contrast", "max_contrast", "frame_rate", "ports", "digit_mask",
		"blank", "power_save", "scroll_step_ms", "scroll_mode", "smooth_scroll", "align",
		"refresh_ms",
	};
	int column = 0;

	for (int i = 0; i < ARRAY_SIZE(files); i++) {
		char value[32];

		if (!*node_text(display->directory.text, files[i], value, sizeof(value)))
			continue;
		if (column > 56) {
			puts(",");
			column = 0;
		}
		column += printf("%s%s %s", column ? ", " : "  ", files[i], value);
	}
	putchar('\n');
}

static const char *root = "";

static enum status run_list(const char *operand)
{
	struct path class;
	struct children children = node_children(path_join(&class, root, CLASS_PATH));
	int listed = 0, clashes = 0, missing;

	(void)operand;
	for (int i = 0; i < children.count; i++) {
		struct display display;

		if (!display_open(&display, root, children.entries[i]->d_name))
			continue;
		print_wiring(&display);
		print_glass(&display);
		print_settings(&display);
		clashes += explain_clashes(root, display.node.text);
		listed++;
	}
	children_free(&children);

	missing = explain_missing(root);
	if (!listed && !missing)
		puts("There is no display: no overlay for one is loaded. Put a line such as\n"
		     "dtoverlay=lc75823 in /boot/firmware/config.txt, and reboot.");
	return listed && !missing && !clashes ? STATUS_OK : STATUS_FAILED;
}

const struct command list_command = {
	"list", "list", "Describe each display, or say why there is none", ROOT_HELP,
	{ { "root", required_argument, &root } }, 0, 0, run_list,
};
