/* SPDX-License-Identifier: GPL-2.0-only */
/* A glass as a device tree node describes it, and its picture in a terminal */
#ifndef GLASS_GLASS_H
#define GLASS_GLASS_H

#include "base/command.h"
#include "model/chip.h"

#define MAX_LINES	8
#define MAX_DIGITS	128
#define MAX_PIXELS	16320
#define MAX_ICONS	MAX_SEGMENT
#define NAME_SIZE	64

/* The strokes of a 16-segment digit, in the order of its `segments` */
enum stroke {
	S_A1, S_A2, S_B, S_C, S_D1, S_D2, S_E, S_F, S_G1, S_G2, S_H, S_I, S_J, S_K, S_L, S_M,
	S_POINT, S_COLON, S_CENTRE,
	STROKES
};

/* Where a digit has the second piece of a stroke, after the first pieces of all */
#define SECOND(stroke)	(STROKES + (stroke))
#define DIGIT_PLACES	SECOND(S_POINT)

struct line {
	int digit_count;
	/* The count of `segments` of the largest digit */
	int max_segments;
	struct place digits[MAX_DIGITS][DIGIT_PLACES];
	/* A dot matrix, if the width is not 0 */
	int width, height, cell_width;
	struct place pixels[MAX_PIXELS];
};

struct icon {
	char name[NAME_SIZE];
	bool bar;
	int count;
	struct place *places;
};

struct glass {
	const struct chip_spec *spec;
	/* The duty that the node's D numbers are read at */
	int duty;
	/*
	 * If not 0, at least 40: it is drawn this wide at most, with its digits and dots numbered
	 * from 1, and without the rows of them that are wholly unlit.
	 */
	int columns;
	int line_count, icon_count;
	struct line lines[MAX_LINES];
	struct icon icons[MAX_ICONS];
};

/* The chip that a node is compatible with, or NULL */
const struct chip_spec *glass_chip(const char *node);
/* NULL if the node is not a display's */
struct glass *glass_load(const char *node);
/* Which five or six pins have a character, from the left, of a chip that draws them; and back */
int glass_cell(const char *node, int digit);
void glass_free(struct glass **glass);
#define AUTO_GLASS	CLEANUP(glass_free)
void glass_draw(const struct glass *glass, const struct picture *picture, FILE *out);

#endif
