// SPDX-License-Identifier: GPL-2.0-only
/* Every path is looked at again when inotify tells of a change to any of them. */

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/waiting.h"
#include "display/events.h"
#include "display/pins.h"
#include "inputs.h"

#define MAX_LINKS	8
/* A new device is root's, and has no link, until udev has run. Its failure is told this late. */
#define UDEV_MS		3000
#define FILE_CHANGES	(IN_ATTRIB | IN_MOVE_SELF | IN_DONT_FOLLOW | IN_MASK_ADD)
#define NEW_FILES	(IN_CREATE | IN_MOVED_TO | IN_ATTRIB | IN_MASK_ADD)

struct input {
	/* Empty for a keypad that is not there */
	struct path path;
	/* The open file, or -1, and its status */
	int file;
	struct stat status;
	/* The next event, of which a FIFO may have given only the start */
	struct input_event event;
	size_t length;
	bool dropping;
	/* The errno that was last reported */
	int reported;
};

/* The named files, and then the keypad if it is asked for */
static struct input *inputs;
static int named_count, count, epoll, inotify = -1;
/* When to report the inputs that still cannot be opened */
static long long report_time = NEVER;
/* The device tree node of the faceplate's wires */
static struct path wires;
static event_handler *handle;

/* Watches a file, or else the deepest folder on the way to it. Returns the watch. */
static int watch_nearest(const char *file)
{
	int watch = inotify_add_watch(inotify, file, FILE_CHANGES);

	for (char *path = FORMATTED("%s", file); watch < 0 && !matches(path, ".|/|//");) {
		path = dirname(path);
		watch = inotify_add_watch(inotify, path, NEW_FILES);
		/* A folder tells of its own removal only once no file that was in it is open. */
		if (watch >= 0)
			inotify_add_watch(inotify, PARENT_OF(path), IN_DELETE | IN_MASK_ADD);
	}
	return watch;
}

static void watch(struct path path)
{
	for (int links = 0; links < MAX_LINKS; links++) {
		char target[PATH_MAX] = "";

		/* A deeper folder may be made just before its parent is watched. */
		for (int last = -1, next; (next = watch_nearest(path.text)) != last;)
			last = next;
		if (readlink(path.text, target, sizeof(target) - 1) < 0)
			return;
		path_join(&path, *target == '/' ? "" : PARENT_OF(path.text), target);
	}
}

/* The chips with keys all have the same address, so there is at most one on the wires. */
static bool find_keypad(struct path *path)
{
	struct path node;

	for_each_child(display, JOINED(root, CLASS_PATH))
		if (realpath(JOINED(display.path.text, "device/of_node"), node.text) &&
		    !strcmp(WIRES_OF(node.text), wires.text) &&
		    events_find(display.path.text, path))
			return true;
	*path->text = '\0';
	return false;
}

static bool is_open(const struct input *input, const struct stat *status)
{
	return input->file >= 0 && input->status.st_ino == status->st_ino &&
	       input->status.st_dev == status->st_dev;
}

/* Edge-triggered, since a FIFO with no writer is always ready. The input is NULL for inotify. */
static void await(int operation, int file, struct input *input)
{
	epoll_ctl(epoll, operation, file, &(struct epoll_event) { EPOLLIN | EPOLLET, { input } });
}

static void end_events(struct input *input)
{
	input->length = 0;
	input->dropping = false;
	handle(input->file, &(struct input_event) { .type = EV_GONE });
}

/* Returns an errno. A device that is open under another name stays closed. */
static int open_input(struct input *input)
{
	AUTO_CLOSE int file = open(input->path.text, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	int version;

	if (file < 0 || fstat(file, &input->status))
		return *input->path.text ? errno : 0;
	if (!S_ISFIFO(input->status.st_mode) && ioctl(file, EVIOCGVERSION, &version))
		return ENOTTY;
	for (int i = 0; i < count; i++)
		if (is_open(&inputs[i], &input->status))
			return 0;
	input->file = fcntl(file, F_DUPFD_CLOEXEC, 0);
	await(EPOLL_CTL_ADD, input->file, input);
	return 0;
}

static void report(struct input *input, int error, bool at_once)
{
	if (error && error != input->reported) {
		if (!at_once) {
			report_time = MIN(report_time, now_ms() + UDEV_MS);
			return;
		}
		complain("cannot read keys from %s: %s", input->path.text,
			 error == ENOTTY ? "it is neither an event device nor a FIFO" :
			 strerror(error));
	}
	input->reported = error;
}

/*
 * The watches are made anew, so that a folder wakes nobody once its file is there.
 * Failures of the first `report_count` inputs are reported at once.
 */
static void scan(int report_count)
{
	struct stat status;
	struct path any;

	close_descriptor(&inotify);
	inotify = inotify_init1(IN_CLOEXEC);
	await(EPOLL_CTL_ADD, inotify, NULL);
	if (count > named_count) {
		/* No file has that name, so its folder is watched. */
		path_join(&any, root, "dev/input/*");
		watch(any);
		find_keypad(&inputs[named_count].path);
	}
	for (int i = 0; i < count; i++) {
		struct input *input = &inputs[i];

		if (*input->path.text)
			watch(input->path);
		if (input->file >= 0 &&
		    (stat(input->path.text, &status) || !is_open(input, &status))) {
			end_events(input);
			close(input->file);
			input->file = -1;
		}
		report(input, input->file < 0 ? open_input(input) : 0, i < report_count);
	}
}

bool inputs_open(const struct values *names, const struct display *display)
{
	epoll = epoll_create1(EPOLL_CLOEXEC);
	if (epoll < 0)
		return complain("cannot follow the keys: %m");
	named_count = names->count;
	count = named_count + !!display;
	inputs = allocate(count * sizeof(*inputs));
	for (int i = 0; i < count; i++) {
		APPEND(inputs[i].path.text, "", "%s", i < named_count ? names->items[i] : "");
		inputs[i].file = -1;
	}
	if (display) {
		bool has_keys = false;

		APPEND(wires.text, "", "%s", WIRES_OF(display->node.text));
		for_each_node(node, wires.text)
			has_keys |= node_has(node.path, "do-gpios");
		if (!has_keys && !find_keypad(&inputs[named_count].path))
			complain("%s has no keys", display->name);
	}
	return true;
}

static void read_event(struct input *input)
{
	struct input_event *event = &input->event;
	ssize_t size = read(input->file, (char *)event + input->length,
			    sizeof(*event) - input->length);

	if (size <= 0) {
		/* The FIFO's last writer has gone, or the device has. */
		if (!size || errno != EAGAIN)
			end_events(input);
		return;
	}
	/* The file may have more, which makes no new edge. */
	await(EPOLL_CTL_MOD, input->file, input);
	input->length = (input->length + size) % sizeof(*event);
	if (input->length)
		return;
	if (!input->dropping)
		handle(input->file, event);
	if (event->type == EV_SYN && (event->code == SYN_DROPPED || event->code == SYN_REPORT))
		input->dropping = event->code == SYN_DROPPED;
}

void inputs_follow(event_handler *handler, long long (*tick)(void))
{
	handle = handler;
	scan(named_count);
	for (;;) {
		long long deadline = tick(), now = now_ms();
		long long wait = MAX(MIN(deadline, report_time) - now, 0);
		struct epoll_event ready;

		if (now >= report_time) {
			report_time = NEVER;
			scan(count);
		} else if (epoll_wait(epoll, &ready, 1, wait > INT_MAX ? -1 : (int)wait) > 0) {
			if (ready.data.ptr)
				read_event(ready.data.ptr);
			else
				scan(0);
		}
	}
}
