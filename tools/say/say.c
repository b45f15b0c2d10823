// SPDX-License-Identifier: GPL-2.0-only
/* lc758xx say */

#include <string.h>
#include <sys/param.h>

#include "screen/align.h"
#include "screen/message.h"

#define USUAL_MS	3000
/* The driver holds a row for so many steps. */
#define HOLD_STEPS	4

static struct {
	const char *seconds, *line, *text;
} options;

static int time_to_read(const struct display *display, const struct line *line, const char *text)
{
	bool has_rows = strchr(text, '\n');
	long long steps = 0;

	do {
		int cells = row_cells(line, &text);

		if (cells > display_cells(display, line))
			steps += cells + HOLD_STEPS;
		else if (has_rows)
			steps += HOLD_STEPS;
	} while (*text++);
	steps *= node_number(display->directory.text, "scroll_step_ms");
	return (int)MIN(MAX(steps, USUAL_MS), INT_MAX);
}

static enum status run_say(const char *name)
{
	char text[ROW_SIZE], picked[NAME_MAX + 1];
	struct target target = { name, .message = true };
	AUTO_GLASS struct glass *glass = NULL;
	struct display display;
	int ms = 0;

	if ((options.seconds && !parse_seconds("--for", options.seconds, &ms)) ||
	    !parse_line(options.line ?: "0", &target.line))
		return STATUS_USAGE;
	if (!name && display_pick(false, picked) && *picked)
		target.name = picked;
	if (!display_open(&display, target.name))
		return STATUS_FAILED;

	snprintf(text, sizeof(text), "%s", options.text);
	cut_between_characters(text);
	glass = need(glass_load(display.node.text));
	if (!options.seconds)
		ms = time_to_read(&display, &glass->lines[target.line], text);
	defer_signals();
	return go_on_in_child() && message_show(&target, text, ms) ? STATUS_OK : STATUS_FAILED;
}

const struct command say_command = {
	"say", "say [OPTION] TEXT [DISPLAY]", "Show a message for a moment",
	"  --for SECONDS  for so long; the default is 3, or until it has scrolled once\n"
	LINE_HELP ROOT_HELP,
	{
		ROOT_FLAG,
		{ "for", required_argument, &options.seconds },
		{ "line", required_argument, &options.line },
	},
	1, 2, run_say, &options.text,
};
