// SPDX-License-Identifier: GPL-2.0-only
/* Only what has changed is written, and everything to a display that has been bound anew. */

#include <errno.h>
#include <fcntl.h>
#include <linux/netlink.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/file.h>
#include <sys/inotify.h>
#include <sys/param.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utime.h>

#include "align.h"
#include "saved.h"
#include "screen.h"

#define KERNEL_EVENTS		1
#define RETRY_MS		1000
/* How long writes may fail: a display loses its files before it goes, */
#define FAILING_MS		1500
/* and one that has just come is root's until udev has run. */
#define LATE_FAILING_MS		30000
/* For a part that another command, which ends at the same moment, still has */
#define CLEAR_TRIES		5
#define CLEAR_PAUSE_US		20000

bool parse_line(const char *text, int *line)
{
	*line = text ? *text - '0' : -1;
	return !text || (*line >= 0 && *line < MAX_LINES && !text[1]) ||
	       complain("--line %s is not a number from 0 to %d", text, MAX_LINES - 1);
}

/* inotify does not see the kernel change sysfs. Without uevents, a write finds the change. */
void screen_init(struct screen *screen, const struct target *target)
{
	const struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = KERNEL_EVENTS };
	long long rank = target->meter || target->line >= 0 ? RANK_LINE : RANK_GLASS;

	*screen = (struct screen) {
		.target = *target, .inotify = inotify_init1(IN_NONBLOCK | IN_CLOEXEC),
		.uevents = -1, .unlocked = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC),
		.holder.directory = -1,
		.rank = target->message ? RANK_MESSAGE + now_us() : rank,
	};
	if (root[strspn(root, "/")])
		return;
	screen->uevents = socket(AF_NETLINK, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC,
				 NETLINK_KOBJECT_UEVENT);
	(void)bind(screen->uevents, (const struct sockaddr *)&address, sizeof(address));
}

static bool is_the_same(const struct screen *screen)
{
	struct stat opened, named;

	return !fstat(screen->holder.directory, &opened) &&
	       !stat(screen->display.directory.text, &named) && opened.st_ino == named.st_ino;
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
	if (!screen->glass->line_count && !screen->target.meter)
		return complain("%s has no line for text; 'lc758xx map' describes the glass", name);
	if (only >= screen->glass->line_count)
		return complain("%s has no line %d; it has %d, counted from 0", name, only,
				screen->glass->line_count);

	screen->first_line = MAX(only, 0);
	screen->line_count = only < 0 ? screen->glass->line_count : 1;
	clock_fit(&screen->display, screen->glass, only, screen->time_format);
	return true;
}

enum outcome screen_find(struct screen *screen)
{
	struct target *target = &screen->target;
	char name[NAME_MAX + 1];
	struct display display;

	screen->deferred = false;
	if (is_the_same(screen))
		return DONE;
	screen->late |= screen->holder.directory >= 0;
	holder_close(&screen->holder);
	saved_forget();

	inotify_add_watch(screen->inotify, JOINED(root, CLASS_PATH),
			  IN_CREATE | IN_DELETE | IN_MOVE);
	if (!has_come(target, name)) {
		if (!screen->absent)
			complain("waiting for %s; 'lc758xx list' says why it is not there",
				 target->name ? target->name : "a display");
		screen->absent = screen->late = true;
		return LATER;
	}
	if (!display_open(&display, *name ? name : NULL))
		return has_come(target, name) ? FATAL : LATER;

	glass_free(&screen->glass);
	*screen = (struct screen) {
		.target = *target, .rank = screen->rank, .display = display, .late = screen->late,
		.uevents = screen->uevents, .inotify = screen->inotify,
		.unlocked = screen->unlocked,
	};
	target->name = screen->display.name;
	holder_open(&screen->holder, &screen->display);
	screen->end_watch = holder_watch(&screen->holder, screen->inotify);
	inotify_add_watch(screen->inotify, display.directory.text, IN_ATTRIB);
	screen_claim(screen, PART_DISPLAY);
	if (target->line <= 0)
		inotify_add_watch(screen->inotify, JOINED(display.directory.text, "text"),
				  IN_MODIFY);
	return measure(screen) ? DONE : FATAL;
}

enum outcome screen_write(struct screen *screen, const char *file, const char *value)
{
	int error = node_write(screen->display.directory.text, file, value) ? 0 : errno;

	if (error == EACCES || error == ENOENT || error == ENODEV || error == EROFS) {
		if (!screen->deadline)
			screen->deadline = now_ms() + (screen->late ? LATE_FAILING_MS : FAILING_MS);
		if (now_ms() < screen->deadline)
			return LATER;
	} else if (error != EINVAL || strcmp(file, "segments") != 0) {
		/* After an error on the bus the driver tries again by itself. */
		if (error && !screen->refused)
			cannot_write(&screen->display, file);
		screen->refused = error;
		return DONE;
	}
	cannot_write(&screen->display, file);
	return FATAL;
}

