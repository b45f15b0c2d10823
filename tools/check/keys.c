// SPDX-License-Identifier: GPL-2.0-only
/* The event device beside a display's directory */

#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "display/events.h"
#include "keys.h"

#define LAST_KEY	30

int keys_open(const struct display *display)
{
	struct path path;
	int file = events_find(display->directory.text, &path) ?
		   open(path.text, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : -1;

	/* Otherwise a power key would shut the system down. */
	if (file >= 0 && ioctl(file, EVIOCGRAB, 1) && errno == EBUSY) {
		close(file);
		return -1;
	}
	return file;
}

int keys_next(int file)
{
	struct input_event event;
	ssize_t size;

	while ((size = read(file, &event, sizeof(event))) == sizeof(event))
		if (event.type == EV_MSC && event.code == MSC_SCAN && event.value >= 1 &&
		    event.value <= LAST_KEY)
			return event.value;
	return size < 0 && errno == EAGAIN ? 0 : -1;
}
