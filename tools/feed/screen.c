// SPDX-License-Identifier: GPL-2.0-only
/* Only what has changed is written, and everything to a display that has been bound anew. */

#include <errno.h>
#include <fcntl.h>
#include <linux/netlink.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "screen.h"

#define KERNEL_EVENTS	1
/* Seconds of failing writes: a display loses its files before it goes, */
#define PATIENCE	1
/* and one that has just come is root's until udev has run. */
#define LATE_PATIENCE	30

static bool is_sysfs(const struct screen *screen)
{
	return !screen->root[strspn(screen->root, "/")];
}

/* inotify does not see the kernel change sysfs. Without events, a write finds the change. */
void screen_init(struct screen *screen, const char *root, const char *name)
{
	const struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = KERNEL_EVENTS };

	*screen = (struct screen) { .root = root, .name = name, .directory = -1 };
	if (!is_sysfs(screen)) {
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

static bool has_come(const struct screen *screen, const char *class)
{
	struct children children = node_children(class);
	struct path path;
	bool come = false;

	for (int i = 0; i < children.count; i++) {
		const char *name = children.entries[i]->d_name;

		come |= (!screen->name || !strcmp(name, screen->name)) &&
			node_has(path_join(&path, class, name), "device/of_node");
	}
	children_free(&children);
	return come;
}

static bool measure(struct screen *screen)
{
	struct glass *glass = glass_load(screen->display.node.text);

	screen->line_count = glass ? glass->line_count : 0;
	for (int i = 0; i < screen->line_count; i++)
		screen->dots[i] = glass->lines[i].width;
	if (screen->line_count)
		clock_fit(&screen->display, glass, screen->time_format);
	glass_free(glass);
	return screen->line_count ||
	       complain("%s has no line for text; 'lc758xx map' describes the glass",
			screen->display.name);
}

enum outcome screen_find(struct screen *screen)
{
	struct display display;
	struct path class;

	if (is_the_same(screen))
		return DONE;
	if (screen->directory >= 0) {
		close(screen->directory);
		screen->directory = -1;
		screen->late = true;
	}

	path_join(&class, screen->root, CLASS_PATH);
	if (!is_sysfs(screen))
		inotify_add_watch(screen->events, class.text, IN_CREATE | IN_DELETE | IN_MOVE);
	if (!has_come(screen, class.text)) {
		if (!screen->missed)
			complain("waiting for %s; 'lc758xx list' says why it is not there",
				 screen->name ? screen->name : "a display");
		screen->missed = screen->late = true;
		return LATER;
	}
	if (!display_open(&display, screen->root, screen->name))
		return has_come(screen, class.text) ? HOPELESS : LATER;

	*screen = (struct screen) {
		.root = screen->root, .name = screen->display.name, .display = display,
		.events = screen->events, .late = screen->late,
		.directory = open(display.directory.text, O_PATH | O_CLOEXEC),
	};
	return measure(screen) ? DONE : HOPELESS;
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
	return HOPELESS;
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

/* Writes a value, and notes it in `written`. */
static enum outcome update(struct screen *screen, const char *file, const char *value,
			   char *written)
{
	enum outcome outcome = put(screen, file, value);

	if (outcome == DONE)
		memcpy(written, value, strlen(value) + 1);
	return outcome;
}

enum outcome screen_show(struct screen *screen, const struct page *page)
{
	bool dots = memchr(screen->dots, true, sizeof(screen->dots));
	enum outcome outcome = put_align(screen, page->align);
	char text[ROW_SIZE];

	for (int i = 0; i < PAGE_GLYPHS && dots && outcome == DONE; i++) {
		snprintf(text, sizeof(text), "glyphs/%d", i);
		if (*page->glyphs[i] && strcmp(page->glyphs[i], screen->glyphs[i]) != 0)
			outcome = update(screen, text, page->glyphs[i], screen->glyphs[i]);
	}
	for (int i = 0; i < screen->line_count && outcome == DONE; i++) {
		page_line(page, i, screen->line_count, screen->dots[i], text);
		if (!screen->known || strcmp(text, screen->texts[i]) != 0)
			outcome = update(screen, text_file(i), text, screen->texts[i]);
	}
	screen->known |= outcome == DONE;
	return outcome;
}

bool screen_leave(struct screen *screen, bool clear)
{
	bool whole = !screen->refused;

	if (!is_the_same(screen))
		return true;
	for (int i = 0; i < screen->line_count && clear; i++)
		if (*screen->texts[i])
			whole &= display_write(&screen->display, text_file(i), "");
	if (screen->align)
		whole &= display_write(&screen->display, "align", screen->own_align);
	return whole;
}