static int open_lock(const struct screen *screen, const char *file)
{
	return open(JOINED(screen->display.directory.text, file), O_RDONLY | O_NONBLOCK);
}

/*
 * A command that takes a line from others touches its file, so that they write it again after the
 * command's end, however soon that is. But a feed's last text stays until an equal next writes.
 */
long long screen_claim(struct screen *screen, int part)
{
	/* --line raises a command's rank for that line alone. */
	long long rank = part < MAX_LINES || screen->target.meter || screen->target.message ?
			 screen->rank : RANK_GLASS;
	struct holder *holder = &screen->holder;
	bool equal;

	holder_claim(holder, PART_DISPLAY, RANK_GLASS, true);
	holder_claim(holder, part, rank, true);
	if (part >= MAX_LINES)
		return rank;
	holder_claim(holder, part, RANK_LIVE, !screen->target.lasting && !screen->target.message);
	equal = holder_find(holder, part, rank, rank);
	if (!(screen->claimed >> part & 1) && !(equal && screen->target.lasting) &&
	    holder_find(holder, part, RANK_GLASS, rank))
		utime(JOINED(screen->display.directory.text, text_file(part)), NULL);
	screen->claimed |= 1U << part;
	if (equal)
		screen->contested |= 1U << part;
	return rank;
}

/*
 * Claims a part, and says whether it may be written while `lock`, its file, stays open. An
 * exclusive flock() proves that no script has the part, and that no lower rank is in the middle of
 * a write. The write has a shared one, so that look_for_script() can tell it from a script's.
 */
static bool take(struct screen *screen, int part, int lock)
{
	long long rank = screen_claim(screen, part);
	struct holder *holder = &screen->holder;

	if (!holder_above(holder, part, rank) &&
	    !(holder_lock(lock, LOCK_EX, part, screen->unlocked) &&
	      holder_lock(lock, LOCK_SH, part, screen->unlocked))) {
		screen->deferred = true;
		return false;
	}
	screen->deferred |= holder_above(holder, part, RANK_LINE) != 0;
	return !holder_above(holder, part, rank);
}

static enum outcome put_glyphs(struct screen *screen, const struct page *page)
{
	for (int i = 0; i < PAGE_GLYPHS; i++) {
		enum outcome outcome;

		if (!*page->glyphs[i] || !strcmp(page->glyphs[i], screen->glyphs[i]))
			continue;
		outcome = screen_write(screen, FORMATTED("glyphs/%d", i), page->glyphs[i]);
		if (outcome != DONE)
			return outcome;
		memcpy(screen->glyphs[i], page->glyphs[i], GLYPH_SIZE);
	}
	return DONE;
}

static enum outcome put_text(struct screen *screen, int line, const char *text)
{
	AUTO_CLOSE int lock = -1;
	enum outcome outcome;

	if (screen->known >> line & 1 && !strcmp(text, screen->texts[line]))
		return DONE;
	screen->known &= ~(1U << line);
	lock = open_lock(screen, text_file(line));
	if (!take(screen, line, lock))
		return DONE;
	outcome = screen_write(screen, text_file(line), text);
	if (outcome == DONE) {
		memcpy(screen->texts[line], text, strlen(text) + 1);
		screen->known |= 1U << line;
	}
	return outcome;
}

enum outcome screen_show(struct screen *screen, const struct page *page)
{
	enum outcome outcome = DONE;
	char text[ROW_SIZE];

	for (int i = 0; i < screen->line_count && outcome == DONE; i++) {
		const struct line *line = &screen->glass->lines[screen->first_line + i];

		if (line->width)
			outcome = put_glyphs(screen, page);
		page_line(page, i, screen->line_count, line->width, text);
		if (page->grid || page->on_marks >> i & 1)
			align_text(&screen->display, line, !page->grid, text);
		if (outcome == DONE)
			outcome = put_text(screen, screen->first_line + i, text);
	}
	return outcome;
}

enum outcome screen_draw(struct screen *screen, const struct line *line,
			 const struct picture *picture)
{
	int number = (int)(line - screen->glass->lines);
	AUTO_CLOSE int lock = open_lock(screen, text_file(number));
	char value[VALUE_SIZE];
	enum outcome outcome;

	if (!take(screen, number, lock))
		return DONE;
	if (!display_part(&screen->display, line, picture, value))
		return LATER;
	outcome = screen_write(screen, "segments", value);
	screen->drawn = outcome == FATAL ? NULL : line;
	return outcome;
}

enum outcome screen_light(struct screen *screen, int icon, int thousandths)
{
	const struct icon *described = &screen->glass->icons[icon];
	int steps = share_of(described->bar ? described->count : 1, thousandths);
	enum outcome outcome = DONE;

