// SPDX-License-Identifier: GPL-2.0-only
/* Only what has changed is written, and everything to a display that has been bound anew. */

#include <errno.h>
#include <fcntl.h>
#include <linux/netlink.h>
#include <string.h>
#include <sys/file.h>
#include <sys/inotify.h>
#include <sys/param.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/waiting.h"
#include "saved.h"
#include "screen.h"

#define KERNEL_EVENTS	1
#define RETRY_MS	1000
#define HELD_MS		50
/* Seconds of failing writes: a display loses its files before it goes, */
#define PATIENCE	1
/* and one that has just come is root's until udev has run. */
#define LATE_PATIENCE	30

static bool is_sysfs(void)
{
	return !root[strspn(root, "/")];
}

/* inotify does not see the kernel change sysfs. Without events, a write finds the change. */
void screen_init(struct screen *screen, const struct target *target)
{
	const struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = KERNEL_EVENTS };

	*screen = (struct screen) { .target = *target, .directory = -1 };
	if (!is_sysfs()) {
		screen->events = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
		return;
	}
	screen->events = socket(AF_NETLINK, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC,
				NETLINK_KOBJECT_UEVENT);
	if (screen->events >= 0 &&
	    bind(screen->events, (const struct sockaddr *)&address, sizeof(address))) {
		close(screen->events);
		screen->events = -1;
	}
}

static bool is_the_same(const struct screen *screen)
{
	struct stat held, named;

	return screen->directory >= 0 && !fstat(screen->directory, &held) &&
	       !stat(screen->display.directory.text, &named) && held.st_ino == named.st_ino;
}

/* `name` is left empty if the user has to choose. */
static bool has_come(const struct target *target, char *name)
{
	if (!target->name)
		return display_pick(target->meter, name);
	snprintf(name, NAME_MAX + 1, "%s", target->name);
	return node_has(JOINED(JOINED(root, CLASS_PATH), name), "device/of_node");
}

static bool measure(struct screen *screen)
{
	const char *name = screen->display.name;
	int only = screen->target.line;

	screen->glass = glass_load(screen->display.node.text);
	if (!screen->glass)
		return complain("cannot read the glass of %s", name);
	if (only >= screen->glass->line_count)
		return complain("%s has no line %d; it has %d, counted from 0", name, only,
				screen->glass->line_count);

	screen->first_line = MAX(only, 0);
	screen->line_count = only < 0 ? screen->glass->line_count : 1;
	clock_fit(&screen->display, screen->glass, only, screen->time_format);
	return screen->line_count || screen->target.meter ||
	       complain("%s has no line for text; 'lc758xx map' describes the glass", name);
}

enum outcome screen_find(struct screen *screen)
{
	struct target *target = &screen->target;
	char name[NAME_MAX + 1];
	struct display display;

	screen->held = false;
	if (is_the_same(screen))
		return DONE;
	if (screen->directory >= 0) {
		close(screen->directory);
		screen->directory = -1;
		screen->late = true;
	}

	if (!is_sysfs())
		inotify_add_watch(screen->events, JOINED(root, CLASS_PATH),
				  IN_CREATE | IN_DELETE | IN_MOVE);
	if (!has_come(target, name)) {
		if (!screen->missed)
			complain("waiting for %s; 'lc758xx list' says why it is not there",
				 target->name ? target->name : "a display");
		screen->missed = screen->late = true;
		return LATER;
	}
	if (!display_open(&display, *name ? name : NULL))
		return has_come(target, name) ? FATAL : LATER;

	glass_free(&screen->glass);
	*screen = (struct screen) {
		.target = *target, .display = display, .events = screen->events,
		.late = screen->late, .directory = open(display.directory.text, O_PATH | O_CLOEXEC),
	};
	target->name = screen->display.name;
	return measure(screen) ? DONE : FATAL;
}

static enum outcome put(struct screen *screen, const char *file, const char *value)
{
	const char *directory = screen->display.directory.text;
	int error = node_write(directory, file, value) ? 0 : errno;
	struct timespec now;

	/* After an error on the bus the driver tries again by itself. */
	if (error != EACCES && error != ENOENT && error != ENODEV && error != EROFS) {
		if (error && !screen->refused)
			complain("cannot write %s/%s: %s", directory, file, strerror(error));
		screen->refused = error;
		screen->deadline = 0;
		return DONE;
	}

	clock_gettime(CLOCK_MONOTONIC, &now);
	if (!screen->deadline)
		screen->deadline = now.tv_sec + 1 + (screen->late ? LATE_PATIENCE : PATIENCE);
	if (now.tv_sec < screen->deadline)
		return LATER;
	complain("cannot write %s/%s: %s%s", directory, file, strerror(error),
		 error == EACCES ? "; join group video, or try sudo" : "");
	return FATAL;
}

static enum outcome put_align(struct screen *screen, const char *align)
{
	enum outcome outcome;

	if (align == screen->align)
		return DONE;
	if (!screen->align && !*node_text(screen->display.directory.text, "align",
					  screen->own_align, sizeof(screen->own_align)))
		return DONE;
	outcome = put(screen, "align", align ? align : screen->own_align);
	if (outcome == DONE)
		screen->align = align;
	return outcome;
}

