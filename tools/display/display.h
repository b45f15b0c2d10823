/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver's displays, as sysfs shows them */
#ifndef DISPLAY_DISPLAY_H
#define DISPLAY_DISPLAY_H

#include "base/command.h"
#include "base/node.h"
#include "glass/glass.h"

#define CLASS_PATH	"sys/class/lc758xx"
/* From a display's directory */
#define LEDS_PATH	"device/leds"
#define FIRST_GLYPH	0xe000

struct display {
	char name[NAME_MAX + 1];
	struct path directory;
	/* Its device tree node, with no links in the path */
	struct path node;
	const struct chip_spec *spec;
};

/* False when it has said why. With no name, there must be just one display. */
bool display_open(struct display *display, const char *name);
/*
 * Of a faceplate that is the only one, names the chip that best shows text, or a meter. The name
 * is empty if there are several faceplates. False if that chip is not there.
 */
bool display_pick(bool meter, char *name);
/* The present duty, or 0 if it cannot be read */
int display_duty(const struct display *display);
/* How many characters a line of its glass holds */
int display_cells(const struct display *display, const struct line *line);
/* "LIT in PART" for a line's part of a picture, in VALUE_SIZE bytes. False with no duty. */
bool display_part(const struct display *display, const struct line *line,
		  const struct picture *picture, char *value);
bool display_on_spi(const struct display *display);
/* "text", "text1" and so on */
#define text_file(line)	append((char[8]) { 0 }, 8, "", "text%.0d", line)

#endif
