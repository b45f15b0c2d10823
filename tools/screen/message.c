// SPDX-License-Identifier: GPL-2.0-only
/* Our own commands leave a message's line alone. What any other program writes there is saved. */

#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "message.h"
#include "model/list.h"
#include "saved.h"

#define MAX_LOCKED_MS	10000

static struct screen screen;

static struct message {
	/* The line's file, which stays locked, and a watch on `power_save` */
	int lock, power_save;
	/* The text as the driver gives it back, with its newline. Empty until it is shown. */
	char shown[VALUE_SIZE];
	/* What is saved is a clock's, a player's or a meter's. */
	bool live;
} message = { -1, -1 };

static void save(const char *text, const char *picture)
{
	saved_set("segments", picture);
	saved_set(text_file(screen.first_line), text);
}

/* Returns whether the line has something other than the message. */
static bool save_line(void)
{
	const struct display *display = &screen.display;
	const char *directory = display->directory.text, *file = text_file(screen.first_line);
	char text[VALUE_SIZE], part[VALUE_SIZE];
	struct picture picture = { 0 };
	bool lit[MAX_SEGMENT + 1];

	if (*message.shown && (node_read(directory, file, text, sizeof(text)) <= 0 ||
			       !strcmp(text, message.shown)))
		return false;
	save(node_text(directory, file, text, sizeof(text)), NULL);
	if (*text || display->spec->characters ||
	    !list_parse(NODE_TEXT(directory, "segments"), lit) || !display_duty(display))
		return true;
	picture_light(&picture, display->spec, display_duty(display), lit);
	display_part(display, &screen.glass->lines[screen.first_line], &picture, part);
	if (!starts_with(part, "none"))
		save("", part);
	return true;
}

/* What `segments` cannot hold: the picture of a chip that draws characters */
static void redraw_framebuffer(void)
{
	char bytes[VALUE_SIZE];

	for_each_child(fb, JOINED(screen.display.directory.text, "device/graphics")) {
		AUTO_CLOSE int file = open(FORMATTED("%s/dev/%s", root, fb.name), O_RDWR);
		ssize_t size = read(file, bytes, sizeof(bytes));

		if (size > 0 && pwrite(file, bytes, size, 0) < 0)
			complain("cannot write /dev/%s: %m", fb.name);
	}
}

static bool has_live_holder(void)
{
	return holder_find(&screen.holder, screen.first_line, RANK_LIVE, RANK_LIVE);
}

/* On a display that has just been found. This reads its directory, so it precedes any claim. */
static void watch(void)
{
	const char *directory = screen.display.directory.text;

	close_descriptor(&message.lock);
	close_descriptor(&message.power_save);
	message = (struct message) {
		open(JOINED(directory, text_file(screen.first_line)), O_RDONLY | O_CLOEXEC),
		inotify_init1(IN_NONBLOCK | IN_CLOEXEC),
	};
	inotify_add_watch(message.power_save, JOINED(directory, "power_save"), IN_MODIFY);
	inotify_add_watch(screen.inotify, directory, IN_MODIFY | IN_MASK_ADD);
	for_each_child(child, directory)
		if (starts_with(child.name, "linedisp."))
			inotify_add_watch(screen.inotify, child.path.text, IN_MODIFY);
	for_each_child(fb, JOINED(directory, "device/graphics"))
		inotify_add_watch(screen.inotify, FORMATTED("%s/dev/%s", root, fb.name), IN_MODIFY);
}

/* Each time, as a display that has just come is root's until udev has run */
static void claim(void)
{
	bool first = !screen.claimed;

	if (first)
		watch();
	screen_claim(&screen, PART_POWER_SAVE);
	screen_claim(&screen, screen.first_line);
	/* An older message is to end. */
	if (first && holder_find(&screen.holder, screen.first_line, RANK_MESSAGE, RANK_EXCLUSIVE))
		holder_notify(&screen.holder);
}

/* Another program may write the same 0 as this does, so only the watch tells that it has. */
static enum outcome wake_display(void)
{
	const char *value = NODE_TEXT(screen.display.directory.text, "power_save");
	bool dark = !strcmp(value, "1");
	enum outcome outcome;

	if (screen.power_save && !poll(&(struct pollfd) { message.power_save, POLLIN }, 1, 0))
		return DONE;
	outcome = dark ? screen_write(&screen, "power_save", "0") : DONE;
	screen.power_save = outcome == DONE && *value;
	if (screen.power_save)
		saved_set("power_save", dark ? value : NULL);
	drain(message.power_save);
	return outcome;
}

static enum outcome show(const char *text)
{
	const char *file = text_file(screen.first_line);
	enum outcome outcome = DONE;

	if (!holder_lock(message.lock, LOCK_EX, screen.first_line, screen.unlocked))
		return DONE;
	if (save_line()) {
		message.live = !*message.shown && has_live_holder();
		outcome = screen_write(&screen, file, text);
	}
	if (outcome == DONE && !*message.shown)
		node_read(screen.display.directory.text, file, message.shown, VALUE_SIZE);
	return outcome == DONE ? wake_display() : outcome;
}

static bool restore(void)
{
	const char *text;
	bool ok;

	if (!*message.shown)
		saved_forget();
	else if (!save_line() && message.live && !has_live_holder())
		save("", NULL);
	text = saved_get(text_file(screen.first_line));
	ok = screen_leave(&screen, false);
	if (text && !*text && screen.display.spec->characters)
		redraw_framebuffer();
	return ok;
}

bool message_show(const struct target *target, const char *text, int ms)
{
	long long end = now_ms() + MAX_LOCKED_MS, left;
	enum outcome outcome;
	bool begun = false;

	screen_init(&screen, target);
	do {
		outcome = screen_find(&screen);
		if (outcome == DONE)
			claim();
		if (holder_above(&screen.holder, screen.first_line, RANK_EXCLUSIVE - 1)) {
			complain("'lc758xx map' or 'lc758xx check' has %s", screen.display.name);
			outcome = FATAL;
		}
		if (holder_above(&screen.holder, screen.first_line, screen.rank))
			break;
		if (outcome == DONE)
			outcome = show(text);
		if (*message.shown && !begun)
			end = now_ms() + ms;
		begun |= *message.shown;
		left = end - now_ms();
		if (left <= 0 && !begun)
			outcome = FAIL(FATAL, "another program keeps %s/%s locked",
				       screen.display.directory.text, text_file(screen.first_line));
	} while (outcome != FATAL && left > 0 &&
		 screen_wait(&screen, outcome, &(struct pollfd) { -1 }, NULL, (int)left));
	return restore() && outcome != FATAL;
}
