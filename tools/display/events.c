// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>

#include "base/command.h"
#include "events.h"

bool events_find(const char *directory, struct path *path)
{
	for_each_child(input, JOINED(directory, "device/input"))
		for_each_child(event, input.path.text)
			if (starts_with(event.name, "event"))
				return *path_join(path, JOINED(root, "dev/input"), event.name);
	errno = ENODEV;
	return false;
}
