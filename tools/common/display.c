// SPDX-License-Identifier: GPL-2.0-only
/* Finding a display in sysfs */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "display.h"
#include "pins.h"

static bool choose(struct display *display, const char *class, const char *name)
{
	struct children children = node_children(class);
	char names[256] = "";
	bool found = false;

	for (int i = 0; i < children.count; i++) {
		const char *child = children.entries[i]->d_name;
		size_t used = strlen(names);

		if (name ? !strcmp(child, name) : children.count == 1) {
			snprintf(display->name, sizeof(display->name), "%s", child);
			found = true;
		}
		snprintf(names + used, sizeof(names) - used, "%s%.64s", used ? ", " : "", child);
	}
	children_free(&children);

	if (found)
		return true;
	if (!*names)
		return complain("there is no display; 'lc758xx list' says why");
	if (name)
		return complain("there is no display named %s, only %s", name, names);
	return complain("name one of the displays: %s", names);
}

bool display_open(struct display *display, const char *root, const char *name)
{
	struct path class, link;

	if (!choose(display, path_join(&class, root, CLASS_PATH), name))
		return false;
	path_join(&display->directory, class.text, display->name);
	path_join(&link, display->directory.text, "device/of_node");
	display->spec = realpath(link.text, display->node.text) ? glass_chip(link.text) : NULL;
	return display->spec ||
	       complain("%s has no device tree node of a chip that is known", display->name);
}

bool display_write(const struct display *display, const char *file, const char *value)
{
	int error;

	if (node_write(display->directory.text, file, value))
		return true;
	error = errno;
	return complain("cannot write %s/%s: %s%s", display->directory.text, file, strerror(error),
			error == EACCES ? "; try sudo" : "");
}

int display_duty(const struct display *display)
{
	char text[8];
	const char *slash = strchr(node_text(display->directory.text, "duty", text, 8), '/');
	int duty = slash ? (int)strtol(slash + 1, NULL, 10) : 0;

	return spec_duty(display->spec, duty) ? duty : 0;
}

int display_cells(const struct display *display, const struct line *line)
{
	int pitch = line->cell_width ? line->cell_width : 6;
	int duty = display_duty(display), width = line->width;

	if (!width)
		return line->digit_count;
	/* The last character needs no blank column after it. */
	if (!display->spec->characters)
		return (width + pitch - 5) / pitch;
	if (duty && spec_duty(display->spec, duty)->pins < width)
		width = spec_duty(display->spec, duty)->pins;
	return width / pitch;
}

bool display_on_spi(const struct display *display)
{
	struct path bus;

	return !node_has(wires_of(display->node.text, &bus), "cl-gpios");
}

const char *text_file(int line)
{
	static const char *const files[MAX_LINES] = {
		"text", "text1", "text2", "text3", "text4", "text5", "text6", "text7",
	};

	return files[line];
}
