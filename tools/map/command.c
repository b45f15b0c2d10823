// SPDX-License-Identifier: GPL-2.0-only
/* lc758xx map: from a display to its map, its overlay, and the installing of that */

#include <string.h>

#include "base/replace.h"
#include "base/terminal.h"
#include "base/waiting.h"
#include "dialogue.h"
#include "display/pins.h"
#include "install.h"
#include "overlay.h"
#include "wiring.h"

/* What a question needs under its picture */
#define PROMPT_ROWS	3

static struct {
	const char *file, *output, *install;
} options = { "glass.map", "glass-overlay.dts" };

/* A run has one of each, to its end. */
static struct display display;
static struct session session;
static struct known *known;
static struct map_file file;

static enum status prepare(const char *name)
{
	const char *node = display.node.text;
	struct map *map = &session.map;
	int duty;

	if (!display_open(&display, name))
		return STATUS_FAILED;
	duty = display_duty(&display);
	if (!duty)
		return FAIL(STATUS_FAILED, "cannot read the duty of %s", display.name);
	if (!*tree_top() || !IS_UNDER(node, tree_top()))
		return FAIL(STATUS_FAILED, "%s is not in the device tree at %s", display.name,
			    JOINED(root, TREE_PATH));

	map_init(map, display.spec, duty,
		 spec_has(display.spec, F_P) ? node_int(node, "ngpios", 0) : 0,
		 node_int(node, "onnn,key-rows", 6));
	known = known_list(&display, map);
	file.name = options.file;
	return map_load(map, &file);
}

static void advise_on_cells(const struct map *map)
{
	for (const struct answer *answer = map->answers; answer <= map->answers + MAX_SEGMENT;
	     answer++) {
		if (answer->meaning == IN_MATRIX && !map->cell_widths[answer->dot.line]) {
			print_wrapped("If the glass has a gap after every 5 columns of dots, add "
				      "the line \"cell-width %d 5\" to %s, and run this again.",
				      answer->dot.line + 1, options.file);
			return;
		}
	}
}

static void sum_up(void)
{
	const struct map *map = &session.map;
	bool unchecked[MAX_SEGMENT + 1];
	int left = check_left(map, unchecked);

	print_wrapped("Segments: %d in digits, %d dots, %d in icons or bars, %d unused, %d "
		      "skipped.", map_count(map, IN_DIGIT), map_count(map, IN_MATRIX),
		      map_count(map, IN_ICON) + map_count(map, IN_BAR), map_count(map, NOTHING),
		      map_count(map, SKIPPED));
	if (left)
		print_wrapped("Unchecked, and maybe wrong: %d. The next run checks them.", left);
	else if (session.taken && *session.taken->name && known_is(session.taken, map))
		print_wrapped("This is the glass of the overlay %s.", session.taken->name);
	else
		advise_on_cells(map);
}

static enum status write_overlay(void)
{
	AUTO_FREE struct text source = { 0 };
	struct writer writer = { WIRES_OF(display.node.text), &display, text_open(&source) };
	const char *lacking = writer.lacking;

	wiring_write(&writer);
	overlay_write(&session.map, &writer);
	text_close(&source);
	if (!replace_file(options.output, &source, true))
		return STATUS_FAILED;
	sum_up();
	print_wrapped("The overlay is in %s.%s", options.output, options.install || *lacking ? "" :
		      " To install it, run the same command with --install.");
	if (*lacking)
		print_wrapped("It will lack %s until you add that by hand: a comment there names "
			      "a node that has no label. Give the node one, in its overlay's "
			      "__exports__ too, or move it into this overlay. Then install this "
			      "by hand.", lacking);
	if (!options.install)
		return STATUS_OK;
	return *lacking ? STATUS_FAILED : install(&display, options.output);
}

static enum status map_glass(void)
{
	enum status status;

	session_begin(&session, known,
		      (struct viewport) { terminal.columns, terminal.rows - PROMPT_ROWS });
	status = converse(&session, &display, &file);
	if (!status && !map_found(&session.map)) {
		print_wrapped("No segment is known to be on the glass, so there is no overlay.");
		status = STATUS_UNFINISHED;
	}
	if (status == STATUS_UNFINISHED)
		print_wrapped("The answers are in %s. Run the same command to go on.",
			      options.file);
	return status ? status : write_overlay();
}

static enum status run_map(const char *name)
{
	enum status status;

	if (!strcmp(options.file, options.output))
		return FAIL(STATUS_USAGE, "--file and --output must be two files");
	status = prepare(name);
	if (status)
		return status;
	defer_signals();
	terminal_open();
	status = map_glass();
	terminal_close();
	return status;
}

const struct command map_command = {
	"map", "map [OPTION]... [DISPLAY]", "Ask what is lit, and write an overlay for the glass",
	"  --file FILE    keep the answers in FILE, and resume from it (glass.map)\n"
	"  --output FILE  write the overlay to FILE (glass-overlay.dts)\n"
	"  --install      then compile and install it, and change config.txt; asks first\n"
	ROOT_HELP,
	{ { "file", required_argument, &options.file },
	  { "output", required_argument, &options.output },
	  { "install", no_argument, &options.install },
	  ROOT_FLAG },
	0, 1, run_map,
};
