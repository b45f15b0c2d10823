// SPDX-License-Identifier: GPL-2.0-only
/* Files are saved on a stack, so they are written back in the opposite order. */

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "exclusive.h"
#include "saved.h"

#define UDEV_TRIES	30
#define UDEV_PAUSE_US	100000

static struct saved {
	struct saved *next;
	char file[PATH_MAX];
	char value[VALUE_SIZE];
} *stack;

static void push(const char *file, const char *value)
{
	struct saved *saved = allocate(sizeof(*saved));

	snprintf(saved->file, sizeof(saved->file), "%s", file);
	snprintf(saved->value, sizeof(saved->value), "%s", value);
	saved->next = stack;
	stack = saved;
}

/* An empty text is left out: writing it would clear what `segments` has put on its line. */
static void save(const struct display *display, const char *file)
{
	const char *value = NODE_TEXT(display->directory.text, file);

	if (*value)
		push(file, value);
}

bool display_change(const struct display *display, const char *file, const char *value)
{
	const char *old = NODE_TEXT(display->directory.text, file);

	if (!*old || !strcmp(old, value))
		return true;
	if (!display_write(display, file, value))
		return false;
	push(file, old);
	return true;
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
	push(file, trigger + 1);
	return display_write(display, file, "none");
}

bool display_acquire(const struct display *display)
{
	const char *segments = NODE_TEXT(display->directory.text, "segments");

	if (access(JOINED(display->directory.text, "segments"), W_OK))
		return complain("cannot write %s/segments: %m%s", display->directory.text,
				errno == EACCES ? "; join group video, or try sudo" : "");
	if (!display_is_free(display) || !display_change(display, "power_save", "0") ||
	    !display_change(display, "blank", "0") ||
	    !display_change(display, "digit_mask", "0xffff"))
		return false;
	for_each_child(led, JOINED(display->directory.text, LEDS_PATH))
		if (!stop_trigger(display, JOINED(LEDS_PATH, led.name)))
			return false;

	for (int line = 0; line < MAX_LINES; line++)
		save(display, text_file(line));
	push("segments", segments);
	return true;
}

/* A trigger that is set again has new files, which udev takes a moment to give to the group. */
static void await_permission(const struct display *display, const char *file)
{
	const char *path = JOINED(display->directory.text, file);

	for (int i = 0; i < UDEV_TRIES && access(path, W_OK) && errno == EACCES; i++)
		usleep(UDEV_PAUSE_US);
}

bool display_release(const struct display *display)
{
	bool ok = true;

	for (const struct saved *saved = stack; saved; saved = saved->next) {
		if (starts_with(saved->file, LEDS_PATH))
			await_permission(display, saved->file);
		ok &= display_write(display, saved->file, saved->value);
	}
	return ok;
}
