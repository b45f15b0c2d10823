// SPDX-License-Identifier: GPL-2.0-only
/* Every path is looked at again when inotify tells of a change to any of them. */

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/waiting.h"
#include "display/events.h"
#include "display/pins.h"
#include "inputs.h"

/* Of the chips on one CE, so many may have keys. */
#define MAX_KEYPADS	4
#define MAX_LINKS	8
/* A new device is root's, and has no link, until udev has run. Its failure is told this late. */
#define UDEV_MS		3000
#define FILE_CHANGES	(IN_ATTRIB | IN_MOVE_SELF | IN_DONT_FOLLOW | IN_MASK_ADD)
#define NEW_FILES	(IN_CREATE | IN_MOVED_TO | IN_ATTRIB | IN_MASK_ADD)

struct input {
	/* Empty for a keypad that is not there */
	struct path path;
	/* Of the open file */
	struct stat status;
	/* The next event, of which a FIFO may have given only the start */
	struct input_event event;
	size_t length;
	bool dropping;
	/* The errno that was last reported, and when to report another, or 0 */
	int reported;
	long long report_time;
};

/* The named files, and then the keypads. `files` has their descriptors, and then inotify's. */
static struct input *inputs;
static struct pollfd *files;
static int named_count, count;
/* The device tree node of the faceplate's wires */
static struct path wires;

/* Watches a file, or else the deepest folder on the way to it. Returns the watch. */
static int watch_nearest(const char *file)
{
	int inotify = files[count].fd, watch = inotify_add_watch(inotify, file, FILE_CHANGES);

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

/* Returns the number of chips on the wires whose keys have an event device. */
static int find_keypads(void)
{
	int found = named_count;
	struct path node;

	for_each_child(display, JOINED(root, CLASS_PATH))
		if (found < count &&
		    realpath(JOINED(display.path.text, "device/of_node"), node.text) &&
		    !strcmp(WIRES_OF(node.text), wires.text))
			found += events_find(display.path.text, &inputs[found].path);
	for (int i = found; i < count; i++)
		*inputs[i].path.text = '\0';
	return found - named_count;
}

static bool is_open(int index, const struct stat *status)
{
	return files[index].fd >= 0 && inputs[index].status.st_ino == status->st_ino &&
	       inputs[index].status.st_dev == status->st_dev;
}

/* A FIFO is opened anew before it is closed, so that its next writer always finds a reader. */
static void replace_file(int index, int file, event_handler *handle)
{
	if (files[index].fd >= 0) {
		close(files[index].fd);
		handle(index, &(struct input_event) { .type = EV_GONE });
	}
	files[index].fd = file;
	inputs[index].length = 0;
	inputs[index].dropping = false;
}

/* Returns an errno. A device that is open under another name stays closed. */
static int reopen(int index, event_handler *handle)
{
	struct input *input = &inputs[index];
	int file = open(input->path.text, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC), version;
	int error = file < 0 || fstat(file, &input->status) ? errno : 0;
	bool twice = false;

	if (!error && !S_ISFIFO(input->status.st_mode) && ioctl(file, EVIOCGVERSION, &version))
		error = ENOTTY;
	for (int i = 0; i < count; i++)
		twice |= i != index && is_open(i, &input->status);
	if (file >= 0 && (error || twice))
		close(file);
	replace_file(index, error || twice ? -1 : file, handle);
	return error;
}

static void report(struct input *input, int error)
{
	if (!error || error == input->reported) {
		input->report_time = 0;
	} else if (!input->report_time) {
		input->report_time = now_ms() + UDEV_MS;
		return;
	} else if (now_ms() < input->report_time) {
		return;
	} else {
		complain("cannot read keys from %s: %s", input->path.text,
			 error == ENOTTY ? "it is neither an event device nor a FIFO" :
			 strerror(error));
		input->report_time = 0;
	}
	input->reported = error;
}

/* The watches are made anew, so that a folder wakes nobody once its file is there. */
static void scan(event_handler *handle)
{
	int old_watches = files[count].fd;
	struct stat status;
	struct path any;

	files[count].fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	if (count > named_count) {
		/* No file has that name, so its folder is watched. */
		path_join(&any, root, "dev/input/*");
		watch(any);
		find_keypads();
	}
	for (int i = 0; i < count; i++) {
		const char *path = inputs[i].path.text;
		int error = 0;

		if (i < named_count)
			watch(inputs[i].path);
		if (stat(path, &status) || !is_open(i, &status))
			error = reopen(i, handle);
		report(&inputs[i], *path ? error : 0);
	}
	if (old_watches >= 0)
		close(old_watches);
}

void inputs_open(const struct values *names, const struct display *display)
{
	bool has_keys;

	named_count = names->count;
	count = named_count + (display ? MAX_KEYPADS : 0);
	inputs = allocate(count * sizeof(*inputs));
	files = allocate((count + 1) * sizeof(*files));
	for (int i = 0; i <= count; i++)
		files[i] = (struct pollfd) { -1, POLLIN };
	for (int i = 0; i < named_count; i++) {
		APPEND(inputs[i].path.text, "", "%s", names->items[i]);
		inputs[i].report_time = now_ms();
	}
	if (display) {
		APPEND(wires.text, "", "%s", WIRES_OF(display->node.text));
		has_keys = find_keypads() || node_has(wires.text, "do-gpios");
		for_each_child(chip, wires.text)
			has_keys |= node_has(chip.path.text, "do-gpios");
		if (!has_keys)
			complain("%s has no keys", display->name);
	}
	scan(NULL);
}

/* False if the device has gone, or the FIFO's last writer has */
static bool read_events(int index, event_handler *handle)
{
	struct input *input = &inputs[index];
	struct input_event *event = &input->event;
	ssize_t size = read(files[index].fd, (char *)event + input->length,
			    sizeof(*event) - input->length);

	if (size <= 0)
		return size && errno == EAGAIN;
	input->length = (input->length + size) % sizeof(*event);
	if (input->length)
		return true;
	if (!input->dropping)
		handle(index, event);
	if (event->type == EV_SYN && (event->code == SYN_DROPPED || event->code == SYN_REPORT))
		input->dropping = event->code == SYN_DROPPED;
	return true;
}

void inputs_read(event_handler *handle, long long deadline)
{
	bool changed = false;

	for (int i = 0; i < count; i++)
		if (inputs[i].report_time)
			deadline = MIN(deadline, inputs[i].report_time);
	poll(files, count + 1, deadline == NEVER ? -1 : (int)MAX(deadline - now_ms(), 0));
	for (int i = 0; i < count; i++) {
		if (files[i].revents && !read_events(i, handle))
			changed |= reopen(i, handle) != 0;
		changed |= inputs[i].report_time && now_ms() >= inputs[i].report_time;
	}
	if (changed || files[count].revents)
		scan(handle);
}
