// SPDX-License-Identifier: GPL-2.0-only
/* Our own commands are found by name before they do harm, and any other program by its writes. */

#include <string.h>

#include "exclusive.h"

/* It names this display, or no other. */
static bool may_write(const struct display *display, const char *process)
{
	char words[VALUE_SIZE] = "";
	int size = node_read(process, "cmdline", words, sizeof(words) - 1);
	const char *command = words + strlen(words) + 1;
	bool other = false;

	if (strcmp(basename(words), "lc758xx") != 0 || !matches(command, "clock|feed|player"))
		return false;
	for (const char *word = command; word < words + size; word += strlen(word) + 1) {
		if (!strcmp(word, display->name))
			return true;
		other |= *word && node_has(JOINED(root, CLASS_PATH), word);
	}
	return !other;
}

bool display_is_free(const struct display *display)
{
	bool is_free = true;

	for_each_child(process, JOINED(root, "proc")) {
		char *group, *unit;

		/* To read some of the other files would wait, or take the kernel's messages. */
		if (!process.is_directory || !may_write(display, process.path.text))
			continue;
		group = NODE_TEXT(process.path.text, "cgroup");
		unit = basename(group);
		if (starts_with(unit, "lc758xx"))
			is_free = complain("%s writes to %s too. Stop it first: %s stop %s", unit,
					   display->name, strstr(group, "/user@") ?
					   "systemctl --user" : "sudo systemctl", unit);
		else
			is_free = complain("another lc758xx writes to %s too. Stop it first: "
					   "kill %s", display->name, process.name);
	}
	return is_free;
}

unsigned int display_digest(const struct display *display)
{
	const char *directory = display->directory.text;
	char all[(MAX_LINES + 1) * VALUE_SIZE] = "";
	unsigned int digest = 0;

	for (int line = 0; line < MAX_LINES; line++)
		APPEND(all, "\n", "%s", NODE_TEXT(directory, text_file(line)));
	/* The segments of a text change as it scrolls. */
	if (!*all)
		APPEND(all, "", "%s", NODE_TEXT(directory, "segments"));
	APPEND(all, "", "%d%d", node_number(directory, "blank"),
	       node_number(directory, "power_save"));
	for (const char *at = all; *at; at++)
		digest = 31 * digest + (unsigned char)*at;
	return digest;
}

bool display_is_as(const struct display *display, unsigned int digest)
{
	return display_digest(display) == digest ||
	       complain("another program has written to %s, so that answer is not taken. Stop it, "
			"and run this again. If it is a service, 'systemctl status' lists it, and "
			"'sudo systemctl stop NAME' stops it.", display->name);
}