/* For what changes the first line, which `say` locks. While it has, this only sets `held`. */
static enum outcome put_first(struct screen *screen, const char *file, const char *value)
{
	int lock = open(JOINED(screen->display.directory.text, text_file(0)),
			O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	enum outcome outcome = DONE;

	screen->held = lock >= 0 && flock(lock, LOCK_SH | LOCK_NB) && errno == EWOULDBLOCK;
	if (!screen->held)
		outcome = put(screen, file, value);
	if (lock >= 0)
		close(lock);
	return outcome;
}

static enum outcome put_text(struct screen *screen, int line, const char *text)
{
	enum outcome outcome;

	if (screen->known >> line & 1 && !strcmp(text, screen->texts[line]))
		return DONE;
	outcome = (line ? put : put_first)(screen, text_file(line), text);
	if (outcome == DONE && (line || !screen->held)) {
		memcpy(screen->texts[line], text, strlen(text) + 1);
		screen->known |= 1U << line;
	}
	return outcome;
}

static enum outcome put_glyph(struct screen *screen, int number, const char *shape)
{
	enum outcome outcome;

	if (!*shape || !strcmp(shape, screen->glyphs[number]))
		return DONE;
	outcome = put(screen, FORMATTED("glyphs/%d", number), shape);
	if (outcome == DONE)
		memcpy(screen->glyphs[number], shape, GLYPH_SIZE);
	return outcome;
}

enum outcome screen_show(struct screen *screen, const struct page *page)
{
	enum outcome outcome = put_align(screen, page->align);
	char text[ROW_SIZE];

	for (int i = 0; i < screen->line_count && outcome == DONE; i++) {
		bool dots = screen->glass->lines[screen->first_line + i].width;

		for (int glyph = 0; glyph < PAGE_GLYPHS && dots && outcome == DONE; glyph++)
			outcome = put_glyph(screen, glyph, page->glyphs[glyph]);
		page_line(page, i, screen->line_count, dots, text);
		if (outcome == DONE)
			outcome = put_text(screen, screen->first_line + i, text);
	}
	return outcome;
}

enum outcome screen_draw(struct screen *screen, const char *segments)
{
	return put_first(screen, "segments", segments);
}

enum outcome screen_light(struct screen *screen, int icon, int thousandths)
{
	const struct icon *its = &screen->glass->icons[icon];
	int steps = share_of(its->bar ? its->count : 1, thousandths);
	enum outcome outcome = DONE;

	if (screen->icons[icon] == steps + 1)
		return DONE;
	for_each_child(led, JOINED(screen->display.directory.text, LEDS_PATH)) {
		/* Its name ends with its function, and may have a colour before that. */
		const char *colon = strrchr(led.name, ':');

		if (colon && !strcmp(colon + 1, its->name))
			outcome = put(screen, FORMATTED(LEDS_PATH "/%s/brightness", led.name),
				      FORMATTED("%d", steps));
	}
	if (outcome == DONE)
		screen->icons[icon] = (short)(steps + 1);
	return outcome;
}

enum outcome screen_sleep(struct screen *screen, bool asleep)
{
	enum outcome outcome = DONE;

	if (asleep != screen->asleep || !screen->sleep_known)
		outcome = put(screen, "power_save", asleep ? "1" : "0");
	if (outcome == DONE) {
		screen->asleep = asleep;
		screen->sleep_known = true;
	}
	return outcome;
}

bool screen_wait(const struct screen *screen, enum outcome outcome, struct pollfd *input,
		 const struct clock *clock, int ms)
{
	bool ticks = clock && outcome == DONE;
	struct pollfd files[] = {
		*input, { screen->events, POLLIN },
		{ ticks ? clock->timer : -1, POLLIN }, { ticks ? clock->zone : -1, POLLIN },
	};

	if (outcome == LATER)
		ms = RETRY_MS;
	else if (screen->held)
		ms = HELD_MS;
	if (!wait_for_any(files, ARRAY_SIZE(files), ms))
		return false;
	*input = files[0];
	for (int i = 1; i < ARRAY_SIZE(files); i++)
		if (files[i].revents)
			drain(files[i].fd);
	return true;
}

/* `say` keeps what is written during its message for afterwards, so this need not wait. */
static bool put_back(struct screen *screen, bool clear)
{
	bool ok = !screen->refused;

	for (int i = 0; i < MAX_LINES && clear; i++)
		if (*screen->texts[i])
			ok &= display_write(&screen->display, text_file(i), "");
	for (int i = 0; i < MAX_ICONS && clear; i++)
		if (screen->icons[i])
			ok &= screen_light(screen, i, 0) == DONE;
	if (screen->align)
		ok &= display_write(&screen->display, "align", screen->own_align);
	return (!screen->asleep || screen_sleep(screen, false) == DONE) && ok;
}

bool screen_leave(struct screen *screen, bool clear)
{
	bool ok = !is_the_same(screen) || put_back(screen, clear);

	glass_free(&screen->glass);
	return ok;
}
