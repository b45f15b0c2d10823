// SPDX-License-Identifier: GPL-2.0-only
/* Our own commands are known by their claims, and any other program by its writes. */

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "exclusive.h"
#include "holder.h"

static struct holder holder;

static bool is_free(const struct display *display)
{
	pid_t other = holder_above(&holder, PART_DISPLAY, RANK_LIVE);
	char *group = NODE_TEXT(JOINED(root, "proc"), FORMATTED("%d/cgroup", other));
	const char *unit = basename(group);

	if (other && starts_with(unit, "lc758xx"))
		return complain("%s writes to %s too. Stop it first: %s stop %s", unit,
				display->name, strstr(group, "/user@") ? "systemctl --user" :
				"sudo systemctl", unit);
	return !other || complain("another lc758xx writes to %s too. Stop it first%s",
				  display->name, other > 0 ? FORMATTED(": kill %d", other) : "");
}

/* An empty text is left out: writing it would clear what `segments` has put on its line. */
static void save(const struct display *display, const char *file)
{
	const char *value = NODE_TEXT(display->directory.text, file);

	if (*value)
		saved_set(file, value);
}

/* These are the files that can be written, but for the three that every LED has. */
static void save_trigger_settings(const struct display *display, const char *led)
{
	struct stat status;

	for_each_child(file, JOINED(display->directory.text, led))
		if (!lstat(file.path.text, &status) && S_ISREG(status.st_mode) &&
		    status.st_mode & S_IWUSR && !matches(file.name, "brightness|trigger|uevent"))
			save(display, JOINED(led, file.name));
}

static bool stop_trigger(const struct display *display, const char *led)
{
	const char *file = JOINED(led, "trigger");
	char *trigger = strchr(NODE_TEXT(display->directory.text, file), '[');

	if (!trigger || starts_with(trigger, "[none]"))
		return true;
	trigger[strcspn(trigger, "]")] = '\0';

	save_trigger_settings(display, led);
	saved_set(file, trigger + 1);
	return display_write(display, file, "none");
}

bool display_acquire(const struct display *display)
{
	const char *segments = NODE_TEXT(display->directory.text, "segments");

	holder_open(&holder, display);
	if (access(JOINED(display->directory.text, "segments"), W_OK))
		return cannot_write(display, "segments");
	if (!is_free(display))
		return false;
	holder_claim_all(&holder);
	if (!display_change(display, "power_save", "0") || !display_change(display, "blank", "0") ||
	    !display_change(display, "digit_mask", "0xffff"))
		return false;
	for_each_child(led, JOINED(display->directory.text, LEDS_PATH))
		if (!stop_trigger(display, JOINED(LEDS_PATH, led.name)))
			return false;

	for (int line = 0; line < MAX_LINES; line++)
		save(display, text_file(line));
	saved_set("segments", segments);
	return true;
}

bool display_release(const struct display *display)
{
	bool ok = display_restore(display);

	holder_close(&holder);
	return ok;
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
