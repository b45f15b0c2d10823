// SPDX-License-Identifier: GPL-2.0-only
/* Finding a display in sysfs */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "display.h"
#include "model/list.h"
#include "pins.h"

bool display_open(struct display *display, const char *name)
{
	char names[256] = "";
	struct path link;

	*display->name = '\0';
	for_each_child(child, JOINED(root, CLASS_PATH)) {
		APPEND(names, ", ", "%.64s", child.name);
		if (name ? !strcmp(child.name, name) : child.count == 1) {
			APPEND(display->name, "", "%s", child.name);
			display->directory = child.path;
		}
	}
	if (!*names)
		return complain("there is no display; 'lc758xx list' says why");
	if (!*display->name)
		return name ? complain("there is no display named %s, only %s", name, names) :
			      complain("name one of the displays: %s", names);
	path_join(&link, display->directory.text, "device/of_node");
	display->spec = realpath(link.text, display->node.text) ? glass_chip(link.text) : NULL;
	return display->spec ||
	       complain("%s has no device tree node of a chip that is known", display->name);
}

/* The characters of its longest line. For a meter, dots count most, and then the steps of bars. */
static int merit(const char *node, bool meter)
{
	AUTO_GLASS struct glass *glass = node_enabled(node) ? glass_load(node) : NULL;
	int best = glass ? 0 : -1;

	for (int i = 0; glass && i < glass->line_count; i++) {
		const struct line *line = &glass->lines[i];

		best = MAX(best, meter ? line->width * MAX_SEGMENT :
				 display_cells(&(struct display) { .spec = glass->spec }, line));
	}
	for (int i = 0; glass && meter && i < glass->icon_count; i++)
		best = MAX(best, glass->icons[i].bar ? glass->icons[i].count : 0);
	return best;
}

/* Of the chips on one CE. The tree has them all, also while only some are bound. */
static bool is_best(const char *node, const char *wires, bool meter)
{
	bool best = true;
	int most = -1;

	for_each_child(chip, wires) {
		int its = merit(chip.path.text, meter);

		if (its > most)
			best = !strcmp(chip.path.text, node);
		most = MAX(most, its);
	}
	return best;
}

bool display_pick(bool meter, char *name)
{
	struct path node, wires, first = { "" };

	*name = '\0';
	for_each_child(display, JOINED(root, CLASS_PATH)) {
		if (!realpath(JOINED(display.path.text, "device/of_node"), node.text))
			continue;
		snprintf(wires.text, PATH_MAX, "%s", WIRES_OF(node.text));
		if (*first.text && (strcmp(wires.text, first.text) != 0 ||
				    !strcmp(wires.text, node.text))) {
			*name = '\0';
			return true;
		}
		first = wires;
		if (is_best(node.text, wires.text, meter))
			snprintf(name, NAME_MAX + 1, "%s", display.name);
	}
	return *name;
}

int display_duty(const struct display *display)
{
	const char *slash = strchr(NODE_TEXT(display->directory.text, "duty"), '/');
	int duty = slash ? (int)strtol(slash + 1, NULL, 10) : 0;

	/* A tube has no such file. */
	if (display->spec->tube)
		return display->spec->duties[0].duty;
	return spec_duty(display->spec, duty) ? duty : 0;
}

int display_cells(const struct display *display, const struct line *line)
{
	int pitch = line->cell_width ? line->cell_width : 6;
	int duty = *display->directory.text ? display_duty(display) : 0, width = line->width;

	if (!width)
		return line->digit_count;
	/* The last character needs no blank column after it. */
	if (!display->spec->characters)
		return (width + pitch - 5) / pitch;
	if (duty && spec_duty(display->spec, duty)->pins < width)
		width = spec_duty(display->spec, duty)->pins;
	return width / pitch;
}

bool display_part(const struct display *display, const struct line *line,
		  const struct picture *picture, char *value)
{
	bool lit[MAX_SEGMENT + 1] = { 0 }, part[MAX_SEGMENT + 1] = { 0 };
	int duty = display_duty(display);
	struct picture all = { 0 };

	for (int i = 0; i < line->width * line->height; i++)
		all.dark[line->pixels[i].pin][line->pixels[i].com] = true;
	for (int digit = 0; digit < line->digit_count; digit++)
		for (int i = 0; i < DIGIT_PLACES; i++)
			all.dark[line->digits[digit][i].pin][line->digits[digit][i].com] = true;

	for (int number = 1; duty && number <= spec_last(display->spec, duty); number++) {
		struct place place = spec_place(display->spec, duty, number);

		part[number] = all.dark[place.pin][place.com];
		lit[number] = part[number] && picture->dark[place.pin][place.com];
	}
	*value = '\0';
	append(value, VALUE_SIZE, "", "%s in %s", LIST_OF(lit), LIST_OF(part));
	return duty;
}

bool display_on_spi(const struct display *display)
{
	return !node_has(WIRES_OF(display->node.text), "cl-gpios");
}
