// SPDX-License-Identifier: GPL-2.0-only
/* lc758xx check: does a real chip do what the driver means it to? */

#include "base/waiting.h"
#include "report.h"
#include "steps.h"

static void run_steps(struct check *check)
{
	print_wrapped("Checking %s, an %s. Look at the glass and answer y or n; s skips a part, "
		      "and q stops.", check->display.name, check->display.spec->name);
	for (check->step = 0; check->step < STEPS && !check->stopped; check->step++) {
		/* With a dead glass, working keys still show that the wires are right. */
		if (check->answers[check->step] == ABSENT ||
		    (check->dead && check->step != STEP_KEYS))
			continue;
		putchar('\n');
		step_run(check);
		if (check->answers[check->step] == NO)
			print_causes(check);
	}
}

static enum status status_of(const struct check *check)
{
	if (check->failed)
		return STATUS_FAILED;
	if (check->stopped)
		return STATUS_UNFINISHED;
	for (int step = 0; step < STEPS; step++)
		if (check->answers[step] == NO && step != STEP_SIGNS)
			return STATUS_BREACH;
	return STATUS_OK;
}

static enum status run_check(const char *name)
{
	static struct check check = { .keys = -1 };
	bool acquired;

	if (!display_open(&check.display, name))
		return STATUS_FAILED;
	check.glass = need(glass_load(check.display.node.text));
	for (int step = 0; step < STEPS; step++)
		check.answers[step] = step_applies(&check, step) ? NOT_TRIED : ABSENT;

	defer_signals();
	acquired = display_acquire(&check.display);
	terminal_open();
	if (acquired)
		run_steps(&check);
	terminal_close();
	check.failed |= !display_release(&check.display) || !acquired;
	close_descriptor(&check.keys);

	if (acquired) {
		putchar('\n');
		if (!check.glass->line_count)
			print_wrapped("No text was tried: 'lc758xx map' describes the glass.");
		print_wrapped("Please paste this into a bug report, also if all was well. Add "
			      "the chip's marking, the faceplate, and the voltages of VDD and "
			      "VLCD.");
		putchar('\n');
		print_report(&check);
	}
	return status_of(&check);
}

const struct command check_command = {
	"check", "check [DISPLAY]", "Try each function, and print a report", ROOT_HELP,
	{ ROOT_FLAG }, 0, 1, run_check,
};
