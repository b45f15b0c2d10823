/* SPDX-License-Identifier: GPL-2.0-only */
/* The questions of a check, and what was answered */
#ifndef CHECK_TALK_H
#define CHECK_TALK_H

#include "base/terminal.h"
#include "screen/exclusive.h"

#define NOTE_SIZE	256

enum step {
	STEP_LIT, STEP_DARK, STEP_CONTRAST, STEP_BRIGHTNESS, STEP_BLANK, STEP_POWER_SAVE,
	STEP_MASK, STEP_CGRAM, STEP_ROM, STEP_SIGNS, STEP_TEXT, STEP_ICONS, STEP_KEYS,
	STEPS
};

/* Of a step's several answers, the one that is latest here counts. */
enum answer {
	/* The display does not have the thing. */
	ABSENT,
	NOT_TRIED, YES, SKIPPED, NO,
};

struct check {
	struct display display;
	struct glass *glass;
	/* The keys' event device, or -1; and bit n for each KDn that it has told of */
	int keys;
	unsigned int pressed;

	enum step step;
	enum answer answers[STEPS];
	char notes[STEPS][NOTE_SIZE];
	/* Nothing at all lit. The user has left. A write has failed. */
	bool dead, stopped, failed;
};

/* Adds to what the report says of this step. */
#define note(check, ...)	APPEND((check)->notes[(check)->step], ", ", __VA_ARGS__)
/*
 * YES, NO or SKIPPED, which is also the answer once the check has stopped.
 * With the keys open, each is named as it is pressed.
 */
enum answer ask(struct check *check, const char *question);
/* The same, and it counts for this step. */
enum answer judge(struct check *check, const char *question);

#endif
