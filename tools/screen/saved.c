// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "saved.h"

#define UDEV_TRIES	30
#define UDEV_PAUSE_US	100000

static struct saved {
	struct saved *next;
	char *file, *value;
} *stack;

bool cannot_write(const struct display *display, const char *file)
{
	/* The list is right, so the driver is one that does not know LIT in PART. */
	bool old = errno == EINVAL && !strcmp(file, "segments");

	return complain("cannot write %s/%s: %m%s", display->directory.text, file,
			errno == EACCES ? "; join group video, or try sudo" :
			old ? "; the loaded module is older than this command: reboot" : "");
}

bool display_write(const struct display *display, const char *file, const char *value)
{
	return node_write(display->directory.text, file, value) || cannot_write(display, file);
}

static struct saved *find(const char *file)
{
	struct saved *saved = stack;

	while (saved && strcmp(saved->file, file) != 0)
		saved = saved->next;
	if (!saved) {
		saved = allocate(sizeof(*saved));
		*saved = (struct saved) { stack, need(strdup(file)) };
		stack = saved;
	}
	return saved;
}

void saved_set(const char *file, const char *value)
{
	struct saved *saved = find(file);
	char *old = saved->value;

	saved->value = value ? need(strdup(value)) : NULL;
	free(old);
}

const char *saved_get(const char *file)
{
	return find(file)->value;
}

void saved_forget(void)
{
	for (const struct saved *saved = stack; saved; saved = saved->next)
		saved_set(saved->file, NULL);
}

bool display_change(const struct display *display, const char *file, const char *value)
{
	const char *old = NODE_TEXT(display->directory.text, file);

	if (!*old || !strcmp(old, value))
		return true;
	if (!display_write(display, file, value))
		return false;
	if (!saved_get(file))
		saved_set(file, old);
	return true;
}

/* A trigger that is set again has new files, which udev takes a moment to give to the group. */
static void await_permission(const struct display *display, const char *file)
{
	const char *path = JOINED(display->directory.text, file);

	for (int i = 0; i < UDEV_TRIES && access(path, W_OK) && errno == EACCES; i++)
		usleep(UDEV_PAUSE_US);
}

bool display_restore(const struct display *display)
{
	bool ok = true;

	for (const struct saved *saved = stack; saved; saved = saved->next) {
		if (starts_with(saved->file, LEDS_PATH))
			await_permission(display, saved->file);
		ok &= !saved->value || display_write(display, saved->file, saved->value);
	}
	return ok;
}