	if (screen->icons[icon] == steps + 1)
		return DONE;
	for_each_child(led, JOINED(screen->display.directory.text, LEDS_PATH)) {
		/* An LED's name ends with its function, and may have a colour before that. */
		const char *colon = strrchr(led.name, ':');
		const char *file = FORMATTED(LEDS_PATH "/%s/brightness", led.name);
		AUTO_CLOSE int lock = -1;

		if (!colon || strcmp(colon + 1, described->name) != 0)
			continue;
		lock = open_lock(screen, file);
		if (!take(screen, PART_ICON + icon, lock))
			return DONE;
		outcome = screen_write(screen, file, FORMATTED("%d", steps));
	}
	if (outcome == DONE)
		screen->icons[icon] = (short)(steps + 1);
	return outcome;
}

enum outcome screen_sleep(struct screen *screen, bool asleep)
{
	const char *value = asleep ? "1" : "0", *old;
	enum outcome outcome;

	if (screen->power_save == asleep + 1 || !take(screen, PART_POWER_SAVE, -1))
		return DONE;
	/* What another player has set is not the user's. */
	old = holder_find(&screen->holder, PART_POWER_SAVE, RANK_GLASS, RANK_GLASS) ? "0" :
	      NODE_TEXT(screen->display.directory.text, "power_save");
	old = saved_get("power_save") ?: old;
	outcome = screen_write(screen, "power_save", value);
	if (outcome == DONE) {
		saved_set("power_save", strcmp(old, value) != 0 ? old : NULL);
		screen->power_save = asleep + 1;
	}
	return outcome;
}

/* After a write to `text`: a script that has locked it will leave its own text there. */
static void look_for_script(struct screen *screen)
{
	AUTO_CLOSE int lock = open_lock(screen, "text");

	if (!holder_lock(lock, LOCK_SH, 0, screen->unlocked))
		screen->known &= ~1U;
}

static void contest(struct screen *screen, const char *file)
{
	for (int i = 0; i < MAX_LINES; i++)
		if (!strcmp(file, text_file(i)))
			screen->contested |= 1U << i;
}

/* Reads what the watches have seen. Returns whether that may change what is to be written. */
static bool read_watches(struct screen *screen)
{
	union {
		struct inotify_event event;
		char bytes[VALUE_SIZE];
	} buffer;
	bool more = false, written = false;
	ssize_t size;

	while ((size = read(screen->inotify, &buffer, sizeof(buffer))) > 0) {
		for (const char *at = buffer.bytes; at < buffer.bytes + size;) {
			const struct inotify_event *event = (const void *)at;

			at += sizeof(*event) + event->len;
			*(event->mask == IN_MODIFY ? &written : &more) = true;
			if (event->mask == IN_ATTRIB && event->len)
				contest(screen, event->name);
			if (event->wd != screen->end_watch)
				continue;
			screen->known &= ~screen->contested;
			screen->contested = 0;
			for (int i = 0; i < MAX_ICONS; i++)
				screen->icons[i] = screen->icons[i] ? -1 : 0;
		}
	}
	if (written && screen->known & 1)
		look_for_script(screen);
	return more || (written && screen->target.message);
}

bool screen_wait(struct screen *screen, enum outcome outcome, struct pollfd *input,
		 const struct clock *clock, int ms)
{
	bool ticks = clock && outcome == DONE;
	struct pollfd files[] = {
		*input, { screen->inotify, POLLIN }, { screen->uevents, POLLIN },
		{ screen->unlocked, POLLIN },
		{ ticks ? clock->timer : -1, POLLIN }, { ticks ? clock->zone : -1, POLLIN },
	};

	if (outcome == DONE)
		screen->deadline = 0;
	else if (ms < 0 || ms > RETRY_MS)
		ms = RETRY_MS;
	/* The watches have also seen this command's own writes, which are no reason to wake. */
	if (!wait_for_any(files, ARRAY_SIZE(files), read_watches(screen) ? 0 : ms))
		return false;
	*input = files[0];
	if (files[1].revents)
		read_watches(screen);
	for (int i = 2; i < ARRAY_SIZE(files); i++)
		if (files[i].revents)
			drain(files[i].fd);
	return true;
}

static bool clear_parts(struct screen *screen)
{
	bool ok = true;

	screen->deferred = false;
	for (int i = 0; i < MAX_LINES; i++)
		ok &= !*screen->texts[i] || put_text(screen, i, "") == DONE;
	for (int i = 0; i < MAX_ICONS; i++)
		ok &= !screen->icons[i] || screen_light(screen, i, 0) == DONE;
	if (screen->drawn)
		ok &= screen_draw(screen, screen->drawn, &(struct picture) { 0 }) == DONE;
	return ok;
}

bool screen_leave(struct screen *screen, bool clear)
{
	bool ok = true;

	if (is_the_same(screen)) {
		ok = !screen->refused;
		/* There is no later try, so a write that fails is reported. */
		screen->deadline = 1;
		for (int i = 0; clear && i < CLEAR_TRIES; i++) {
			usleep(i ? CLEAR_PAUSE_US : 0);
			ok &= clear_parts(screen);
			clear = screen->deferred;
		}
		ok &= display_restore(&screen->display);
	}
	holder_close(&screen->holder);
	glass_free(&screen->glass);
	return ok;
}
